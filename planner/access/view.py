"""Records as the pages and the API show them. A site user sees only the fields that are listed here."""

from dataclasses import replace
from typing import Any

from planner.errors import Notice
from planner.service.commands.demands import CancelledDemand, Shift
from planner.service.commands.following import MovedDemand
from planner.service.commands.retying import Retied
from planner.service.commands.schedules import MovedTask, Slip
from planner.service.commands.stock import Counted
from planner.service.queries.arrivals import Arrival
from planner.service.queries.browsing.catalogue import ProjectAtLocation
from planner.service.queries.browsing.demands import EarlierList, ProjectState, TaskWithMaterials, TrackedDemand
from planner.service.queries.browsing.orders import Awaited, AwaitedLine, ReceivedOrder
from planner.service.queries.browsing.receipts import ReceiptRow, ReceivedLine
from planner.service.queries.deliveries import DeliveryRow
from planner.service.queries.demands import DemandRow
from planner.service.queries.items import ItemRow
from planner.service.queries.orders import OrderRow
from planner.service.queries.places import ProjectRow
from planner.service.queries.slips import MissedDate, MistimedOrder
from planner.service.queries.stock import StockRow
from planner.service.queries.tasks import TaskRow
from planner.service.queries.text_requests import RequestRow
from planner.service.refs import unmarked
from planner.service.results import Page, Result

BASE = "row"  # a record that extends another holds it in this field, and is shown with the fields of both

_SITE_SEES: dict[type, str] = {
    ItemRow: "item name unit supplier lead_days min_qty multiple max_qty safety_stock rule period_days "
    "max_cover_days merge_last_lot retired perishable packs",
    StockRow: "item name location unit on_hand on_order owed in_packs",
    Counted: "item location quantity difference day on_hand",
    ProjectRow: "project location ends",
    ProjectAtLocation: "address contact",
    ProjectState: "project first_need",
    Shift: "project moved now_past",
    DemandRow: "ref item quantity unit due project location status issued known_on entered_by revision note "
    "their_ref task days_before in_packs",
    TrackedDemand: "state expected name is_assumed",
    Arrival: "ref item quantity due project location on_time expected",
    CancelledDemand: "ref was_due",
    OrderRow: "order item name quantity unit packs supplier location ordered_on due status received late ref "
    "returned delivery note in_packs assumed",
    ReceivedOrder: "on_hand",
    DeliveryRow: "delivery supplier location due orders sent_at state",
    Awaited: "awaited awaited_lines awaited_quantity is_late",
    AwaitedLine: "to_come is_late is_assumed is_next",
    ReceiptRow: "receipt delivery supplier location day entered_by lines delivery_note damage nothing_came undone "
    "for_buyer can_undo",
    ReceivedLine: "order item name quantity unit",
    RequestRow: "request text quantity unit due project status item ref reason note asked_by asked_on answered_by "
    "answered_on",
    EarlierList: "ref due names",
    TaskRow: "project task name start finish order_by",
    TaskWithMaterials: "materials",
    Slip: "added changed removed unchanged tasks demands orders missed materials_added materials_changed "
    "materials_cancelled materials_unchanged materials_left_out new_items",
    Retied: "was task name days demands",
    MovedTask: "task name was start days",
    MovedDemand: "ref item location quantity unit task was due",
    MistimedOrder: "order item location quantity unit due needed state days",
    MissedDate: "ref item location quantity unit project task due expected",
}
SITE_SEES = {kind: frozenset(names.split()) for kind, names in _SITE_SEES.items()}
ONLY_WITH_REVISIONS = "entered_at"  # which the web app does not list


def shown(value: Any, *, to_site: bool) -> Any:
    """Each named tuple in it becomes a dict."""
    if hasattr(value, "_fields"):
        row = shown(getattr(value, BASE), to_site=to_site) if BASE in value._fields else {}
        for name, part in value._asdict().items():
            if name not in (BASE, ONLY_WITH_REVISIONS) and (not to_site or name in SITE_SEES.get(type(value), ())):
                row[name] = shown(part, to_site=to_site)
        return row
    if isinstance(value, str):
        return unmarked(value) if to_site else value
    if isinstance(value, Notice) and to_site:
        return replace(value, text=unmarked(value.text), choices=tuple(map(unmarked, value.choices)))
    if isinstance(value, list | tuple):
        return [shown(part, to_site=to_site) for part in value]
    if isinstance(value, dict):
        return {key: shown(part, to_site=to_site) for key, part in value.items()}
    if isinstance(value, Page):
        return replace(value, rows=shown(value.rows, to_site=to_site))
    if isinstance(value, Result):
        return replace(value, value=shown(value.value, to_site=to_site))
    return value
