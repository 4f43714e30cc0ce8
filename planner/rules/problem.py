"""What every rule is given. Costs are integers, so each comparison is exact."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from planner.units import Day, Quantity


class Costs(NamedTuple):
    """The textbook's A and h, both counted in 1 / `scale` of the currency."""

    order: int
    holding: int  # for one step of `Quantity` and one calendar day
    scale: int

    @classmethod
    def reduced(cls, order: int, holding: int, scale: int) -> "Costs":
        common = gcd(order, holding, scale)
        return cls(order // common, holding // common, scale // common)

    def money(self, cost: int) -> Fraction:
        return Fraction(cost, self.scale)


class Options(NamedTuple):
    period_days: int = 7
    max_cover_days: int | None = None
    merge_last_lot: bool = False


class Problem(NamedTuple):
    """The days with a net need, in order, and the quantity of each."""

    days: Sequence[Day]
    quantities: Sequence[Quantity]
    costs: Costs
    options: Options = Options()

    def lot_cost(self, start: int, end: int) -> int:
        """C: one order, plus holding, for a lot that covers needs[start:end]."""
        first = self.days[start]
        carried = sum(self.quantities[need] * (self.days[need] - first) for need in range(start, end))
        return self.costs.order + self.costs.holding * carried

    def reaches(self, start: int, need: int) -> bool:
        limit = self.options.max_cover_days
        return limit is None or self.days[need] - self.days[start] < limit
