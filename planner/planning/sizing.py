"""From net needs to lots that the supplier accepts."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from planner.errors import PlannerError
from planner.planning.terms import Terms
from planner.rules.loads import Lots, by_day, cheapest_loads
from planner.rules.problem import Costs, Problem
from planner.rules.registry import RULES, lot_ends
from planner.units import ONE, Day, Quantity, show

MOST_LOADS = 1000  # more than this in one lot is a mistyped maximum, not a plan
_ONE_SQUARED = ONE * ONE


def load_count(quantity: Quantity, terms: Terms) -> int:
    largest = terms.largest_load
    return -(-quantity // largest) if largest else 1


def round_up(quantity: Quantity, terms: Terms) -> Quantity:
    """The least total, not below `quantity`, that acceptable loads can make up."""
    if terms.multiple:
        quantity += -quantity % terms.multiple
    if terms.min_qty:
        return max(quantity, load_count(quantity, terms) * terms.smallest_load)
    return quantity


def split_into_loads(quantity: Quantity, terms: Terms) -> list[Quantity]:
    """Full loads first, leaving enough for the last ones to reach the minimum, or a lower price."""
    count = load_count(quantity, terms)
    largest = terms.largest_load or quantity
    if count > MOST_LOADS:
        raise PlannerError(
            f"a lot of {show(quantity)} would take {count} orders of at most {show(largest)}; "
            "correct the item's maximum or the demand",
            code="too_many_loads",
            field="max_qty",
        )
    if count > 1 and terms.price_breaks:
        loads = [size for _, size in cheapest_loads(Problem([1], [quantity], terms.costs()), terms.tariff())]
        if sum(loads) == quantity:
            return sorted(loads, reverse=True)
    loads = []
    for still_to_come in reversed(range(count)):
        loads.append(min(largest, quantity - still_to_come * terms.smallest_load))
        quantity -= loads[-1]
    return loads


def goods_value(quantity: Quantity, terms: Terms) -> int:
    """Of a lot, in steps of `Money` times steps of `Quantity`."""
    if not terms.price_breaks:
        return quantity * terms.price
    loads = split_into_loads(quantity, terms) if load_count(quantity, terms) <= MOST_LOADS else [quantity]
    return sum(load * (terms.price - terms.rebate(load)) for load in loads)


def plan_cost(lots: Lots, last_need: Day, costs: Costs, terms: Terms) -> int:
    """For comparing plans, in 1 / (`costs.scale` * ONE * ONE) of the currency.

    Holding is counted to the last need; what issues take off it is the same for every plan. So are purchases,
    unless there are price breaks.
    """
    unit_days = 0
    for day, quantity in lots:
        unit_days += quantity * (last_need - day)
    cost = (costs.order * len(lots) + costs.holding * unit_days) * _ONE_SQUARED
    if terms.max_qty:
        further_loads = sum(load_count(quantity, terms) - 1 for _, quantity in lots)
        # These share their lot's delivery, whose cost is a part of `costs.order`.
        cost += further_loads * (costs.order * _ONE_SQUARED - terms.own_delivery_cost * ONE * costs.scale)
    if terms.price_breaks:
        cost += sum(goods_value(quantity, terms) for _, quantity in lots) * costs.scale
    return cost


def size_lots(problem: Problem, terms: Terms) -> Lots:
    if terms.perishable:
        return _size_each_day_alone(problem, terms)
    if terms.multiple or terms.min_qty:
        lots = _rounded_lots(problem, terms, partial(lot_ends, terms.rule))
    else:
        lots = _exact_lots(problem, lot_ends(terms.rule, problem))
    if terms.price_breaks or terms.max_qty:
        return _loaded(problem, terms, lots, is_rule=bool(RULES[terms.rule].extends))
    return lots


def _size_each_day_alone(problem: Problem, terms: Terms) -> Lots:
    lots = []
    for day, quantity in zip(problem.days, problem.quantities, strict=True):
        alone = Problem([day], [quantity], problem.costs)
        lots += _loaded(alone, terms, rounded_needs(alone, terms), is_rule=True)
    return lots


def rounded_needs(problem: Problem, terms: Terms) -> Lots:
    """Lot for lot."""
    if not (terms.multiple or terms.min_qty):
        return list(zip(problem.days, problem.quantities, strict=True))
    return _rounded_lots(problem, terms, lambda rest: range(1, len(rest.days) + 1))


def size_on_dates(problem: Problem, terms: Terms, dates: Sequence[Day]) -> Lots:
    """A lot on each of the given delivery dates that has needs. The first is not after the first need."""
    moved = moved_to_days(problem, [dates[bisect_right(dates, need) - 1] for need in problem.days])
    return _loaded(moved, terms, rounded_needs(moved, terms), is_rule=True)


def moved_to_days(problem: Problem, deliveries: Sequence[Day]) -> Problem:
    """`deliveries` holds a day for each need."""
    days: list[Day] = []
    quantities: list[Quantity] = []
    previous = None
    for need, quantity in enumerate(problem.quantities):
        if deliveries[need] == previous:
            quantities[-1] += quantity
        else:
            previous = deliveries[need]
            days.append(previous)
            quantities.append(quantity)
    options = problem.options
    if options.max_cover_days:
        most_early = max(0, *(need - day for need, day in zip(problem.days, deliveries, strict=True)))
        options = options._replace(max_cover_days=max(1, options.max_cover_days - most_early))
    return Problem(days, quantities, problem.costs, options)


def suits(problem: Problem, dates: Sequence[Day]) -> bool:
    """Whether every need has one of the dates in time, and within the cover limit."""
    if not dates or dates[0] > problem.days[0]:
        return False
    limit = problem.options.max_cover_days
    return limit is None or all(day - dates[bisect_right(dates, day) - 1] < limit for day in problem.days)


def needs_from(problem: Problem, day: Day) -> Problem:
    start = bisect_left(problem.days, day)
    return problem._replace(days=problem.days[start:], quantities=problem.quantities[start:])


def _loaded(problem: Problem, terms: Terms, lots: Lots, *, is_rule: bool) -> Lots:
    """The lots again, with an eye to price breaks and full loads. With `is_rule`, only where those call for it."""
    most_loads = max((load_count(quantity, terms) for _, quantity in lots), default=0)
    if not lots or not (terms.price_breaks or most_loads > 1):
        return lots
    if load_count(max(problem.quantities), terms) > MOST_LOADS:  # it fails when it is committed
        return lots
    return by_day(cheapest_loads(problem, terms.tariff(), lots if is_rule else None))


def _exact_lots(problem: Problem, ends: Iterable[int]) -> Lots:
    days, quantities = problem.days, problem.quantities
    lots = []
    start = 0
    for end in ends:
        lots.append((days[start], sum(quantities[start:end])))
        start = end
    return lots


def _rounded_lots(problem: Problem, terms: Terms, ends_of: Callable[[Problem], Iterable[int]]) -> Lots:
    """What rounding adds covers later needs, so the rule starts over on what is left after it."""
    lots = []
    while problem.days:
        days, quantities = problem.days, problem.quantities
        start = surplus = 0
        for end in ends_of(problem):
            needed = sum(quantities[start:end])
            quantity = round_up(needed, terms)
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
