"""Which stock points share deliveries."""

from collections.abc import Collection

from sqlalchemy import Connection, func, select

from planner.store import tables as t
from planner.store.bulk import Row, fetch
from planner.units import NEVER, Day


def groups_with(connection: Connection, point_ids: Collection[int], day: Day) -> list[tuple[int, ...]]:
    """The whole groups that these stock points are planned in, awake or not."""
    points, terms = t.stock_points.c, t.terms.c
    query = (
        select(points.id, terms.supplier_id, points.location_id)
        .join_from(t.terms, t.stock_points, terms.item_id == points.item_id)
        .where(terms.delivery_cost > 0, terms.valid_from <= day, func.coalesce(terms.replaced_on, NEVER) > day)
    )
    shared: dict[Row, list[int]] = {}
    for row in sorted(fetch(connection, query)) if point_ids else ():
        shared.setdefault(row[1:], []).append(row[0])
    group_of = {point_id: group for group in map(tuple, shared.values()) for point_id in group}
    groups = (group_of.get(point_id) or (point_id,) for point_id in sorted(point_ids))
    return list({group[0]: group for group in groups}.values())
