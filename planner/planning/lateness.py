"""Learning suppliers' delays from their receipts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.planning.delays import CERTAIN, LONGEST_MARGIN, Delays
from planner.units import NEVER, Day

_HALF_LIFE_DAYS = 365
# So many of the company's receipts are counted in with each supplier's own. How late is slower to learn than how often.
_POOLED_FOR_HOW_OFTEN, _POOLED_FOR_HOW_LATE = 5, 20


class Receipts(NamedTuple):
    """A column each."""

    supplier_id: NDArray[np.int64]
    asked_for: NDArray[np.int64]
    received_on: NDArray[np.int64]

    @property
    def days_late(self) -> NDArray[np.int64]:
        return (self.received_on - self.asked_for).clip(0)


def learn(receipts: Receipts, today: Day) -> dict[int | None, Delays]:
    """For each supplier that has receipts; and under None the company's, for those that have none."""
    if not len(receipts.supplier_id):
        return {}
    supplier_ids, places = np.unique(receipts.supplier_id, return_inverse=True)
    width = LONGEST_MARGIN + 1
    cells = places * width + np.minimum(receipts.days_late, LONGEST_MARGIN)
    seen = np.bincount(cells, _weights(receipts, today), len(supplier_ids) * width).reshape(-1, width)
    company = seen.sum(axis=0) / seen.sum()
    late, late_share = seen[:, 1:], company[1:].sum()
    if not late_share:
        return {}
    how_often = (late.sum(axis=1) + _POOLED_FOR_HOW_OFTEN * late_share) / (seen.sum(axis=1) + _POOLED_FOR_HOW_OFTEN)
    how_late = late + _POOLED_FOR_HOW_LATE * company[1:] / late_share
    shares = how_late * (how_often / how_late.sum(axis=1))[:, np.newaxis]
    return {None: _delays(company[1:])} | dict(zip(supplier_ids.tolist(), map(_delays, shares), strict=True))


def _weights(receipts: Receipts, today: Day) -> NDArray[np.float64]:
    """Lines that were asked for on one day tend to be late together, so 9 of them count as 3."""
    _, days, lines = np.unique(
        receipts.supplier_id * NEVER + receipts.asked_for, return_inverse=True, return_counts=True
    )
    return np.asarray(0.5 ** ((today - receipts.received_on) / _HALF_LIFE_DAYS) / np.sqrt(lines[days]))


def _delays(shares: NDArray[np.float64]) -> Delays:
    """From the shares that come 1, 2 and more days late."""
    chances = np.rint(CERTAIN * np.cumsum(shares[::-1])[::-1]).astype(np.int64)
    return Delays(tuple(chances[chances > 0].tolist()))
