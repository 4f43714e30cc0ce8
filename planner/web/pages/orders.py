"""Orders: listing, entering, changing and cancelling them, and returning goods."""

from collections.abc import Iterable
from functools import partial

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
from planner.web.wording import day, number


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
    return _then(result, "is recorded")


@page("/order", site.order)
def order_page(visit: Visit) -> Response:
    desk, order = visit.desk, site.order(visit.desk, visit["order"])
    reasons = buying.explain(desk, order.order).rows if desk.may(buying.explain) else []
    return visit.show("order.html", order=order, reasons=reasons, suppliers=supplier_names(desk))


def _numbers(visit: Visit, names: Iterable[str]) -> dict[str, str]:
    return {name: visit.quantity(name) for name in names if name in ("quantity", "price", "split")}


def _then(result: Result[OrderRow], what: str, question: str | None = None) -> Then:
    order = result.value
    unsent = " The supplier has yet to be told." if order.to_send else ""
    return Then(url("/order", order=order.order), f"{order.order} {what}.{unsent}", result, question)


@action("/order/change", buying.change_order, order_page)
def change_order(desk: Desk, visit: Visit) -> Then:
    # With nothing changed, the same date says that it is still to come.
    changes = visit.changed(("quantity", "due", "price", "supplier", "note")) or visit.filled("due")
    changes |= visit.filled("split")
    changes |= _numbers(visit, changes)
    result = buying.change_order(desk, visit["order"], visit.seen, by_supplier=bool(visit["by_supplier"]), **changes)
    return _then(result, "is changed" if result.value.order == visit["order"] else f"is made from {visit['order']}")


@action("/order/cancel", buying.cancel_order, order_page)
def cancel_order(desk: Desk, visit: Visit) -> Then:
    order = site.order(desk, visit["order"])
    rest = " ".join(filter(None, [number(order.quantity - order.received), order.unit, "of", order.name or order.item]))
    result = buying.cancel_order(desk, order.order, visit.seen, bool(visit["by_supplier"]))
    return _then(result, "is cancelled", f"This cancels {order.order}: {rest}, due {day(order.due)}.")


@action("/order/undo", buying.undo_receipt, order_page)
def undo_receipt(desk: Desk, visit: Visit) -> Then:
    return _then(buying.undo_receipt(desk, visit["order"], visit.seen), "is still to come")


@action("/order/return", buying.return_goods, order_page)
def return_goods(desk: Desk, visit: Visit) -> Then:
    if (visit["then"] == "replaced") != bool(visit["replace_by"]):
        text = "Give this date if the supplier replaces them, and otherwise leave it blank."
        raise InputError(text, code="missing_value", field="replace_by")
    then = visit.filled("replace_by") | {"still_needed": visit["then"] == "needed"}
    result = buying.return_goods(desk, visit["order"], visit.seen, quantity=visit.quantity(), **then)
    return _then(result, "has had goods returned")


@action("/order/undo-return", buying.undo_return, order_page)
def undo_return(desk: Desk, visit: Visit) -> Then:
    return _then(buying.undo_return(desk, visit["order"], visit.seen), "has had its last return undone")
