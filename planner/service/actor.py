"""Who is acting on which database on which day, and the transactions they work in."""

import getpass
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from functools import cached_property

from planner.errors import InputError, Notice
from planner.planning.model import StockPoint
from planner.planning.settling import settle_before
from planner.planning.terms import Policy
from planner.service import values
from planner.service.results import Result, Value
from planner.service.settings import Settings, shared_settings
from planner.store import Connection
from planner.store.books import read_books, read_settings, update_books
from planner.store.catalogue import project_ends
from planner.store.database import Database
from planner.store.events import Author, Event, record_events
from planner.store.points import load_points, save_points
from planner.units import BEGINNING, NEVER, Day, to_date

_LONGEST_JUMP_DAYS = 31
_POINTS_AT_ONCE = 2000


def current_user() -> str:
    try:
        return values.name(os.environ.get("PLANNER_USER") or getpass.getuser(), "user")
    except (KeyError, OSError):  # a container's user may have no name
        return "unknown"


@dataclass(frozen=True)
class Actor:
    database: Database
    today: Day
    dated_by_hand: bool = True
    force: bool = False
    user: str = field(default_factory=current_user)

    @classmethod
    def begin(cls, database: Database, today: date | None, now: datetime, force: bool = False) -> "Actor":
        """On the date given, or else on the company's business date at the moment `now`."""
        if today is None:
            with database.reading() as connection:
                zone = Settings(read_settings(connection))["timezone"]
            return cls(database, now.astimezone(zone).toordinal(), False, force)
        if not values.FIRST_DAY <= today.toordinal() < values.LAST_DAY:
            raise InputError(f"Today cannot be {today}. Check the year.", code="implausible_today", field="today")
        return cls(database, today.toordinal(), True, force)

    @contextmanager
    def reading(self) -> Iterator["Transaction"]:
        with self.database.reading() as connection:
            yield Transaction(connection, self)

    @contextmanager
    def writing(self) -> Iterator["Transaction"]:
        with self.database.writing() as connection:
            tx = Transaction(connection, self)
            self._check_date(tx)
            yield tx

    def _check_date(self, tx: "Transaction") -> None:
        last_run = tx.books.last_run_day
        if tx.today > self.today:
            problem = f"The records have reached {to_date(tx.today)}, so nothing can be dated {to_date(self.today)}."
            if self.dated_by_hand:
                raise InputError(f"{problem} Use that date or a later one.", code="day_closed", field="today")
            tx.warn(f"{problem} This entry gets the later date; check this machine's clock.", "clock_behind")
        if self.dated_by_hand and not self.force and last_run and self.today - last_run > _LONGEST_JUMP_DAYS:
            raise InputError(
                f"{to_date(self.today)} is {self.today - last_run} days after the last run, on {to_date(last_run)}, "
                "and there is no way back. Check the date.",
                code="long_jump",
                field="force",
            )


class Transaction:
    """One transaction. Its `today` is never before the day the records have reached."""

    def __init__(self, connection: Connection, actor: Actor) -> None:
        self.connection = connection
        self.books = read_books(connection)
        self.today = max(actor.today, self.books.open_day or 0)
        self.author = Author(actor.user, values.moment(datetime.now(UTC)), self.books.last_run_id)
        self.warnings: list[Notice] = []

    @cached_property
    def settings(self) -> Settings:
        return shared_settings(frozenset(read_settings(self.connection).items()))

    @cached_property
    def policy(self) -> Policy:
        settings = self.settings
        return Policy(
            calendar=settings.calendar,
            assume_receipts=settings["receipts"] == "assumed",
            horizon_days=settings["horizon_days"],
            expedite_days=settings["expedite_days"],
            postpone_days=settings["postpone_days"],
            reduce_share=settings["reduce_share"],
            project_ends=project_ends(self.connection),
        )

    def day(self, typed: date | str, field: str) -> Day:
        return values.day(typed, field, self.today, self.settings["date_order"])

    def period(self, since: date | str | None, until: date | str | None) -> tuple[Day, Day]:
        return self.day(since, "since") if since else BEGINNING, self.day(until, "until") if until else NEVER

    def points_this_morning(self, ids: Collection[int]) -> Iterator[StockPoint]:
        """The stock points with every earlier day settled, in memory only."""
        ordered = sorted(ids)
        for start in range(0, len(ordered), _POINTS_AT_ONCE):
            batch = ordered[start : start + _POINTS_AT_ONCE]
            for point in load_points(self.connection, batch, self.books.settled_through):
                settle_before(point, self.today, self.policy)
                yield point

    def save_entries(self, points: list[StockPoint]) -> None:
        """Store what a person has booked today, and have the next run plan for it."""
        for point in points:
            point.wake_on = min(point.wake_on, self.today)
        save_points(self.connection, points)
        if self.books.open_day != self.today:  # from now on no run or entry may be dated earlier
            update_books(self.connection, open_day=self.today)

    def record(self, events: Iterable[Event]) -> None:
        record_events(self.connection, events, self.today, self.author)

    def warn(self, text: str, code: str, field: str | None = None, **facts: object) -> None:
        self.warnings.append(Notice(text, code, field, facts=facts))

    def result(self, value: Value) -> Result[Value]:
        return Result(value, self.warnings)
