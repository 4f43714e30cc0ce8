"""Who did what, other than to a demand."""

from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import Connection

from planner.store import tables as t
from planner.store.bulk import (
    append_rows,
    fetch_records,
    select_record,
)
from planner.units import Day


class Author(NamedTuple):
    entered_by: str
    entered_at: str
    after_run: int


class Event(NamedTuple):
    text: str
    stock_point_id: int | None = None  # None where it concerns the whole company
    order_id: int | None = None


class PastEvent(NamedTuple):
    day: Day
    entered_by: str
    text: str


def record_events(connection: Connection, events: Iterable[Event], day: Day, author: Author) -> None:
    columns = (*Event._fields, "day", *Author._fields)
    append_rows(connection, t.events, columns, [(*event, day, *author) for event in events])


def events_of_order(connection: Connection, point_id: int, order_id: int | None) -> list[PastEvent]:
    query = select_record(PastEvent, t.events).filter_by(stock_point_id=point_id, order_id=order_id)
    return fetch_records(connection, PastEvent, query.order_by(t.events.c.id))
