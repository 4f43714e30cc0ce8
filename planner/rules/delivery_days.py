"""The days on which a supplier should deliver, if each delivery brings all that is needed until the next.

This is Fogarty and Barringer's dynamic programme, with lead times, cover limits and free freight.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from planner.rules.loads import Lots
from planner.units import Day


class Wanted(NamedTuple):
    """One item. Its amounts are in the same unit as the delivery cost."""

    needs: Lots
    order_cost: int
    holding_cost: int  # for one step of quantity and one day
    price: int
    earliest: Day
    cover_days: int | None


class Freight(NamedTuple):
    """What the supplier charges for a delivery."""

    cost: int
    free_from: int | None  # the value of goods, as a price times a quantity
    booked: Mapping[Day, int]  # the value on each delivery that takes place in any case

    def added_by(self, day: Day, goods: int) -> int:
        """What goods of this value add to the cost of that day's delivery. By making it free, they can take off."""
        already = self.booked.get(day)
        if already is None:
            return self._charge(goods)
        return self._charge(already + goods) - self._charge(already)

    def _charge(self, goods: int) -> int:
        return 0 if self.free_from is not None and goods >= self.free_from else self.cost


class _Needs:
    """All items' needs, added up for each of `days`."""

    def __init__(self, items: Sequence[Wanted], days: list[Day]) -> None:
        self.ordering = [0] * len(days)
        self.holding = [0] * len(days)  # for one day
        self.value = [0] * len(days)
        self.not_before = [0] * len(days)  # the first day on which all of them may be delivered
        self.next_needs: list[list[tuple[int, int]]] = [[] for _ in days]  # the place and order cost of each item's
        place_of = {day: place for place, day in enumerate(days)}
        for item in items:
            self._add(item, place_of)

    def _add(self, item: Wanted, place_of: dict[Day, int]) -> None:
        order_cost, holding_cost, price = item.order_cost, item.holding_cost, item.price
        earliest, cover_days = item.earliest, item.cover_days
        previous = None
        for day, quantity in item.needs:
            place = place_of[day]
            self.holding[place] += holding_cost * quantity
            self.value[place] += price * quantity
            soonest = earliest if cover_days is None else max(earliest, day - cover_days + 1)
            if soonest > self.not_before[place]:
                self.not_before[place] = soonest
            if order_cost:
                self.ordering[place] += order_cost
                if previous is not None:
                    self.next_needs[previous].append((place, order_cost))
                previous = place


def cheapest_days(items: Sequence[Wanted], freight: Freight) -> list[Day]:
    days = sorted({day for item in items for day, _ in item.needs}.union(freight.booked))
    ends = _cheapest_ends(days, _Needs(items, days), freight)
    chosen = []
    start = 0
    while start < len(days):
        chosen.append(days[start])
        start = ends[start]
    return chosen


def _cheapest_ends(days: list[Day], needs: _Needs, freight: Freight) -> list[int]:
    """For a delivery on each of the days, the place of the next one. A tie keeps the sooner."""
    count = len(days)
    ordering, holding, not_before = needs.ordering, needs.holding, needs.not_before
    holding_before = [0, *accumulate(holding)]
    value_before = [0, *accumulate(needs.value)]
    is_flat = freight.free_from is None
    least = [0] * (count + 1)  # the cost from each day on
    ends = [count] * (count + 1)
    for start in reversed(range(count)):
        # An item pays its order cost once in a delivery, at its first need.
        for place, order_cost in needs.next_needs[start]:
            ordering[place] -= order_cost
        first, stop, split = days[start], count, ends[start + 1]
        if split < count:
            # A further delivery at `split` costs at most these orders again, its freight, and a free freight lost.
            # So it is no use looking past the day from which it would save as much in holding.
            most_added = sum(ordering[start:split]) + 2 * freight.cost
            enough = holding_before[split] + most_added // (days[split] - first) + 1
            stop = min(count, bisect_left(holding_before, enough))
        best = None
        cost = freight.added_by(first, 0) if is_flat else 0
        for place in range(start, stop):
            if not_before[place] > first:
                break
            cost += ordering[place] + holding[place] * (days[place] - first)
            total = cost + least[place + 1]
            if not is_flat:
                total += freight.added_by(first, value_before[place + 1] - value_before[start])
            if best is None or total < best:
                best = total
                ends[start] = place + 1
        assert best is not None  # a need's own day always suits it
        least[start] = best
    return ends
