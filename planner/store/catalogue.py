"""Items, locations, projects and stock points, found by name without regard to letter case."""

import unicodedata
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from sqlalchemy import ColumnElement, Connection, Text, func, literal, select

from planner.store import tables as t
from planner.store.bulk import (
    among,
    append_records,
    append_rows,
    equal_if_given,
    fetch,
    fetch_by_key,
    fetch_records,
    insert_one,
    next_id,
    select_record,
    update_records,
)
from planner.units import BEGINNING, Day, Money

Items: TypeAlias = int | range | None  # one id, a run of them, or all

MAIN = 1  # the id of the location `main`
POINTS = t.stock_points.join(t.items).join(t.locations)  # a stock point with its names
PROJECT_END = func.coalesce(t.projects.c.ends, t.projects.c.schedule_ends)


class Item(NamedTuple):
    id: int
    code: str
    name: str
    unit: str
    retired: bool
    packs: str | None = None


class Project(NamedTuple):
    id: int
    name: str
    location_id: int
    ends: Day | None  # as set by hand
    schedule_ends: Day | None = None
    late_cost: Money | None = None

    @property
    def last_day(self) -> Day | None:
        return self.ends or self.schedule_ends


class Location(NamedTuple):
    id: int
    name: str
    address: str | None
    contact: str | None


class PointName(NamedTuple):
    item: str
    name: str
    unit: str
    location: str
    packs: str | None = None

    def __str__(self) -> str:
        return self.item if self.location == "main" else f"{self.item} at {self.location}"


def key_of(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def items_by_key(connection: Connection, day: Day, keys: Collection[str] | None = None) -> dict[str, Item]:
    in_force = (t.terms.c.valid_from <= day) & (t.terms.c.replaced_on.is_(None) | (t.terms.c.replaced_on > day))
    query = select_record(Item, t.items, retired=t.terms.c.retired).join(t.terms).where(in_force)
    if keys is not None:
        query = query.where(among(connection, t.items.c.key, keys))
    return fetch_by_key(connection, Item, query, t.items.c.key)


def item_names(connection: Connection) -> dict[str, str]:
    """By code."""
    return dict(fetch(connection, select(*t.items.c["code", "name"])))


def squeezed(text: ColumnElement[str]) -> ColumnElement[str]:
    """Without what people put in or leave out as they please: 13 mm is 13mm, and BOARD-13 is board13."""
    return func.replace(func.replace(text, " ", "", type_=Text), "-", "", type_=Text)


def item_like(connection: Connection, code: str, name: str) -> str | None:
    """The code of an item that has this code or this name, but for spaces and hyphens."""
    items = t.items.c
    is_alike = squeezed(items.key) == squeezed(literal(key_of(code)))
    if name:
        is_alike |= squeezed(items.words) == squeezed(items.key.concat(key_of(name)))
    return next(iter(connection.scalars(select(items.code).where(is_alike).limit(1)).all()), None)


def items_with_packs(connection: Connection) -> dict[str, tuple[str, str]]:
    """The unit and the packs of each, by code."""
    query = select(*t.items.c["code", "unit", "packs"]).where(t.items.c.packs.is_not(None))
    return {code: (unit, packs) for code, unit, packs in fetch(connection, query)}


def add_items(connection: Connection, items: Sequence[Item]) -> range:
    return append_records(connection, t.items, items, key=lambda item: key_of(item.code), words=_search_words)


def relabel_items(connection: Connection, items: Iterable[Item]) -> None:
    update_records(connection, t.items, list(items), only=("name", "unit", "packs"), words=_search_words)


def _search_words(item: Item) -> str:
    return key_of(f"{item.code} {item.name}")


def projects_by_key(connection: Connection) -> dict[str, Project]:
    return fetch_by_key(connection, Project, select_record(Project, t.projects), t.projects.c.key)


def project_names(connection: Connection) -> dict[int | None, str]:
    return dict(fetch(connection, select(*t.projects.c["id", "name"])))


def project_ends(connection: Connection) -> dict[int, Day]:
    return dict(fetch(connection, select(t.projects.c.id, PROJECT_END).where(PROJECT_END.is_not(None))))


def project_late_costs(connection: Connection) -> dict[int | None, Money]:
    return dict(fetch(connection, select(*t.projects.c["id", "late_cost"]).where(t.projects.c.late_cost.is_not(None))))


def add_project(connection: Connection, name: str) -> Project:
    project_id = insert_one(connection, t.projects, name=name, key=key_of(name), location_id=MAIN)
    return Project(project_id, name, location_id=MAIN, ends=None)


def save_project(connection: Connection, project: Project) -> None:
    update_records(connection, t.projects, [project])


def add_location(connection: Connection, name: str) -> int:
    return insert_one(connection, t.locations, name=name, key=key_of(name))


def location_names(connection: Connection) -> dict[int, str]:
    return dict(fetch(connection, select(*t.locations.c["id", "name"])))


def location_of_each_point(connection: Connection) -> dict[int, str]:
    return dict(fetch(connection, select(t.stock_points.c.id, t.locations.c.name).join(t.locations)))


def location_of_point(connection: Connection, point_id: int) -> int:
    return int(connection.execute(select(t.stock_points.c.location_id).filter_by(id=point_id)).scalar_one())


def locations_by_key(connection: Connection) -> dict[str, int]:
    return dict(fetch(connection, select(*t.locations.c["key", "id"])))


def point_names(connection: Connection, ids: Collection[int]) -> dict[int, PointName]:
    query = select_record(PointName, t.items, item=t.items.c.code, location=t.locations.c.name).select_from(POINTS)
    point_id = t.stock_points.c.id
    return fetch_by_key(connection, PointName, query.where(among(connection, point_id, ids)), point_id)


def of_item(items: Items, column: ColumnElement[int] = t.stock_points.c.item_id) -> ColumnElement[bool]:
    """A condition for the queries that may be limited to some items."""
    if isinstance(items, range):
        return column.between(items.start, items.stop - 1)
    return equal_if_given(column, items)


def points_of(connection: Connection, items: Items) -> set[int]:
    return set(connection.scalars(select(t.stock_points.c.id).where(of_item(items))))


def last_item_id(connection: Connection) -> int:
    return next_id(connection, t.items) - 1


def points_of_items(connection: Connection, item_ids: Collection[int]) -> dict[tuple[int, int], int]:
    """Stock point ids by item and location."""
    points = t.stock_points.c
    query = select(*points["item_id", "location_id", "id"]).where(among(connection, points.item_id, item_ids))
    return {(item, location): point for item, location, point in fetch(connection, query)}


def item_of_each_point(connection: Connection, item_ids: Collection[int]) -> dict[int, int]:
    """For all the stock points of these items."""
    return {point: item for (item, _), point in points_of_items(connection, item_ids).items()}


def item_of_points(connection: Connection, point_ids: Collection[int]) -> dict[int, int]:
    points = t.stock_points.c
    return dict(fetch(connection, select(points.id, points.item_id).where(among(connection, points.id, point_ids))))


def ensure_points(connection: Connection, places: Iterable[tuple[int, int]]) -> dict[tuple[int, int], int]:
    """The ids for these (item, location) pairs, making the stock points that are missing."""
    wanted = dict.fromkeys(places)
    points = points_of_items(connection, {item for item, _ in wanted})
    missing = [place for place in wanted if place not in points]
    start = {
        "created_after_run": connection.scalar(select(t.books.c.last_run_id)),
        "wake_on": BEGINNING,
        **dict.fromkeys(("settled_through", "counted_through", "last_need"), BEGINNING),
        **dict.fromkeys(("on_hand", "wasted", "orders_placed", "accrual_terms_id", "planned_in_run"), 0),
    }
    rows = [(*place, *start.values()) for place in missing]
    ids = append_rows(connection, t.stock_points, ("item_id", "location_id", *start), rows)
    return points | dict(zip(missing, ids, strict=True))


def locations_by_id(connection: Connection) -> dict[int, Location]:
    return {place.id: place for place in fetch_records(connection, Location, select_record(Location, t.locations))}


def save_location(connection: Connection, location: Location) -> None:
    update_records(connection, t.locations, [location])
