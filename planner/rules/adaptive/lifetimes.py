"""When an item falls out of use, given how it has been asked for and how long it has been silent.

An item is asked for at its own rate until it ends, unannounced. Rates follow a gamma distribution over
items, and the risk of ending depends on age. This is the Pareto/NBD model of customer lifetimes, with
a free hazard curve.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.rules.adaptive.evidence import Record
from planner.rules.adaptive.facts import Experience

Floats: TypeAlias = NDArray[np.float64]
Indexes: TypeAlias = NDArray[np.intp]

# The edges of the bands of age, in days. The last lies beyond any date.
AGES: Floats = np.array(
    [0, 7, 15, 30, 45, 60, 80, 100, 120, 140, 165, 195, 230, 280, 365, 480, 730, 1100, 1800, 3650, 1e7]
)
# Finest just after the last due date, which is where a busy item that has gone silent must have ended.
_STEPS = np.linspace(0, 1, 9) ** 2


class Fates(NamedTuple):
    """A row for each item: the spans of age in which it may have ended, then the fate of going on."""

    repeats: Floats
    staple_from: Floats
    edges: Floats
    lifetimes: Floats
    watched: Floats  # the days of each lifetime whose demands would have been entered by now

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Fates":
        repeats = np.array([record.repeats for record in records], dtype=float)
        staple_from = np.array([record.staple_from for record in records], dtype=float)
        last_age = np.array([[record.last_age] for record in records], dtype=float)
        reach = np.maximum(np.array([record.reach for record in records], dtype=float), 0)
        edges = last_age + np.maximum(reach[:, -1:] - last_age, 0) * _STEPS
        lifetimes = np.column_stack([(edges[:, :-1] + edges[:, 1:]) / 2, edges[:, -1]])
        watched = np.minimum(lifetimes[:, :, None], reach[:, None]).mean(axis=2)
        return cls(repeats, staple_from, edges, lifetimes, watched)

    @property
    def is_staple(self) -> NDArray[np.bool_]:
        return np.isfinite(self.staple_from)

    def relative_risks(self, experience: Experience) -> Floats:
        return np.where(self.is_staple, experience.staple_risk, 1.0) / experience.activity

    def chances(self, experience: Experience) -> Floats:
        risk = cumulative_risk(experience, self.edges) * self.relative_risks(experience)[:, None]
        survival = np.exp(risk[:, :1] - risk)
        chances = np.column_stack([-np.diff(survival), survival[:, -1]])
        # The longer it lived on, the less likely the silence since its last demand.
        days = experience.prior_days + self.watched
        chances *= (days[:, :1] / days) ** (experience.prior_occasions + self.repeats[:, None])
        return np.asarray(chances / chances.sum(axis=1, keepdims=True))


def cumulative_risk(experience: Experience, ages: Floats | float) -> Floats:
    return np.asarray(np.interp(ages, AGES, _risk_at_edges(experience)))


def lifetime_quantiles(fates: Fates, experience: Experience, count: int) -> Floats:
    """Equally likely ages at which the first item of `fates` ends."""
    shares = (np.arange(count) + 0.5) / count
    edges = fates.edges[0]
    ended = np.concatenate([[0], np.cumsum(fates.chances(experience)[0, :-1])])
    further = -np.log((1 - shares) / max(1 - ended[-1], 1e-12)) / fates.relative_risks(experience)[0]
    later = np.interp(cumulative_risk(experience, edges[-1]) + further, _risk_at_edges(experience), AGES)
    return np.asarray(np.where(shares < ended[-1], np.interp(shares, ended, edges), later))


def _risk_at_edges(experience: Experience) -> Floats:
    return np.concatenate([[0.0], np.cumsum(np.diff(AGES) * experience.hazards)])
