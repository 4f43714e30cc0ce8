"""The company's one row of progress, and its settings as text."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from planner.store import tables as t
from planner.store.bulk import (
    among,
    append_rows,
    fetch,
    select_record,
)
from planner.units import BEGINNING, Day


class Books(NamedTuple):
    open_day: Day | None = None
    last_run_day: Day | None = None
    last_run_id: int = 0
    settled_through: Day = BEGINNING
    last_ref_number: int = 0
    planned_with: str = ""
    running_costs: str = "[0,0,0]"
    last_entry_day: Day | None = None
    waiting_from: Day | None = None
    learn_on: Day | None = None
    served_at: str | None = None


_BOOKS = select_record(Books, t.books)
_SETTINGS = select(*t.settings.c["key", "value"])


def start_books(connection: Connection) -> None:
    connection.execute(t.books.insert(), {"id": 1, **Books()._asdict()})
    append_rows(connection, t.locations, ("name", "key"), [("main", "main")])


def read_books(connection: Connection) -> Books:
    return Books(*connection.execute(_BOOKS).one())


def update_books(connection: Connection, **values: Any) -> None:
    connection.execute(t.books.update(), values)


def read_settings(connection: Connection) -> dict[str, str]:
    return dict(fetch(connection, _SETTINGS))


def write_settings(connection: Connection, values: Mapping[str, str]) -> None:
    connection.execute(t.settings.delete().where(among(connection, t.settings.c.key, values)))
    append_rows(connection, t.settings, ("key", "value"), list(values.items()))
