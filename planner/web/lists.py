"""A desk's lists. Each is filtered and sorted by its address, and downloaded as it is shown."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from starlette.responses import Response

from planner.access.downloads import rows_as_download
from planner.errors import InputError
from planner.service.results import Page
from planner.web.problems import diagnose
from planner.web.rendering import attachment
from planner.web.visit import Visit

Rows: TypeAlias = list[dict[str, Any]]
Find: TypeAlias = Callable[[str | None, int], Page[Any]]  # given a cursor and a size

ROWS_AT_A_DESK = 50
_ROWS_AT_ONCE, _MOST_DOWNLOADED = 20_000, 200_000


def show_list(visit: Visit, template: str, find: Find, /, **facts: object) -> Response:
    """A filter that cannot be used is said on the page itself, so that the others are not lost."""
    try:
        if visit["download"]:
            return _download(visit, find)
        found = find(visit["cursor"], ROWS_AT_A_DESK)
    except InputError as error:
        visit.status, visit.failure = diagnose(visit.request, error)
        if visit.status == 403:
            raise
        found = Page([])
    return visit.show(template, found=found, **facts)


def _download(visit: Visit, find: Find) -> Response:
    rows: Rows = []
    page = find(None, _ROWS_AT_ONCE)
    while True:
        rows += visit.desk.shown(page.rows)
        if not page.next:
            break
        if len(rows) >= _MOST_DOWNLOADED:
            raise InputError("That is too many rows for one file. Narrow it with the filters.", code="too_many_rows")
        page = find(page.next, _ROWS_AT_ONCE)
    if not rows:
        raise InputError("No row is left by those filters, so there is nothing to download.", code="nothing_found")
    return attachment(rows_as_download(visit.path.strip("/").replace("/", "-"), visit["download"], list(rows[0]), rows))


def in_memory(visit: Visit, rows: Rows, searched: Sequence[str]) -> Find:
    """For a list that is whole at hand. Its search looks in the columns `searched`: two or more, of text."""

    def find(cursor: str | None, size: int) -> Page[Any]:
        chosen = sorted_rows(visit, _matching(rows, visit["search"], searched))
        start = int(cursor) if cursor and cursor.isdecimal() and len(cursor) < 10 else 0
        return Page(chosen[start : start + size], str(start + size) if start + size < len(chosen) else None)

    return find


def _matching(rows: Rows, search: str, columns: Sequence[str]) -> Rows:
    texts = itemgetter(*columns)
    for word in search.casefold().split():
        rows = [row for row in rows if word in "\n".join(filter(None, texts(row))).casefold()]
    return rows


def sorted_rows(visit: Visit, rows: Rows) -> Rows:
    """Blanks come last, whichever way."""
    column = visit["sort"].removeprefix("-")
    if not rows or column not in rows[0]:
        return rows

    def key(row: dict[str, Any]) -> Any:
        return row[column].casefold() if isinstance(row[column], str) else row[column]

    filled = sorted((row for row in rows if row[column] is not None), key=key, reverse=visit["sort"].startswith("-"))
    return filled + [row for row in rows if row[column] is None]
