"""One night for a group of stock points, which are planned, committed and woken together."""

from collections import deque
from collections.abc import Callable, Sequence
from types import MappingProxyType

import msgspec

from planner.errors import PlannerError
from planner.planning.basis import describe_deliveries, describe_lot, describe_margin
from planner.planning.buying_ahead import Foresight, foresee, size_ahead
from planner.planning.joint import Goods
from planner.planning.model import Order, StockPoint
from planner.planning.nervousness import STEADY, Nervousness, compare_plans
from planner.planning.netting import SAFETY_STOCK, net_needs
from planner.planning.ordering import place_order, take_needs
from planner.planning.plans import (
    Plan,
    Position,
    dates_stand,
    fingerprint,
    keep_plan,
    make_plan,
    plan_group,
    plan_stands,
    position_of,
)
from planner.planning.settling import settle_before
from planner.planning.sizing import load_count, round_up, split_into_loads
from planner.planning.terms import Policy, Terms
from planner.planning.waking import last_need, next_wake
from planner.rules.adaptive import Outlook
from planner.units import Day

# Asked only when a rule that buys ahead is about to commit, since the answer is dear to gather.
LookAhead = Callable[[StockPoint, Day], Outlook]
_NOTHING: Goods = MappingProxyType({})


class Night(msgspec.Struct):
    orders: list[Order]
    nervousness: Nervousness
    plan_changed: bool
    slept: bool = False  # it was asleep and nothing has changed for it, so there is nothing to store


def run_night(
    group: Sequence[StockPoint],
    today: Day,
    policy: Policy,
    look_ahead: LookAhead,
    coming: Goods = _NOTHING,
    sleepers: Sequence[StockPoint] = (),
) -> list[Night]:
    """Returns each member's night. `coming` is what the group's supplier has on order for today or later.

    `sleepers` are further members that `may_sleep_on`. Only their terms and plans are read.
    """
    positions = []
    for point in group:
        settle_before(point, today, policy)
        positions.append(position_of(point, today, policy))
    plans = plan_group(positions, today, policy, coming)
    foreseen: dict[int, Foresight] = {}
    for position, plan in zip(positions, plans, strict=True):
        if _is_due(plan, today) and position.terms.buys_ahead and not plan.netting.held:
            point = position.point
            foreseen[point.id] = foresee(position.terms, plan.netting, policy, look_ahead(point, today))
    if foreseen and _revise_buffers(positions, foreseen, today, policy):
        plans = plan_group(positions, today, policy, coming)
    nights = []
    for position, plan in zip(positions, plans, strict=True):
        nights.append(_commit(position, plan, today, policy, foreseen.get(position.point.id)))
    if positions[0].terms.delivery_cost and (orders := [order for night in nights for order in night.orders]):
        lots = [(position.terms, plan.lots) for position, plan in zip(positions, plans, strict=True)]
        lots += [(point.terms_on(today), point.plan) for point in sleepers]
        describe_deliveries(orders, lots, coming)
    return nights


def may_sleep_on(sleepers: Sequence[StockPoint], awake: Sequence[StockPoint], today: Day, policy: Policy) -> bool:
    """Whether a group's shared plan stands, judged without the sleepers' demands and orders. It settles the others.

    A member's needs cannot change while it sleeps, since whatever changes them wakes it.
    """
    for point in awake:
        settle_before(point, today, policy)
        if not plan_stands(position_of(point, today, policy), today, policy):
            return False
    return all(dates_stand(point.plan, today, point.terms_on(today), policy) for point in sleepers)


def _revise_buffers(positions: list[Position], foreseen: dict[int, Foresight], today: Day, policy: Policy) -> bool:
    """Returns whether any changed. Only where an order is due, so that none is placed just to raise a buffer."""
    has_changed = False
    for position in positions:
        point = position.point
        if (foresight := foreseen.get(point.id)) and foresight.buffer.quantity != point.buffer:
            point.buffer = foresight.buffer.quantity
            position.netting = net_needs(point, today, position.terms, policy)
            has_changed = True
    return has_changed


def _commit(position: Position, plan: Plan, today: Day, policy: Policy, foresight: Foresight | None) -> Night:
    point, terms = position.point, position.terms
    is_sleeping_member = terms.delivery_cost and point.wake_on > today
    if is_sleeping_member and plan.lots == point.plan and point.planned_for == fingerprint(plan.problem, terms):
        return Night([], STEADY, plan_changed=False, slept=True)
    try:
        orders = _commit_first_lot(point, today, plan, terms, policy, foresight)
    except PlannerError as error:
        raise PlannerError(str(error), code=error.code, field=error.field, point=point.id) from error
    point.last_need = last_need(point, position.netting.earliest, terms, policy)
    kept = plan
    if orders:  # the plan as a second run would find it, now that the new orders cover their needs
        after = Position(point, terms, net_needs(point, today, terms, policy), plan.lots[1:], point.last_need)
        kept = keep_plan(after, policy) if terms.is_joint else make_plan(after, policy)
    night = Night(orders, compare_plans(position.previous, position.reach, plan.lots, today), kept.lots != point.plan)
    point.plan = kept.lots
    point.planned_for = fingerprint(kept.problem, terms)
    point.wake_on = next_wake(point, today, kept.netting, terms, policy)
    return night


def _is_due(plan: Plan, today: Day) -> bool:
    return plan.problem is not None and plan.lots[0].release <= today


def _commit_first_lot(
    point: StockPoint, today: Day, plan: Plan, terms: Terms, policy: Policy, foresight: Foresight | None
) -> list[Order]:
    """The first lot becomes an order for each load, once its release date has come."""
    if plan.problem is None or not _is_due(plan, today):
        return []
    lot = plan.lots[0]
    quantity = lot.quantity
    ahead = 0
    basis = describe_lot(point, terms, plan.problem, plan.lots)
    if margin := describe_margin(lot, plan.netting, terms, policy):
        basis["margin"] = margin
    if foresight:
        firm, reserve = basis["sized_quantity"], plan.netting.reserve
        sized, basis["reason"] = size_ahead(plan.problem, firm, reserve, terms, foresight)
        if foresight.buffer.reason:
            basis["buffer"] = foresight.buffer.reason
        if largest := terms.largest_load:  # a further load would come before any need that it serves
            sized = min(sized, load_count(lot.quantity, terms) * largest)
        ahead = basis["ahead"] = max(0, sized - sum(wanted for _, wanted in plan.netting.uncovered))
        basis["sized_quantity"] = sized
        quantity = round_up(sized, terms)
        if terms.price_breaks:  # the lot may have been raised to reach one
            quantity = max(quantity, lot.quantity)
    basis["loads"] = loads = split_into_loads(quantity, terms)
    needs = deque(plan.netting.uncovered)
    if terms.perishable:
        needs = deque((demand, wanted) for demand, wanted in needs if demand.due <= lot.due)
    orders = []
    for load in loads:
        covered = take_needs(needs, load)
        order = place_order(point, today, load, lot.due, covered)
        order.late = any(demand.due < lot.due for demand, _ in covered)
        if terms.is_joint:
            order.meant_for = next((demand.due for demand, _ in covered), None)
        order.ahead = load - sum(taken for _, taken in covered) if ahead else 0
        order.basis = basis | {
            "covers": [(demand.id, taken) for demand, taken in covered if demand.id != SAFETY_STOCK],
            "for_safety_stock": sum(taken for demand, taken in covered if demand.id == SAFETY_STOCK),
        }
        orders.append(order)
    return orders
