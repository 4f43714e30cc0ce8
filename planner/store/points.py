"""Stock points between the tables and `planning`, many at a time."""

from collections.abc import Collection, Sequence
from dataclasses import fields
from itertools import takewhile
from operator import attrgetter
from typing import NamedTuple, cast

import msgspec
from sqlalchemy import ColumnElement, Connection, bindparam, select, true

from planner.planning.correcting import concerns_the_past
from planner.planning.model import Demand, Fact, Journal, Kind, Lot, Movement, Past, Reopened, StockPoint
from planner.planning.stock import oldest_first
from planner.planning.terms import Terms
from planner.rules.loads import Breaks
from planner.store import tables as t
from planner.store.bulk import (
    Row,
    among,
    append_rows,
    fetch,
    fetch_as_json,
    from_json,
    select_record,
    to_json,
    update_rows,
)
from planner.store.catalogue import MAIN
from planner.store.orders import orders_at, save_orders
from planner.store.pack_prices import read_pack_prices
from planner.store.postings import PostedTo, add_postings
from planner.units import BEGINNING, NEVER, Day, Quantity


class _Stored(msgspec.Struct, gc=False, array_like=True):
    """A stock point's row."""

    id: int
    location_id: int
    on_hand: Quantity
    settled_through: Day
    orders_placed: int
    levels: str | None
    accrual_terms_id: int
    counted_through: Day
    wasted: Quantity
    plan: str | None
    last_need: Day
    wake_on: Day
    planned_for: int
    buffer: Quantity


class _Entry(NamedTuple):
    """A row of the ledger."""

    stock_point_id: int
    day: Day
    kind: str
    quantity: Quantity
    order_id: int | None
    demand_id: int | None
    happened_on: Day | None


_POINT, _DEMAND = t.stock_points.c, t.demands.c
# Both lists follow their class's fields, so that a row can be handed to the constructor as it is.
# A demand's fields from `owed_from` on are read only with the past.
_TERMS_COLUMNS = [t.terms.c[field.name] for field in fields(Terms)]
_DEMAND_COLUMNS = [
    _DEMAND["project_id" if name == "project" else name]
    for name in takewhile(lambda name: name != "owed_from", Demand.__struct_fields__)
]
_DEMAND_PROGRESS = ("issued", "issued_on", "on_time")

_POINTS = select(*_POINT[_Stored.__struct_fields__])
_PLANNED = [name for name in _Stored.__struct_fields__ if name not in ("id", "location_id")]
_TERMS = select(*_TERMS_COLUMNS, t.terms.c.site_safety_stocks, _POINT.id, _POINT.location_id).join_from(
    t.stock_points, t.terms, t.terms.c.item_id == _POINT.item_id
)
_DEMANDS = select(*_DEMAND_COLUMNS).where(_DEMAND.active == true())
_ADD_WAIT = (  # not written over, since a night does not read these
    t.demands.update()
    .where(_DEMAND.id == bindparam("demand"))
    .values(late_days=_DEMAND.late_days + bindparam("days"), late_cost=_DEMAND.late_cost + bindparam("cost"))
)
_read_points = msgspec.json.Decoder(list[_Stored]).decode
_read_demands = msgspec.json.Decoder(list[Demand], strict=False).decode  # SQLite's booleans are numbers
_LOTS = msgspec.json.Decoder(list[Lot])


def load_points(
    connection: Connection, ids: Collection[int], settled_through: Day, *, with_past: bool = False
) -> list[StockPoint]:
    """`settled_through` is the company's: no stock point has anything left to book up to that day."""
    points = load_bare_points(connection, ids, settled_through)
    load_demands_and_orders(connection, points, with_past=with_past)
    return points


def load_bare_points(connection: Connection, ids: Collection[int], settled_through: Day) -> list[StockPoint]:
    """By id, with their terms and plans. They must not be settled or saved before `load_demands_and_orders`."""
    if not ids:
        return []
    terms = load_terms(connection, ids, settled_through)
    points = []
    for stored in _read_points(fetch_as_json(connection, _POINTS.where(among(connection, _POINT.id, ids)))):
        point = StockPoint(
            stored.id,
            terms.get(stored.id, []),
            location_id=stored.location_id,
            on_hand=stored.on_hand,
            settled_through=max(stored.settled_through, settled_through),
            orders_placed=stored.orders_placed,
            accrual_terms_id=stored.accrual_terms_id,
            counted_through=stored.counted_through,
            wasted=stored.wasted,
            plan=read_lots(stored.plan),
            last_need=stored.last_need,
            wake_on=stored.wake_on,
            planned_for=stored.planned_for,
            buffer=stored.buffer,
        )
        if stored.levels:
            point.held, point.owed = map(dict, from_json(stored.levels))
        points.append(point)
    return sorted(points, key=attrgetter("id"))


def load_demands_and_orders(connection: Connection, bare: Sequence[StockPoint], *, with_past: bool = False) -> None:
    """Stock points whose news corrects an earlier day get their past in any case."""
    if not bare:
        return
    points = {point.id: point for point in bare}
    correcting = dict(points) if with_past else {}
    query = _DEMANDS.where(among(connection, _DEMAND.stock_point_id, points))
    for demand in _read_demands(fetch_as_json(connection, query)):
        point = points[demand.stock_point_id]
        if demand.active_from > point.settled_through:
            point.coming.append(demand)
        else:
            point.demands.append(demand)
            if not demand.withdrawn_on:
                continue
        if concerns_the_past(point, demand, demand.withdrawn_on or demand.active_from):
            correcting[point.id] = point
    by_activation = attrgetter("active_from")
    for point in bare:
        point.demands.sort(key=oldest_first)
        point.coming.sort(key=by_activation, reverse=True)
    for placed in orders_at(connection, points, only_open=True):
        points[placed.point_id].orders.append(placed.order)
    if correcting:
        _load_pasts(connection, correcting)


def _load_pasts(connection: Connection, points: dict[int, StockPoint]) -> None:
    pasts = {point_id: Past() for point_id in points}
    for point_id, terms in load_terms(connection, points, BEGINNING).items():
        points[point_id].terms = terms
        points[point_id].past = pasts[point_id]

    loaded = {demand.id: demand for point in points.values() for demand in point.demands + point.coming}
    query = select(*_DEMAND_COLUMNS, *_DEMAND["owed_from", "first_known_on", "late_days", "late_cost"])
    query = query.order_by(_DEMAND.id)
    query = query.where(among(connection, _DEMAND.stock_point_id, points), ~_DEMAND.cancelled, ~_DEMAND.is_history)
    for *cells, owed_from, first_known_on, late_days, late_cost in fetch(connection, query):
        stored = Demand(*cells)
        demand = loaded.get(stored.id, stored)
        if demand.id in loaded or (demand.withdrawn_on or NEVER) > points[demand.stock_point_id].settled_through:
            demand.owed_from = owed_from or BEGINNING
            demand.first_known_on = first_known_on
            demand.late_days, demand.late_cost = late_days, late_cost
            pasts[demand.stock_point_id].demands.append(demand)

    open_orders = {order.id: order for point in points.values() for order in point.orders}
    for placed in orders_at(connection, points):
        pasts[placed.point_id].orders.append(open_orders.get(placed.order.id, placed.order))

    facts = t.stock_facts.c
    query = select_record(Fact, t.stock_facts).add_columns(facts.stock_point_id).order_by(facts.id)
    for *cells, point_id in fetch(connection, query.where(among(connection, facts.stock_point_id, points))):
        fact = Fact._make(cells)
        reopened = Reopened(*from_json(str(fact.reopened))) if fact.reopened else None
        pasts[point_id].facts.append(fact._replace(kind=Kind(fact.kind), reopened=reopened))


def lasting_past(day: Day) -> ColumnElement[bool]:
    """The terms that are in force on this day or a later one."""
    replaced_on = t.terms.c.replaced_on
    return replaced_on.is_(None) | ((replaced_on > day) & (replaced_on > t.terms.c.valid_from))


def load_terms(connection: Connection, point_ids: Collection[int], since: Day) -> dict[int, list[Terms]]:
    """For each stock point, the terms in force on the day `since` and all later ones, oldest first."""
    query = _TERMS.where(among(connection, _POINT.id, point_ids), lasting_past(since)).order_by(t.terms.c.id)
    found: dict[int, list[Terms]] = {}
    for *cells, site_safety_stocks, point_id, location_id in fetch(connection, query):
        terms = Terms(*cells)
        terms.price_breaks = read_breaks(cast("str | None", terms.price_breaks))  # still the stored text
        terms.pack_prices = read_pack_prices(cast("str | None", terms.pack_prices))
        if location_id != MAIN:
            terms.safety_stock = from_json(site_safety_stocks or "{}").get(str(location_id), 0)
        found.setdefault(point_id, []).append(terms)
    return found


def read_breaks(text: str | None) -> Breaks:
    return tuple(map(tuple, from_json(text))) if text else ()


def write_breaks(breaks: Breaks) -> str | None:
    return to_json(breaks) if breaks else None


def read_lots(text: str | None) -> list[Lot]:
    return _LOTS.decode(text) if text else []


def write_lots(lots: list[Lot]) -> str | None:
    """A lot that is neither late, held nor early is stored without those fields."""
    return to_json(lots).replace(",false,false,0]", "]") if lots else None


def save_points(connection: Connection, points: Sequence[StockPoint], run_id: int | None = None) -> None:
    """Store each stock point's state and journal, and start it a new journal."""
    save_orders(connection, points, run_id)
    _save_demands(connection, points)
    _save_books(connection, points)
    of_run = {"planned_in_run": run_id} if run_id else {}
    planned = attrgetter(*_PLANNED)
    rows = [(*planned(_stored(point)), *of_run.values(), point.id) for point in points]
    update_rows(connection, t.stock_points, (*_PLANNED, *of_run), rows)
    for point in points:
        point.journal = Journal()


def _save_demands(connection: Connection, points: Sequence[StockPoint]) -> None:
    progress = attrgetter(*_DEMAND_PROGRESS)
    rows: list[Row] = []
    for point in points:
        if changed := point.journal.demands.values():
            active = {demand.id for demand in point.demands + point.coming}
            rows += [(*progress(demand), demand.id in active, demand.id) for demand in changed]
    update_rows(connection, t.demands, (*_DEMAND_PROGRESS, "active"), rows)
    if waits := [wait for point in points for wait in point.journal.waits]:
        connection.execute(
            _ADD_WAIT, [{"demand": one.demand_id, "days": one.late_days, "cost": one.late_cost} for one in waits]
        )


def _save_books(connection: Connection, points: Sequence[StockPoint]) -> None:
    """The movements, the postings and the facts."""
    entries = [_entry(point, movement) for point in points for movement in point.journal.movements]
    append_rows(connection, t.movements, _Entry._fields, entries)
    postings = (
        (PostedTo(point.id, day, project, terms_id), posting)
        for point in points
        for (day, project, terms_id), posting in point.journal.postings.items()
    )
    add_postings(connection, postings)
    facts = [(point.id, *_plain(fact)) for point in points for fact in point.journal.facts]
    append_rows(connection, t.stock_facts, ("stock_point_id", *Fact._fields), facts)


def _plain(fact: Fact) -> list[object]:
    encoded = {"kind": fact.kind.value, "reopened": to_json(fact.reopened) if fact.reopened else None}
    return list((fact._asdict() | encoded).values())


def _entry(point: StockPoint, movement: Movement) -> _Entry:
    return _Entry(
        stock_point_id=point.id,
        day=movement.day,
        kind=movement.kind.value,
        quantity=movement.quantity,
        order_id=movement.order.id if movement.order else None,
        demand_id=movement.demand.id if movement.demand else None,
        happened_on=movement.happened_on,
    )


def _stored(point: StockPoint) -> _Stored:
    levels = to_json([list(point.held.items()), list(point.owed.items())]) if point.held or point.owed else None
    return _Stored(
        id=point.id,
        location_id=point.location_id,
        on_hand=point.on_hand,
        settled_through=point.settled_through,
        orders_placed=point.orders_placed,
        levels=levels,
        accrual_terms_id=point.accrual_terms_id,
        counted_through=point.counted_through,
        wasted=point.wasted,
        plan=write_lots(point.plan),
        last_need=point.last_need,
        wake_on=point.wake_on,
        planned_for=point.planned_for,
        buffer=point.buffer,
    )


def awake_points(connection: Connection, day: Day) -> list[int]:
    query = select(_POINT.id).where(_POINT.wake_on <= day).order_by(_POINT.id)
    return [point_id for (point_id,) in fetch(connection, query)]


def wake_points(connection: Connection, day: Day, ids: Collection[int] | None = None) -> None:
    """Have the run on `day` plan these stock points, or all of them."""
    statement = t.stock_points.update().where(_POINT.wake_on > day).values(wake_on=day)
    connection.execute(statement if ids is None else statement.where(among(connection, _POINT.id, ids)))


def replan_points(connection: Connection, day: Day, ids: Collection[int] | None = None) -> None:
    """As `wake_points`, and a shared plan is made anew even though its needs are the same."""
    wake_points(connection, day, ids)
    statement = t.stock_points.update().where(_POINT.planned_for != 0).values(planned_for=-1)
    connection.execute(statement if ids is None else statement.where(among(connection, _POINT.id, ids)))
