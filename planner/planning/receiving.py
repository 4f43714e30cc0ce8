"""What a buyer records about an order. What a person says overrides what was assumed.

Each function expects the stock point at the start of today. `finished` holds the lines that were
fully issued since the order's first receipt, in case they lose their cover. Errors are worded to
follow the order's number.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from planner.errors import InputError
from planner.planning.model import Kind, Line, Order, Receipt, Status, StockPoint
from planner.planning.ordering import correct_purchase
from planner.planning.stock import move, offset_counts, take_back_issues
from planner.units import Day, Quantity, show, to_date


class OrderStateError(InputError):
    """The order is in no state for what was asked."""


def receive(
    point: StockPoint,
    today: Day,
    order: Order,
    quantity: Quantity | None,
    close: bool,
    finished: Sequence[Line],
) -> None:
    """Without a quantity, all that is outstanding has come; or, with `close`, nothing more will."""
    _require_open(order)
    assumed = order.was_assumed
    if quantity is None and close and assumed:
        raise OrderStateError(
            "was assumed received in full. Give the quantity that came, 0 if none did.",
            code="receipt_needs_quantity",
            field="quantity",
        )
    if quantity is None:
        quantity = order.quantity if assumed else 0 if close else order.outstanding
    with _amending(point, today, order):
        arrived = Receipt(today, quantity, Kind.CONFIRMATION if assumed else Kind.RECEIPT)
        _replace_receipt(point, today, order, assumed, arrived, finished)
        order.needs_confirmation = True
        if order.received >= order.quantity:
            order.status = Status.RECEIVED
        else:
            order.status = Status.CLOSED if close else Status.OPEN


def undo_receipt(point: StockPoint, today: Day, order: Order, finished: Sequence[Line]) -> None:
    """Reverse the latest receipt that still stands, and open the order again."""
    if order.status is Status.CANCELLED:
        raise OrderStateError("is cancelled, and has no receipt to undo.", code="no_receipt", field="order")
    if not order.receipts and order.status is Status.OPEN:
        raise OrderStateError("has no receipt to undo.", code="no_receipt", field="order")
    with _amending(point, today, order):
        _replace_receipt(point, today, order, bool(order.receipts), None, finished)
        order.needs_confirmation = True
        order.status = Status.OPEN


def change_order(
    point: StockPoint, today: Day, order: Order, quantity: Quantity, due: Day, finished: Sequence[Line]
) -> None:
    _require_open(order)
    assumed = order.was_assumed
    if not assumed and quantity < order.received:
        raise OrderStateError(
            f"has {show(order.received)} received already. Give at least that, or undo a receipt first.",
            code="below_received",
            field="quantity",
        )
    with _amending(point, today, order):
        # With its date left alone, the delivery is still assumed to have come, at the new quantity.
        still_came = Receipt(today, quantity, Kind.ASSUMED) if assumed and due == order.due else None
        _replace_receipt(point, today, order, assumed, still_came, finished)
        order.quantity, order.due = quantity, due
        order.status = Status.RECEIVED if order.received >= quantity else Status.OPEN


def cancel_order(point: StockPoint, today: Day, order: Order, finished: Sequence[Line]) -> None:
    """What a person has received stays: such an order is closed short."""
    _require_open(order)
    with _amending(point, today, order):
        _replace_receipt(point, today, order, order.was_assumed, None, finished)
        order.status = Status.CLOSED if order.receipts else Status.CANCELLED


def _require_open(order: Order) -> None:
    if order.status is Status.CANCELLED:
        raise OrderStateError(
            "is cancelled. Enter a new order if it is coming after all.", code="order_cancelled", field="order"
        )
    if order.status is Status.CLOSED:
        raise OrderStateError(
            "was closed short. Enter a new order for a further delivery, or undo the last receipt.",
            code="order_closed",
            field="order",
        )
    if order.status is Status.RECEIVED and not order.was_assumed:
        day = to_date(order.receipts[-1].day)
        raise OrderStateError(
            f"was received in full on {day}. Undo the receipt if that was wrong.", code="order_received", field="order"
        )


@contextmanager
def _amending(point: StockPoint, today: Day, order: Order) -> Iterator[None]:
    purchased = order.purchased
    yield
    correct_purchase(point, today, order, purchased)
    point.orders = [other for other in point.orders if other is not order]
    if order.status is Status.OPEN:
        point.orders.append(order)
    point.journal.orders[order.sequence] = order


def _replace_receipt(
    point: StockPoint, today: Day, order: Order, reverse: bool, new: Receipt | None, finished: Sequence[Line]
) -> None:
    """Book `new`, and reverse the last receipt if asked, in an order that keeps the stock from going negative."""
    old = order.receipts.pop() if reverse else None
    if new and new.quantity:
        move(point, today, new.kind, new.quantity, order)
        # A correction keeps the day of the delivery that it corrects.
        order.receipts.append(new._replace(day=old.day) if old else new)
    offset_counts(point, today, (new.quantity if new else 0) - (old.quantity if old else 0), old.day if old else today)
    if old is None:
        return
    if old.quantity > point.on_hand:
        take_back_issues(point, today, old.quantity - point.on_hand, finished)
    move(point, today, Kind.REVERSAL, -old.quantity, order)
