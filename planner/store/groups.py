"""Which stock points are planned together: those that share deliveries which cost something."""

from collections import defaultdict
from collections.abc import Collection
from typing import TypeAlias

from sqlalchemy import ColumnElement, Connection, func, select, true

from planner.store import tables as t
from planner.store.bulk import fetch
from planner.store.points import awake_points
from planner.units import NEVER, Day

Group: TypeAlias = tuple[int, ...]  # the ids of its stock points, ascending

_POINT, _TERMS = t.stock_points.c, t.terms.c


def awake_groups(connection: Connection, day: Day) -> list[Group]:
    """Each has a member that is awake. A member that sleeps and has no plan is left out."""
    takes_part = (_POINT.wake_on <= day) | _POINT.plan.is_not(None)
    return _groups(connection, awake_points(connection, day), day, takes_part)


def groups_with(connection: Connection, point_ids: Collection[int], day: Day) -> list[Group]:
    """The whole groups that these stock points are planned in, awake or not."""
    return _groups(connection, sorted(point_ids), day, true())


def _groups(connection: Connection, point_ids: list[int], day: Day, takes_part: ColumnElement[bool]) -> list[Group]:
    """In the order in which `point_ids` first name them."""
    if not point_ids:
        return []
    query = (
        select(_POINT.id, _TERMS.supplier_id, _POINT.location_id)
        .join_from(t.terms, t.stock_points, _TERMS.item_id == _POINT.item_id)
        .where(_TERMS.delivery_cost > 0, _TERMS.valid_from <= day, func.coalesce(_TERMS.replaced_on, NEVER) > day)
        .where(takes_part)
    )
    sharing: dict[tuple[int, int], list[int]] = defaultdict(list)
    for point_id, supplier_id, location_id in sorted(fetch(connection, query)):
        sharing[supplier_id, location_id].append(point_id)
    group_of = {point_id: group for group in map(tuple, sharing.values()) for point_id in group}
    groups = (group_of.get(point_id) or (point_id,) for point_id in point_ids)
    return list({group[0]: group for group in groups}.values())
