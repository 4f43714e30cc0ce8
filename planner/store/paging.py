"""Which rows are on a page of a long list. A page goes on after the last row's key, so it is quick however far in."""

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, asc, desc, exists, func, or_, select, true, tuple_

from planner.planning.progress import Watch
from planner.planning.terms import Policy
from planner.store import tables as t
from planner.store.bulk import among, equal_if_given, fetch
from planner.store.catalogue import key_of, squeezed
from planner.store.orders import IS_OPEN, IS_UNTOLD, STANDS, TO_PLACE
from planner.store.purchase_orders import IS_LISTED
from planner.store.sorts import SORTS
from planner.units import NEVER, Day

_DEMAND, _ORDER, _POINT, _PAPER = t.demands.c, t.orders.c, t.stock_points.c, t.purchase_orders.c


class Window(NamedTuple):
    size: int
    after: tuple[int, ...] = ()  # the last row's key; or in a sorted list, how many rows came before
    sort: str | None = None  # a column, with a minus before it for the largest first


class Choice(NamedTuple):
    """None is no limit."""

    projects: Collection[int] | None = None
    locations: Collection[int] | None = None
    item_id: int | None = None
    search: str = ""
    placed_under: Policy | None = None  # leaves out the orders that, under it, have yet to be placed
    supplier_id: int | None = None
    days: tuple[Day, Day] | None = None  # when a demand is due, or an order was made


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
    if window.sort:
        return _sorted_page(connection, query, key[-1], window)
    if len(window.after) == len(key):
        query = query.where(tuple_(*key) > tuple_(*window.after))
    rows = connection.execute(query.with_only_columns(*key).order_by(*key).limit(window.size + 1)).all()
    shown = rows[: window.size]
    return Found([row.id for row in shown], last=tuple(shown[-1]) if len(rows) > len(shown) else None)


def _sorted_page(connection: Connection, query: Select[Any], row_id: Any, window: Window) -> Found:
    """No index has these orders, so it takes a look at every row that the filters leave."""
    sort, start = window.sort or "", sum(window.after)
    column = SORTS[row_id.table.name][sort.removeprefix("-")]
    way = desc if sort.startswith("-") else asc
    order = [way(row_id)] if column is row_id else [way(column).nulls_last(), way(row_id)]
    query = query.with_only_columns(row_id).order_by(*order).offset(start).limit(window.size + 1)
    ids = list(connection.scalars(query))
    return Found(ids[: window.size], (start + window.size,) if len(ids) > window.size else None)


def _within(connection: Connection, column: ColumnElement[Any], allowed: Collection[int] | None) -> ColumnElement[bool]:
    if allowed is None:
        return true()
    return column == next(iter(allowed)) if len(allowed) == 1 else among(connection, column, allowed)


def _matches(search: str) -> list[ColumnElement[bool]]:
    return list(map(_has_word, key_of(search).split()[:8]))


def _has_word(word: str) -> ColumnElement[bool]:
    words = t.items.c.words
    if re.search(r"\d[^\W\d]|[^\W\d]-?\d", word):  # like 13mm or 45x145, which others write with spaces
        return squeezed(words).contains(word.replace("-", ""), autoescape=True)
    return words.contains(word.removesuffix("s") if len(word) > 3 else word, autoescape=True)


def _at_points(connection: Connection, query: Select[Any], point: ColumnElement[Any], choice: Choice) -> Select[Any]:
    if choice.locations is not None or choice.item_id or choice.search:
        query = query if point is _POINT.id else query.join(t.stock_points, _POINT.id == point)
        query = query.where(
            _within(connection, _POINT.location_id, choice.locations), equal_if_given(_POINT.item_id, choice.item_id)
        )
    matching = select(t.items.c.id).where(*_matches(choice.search))
    return query.where(_POINT.item_id.in_(matching)) if choice.search else query


def demand_page(
    connection: Connection,
    choice: Choice,
    window: Window,
    *,
    only_open: bool,
    since: Day | None,
    ids: Collection[int] | None = None,
) -> Found:
    """By due date. With `since`, the open ones and any due from then on."""
    query = select(t.demands).where(
        _DEMAND.withdrawn_on.is_(None), ~_DEMAND.cancelled, _within(connection, _DEMAND.project_id, choice.projects)
    )
    query = query.where(_within(connection, _DEMAND.id, ids))
    if only_open or since:
        query = query.where(_DEMAND.active | ((_DEMAND.due >= (since or NEVER)) & ~_DEMAND.is_history))
    if choice.days:
        query = query.where(_DEMAND.due.between(*choice.days))
    key = [_DEMAND.id] if choice.projects is None and not choice.item_id else [_DEMAND.due, _DEMAND.id]  # as indexed
    return _page(
        connection, _at_points(connection, query, _DEMAND.stock_point_id, choice._replace(locations=None)), key, window
    )


def standing_among(connection: Connection, choice: Choice, ids: Collection[int], most: int) -> list[int]:
    """The first to be due of these revisions that are current, and not cancelled."""
    query = select(_DEMAND.id).where(among(connection, _DEMAND.id, ids), _DEMAND.withdrawn_on.is_(None))
    query = query.where(~_DEMAND.cancelled, _within(connection, _DEMAND.project_id + 0, choice.projects))
    return list(connection.scalars(query.order_by(_DEMAND.due).limit(most)))


def order_page(connection: Connection, choice: Choice, window: Window, status: str | None) -> Found:
    query = select(t.orders).where(equal_if_given(_ORDER.status, status), _is_placed(connection, choice))
    query = query.where(equal_if_given(_ORDER.supplier_id, choice.supplier_id))
    if choice.days:
        query = query.where(_ORDER.ordered_on.between(*choice.days))
    if choice.projects is not None and not choice.placed_under:  # a site sees all that comes to its locations
        query = query.where(or_(*(_ORDER.shares.contains(f"[{project_id},") for project_id in choice.projects)))
    return _page(connection, _at_points(connection, query, _ORDER.stock_point_id, choice), [_ORDER.id], window)


def loose_orders_to_place(connection: Connection, window: Window) -> Found:
    """Those without a supplier that are still to come, and that nobody has said are placed."""
    query = select(t.orders).where(IS_OPEN, _ORDER.purchase_order_id.is_(None), TO_PLACE)
    return _page(connection, query, [_ORDER.due, _ORDER.id], window)


def point_page(connection: Connection, choice: Choice, window: Window) -> Found:
    return _page(connection, _at_points(connection, select(t.stock_points), _POINT.id, choice), [_POINT.id], window)


def item_page(connection: Connection, choice: Choice, window: Window) -> Found:
    query = select(t.items).where(*_matches(choice.search), equal_if_given(t.items.c.id, choice.item_id))
    return _page(connection, query, [t.items.c.id], window)


def purchase_order_page(
    connection: Connection,
    choice: Choice,
    window: Window,
    ids: Collection[int] | None,
    due: tuple[Day, Day],
    *,
    only_open: bool,
) -> Found:
    query = select(t.purchase_orders).where(IS_LISTED, _PAPER.due.between(*due), _within(connection, _PAPER.id, ids))
    query = query.where(_within(connection, _PAPER.location_id, choice.locations))
    query = query.where(equal_if_given(_PAPER.supplier_id, choice.supplier_id))
    if only_open:
        query = query.where(exists().where(_ORDER.purchase_order_id == _PAPER.id, IS_OPEN))
    if choice.placed_under:
        query = query.where(exists().where(_ORDER.purchase_order_id == _PAPER.id, _is_placed(connection, choice)))
    return _page(connection, query, [_PAPER.due, _PAPER.id], window)


def first_lines(connection: Connection, purchase_order_ids: Collection[int], count: int) -> list[int]:
    """So many of each. Those with news come first, and so a cancellation is among them."""
    place = func.row_number().over(partition_by=_ORDER.purchase_order_id, order_by=(_ORDER.has_news.desc(), _ORDER.id))
    lines = select(_ORDER.id, place.label("place")).where(STANDS | _ORDER.has_news)
    ranked = lines.where(among(connection, _ORDER.purchase_order_id, purchase_order_ids)).subquery().c
    return list(connection.scalars(select(ranked.id).where(ranked.place <= count).order_by(ranked.place)))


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
    is_open = IS_OPEN & (_ORDER.due <= watch.last_due)
    is_assumed = (_ORDER.assumed > 0) & _ORDER.due.between(watch.assumed_since, watch.last_due)
    return (is_open | is_assumed) & _is_placed(connection, choice)


def recent_demands(connection: Connection, project_id: int, count: int) -> list[int]:
    """The revisions last stored, the latest first."""
    query = select(_DEMAND.id).where(_DEMAND.project_id == project_id)
    return list(connection.scalars(query.order_by((_DEMAND.id + 0).desc()).limit(count)))


def recent_items(connection: Connection, project_id: int, count: int) -> list[int]:
    """Those last asked for, the latest first."""
    ids = recent_demands(connection, project_id, 10 * count)
    query = select(_POINT.item_id).join_from(t.demands, t.stock_points).where(among(connection, _DEMAND.id, ids))
    return list(dict.fromkeys(connection.scalars(query.order_by(_DEMAND.id.desc()))))[:count]


def item_keys(connection: Connection, ids: Collection[int]) -> list[str]:
    return list(connection.scalars(select(t.items.c.key).where(among(connection, t.items.c.id, ids))))


def marks(connection: Connection) -> Marks:
    lasts = (
        select(func.coalesce(func.max(table.c.id), 0)).scalar_subquery()
        for table in (t.metadata.tables[name] for name in Marks._fields)
    )
    return Marks(*connection.execute(select(*lasts)).one())


def items_with_news(connection: Connection, since: Marks, most: int) -> dict[int, str] | None:
    """Their codes by id; or None if there are more than `most` entries, or some for the whole company."""
    points: list[int | None] = []
    for table in (t.demands, t.events, t.orders):
        last = getattr(since, table.name)
        points += connection.scalars(select(table.c.stock_point_id).where(table.c.id > last).limit(most + 1))
    if None in points or len(points) > most:
        return None
    # A revision may have moved its demand away from another item.
    revised = select(_DEMAND.ref).where(_DEMAND.id > since.demands).correlate(None)
    points += connection.scalars(select(_DEMAND.stock_point_id).where(_DEMAND.ref.in_(revised)))
    query = select(*t.items.c["id", "code"]).join(t.stock_points).where(among(connection, _POINT.id, points))
    return dict(fetch(connection, query))
