"""One night for a group of stock points, which are planned, committed and woken together."""

from collections import deque
from collections.abc import Callable, Sequence
from types import MappingProxyType
from typing import NamedTuple

from planner.errors import PlannerError
from planner.planning.basis import describe_deliveries, describe_lot
from planner.planning.joint import Goods
from planner.planning.model import Order, StockPoint
from planner.planning.nervousness import Nervousness, compare_plans, rolled_forward
from planner.planning.netting import SAFETY_STOCK, net_needs
from planner.planning.ordering import place_order, take_needs
from planner.planning.plans import Plan, Position, fingerprint, keep_plan, make_plan, plan_deliveries
from planner.planning.settling import settle_before
from planner.planning.sizing import largest_load, load_count, round_up, split_into_loads
from planner.planning.terms import Policy, Terms
from planner.planning.waking import last_need, next_wake
from planner.rules.adaptive import Outlook, size_first_lot
from planner.rules.problem import Problem
from planner.rules.registry import RULES
from planner.units import ONE, Day, Quantity

# Asked only when a rule that buys ahead is about to commit, since the answer is dear to gather.
LookAhead = Callable[[StockPoint, Day], Outlook]
_NOTHING: Goods = MappingProxyType({})


class Night(NamedTuple):
    orders: list[Order]
    nervousness: Nervousness
    plan_changed: bool


def run_night(
    group: Sequence[StockPoint], today: Day, policy: Policy, look_ahead: LookAhead, coming: Goods = _NOTHING
) -> list[Night]:
    """Returns each member's night. `coming` is what the group's supplier has on order for today or later."""
    positions = []
    for point in group:
        settle_before(point, today, policy)
        terms = point.terms_on(today)
        netting = net_needs(point, today, terms, policy)
        previous = rolled_forward(point.plan, today, netting, policy)
        positions.append(Position(point, terms, netting, previous, point.last_need))

    if not positions[0].terms.delivery_cost:
        return [_commit(at, make_plan(at, policy), today, policy, look_ahead) for at in positions]
    plans = plan_deliveries(positions, today, policy, coming)
    nights = [_commit(at, plan, today, policy, look_ahead) for at, plan in zip(positions, plans, strict=True)]
    describe_deliveries([order for night in nights for order in night.orders], plans, positions, coming)
    return nights


def _commit(position: Position, plan: Plan, today: Day, policy: Policy, look_ahead: LookAhead) -> Night:
    point, terms, netting, previous, reach = position
    try:
        orders = commit_first_lot(point, today, plan, terms, look_ahead)
    except PlannerError as error:
        raise PlannerError(str(error), code=error.code, field=error.field, point=point.id) from error
    kept, point.last_need = plan, last_need(point, netting.earliest, terms, policy)
    if orders:  # the plan as a second run would find it, now that the new orders cover their needs
        after = Position(point, terms, net_needs(point, today, terms, policy), plan.lots[1:], point.last_need)
        kept = keep_plan(after, policy) if terms.is_joint else make_plan(after, policy)
    night = Night(orders, compare_plans(previous, reach, plan.lots, today), kept.lots != point.plan)
    point.plan, point.planned_for = kept.lots, fingerprint(kept.problem, terms)
    point.wake_on = next_wake(point, today, kept.netting, terms, policy)
    return night


def commit_first_lot(point: StockPoint, today: Day, plan: Plan, terms: Terms, look_ahead: LookAhead) -> list[Order]:
    """The first lot becomes an order for each load, once its release date has come."""
    if plan.problem is None or plan.lots[0].release > today:
        return []
    lot = plan.lots[0]
    quantity, ahead = lot.quantity, 0
    basis = describe_lot(point, terms, plan.problem, plan.lots)
    if RULES[terms.rule].buys_ahead and not (terms.retired or terms.perishable or plan.netting.held):
        quantity, basis["reason"] = _buy_ahead(plan.problem, basis["sized_quantity"], terms, look_ahead(point, today))
        if largest := largest_load(terms):  # a further load would come before any need that it serves
            quantity = min(quantity, load_count(lot.quantity, terms) * largest)
        ahead = basis["ahead"] = max(0, quantity - sum(wanted for _, wanted in plan.netting.uncovered))
        basis["sized_quantity"], quantity = (
            quantity,
            max(round_up(quantity, terms), lot.quantity * bool(terms.price_breaks)),
        )
    basis["loads"] = loads = split_into_loads(quantity, terms)
    needs = deque(need for need in plan.netting.uncovered if not terms.perishable or need[0].due <= lot.due)
    orders = []
    for load in loads:
        covered = take_needs(needs, load)
        order = place_order(point, today, load, lot.due, covered)
        order.late = any(demand.due < lot.due for demand, _ in covered)
        order.meant_for = covered[0][0].due if terms.is_joint and covered else None
        order.ahead = load - sum(taken for _, taken in covered) if ahead else 0
        order.basis = basis | {
            "covers": [(demand.id, taken) for demand, taken in covered if demand.id != SAFETY_STOCK],
            "for_safety_stock": sum(taken for demand, taken in covered if demand.id == SAFETY_STOCK),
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
