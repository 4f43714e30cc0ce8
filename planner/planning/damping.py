"""Keeping last night's delivery dates unless new ones save more than the change costs."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from planner.planning.sizing import load_count, size_lots, size_on_dates
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.units import ONE, Day, Quantity

Lots = list[tuple[Day, Quantity]]


def damp(fresh: Lots, dates: Sequence[Day], last_need: Day, problem: Problem, terms: Terms) -> Lots:
    """`dates` and `last_need` are the previous plan's. Quantities always follow today's needs."""
    if not fresh or not dates or dates[0] > problem.days[0]:
        return fresh
    dates = [*dates, *_extension_dates(problem, terms, dates[-1], last_need)]
    if _reaches_too_far(problem, dates):
        return fresh
    kept = size_on_dates(problem, terms, dates)
    changed = sum(day <= last_need for day in {day for day, _ in kept} ^ {day for day, _ in fresh})
    saving = _cost(kept, problem, terms) - _cost(fresh, problem, terms)
    worth_it = saving * ONE > terms.change_cost * changed * problem.costs.scale
    return fresh if worth_it else kept


def _extension_dates(problem: Problem, terms: Terms, last_date: Day, last_need: Day) -> list[Day]:
    """Needs beyond the previous plan may get lots of their own, which changes nothing."""
    start = bisect_left(problem.days, last_date)
    tail = problem._replace(days=problem.days[start:], quantities=problem.quantities[start:])
    return [day for day, _ in size_lots(tail, terms) if day > max(last_need, last_date)]


def _reaches_too_far(problem: Problem, dates: Sequence[Day]) -> bool:
    limit = problem.options.max_cover_days
    return limit is not None and any(day - dates[bisect_right(dates, day) - 1] >= limit for day in problem.days)


def _cost(lots: Lots, problem: Problem, terms: Terms) -> int:
    """Holding is counted to the last need; what issues take off it is the same for every plan."""
    order_cost, holding_cost, _ = problem.costs
    return sum(
        order_cost * load_count(quantity, terms) + holding_cost * quantity * (problem.days[-1] - day)
        for day, quantity in lots
    )
