"""The rules that grow a lot one need at a time until a comparison says stop."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from planner.rules.problem import Problem


@dataclass(slots=True)
class Trial:
    """A lot that covers k needs, and the need it might take in next."""

    order_cost: int  # A
    period_days: int
    needs: int  # k
    quantity: int  # q1 + ... + qk
    cost: int  # A + H(k)
    reach: int = 0  # t[k] - t1
    next_quantity: int = 0  # q[k+1]
    next_reach: int = 0  # t[k+1] - t1
    next_holding: int = 0  # h * q[k+1] * (t[k+1] - t1)
    extended_cost: int = 0  # A + H(k+1)


@dataclass(frozen=True, slots=True)
class Measure:
    """What a comparison compares, for people who read the steps."""

    name: str
    is_money: bool = True
    per_unit: bool = False
    strict: bool = False


# The lot extends if a / b <= c / d. A plain tuple, because a night makes millions.
Comparison: TypeAlias = tuple[Measure, int, int, int, int]
ForwardRule: TypeAlias = Callable[[Trial], Comparison]

_PER_DAY = Measure("cost per day with this need, against without it")
_PER_NEED = Measure("cost per need with this need, against without it")
_PER_UNIT = Measure("cost per unit with this need, against without it", per_unit=True)
_GUARD = Measure("holding this need against the order cost")
_BALANCE = Measure("holding against the order cost")
_NEARER = Measure("gap between holding and the order cost with this need, against without it", strict=True)
_MARGINAL = Measure("h * q * d * (d + 1) against twice the order cost")
_DAYS = Measure("days covered against the period", is_money=False)
_NEEDS = Measure("needs in the lot against one", is_money=False)
COVER = Measure("days covered against max_cover_days", is_money=False)


def lot_for_lot(lot: Trial) -> Comparison:
    return _NEEDS, lot.needs + 1, 1, 1, 1


def silver_meal(lot: Trial) -> Comparison:
    return _PER_DAY, lot.extended_cost, lot.next_reach + 1, lot.cost, lot.next_reach


def reformulated_silver_meal(lot: Trial) -> Comparison:
    return _PER_DAY, lot.extended_cost, lot.next_reach + 1, lot.cost, lot.reach + 1


def guarded_silver_meal(lot: Trial) -> Comparison:
    # Unguarded, a long gap lowers the cost per day, so the rule takes in a need however far off.
    if lot.next_holding > lot.order_cost:
        return _GUARD, lot.next_holding, 1, lot.order_cost, 1
    return reformulated_silver_meal(lot)


def net_least_period_cost(lot: Trial) -> Comparison:
    return _PER_NEED, lot.extended_cost, lot.needs + 1, lot.cost, lot.needs


def least_unit_cost(lot: Trial) -> Comparison:
    return _PER_UNIT, lot.extended_cost, lot.quantity + lot.next_quantity, lot.cost, lot.quantity


def part_period_balancing(lot: Trial) -> Comparison:
    holding = lot.cost - lot.order_cost
    extended_holding = holding + lot.next_holding
    if extended_holding <= lot.order_cost or holding > lot.order_cost:
        return _BALANCE, extended_holding, 1, lot.order_cost, 1
    return _NEARER, extended_holding - lot.order_cost, 1, lot.order_cost - holding, 1


def groff(lot: Trial) -> Comparison:
    return _MARGINAL, lot.next_holding * (lot.next_reach + 1), 1, 2 * lot.order_cost, 1


def fixed_period(lot: Trial) -> Comparison:
    return _DAYS, lot.next_reach + 1, 1, lot.period_days, 1


Watcher: TypeAlias = Callable[[int, int, Comparison, bool], None]


def grow_lots(rule: ForwardRule, problem: Problem, watch: Watcher | None = None) -> Iterator[int]:
    """Yield where each lot ends. `watch` sees (lot start, need, comparison, extended) at each step."""
    days, quantities = problem.days, problem.quantities
    if not days:
        return
    order_cost, holding_cost = problem.costs.order, problem.costs.holding
    cover_days = problem.options.max_cover_days
    start = 0
    lot = Trial(order_cost, problem.options.period_days, 1, quantities[0], order_cost)
    for need in range(1, len(days)):
        lot.next_quantity = quantity = quantities[need]
        lot.next_reach = reach = days[need] - days[start]
        lot.next_holding = holding = holding_cost * quantity * reach
        lot.extended_cost = lot.cost + holding
        comparison = rule(lot) if cover_days is None or reach < cover_days else (COVER, reach + 1, 1, cover_days, 1)
        measure, left, left_per, right, right_per = comparison
        value, limit = left * right_per, right * left_per
        extends = value < limit if measure.strict else value <= limit
        if watch:
            watch(start, need, comparison, extends)
        if extends:
            lot.needs += 1
            lot.quantity += quantity
            lot.cost = lot.extended_cost
            lot.reach = reach
        else:
            yield need
            start = need
            lot.needs = 1
            lot.quantity = quantity
            lot.cost = order_cost
            lot.reach = 0
    yield len(days)
