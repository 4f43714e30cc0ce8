"""Where the next page of a list starts, as text for an address."""

import re
from collections.abc import Iterable, Sequence

from planner.errors import InputError
from planner.service.results import Page, Row

LARGEST_KEY = 2**31 - 1


def key_in(cursor: str | None) -> tuple[int, ...]:
    if not cursor:
        return ()
    if not re.fullmatch(r"[0-9]{1,10}(\.[0-9]{1,10}){0,3}", cursor):
        raise InputError("That cursor is none of ours. Start the list again.", code="bad_cursor", field="cursor")
    return tuple(min(int(part), LARGEST_KEY) for part in cursor.split("."))


def cursor_after(key: Iterable[int] | None) -> str | None:
    return ".".join(map(str, key)) if key else None


def page_of(rows: Sequence[Row], cursor: str | None, size: int) -> Page[Row]:
    """For a list that is whole in memory. Its cursor counts the rows before."""
    start = sum(key_in(cursor))
    end = start + size
    return Page(list(rows[start:end]), str(end) if end < len(rows) else None)
