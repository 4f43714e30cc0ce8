"""A buyer's work: alerts, orders, purchase orders, items and suppliers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from planner.access import site
from planner.access.desk import Desk, Done, Page, Right, Row, Seen, window
from planner.errors import InputError
from planner.files.writing.purchase_files import write_purchase_order
from planner.service import values
from planner.service.commands import company, items, orders, sending, stock, suppliers
from planner.service.names import OUR_NUMBER
from planner.service.queries import deliveries
from planner.service.queries.alerts import AlertRow
from planner.service.queries.alerts import list_alerts as current_alerts
from planner.service.queries.explaining import explain
from planner.service.queries.plans import list_plan, list_projection
from planner.service.queries.suppliers import list_locations, list_suppliers
from planner.service.results import Listing, Result
from planner.store.catalogue import key_of
from planner.units import to_date

ITEM_FIELDS, SUPPLIER_FIELDS = list(items.FIELDS), list(suppliers.FIELDS)
_MOST_CHARTS = 6


class Download(NamedTuple):
    name: str
    data: bytes


def as_download(name: str, write: Callable[[Path], None]) -> Download:
    with TemporaryDirectory() as folder:
        write(file := Path(folder) / name)
        return Download(name, file.read_bytes())


def list_alerts(desk: Desk, cursor: str | None = None, size: int = 100, *, item: str | None = None) -> Page:
    desk.require(Right.OVERSEE)
    rows, start = desk.office.board.rows(desk.actor), sum(window(cursor, size).after)
    if item:
        code = site.item(desk, item)["item"]
        rows = [row for row in rows if row.item == code]
    return Page(
        desk.rows(Listing(AlertRow, rows[start : start + size])), str(start + size) if rows[start + size :] else None
    )


def orders_of(desk: Desk, alerts: Sequence[Row]) -> dict[str, Row]:
    desk.require(Right.OVERSEE)
    ids = [int(match[1]) for alert in alerts if (match := OUR_NUMBER.fullmatch(alert["order"] or ""))]
    with desk.reading() as (_, tx):
        return {row["order"]: row for row in site.order_rows(desk, tx, ids=ids)}


def orders_without_a_supplier(desk: Desk) -> list[Row]:
    """Today's that are still to be placed."""
    desk.require(Right.OVERSEE)
    with desk.reading() as (_, tx):
        return site.order_rows(desk, tx, ordered=(tx.today, tx.today), to_place=True, loose=True)


def explanation(desk: Desk, order: str) -> list[Row]:
    desk.require(Right.OVERSEE)
    return desk.rows(explain(desk.actor, order))


def projection(desk: Desk, item: str) -> list[Row]:
    desk.require(Right.OVERSEE)
    return desk.rows(list_projection(desk.actor, item))


def plan(desk: Desk, item: str) -> list[Row]:
    desk.require(Right.OVERSEE)
    return desk.rows(list_plan(desk.actor, site.item(desk, item)["item"]))


def projection_charts(desk: Desk, item: Row) -> dict[str, tuple[str, list[Row]]]:
    """By location, for those where something is to happen: the chart, and its days."""
    from planner.reports.charts import projection_chart

    days: dict[str, list[Row]] = {}
    for row in projection(desk, item["item"]):
        days.setdefault(row["location"], []).append(row)
    moving = [(location, rows) for location, rows in days.items() if len(rows) > 1][:_MOST_CHARTS]
    return {location: (projection_chart(rows, item["unit"] or "units"), rows) for location, rows in moving}


def _amend(desk: Desk, what: str, typed: str, seen: Seen, amend: Callable[..., Result[Any]], **details: Any) -> Done:
    desk.require(Right.BUY)
    now = site.order(desk, typed)
    desk.require_unchanged(subject := f"order {now['order']}", seen, now)
    result = amend(desk.actor, now["order"], **details)
    return desk.done(what, subject, result, site.order(desk, now["order"]))


def change_order(desk: Desk, order: str, seen: Seen = None, **changes: Any) -> Done:
    return _amend(desk, "changed", order, seen, orders.change_order, **changes)


def cancel_order(desk: Desk, order: str, seen: Seen = None) -> Done:
    return _amend(desk, "cancelled", order, seen, orders.cancel_order)


def undo_receipt(desk: Desk, order: str, seen: Seen = None) -> Done:
    return _amend(desk, "undid a receipt of", order, seen, orders.undo_receipt)


def return_goods(desk: Desk, order: str, seen: Seen = None, **details: Any) -> Done:
    return _amend(desk, "returned goods of", order, seen, orders.return_goods, **details)


def add_order(desk: Desk, **said: Any) -> Done:
    desk.require(Right.BUY)
    result = orders.add_order(desk.actor, **said)
    return desk.done("entered", f"order {result.value.order}", result, site.order(desk, result.value.order))


def require_advised(desk: Desk, item: str, from_location: str, to_location: str, seen: Seen) -> None:
    """A transfer that someone has recorded is no longer advised, and must not be recorded again."""
    desk.require(Right.BUY)
    if seen:
        code, way = site.item(desk, item)["item"], (from_location, to_location)
        rows = desk.rows(current_alerts(desk.actor, code))
        now = next((row for row in rows if (row["from_location"], row["location"]) == way), {"quantity": 0})
        desk.require_unchanged(f"item {code}", seen, now)


def transfer(desk: Desk, item: str, quantity: Any, from_location: str, to_location: str, on: str | None = None) -> Done:
    desk.require(Right.BUY)
    result = stock.transfer(desk.actor, item, quantity, source=from_location, target=to_location, on=on)
    amount, source, target, *_ = result.value
    row = {"item": source.item, "quantity": amount, "from_location": source.location, "to_location": target.location}
    return desk.done("transferred", f"item {source.item}", result, row)


def purchase_order(desk: Desk, delivery: str, kind: str) -> Download:
    desk.require(Right.OVERSEE)
    document = deliveries.purchase_order(desk.actor, delivery).value
    name = f"{document.file_name}.{'xlsx' if kind == 'xlsx' else 'pdf'}"
    return as_download(name, lambda file: write_purchase_order(file, document))


def send(desk: Desk, delivery: str, by_hand: bool = False, seen: Seen = None) -> Done:
    """Mailing must not hold the write lock, and sees to it by itself that nothing goes twice."""
    desk.require(Right.BUY)
    now = site.delivery(desk, delivery)
    desk.require_unchanged(subject := f"delivery {now['delivery']}", seen, now)
    return desk.done("sent", subject, sending.send(desk.actor, now["delivery"], by_hand=by_hand))


def add_item(desk: Desk, item: str, **terms: Any) -> Done:
    desk.require(Right.BUY)
    result = items.add_item(desk.actor, item, **terms)
    return desk.done("added", f"item {result.value.item.code}", result, site.item(desk, item))


def edit_item(desk: Desk, item: str, seen: Seen = None, **terms: Any) -> Done:
    desk.require(Right.BUY)
    now = site.item(desk, item)
    desk.require_unchanged(subject := f"item {now['item']}", seen, now)
    result = items.edit_item(desk.actor, item, **terms)
    return desk.done("changed", subject, result, site.item(desk, item))


def supplier_rows(desk: Desk, name: str | None = None) -> list[Row]:
    desk.require(Right.OVERSEE)
    return desk.rows(list_suppliers(desk.actor, name))


def add_supplier(desk: Desk, supplier: str, **terms: Any) -> Done:
    desk.require(Right.BUY)
    result = suppliers.add_supplier(desk.actor, supplier, **terms)
    return desk.done("added", f"supplier {result.value.name}", result, supplier_rows(desk, supplier)[0])


def edit_supplier(desk: Desk, supplier: str, seen: Seen = None, **terms: Any) -> Done:
    desk.require(Right.BUY)
    (now,) = supplier_rows(desk, supplier or " ")
    desk.require_unchanged(subject := f"supplier {now['supplier']}", seen, now)
    result = suppliers.edit_supplier(desk.actor, supplier, **terms)
    return desk.done("changed", subject, result, supplier_rows(desk, supplier)[0])


def project_rows(desk: Desk) -> list[Row]:
    addresses = dict(list_locations(desk.actor).rows)
    return [
        {
            "project": one.name,
            "location": (place := desk.locations[one.location_id]),
            "address": addresses[place],
            "ends": to_date(one.ends) if one.ends else None,
        }
        for one in desk.projects
    ]


def require_nothing_unseen(desk: Desk, project: str, seen: Seen, changes: Row) -> None:
    """A form must not overwrite a project, or a location's address, that it did not show."""
    desk.require(Right.BUY)
    key = key_of(values.name(project, "project"))
    if not seen and any(key_of(one.name) == key for one in desk.projects):
        raise InputError(
            f"There is a project {project} already. Edit that one.", code="project_exists", field="project"
        )
    if "address" in changes and (not seen or "location" in changes):
        key = key_of(values.name(changes.get("location", "main"), "location"))
        for location, address in list_locations(desk.actor).rows:
            if key_of(location) == key and address and address.split() != changes["address"].split():
                text = f"The address of {location} is {address}. Keep that, or give the project a location of its own."
                raise InputError(text, code="address_taken", field="location")


def save_project(
    desk: Desk,
    project: str,
    seen: Seen = None,
    location: str | None = None,
    ends: str | None = None,
    address: str | None = None,
) -> Done:
    """The address is its location's."""
    desk.require(Right.BUY)
    for now in project_rows(desk) if seen else ():
        if now["project"] == project:
            desk.require_unchanged(f"project {project}", seen, now)
    result = company.add_project(desk.actor, project, location, ends)
    (row,) = (row for row in project_rows(replace(desk)) if row["project"] == result.value.name)
    if address is not None:
        suppliers.add_location(desk.actor, row["location"], address)
    return desk.done(
        "saved", f"project {row['project']}", result, row if address is None else row | {"address": address}
    )
