"""One night for a group of stock points, which are planned, committed and woken together."""

from collections import deque
from collections.abc import Callable, Sequence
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


class Position(NamedTuple):
    """Where a stock point stands before its lots are sized."""

    point: StockPoint
    terms: Terms
    netting: Netting
    previous: list[Lot]  # the plan so far
    reach: Day  # the last need that it had seen


class Night(NamedTuple):
    orders: list[Order]
    nervousness: Nervousness
    plan_changed: bool


def run_night(group: Sequence[StockPoint], today: Day, policy: Policy, look_ahead: LookAhead) -> list[Night]:
    """Returns each member's night."""
    for point in group:
        settle_before(point, today, policy)

    positions = [_net(point, today, policy) for point in group]

    plans = make_plans(positions, policy)

    orders = [
        commit_first_lot(at.point, today, plan, at.terms, look_ahead) for at, plan in zip(positions, plans, strict=True)
    ]

    kept = _plan_the_rest(positions, plans, orders, today, policy) if any(orders) else plans
    return [_log(*member, today, policy) for member in zip(positions, plans, orders, kept, strict=True)]


def _net(point: StockPoint, today: Day, policy: Policy) -> Position:
    terms = point.terms_on(today)
    netting = net_needs(point, today, terms, policy)
    return Position(point, terms, netting, rolled_forward(point.plan, today, netting, policy), point.last_need)


def _plan_the_rest(
    positions: list[Position], plans: list[Plan], orders: list[list[Order]], today: Day, policy: Policy
) -> list[Plan]:
    """The plans as a second run would find them, now that the new orders cover their needs."""
    after = []
    for (point, terms, netting, _, _), plan, ordered in zip(positions, plans, orders, strict=True):
        lots, reach = plan.lots[bool(ordered) :], last_need(point, netting.earliest, policy)
        after.append(Position(point, terms, net_needs(point, today, terms, policy), lots, reach))
    return make_plans(after, policy)


def _log(position: Position, plan: Plan, orders: list[Order], kept: Plan, today: Day, policy: Policy) -> Night:
    point, terms, netting, previous, reach = position
    night = Night(orders, compare_plans(previous, reach, plan.lots, today), kept.lots != point.plan)
    point.plan, point.last_need = kept.lots, last_need(point, netting.earliest, policy)
    point.wake_on = next_wake(point, today, kept.netting, terms, policy)
    return night


def make_plans(positions: list[Position], policy: Policy) -> list[Plan]:
    return [make_plan(at.netting, at.previous, at.reach, at.terms, policy) for at in positions]


def make_plan(netting: Netting, previous: list[Lot], previous_reach: Day, terms: Terms, policy: Policy) -> Plan:
    earliest, release_date = netting.earliest, policy.calendar.release_date
    lots: list[Lot] = []
    problem = None
    days, quantities = by_delivery_day(netting.uncovered, earliest, terms, policy)
    if days:
        problem = Problem(days, quantities, terms.costs(), terms.options())
        sized = size_lots(problem, terms)
        if terms.change_cost and not terms.perishable:
            is_working = policy.calendar.is_working
            dates = sorted(
                {lot.due for lot in previous if not lot.held and lot.due >= earliest and is_working(lot.due)}
            )
            sized = damp(sized, dates, previous_reach, problem, terms)
        lots = [Lot(due, quantity, release_date(due, terms.lead_days)) for due, quantity in sized]
        if netting.uncovered[0][0].due < earliest:
            lots[0] = lots[0]._replace(late=True)
    if netting.held:
        held = deque((cover.line, cover.quantity) for cover in netting.held)
        if not terms.perishable:  # what rounding adds to the lots above covers these too
            take_needs(held, sum(lot.quantity for lot in lots) - sum(quantities))
        days, quantities = by_delivery_day(list(held), earliest, terms, policy)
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
    if RULES[terms.rule].buys_ahead and not (terms.retired or terms.perishable or plan.netting.held):
        quantity, basis["reason"] = _buy_ahead(plan.problem, basis["sized_quantity"], terms, look_ahead(point, today))
        ahead = basis["ahead"] = max(0, quantity - sum(wanted for _, wanted in plan.netting.uncovered))
        basis["sized_quantity"], quantity = quantity, round_up(quantity, terms)
    basis["loads"] = loads = split_into_loads(quantity, terms)
    needs = deque(need for need in plan.netting.uncovered if not terms.perishable or need[0].due <= lot.due)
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
