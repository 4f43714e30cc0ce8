"""Which rows a user has asked for, among those that the user may see."""

from planner.errors import InputError
from planner.service import values
from planner.service.cursors import key_in
from planner.service.names import find_supplier, item_id_if_given
from planner.service.viewer import Viewer
from planner.store.paging import Choice, Window
from planner.store.sorts import SORTS

_PRICES = ("price", "order_cost", "value")


def choose(
    viewer: Viewer,
    *,
    item: str | None = None,
    search: str | None = None,
    location: str | None = None,
    project: str | None = None,
    supplier: str | None = None,
    since: str | None = None,
    until: str | None = None,
) -> Choice:
    projects, locations = viewer.project_ids(project), viewer.location_ids(location)
    choice = Choice(projects, locations, search=search_text(search))
    if not (item or supplier or since or until):
        return choice
    with viewer.reading() as tx:
        return choice._replace(
            item_id=item_id_if_given(tx, item),
            supplier_id=find_supplier(tx, supplier).id if supplier else None,
            days=tx.period(since, until) if since or until else None,
        )


def search_text(typed: str | None) -> str:
    return values.text(typed or "", "search", 200)


def sorts(viewer: Viewer, table: str) -> list[str]:
    """A site may not sort by what it may not see."""
    return [name for name in SORTS[table] if not (viewer.is_limited and name in _PRICES)]


def sorted_window(viewer: Viewer, table: str, cursor: str | None, size: int, sort: str | None) -> Window:
    if sort and sort.removeprefix("-") not in (known := sorts(viewer, table)):
        text = f"This list cannot be sorted by that. Choose one of: {', '.join(known)}."
        raise InputError(text, code="bad_choice", field="sort", choices=known)
    return Window(size, key_in(cursor), sort or None)
