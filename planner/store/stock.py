"""Stock levels and the ledger, as they are stored."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, exists, func, or_, select

from planner.store import tables as t
from planner.store.bulk import among, fetch
from planner.store.catalogue import of_item
from planner.store.orders import IS_OPEN
from planner.units import Day, Quantity

_POINT, _MOVEMENT = t.stock_points.c, t.movements.c
_OPEN_HERE = (t.orders.c.stock_point_id == _POINT.id) & IS_OPEN


class Level(NamedTuple):
    point_id: int
    on_hand: Quantity
    on_order: Quantity
    wake_on: Day


class LedgerLine(NamedTuple):
    day: Day
    kind: str
    quantity: Quantity
    order_id: int | None
    ref: str | None
    location: str


def stock_levels(connection: Connection, item_id: int | None) -> list[Level]:
    on_order = select(func.sum(t.orders.c.quantity - t.orders.c.received)).where(_OPEN_HERE).scalar_subquery()
    query = select(_POINT.id, _POINT.on_hand, on_order, _POINT.wake_on).where(of_item(item_id))
    return [
        Level(point, on_hand, int(ordered or 0), wake) for point, on_hand, ordered, wake in fetch(connection, query)
    ]


def points_in_motion(connection: Connection, item_id: int | None, awake_by: Day) -> list[int]:
    """Those with an open order, and those that wake by that day."""
    moving = or_(exists().where(_OPEN_HERE), _POINT.wake_on <= awake_by)
    return list(connection.scalars(select(_POINT.id).where(of_item(item_id), moving)))


def counted_through(connection: Connection, point_ids: Collection[int]) -> dict[int, Day]:
    query = select(_POINT.id, _POINT.counted_through).where(among(connection, _POINT.id, point_ids))
    return dict(fetch(connection, query))


def ledger_of(connection: Connection, item_id: int) -> list[LedgerLine]:
    """In the order it was booked."""
    query = (
        select(*_MOVEMENT["day", "kind", "quantity", "order_id"], t.demands.c.ref, t.locations.c.name)
        .select_from(t.movements.join(t.stock_points).join(t.locations))
        .outerjoin(t.demands, t.demands.c.id == _MOVEMENT.demand_id)
    )
    return list(map(LedgerLine._make, fetch(connection, query.where(of_item(item_id)).order_by(_MOVEMENT.id))))
