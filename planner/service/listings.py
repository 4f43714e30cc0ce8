"""Demands, orders and plans as rows."""

from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy import ColumnElement, select

from planner.errors import InputError
from planner.planning.model import Lot, Status
from planner.planning.projection import project_stock
from planner.service.names import Places
from planner.service.orders import order_number
from planner.service.session import Listing, Session, Work
from planner.service.stock import of_item
from planner.store import tables as t
from planner.store.bulk import fetch
from planner.store.catalogue import POINTS, key_of, point_names
from planner.store.demands import IS_CURRENT
from planner.store.points import read_lots
from planner.units import ONE, divide_rounded, from_cents, to_date, to_decimal

ORDER_COLUMNS = (
    *("order", "item", "name", "quantity", "unit", "packs", "supplier", "location"),
    *("ordered_on", "due", "status", "received", "late", "price", "value", "ref"),
)
_DEMAND_COLUMNS = (
    *("ref", "item", "quantity", "unit", "due", "project", "location", "status"),
    *("issued", "known_on", "entered_by", "revision", "note"),
)


def list_demands(
    session: Session,
    *,
    item: str | None = None,
    project: str | None = None,
    ref: str | None = None,
    only_open: bool = False,
    cancelled: bool = False,
    revisions: bool = False,
) -> Listing:
    """Each demand as it now stands, by due date; with `revisions`, all that was ever said of it."""
    demands = t.demands.c
    with session.reading() as work:
        query = (
            select(t.demands, *t.items.c["code", "unit"], t.projects.c.name, t.locations.c.name.label("location"))
            .select_from(POINTS.join(t.demands).outerjoin(t.projects, t.projects.c.id == demands.project_id))
            .where(of_item(work, item))
        )
        if project:
            query = query.where(demands.project_id == Places(work).existing_project(project).id)
        if ref:
            query = query.where(demands.ref.in_([ref, ref.upper()]))
        if not revisions:
            query = query.where(IS_CURRENT) if cancelled else query.where(IS_CURRENT, ~demands.cancelled)
        if only_open:
            query = query.where(demands.active, IS_CURRENT)
        stored = work.connection.execute(query.order_by(demands.id if revisions else demands.due, demands.id))
        rows = [
            (
                *(d.ref, d.code, to_decimal(d.quantity), d.unit or None, to_date(d.due), d.name, d.location),
                *(
                    _demand_status(d),
                    to_decimal(d.issued),
                    to_date(d.known_on),
                    d.entered_by,
                    d.revision,
                    d.note,
                ),
                *([d.entered_at] if revisions else []),
            )
            for d in stored
        ]
    return Listing.of((*_DEMAND_COLUMNS, "entered_at") if revisions else _DEMAND_COLUMNS, rows)


def _demand_status(demand: Any) -> str:
    if demand.withdrawn_on:
        return "replaced"
    if demand.cancelled or demand.is_history:
        return "cancelled" if demand.cancelled else "history"
    if demand.issued == demand.quantity:
        return "issued"
    return "open" if demand.on_time is None else "owed"


def list_orders(
    session: Session,
    *,
    item: str | None = None,
    supplier: str | None = None,
    status: str | None = None,
    since: date | str | None = None,
    until: date | str | None = None,
    by_supplier: bool = False,
) -> Listing:
    """Oldest first. `since` and `until` bound the day they were ordered."""
    if status and status not in (known := [member.value for member in Status]):
        raise InputError(f"No order has the status {status!r}. Choose from {', '.join(known)}.")
    with session.reading() as work:
        conditions = [of_item(work, item)]
        if status:
            conditions.append(t.orders.c.status == status)
        if since:
            conditions.append(t.orders.c.ordered_on >= work.day(since))
        if until:
            conditions.append(t.orders.c.ordered_on <= work.day(until))
        listing = order_rows(work, *conditions, by_supplier=by_supplier)
    if supplier:
        listing.rows[:] = [row for row in listing.rows if key_of(row["supplier"] or "") == key_of(supplier)]
    return listing


def order_rows(work: Work, *conditions: ColumnElement[bool], by_supplier: bool = False) -> Listing:
    query = (
        select(*t.orders.c["id", "quantity", "ordered_on", "due", "status", "received", "late", "ref"])
        .add_columns(*t.items.c["code", "name", "unit"], *t.terms.c["supplier", "price", "multiple"])
        .add_columns(t.locations.c.name.label("location"))
        .select_from(POINTS.join(t.orders).join(t.terms, t.terms.c.id == t.orders.c.terms_id))
    )
    rows = [
        (
            *(order_number(o.id), o.code, o.name or None, to_decimal(o.quantity), o.unit or None),
            *(_packs(o.quantity, o.multiple), o.supplier or None, o.location, to_date(o.ordered_on)),
            *(to_date(o.due), o.status, to_decimal(o.received), o.late, to_decimal(o.price)),
            *(from_cents(divide_rounded(o.quantity * o.price * 100, ONE * ONE)), o.ref),
        )
        for o in work.connection.execute(query.where(*conditions).order_by(t.orders.c.id))
    ]
    listing = Listing.of(ORDER_COLUMNS, rows)
    if by_supplier:
        listing.rows.sort(key=lambda row: (not row["supplier"], key_of(row["supplier"] or ""), row["item"]))
    return listing


def _packs(quantity: int, multiple: int | None) -> Decimal | None:
    return to_decimal(divide_rounded(quantity * ONE, multiple)) if multiple else None


def list_plan(session: Session, item: str | None = None, on: date | str | None = None) -> Listing:
    """The lots not yet committed, as the last run left them, or as they stood after the run of `on`."""
    points, plans = t.stock_points.c, t.plans.c
    with session.reading() as work:
        lots: Any = points.plan
        if on:
            that_night = select(plans.lots).where(plans.stock_point_id == points.id, plans.day <= work.day(on))
            lots = that_night.order_by(plans.id.desc()).limit(1).scalar_subquery()
        stored = fetch(work.connection, select(points.id, lots, points.wake_on).where(of_item(work, item)))
        names = point_names(work.connection, [row[0] for row in stored if row[1]])
        last_run = work.books.last_run_day
    planned = sorted(
        ((lot, names[point_id]) for point_id, text, _ in stored for lot in read_lots(text)),
        key=lambda pair: (pair[0].release, pair[1], pair[0].due),
    )
    rows = [
        (
            *(name.item, name.location, to_decimal(lot.quantity), name.unit or None),
            *(to_date(lot.release), to_date(lot.due), _lot_status(lot)),
        )
        for lot, name in planned
    ]
    stale = not on and (last_run != work.today or any(row[2] <= work.today for row in stored))
    note = f"This is the plan of {to_date(last_run)}; `planner run` brings it up to date." if last_run else ""
    notes = [note or "Nothing is planned until the first `planner run`."] if stale else []
    return Listing.of(("item", "location", "quantity", "unit", "release", "due", "status"), rows, notes)


def _lot_status(lot: Lot) -> str:
    return "held" if lot.held else "late" if lot.late else "planned"


def list_projection(session: Session, item: str | None) -> Listing:
    if not item:
        raise InputError("A day-by-day projection is for one item. Name it: planner plan ITEM --days.")
    with session.reading() as work:
        ids = work.connection.scalars(select(t.stock_points.c.id).where(of_item(work, item))).all()
        names = point_names(work.connection, ids)
        rows = [
            (names[point.id].item, names[point.id].location, to_date(day), *map(to_decimal, quantities))
            for point in work.points_this_morning(ids)
            for day, *quantities in project_stock(point, work.today, point.plan)
        ]
    note = "Stock is at the day's end, and below zero is owed. Days on which nothing happens are left out."
    return Listing.of(("item", "location", "day", "demand", "on_order", "planned", "stock"), rows, [note])
