"""Which rows a user has asked for, among those that the user may see."""

from planner.service import values
from planner.service.cursors import key_in
from planner.service.names import item_id_if_given
from planner.service.viewer import Viewer
from planner.store.paging import Choice, Window


def choose(
    viewer: Viewer,
    *,
    item: str | None = None,
    search: str | None = None,
    location: str | None = None,
    project: str | None = None,
) -> Choice:
    projects, locations = viewer.project_ids(project), viewer.location_ids(location)
    item_id = None
    if item:
        with viewer.reading() as tx:
            item_id = item_id_if_given(tx, item)
    return Choice(projects, locations, item_id, search_text(search))


def search_text(typed: str | None) -> str:
    return values.text(typed or "", "search", 200)


def window(cursor: str | None, size: int) -> Window:
    return Window(size, key_in(cursor))
