"""Stock points between the tables and `planning`, many at a time."""

from collections.abc import Collection, Sequence
from dataclasses import fields
from operator import attrgetter

import msgspec
from sqlalchemy import Connection, or_, select, true

from planner.planning.model import (
    Count,
    EarlyIssue,
    Journal,
    Line,
    Lot,
    Posting,
    StockPoint,
)
from planner.planning.stock import oldest_first
from planner.planning.terms import Terms
from planner.store import tables as t
from planner.store.bulk import Row, among, append_rows, fetch, from_json, to_json, update_rows
from planner.store.catalogue import MAIN
from planner.store.orders import orders_at, save_orders
from planner.units import Day

TERMS_COLUMNS = [t.terms.c[field.name] for field in fields(Terms)]
_LINE_COLUMNS = [t.demands.c["project_id" if field.name == "project" else field.name] for field in fields(Line)]
_POSTING_NAMES = [field.name for field in fields(Posting)]
_STATE = (
    *("on_hand", "settled_through", "orders_placed", "levels", "accrual_terms_id"),
    *("counted_through", "counts", "plan", "last_need", "wake_on"),
)

_LOTS = msgspec.json.Decoder(list[Lot])
_COUNTS = msgspec.json.Decoder(tuple[list[Count], list[EarlyIssue]])
_POINTS = select(*t.stock_points.c["id", *_STATE])
_TERMS = select(*t.stock_points.c["id", "location_id"], t.terms.c.site_safety_stocks, *TERMS_COLUMNS).join_from(
    t.stock_points, t.terms, t.terms.c.item_id == t.stock_points.c.item_id
)
_LINES = select(t.demands.c.stock_point_id, *_LINE_COLUMNS).where(t.demands.c.active == true())


def load_points(connection: Connection, ids: Collection[int], settled_through: Day) -> list[StockPoint]:
    """`settled_through` is the company's: no stock point has anything left to book up to that day."""
    if not ids:
        return []
    stored = fetch(connection, _POINTS.where(among(connection, t.stock_points.c.id, ids)))
    points = {row[0]: _point(row, settled_through) for row in sorted(stored)}
    for point_id, terms in load_terms(connection, ids, settled_through).items():
        points[point_id].terms = terms

    for row in fetch(connection, _LINES.where(among(connection, t.demands.c.stock_point_id, ids))):
        point, line = points[row[0]], Line(*row[1:])
        (point.coming if line.active_from > point.settled_through else point.lines).append(line)
    by_activation = attrgetter("active_from")
    for point in points.values():
        point.lines.sort(key=oldest_first)
        point.coming.sort(key=by_activation, reverse=True)

    for point_id, order in orders_at(connection, ids, only_open=True):
        points[point_id].orders.append(order)
    return list(points.values())


def load_terms(connection: Connection, point_ids: Collection[int], since: Day) -> dict[int, list[Terms]]:
    """For each stock point, the terms in force on the day `since` and all later ones, oldest first."""
    in_force = or_(t.terms.c.replaced_on.is_(None), t.terms.c.replaced_on > since)
    query = _TERMS.where(among(connection, t.stock_points.c.id, point_ids), in_force).order_by(t.terms.c.id)
    found: dict[int, list[Terms]] = {}
    for row in fetch(connection, query):
        terms = Terms(*row[3:])
        if row[1] != MAIN:
            terms.safety_stock = from_json(row[2] or "{}").get(str(row[1]), 0)
        found.setdefault(row[0], []).append(terms)
    return found


def _point(row: Row, company_settled: Day) -> StockPoint:
    point_id, on_hand, settled, placed, levels, accrual_terms, counted, counts, plan, last_need, wake_on = row
    held, owed = map(dict, from_json(levels)) if levels else ({}, {})
    return StockPoint(
        *(point_id, [], on_hand, max(settled, company_settled), placed, held, owed, accrual_terms),
        *(counted, *(_COUNTS.decode(counts) if counts else ([], [])), read_lots(plan), last_need, wake_on),
    )


def read_lots(text: str | None) -> list[Lot]:
    return _LOTS.decode(text) if text else []


def write_lots(lots: list[Lot]) -> str | None:
    return to_json([lot if lot.late or lot.held else lot[:3] for lot in lots]) if lots else None


def load_finished_lines(connection: Connection, point_id: int, issued_since: Day) -> list[Line]:
    demands = t.demands.c
    query = select(*_LINE_COLUMNS).where(
        demands.stock_point_id == point_id,
        ~demands.active,
        demands.issued > 0,
        demands.issued_on >= issued_since,
    )
    return [Line(*row) for row in fetch(connection, query)]


def save_points(connection: Connection, points: Sequence[StockPoint], run_id: int | None = None) -> None:
    """Store each stock point's state and journal, and start it a new journal."""
    save_orders(connection, points, run_id)
    lines: list[Row] = []
    movements: list[Row] = []
    postings: list[Row] = []
    figures = attrgetter(*_POSTING_NAMES)
    for point in points:
        journal = point.journal
        if journal.lines:
            active = {line.id for line in point.lines}
            lines += [(n.id in active, n.issued, n.issued_on, n.on_time, n.id) for n in journal.lines.values()]
        for day, kind, quantity, order, line in journal.movements:
            movements.append((point.id, day, kind.value, quantity, order and order.id, line and line.id))
        for key, posting in journal.postings.items():
            postings.append((point.id, *key, *figures(posting)))
        point.journal = Journal()
    update_rows(connection, t.demands, ("active", "issued", "issued_on", "on_time"), lines)
    append_rows(
        connection,
        t.movements,
        ("stock_point_id", "day", "kind", "quantity", "order_id", "demand_id"),
        movements,
    )
    append_rows(connection, t.postings, ("stock_point_id", "day", "project_id", "terms_id", *_POSTING_NAMES), postings)
    columns, extra = ((*_STATE, "planned_in_run"), (run_id,)) if run_id else (_STATE, ())
    update_rows(connection, t.stock_points, columns, [(*_state(point), *extra, point.id) for point in points])


def _state(point: StockPoint) -> Row:
    levels = to_json([[*point.held.items()], [*point.owed.items()]]) if point.held or point.owed else None
    counts = to_json([point.counts, point.early_issues]) if point.counts else None
    return (
        *(point.on_hand, point.settled_through, point.orders_placed, levels, point.accrual_terms_id),
        *(point.counted_through, counts, write_lots(point.plan), point.last_need, point.wake_on),
    )


def awake_points(connection: Connection, day: Day) -> list[int]:
    points = t.stock_points.c
    return list(connection.scalars(select(points.id).where(points.wake_on <= day).order_by(points.id)))


def awake_groups(connection: Connection, day: Day) -> list[tuple[int, ...]]:
    """The groups with a member that is awake. So far each stock point is a group of its own."""
    return [(point_id,) for point_id in awake_points(connection, day)]


def wake_points(connection: Connection, day: Day, ids: Collection[int] | None = None) -> None:
    """Have the run on `day` plan these stock points, or all of them."""
    points = t.stock_points
    statement = points.update().where(points.c.wake_on > day).values(wake_on=day)
    connection.execute(statement if ids is None else statement.where(among(connection, points.c.id, ids)))
