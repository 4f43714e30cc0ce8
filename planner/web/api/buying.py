"""Alerts, orders, purchase orders and transfers."""

from typing import Any, Literal

from starlette.responses import Response

from planner.access import buying, plans
from planner.service.commands.sending import Sent
from planner.service.commands.stock import TransferRow
from planner.service.queries.alerts import AlertRow
from planner.service.queries.browsing.receipts import ReceiptRow
from planner.service.queries.deliveries import DeliveryRow
from planner.service.queries.explaining import ExplanationRow
from planner.service.queries.orders import OrderRow
from planner.service.queries.plans import LotRow, ProjectionRow
from planner.service.queries.runs import RunRow
from planner.service.queries.text_requests import RequestRow
from planner.service.results import Page
from planner.web.api.calls import Caller, Read, Write, listing, router, whole, writing
from planner.web.api.schemas import Body, Change, Number
from planner.web.rendering import attachment

_FILE: dict[int | str, dict[str, Any]] = {200: {"description": "The file", "content": {"*/*": {}}}}


class NewOrder(Body):
    item: str
    quantity: Number
    due: str
    location: str | None = None
    ref: str | None = None
    price: Number | None = None
    supplier: str | None = None
    unsent: bool = False


class OrderChange(Change):
    quantity: Number | None = None
    due: str | None = None
    price: Number | None = None
    supplier: str | None = None
    note: str | None = None
    split: Number | None = None
    by_supplier: bool = False


class DeliveryChange(Change):
    due: str | None = None
    supplier: str | None = None
    cancel: bool = False
    by_supplier: bool = False


class Return(Change):
    quantity: Number
    on: str | None = None
    replace_by: str | None = None
    still_needed: bool = False


class Transfer(Body):
    item: str
    quantity: Number
    from_location: str
    to_location: str
    on: str | None = None


class Answer(Body):
    item: str | None = None
    quantity: Number | None = None
    decline: str | None = None


class Sending(Change):
    by_hand: bool = False
    again: bool = False


@listing("/alerts", AlertRow)
def alerts(call: Read, item: str | None = None) -> Response:
    page = plans.list_alerts(call.desk, call.cursor, call.size, item=item)
    return call.show(Page([alert.row for alert in page.rows], page.next))


@listing("/plan", LotRow)
def plan(desk: Caller, item: str) -> Response:
    return whole(desk, plans.plan(desk, item))


@listing("/projection", ProjectionRow)
def projection(desk: Caller, item: str) -> Response:
    return whole(desk, plans.projection(desk, item).rows)


@listing("/orders/{order}/explanation", ExplanationRow)
def explanation(desk: Caller, order: str) -> Response:
    return whole(desk, buying.explain(desk, order).rows)


@writing("POST", "/orders", 201, OrderRow)
def add_order(call: Write, body: NewOrder) -> Response:
    return call.once(lambda desk: buying.add_order(desk, **body.given()))


@writing("PATCH", "/orders/{order}", 200, OrderRow)
def change_order(call: Write, order: str, body: OrderChange) -> Response:
    """With `split` or another `supplier`, the answer is the new order."""
    return call.once(lambda desk: buying.change_order(desk, order, **body.given()))


@writing("DELETE", "/orders/{order}", 200, OrderRow)
def cancel_order(call: Write, order: str, by_supplier: bool = False) -> Response:
    return call.once(lambda desk: buying.cancel_order(desk, order, by_supplier=by_supplier))


@writing("DELETE", "/orders/{order}/receipts", 200, OrderRow)
def undo_receipt(call: Write, order: str) -> Response:
    """The last one."""
    return call.once(lambda desk: buying.undo_receipt(desk, order))


@writing("POST", "/orders/{order}/returns", 201, OrderRow)
def return_goods(call: Write, order: str, body: Return) -> Response:
    return call.once(lambda desk: buying.return_goods(desk, order, **body.given()))


@writing("DELETE", "/orders/{order}/returns", 200, OrderRow)
def undo_return(call: Write, order: str) -> Response:
    """The last one."""
    return call.once(lambda desk: buying.undo_return(desk, order))


@writing("PATCH", "/deliveries/{delivery}", 200, DeliveryRow)
def change_delivery(call: Write, delivery: str, body: DeliveryChange) -> Response:
    """For all its open lines."""
    return call.once(lambda desk: buying.change_delivery(desk, delivery, **body.given()))


@writing("POST", "/transfers", 201, TransferRow, "Transferred")
def transfer(call: Write, body: Transfer) -> Response:
    return call.once(lambda desk: buying.transfer(desk, **body.given()))


@router.get("/deliveries/{delivery}/purchase-order", response_class=Response, responses=_FILE)
def purchase_order(
    desk: Caller, delivery: str, kind: Literal["pdf", "xlsx"] = "pdf", revision: int | None = None
) -> Response:
    return attachment(buying.purchase_order(desk, delivery, kind, revision))


@writing("POST", "/deliveries/{delivery}/sendings", 201, Sent)
def send(call: Write, delivery: str, body: Sending) -> Response:
    return call.once(buying.send(call.desk, call.key, delivery, **body.given()))


@writing("POST", "/requests/{request}/answer", 200, RequestRow)
def answer(call: Write, request: str, body: Answer) -> Response:
    """With an `item` it becomes a demand. `decline` is the reason."""
    return call.once(lambda desk: buying.answer(desk, request, **body.given()))


@writing("POST", "/receipts/{receipt}/dealt-with", 200, ReceiptRow)
def deal_with(call: Write, receipt: str) -> Response:
    """Takes its damage, or its word that nothing came, off the buyer's list."""
    return call.once(lambda desk: buying.deal_with(desk, receipt))


@writing("POST", "/runs", 201, RunRow)
def plan_now(call: Write) -> Response:
    """Answers when the run is done."""
    return call.once(plans.plan_now(call.desk, call.key))
