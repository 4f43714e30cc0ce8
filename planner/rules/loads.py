"""The cheapest orders where their size matters: price breaks, and loads that have a maximum.

A plan is a path through the total bought so far. Each order comes on the day of the first need that it serves.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from planner.rules.problem import Problem
from planner.units import ONE, Day, Money, Quantity

Lots: TypeAlias = list[tuple[Day, Quantity]]
Breaks: TypeAlias = tuple[tuple[Quantity, Money], ...]  # ascending in quantity

_MOST_PATHS = 40  # kept at each need
_PATHS_IN_ALL = 2000
_NEEDS_BEYOND_A_LOAD = 8
_LOADS_TO_JUGGLE = 3  # the rest of one day's loads are full


class Tariff(NamedTuple):
    """What the supplier accepts as one order, and at what price."""

    price: Money = 0
    breaks: Breaks = ()
    smallest: Quantity = 1
    step: Quantity = 1
    largest: Quantity | None = None
    shared_cost: Money = 0  # the part of the order cost that one day's loads pay once

    def price_of(self, quantity: Quantity) -> Money:
        for least, price in reversed(self.breaks):
            if quantity >= least:
                return price
        return self.price

    def raised(self, quantity: Quantity) -> Quantity:
        return max(self.smallest, quantity + -quantity % self.step)

    def top_ups(self) -> list[Quantity]:
        sizes = (self.raised(least) for least, _ in self.breaks)
        return [size for size in sizes if not self.largest or size <= self.largest]


class _Path(NamedTuple):
    cost: int
    day: Day | None  # of its last loads
    size: Quantity
    times: int
    before: "_Path | None"


def cheapest_loads(problem: Problem, tariff: Tariff, lots: Lots | None = None) -> Lots:
    """Least purchases, ordering and holding. What no need takes is held to the last one, and is worth nothing.

    Given a rule's `lots`, it departs from them only for a lower price, or within a lot that takes several loads.
    """
    days, (order_cost, holding_cost, scale) = problem.days, problem.costs
    needed = list(accumulate(problem.quantities))
    stops = None if lots is None else list(accumulate(quantity for _, quantity in lots))
    # In steps of 1 / (scale * ONE * ONE) of the currency, in which every amount is whole.
    per_order, per_unit_day, shared = order_cost * ONE**2, holding_cost * ONE**2, tariff.shared_cost * scale * ONE
    lowest = tariff.price_of(tariff.largest or 10**30) * scale if tariff.breaks else 0
    width = max(2, min(_MOST_PATHS, _PATHS_IN_ALL // len(days)))
    waiting: list[dict[Quantity, _Path]] = [{} for _ in range(len(days) + 1)]  # by first need not covered
    waiting[0][0] = _Path(0, None, 0, 0, None)
    for need, day in enumerate(days):
        paths, held = waiting[need], per_unit_day * (days[-1] - day)
        ranked = sorted((path.cost - bought * (lowest + held), bought) for bought, path in paths.items())
        totals = [bought for _, bought in ranked[:width]]
        heapify(totals)
        queued = set(totals)
        while totals:
            bought = heappop(totals)
            path = paths[bought]
            for size, count in _next_loads(problem, tariff, needed, stops, need, bought):
                each = per_order - shared + size * (held + (tariff.price_of(size) * scale if tariff.breaks else 0))
                cost, total = path.cost + count * each + shared * (path.day != day), bought + count * size
                reached = waiting[following := bisect_right(needed, total)]
                if total not in reached or cost < reached[total].cost:
                    reached[total] = _Path(cost, day, size, count, path)
                    if following == need and total not in queued:
                        queued.add(total)
                        heappush(totals, total)
    last = min(waiting[-1].items(), key=lambda pair: (pair[1].cost, pair[0]))[1]
    loads: Lots = []
    while last.before and last.day is not None:
        loads += [(last.day, last.size)] * last.times
        last = last.before
    return loads[::-1]


def _next_loads(
    problem: Problem, tariff: Tariff, needed: list[Quantity], stops: list[Quantity] | None, need: int, bought: Quantity
) -> Iterator[tuple[Quantity, int]]:
    """The sizes worth trying next, each with how many such loads."""
    largest, top_ups = tariff.largest, tariff.top_ups()
    if largest and (full := (needed[need] - bought) // largest - _LOADS_TO_JUGGLE) > 0:
        yield largest, full
        return
    ends: Sequence[Quantity] = needed[need:]
    sizes: set[Quantity] = set()
    plain_price = None
    if stops:
        later = stops[bisect_right(stops, bought) :]
        if largest and later[0] - bought > largest:
            ends = [end for end in ends if end < later[0]] + later[:1]
        else:
            ends, plain_price = later, tariff.price_of(tariff.raised(later[0] - bought))
            yield tariff.raised(later[0] - bought), 1
    beyond = 0
    for end in ends if plain_price is None or tariff.breaks else ():
        # A load may leave room for full ones after it, or for one that just reaches a break.
        for rest in (end - bought, *(end - bought - size for size in top_ups if size < end - bought)):
            sizes.add(tariff.raised((rest - 1) % largest + 1 if largest else rest))
        beyond += bool(largest and end - bought > largest)
        if beyond > _NEEDS_BEYOND_A_LOAD:
            break
    for size in sorted({*sizes, *top_ups, *[largest or 0] * bool(beyond)}):
        if plain_price is not None and tariff.price_of(size) >= plain_price:
            continue
        if not largest and bought + size < needed[need]:  # one larger order is never dearer than two
            continue
        if problem.options.max_cover_days is None or _stays_within_cover(problem, tariff, needed, need, bought, size):
            yield size, 1


def _stays_within_cover(
    problem: Problem, tariff: Tariff, needed: list[Quantity], need: int, bought: Quantity, size: Quantity
) -> bool:
    """Only what rounding adds may outlast the limit."""
    last = need
    while last + 1 < len(needed) and problem.reaches(need, last + 1):
        last += 1
    return last + 1 == len(needed) or size <= tariff.raised(needed[last] - bought)


def by_day(loads: Lots) -> Lots:
    lots: dict[Day, Quantity] = {}
    for day, size in loads:
        lots[day] = lots.get(day, 0) + size
    return list(lots.items())
