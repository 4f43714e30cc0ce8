"""One night at one stock point."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from planner.planning.basis import describe_lot
from planner.planning.damping import damp
from planner.planning.model import Lot, Order, StockPoint
from planner.planning.nervousness import Nervousness, compare_plans, rolled_forward
from planner.planning.netting import SAFETY_STOCK, Netting, by_delivery_day, net_needs
from planner.planning.ordering import place_order, take_needs
from planner.planning.settling import settle_before
from planner.planning.sizing import round_up, size_lots, split_into_loads
from planner.planning.terms import Policy, Terms
from planner.planning.waking import last_need, next_wake
from planner.rules.adaptive import Outlook, size_first_lot
from planner.rules.problem import Problem
from planner.rules.registry import RULES
from planner.units import ONE, Day, Quantity

# Asked only when a rule that buys ahead is about to commit, since the answer is dear to gather.
LookAhead = Callable[[StockPoint, Day], Outlook]


class Plan(NamedTuple):
    netting: Netting
    problem: Problem | None  # the needs that can be bought, if any
    lots: list[Lot]  # those that can be committed, then the held ones


class Night(NamedTuple):
    orders: list[Order]
    nervousness: Nervousness
    plan_changed: bool


def run_night(point: StockPoint, today: Day, policy: Policy, look_ahead: LookAhead) -> Night:
    settle_before(point, today, policy)

    terms = point.terms_on(today)
    netting = net_needs(point, today, terms, policy)
    previous = rolled_forward(point.plan, today, netting, policy)

    plan = make_plan(netting, previous, point.last_need, terms, policy)

    orders = commit_first_lot(point, today, plan, terms, look_ahead)

    nervousness = compare_plans(previous, point.last_need, plan.lots, today)
    reach = last_need(point, netting.earliest, policy)
    if orders:
        plan = make_plan(net_needs(point, today, terms, policy), plan.lots[1:], reach, terms, policy)
    plan_changed = plan.lots != point.plan
    point.plan, point.last_need = plan.lots, reach
    point.wake_on = next_wake(point, today, plan.netting, terms, policy)
    return Night(orders, nervousness, plan_changed)


def make_plan(netting: Netting, previous: list[Lot], previous_reach: Day, terms: Terms, policy: Policy) -> Plan:
    earliest, release_date = netting.earliest, policy.calendar.release_date
    lots: list[Lot] = []
    problem = None
    days, quantities = by_delivery_day(netting.uncovered, earliest, policy)
    if days:
        problem = Problem(days, quantities, terms.costs(), terms.options())
        sized = size_lots(problem, terms)
        if terms.change_cost:
            is_working = policy.calendar.is_working
            dates = sorted(
                {lot.due for lot in previous if not lot.held and lot.due >= earliest and is_working(lot.due)}
            )
            sized = damp(sized, dates, previous_reach, problem, terms)
        lots = [Lot(due, quantity, release_date(due, terms.lead_days)) for due, quantity in sized]
        if netting.uncovered[0][0].due < earliest:
            lots[0] = lots[0]._replace(late=True)
    if netting.held:
        days, quantities = by_delivery_day([(c.line, c.quantity) for c in netting.held], earliest, policy)
        lots += [
            Lot(due, quantity, release_date(due, terms.lead_days), held=True)
            for due, quantity in size_lots(Problem(days, quantities, terms.costs(), terms.options()), terms)
        ]
    return Plan(netting, problem, lots)


def commit_first_lot(point: StockPoint, today: Day, plan: Plan, terms: Terms, look_ahead: LookAhead) -> list[Order]:
    """The first lot becomes an order for each load, once its release date has come."""
    if plan.problem is None or plan.lots[0].release > today:
        return []
    lot = plan.lots[0]
    quantity, ahead = lot.quantity, 0
    basis = describe_lot(point, terms, plan.problem, plan.lots)
    if RULES[terms.rule].buys_ahead and not terms.retired and not plan.netting.held:
        quantity, basis["reason"] = _buy_ahead(plan.problem, basis["sized_quantity"], terms, look_ahead(point, today))
        ahead = basis["ahead"] = max(0, quantity - sum(wanted for _, wanted in plan.netting.uncovered))
        basis["sized_quantity"], quantity = quantity, round_up(quantity, terms)
    basis["loads"] = loads = split_into_loads(quantity, terms)
    needs = deque(plan.netting.uncovered)
    orders = []
    for load in loads:
        covered = take_needs(needs, load)
        order = place_order(point, today, load, lot.due, covered)
        order.late = any(line.due < lot.due for line, _ in covered)
        order.ahead = load - sum(taken for _, taken in covered) if ahead else 0
        order.basis = basis | {
            "covers": [(line.id, taken) for line, taken in covered if line.id != SAFETY_STOCK],
            "for_safety_stock": sum(taken for line, taken in covered if line.id == SAFETY_STOCK),
        }
        orders.append(order)
    return orders


def _buy_ahead(problem: Problem, firm: Quantity, terms: Terms, outlook: Outlook) -> tuple[Quantity, str]:
    most_ahead = None
    if terms.max_ahead_value is not None and terms.price:
        most_ahead = terms.max_ahead_value * ONE // terms.price
    quantity, reason = size_first_lot(problem, firm, terms.price, most_ahead, outlook)
    known = sum(problem.quantities)
    if most_ahead is not None and quantity > known and round_up(quantity, terms) > known + most_ahead:
        # Rounding up must not carry the money at risk past its cap.
        quantity = max(known, quantity - quantity % (terms.multiple or 1))
    return quantity, reason
