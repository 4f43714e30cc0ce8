"""Goods that go back to the supplier: as surplus, to be replaced, or to be bought anew."""

from planner.planning.agreement import set_assumption_aside
from planner.planning.amending import OrderStateError, amending, await_again
from planner.planning.correcting import add_fact, past_of
from planner.planning.model import REPLACED, STILL_NEEDED, Fact, Kind, Movement, Order, Status, StockPoint
from planner.planning.terms import Policy
from planner.units import Day, Quantity, show, to_date


def return_goods(
    point: StockPoint,
    today: Day,
    policy: Policy,
    order: Order,
    quantity: Quantity,
    on: Day,
    *,
    replace_by: Day | None = None,
    still_needed: bool = False,
) -> None:
    if quantity > (kept := order.received - order.returned):
        text = f"has only {show(kept)} received and not returned. Give at most that, or record its receipt."
        raise OrderStateError(text, code="more_than_received", field="quantity")
    if order.assumed and on < (assumed_on := order.assumed_on or on):
        text = f"is assumed to have come only on {to_date(assumed_on)}. Check the date, or record when it came."
        raise OrderStateError(text, code="more_than_received", field="on")
    then = STILL_NEEDED if still_needed else None
    with amending(point, today, policy, order) as stated:
        if replace_by:
            then = REPLACED
            _owe_again(point, today, order, quantity, replace_by)
        order.returned += quantity
        add_fact(point, Fact(Kind.SUPPLIER_RETURN, on, -quantity, order_id=order.id, then=then))
        stated.append(Movement(today, Kind.SUPPLIER_RETURN, -quantity, order, happened_on=on))


def _owe_again(point: StockPoint, today: Day, order: Order, quantity: Quantity, due: Day) -> None:
    """It is the supplier's news. A line has one date, so where more of it is to come the later one holds."""
    line = order.line
    if order.status is Status.OPEN:
        due = max(due, order.due)
    if line.agreed:
        line.agreed = line.agreed._replace(quantity=max(line.agreed.quantity, order.received) + quantity, due=due)
    elif line.is_untold and order.status is not Status.OPEN:
        line.placed_elsewhere = True  # the supplier owes it, so it must not go out as a new order
    order.quantity, order.due = order.wanted + quantity, due
    line.replaced += quantity
    set_assumption_aside(order)
    order.status = Status.OPEN
    await_again(point, today, order)


def undo_return(point: StockPoint, today: Day, policy: Policy, order: Order) -> Fact:
    """Takes back the last one, and returns it."""
    facts = past_of(point).facts
    places = [place for place, fact in enumerate(facts) if fact.order_id == order.id]
    if not places:
        raise OrderStateError("has no return to undo.", code="no_return", field="order")
    returned = facts[places[-1]]
    quantity = -returned.quantity
    with amending(point, today, policy, order) as stated:
        if returned.then == REPLACED:
            _owe_no_more(order, quantity)
        del facts[places[-1]]
        order.returned -= quantity
        stated.append(Movement(today, Kind.REVERSAL, quantity, order))
    return returned


def _owe_no_more(order: Order, quantity: Quantity) -> None:
    if order.received - order.assumed > order.quantity - quantity:
        text = "has had its replacement. Undo that receipt first."
        raise OrderStateError(text, code="below_received", field="order")
    line = order.line
    order.quantity -= quantity
    line.replaced -= quantity
    if line.agreed:
        line.agreed = line.agreed._replace(quantity=max(0, line.agreed.quantity - quantity))
