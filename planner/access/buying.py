"""A buyer's work: answers, orders, purchase orders and transfers."""

from collections.abc import Callable
from typing import Any

from planner.access import site
from planner.access.desk import BUYERS, THE_OFFICE, Desk, Seen, UseCase, Work, use_case
from planner.access.downloads import Download, as_download
from planner.files.writing.purchase_files import write_purchase_order
from planner.service.commands import orders, receipt_follow_up, receipts, sending, stock, switching, text_requests
from planner.service.commands.amending import AmendedOrder
from planner.service.commands.sending import Sent
from planner.service.commands.stock import TransferRow
from planner.service.queries import alerts, explaining, papers
from planner.service.queries.browsing import orders as order_lists
from planner.service.queries.browsing.receipts import ReceiptRow
from planner.service.queries.deliveries import DeliveryRow
from planner.service.queries.orders import OrderRow
from planner.service.queries.text_requests import RequestRow
from planner.service.results import Result
from planner.service.values import Number, whole

explain = UseCase(THE_OFFICE, explaining.explain)


@use_case(BUYERS)
def answer(desk: Desk, /, request: str, **how: Any) -> Result[RequestRow]:
    result = text_requests.answer(desk, request, **how)
    return desk.done(result.value.status, f"request {result.value.request}", result, result.value)


@use_case(BUYERS)
def deal_with(desk: Desk, receipt: Number) -> Result[ReceiptRow]:
    result = receipt_follow_up.deal_with(desk, receipt)
    return desk.done("dealt with", f"receipt {result.value.receipt}", result, result.value)


@use_case(BUYERS)
def mark_placed(desk: Desk, numbers: list[str]) -> Result[int]:
    result = orders.mark_placed(desk, numbers)
    return desk.done("placed", f"{result.value} order(s) by hand", result, result.value)


@use_case(BUYERS)
def add_order(desk: Desk, /, **order: Any) -> Result[OrderRow]:
    result = orders.add_order(desk, **order)
    return desk.done("entered", f"order {result.value.order}", result, site.order(desk, result.value.order))


@use_case(BUYERS)
def change_order(desk: Desk, /, order: str, seen: Seen = None, **changes: Any) -> Result[OrderRow]:
    return _amend(desk, "changed", order, seen, orders.change_order, **changes)


@use_case(BUYERS)
def cancel_order(desk: Desk, order: str, seen: Seen = None, by_supplier: bool = False) -> Result[OrderRow]:
    return _amend(desk, "cancelled", order, seen, orders.cancel_order, by_supplier=by_supplier)


@use_case(BUYERS)
def undo_receipt(desk: Desk, order: str, seen: Seen = None) -> Result[OrderRow]:
    return _amend(desk, "undid a receipt of", order, seen, receipts.undo_receipt)


@use_case(BUYERS)
def return_goods(desk: Desk, /, order: str, seen: Seen = None, **details: Any) -> Result[OrderRow]:
    return _amend(desk, "returned goods of", order, seen, receipts.return_goods, **details)


@use_case(BUYERS)
def undo_return(desk: Desk, order: str, seen: Seen = None) -> Result[OrderRow]:
    return _amend(desk, "undid a return of", order, seen, receipts.undo_return)


@use_case(BUYERS)
def change_delivery(desk: Desk, /, delivery: str, seen: Seen = None, **change: Any) -> Result[DeliveryRow]:
    """Returns it as it then stands. A draft's lines may all have left it."""
    number = site.delivery_as_seen(desk, delivery, seen)
    result = orders.change_delivery(desk, number, **change)
    return desk.done("changed", f"delivery {number}", result, order_lists.own_delivery(desk, number))


def _amend(
    desk: Desk, what: str, typed: str, seen: Seen, amend: Callable[..., Result[AmendedOrder]], **details: Any
) -> Result[OrderRow]:
    """Returns the order; or the new one, where it was split or went to another supplier."""
    number = site.order_as_seen(desk, typed, seen)
    result = amend(desk, number, **details)
    return desk.done(what, f"order {number}", result, site.order(desk, result.value.new_order or number))


@use_case(BUYERS)
def transfer(
    desk: Desk,
    item: str,
    quantity: Number,
    from_location: str,
    to_location: str,
    on: str | None = None,
    seen: Seen = None,
) -> Result[TransferRow]:
    """`seen` is the advice for it. Once someone has recorded the transfer, that is gone."""
    if seen:
        code = site.item(desk, item).item
        advised = {(row.from_location, row.location): row for row in alerts.list_alerts(desk, code).rows}
        desk.require_unchanged(f"item {code}", seen, advised.get((from_location, to_location), {"quantity": 0}))
    result = stock.transfer(desk, item, quantity, from_location, to_location, on=on)
    return desk.done("transferred", f"item {result.value.transfer.item}", result, result.value.transfer)


@use_case(BUYERS)
def take_offer(
    desk: Desk, item: str, location: str, supplier: str, order: str | None, seen: Seen = None
) -> Result[list[str]]:
    """`seen` is the alert that advises it."""
    code = site.item(desk, item).item
    for alert in alerts.alerts_of_offers(desk, code):
        if (alert.row.location, alert.row.order) == (location, order):
            desk.require_unchanged(f"item {code}", seen, alert.row)
    result = switching.take_offer(desk, code, location, supplier, order)
    return desk.done("took an offer for", f"item {code}", result, result.value)


@use_case(THE_OFFICE)
def purchase_order(desk: Desk, delivery: str, kind: str, revision: Number | None = None) -> Download:
    document = papers.purchase_order(desk, delivery, None if revision is None else whole(revision, "revision")).value
    name = f"{document.file_name}.{'xlsx' if kind == 'xlsx' else 'pdf'}"
    return as_download(name, lambda file: write_purchase_order(file, document))


@use_case(BUYERS)
def send(
    desk: Desk, key: str | None, delivery: str, by_hand: bool = False, seen: Seen = None, again: bool = False
) -> Work[Sent]:
    """Mail must not hold the write lock, so it goes at once, unless the request with this key has its answer."""

    def work(desk: Desk) -> Result[Sent]:
        number = site.delivery_as_seen(desk, delivery, seen)
        result = sending.send(desk, number, by_hand=by_hand, again=again)
        return desk.done("sent", f"delivery {number}", result, result.value)

    if by_hand or (key and desk.answer_to(key)):
        return work
    mailed = work(desk)
    return lambda _: mailed
