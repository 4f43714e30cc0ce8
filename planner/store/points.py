"""Stock points between the tables and `planning`, many at a time."""

from collections.abc import Collection, Sequence
from dataclasses import fields
from operator import attrgetter

import msgspec
from sqlalchemy import ColumnElement, Connection, func, select, true

from planner.planning.correcting import concerns_the_past
from planner.planning.model import (
    Demand,
    Fact,
    Journal,
    Kind,
    Lot,
    Past,
    StockPoint,
)
from planner.planning.stock import oldest_first
from planner.planning.terms import Terms
from planner.rules.loads import Breaks
from planner.store import tables as t
from planner.store.bulk import Row, among, append_rows, fetch, from_json, to_json, update_rows
from planner.store.catalogue import MAIN
from planner.store.deliveries import Loading
from planner.store.orders import orders_at, save_orders
from planner.store.postings import add_postings
from planner.units import BEGINNING, NEVER, Day

TERMS_COLUMNS = [t.terms.c[field.name] for field in fields(Terms)]
_DEMAND_COLUMNS = [
    t.demands.c["project_id" if field.name == "project" else field.name] for field in fields(Demand)[:-2]
]
_STATE = (
    *("on_hand", "settled_through", "orders_placed", "levels", "accrual_terms_id"),
    *("counted_through", "wasted", "plan", "last_need", "wake_on", "planned_for"),
)

_LOTS = msgspec.json.Decoder(list[Lot])
_POINTS = select(*t.stock_points.c["id", *_STATE, "location_id"])
_TERMS = select(*t.stock_points.c["id", "location_id"], t.terms.c.site_safety_stocks, *TERMS_COLUMNS).join_from(
    t.stock_points, t.terms, t.terms.c.item_id == t.stock_points.c.item_id
)
_DEMANDS = select(t.demands.c.stock_point_id, *_DEMAND_COLUMNS).where(t.demands.c.active == true())


def load_points(
    connection: Connection, ids: Collection[int], settled_through: Day, *, with_past: bool = False
) -> list[StockPoint]:
    """`settled_through` is the company's: no stock point has anything left to book up to that day.

    Those whose news corrects an earlier day come with their past in any case.
    """
    if not ids:
        return []
    stored = fetch(connection, _POINTS.where(among(connection, t.stock_points.c.id, ids)))
    points = {row[0]: _point(row, settled_through) for row in sorted(stored)}
    for point_id, terms in load_terms(connection, ids, settled_through).items():
        points[point_id].terms = terms

    correcting = set(points) if with_past else set()
    for row in fetch(connection, _DEMANDS.where(among(connection, t.demands.c.stock_point_id, ids))):
        point, demand = points[row[0]], Demand(*row[1:])
        is_new = demand.active_from > point.settled_through
        (point.coming if is_new else point.demands).append(demand)
        if (is_new or demand.withdrawn_on) and concerns_the_past(
            point, demand, demand.withdrawn_on or demand.active_from
        ):
            correcting.add(point.id)
    by_activation = attrgetter("active_from")
    for point in points.values():
        point.demands.sort(key=oldest_first)
        point.coming.sort(key=by_activation, reverse=True)

    for point_id, order in orders_at(connection, ids, only_open=True):
        points[point_id].orders.append(order)
    if correcting:
        _load_pasts(connection, {point_id: points[point_id] for point_id in correcting})
    return list(points.values())


def _load_pasts(connection: Connection, points: dict[int, StockPoint]) -> None:
    pasts = {point_id: Past() for point_id in points}
    for point_id, terms in load_terms(connection, points, BEGINNING).items():
        points[point_id].terms, points[point_id].past = terms, pasts[point_id]

    demands = t.demands.c
    loaded = {demand.id: demand for point in points.values() for demand in (*point.demands, *point.coming)}
    query = select(demands.stock_point_id, demands.owed_from, demands.first_known_on, *_DEMAND_COLUMNS)
    query = query.where(among(connection, demands.stock_point_id, points), ~demands.cancelled, ~demands.is_history)
    for point_id, owed_from, first_known_on, *said in fetch(connection, query.order_by(demands.id)):
        demand = loaded.get(said[1]) or Demand(*said)
        if demand.id in loaded or (demand.withdrawn_on or NEVER) > points[point_id].settled_through:
            demand.owed_from, demand.first_known_on = owed_from or BEGINNING, first_known_on
            pasts[point_id].demands.append(demand)

    open_orders = {order.id: order for point in points.values() for order in point.orders}
    for point_id, order in orders_at(connection, points):
        pasts[point_id].orders.append(open_orders.get(order.id, order))

    facts = t.stock_facts.c
    query = select(facts.stock_point_id, *facts[Fact._fields]).where(among(connection, facts.stock_point_id, points))
    for point_id, kind, *said in fetch(connection, query.order_by(facts.id)):
        pasts[point_id].facts.append(Fact(Kind(kind), *said))


def lasting_past(day: Day) -> ColumnElement[bool]:
    """The terms that are in force on this day or a later one."""
    replaced_on = t.terms.c.replaced_on
    return replaced_on.is_(None) | ((replaced_on > day) & (replaced_on > t.terms.c.valid_from))


def load_terms(connection: Connection, point_ids: Collection[int], since: Day) -> dict[int, list[Terms]]:
    """For each stock point, the terms in force on the day `since` and all later ones, oldest first."""
    query = _TERMS.where(among(connection, t.stock_points.c.id, point_ids), lasting_past(since)).order_by(t.terms.c.id)
    found: dict[int, list[Terms]] = {}
    for row in fetch(connection, query):
        terms = Terms(*row[3:])
        terms.price_breaks = read_breaks(row[-1]) if row[-1] else ()
        if row[1] != MAIN:
            terms.safety_stock = from_json(row[2] or "{}").get(str(row[1]), 0)
        found.setdefault(row[0], []).append(terms)
    return found


def _point(row: Row, company_settled: Day) -> StockPoint:
    point_id, on_hand, settled, placed, levels, accrual_terms, counted, wasted, plan = row[:9]
    last_need, wake_on, planned_for, location_id = row[9:]
    held, owed = map(dict, from_json(levels)) if levels else ({}, {})
    return StockPoint(
        *(point_id, [], on_hand, max(settled, company_settled), placed, held, owed, accrual_terms),
        *(counted, wasted, read_lots(plan), last_need, wake_on, planned_for, location_id),
    )


def read_breaks(text: str | None) -> Breaks:
    return tuple(map(tuple, from_json(text or "[]")))


def write_breaks(breaks: Breaks) -> str | None:
    return to_json(breaks) if breaks else None


def read_lots(text: str | None) -> list[Lot]:
    return _LOTS.decode(text) if text else []


def write_lots(lots: list[Lot]) -> str | None:
    return to_json([lot if lot.late or lot.held else lot[:3] for lot in lots]) if lots else None


def save_points(connection: Connection, points: Sequence[StockPoint], run_id: int | None = None) -> None:
    """Store each stock point's state and journal, and start it a new journal."""
    loading = Loading(connection, points)
    save_orders(connection, points, run_id)
    loading.book()
    demands: list[Row] = []
    movements: list[Row] = []
    postings: list[Row] = []
    facts: list[Row] = []
    for point in points:
        journal = point.journal
        if journal.demands:
            active = {demand.id for demand in (*point.demands, *point.coming)}
            demands += [(n.id in active, n.issued, n.issued_on, n.on_time, n.id) for n in journal.demands.values()]
        for day, kind, quantity, order, demand, happened_on in journal.movements:
            movements.append(
                (point.id, day, kind.value, quantity, order and order.id, demand and demand.id, happened_on)
            )
        if journal.facts:
            facts += [(point.id, fact.kind.value, *fact[1:]) for fact in journal.facts]
        for key, posting in journal.postings.items():
            postings.append((point.id, *key, posting))
        point.journal = Journal()
    update_rows(connection, t.demands, ("active", "issued", "issued_on", "on_time"), demands)
    append_rows(
        connection,
        t.movements,
        ("stock_point_id", "day", "kind", "quantity", "order_id", "demand_id", "happened_on"),
        movements,
    )
    add_postings(connection, postings)
    append_rows(connection, t.stock_facts, ("stock_point_id", *Fact._fields), facts)
    columns, extra = ((*_STATE, "planned_in_run"), (run_id,)) if run_id else (_STATE, ())
    update_rows(connection, t.stock_points, columns, [(*_state(point), *extra, point.id) for point in points])


def _state(point: StockPoint) -> Row:
    levels = to_json([[*point.held.items()], [*point.owed.items()]]) if point.held or point.owed else None
    return (
        *(point.on_hand, point.settled_through, point.orders_placed, levels, point.accrual_terms_id),
        *(
            point.counted_through,
            point.wasted,
            write_lots(point.plan),
            point.last_need,
            point.wake_on,
            point.planned_for,
        ),
    )


def awake_points(connection: Connection, day: Day) -> list[int]:
    points = t.stock_points.c
    return list(connection.scalars(select(points.id).where(points.wake_on <= day).order_by(points.id)))


def awake_groups(connection: Connection, day: Day) -> list[tuple[int, ...]]:
    """Each has a member that is awake. Stock points share a group where they share deliveries that cost something."""
    awake, points, terms = awake_points(connection, day), t.stock_points.c, t.terms.c
    query = (
        select(points.id, terms.supplier_id, points.location_id)
        .join_from(t.terms, t.stock_points, terms.item_id == points.item_id)
        .where(terms.delivery_cost > 0, terms.valid_from <= day, func.coalesce(terms.replaced_on, NEVER) > day)
        .where((points.wake_on <= day) | points.plan.is_not(None))
    )
    shared: dict[Row, list[int]] = {}
    for row in sorted(fetch(connection, query)) if awake else ():
        shared.setdefault(row[1:], []).append(row[0])
    group_of = {point_id: group for group in map(tuple, shared.values()) for point_id in group}
    groups = (group_of.get(point_id) or (point_id,) for point_id in awake)
    return list({group[0]: group for group in groups}.values())


def wake_points(connection: Connection, day: Day, ids: Collection[int] | None = None) -> None:
    """Have the run on `day` plan these stock points, or all of them."""
    points = t.stock_points
    statement = points.update().where(points.c.wake_on > day).values(wake_on=day)
    connection.execute(statement if ids is None else statement.where(among(connection, points.c.id, ids)))
