"""How long items stay in use, learned from all of a company's stock points.

An item is asked for at its own steady rate until it falls out of use, unannounced. Rates follow a gamma
distribution over items, and the risk of falling out of use depends on the age since the first entry.
This is the Pareto/NBD model of customer lifetimes with a free hazard curve, fitted by expectation
maximisation.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.rules.adaptive.facts import Experience, PastLine
from planner.rules.adaptive.occasions import group_occasions
from planner.units import Day

Floats: TypeAlias = NDArray[np.float64]

AGES = np.array(
    [0, 7, 15, 30, 45, 60, 80, 100, 120, 140, 165, 195, 230, 280, 365, 480, 730, 1100, 1800, 3650, 4e6]
)
LINDY = 1.0
LINDY_AGE = 60
PRIOR_ENDINGS = 2.0
LEVEL_ENDINGS = 1e9
PRIOR_OCCASIONS = 1.0
PRIOR_DAYS = 60.0
PRIOR_ITEMS = 3.0
ROUNDS = 25
MOST_RECORDS = 5000


def fit_experience(histories: Iterable[Sequence[PastLine]], as_of: Day) -> Experience:
    records = []
    for history in histories:
        occasions = group_occasions(line for line in history if line.known_on < as_of and line.quantity > 0)
        if occasions:
            first, last = occasions[0][0].known_on, occasions[-1][0].known_on
            records.append((len(occasions) - 1, last - first, as_of - first))
    prior = LINDY / (LINDY_AGE + np.minimum((AGES[:-1] + AGES[1:]) / 2, AGES[-2]))
    experience = Experience(len(records), PRIOR_OCCASIONS, PRIOR_DAYS, tuple(prior.tolist()))
    if not records:
        return experience
    records.sort()
    repeats, last_age, age = np.array(records[:: 1 + len(records) // MOST_RECORDS], dtype=float).T
    for _ in range(ROUNDS):
        fate = weigh_fates(experience, repeats, last_age, age)
        endings = fate.chances[:, :-1].sum(axis=0)
        lived = np.clip(fate.lifetimes[:, :, None] - AGES[:-1], 0, np.diff(AGES))
        exposure = np.einsum("if,ifb->b", fate.chances, lived)
        level = (endings.sum() + LEVEL_ENDINGS) / ((exposure * prior).sum() + LEVEL_ENDINGS)
        hazards = (endings + PRIOR_ENDINGS) / (exposure + PRIOR_ENDINGS / (prior * level))
        shape, days = _fit_rates(experience, repeats, fate)
        experience = Experience(len(records), shape, days, tuple(hazards.tolist()))
    return experience


class Fates(NamedTuple):
    """For each item, a column per band of age in which it may have ended, and a last for still in use."""

    chances: Floats
    lifetimes: Floats


def weigh_fates(experience: Experience, repeats: Floats, last_age: Floats, age: Floats) -> Fates:
    edges = np.clip(AGES, last_age[:, None], age[:, None])
    risk = cumulative_risk(experience, edges)
    survival = np.exp(risk[:, :1] - risk)
    chances = np.column_stack([-np.diff(survival), survival[:, -1]])
    lifetimes = np.column_stack([(edges[:, :-1] + edges[:, 1:]) / 2, age])
    silence = np.log((experience.prior_days + lifetimes) / (experience.prior_days + last_age[:, None]))
    silence = np.where(chances > 0, silence, np.inf)
    silence -= silence.min(axis=1, keepdims=True)
    chances *= np.exp(-(experience.prior_occasions + repeats[:, None]) * silence)
    return Fates(chances / chances.sum(axis=1, keepdims=True), lifetimes)


def cumulative_risk(experience: Experience, ages: Floats) -> Floats:
    return np.asarray(np.interp(ages, AGES, risk_at_edges(experience)))


def risk_at_edges(experience: Experience) -> Floats:
    return np.concatenate([[0.0], np.cumsum(np.diff(AGES) * experience.hazards)])


def _fit_rates(experience: Experience, repeats: Floats, fate: Fates) -> tuple[float, float]:
    from scipy.special import digamma

    shape = experience.prior_occasions + repeats
    days = experience.prior_days + fate.lifetimes
    total = len(repeats) + PRIOR_ITEMS
    mean = (
        (shape * (fate.chances / days).sum(axis=1)).sum() + PRIOR_ITEMS * PRIOR_OCCASIONS / PRIOR_DAYS
    ) / total
    logs = (digamma(shape) - (fate.chances * np.log(days)).sum(axis=1)).sum()
    logs = (logs + PRIOR_ITEMS * (digamma(PRIOR_OCCASIONS) - np.log(PRIOR_DAYS))) / total
    spread = np.log(mean) - logs
    fitted = float((3 - spread + np.sqrt((spread - 3) ** 2 + 24 * spread)) / (12 * spread))
    return fitted, fitted / float(mean)
