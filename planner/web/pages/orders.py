"""Orders: listing, entering, changing and cancelling them, and returning goods."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from starlette.responses import Response

from planner.access import buying, site
from planner.access.desk import Desk
from planner.errors import InputError
from planner.service.queries.orders import OrderRow
from planner.service.results import Result
from planner.web.lists import show_list
from planner.web.pages.catalogue import supplier_names
from planner.web.pages.routes import action, page
from planner.web.rendering import url
from planner.web.visit import Then, Visit
from planner.web.wording import day, goods, money


@page("/orders", site.list_orders)
def orders(visit: Visit) -> Response:
    desk, status = visit.desk, visit["status"] or "open"
    filters = {} if visit.sent_back_to else visit.filled("search", "item", "supplier", "project", "location")
    filters |= visit.filled("since", "until") | {"sort": visit["sort"] or "-order"}
    find = partial(site.list_orders, desk, status=None if status == "all" else status, **filters)
    sorts, suppliers = site.sorts(desk, "orders"), supplier_names(desk)
    return show_list(visit, "orders.html", find, status=status, sorts=sorts, suppliers=suppliers)


@action("/orders/add", buying.add_order, orders)
def add_order(desk: Desk, visit: Visit) -> Then:
    details = visit.filled("location", "ref", "supplier") | _numbers(visit, visit.filled("price"))
    details["unsent"] = bool(visit["unsent"])
    result = buying.add_order(desk, item=visit["item"], quantity=visit.quantity(), due=visit["due"], **details)
    return _then(result, f"{result.value.order} is recorded.")


@page("/order", site.order)
def order_page(visit: Visit) -> Response:
    desk, order = visit.desk, site.order(visit.desk, visit["order"])
    reasons = buying.explain(desk, order.order).rows if desk.may(buying.explain) else []
    return visit.show("order.html", order=order, reasons=reasons, suppliers=supplier_names(desk))


def _numbers(visit: Visit, names: Iterable[str]) -> dict[str, str]:
    return {name: visit.quantity(name) for name in names if name in ("quantity", "price", "split")}


def _then(result: Result[OrderRow], said: str, question: str | None = None) -> Then:
    order = result.value
    unsent = " The supplier has yet to be told." if order.to_send else ""
    return Then(url("/order", order=order.order), said + unsent, result, question)


@action("/order/change", buying.change_order, order_page)
def change_order(desk: Desk, visit: Visit) -> Then:
    # With nothing changed, the same date says that it is still to come.
    changes = visit.changed(("quantity", "due", "price", "supplier", "note")) or visit.filled("due")
    changes |= visit.filled("split")
    changes |= _numbers(visit, changes)
    result = change_as_shown(desk, visit["order"], visit.seen, changes, by_supplier=bool(visit["by_supplier"]))
    said = outcome(visit["order"], result.value)
    return _then(result, said, f"If you go on, {said}" if "supplier" in changes else None)


def change_as_shown(
    desk: Desk, number: str, seen: Mapping[str, str], changes: dict[str, Any], *, by_supplier: bool
) -> Result[OrderRow]:
    """Another supplier brings its own price and day, so ask first. Without an offer, the price on the screen stays."""
    try:
        return buying.change_order(desk, number, seen, by_supplier=by_supplier, **changes)
    except InputError as error:
        if error.code != "no_offer" or "price" not in seen:
            raise
    return buying.change_order(desk, number, seen, by_supplier=by_supplier, **changes, price=seen["price"])


def in_words(order: OrderRow) -> str:
    return f"{goods(order.quantity - order.received, order.unit, order.name or order.item)}, due {day(order.due)}"


def outcome(number: str, order: OrderRow) -> str:
    """Of a change to the order of that number."""
    if order.status != "open":
        return f"{order.order} is {order.status}."
    made = "is now" if order.order == number else f"is made from {number}:"
    source = f", from {order.supplier} on {order.delivery}" if order.delivery else ""
    return f"{order.order} {made} {in_words(order)}, at {order.pack_price or money(order.price)}{source}."


@action("/order/cancel", buying.cancel_order, order_page)
def cancel_order(desk: Desk, visit: Visit) -> Then:
    order = site.order(desk, visit["order"])
    result = buying.cancel_order(desk, order.order, visit.seen, bool(visit["by_supplier"]))
    return _then(result, outcome(order.order, result.value), f"This cancels {order.order}: {in_words(order)}.")


@action("/order/undo", buying.undo_receipt, order_page)
def undo_receipt(desk: Desk, visit: Visit) -> Then:
    return _then(buying.undo_receipt(desk, visit["order"], visit.seen), "The last receipt is undone.")


@action("/order/return", buying.return_goods, order_page)
def return_goods(desk: Desk, visit: Visit) -> Then:
    if (visit["then"] == "replaced") != bool(visit["replace_by"]):
        text = "Give this date if the supplier replaces them, and otherwise leave it blank."
        raise InputError(text, code="missing_value", field="replace_by")
    then = visit.filled("replace_by") | {"still_needed": visit["then"] == "needed"}
    result = buying.return_goods(desk, visit["order"], visit.seen, quantity=visit.quantity(), **then)
    return _then(result, "The return is recorded.")


@action("/order/undo-return", buying.undo_return, order_page)
def undo_return(desk: Desk, visit: Visit) -> Then:
    return _then(buying.undo_return(desk, visit["order"], visit.seen), "The last return is undone.")
