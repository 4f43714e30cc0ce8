"""What every entry about an order shares.

Each expects the stock point at the start of today, with its past. Errors are worded to follow the order's number.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from planner.errors import InputError
from planner.planning.correcting import restate
from planner.planning.model import Movement, Order, Status, StockPoint
from planner.planning.ordering import Purchase, correct_purchase
from planner.planning.terms import Policy
from planner.units import Day, show, to_date


class OrderStateError(InputError):
    """The order is in no state for what was asked."""


@contextmanager
def amending(point: StockPoint, today: Day, policy: Policy, order: Order) -> Iterator[list[Movement]]:
    """The caller changes the order's facts, and lists the movements that they state."""
    purchase, receipts_before = Purchase.of(order), len(order.receipts)
    stated: list[Movement] = []
    yield stated
    restate(point, today, policy, stated)
    is_first_part = order.status is Status.OPEN and len(order.receipts) > receipts_before  # more may follow
    if order.returned > order.received and not is_first_part:
        text = f"has had {show(order.returned)} returned, so at least that came. Record what came."
        raise OrderStateError(text, code="below_returned", field="order")
    correct_purchase(point, today, order, purchase)
    point.journal.orders[order.sequence] = order


def await_again(point: StockPoint, today: Day, order: Order) -> None:
    """The buyer says that it is still to come, whatever the counts so far have found."""
    order.awaited_through = max(today - 1, point.counted_through)
    order.doubt = None


def require_open(order: Order) -> None:
    """Or only assumed to have come."""
    if order.status is Status.CANCELLED:
        text = "is cancelled. Enter a new order if it is coming after all."
        raise OrderStateError(text, code="order_cancelled", field="order")
    if order.status is Status.CLOSED:
        text = "was closed short. Enter a new order for a further delivery, or undo the last receipt."
        raise OrderStateError(text, code="order_closed", field="order")
    if order.status is Status.RECEIVED and not order.assumed:
        text = f"was received in full on {to_date(order.receipts[-1].day)}. Undo the receipt if that was wrong."
        raise OrderStateError(text, code="order_received", field="order")
