"""Goods that go back to the supplier: as surplus, to be replaced, or to be bought anew."""

from planner.planning.agreement import resume_assumption, set_assumption_aside
from planner.planning.amending import OrderStateError, amending, await_again
from planner.planning.correcting import add_fact, past_of
from planner.planning.model import REPLACED, STILL_NEEDED, Fact, Kind, Movement, Order, Reopened, Status, StockPoint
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
    then, reopened = STILL_NEEDED if still_needed else None, None
    with amending(point, today, policy, order) as stated:
        if replace_by:
            then, reopened = REPLACED, _owe_again(point, today, order, quantity, replace_by)
        order.returned += quantity
        add_fact(point, Fact(Kind.SUPPLIER_RETURN, on, -quantity, order_id=order.id, then=then, reopened=reopened))
        stated.append(Movement(today, Kind.SUPPLIER_RETURN, -quantity, order, happened_on=on))


def _owe_again(point: StockPoint, today: Day, order: Order, quantity: Quantity, due: Day) -> Reopened:
    """It is the supplier's news. A line has one date, so where more of it is to come the later one holds.

    That goes for each side by itself, so that a change of ours that waits to be sent still does.
    """
    line, agreed = order.line, order.line.agreed
    before = Reopened(
        replace_by=due,
        due=order.due,
        agreed_due=agreed.due if agreed else None,
        beyond_agreed=max(0, order.received - agreed.quantity) if agreed else 0,
        shortfall=order.quantity - order.wanted,
        assumed_on=order.assumed_on if order.assumed else None,
        placed_elsewhere=line.placed_elsewhere,
    )
    if agreed:
        their_day = max(due, agreed.due) if agreed.quantity > order.received else due
        line.agreed = agreed._replace(quantity=max(agreed.quantity, order.received) + quantity, due=their_day)
    elif line.is_untold and order.status is not Status.OPEN:
        line.placed_elsewhere = True  # the supplier owes it, so it must not go out as a new order
    order.due = max(due, order.due) if order.status is Status.OPEN else due
    order.quantity = order.wanted + quantity
    line.replaced += quantity
    set_assumption_aside(order)
    order.status = Status.OPEN
    await_again(point, today, order)
    return before


def undo_return(point: StockPoint, today: Day, policy: Policy, order: Order) -> Fact:
    """Takes back the last one, and returns it."""
    facts = past_of(point).facts
    places = [place for place, fact in enumerate(facts) if fact.order_id == order.id]
    if not places:
        raise OrderStateError("has no return to undo.", code="no_return", field="order")
    returned = facts[places[-1]]
    quantity = -returned.quantity
    with amending(point, today, policy, order) as stated:
        if returned.reopened:
            _owe_no_more(order, quantity, returned.reopened)
        del facts[places[-1]]
        order.returned -= quantity
        stated.append(Movement(today, Kind.REVERSAL, quantity, order))
    return returned


def _owe_no_more(order: Order, quantity: Quantity, before: Reopened) -> None:
    recorded = order.received - order.assumed
    if recorded > order.quantity - quantity:
        text = "has had its replacement, or has been cut since. Undo that first."
        raise OrderStateError(text, code="below_received", field="order")
    line = order.line
    order.quantity -= quantity
    line.replaced -= quantity
    # What is still to come keeps a date that it has been given since.
    if order.quantity == recorded or order.due == max(before.replace_by, before.due):
        order.due = before.due
    if agreed := line.agreed:
        agreed = agreed._replace(quantity=max(0, agreed.quantity - quantity - before.beyond_agreed))
        if (was_due := before.agreed_due) and (
            agreed.quantity <= recorded or agreed.due == max(before.replace_by, was_due)
        ):
            agreed = agreed._replace(due=was_due)
        line.agreed = agreed
    else:
        line.placed_elsewhere = before.placed_elsewhere
    if order.quantity == recorded:
        if not order.needs_confirmation:
            order.assumed_on = line.assumed_at_most = None  # of the replacement
        if before.shortfall:
            order.quantity += before.shortfall
            order.status = Status.CLOSED if before.shortfall > 0 else Status.RECEIVED
    both_expect_more = min(order.quantity, line.agreed.quantity if line.agreed else order.quantity) > recorded
    if before.assumed_on and not (both_expect_more or order.needs_confirmation):
        resume_assumption(order, before.assumed_on)
