"""The buyer's morning, and orders."""

from starlette.responses import Response

from planner.access import buying, oversight, site
from planner.access.desk import Desk, Done, Right
from planner.web.pages.site import ROWS, delivery_page, quantity_of
from planner.web.rendering import url
from planner.web.visit import Then, Visit, action, attachment, page, submission


@page("/morning")
def morning(visit: Visit) -> Response:
    desk = visit.desk
    alerts = buying.list_alerts(desk, visit["cursor"], ROWS)
    return visit.show(
        "morning.html",
        night=oversight.last_night(desk),
        alerts=alerts,
        orders=buying.orders_of(desk, alerts.rows),
        unsent=site.list_deliveries(desk, visit["after"], ROWS, unsent=True, since="-7d"),
        loose=buying.orders_without_a_supplier(desk),
        mailed={row["supplier"] for row in buying.supplier_rows(desk) if row["email"]},
    )


@page("/deliveries")
def deliveries(visit: Visit) -> Response:
    visit.desk.require(Right.OVERSEE)
    return visit.show(
        "deliveries.html",
        found=site.list_deliveries(visit.desk, visit["cursor"], 2 * ROWS, since=visit["since"] or "-7d"),
    )


@page("/purchase-order")
def purchase_order(visit: Visit) -> Response:
    return attachment(buying.purchase_order(visit.desk, visit["delivery"], visit["kind"]))


@submission("/delivery/send", delivery_page)
def send(visit: Visit) -> Response:
    def record(done: Done) -> Then:
        fate = f"was sent to {done.row['to']}" if done.row["to"] else "is recorded as placed"
        return Then(url("/delivery", delivery=visit["delivery"]), f"{done.row['title']} {fate}.", done)

    if visit["by_hand"] or visit.desk.answer_to(visit.key):  # a repeat gets the first answer
        return visit.once(lambda desk: record(buying.send(desk, visit["delivery"], True, visit.seen)))
    done = buying.send(visit.desk, visit["delivery"], False, visit.seen)
    return visit.once(lambda _: record(done))


@page("/orders")
def orders(visit: Visit) -> Response:
    visit.desk.require(Right.OVERSEE)
    status = None if visit["status"] == "all" else visit["status"] or "open"
    found = site.list_orders(visit.desk, visit["cursor"], 2 * ROWS, search=visit["search"], status=status)
    return visit.show("orders.html", found=found, status=status or "all")


@action("/orders/add", orders)
def add_order(desk: Desk, visit: Visit) -> Then:
    said = {name: visit[name] for name in ("item", "due")} | visit.filled("location", "ref")
    return _then(buying.add_order(desk, quantity=quantity_of(visit["quantity"]), **said), "is recorded")


@page("/order")
def order_page(visit: Visit) -> Response:
    desk, order = visit.desk, site.order(visit.desk, visit["order"])
    return visit.show(
        "order.html", order=order, reasons=buying.explanation(desk, order["order"]) if desk.may(Right.OVERSEE) else []
    )


def _then(done: Done, what: str) -> Then:
    return Then(url("/order", order=done.row["order"]), f"{done.row['order']} {what}.", done)


@action("/order/receive", order_page)
def receive(desk: Desk, visit: Visit) -> Then:
    came = quantity_of(visit["quantity"]) or None
    return _then(
        site.receive(desk, visit["order"], came, visit.seen, close=visit["rest"] == "no", on=visit["on"] or None),
        "is received",
    )


@action("/order/change", order_page)
def change_order(desk: Desk, visit: Visit) -> Then:
    changes = visit.changed(("quantity", "due")) or visit.filled("due")  # the same date says that it is still to come
    changes |= {"quantity": quantity_of(visit["quantity"])} if "quantity" in changes else {}
    return _then(buying.change_order(desk, visit["order"], visit.seen, **changes), "is changed")


@action("/order/cancel", order_page)
def cancel_order(desk: Desk, visit: Visit) -> Then:
    return _then(buying.cancel_order(desk, visit["order"], visit.seen), "is cancelled")


@action("/order/undo", order_page)
def undo_receipt(desk: Desk, visit: Visit) -> Then:
    return _then(buying.undo_receipt(desk, visit["order"], visit.seen), "is still to come")


@action("/order/return", order_page)
def return_goods(desk: Desk, visit: Visit) -> Then:
    done = buying.return_goods(desk, visit["order"], visit.seen, quantity=quantity_of(visit["quantity"]))
    return _then(done, "has had goods returned")


@action("/transfer", morning)
def transfer(desk: Desk, visit: Visit) -> Then:
    buying.require_advised(desk, visit["item"], visit["from_location"], visit["to_location"], visit.seen)
    done = buying.transfer(desk, *(visit[name] for name in ("item", "quantity", "from_location", "to_location")))
    return Then("/morning", "Moved {quantity:f} of {item} to {to_location}.".format(**done.row), done)
