"""What a buyer records about an order. What a person says replaces what was assumed.

Each function expects the stock point at the start of today, with its past. Errors are worded to
follow the order's number.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from planner.errors import InputError
from planner.planning.correcting import add_fact, restate
from planner.planning.model import Fact, Kind, Movement, Order, Receipt, Status, StockPoint
from planner.planning.ordering import correct_purchase
from planner.planning.terms import Policy
from planner.units import Day, Money, Quantity, show, to_date


class OrderStateError(InputError):
    """The order is in no state for what was asked."""


def receive(
    point: StockPoint, today: Day, policy: Policy, order: Order, quantity: Quantity | None, close: bool, on: Day | None
) -> None:
    """Without a quantity, all that is outstanding has come; or, with `close`, nothing more will."""
    if on and quantity is None and order.status is not Status.OPEN and order.receipts:
        with _amending(point, today, policy, order):  # only the date of its last receipt is new
            *earlier, last = order.receipts
            order.receipts = [*earlier, Receipt(on, last.quantity)]
        return
    if not (on and quantity and order.status is Status.CLOSED):  # an earlier part may be reported after the last
        _require_open(order)
    if quantity is None and close and order.assumed:
        text = "was assumed received in full. Give the quantity that came, 0 if none did."
        raise OrderStateError(text, code="receipt_needs_quantity", field="quantity")
    if quantity is None:
        quantity = 0 if close else order.assumed or order.outstanding
    with _amending(point, today, policy, order) as stated:
        if quantity:
            order.receipts = [*order.receipts, Receipt(on or today, quantity, undated_on=None if on else today)]
            kind = Kind.CONFIRMATION if order.assumed else Kind.RECEIPT
            stated.append(Movement(today, kind, quantity, order, happened_on=on))
        order.needs_confirmation = True
        if close or order.status is Status.CLOSED:
            order.status = Status.CLOSED if order.received - order.assumed < order.quantity else Status.RECEIVED


def undo_receipt(point: StockPoint, today: Day, policy: Policy, order: Order) -> None:
    """Reverse the latest receipt that still stands, and open the order again."""
    if order.status is Status.CANCELLED:
        raise OrderStateError("is cancelled, and has no receipt to undo.", code="no_receipt", field="order")
    if order.status is Status.OPEN and not (order.receipts or order.doubt):
        raise OrderStateError("has no receipt to undo.", code="no_receipt", field="order")
    with _amending(point, today, policy, order) as stated:
        if order.receipts:
            *order.receipts, undone = order.receipts
            stated.append(Movement(today, Kind.REVERSAL, -undone.quantity, order))
        elif order.doubt:
            _await(point, today, order)
        order.needs_confirmation = True
        order.status = Status.OPEN


def change_order(
    point: StockPoint, today: Day, policy: Policy, order: Order, quantity: Quantity, due: Day | None, rebate: Money = 0
) -> None:
    """Without a new date, a delivery that was assumed to have come still is, at the new quantity."""
    _require_open(order)
    if not order.assumed and quantity < order.received:
        text = f"has {show(order.received)} received already. Give at least that, or undo a receipt first."
        raise OrderStateError(text, code="below_received", field="quantity")
    with _amending(point, today, policy, order):
        if due and (due != order.due or order.doubt):
            order.due = due
            order.assumed_on = None
            _await(point, today, order)
        order.quantity, order.rebate = quantity, rebate


def cancel_order(point: StockPoint, today: Day, policy: Policy, order: Order) -> None:
    """What a person has received stays: such an order is closed short."""
    _require_open(order)
    with _amending(point, today, policy, order):
        order.status = Status.CLOSED if order.receipts else Status.CANCELLED


def return_goods(point: StockPoint, today: Day, policy: Policy, order: Order, quantity: Quantity, on: Day) -> None:
    if quantity > (kept := order.received - order.returned):
        text = f"has only {show(kept)} received and not returned. Give at most that, or record its receipt."
        raise OrderStateError(text, code="more_than_received", field="quantity")
    if order.assumed and on < (assumed_on := order.assumed_on or on):
        text = f"is assumed to have come only on {to_date(assumed_on)}. Check the date, or record when it came."
        raise OrderStateError(text, code="more_than_received", field="on")
    with _amending(point, today, policy, order) as stated:
        order.returned += quantity
        add_fact(point, Fact(Kind.SUPPLIER_RETURN, on, -quantity))
        stated.append(Movement(today, Kind.SUPPLIER_RETURN, -quantity, order, happened_on=on))


def _await(point: StockPoint, today: Day, order: Order) -> None:
    """The buyer says that it is still to come, whatever the counts so far have found."""
    order.awaited_through = max(today - 1, point.counted_through)
    order.doubt = None


def _require_open(order: Order) -> None:
    if order.status is Status.CANCELLED:
        text = "is cancelled. Enter a new order if it is coming after all."
        raise OrderStateError(text, code="order_cancelled", field="order")
    if order.status is Status.CLOSED:
        text = "was closed short. Enter a new order for a further delivery, or undo the last receipt."
        raise OrderStateError(text, code="order_closed", field="order")
    if order.status is Status.RECEIVED and not order.assumed:
        text = f"was received in full on {to_date(order.receipts[-1].day)}. Undo the receipt if that was wrong."
        raise OrderStateError(text, code="order_received", field="order")


@contextmanager
def _amending(point: StockPoint, today: Day, policy: Policy, order: Order) -> Iterator[list[Movement]]:
    """The caller changes the order's facts, and lists the movements that they state."""
    purchased, rebate = order.purchased, order.rebate
    receipts_before = len(order.receipts)
    stated: list[Movement] = []
    yield stated
    restate(point, today, policy, stated)
    is_first_part = order.status is Status.OPEN and len(order.receipts) > receipts_before  # more may follow
    if order.returned > order.received and not is_first_part:
        text = f"has had {show(order.returned)} returned, so at least that came. Record what came."
        raise OrderStateError(text, code="below_returned", field="order")
    correct_purchase(point, today, order, purchased, rebate)
    point.journal.orders[order.sequence] = order
