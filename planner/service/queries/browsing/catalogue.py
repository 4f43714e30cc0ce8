"""Items, their stock, and projects."""

from typing import Any, NamedTuple

from planner.service.cursors import cursor_after
from planner.service.queries.browsing.choice import choose, sorted_window
from planner.service.queries.items import item_rows
from planner.service.queries.places import ProjectRow, list_locations, project_row
from planner.service.queries.stock import StockRow, list_stock
from planner.service.results import Page
from planner.service.viewer import Viewer
from planner.store import paging

_RECENT_ITEMS = 15


class ProjectAtLocation(NamedTuple):
    row: ProjectRow
    address: str | None
    contact: str | None


def item_page(
    viewer: Viewer, cursor: str | None = None, size: int = 100, *, search: str | None = None, sort: str | None = None
) -> Page[Any]:
    choice, window = choose(viewer, search=search), sorted_window(viewer, "items", cursor, size, sort)
    with viewer.reading() as tx:
        found = paging.item_page(tx.connection, choice, window)
        return Page(item_rows(tx, found.ids), cursor_after(found.last))


def recent_items(viewer: Viewer, project: str) -> list[Any]:
    project_id = viewer.project(project).id
    with viewer.reading() as tx:
        return item_rows(tx, paging.recent_items(tx.connection, project_id, _RECENT_ITEMS))


def stock_page(
    viewer: Viewer,
    cursor: str | None = None,
    size: int = 100,
    *,
    item: str | None = None,
    search: str | None = None,
    location: str | None = None,
    sort: str | None = None,
) -> Page[StockRow]:
    choice = choose(viewer, item=item, search=search, location=location)
    with viewer.database.reading() as connection:
        found = paging.point_page(connection, choice, sorted_window(viewer, "stock_points", cursor, size, sort))
    rows = list_stock(viewer, point_ids=found.ids, only_placed=viewer.is_limited, as_given=bool(sort)).rows
    return Page(rows, cursor_after(found.last))


def own_projects(viewer: Viewer) -> list[ProjectAtLocation]:
    places = {row.location: row for row in list_locations(viewer).rows}
    rows = [project_row(project, viewer.locations[project.location_id]) for project in viewer.projects]
    return [ProjectAtLocation(row, places[row.location].address, places[row.location].contact) for row in rows]
