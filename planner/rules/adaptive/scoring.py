"""What each size of lot would cost in each future. Costs are counted in orders: 1 is one order cost."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planner.rules.adaptive.futures import FUTURES, Futures
from planner.rules.adaptive.lifetimes import Floats, Indexes

GRID_DAYS = 32
MOST_KNOWN_DAYS = 40
KNOWN_BEYOND_HORIZON = 8  # so that the horizon does not cut a known lot short
MOST_MARKUP = 100


class Timeline(NamedTuple):
    """Demand by day from the delivery on, with a column for each future."""

    days: Floats
    known: Floats
    new: Floats
    known_later: float

    @classmethod
    def of(cls, known_days: Floats, known: Floats, futures: Futures, lead: int) -> "Timeline":
        horizon = futures.days - lead
        inside = min(len(known), int(np.searchsorted(known_days, horizon, "right")) + KNOWN_BEYOND_HORIZON)
        # Days lie closest together at the start, where most lots run out.
        grid = np.round(horizon * np.linspace(0, 1, GRID_DAYS) ** 1.5)
        days = np.union1d(known_days[: inside : 1 + inside // MOST_KNOWN_DAYS], grid)
        between = (days[1:] + days[:-1]) / 2
        due = futures.due - lead
        cells = np.searchsorted(between, due) * FUTURES + futures.future
        new = np.bincount(cells, np.where(due <= days[-1], futures.quantity, 0), len(days) * FUTURES)
        placed = np.bincount(np.searchsorted(between, known_days[:inside]), known[:inside], len(days))
        return cls(
            days,
            placed.astype(float)[:, None],
            new.astype(float).reshape(len(days), FUTURES),
            float(known[inside:].sum()),
        )


class Runs(NamedTuple):
    """A row for each size of lot, a column for each future."""

    days: Floats  # until it runs out, or the timeline ends
    holding: Floats
    rest: Floats  # the cheapest plan from the day it runs out
    unused: Floats
    whole: Floats  # the cheapest plan for the whole future


class Scores(NamedTuple):
    """Means over the futures, for each size of lot."""

    savings: Floats  # against the first size
    write_offs: Floats


class Stakes(NamedTuple):
    """For one step of `Quantity`."""

    daily_holding: float
    price: float
    days_held_later: float  # the longest that leftover stock is charged for after the timeline
    chance_unused: Callable[[Floats], Floats]  # given the days it must wait after the timeline


def score_sizes(sizes: Floats, timeline: Timeline, futures: Futures, stakes: Stakes) -> Scores:
    runs = _run_down(sizes, timeline.days, timeline.known + timeline.new, stakes.daily_holding)
    spare = np.maximum(runs.unused - timeline.known_later, 0)
    waits = spare / np.maximum(2 * futures.final_daily_use, 1e-9)
    write_offs = (spare * stakes.price * stakes.chance_unused(waits)).mean(axis=1)
    held_later = spare * stakes.daily_holding * np.minimum(waits, stakes.days_held_later)
    own = 1 + (runs.holding + held_later).mean(axis=1) + write_offs

    # The rest of each future is planned with hindsight, which no later night will have: taken at face
    # value it makes waiting look cheap. So it is marked up by what the best lot tonight costs for each
    # unit of hindsight cost that it settles. Where demand shrinks, so does the part that is marked up.
    rest = (runs.rest * np.exp(-futures.shrinking * runs.days)).mean(axis=1)
    own += runs.rest.mean(axis=1) - rest
    markup = min((own / np.maximum(runs.whole.mean() - rest, 1e-9)).min(), MOST_MARKUP)
    costs = own + markup * rest

    # The first size is optimal for the known needs, so a saving on them alone is an error of the grid.
    alone = _run_down(sizes, timeline.days, timeline.known, stakes.daily_holding)
    known_costs = (alone.holding + alone.rest)[:, 0]
    return Scores(costs[0] - costs - np.maximum(known_costs[0] - known_costs, 0), write_offs)


def _run_down(sizes: Floats, days: Floats, demand: Floats, daily_holding: float) -> Runs:
    before = _sums_before(demand)
    held_before = daily_holding * _sums_before(demand * days[:, None])

    # Wagner-Whitin backwards, for all futures at once.
    cheapest = np.zeros_like(before)
    for start in reversed(range(len(days))):
        held = held_before[start:] - daily_holding * days[start] * before[start:]
        ordering = 1 + (held[1:] + cheapest[start + 1 :]).min(axis=0) - held[0]
        cheapest[start] = np.where(demand[start] > 0, ordering, cheapest[start + 1])

    out = _days_covered(sizes, before[1:])
    future = np.arange(demand.shape[1])
    left = sizes[:, None] - before[out, future]
    lasts = days[np.minimum(out, len(days) - 1)]
    holding = held_before[out, future] + daily_holding * left * lasts
    unused = np.where(out == len(days), left, 0)
    return Runs(days=lasts, holding=holding, rest=cheapest[out, future], unused=unused, whole=cheapest[0])


def _sums_before(amounts: Floats) -> Floats:
    return np.vstack([np.zeros(amounts.shape[1]), np.cumsum(amounts, axis=0)])


def _days_covered(sizes: Floats, demand_so_far: Floats) -> Indexes:
    # The slack keeps rounding from failing a lot that covers its needs exactly.
    covered = demand_so_far <= sizes[:, None, None] * (1 + 1e-12)
    return np.asarray(covered.sum(axis=1, dtype=np.int16), dtype=np.intp)
