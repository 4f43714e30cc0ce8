"""The days on which a supplier should deliver, if each delivery brings all that is needed until the next.

This is Fogarty and Barringer's dynamic programme, with lead times, cover limits and free freight.
"""

from collections.abc import Callable, Collection, Sequence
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


def cheapest_days(items: Sequence[Wanted], booked: Collection[Day], fee: Callable[[Day, int], int]) -> list[Day]:
    """`fee` is what goods of some value add to the cost of delivering on a day; `booked` days have a lorry anyway."""
    days = sorted({*booked, *(day for item in items for day, _ in item.needs)})
    place, count = {day: index for index, day in enumerate(days)}, len(days)
    holding, value, not_before = [0] * count, [0] * count, [0] * count
    # An item pays its order cost at its first need in a delivery: so where the need before it lies before that.
    ordering = [0] * count
    follows: list[list[tuple[int, int]]] = [[] for _ in days]
    for needs, order_cost, holding_cost, price, earliest, cover_days in items:
        before = None
        for day, quantity in needs:
            at = place[day]
            holding[at] += holding_cost * quantity
            value[at] += price * quantity
            soonest = earliest if cover_days is None else max(earliest, day - cover_days + 1)
            if soonest > not_before[at]:
                not_before[at] = soonest
            if before is not None:
                follows[before].append((at, order_cost))
            ordering[at] += order_cost
            before = at

    least, ends = [0] * (count + 1), [count] * count
    for start in range(count - 1, -1, -1):
        for at, order_cost in follows[start]:
            ordering[at] -= order_cost
        first, best, cost, goods, is_used = days[start], None, 0, 0, False
        for at in range(start, count):
            if not_before[at] > first:
                break
            cost += ordering[at] + holding[at] * (days[at] - first)
            goods += value[at]
            is_used = is_used or bool(not_before[at])
            total = cost + least[at + 1] + (fee(first, goods) if is_used else 0)
            if best is None or total < best:
                best, ends[start] = total, at + 1
        assert best is not None  # a need's own day always suits it
        least[start] = best
    chosen, start = [], 0
    while start < count:
        chosen.append(days[start])
        start = ends[start]
    return chosen
