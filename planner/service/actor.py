"""Who is acting on which database on which day, and the transactions they work in."""

import getpass
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from functools import cached_property
from typing import Self

from planner.errors import InputError, Notice
from planner.planning.correcting import rewind
from planner.planning.model import StockPoint
from planner.planning.settling import settle_before
from planner.planning.terms import Policy
from planner.service import values
from planner.service.booking import save_and_book
from planner.service.results import Result, Value
from planner.service.settings import Settings, shared_settings
from planner.store import Connection
from planner.store.books import read_books, read_settings, update_books
from planner.store.catalogue import point_names, project_ends, project_late_costs
from planner.store.database import Database, Joined
from planner.store.delays import load_delays
from planner.store.events import Author, Event, record_events
from planner.store.points import awake_points, load_points
from planner.store.purchase_orders import suppliers_sent_to
from planner.store.stock import redate_entries
from planner.units import BEGINNING, NEVER, Day, to_date

_LONGEST_JUMP_DAYS = 31
_LONGEST_SET_UP_DAYS = 366
_CLOCK_DRIFT = timedelta(hours=1)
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
    near_midnight: bool = False  # so another machine may already be on the next day

    @classmethod
    def begin(cls, database: Database, today: date | None, now: datetime, force: bool = False) -> "Actor":
        """On the date given, or else on the company's business date at the moment `now`."""
        if today is None:
            with database.reading() as connection:
                zone = Settings(read_settings(connection))["timezone"]
            day, soon = (moment.astimezone(zone).toordinal() for moment in (now, now + _CLOCK_DRIFT))
            return cls(database, day, dated_by_hand=False, force=force, near_midnight=soon > day)
        if not values.FIRST_DAY <= today.toordinal() < values.LAST_DAY:
            raise InputError(f"Today cannot be {today}. Check the year.", code="implausible_today", field="today")
        return cls(database, today.toordinal(), force=force)

    @contextmanager
    def reading(self) -> Iterator["Transaction"]:
        with self.database.reading() as connection:
            yield Transaction(connection, self)

    @contextmanager
    def writing(self) -> Iterator["Transaction"]:
        with self.database.writing() as connection:
            tx = Transaction(connection, self)
            self._check_date(tx)
            if (tx.books.open_day or 0) > tx.today:
                reopen(tx)
            if not tx.books.last_run_day and tx.books.last_entry_day != tx.today:
                update_books(connection, last_entry_day=tx.today)
            yield tx

    @contextmanager
    def together(self, *, writing: bool = False) -> Iterator[Self]:
        """An actor whose transactions are all parts of one."""
        with self.database.writing() if writing else self.database.reading() as connection:
            yield replace(self, database=Joined(self.database, connection))

    def _check_date(self, tx: "Transaction") -> None:
        if tx.today > self.today:
            problem = f"The records have reached {to_date(tx.today)}, so nothing can be dated {to_date(self.today)}."
            if self.dated_by_hand:
                raise InputError(f"{problem} Use that date or a later one.", code="run_is_later", field="today")
            tx.warn(f"{problem} This entry gets the later date; check this machine's clock.", "clock_behind")
        if self.force or not self.dated_by_hand:
            return
        since, what, longest = tx.books.last_run_day, "the last run", _LONGEST_JUMP_DAYS
        if not since and tx.books.last_entry_day and self.today > datetime.now(UTC).toordinal() + 1:
            since, what, longest = tx.books.last_entry_day, "the last entry", _LONGEST_SET_UP_DAYS
        if since and self.today - since > longest:
            text = (
                f"{to_date(self.today)} is {self.today - since} days after {what}, on {to_date(since)}. Check the date."
            )
            raise InputError(text, code="long_jump", field="force")


def reopen(tx: "Transaction") -> None:
    """Something was booked on a day that has not come. No run has built on it, so it need lock nobody out."""
    later = to_date(tx.books.open_day or 0)
    ahead, miscounted = redate_entries(tx.connection, tx.today)
    points = load_points(tx.connection, ahead, tx.books.settled_through, with_past=True)
    for point in points:
        rewind(point, tx.today, tx.policy)
    tx.save_entries(points)
    tx.books = tx.books._replace(open_day=tx.today)
    tx.record([Event(f"entries dated up to {later} were moved to {to_date(tx.today)}")])
    tx.warn(f"Entries dated up to {later}, after today, now count as made today.", "entries_redated")
    if names := point_names(tx.connection, miscounted):
        places = ", ".join(sorted(map(str, names.values()))[:10])
        tx.warn(f"Counts dated after today are set aside. Count again: {places}.", "counts_set_aside")


class Transaction:
    """One transaction. Its `today` is never before the last run."""

    def __init__(self, connection: Connection, actor: Actor) -> None:
        self.connection = connection
        self.books = read_books(connection)
        tomorrow = actor.today + 1
        is_behind = actor.near_midnight and self.books.open_day == tomorrow
        self.today = max(tomorrow if is_behind else actor.today, self.books.last_run_day or 0)
        self.author = Author(actor.user, values.moment(datetime.now(UTC)), self.books.last_run_id)
        self.warnings: list[Notice] = []

    @property
    def next_run(self) -> Day:
        return self.today + 1 if self.books.last_run_day == self.today else self.today

    @cached_property
    def settings(self) -> Settings:
        return shared_settings(frozenset(read_settings(self.connection).items()))

    @cached_property
    def policy(self) -> Policy:
        settings = self.settings
        policy = Policy(
            calendar=settings.calendar,
            assume_receipts=settings["receipts"] == "assumed",
            placing=settings["placing"],
            sent_to=() if settings["placing"] else suppliers_sent_to(self.connection),
            horizon_days=settings["horizon_days"],
            expedite_days=settings["expedite_days"],
            postpone_days=settings["postpone_days"],
            reduce_share=settings["reduce_share"],
            project_ends=project_ends(self.connection),
            supplier_calendar=settings.supplier_calendar,
            late_cost=settings["late_cost"],
            project_late_costs=project_late_costs(self.connection),
            waiting_from=self.books.waiting_from or BEGINNING,
        )
        return replace(policy, delays=load_delays(self.connection)) if policy.prices_waiting else policy

    def forget_policy(self) -> None:
        """After something that it is made of has been stored."""
        self.__dict__.pop("policy", None)

    def day(self, typed: date | str, field: str) -> Day:
        return values.day(typed, field, self.today, self.settings["date_order"])

    def past_day(self, typed: date | str | None) -> Day:
        """The day on which something happened; today unless it is given."""
        day = values.day(typed, "on", self.today, self.settings["date_order"], is_past=True) if typed else self.today
        if day > self.today:
            raise InputError(
                f"{to_date(day)} has not come yet. Give the day it happened.", code="in_future", field="on"
            )
        return day

    def period(self, since: date | str | None, until: date | str | None) -> tuple[Day, Day]:
        return self.day(since, "since") if since else BEGINNING, self.day(until, "until") if until else NEVER

    def points_this_morning(self, ids: Collection[int], *, with_past: bool = False) -> Iterator[StockPoint]:
        """The stock points with every earlier day settled, in memory only."""
        ordered = sorted(ids)
        for start in range(0, len(ordered), _POINTS_AT_ONCE):
            batch = ordered[start : start + _POINTS_AT_ONCE]
            for point in load_points(self.connection, batch, self.books.settled_through, with_past=with_past):
                settle_before(point, self.today, self.policy)
                yield point

    def settle_earlier_days(self) -> None:
        """Before a setting changes, so that days which no run has settled yet keep the one that they had."""
        if self.books.open_day and self.books.settled_through < self.today - 1:
            self.save_entries(list(self.points_this_morning(awake_points(self.connection, self.today))))

    def point_with_past(self, point_id: int) -> StockPoint:
        """As it stands this morning, ready to be corrected."""
        (point,) = self.points_this_morning([point_id], with_past=True)
        return point

    def save_entries(self, points: list[StockPoint]) -> None:
        """Store what a person has booked today, and have the next run plan for it."""
        for point in points:
            point.wake_on = min(point.wake_on, self.today)
            point.planned_for = -1  # an order may have moved, and with it the others' ride
        self.save(points)

    def save(self, points: list[StockPoint]) -> None:
        """Where nothing that a plan depends on has changed."""
        save_and_book(self.connection, points, self.settings)
        if self.books.open_day != self.today:
            update_books(self.connection, open_day=self.today)

    def record(self, events: Iterable[Event]) -> None:
        record_events(self.connection, events, self.today, self.author)

    def warn(
        self, text: str, code: str, field: str | None = None, *, question: str | None = None, **facts: object
    ) -> None:
        self.warnings.append(Notice(text, code, field, facts=facts, question=question))

    def doubt(self, text: str, code: str, field: str | None = None) -> None:
        """Of something unusual. The pages ask before they store it, and the other front ends warn."""
        self.warn(text, code, field, question=text)

    def result(self, value: Value) -> Result[Value]:
        return Result(value, self.warnings)
