"""The cheapest orders where their size matters: price breaks, and loads that have a maximum.

A plan is a path through the total bought so far. Each order comes on the day of the first need that it serves.
"""

from bisect import bisect_right
from collections.abc import Iterator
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
    days, scale = problem.days, problem.costs.scale
    needed = list(accumulate(problem.quantities))
    stops = None if lots is None else list(accumulate(quantity for _, quantity in lots))
    # In steps of 1 / (scale * ONE * ONE) of the currency, in which every amount is whole.
    per_delivery = tariff.shared_cost * scale * ONE
    per_load = problem.costs.order * ONE**2 - per_delivery
    per_unit_day = problem.costs.holding * ONE**2
    lowest = tariff.price_of(tariff.largest or 10**30) * scale if tariff.breaks else 0
    width = max(2, min(_MOST_PATHS, _PATHS_IN_ALL // len(days)))
    waiting: list[dict[Quantity, _Path]] = [{} for _ in range(len(days) + 1)]  # by first need not covered
    waiting[0][0] = _Path(0, None, 0, 0, None)
    for need, day in enumerate(days):
        paths = waiting[need]
        held = per_unit_day * (days[-1] - day)
        ranked = sorted((path.cost - bought * (lowest + held), bought) for bought, path in paths.items())
        totals = [bought for _, bought in ranked[:width]]
        heapify(totals)
        queued = set(totals)
        while totals:
            bought = heappop(totals)
            path = paths[bought]
            for size, count in _next_loads(problem, tariff, needed, stops, need, bought):
                price = tariff.price_of(size) * scale if tariff.breaks else 0
                cost = path.cost + count * (per_load + size * (held + price))
                if path.day != day:
                    cost += per_delivery
                total = bought + count * size
                following = bisect_right(needed, total)
                reached = waiting[following]
                if total not in reached or cost < reached[total].cost:
                    reached[total] = _Path(cost, day, size, count, path)
                    if following == need and total not in queued:
                        queued.add(total)
                        heappush(totals, total)
    complete = waiting[-1]
    return _loads_on(complete[min(complete, key=lambda total: (complete[total].cost, total))])


def _loads_on(last: _Path) -> Lots:
    loads: Lots = []
    while last.before and last.day is not None:
        loads += [(last.day, last.size)] * last.times
        last = last.before
    return loads[::-1]


def _next_loads(
    problem: Problem, tariff: Tariff, needed: list[Quantity], stops: list[Quantity] | None, need: int, bought: Quantity
) -> Iterator[tuple[Quantity, int]]:
    """The sizes worth trying next, each with how many such loads."""
    largest = tariff.largest
    if largest and (full := (needed[need] - bought) // largest - _LOADS_TO_JUGGLE) > 0:
        yield largest, full
        return
    ends = needed[need:]
    plain_price = None  # of the rule's own lot, which only a lower price may replace
    if stops:
        later = stops[bisect_right(stops, bought) :]
        lot_end = later[0]
        if largest and lot_end - bought > largest:
            ends = [*(end for end in ends if end < lot_end), lot_end]
        else:
            lot = tariff.raised(lot_end - bought)
            yield lot, 1
            if not tariff.breaks:
                return
            ends = later
            plain_price = tariff.price_of(lot)
    for size in _sizes_towards([end - bought for end in ends], tariff):
        if plain_price is not None and tariff.price_of(size) >= plain_price:
            continue
        if not largest and bought + size < needed[need]:  # one larger order is never dearer than two
            continue
        if problem.options.max_cover_days is None or _stays_within_cover(problem, tariff, needed, need, bought, size):
            yield size, 1


def _sizes_towards(totals: list[Quantity], tariff: Tariff) -> list[Quantity]:
    """The first loads, ascending, of purchases that come to one of these totals or just reach a break."""
    largest, top_ups = tariff.largest, tariff.top_ups()
    sizes = set(top_ups)
    beyond = 0
    for total in totals:
        # A load may leave room for full ones after it, or for one that just reaches a break.
        for rest in (total, *(total - size for size in top_ups if size < total)):
            sizes.add(tariff.raised((rest - 1) % largest + 1 if largest else rest))
        if largest and total > largest:
            sizes.add(largest)
            beyond += 1
            if beyond > _NEEDS_BEYOND_A_LOAD:
                break
    return sorted(sizes)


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
