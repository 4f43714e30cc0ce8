"""Demand, deliveries and stock: the work of a site, and of anyone who sees more."""

from collections.abc import Mapping
from typing import Any

from planner.access.desk import EVERYONE, SITES_AND_BUYERS, Desk, Seen, UseCase, use_case
from planner.errors import InputError
from planner.service.commands import demands, receipts, requests, stock
from planner.service.commands.demands import CancelledDemand, Shift
from planner.service.commands.stock import Counted
from planner.service.queries.arrivals import Arrival
from planner.service.queries.browsing import catalogue
from planner.service.queries.browsing import demands as demand_lists
from planner.service.queries.browsing import orders as order_lists
from planner.service.queries.browsing.orders import ReceivedOrder
from planner.service.queries.deliveries import DeliveryRow
from planner.service.queries.items import item_row, list_packings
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


@use_case(SITES_AND_BUYERS)
def add_demand(
    desk: Desk, /, *, project: str | None = None, location: str | None = None, **need: Any
) -> Result[Arrival]:
    if desk.is_limited:
        project = desk.project(project or _only_project(desk)).name
        if location:
            desk.location(location)
    result = demands.add_demand(desk, project=project, location=location, **need)
    entered = result.value.demand
    requests.note_project(desk, entered.project)
    return desk.done("asked for", f"demand {entered.ref}", result, entered)


def _only_project(desk: Desk) -> str:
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
    typed: str,
    seen: Seen = None,
    on: str | None = None,
    parts: Mapping[str, str] | None = None,
    close: bool = False,
    by_supplier: bool = False,
) -> Result[DeliveryRow]:
    """`parts` is what came of each order, where it is not all of them whole."""
    number = delivery_as_seen(desk, typed, seen)
    result = (
        receipts.receive_parts(desk, number, parts, close=close, on=on, by_supplier=by_supplier)
        if parts
        else receipts.receive(desk, number, on=on)
    )
    return desk.done("received", f"delivery {number}", result, order_lists.own_delivery(desk, number))


def delivery_as_seen(desk: Desk, typed: str, seen: Seen) -> str:
    number = order_lists.own_delivery(desk, typed).delivery
    desk.require_unchanged(f"delivery {number}", seen, awaited_on(desk, number))
    return number
