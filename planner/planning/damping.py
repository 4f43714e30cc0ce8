"""Keeping last night's delivery dates unless new ones save more than the change costs."""

from collections.abc import Sequence

from planner.planning.sizing import needs_from, plan_cost, size_lots, size_on_dates, suits
from planner.planning.terms import Terms
from planner.rules.loads import Lots
from planner.rules.problem import Problem
from planner.units import ONE, Day, Money


def damp(fresh: Lots, dates: Sequence[Day], last_need: Day, problem: Problem, terms: Terms) -> Lots:
    """`dates` and `last_need` are the previous plan's. Quantities always follow today's needs."""
    if not fresh or not dates or dates[0] > problem.days[0]:
        return fresh
    kept = on_old_dates(dates, last_need, size_lots(needs_from(problem, dates[-1]), terms), problem, terms)
    if kept is None:
        return fresh
    costs, end = problem.costs, problem.days[-1]
    saving = plan_cost(kept, end, costs, terms) - plan_cost(fresh, end, costs, terms)
    return fresh if saving > change_cost(kept, fresh, last_need, terms) * ONE * costs.scale else kept


def on_old_dates(dates: Sequence[Day], last_need: Day, later: Lots, problem: Problem, terms: Terms) -> Lots | None:
    """Needs beyond the previous plan may get the dates of the `later` lots, which changes nothing."""
    dates = [*dates, *(day for day, _ in later if day > max(last_need, dates[-1]))]
    return size_on_dates(problem, terms, dates) if suits(problem, dates) else None


def change_cost(kept: Lots, fresh: Lots, last_need: Day, terms: Terms) -> Money:
    changed = {day for day, _ in kept} ^ {day for day, _ in fresh}
    return terms.change_cost * len([day for day in changed if day <= last_need])
