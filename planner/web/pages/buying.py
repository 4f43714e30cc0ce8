"""The buyer's morning, and orders."""

from collections.abc import Iterable

from starlette.responses import Response

from planner.access import buying, catalogue, oversight, site
from planner.access.desk import Desk
from planner.errors import InputError
from planner.service.queries.orders import OrderRow
from planner.service.results import Result
from planner.web.pages.routes import ROWS, action, page, submission
from planner.web.pages.stock import delivery_page, supplier_names, the_rest
from planner.web.rendering import url
from planner.web.visit import Then, Visit, attachment

_MOST_LOOSE_ORDERS = 200


@page("/morning", buying.list_alerts)
def morning(visit: Visit) -> Response:
    desk = visit.desk
    alerts = buying.list_alerts(desk, visit["cursor"], ROWS, unsent=False)
    loose = buying.orders_without_a_supplier(desk)
    return visit.show(
        "morning.html",
        night=oversight.last_night(desk),
        alerts=alerts,
        orders=buying.orders_numbered(desk, [alert.row.order for alert in alerts.rows if alert.row.order]),
        unsent=site.list_deliveries(desk, visit["after"], ROWS, unsent=True),
        urgent=buying.urgent_deliveries(desk),
        loose=loose[:_MOST_LOOSE_ORDERS],
        more_loose=max(0, len(loose) - _MOST_LOOSE_ORDERS),
        mailed={row.supplier for row in catalogue.list_suppliers(desk).rows if row.email},
    )


@page("/deliveries", site.list_deliveries)
def deliveries(visit: Visit) -> Response:
    found = site.list_deliveries(visit.desk, visit["cursor"], 2 * ROWS, since=visit["since"] or "-7d")
    return visit.show("deliveries.html", found=found)


@page("/purchase-order", buying.purchase_order)
def purchase_order(visit: Visit) -> Response:
    return attachment(buying.purchase_order(visit.desk, visit["delivery"], visit["kind"], visit["revision"] or None))


@submission("/delivery/send", buying.send, delivery_page)
def send(visit: Visit) -> Response:
    work = buying.send(
        visit.desk, visit.key, visit["delivery"], bool(visit["by_hand"]), visit.seen, bool(visit["again"])
    )

    def sent(desk: Desk) -> Then:
        result = work(desk)
        return Then(url("/delivery", delivery=visit["delivery"]), str(result.value), result)

    return visit.once(sent)


@action("/delivery/change", buying.change_delivery, delivery_page)
def change_delivery(desk: Desk, visit: Visit) -> Then:
    change = visit.filled("due", "supplier") | {
        "cancel": bool(visit["cancel"]),
        "by_supplier": bool(visit["by_supplier"]),
    }
    result = buying.change_delivery(desk, visit["delivery"], visit.seen, **change)
    changed = result.value
    is_gone = not changed.orders and changed.revision is None  # a draft's lines go with their new day
    where = "/morning" if is_gone else url("/delivery", delivery=changed.delivery)
    return Then(
        where, f"The open lines of {changed.delivery} are {'cancelled' if visit['cancel'] else 'changed'}.", result
    )


@page("/orders", site.list_orders)
def orders(visit: Visit) -> Response:
    status = None if visit["status"] == "all" else visit["status"] or "open"
    found = site.list_orders(visit.desk, visit["cursor"], 2 * ROWS, search=visit["search"], status=status)
    return visit.show("orders.html", found=found, status=status or "all", suppliers=supplier_names(visit.desk))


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


def _then(result: Result[OrderRow], what: str) -> Then:
    return Then(url("/order", order=result.value.order), f"{result.value.order} {what}.", result)


@action("/order/receive", site.receive, order_page)
def receive(desk: Desk, visit: Visit) -> Then:
    came = visit.quantity() or None
    result = site.receive(desk, visit["order"], came, visit.seen, on=visit["on"] or None, **the_rest(visit))
    return _then(Result(result.value.row, result.warnings), "is received")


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
    return _then(buying.cancel_order(desk, visit["order"], visit.seen, bool(visit["by_supplier"])), "is cancelled")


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


@action("/offer/take", buying.take_offer, morning)
def take_offer(desk: Desk, visit: Visit) -> Then:
    supplier, order = visit["supplier"], visit["order"] or None
    result = buying.take_offer(desk, visit["item"], visit["location"], supplier, order, visit.seen)
    return Then("/morning", f"Made {', '.join(result.value)} with {supplier}, who has yet to be told.", result)


@action("/transfer", buying.transfer, morning)
def transfer(desk: Desk, visit: Visit) -> Then:
    result = buying.transfer(
        desk, visit["item"], visit["quantity"], visit["from_location"], visit["to_location"], seen=visit.seen
    )
    moved = result.value
    return Then("/morning", f"Moved {moved.quantity:f} of {moved.item} to {moved.to_location}.", result)
