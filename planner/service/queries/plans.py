"""The lots not yet committed, and the stock that they would give."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError, Notice
from planner.planning.model import Lot
from planner.planning.pack_prices import exact_price
from planner.planning.projection import project_stock
from planner.service.actor import Actor
from planner.service.names import find_item, item_id_if_given
from planner.service.results import Listing
from planner.store.catalogue import PointName, item_of_each_point, item_of_points, point_names
from planner.store.pack_prices import read_pack_prices
from planner.store.plans import stored_plans
from planner.store.terms import ItemTerms, for_planning, terms_from
from planner.units import NEVER, from_cents, to_date, to_decimal, value_in_cents


class LotRow(NamedTuple):
    item: str
    location: str
    quantity: Decimal
    unit: str | None
    release: date
    due: date
    status: str
    supplier: str | None
    value: Decimal  # at today's price


class ProjectionRow(NamedTuple):
    item: str
    location: str
    day: date
    demand: Decimal
    on_order: Decimal
    planned: Decimal
    stock: Decimal


def list_plan(
    actor: Actor, item: str | None = None, on: date | str | None = None, *, days: int | None = None
) -> Listing[LotRow]:
    """As the last run left them, or as they stood after the run of `on`. `days` keeps those released that soon."""
    with actor.reading() as tx:
        plans = stored_plans(tx.connection, item_id_if_given(tx, item), tx.day(on, "on") if on else None)
        end = NEVER if days is None else tx.today + days
        lots = [(plan.point_id, lot) for plan in plans for lot in plan.lots if lot.release < end]
        item_of = item_of_points(tx.connection, {point_id for point_id, _ in lots})
        names = point_names(tx.connection, item_of)
        terms = terms_from(tx.connection, tx.today, set(item_of.values()))
    planned = sorted(
        (_lot_row(lot, names[point_id], terms[item_of[point_id]][0]) for point_id, lot in lots),
        key=lambda row: (row.release, row.item, row.location, row.due),
    )
    last_run = tx.books.last_run_day
    if not on and (last_run != tx.today or any(plan.wake_on <= tx.today for plan in plans)):
        state = f"This is the plan of {to_date(last_run)}." if last_run else "Nothing is planned until the first run."
        tx.warn(state, "stale_plan")
    return Listing(LotRow, planned, tx.warnings)


def _lot_row(lot: Lot, name: PointName, terms: ItemTerms) -> LotRow:
    price = terms.price - (for_planning(terms).rebate(lot.quantity) if terms.price_breaks else 0)
    status = "late" if lot.late else "planned"
    return LotRow(
        item=name.item,
        location=name.location,
        quantity=to_decimal(lot.quantity),
        unit=name.unit or None,
        release=to_date(lot.release),
        due=to_date(lot.due),
        status="held" if lot.held else status,
        supplier=terms.supplier or None,
        value=from_cents(value_in_cents(lot.quantity, exact_price(price, read_pack_prices(terms.pack_prices)))),
    )


def list_projection(actor: Actor, item: str | None) -> Listing[ProjectionRow]:
    if not item:
        raise InputError("A day-by-day projection is for one item. Name it.", code="missing_value", field="item")
    with actor.reading() as tx:
        names = point_names(tx.connection, item_of_each_point(tx.connection, [find_item(tx, item).id]))
        rows = [
            ProjectionRow(
                item=names[point.id].item,
                location=names[point.id].location,
                day=to_date(projected.day),
                demand=to_decimal(projected.demand),
                on_order=to_decimal(projected.on_order),
                planned=to_decimal(projected.planned),
                stock=to_decimal(projected.stock),
            )
            for point in tx.points_this_morning(names)
            for projected in project_stock(point, tx.today, point.plan)
        ]
    legend = "Stock is at the day's end, and below zero is owed. Days on which nothing happens are left out."
    return Listing(ProjectionRow, rows, [Notice(legend, "legend")])
