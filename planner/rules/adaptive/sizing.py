"""Choose the lot size that costs least on average over the possible futures."""

from bisect import bisect_left
from functools import partial
from itertools import accumulate
from math import gcd, inf, sqrt

import numpy as np

from planner.rules.adaptive import reasons
from planner.rules.adaptive.facts import Decision, Outlook
from planner.rules.adaptive.futures import chance_of_ending_later, draw_futures
from planner.rules.adaptive.habit import Habit, is_one_off, read_habit
from planner.rules.adaptive.scoring import MOST_KNOWN_DAYS, Stakes, Timeline, score_sizes
from planner.rules.problem import Problem
from planner.units import ONE, Money, Quantity

CYCLES_AHEAD = 3
SHORTEST_CYCLE_DAYS = 3
MOST_DAYS_AHEAD = 365
LEAST_SAVING = 0.02  # of an order cost
DOUBT = 0.5  # a saving must survive this much more write-off than expected, and more on a short history


def choose_size(
    problem: Problem, firm: Quantity, price: Money, most_ahead: Quantity | None, outlook: Outlook
) -> Decision:
    costs = problem.costs
    if costs.order == 0:
        return Decision(firm, reasons.ORDERING_IS_FREE)
    habit = read_habit(outlook)
    if habit is None:
        return Decision(firm, reasons.NO_HISTORY)
    if is_one_off(habit, outlook):
        return Decision(firm, reasons.ONE_OFF)

    totals = list(accumulate(problem.quantities))
    known_days = np.array(problem.days, dtype=float) - problem.days[0]
    lead = max(problem.days[0] - outlook.today, 0)
    daily_holding = costs.holding / costs.order
    horizon = _horizon(habit, daily_holding, known_days[min(bisect_left(totals, firm), len(totals) - 1)])
    futures = draw_futures(habit, outlook, lead + horizon)
    timeline = Timeline.of(known_days, np.array(problem.quantities, dtype=float), futures, lead)

    useful = max(firm, int(timeline.known.sum() + np.quantile(timeline.new.sum(axis=0), 0.9)))
    allowed = min(useful, _most_allowed(problem, totals, most_ahead, timeline))
    sizes = [firm, *_candidates(totals, firm, allowed, quantity_step(outlook))]
    stakes = Stakes(
        daily_holding,
        price=price * costs.scale / (ONE * ONE * costs.order),
        days_held_later=MOST_DAYS_AHEAD - horizon,
        chance_unused=partial(chance_of_ending_later, habit, outlook, futures),
    )
    savings, write_offs = score_sizes(np.array(sizes, dtype=float), timeline, futures, stakes)

    # Rounded, so that the last bits of a float never choose between two sizes.
    savings = savings.round(6)
    convincing = savings > LEAST_SAVING + write_offs * (DOUBT + 1 / habit.occasions)
    best = int(np.argmax(np.where(convincing, savings, 0)))
    evidence = reasons.describe_outlook(outlook, futures)
    if best == 0:
        return Decision(firm, f"{reasons.keeping(firm, allowed < useful)} {evidence}")
    order_cost = costs.order / costs.scale
    choice = reasons.changing(sizes[best], firm, savings[best] * order_cost, write_offs[best] * order_cost)
    return Decision(sizes[best], f"{choice} {evidence}")


def _horizon(habit: Habit, daily_holding: float, firm_cover_days: float) -> float:
    daily_cost = daily_holding * habit.rate * habit.patterns.mean_quantity()
    economic_cycle = sqrt(2 / daily_cost) if daily_cost else inf
    cycle = max(economic_cycle, 1 / habit.rate, firm_cover_days, SHORTEST_CYCLE_DAYS)
    return round(min(CYCLES_AHEAD * cycle, MOST_DAYS_AHEAD))


def _most_allowed(
    problem: Problem, totals: list[Quantity], most_ahead: Quantity | None, timeline: Timeline
) -> Quantity:
    ahead = int(timeline.new.sum(axis=0).max()) if most_ahead is None else most_ahead
    limit = problem.options.max_cover_days
    if limit is None:
        return totals[-1] + ahead
    reached = bisect_left(problem.days, problem.days[0] + limit)
    if reached < len(totals):
        return totals[max(reached, 1) - 1]  # any more would be netted against a need that is out of reach
    return totals[-1] + min(ahead, int(np.median(timeline.new[timeline.days < limit].sum(axis=0))))


def quantity_step(outlook: Outlook) -> Quantity:
    """One unit, or the fraction of it that the item's demands are counted in."""
    return gcd(ONE, *(demand.quantity for demand in outlook.demands))


def _candidates(totals: list[Quantity], firm: Quantity, most: Quantity, step: Quantity) -> list[Quantity]:
    """Each run of known needs, sizes spread up to the most, and the firm lot with a small reserve."""
    spread = np.geomspace(float(totals[0]), float(max(most, totals[0])), 32)
    reserves = float(firm) + np.geomspace(0.003, 1, 24) * float(max(most - firm, 0))
    rounded = [round(size / step) * step for size in [*spread.tolist(), *reserves.tolist()]]
    sizes = {*totals[:MOST_KNOWN_DAYS], *rounded, most - most % step}
    return sorted(size for size in sizes if totals[0] <= size <= most and size != firm)
