"""Demand, deliveries and stock: the work of a site, and of anyone who sees more."""

from collections.abc import Mapping
from typing import Any

from planner.access.desk import EVERYONE, SITES_AND_BUYERS, Desk, Seen, UseCase, use_case
from planner.errors import InputError
from planner.service.commands import demands, receipt_follow_up, receipts, requests, stock, text_requests
from planner.service.commands.demands import CancelledDemand, Shift
from planner.service.commands.stock import Counted
from planner.service.queries import company
from planner.service.queries import text_requests as request_lists
from planner.service.queries.arrivals import Arrival
from planner.service.queries.browsing import catalogue, choice
from planner.service.queries.browsing import demands as demand_lists
from planner.service.queries.browsing import orders as order_lists
from planner.service.queries.browsing import receipts as receipt_lists
from planner.service.queries.browsing.demands import TrackedDemand
from planner.service.queries.browsing.orders import ReceivedOrder
from planner.service.queries.browsing.receipts import ReceiptRow
from planner.service.queries.deliveries import DeliveryRow
from planner.service.queries.items import item_row, list_packings
from planner.service.queries.text_requests import RequestRow
from planner.service.results import Result
from planner.service.values import Number

item = UseCase(EVERYONE, item_row)
packings = UseCase(EVERYONE, list_packings)
list_items = UseCase(EVERYONE, catalogue.item_page)
recent_items = UseCase(EVERYONE, catalogue.recent_items)
list_stock = UseCase(EVERYONE, catalogue.stock_page)
list_projects = UseCase(EVERYONE, catalogue.own_projects)
project_state = UseCase(EVERYONE, demand_lists.project_state)
demand = UseCase(EVERYONE, demand_lists.own_demand)
list_demands = UseCase(EVERYONE, demand_lists.demand_page)
list_tasks = UseCase(EVERYONE, demand_lists.own_tasks)
look_ahead = UseCase(EVERYONE, demand_lists.look_ahead)
order = UseCase(EVERYONE, order_lists.own_order)
list_orders = UseCase(EVERYONE, order_lists.order_page)
list_deliveries = UseCase(EVERYONE, order_lists.delivery_page)
delivery_lines = UseCase(EVERYONE, order_lists.delivery_lines)
awaited_on = UseCase(EVERYONE, order_lists.awaited_on)
arriving = UseCase(EVERYONE, order_lists.arriving)
list_receipts = UseCase(EVERYONE, receipt_lists.list_receipts)
sorts = UseCase(EVERYONE, choice.sorts)
list_of = UseCase(SITES_AND_BUYERS, demand_lists.list_of)
recent_lists = UseCase(SITES_AND_BUYERS, demand_lists.recent_lists)
working_days_ahead = UseCase(SITES_AND_BUYERS, company.working_days_ahead)


@use_case(EVERYONE)
def late_demands(desk: Desk) -> list[TrackedDemand]:
    """The buyer's alerts only say where else to look, so a site never waits for them."""
    names, alerts = desk.project_names, desk.office.board.latest
    ours = (alert for alert in alerts if alert.demand_ids and any(name in (alert.row.projects or "") for name in names))
    return demand_lists.late_demands(desk, [demand_id for alert in ours for demand_id in alert.demand_ids])


@use_case(EVERYONE)
def list_text_requests(desk: Desk, project: str | None = None, *, only_open: bool = False) -> list[RequestRow]:
    return request_lists.list_requests(desk, only_open=only_open, within=desk.project_ids(project)).rows


@use_case(EVERYONE)
def text_request(desk: Desk, request: str) -> RequestRow:
    return request_lists.request_row(desk, request, desk.project_ids())


@use_case(SITES_AND_BUYERS)
def ask(desk: Desk, /, *, project: str | None = None, **need: Any) -> Result[RequestRow]:
    result = text_requests.ask(desk, project=_asking_for(desk, project), **need)
    requests.note_project(desk, result.value.project)
    return desk.done("asked for", f"request {result.value.request}", result, result.value)


@use_case(SITES_AND_BUYERS)
def withdraw(desk: Desk, request: str) -> Result[RequestRow]:
    result = text_requests.withdraw(desk, text_request(desk, request).request)
    return desk.done("withdrew", f"request {result.value.request}", result, result.value)


@use_case(SITES_AND_BUYERS)
def add_demand(
    desk: Desk, /, *, project: str | None = None, location: str | None = None, **need: Any
) -> Result[Arrival]:
    project = _asking_for(desk, project)
    if desk.is_limited and location:
        desk.location(location)
    result = demands.add_demand(desk, project=project, location=location, within=desk.project_ids(), **need)
    entered = result.value.demand
    requests.note_project(desk, entered.project)
    return desk.done("asked for", f"demand {entered.ref}", result, entered)


def _asking_for(desk: Desk, project: str | None) -> str | None:
    if not desk.is_limited:
        return project
    if project:
        return desk.project(project).name
    if len(desk.projects) != 1:
        text = "Say which of your projects it is for."
        raise InputError(text, code="missing_value", field="project", choices=desk.project_names)
    return desk.projects[0].name


@use_case(SITES_AND_BUYERS)
def change_demand(desk: Desk, /, ref: str, seen: Seen = None, **changes: Any) -> Result[Arrival]:
    ref = _demand_as_seen(desk, ref, seen)
    result = demands.change_demand(desk, ref, **changes)
    return desk.done("changed", f"demand {ref}", result, result.value.demand)


@use_case(SITES_AND_BUYERS)
def cancel_demand(desk: Desk, ref: str, seen: Seen = None) -> Result[CancelledDemand]:
    ref = _demand_as_seen(desk, ref, seen)
    result = demands.cancel_demand(desk, ref)
    return desk.done("cancelled", f"demand {ref}", result, result.value)


def _demand_as_seen(desk: Desk, ref: str, seen: Seen) -> str:
    now = demand(desk, ref)
    desk.require_unchanged(f"demand {now.row.ref}", seen, now)
    return now.row.ref


@use_case(SITES_AND_BUYERS)
def shift_project(desk: Desk, project: str, days: int, since: str | None = None, seen: Seen = None) -> Result[Shift]:
    now = project_state(desk, project)
    desk.require_unchanged(f"project {now.project}", seen, now)
    result = demands.shift_project(desk, now.project, days, since)
    return desk.done("moved", f"project {now.project}", result, result.value)


@use_case(SITES_AND_BUYERS)
def count(desk: Desk, /, item: str, quantity: Number, location: str | None = None, **when: Any) -> Result[Counted]:
    if desk.is_limited:
        own = list(desk.locations.values())
        location = location or (own[0] if len(own) == 1 else "main")
        desk.location(location)
    result = stock.count(desk, item, quantity, location=location, **when)
    return desk.done("counted", f"item {result.value.item}", result, result.value)


@use_case(SITES_AND_BUYERS)
def receive(
    desk: Desk, /, typed: str, quantity: Number | None = None, seen: Seen = None, **how: Any
) -> Result[ReceivedOrder]:
    number = order_as_seen(desk, typed, seen)
    result = receipts.receive(desk, number, quantity, **how)
    (amended,) = result.value
    return desk.done("received", f"order {number}", result, ReceivedOrder(order(desk, number), amended.on_hand))


def order_as_seen(desk: Desk, typed: str, seen: Seen) -> str:
    now = order(desk, typed)
    desk.require_unchanged(f"order {now.order}", seen, now)
    return now.order


@use_case(SITES_AND_BUYERS)
def receive_delivery(
    desk: Desk,
    /,
    typed: str,
    seen: Seen = None,
    on: str | None = None,
    parts: Mapping[str, str] | None = None,
    close: bool = False,
    by_supplier: bool = False,
    **remarks: Any,
) -> Result[DeliveryRow]:
    """`parts` is what came of each order, where it is not all of them whole."""
    number = delivery_as_seen(desk, typed, seen)
    result = (
        receipts.receive_parts(desk, number, parts, close=close, on=on, by_supplier=by_supplier, **remarks)
        if parts
        else receipts.receive(desk, number, on=on, **remarks)
    )
    return desk.done("received", f"delivery {number}", result, order_lists.own_delivery(desk, number))


@use_case(SITES_AND_BUYERS)
def undo_receipt(desk: Desk, receipt: Number) -> Result[ReceiptRow]:
    result = receipt_follow_up.undo_entry(desk, receipt)
    return desk.done("undid", f"receipt {result.value.receipt}", result, result.value)


@use_case(SITES_AND_BUYERS)
def add_remarks(desk: Desk, /, receipt: Number, **remarks: Any) -> Result[ReceiptRow]:
    result = receipt_follow_up.add_remarks(desk, receipt, **remarks)
    return desk.done("remarked on", f"receipt {result.value.receipt}", result, result.value)


def delivery_as_seen(desk: Desk, typed: str, seen: Seen) -> str:
    number = order_lists.own_delivery(desk, typed).delivery
    desk.require_unchanged(f"delivery {number}", seen, awaited_on(desk, number))
    return number
