"""Receiving deliveries, and counting stock. Made for a phone."""

from starlette.responses import Response

from planner.access import buying, catalogue, site
from planner.access.desk import Desk
from planner.errors import InputError
from planner.web.pages.routes import ROWS, action, page
from planner.web.rendering import number, url
from planner.web.visit import Then, Visit


@page("/arriving", site.arriving)
def arriving_page(visit: Visit) -> Response:
    return visit.show("arriving.html", found=site.arriving(visit.desk, visit["cursor"], 10))


@page("/delivery", site.awaited_on)
def delivery_page(visit: Visit) -> Response:
    desk, delivery = visit.desk, visit["delivery"]
    return visit.show(
        "delivery.html",
        delivery=site.awaited_on(desk, delivery),
        lines=site.delivery_lines(desk, delivery),
        suppliers=supplier_names(desk),
    )


def supplier_names(desk: Desk) -> list[str]:
    """To choose from, for those who may."""
    return [row.supplier for row in catalogue.list_suppliers(desk).rows] if desk.may(buying.change_order) else []


def the_rest(visit: Visit) -> dict[str, bool]:
    """The answer to whether the rest of a short delivery will come."""
    return {"close": visit["rest"] in ("no", "they cannot"), "by_supplier": visit["rest"] == "they cannot"}


@action("/delivery/receive", site.receive_delivery, delivery_page)
def receive_delivery(desk: Desk, visit: Visit) -> Then:
    parts = {name: visit.quantity(name) for name in visit.given if name.startswith("PL-") and visit[name].strip()}
    if not parts and any(name.startswith("PL-") for name in visit.given):
        raise InputError("Say how much came of at least one line.", code="missing_value")
    result = site.receive_delivery(desk, visit["delivery"], visit.seen, visit["on"] or None, parts, **the_rest(visit))
    return Then("/arriving", f"Recorded what came on {result.value.delivery}.", result)


@page("/stock", site.list_stock)
def stock_page(visit: Visit) -> Response:
    desk, search = visit.desk, visit["search"]
    found, others = site.list_stock(desk, visit["cursor"], ROWS, search=search), []
    if search and not found.rows and desk.may(site.count):  # one that the site has never had may still turn up there
        others = site.list_items(desk, size=ROWS, search=search).rows
    return visit.show("stock.html", found=found, others=others)


@page("/count", site.count)
def count_page(visit: Visit) -> Response:
    return visit.show("count.html", item=site.item(visit.desk, visit["item"]))


@action("/count", site.count, count_page)
def count(desk: Desk, visit: Visit) -> Then:
    result = site.count(desk, visit["item"], visit.quantity(), **visit.filled("location", "at", "on"))
    counted, found = result.value, result.value.difference
    difference = f"{number(abs(found))} {'more' if found > 0 else 'less'} than" if found else "the same as"
    message = f"Counted {number(counted.quantity)}, {difference} the records."
    return Then(url("/stock", search=counted.item), message, result)
