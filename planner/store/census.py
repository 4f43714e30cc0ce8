"""How far a company has come, in a few quick questions."""

from typing import NamedTuple

from sqlalchemy import Connection, exists, func, select

from planner.store import tables as t
from planner.units import Day


class Census(NamedTuple):
    """Whether there is any of each."""

    items: bool
    suppliers: bool
    projects: bool
    demands: bool
    stock_facts: bool
    plans: bool
    orders: bool
    copies: bool


def census(connection: Connection) -> Census:
    anys = (exists(select(t.metadata.tables[name].c.id)) for name in Census._fields)
    return Census(*map(bool, connection.execute(select(*anys)).one()))


def has_unplanned_news(connection: Connection, today: Day) -> bool:
    """Whether a run now would have anything to look at."""
    return bool(connection.scalar(select(exists().where(t.stock_points.c.wake_on <= today))))


def last_ids(connection: Connection, *tables: str) -> tuple[int | None, ...]:
    """For tables that are only added to, this tells whether anything has changed."""
    lasts = (select(func.max(t.metadata.tables[name].c.id)).scalar_subquery() for name in tables)
    return tuple(connection.execute(select(*lasts)).one())
