"""Demand, tasks, deliveries and stock, within the caller's projects."""

from typing import Annotated, Literal

from fastapi import Query
from starlette.responses import Response

from planner.access import site
from planner.service.commands.demands import CancelledDemand, Shift
from planner.service.commands.stock import Counted
from planner.service.queries.arrivals import Arrival
from planner.service.queries.browsing.demands import TrackedDemand
from planner.service.queries.browsing.orders import ReceivedOrder
from planner.service.queries.browsing.receipts import ReceiptRow
from planner.service.queries.deliveries import DeliveryRow
from planner.service.queries.orders import OrderRow
from planner.service.queries.stock import StockRow
from planner.service.queries.tasks import TaskRow
from planner.service.queries.text_requests import RequestRow
from planner.web.api.calls import Caller, Read, Write, answer, listing, single, whole, writing
from planner.web.api.schemas import Body, Change, Number


class NewDemand(Body):
    item: str
    quantity: Number
    due: str | None = None
    task: str | None = None
    days_before: int = 0
    project: str | None = None
    location: str | None = None
    ref: str | None = None
    note: str | None = None
    overdue: bool = False


class DemandChange(Change):
    quantity: Number | None = None
    due: str | None = None
    task: str | None = None
    days_before: int | None = None
    note: str | None = None
    overdue: bool = False


class NewShift(Body):
    project: str
    days: int
    since: str | None = None


class NewRequest(Body):
    text: str
    quantity: Number
    due: str
    project: str | None = None
    note: str | None = None
    overdue: bool = False


class DeliveryReceipt(Change):
    on: str | None = None
    delivery_note: str | None = None
    damage: str | None = None
    nothing_came: bool = False


class Receipt(DeliveryReceipt):
    quantity: Number | None = None
    close: bool = False
    by_supplier: bool = False


class ReceiptRemarks(Body):
    delivery_note: str | None = None
    damage: str | None = None


class Count(Body):
    item: str
    quantity: Number
    location: str | None = None
    at: Literal["start", "end"] | None = None
    on: str | None = None


@listing("/demands", TrackedDemand, "DemandRow")
def demands(
    call: Read,
    project: str | None = None,
    item: str | None = None,
    search: str | None = None,
    only_open: Annotated[bool, Query(alias="open")] = False,
) -> Response:
    return call.page(site.list_demands, project=project, item=item, search=search, only_open=only_open)


@single("/demands/{ref:path}", TrackedDemand, "DemandRow")
def demand(desk: Caller, ref: str) -> Response:
    return answer(desk, site.demand(desk, ref))


@writing("POST", "/demands", 201, Arrival)
def add_demand(call: Write, body: NewDemand) -> Response:
    return call.once(lambda desk: site.add_demand(desk, **body.given()))


@writing("PATCH", "/demands/{ref:path}", 200, Arrival)
def change_demand(call: Write, ref: str, body: DemandChange) -> Response:
    return call.once(lambda desk: site.change_demand(desk, ref, **body.given()))


@writing("DELETE", "/demands/{ref:path}", 200, CancelledDemand)
def cancel_demand(call: Write, ref: str) -> Response:
    return call.once(lambda desk: site.cancel_demand(desk, ref))


@listing("/requests", RequestRow)
def requests(
    desk: Caller, project: str | None = None, only_open: Annotated[bool, Query(alias="open")] = False
) -> Response:
    """Those in free text."""
    return whole(desk, site.list_text_requests(desk, project, only_open=only_open))


@writing("POST", "/requests", 201, RequestRow)
def ask(call: Write, body: NewRequest) -> Response:
    """It is no demand until a buyer gives it an item."""
    return call.once(lambda desk: site.ask(desk, **body.given()))


@single("/requests/{request}", RequestRow)
def request(desk: Caller, request: str) -> Response:
    return answer(desk, site.text_request(desk, request))


@writing("DELETE", "/requests/{request}", 200, RequestRow)
def withdraw(call: Write, request: str) -> Response:
    return call.once(lambda desk: site.withdraw(desk, request))


@listing("/tasks", TaskRow)
def tasks(desk: Caller, project: str | None = None, search: str = "") -> Response:
    return whole(desk, site.list_tasks(desk, project, search))


@writing("POST", "/shifts", 200, Shift)
def shift_project(call: Write, body: NewShift) -> Response:
    return call.once(lambda desk: site.shift_project(desk, **body.given()))


@listing("/orders", OrderRow)
def orders(
    call: Read,
    item: str | None = None,
    search: str | None = None,
    status: Literal["open", "received", "closed", "cancelled"] | None = None,
) -> Response:
    return call.page(site.list_orders, item=item, search=search, status=status)


@single("/orders/{order}", OrderRow)
def order(desk: Caller, order: str) -> Response:
    return answer(desk, site.order(desk, order))


@writing("POST", "/orders/{order}/receipts", 201, ReceivedOrder, "OrderRowReceived")
def receive(call: Write, order: str, body: Receipt | None = None) -> Response:
    """Without a quantity, all that was to come."""
    return call.once(lambda desk: site.receive(desk, order, **body.given() if body else {}))


@listing("/deliveries", DeliveryRow)
def deliveries(call: Read, unsent: bool = False, since: str | None = None, until: str | None = None) -> Response:
    return call.page(site.list_deliveries, unsent=unsent, since=since, until=until)


@listing("/deliveries/{delivery}/orders", OrderRow)
def delivery_lines(desk: Caller, delivery: str) -> Response:
    return whole(desk, site.delivery_lines(desk, delivery))


@writing("POST", "/deliveries/{delivery}/receipts", 201, DeliveryRow)
def receive_delivery(call: Write, delivery: str, body: DeliveryReceipt | None = None) -> Response:
    return call.once(lambda desk: site.receive_delivery(desk, delivery, **body.given() if body else {}))


@listing("/receipts", ReceiptRow)
def receipts(desk: Caller, for_buyer: bool = False) -> Response:
    """The last 200 entries about deliveries; or of those that report trouble which no buyer has dealt with."""
    return whole(desk, site.list_receipts(desk, for_buyer=for_buyer))


@writing("PATCH", "/receipts/{receipt}", 200, ReceiptRow)
def add_remarks(call: Write, receipt: str, body: ReceiptRemarks) -> Response:
    """Damage is added to what was said before."""
    return call.once(lambda desk: site.add_remarks(desk, receipt, **body.given()))


@writing("DELETE", "/receipts/{receipt}", 200, ReceiptRow)
def undo_entry(call: Write, receipt: str) -> Response:
    """A site user can undo only their own, on the day it was entered."""
    return call.once(lambda desk: site.undo_receipt(desk, receipt))


@listing("/stock", StockRow)
def stock(call: Read, item: str | None = None, search: str | None = None, location: str | None = None) -> Response:
    return call.page(site.list_stock, item=item, search=search, location=location)


@writing("POST", "/counts", 201, Counted, "Counted")
def count(call: Write, body: Count) -> Response:
    return call.once(lambda desk: site.count(desk, **body.given()))
