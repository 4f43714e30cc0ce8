"""Recording what came. Made for a phone."""

from typing import Any

from starlette.responses import Response

from planner.access import site
from planner.access.desk import Desk
from planner.errors import InputError
from planner.web.pages.orders import order_page
from planner.web.pages.purchase_orders import delivery_page
from planner.web.pages.routes import action, page
from planner.web.rendering import url
from planner.web.visit import Then, Visit

_DELIVERIES = 10
_RECEIVED = url("/arriving", received="yes")  # which puts the latest receipt first, to be undone


@page("/arriving", site.arriving)
def arriving_page(visit: Visit) -> Response:
    desk = visit.desk
    entries = site.list_receipts(desk, today=True)
    return visit.show(
        "arriving.html",
        found=site.arriving(desk, visit["cursor"], _DELIVERIES),
        recorded=[row for row in entries if row.can_undo][:_DELIVERIES],
        missed=[line.order for row in entries if row.nothing_came for line in row.lines],
    )


def _how(visit: Visit) -> dict[str, Any]:
    """All but the quantities. `rest` says whether the rest of a short delivery will come."""
    rest = {"close": visit["rest"] in ("no", "they cannot"), "by_supplier": visit["rest"] == "they cannot"}
    nothing = {"nothing_came": True} if visit["nothing_came"] else {}
    return rest | nothing | visit.filled("on", "delivery_note", "damage")


def _question(visit: Visit) -> str | None:
    if visit["nothing_came"]:
        return "This records that none of it has come, so it is not counted as stock. The buyer is told."
    return "Whatever is short is cancelled, and will not come." if _how(visit)["close"] else None


def _message(visit: Visit, number: str) -> str:
    if visit["nothing_came"]:
        return f"Recorded that nothing came on {number}. The buyer is told."
    return f"Recorded what came on {number}." + (" The buyer is told of the damage." if visit["damage"].strip() else "")


@action("/delivery/receive", site.receive_delivery, delivery_page)
def receive_delivery(desk: Desk, visit: Visit) -> Then:
    parts = {name: visit.quantity(name) for name in visit.given if name.startswith("PL-") and visit[name].strip()}
    if not parts and any(name.startswith("PL-") for name in visit.given):
        raise InputError("Say how much came of at least one line.", code="missing_value")
    result = site.receive_delivery(desk, visit["delivery"], visit.seen, parts=parts, **_how(visit))
    return Then(_RECEIVED, _message(visit, result.value.delivery), result, _question(visit))


@action("/order/receive", site.receive, order_page)
def receive(desk: Desk, visit: Visit) -> Then:
    result = site.receive(desk, visit["order"], visit.quantity() or None, visit.seen, **_how(visit))
    number = result.value.row.order
    where = _RECEIVED if desk.is_limited else url("/order", order=number)
    return Then(where, _message(visit, number), result, _question(visit))


@action("/receipt/undo", site.undo_receipt, arriving_page)
def undo(desk: Desk, visit: Visit) -> Then:
    return Then("/arriving", "Undone. Those goods count as not having come.", site.undo_receipt(desk, visit["receipt"]))


@action("/receipt/remarks", site.add_remarks, arriving_page)
def add_remarks(desk: Desk, visit: Visit) -> Then:
    result = site.add_remarks(desk, visit["receipt"], **visit.filled("delivery_note", "damage"))
    return Then("/arriving", "Noted. The buyer is told of the damage." if visit.filled("damage") else "Noted.", result)
