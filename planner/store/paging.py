"""Which rows are on a page of a long list. A page goes on after the last row's key, so it is quick however far in."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, exists, func, select, true, tuple_

from planner.planning.progress import Watch
from planner.planning.terms import Policy
from planner.store import tables as t
from planner.store.bulk import among, equal_if_given
from planner.store.catalogue import key_of
from planner.store.orders import IS_OPEN, IS_UNTOLD
from planner.store.purchase_orders import IS_LISTED
from planner.units import NEVER, Day

_DEMAND, _ORDER, _POINT, _PAPER = t.demands.c, t.orders.c, t.stock_points.c, t.purchase_orders.c


class Window(NamedTuple):
    size: int
    after: tuple[int, ...] = ()


class Choice(NamedTuple):
    """None is no limit."""

    projects: Collection[int] | None = None
    locations: Collection[int] | None = None
    item_id: int | None = None
    search: str = ""
    placed_under: Policy | None = None  # leaves out the orders that, under it, have yet to be placed


class Found(NamedTuple):
    ids: list[int]
    last: tuple[int, ...] | None  # the key to go on after, if there is more


class Marks(NamedTuple):
    """The last ids of the tables that every entry adds to, by their names."""

    demands: int = 0
    events: int = 0
    orders: int = 0
    schedules: int = 0


def _page(connection: Connection, query: Select[Any], key: Sequence[ColumnElement[Any]], window: Window) -> Found:
    if len(window.after) == len(key):
        query = query.where(tuple_(*key) > tuple_(*window.after))
    rows = connection.execute(query.with_only_columns(*key).order_by(*key).limit(window.size + 1)).all()
    shown = rows[: window.size]
    return Found([row.id for row in shown], last=tuple(shown[-1]) if len(rows) > len(shown) else None)


def _within(connection: Connection, column: ColumnElement[Any], allowed: Collection[int] | None) -> ColumnElement[bool]:
    if allowed is None:
        return true()
    return column == next(iter(allowed)) if len(allowed) == 1 else among(connection, column, allowed)


def _matches(search: str) -> list[ColumnElement[bool]]:
    return [t.items.c.words.contains(word, autoescape=True) for word in key_of(search).split()[:8]]


def _at_points(connection: Connection, query: Select[Any], point: ColumnElement[Any], choice: Choice) -> Select[Any]:
    if choice.locations is not None or choice.item_id or choice.search:
        query = query if point is _POINT.id else query.join(t.stock_points, _POINT.id == point)
        query = query.where(
            _within(connection, _POINT.location_id, choice.locations), equal_if_given(_POINT.item_id, choice.item_id)
        )
    matching = select(t.items.c.id).where(*_matches(choice.search))
    return query.where(_POINT.item_id.in_(matching)) if choice.search else query


def demand_page(connection: Connection, choice: Choice, window: Window, *, only_open: bool, since: Day | None) -> Found:
    """By due date. With `since`, the open ones and any due from then on."""
    query = select(t.demands).where(
        _DEMAND.withdrawn_on.is_(None), ~_DEMAND.cancelled, _within(connection, _DEMAND.project_id, choice.projects)
    )
    if only_open or since:
        query = query.where(_DEMAND.active | ((_DEMAND.due >= (since or NEVER)) & ~_DEMAND.is_history))
    key = [_DEMAND.id] if choice.projects is None and not choice.item_id else [_DEMAND.due, _DEMAND.id]  # as indexed
    return _page(
        connection, _at_points(connection, query, _DEMAND.stock_point_id, choice._replace(locations=None)), key, window
    )


def order_page(connection: Connection, choice: Choice, window: Window, status: str | None) -> Found:
    query = select(t.orders).where(equal_if_given(_ORDER.status, status), _is_placed(connection, choice))
    return _page(connection, _at_points(connection, query, _ORDER.stock_point_id, choice), [_ORDER.id], window)


def point_page(connection: Connection, choice: Choice, window: Window) -> Found:
    return _page(connection, _at_points(connection, select(t.stock_points), _POINT.id, choice), [_POINT.id], window)


def item_page(connection: Connection, choice: Choice, window: Window) -> Found:
    query = select(t.items).where(*_matches(choice.search), equal_if_given(t.items.c.id, choice.item_id))
    return _page(connection, query, [t.items.c.id], window)


def purchase_order_page(
    connection: Connection, choice: Choice, window: Window, ids: Collection[int] | None, due: tuple[Day, Day]
) -> Found:
    query = select(t.purchase_orders).where(IS_LISTED, _PAPER.due.between(*due), _within(connection, _PAPER.id, ids))
    query = query.where(_within(connection, _PAPER.location_id, choice.locations))
    if choice.placed_under:
        query = query.where(exists().where(_ORDER.purchase_order_id == _PAPER.id, _is_placed(connection, choice)))
    return _page(connection, query, [_PAPER.due, _PAPER.id], window)


def _is_placed(connection: Connection, choice: Choice) -> ColumnElement[bool]:
    """The opposite of `planning.agreement.is_unplaced`."""
    policy = choice.placed_under
    if policy is None or policy.placing == "assumed":
        return true()
    must_be_sent = (
        true() if policy.placing else _ORDER.stays_confirmed | among(connection, _ORDER.supplier_id, policy.sent_to)
    )
    return ~(IS_UNTOLD & must_be_sent & (_ORDER.received == 0))


def awaited_purchase_orders(connection: Connection, choice: Choice, window: Window, watch: Watch) -> Found:
    lines = select(_ORDER.purchase_order_id).where(_is_awaited(connection, choice, watch))
    query = select(t.purchase_orders).where(
        _PAPER.id.in_(lines), _within(connection, _PAPER.location_id, choice.locations)
    )
    return _page(connection, query, [_PAPER.due, _PAPER.id], window)


def awaited_orders(connection: Connection, choice: Choice, window: Window, watch: Watch) -> Found:
    """Those that are on no purchase order."""
    query = select(t.orders).where(_ORDER.purchase_order_id.is_(None), _is_awaited(connection, choice, watch))
    return _page(
        connection, _at_points(connection, query, _ORDER.stock_point_id, choice), [_ORDER.due, _ORDER.id], window
    )


def _is_awaited(connection: Connection, choice: Choice, watch: Watch) -> ColumnElement[bool]:
    is_open = IS_OPEN & _ORDER.due.between(watch.first_due, watch.last_due)
    is_assumed = (_ORDER.assumed > 0) & _ORDER.due.between(watch.assumed_since, watch.last_due)
    return (is_open | is_assumed) & _is_placed(connection, choice)


def recent_items(connection: Connection, project_id: int, count: int) -> list[int]:
    """Those last asked for, the latest first."""
    ids = connection.scalars(
        select(_DEMAND.id).where(_DEMAND.project_id == project_id).order_by((_DEMAND.id + 0).desc()).limit(10 * count)
    )
    query = select(_POINT.item_id).join_from(t.demands, t.stock_points).where(among(connection, _DEMAND.id, ids.all()))
    return list(dict.fromkeys(connection.scalars(query.order_by(_DEMAND.id.desc()))))[:count]


def item_keys(connection: Connection, ids: Collection[int]) -> list[str]:
    return list(connection.scalars(select(t.items.c.key).where(among(connection, t.items.c.id, ids))))


def marks(connection: Connection) -> Marks:
    lasts = (
        select(func.coalesce(func.max(table.c.id), 0)).scalar_subquery()
        for table in (t.metadata.tables[name] for name in Marks._fields)
    )
    return Marks(*connection.execute(select(*lasts)).one())


def items_with_news(connection: Connection, since: Marks, most: int) -> set[str] | None:
    """Their codes; or None if there are more than `most` entries, or some for the whole company."""
    points: list[int | None] = []
    for table in (t.demands, t.events, t.orders):
        last = getattr(since, table.name)
        points += connection.scalars(select(table.c.stock_point_id).where(table.c.id > last).limit(most + 1))
    if None in points or len(points) > most:
        return None
    # A revision may have moved its demand away from another item.
    revised = select(_DEMAND.ref).where(_DEMAND.id > since.demands).correlate(None)
    points += connection.scalars(select(_DEMAND.stock_point_id).where(_DEMAND.ref.in_(revised)))
    return set(
        connection.scalars(select(t.items.c.code).join(t.stock_points).where(among(connection, _POINT.id, points)))
    )
