"""Each night's mail or file for the buyer, and how sending it went."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import Connection, Executable, func, select

from planner.store import tables as t
from planner.store.bulk import (
    append_records,
    fetch_number,
    from_json,
    select_record,
    to_json,
    update_records,
)
from planner.units import Day

_DISPATCH, _ORDER = t.dispatches.c, t.orders.c


class Dispatch(NamedTuple):
    """It holds what runs committed after the order `after_order`, up to `last_order`."""

    channel: str
    day: Day
    after_order: int
    last_order: int
    attempts: int = 0
    delivered_at: str | None = None
    error: str | None = None
    recipients: Mapping[str, str] = {}  # the state of each address that has or may have the mail
    id: int = 0


_DISPATCHES = select_record(Dispatch, t.dispatches)


def add_dispatches(connection: Connection, dispatches: list[Dispatch]) -> None:
    append_records(connection, t.dispatches, dispatches, recipients=_recipients_as_text)


def save_dispatch(connection: Connection, dispatch: Dispatch) -> None:
    update_records(connection, t.dispatches, [dispatch], recipients=_recipients_as_text)


def _recipients_as_text(dispatch: Dispatch) -> str | None:
    return to_json(dispatch.recipients) if dispatch.recipients else None


def _load(connection: Connection, query: Executable) -> list[Dispatch]:
    rows = connection.execute(query)
    return [Dispatch._make(row)._replace(recipients=from_json(row.recipients or "{}")) for row in rows]


def load_dispatch(connection: Connection, dispatch_id: int) -> Dispatch:
    return _load(connection, _DISPATCHES.filter_by(id=dispatch_id))[0]


def latest_dispatch(connection: Connection, channel: str) -> Dispatch | None:
    query = _DISPATCHES.filter_by(channel=channel).order_by(_DISPATCH.id.desc()).limit(1)
    return next(iter(_load(connection, query)), None)


def unsent_dispatches(connection: Connection) -> list[Dispatch]:
    return _load(connection, _DISPATCHES.where(_DISPATCH.delivered_at.is_(None)).order_by(_DISPATCH.id))


def number_in_its_day(connection: Connection, dispatch: Dispatch) -> int:
    same_day = (_DISPATCH.channel == dispatch.channel) & (_DISPATCH.day == dispatch.day)
    return connection.execute(select(func.count()).where(same_day, _DISPATCH.id <= dispatch.id)).scalar_one()


def last_order_before(connection: Connection, day: Day) -> int:
    return connection.scalar(select(func.max(_ORDER.id)).where(_ORDER.ordered_on < day)) or 0


def last_committed_order(connection: Connection, after: int) -> int | None:
    return fetch_number(connection, select(func.max(_ORDER.id)).where(_ORDER.id > after, _ORDER.run_id.is_not(None)))
