"""From net needs to lots that the supplier accepts."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from planner.errors import PlannerError
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.rules.registry import lot_ends
from planner.units import Day, Quantity, show

MOST_LOADS = 1000  # more than this in one lot is a mistyped maximum, not a plan


def smallest_load(terms: Terms) -> Quantity:
    step = terms.multiple or 1
    return -(-max(terms.min_qty, 1) // step) * step


def largest_load(terms: Terms) -> Quantity | None:
    return terms.max_qty and terms.max_qty - terms.max_qty % (terms.multiple or 1)


def load_count(quantity: Quantity, terms: Terms) -> int:
    largest = largest_load(terms)
    return -(-quantity // largest) if largest else 1


def round_up(quantity: Quantity, terms: Terms) -> Quantity:
    """The least total, not below `quantity`, that acceptable loads can make up."""
    if terms.multiple:
        quantity += -quantity % terms.multiple
    if terms.min_qty:
        return max(quantity, load_count(quantity, terms) * smallest_load(terms))
    return quantity


def split_into_loads(quantity: Quantity, terms: Terms) -> list[Quantity]:
    """Full loads first, leaving enough for the last ones to reach the minimum."""
    count, smallest = load_count(quantity, terms), smallest_load(terms)
    largest = largest_load(terms) or quantity
    if count > MOST_LOADS:
        raise PlannerError(
            f"a lot of {show(quantity)} would take {count} orders of at most {show(largest)}; "
            "correct the item's maximum or the demand",
            code="too_many_loads",
            field="max_qty",
        )
    loads = []
    for still_to_come in reversed(range(count)):
        loads.append(min(largest, quantity - still_to_come * smallest))
        quantity -= loads[-1]
    return loads


def size_lots(problem: Problem, terms: Terms) -> list[tuple[Day, Quantity]]:
    if terms.perishable:
        return [
            (day, round_up(quantity, terms)) for day, quantity in zip(problem.days, problem.quantities, strict=True)
        ]
    return _rounded_lots(problem, terms, partial(lot_ends, terms.rule))


def size_on_dates(problem: Problem, terms: Terms, dates: Sequence[Day]) -> list[tuple[Day, Quantity]]:
    """Lots on given delivery dates, the first of which is not after the first need."""

    def first_lot_end(rest: Problem) -> Iterable[int]:
        following = bisect_right(dates, rest.days[0])
        yield bisect_left(rest.days, dates[following]) if following < len(dates) else len(rest.days)

    lots = _rounded_lots(problem, terms, first_lot_end)
    return [(dates[bisect_right(dates, day) - 1], quantity) for day, quantity in lots]


def _rounded_lots(
    problem: Problem, terms: Terms, ends_of: Callable[[Problem], Iterable[int]]
) -> list[tuple[Day, Quantity]]:
    """What rounding adds covers later needs, so the rule starts over on what is left after it."""
    lots = []
    is_rounded = terms.multiple or terms.min_qty
    while problem.days:
        days, quantities = problem.days, problem.quantities
        start = surplus = 0
        for end in ends_of(problem):
            needed = sum(quantities[start:end])
            quantity = round_up(needed, terms) if is_rounded else needed
            lots.append((days[start], quantity))
            start, surplus = end, quantity - needed
            if surplus:
                break
        while start < len(days) and surplus >= quantities[start]:
            surplus -= quantities[start]
            start += 1
        if start == len(days):
            break
        rest = [quantities[start] - surplus, *quantities[start + 1 :]]
        problem = Problem(days[start:], rest, problem.costs, problem.options)
    return lots
