"""Who is working on which database on which day, and the transactions they work in."""

import getpass
import logging
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import Connection, select

from planner.errors import InputError
from planner.planning.model import StockPoint
from planner.planning.settling import settle_before
from planner.planning.terms import Policy
from planner.service import values
from planner.service.settings import Settings, shared_settings
from planner.store import tables as t
from planner.store.books import read_books, read_settings, update_books
from planner.store.bulk import append_rows, fetch
from planner.store.database import Database
from planner.store.demands import Author
from planner.store.points import load_points
from planner.units import Day, to_date

log = logging.getLogger("planner")

Row: TypeAlias = dict[str, Any]
Progress: TypeAlias = Callable[[int, int], None]  # done, total

_LONGEST_JUMP_DAYS = 31
_POINTS_AT_ONCE = 2000


class Listing(NamedTuple):
    """Rows for a person or a program. The field names are a promise; the notes are not."""

    columns: Sequence[str]
    rows: list[Row]
    notes: Sequence[str] = ()

    @classmethod
    def of(cls, columns: Sequence[str], rows: Iterable[Iterable[Any]], notes: Sequence[str] = ()) -> "Listing":
        return cls(columns, [dict(zip(columns, row, strict=True)) for row in rows], notes)


def no_progress(done: int, total: int) -> None:
    pass


def current_user() -> str:
    try:
        return values.name(os.environ.get("PLANNER_USER") or getpass.getuser(), "user name")
    except (KeyError, OSError):  # a container's user may have no name
        return "unknown"


@dataclass(frozen=True)
class Session:
    database: Database
    today: Day
    dated_by_hand: bool = True
    force: bool = False
    user: str = field(default_factory=current_user)

    @classmethod
    def begin(cls, database: Database, today: date | None, now: datetime, force: bool = False) -> "Session":
        """On the date given, or else on the company's business date at the moment `now`."""
        if today is None:
            with database.reading() as connection:
                zone = Settings(read_settings(connection))["timezone"]
            return cls(database, now.astimezone(zone).toordinal(), False, force)
        if not values.FIRST_DAY <= today.toordinal() < values.LAST_DAY:
            raise InputError(f"Today cannot be {today}. Check the year of --today.")
        return cls(database, today.toordinal(), True, force)

    @contextmanager
    def reading(self) -> Iterator["Work"]:
        with self.database.reading() as connection:
            yield Work(connection, self)

    @contextmanager
    def writing(self) -> Iterator["Work"]:
        with self.database.writing() as connection:
            work = Work(connection, self)
            self._check_date(work)
            yield work

    def _check_date(self, work: "Work") -> None:
        last_run = work.books.last_run_day
        if work.today > self.today:
            problem = f"The records have reached {to_date(work.today)}, so nothing can be dated {to_date(self.today)}."
            if self.dated_by_hand:
                raise InputError(f"{problem} Use that date or a later one.")
            log.warning("%s This entry gets the later date; check this machine's clock.", problem)
        if self.dated_by_hand and not self.force and last_run and self.today - last_run > _LONGEST_JUMP_DAYS:
            raise InputError(
                f"{to_date(self.today)} is {self.today - last_run} days after the last run, on {to_date(last_run)}, "
                "and there is no way back. Check --today, or add --force."
            )


class Work:
    """One transaction. Its `today` is never before the day the records have reached."""

    def __init__(self, connection: Connection, session: Session) -> None:
        self.connection = connection
        self.books = read_books(connection)
        self.today = max(session.today, self.books.open_day or 0)
        self.author = Author(session.user, values.moment(datetime.now(UTC)), self.books.last_run_id)

    @cached_property
    def settings(self) -> Settings:
        return shared_settings(frozenset(read_settings(self.connection).items()))

    @cached_property
    def policy(self) -> Policy:
        settings, projects = self.settings, t.projects.c
        ends = fetch(self.connection, select(projects.id, projects.ends).where(projects.ends.is_not(None)))
        return Policy(
            calendar=settings.calendar,
            assume_receipts=settings["receipts"] == "assumed",
            horizon_days=settings["horizon_days"],
            expedite_days=settings["expedite_days"],
            postpone_days=settings["postpone_days"],
            reduce_share=settings["reduce_share"],
            project_ends=dict(ends),
        )

    def day(self, typed: date | str) -> Day:
        return values.day(typed, self.today, self.settings["date_order"])

    def points_this_morning(self, ids: Collection[int]) -> Iterator[StockPoint]:
        """The stock points with every earlier day settled, in memory only."""
        ordered = sorted(ids)
        for start in range(0, len(ordered), _POINTS_AT_ONCE):
            batch = ordered[start : start + _POINTS_AT_ONCE]
            for point in load_points(self.connection, batch, self.books.settled_through):
                settle_before(point, self.today, self.policy)
                yield point

    def close_earlier_days(self) -> None:
        """Once something is booked today, no run or entry may be dated before it."""
        if self.books.open_day != self.today:
            update_books(self.connection, open_day=self.today)

    def record(self, events: Iterable[tuple[int | None, int | None, str]]) -> None:
        """Log who did what, as (stock point, order, text)."""
        columns = ("stock_point_id", "order_id", "text", "day", *Author._fields)
        append_rows(self.connection, t.events, columns, [(*event, self.today, *self.author) for event in events])
