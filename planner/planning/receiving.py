"""Recording what came. What a person says replaces what was assumed."""

from planner.planning.agreement import awaited, must_be_sent
from planner.planning.amending import OrderStateError, amending, await_again, require_open
from planner.planning.changing import hear_of_the_end, require_told
from planner.planning.correcting import past_of
from planner.planning.model import Fact, Kind, Movement, Order, Receipt, Status, StockPoint
from planner.planning.terms import Policy
from planner.planning.timeline import Timeline
from planner.units import Day, Quantity

_PAPERWORK_DAYS = 31  # how long after a count an order that it found may still be entered


def receive(
    point: StockPoint,
    today: Day,
    policy: Policy,
    order: Order,
    quantity: Quantity | None,
    close: bool,
    on: Day | None,
    *,
    by_supplier: bool = False,
) -> None:
    """Without a quantity, all that was agreed has come; or, with `close`, nothing more will."""
    if on and quantity is None and order.status is not Status.OPEN and order.receipts and not order.assumed:
        with amending(point, today, policy, order):  # only the date of its last receipt is new
            *earlier, last = order.receipts
            order.receipts = [*earlier, Receipt(on, last.quantity)]
        return
    came_anyway = not close and _may_come_anyway(order, quantity)
    is_earlier_part = on and quantity and order.status is Status.CLOSED  # it may be reported after the last
    if not (came_anyway or is_earlier_part):
        require_open(order)
    if by_supplier:
        require_told(order, policy)
    if quantity is None:
        quantity = _nothing_more(order) if close else _all_of(order)
    with amending(point, today, policy, order) as stated:
        if quantity:
            order.receipts = [*order.receipts, Receipt(on or today, quantity, undated_on=None if on else today)]
            kind = Kind.CONFIRMATION if order.assumed else Kind.RECEIPT
            stated.append(Movement(today, kind, quantity, order, happened_on=on))
        order.needs_confirmation = True
        if order.line.is_untold and must_be_sent(order.line, policy):
            order.line.stays_confirmed = True  # the rest has still to be ordered
        if close or order.status in (Status.CLOSED, Status.CANCELLED):
            order.status = Status.CLOSED if order.received - order.assumed < order.quantity else Status.RECEIVED
    if by_supplier:
        hear_of_the_end(order)


def untold_parts(point: StockPoint, order: Order) -> list[Order]:
    """The other lines for its item on its purchase order that the supplier has not heard of, as after a split."""
    on_its_paper = (part for part in point.orders if part.line.purchase_order_id == order.line.purchase_order_id)
    return [part for part in on_its_paper if part.line.is_untold and not part.received]


def share_with_split_parts(point: StockPoint, order: Order, quantity: Quantity) -> dict[Order, Quantity]:
    """We have split the line, and the supplier, not knowing, brings what was agreed.

    What is beyond the line is then for the parts, or sending them would order it again. It counts as agreed for them.
    """
    agreed, recorded = order.line.agreed, order.received - order.assumed
    if agreed is None:
        return {}
    own, shares = max(order.quantity, recorded), {}
    beyond, agreed_beyond = min(agreed.quantity, recorded + quantity) - own, agreed.quantity - own
    for part in untold_parts(point, order):
        if beyond > 0:
            shares[part] = min(beyond, part.quantity)
            part.line.agreed = agreed._replace(quantity=min(agreed_beyond, part.quantity))
            beyond -= shares[part]
            agreed_beyond -= part.line.agreed.quantity
            order.line.agreed = agreed._replace(quantity=own + agreed_beyond)
            point.journal.orders |= {part.sequence: part, order.sequence: order}
    return shares


def _may_come_anyway(order: Order, quantity: Quantity | None) -> bool:
    """We want no more of it, but the supplier may not know. Where a part has come, a repeat must not add the rest."""
    if order.status is Status.CANCELLED:
        return _supplier_had(order)
    return bool(quantity) and order.line.agreed is not None and order.line.agreed.quantity > order.received


def _supplier_had(order: Order) -> bool:
    return order.line.agreed is not None or (order.line.placed_elsewhere and order.line.supplier_id is not None)


def _nothing_more(order: Order) -> Quantity:
    if order.assumed:
        text = "was assumed received in full. Give the quantity that came, 0 if none did."
        raise OrderStateError(text, code="receipt_needs_quantity", field="quantity")
    return 0


def _all_of(order: Order) -> Quantity:
    """What is agreed; or where nothing is, all that we ordered."""
    return awaited(order).quantity or order.quantity - (order.received - order.assumed)


def undo_receipt(point: StockPoint, today: Day, policy: Policy, order: Order) -> None:
    """Reverse the latest receipt that still stands, and open the order again."""
    if order.status is Status.CANCELLED:
        raise OrderStateError("is cancelled, and has no receipt to undo.", code="no_receipt", field="order")
    if order.status is Status.OPEN and not (order.received or order.doubt):
        raise OrderStateError("has no receipt to undo.", code="no_receipt", field="order")
    had_come_anyway = len(order.receipts) == 1 and order.status is not Status.OPEN and _was_cancelled(order)
    with amending(point, today, policy, order) as stated:
        if order.receipts and not order.assumed:
            *order.receipts, undone = order.receipts
            stated.append(Movement(today, Kind.REVERSAL, -undone.quantity, order))
        elif order.doubt:
            await_again(point, today, order)
        order.needs_confirmation = True
        order.status = Status.CANCELLED if had_come_anyway else Status.OPEN


def nothing_came(point: StockPoint, today: Day, policy: Policy, order: Order) -> None:
    """It is still to come, and will not be assumed to have."""
    require_open(order)
    if order.assumed:
        undo_receipt(point, today, policy, order)
        return
    with amending(point, today, policy, order):
        if order.doubt:
            await_again(point, today, order)
        order.needs_confirmation = True


def _was_cancelled(order: Order) -> bool:
    agreed = order.line.agreed
    return _supplier_had(order) and (order.line.asked is None or (agreed is not None and not agreed.quantity))


def count_that_may_include(point: StockPoint, today: Day, policy: Policy, order: Order) -> Fact | None:
    """For an order whose last receipt has no date: a count that is taken to be from before it, but may not be.

    The records say 0, a count finds 45, and then 100 is received. Either 145 is there, or the 100 had come and 45 is
    left of it. Only a person can tell.
    """
    receipt = order.receipts[-1]
    for count, surplus in _surpluses(point, today, policy):
        if count.through >= receipt.day:
            continue
        if order.awaited_through < count.through:
            if 10 * surplus >= receipt.quantity:
                return count
        elif _may_be_entered_late(order, today) and _is_recent_and_like(count, surplus, order, receipt.quantity):
            return count
    return None


def count_that_found(point: StockPoint, today: Day, policy: Policy, order: Order) -> Fact | None:
    """For an order that is entered as due today: a count that found about that much more than the records had."""
    found = _surpluses(point, today, policy) if order.due <= today else []
    return next((count for count, surplus in found if _is_recent_and_like(count, surplus, order, order.quantity)), None)


def _surpluses(point: StockPoint, today: Day, policy: Policy) -> list[tuple[Fact, Quantity]]:
    """Each count with what it found beyond the records, the latest first."""
    past = past_of(point)
    counts = [fact for fact in reversed(past.facts) if fact.kind is Kind.COUNT and fact.carried is None]
    differences = Timeline(point, past, today, policy).differences if counts else {}
    return [(count, differences.get(count.through, 0)) for count in counts]


def _may_be_entered_late(order: Order, today: Day) -> bool:
    """An order that comes on a later date that the buyer gave it was surely still to come."""
    return order.line.placed_elsewhere and not order.ordered_on < order.due <= today


def _is_recent_and_like(count: Fact, surplus: Quantity, order: Order, quantity: Quantity) -> bool:
    return order.ordered_on - count.day <= _PAPERWORK_DAYS and 4 * abs(surplus - quantity) <= quantity
