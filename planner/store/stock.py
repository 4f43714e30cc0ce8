"""Stock levels and the ledger, as they are stored."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, exists, func, or_, select

from planner.planning.model import Kind
from planner.store import tables as t
from planner.store.bulk import (
    among,
    fetch,
    fetch_number,
    fetch_records,
    select_record,
)
from planner.store.catalogue import PROJECT_END, Items, of_item
from planner.store.orders import IS_OPEN, STANDS
from planner.units import Day, Quantity

_POINT, _MOVEMENT = t.stock_points.c, t.movements.c
_OPEN_HERE = (t.orders.c.stock_point_id == _POINT.id) & IS_OPEN


class Level(NamedTuple):
    point_id: int
    on_hand: Quantity
    on_order: Quantity
    wake_on: Day


class LedgerEntry(NamedTuple):
    day: Day
    kind: str
    quantity: Quantity
    order_id: int | None
    ref: str | None
    stock_point_id: int
    happened_on: Day | None


class StoredCount(NamedTuple):
    id: int
    point_id: int
    quantity: Quantity
    source_id: int | None


def latest_counts(connection: Connection, point_ids: Collection[int]) -> list[StoredCount]:
    """The one last entered at each, but for one that carries earlier counts with it."""
    facts = t.stock_facts.c
    here = among(connection, facts.stock_point_id, point_ids) & (facts.kind == Kind.COUNT.value)
    latest = select(func.max(facts.id)).where(here).group_by(facts.stock_point_id).correlate(None)
    query = select_record(StoredCount, t.stock_facts, point_id=facts.stock_point_id)
    return fetch_records(connection, StoredCount, query.where(facts.id.in_(latest), facts.carried.is_(None)))


def drop_counts(connection: Connection, counts: list[StoredCount]) -> None:
    ids = [count.id for count in counts]
    connection.execute(t.stock_facts.delete().where(among(connection, t.stock_facts.c.id, ids)))


def drop_last_return(connection: Connection, order_id: int | None) -> None:
    facts = t.stock_facts.c
    last = select(func.max(facts.id)).where(facts.order_id == order_id).correlate(None).scalar_subquery()
    connection.execute(t.stock_facts.delete().where(facts.id == last))


def items_with_quantities(connection: Connection, item_ids: Collection[int]) -> list[int]:
    """Those that have stock, orders or demand."""
    used = [exists().where(table.c.stock_point_id == _POINT.id) for table in (t.orders, t.demands)]
    query = select(_POINT.item_id).where(among(connection, _POINT.item_id, item_ids), or_(_POINT.on_hand > 0, *used))
    return sorted(set(connection.scalars(query)))


def stock_levels(connection: Connection, item_id: int | None, ids: Collection[int] | None = None) -> list[Level]:
    on_order = select(func.sum(t.orders.c.quantity - t.orders.c.received)).where(_OPEN_HERE).scalar_subquery()
    query = select(_POINT.id, _POINT.on_hand, on_order, _POINT.wake_on).where(of_item(item_id))
    if ids is not None:
        query = query.where(among(connection, _POINT.id, ids))
    return [
        Level(point, on_hand, int(ordered or 0), wake) for point, on_hand, ordered, wake in fetch(connection, query)
    ]


def points_in_motion(connection: Connection, items: Items, awake_by: Day) -> list[int]:
    """Those with an open order, and those that wake by that day."""
    moving = or_(exists().where(_OPEN_HERE), _POINT.wake_on <= awake_by)
    return list(connection.scalars(select(_POINT.id).where(of_item(items), moving)))


def points_awaiting(connection: Connection, supplier_id: int, before: Day) -> list[int]:
    """Those with an open order from this supplier that was due before that day."""
    orders = t.orders.c
    query = select(orders.stock_point_id).where(IS_OPEN, orders.due < before, orders.supplier_id == supplier_id)
    return list(connection.scalars(query.distinct()))


def points_with_news(connection: Connection, order_ids: Collection[int], today: Day) -> list[int]:
    """Of these orders' stock points, those that a run today would visit."""
    query = select(_POINT.id).join(t.orders).where(among(connection, t.orders.c.id, order_ids), _POINT.wake_on <= today)
    return list(connection.scalars(query.distinct()))


def points_past_their_projects(connection: Connection, items: Items) -> list[int]:
    """Those with demand after its project's end."""
    demands = t.demands.c
    query = select(demands.stock_point_id).join(t.projects, t.projects.c.id == demands.project_id).join(t.stock_points)
    return list(connection.scalars(query.where(of_item(items), demands.active, demands.due > PROJECT_END).distinct()))


def points_that_could_share(connection: Connection, items: Items, today: Day) -> list[list[int]]:
    """For each item that may have stock at one location and a lot at another, its stock points."""
    there = t.stock_points.alias().c
    stocked = exists().where(
        there.item_id == _POINT.item_id, there.id != _POINT.id, or_(there.on_hand > 0, there.wake_on <= today)
    )
    ordered_today = exists().where(_OPEN_HERE, t.orders.c.ordered_on == today)
    may_have_a_lot = or_(_POINT.plan.is_not(None), _POINT.wake_on <= today, ordered_today)
    sharing = select(_POINT.item_id).where(of_item(items), may_have_a_lot, stocked).correlate(None)
    found: dict[int, list[int]] = {}
    for item, point in fetch(connection, select(_POINT.item_id, _POINT.id).where(_POINT.item_id.in_(sharing))):
        found.setdefault(item, []).append(point)
    return list(found.values())


def largest_quantity(connection: Connection, point_id: int) -> Quantity:
    """The most of its item that is asked for at once, ordered at once or in stock, at any location."""
    item_id = select(_POINT.item_id).where(_POINT.id == point_id).correlate(None).scalar_subquery()
    points = select(_POINT.id).where(_POINT.item_id == item_id).correlate(None)
    demands, orders = t.demands.c, t.orders.c
    stands = demands.withdrawn_on.is_(None) & ~demands.cancelled
    queries = (
        select(func.max(demands.quantity)).where(demands.stock_point_id.in_(points), stands),
        select(func.max(orders.quantity)).where(orders.stock_point_id.in_(points), STANDS),
        select(func.max(_POINT.on_hand)).where(_POINT.item_id == item_id),
    )
    return max(fetch_number(connection, query) or 0 for query in queries)


def counted_through(connection: Connection, point_id: int) -> Day:
    return fetch_number(connection, select(_POINT.counted_through).where(_POINT.id == point_id)) or 0


def redate_entries(connection: Connection, today: Day) -> tuple[list[int], list[int]]:
    """Move to today all that was booked on later days, none of which is settled, and drop the counts of such days.

    Returns the stock points concerned, and those that lost a count.
    """
    facts = t.stock_facts.c
    is_later_count = (facts.day > today) & (facts.kind == Kind.COUNT.value) & facts.carried.is_(None)
    dropped = list(connection.scalars(select(facts.stock_point_id).where(is_later_count)))
    connection.execute(t.stock_facts.delete().where(is_later_count))
    dates = (facts.day, _MOVEMENT.day, _MOVEMENT.happened_on, t.postings.c.day, t.orders.c.ordered_on, t.events.c.day)
    for column in dates:
        connection.execute(column.table.update().where(column > today).values({column: today}))
    ahead = list(connection.scalars(select(_POINT.id).where(_POINT.settled_through >= today)))
    connection.execute(t.stock_points.update().where(_POINT.settled_through >= today).values(settled_through=today - 1))
    return ahead, dropped


def ledger_of(connection: Connection, item_id: int) -> list[LedgerEntry]:
    """In the order it was booked."""
    query = (
        select_record(LedgerEntry, t.movements, ref=t.demands.c.ref)
        .select_from(t.movements.join(t.stock_points))
        .outerjoin(t.demands, t.demands.c.id == _MOVEMENT.demand_id)
    )
    return fetch_records(connection, LedgerEntry, query.where(of_item(item_id)).order_by(_MOVEMENT.id))
