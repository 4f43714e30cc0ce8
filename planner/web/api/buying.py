"""Alerts, orders, purchase orders, items, suppliers and imports."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from fastapi import Query
from pydantic import Field, create_model
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from planner.access import buying, imports
from planner.service.commands.sending import Sent
from planner.service.queries.alerts import AlertRow
from planner.service.queries.explaining import ExplanationRow
from planner.service.queries.items import ItemRow
from planner.service.queries.orders import OrderRow
from planner.service.queries.plans import LotRow, ProjectionRow
from planner.service.queries.suppliers import SupplierRow
from planner.web.api.calls import Body, Caller, Change, Number, Read, Write, listing, router, whole, writing
from planner.web.visit import attachment

FILE: dict[int | str, dict[str, Any]] = {200: {"description": "The file", "content": {"*/*": {}}}}
UPLOAD = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}


def _terms(names: list[str]) -> dict[str, Any]:
    """Null clears a term."""
    texts = ("name", "unit", "supplier", "rule", "price_breaks", "delivery_days", "closed_days", "email", "address")
    flags = ("merge_last_lot", "retired", "perishable")
    return {name: ((str if name in texts else bool if name in flags else Number) | None, None) for name in names}


NewItem: Any = create_model("NewItem", __base__=Body, item=(str, ...), **_terms(buying.ITEM_FIELDS))
ItemChange: Any = create_model("ItemChange", __base__=Change, **_terms(buying.ITEM_FIELDS))
NewSupplier: Any = create_model("NewSupplier", __base__=Body, supplier=(str, ...), **_terms(buying.SUPPLIER_FIELDS))
SupplierChange: Any = create_model("SupplierChange", __base__=Change, **_terms(buying.SUPPLIER_FIELDS))


class NewOrder(Body):
    item: str
    quantity: Number
    due: str
    location: str | None = None
    ref: str | None = None


class OrderChange(Change):
    quantity: Number | None = None
    due: str | None = None


class Return(Change):
    quantity: Number
    on: str | None = None


class Transfer(Body):
    item: str
    quantity: Number
    from_location: str
    to_location: str
    on: str | None = None


class Sending(Change):
    by_hand: bool = False


class NewProject(Change):
    project: str
    location: str | None = None
    address: str | None = None
    ends: str | None = None


class ReadOptions(Body):
    dry_run: bool = False
    map: list[str] = Field(default_factory=list)
    set: list[str] = Field(default_factory=list)
    only: list[str] = Field(default_factory=list)
    sheet: str | None = None
    encoding: str | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal["point", "comma"] | None = None


class ImportOptions(ReadOptions):
    merge: Literal["replace", "add"] | None = None
    past: Literal["history", "overdue"] | None = None
    notice_days: int | None = None
    at: Literal["start", "end"] | None = None
    on: str | None = None
    source: str | None = None
    negate: bool = False
    new_items: bool = False
    relabel: bool = False


@listing("/alerts", AlertRow)
def alerts(call: Read, item: str | None = None) -> Response:
    return call.page(buying.list_alerts, item=item)


@listing("/plan", LotRow)
def plan(desk: Caller, item: str) -> Response:
    return whole(buying.plan(desk, item))


@listing("/projection", ProjectionRow)
def projection(desk: Caller, item: str) -> Response:
    return whole(buying.projection(desk, item))


@listing("/orders/{order}/explanation", ExplanationRow)
def explanation(desk: Caller, order: str) -> Response:
    return whole(buying.explanation(desk, order))


@writing("POST", "/orders", 201, OrderRow)
def add_order(call: Write, body: NewOrder) -> Response:
    return call.once(lambda desk: buying.add_order(desk, **body.given()))


@writing("PATCH", "/orders/{order}", 200, OrderRow)
def change_order(call: Write, order: str, body: OrderChange) -> Response:
    return call.once(lambda desk: buying.change_order(desk, order, **body.given()))


@writing("DELETE", "/orders/{order}", 200, OrderRow)
def cancel_order(call: Write, order: str) -> Response:
    return call.once(lambda desk: buying.cancel_order(desk, order))


@writing("DELETE", "/orders/{order}/receipts", 200, OrderRow)
def undo_receipt(call: Write, order: str) -> Response:
    """The last one."""
    return call.once(lambda desk: buying.undo_receipt(desk, order))


@writing("POST", "/orders/{order}/returns", 201, OrderRow)
def return_goods(call: Write, order: str, body: Return) -> Response:
    return call.once(lambda desk: buying.return_goods(desk, order, **body.given()))


@writing("POST", "/transfers", 201, None, "Transferred", item=str, quantity=Decimal, from_location=str, to_location=str)
def transfer(call: Write, body: Transfer) -> Response:
    return call.once(lambda desk: buying.transfer(desk, **body.given()))


@router.get("/deliveries/{delivery}/purchase-order", response_class=Response, responses=FILE)
def purchase_order(desk: Caller, delivery: str, kind: Literal["pdf", "xlsx"] = "pdf") -> Response:
    return attachment(buying.purchase_order(desk, delivery, kind))


@writing("POST", "/deliveries/{delivery}/sendings", 201, Sent)
def send(call: Write, delivery: str, body: Sending) -> Response:
    if body.by_hand or (call.key and call.desk.answer_to(call.key)):
        return call.once(lambda desk: buying.send(desk, delivery, True, body.seen))
    done = buying.send(call.desk, delivery, False, body.seen)
    return call.once(lambda _: done)


@writing("POST", "/items", 201, ItemRow)
def add_item(call: Write, body: NewItem) -> Response:
    return call.once(lambda desk: buying.add_item(desk, **body.given()))


@writing("PATCH", "/items/{item:path}", 200, ItemRow)
def edit_item(call: Write, item: str, body: ItemChange) -> Response:
    return call.once(lambda desk: buying.edit_item(desk, item, **body.given()))


@listing("/suppliers", SupplierRow)
def suppliers(desk: Caller) -> Response:
    return whole(buying.supplier_rows(desk))


@writing("POST", "/suppliers", 201, SupplierRow)
def add_supplier(call: Write, body: NewSupplier) -> Response:
    return call.once(lambda desk: buying.add_supplier(desk, **body.given()))


@writing("PATCH", "/suppliers/{supplier:path}", 200, SupplierRow)
def edit_supplier(call: Write, supplier: str, body: SupplierChange) -> Response:
    return call.once(lambda desk: buying.edit_supplier(desk, supplier, **body.given()))


@writing(
    "POST", "/projects", 200, None, "SavedProject", project=str, location=str, address=str | None, ends=date | None
)
def save_project(call: Write, body: NewProject) -> Response:
    """Adds it, or sets what is given."""
    return call.once(lambda desk: buying.save_project(desk, **body.given()))


_COUNTS: dict[str, Any] = dict.fromkeys(("added", "changed", "cancelled", "unchanged"), int)


@writing(
    "POST",
    "/imports/{kind}",
    200,
    None,
    "Imported",
    UPLOAD,
    **_COUNTS,
    examples=list[str],
    new_items=list[str],
    how_it_was_read=list[str],
)
async def import_file(
    call: Write,
    request: Request,
    kind: Literal["items", "suppliers", "prices", "demands", "stock", "orders"],
    options: Annotated[ImportOptions, Query()],
) -> Response:
    """The body is the file."""
    data = await request.body()
    return await run_in_threadpool(lambda: call.once(imports.read(call.desk, kind, data, options.given())))
