"""What one user may see and do."""

import re
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple

from planner.errors import InputError, Notice
from planner.service import credentials, values
from planner.service.actor import Actor, Transaction
from planner.service.names import Places, unknown
from planner.service.queries.alert_board import AlertBoard
from planner.service.results import Listing, Result
from planner.store.catalogue import Project, key_of, location_names, projects_by_key
from planner.store.database import Database
from planner.store.paging import Window
from planner.store.requests import ChangeRow, earlier_answer, keep_answer, latest_changes, record_change
from planner.store.users import User
from planner.units import to_date

Row = dict[str, Any]
Seen = Mapping[str, str] | None  # the fields as a form showed them

MONEY = frozenset(
    {"price", "price_breaks", "value", "discount", "order_cost", "delivery_cost", "free_above"}
    | {"holding_rate", "holding_cost", "change_cost", "max_ahead_value", "cost_change"}
)
_ANSWERS_KEPT = timedelta(days=30)
_LARGEST_KEY = 2**31 - 1


class Right(Enum):
    """Each with the roles that have it. Every user may see demand, deliveries, stock and items, within its projects."""

    ENTER = ("site", "buyer", "admin")
    OVERSEE = ("buyer", "controller", "admin")  # all projects, with money
    BUY = ("buyer", "admin")
    REPORT = ("controller", "admin")
    ADMINISTER = ("admin",)


class Page(NamedTuple):
    rows: list[Row]
    next: str | None = None  # the cursor of the page after


class Done(NamedTuple):
    row: Row
    warnings: list[Notice]


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else format(value, "f") if isinstance(value, Decimal) else str(value)


def window(cursor: str | None, size: int) -> Window:
    if cursor and not re.fullmatch(r"[0-9]{1,10}(\.[0-9]{1,10}){0,3}", cursor):
        raise InputError("That cursor is none of ours. Start the list again.", code="bad_cursor", field="cursor")
    return Window(size, tuple(min(int(part), _LARGEST_KEY) for part in cursor.split(".")) if cursor else ())


def cursor_after(last: Iterable[int] | None) -> str | None:
    return ".".join(map(str, last)) if last else None


@dataclass(frozen=True)
class Office:
    """What the users of one server share."""

    database: Database
    fixed_day: date | None = None
    force: bool = False
    board: AlertBoard = field(default_factory=AlertBoard)
    heavy_work: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(2))

    def actor(self) -> Actor:
        return Actor.begin(self.database, self.fixed_day, datetime.now(UTC), self.force)

    def desk_for(self, kind: str, secret: str) -> "Desk | None":
        with self.database.reading() as connection:
            user = credentials.holder(connection, kind, secret)
        return Desk(self, replace(self.actor(), user=user.name), user) if user else None


@dataclass(frozen=True)
class Desk:
    office: Office
    actor: Actor
    user: User

    @property
    def today(self) -> date:
        return to_date(self.actor.today)

    def may(self, right: Right) -> bool:
        return self.user.role in right.value

    def require(self, right: Right) -> None:
        if not self.may(right):
            raise InputError(f"The role {self.user.role} may not do that. Ask your admin.", code="forbidden")

    @cached_property
    def projects(self) -> list[Project]:
        """Those that the user may see, by name."""
        with self.actor.reading() as tx:
            known = [project for _, project in sorted(projects_by_key(tx.connection).items())]
        return [project for project in known if self.may(Right.OVERSEE) or project.id in self.user.projects]

    @cached_property
    def locations(self) -> dict[int, str]:
        with self.actor.reading() as tx:
            names = location_names(tx.connection)
        return names if self.may(Right.OVERSEE) else {one.location_id: names[one.location_id] for one in self.projects}

    def project(self, name: str) -> Project:
        """Someone else's is refused as if there were none."""
        key = key_of(values.name(name, "project"))
        if found := next((project for project in self.projects if key_of(project.name) == key), None):
            return found
        if self.may(Right.OVERSEE):
            with self.actor.reading() as tx:
                return Places(tx).existing_project(name)
        own = [project.name for project in self.projects]
        raise InputError(f"You have no project {name!r}.", code="forbidden", field="project", choices=own)

    def location(self, name: str) -> int:
        key = key_of(values.name(name, "location"))
        if found := next((place for place, known in self.locations.items() if key_of(known) == key), None):
            return found
        if self.may(Right.OVERSEE):
            raise unknown("location", name)
        raise InputError(
            f"You have no location {name!r}.", code="forbidden", field="location", choices=self.locations.values()
        )

    def project_ids(self, name: str | None = None) -> Collection[int] | None:
        """None is all."""
        return [self.project(name).id] if name else None if self.may(Right.OVERSEE) else self.user.projects

    def location_ids(self, name: str | None = None) -> Collection[int] | None:
        return [self.location(name)] if name else None if self.may(Right.OVERSEE) else self.locations

    def visible(self, row: Row) -> Row:
        return row if self.may(Right.OVERSEE) else {name: value for name, value in row.items() if name not in MONEY}

    def rows(self, listing: Listing[Any]) -> list[Row]:
        return list(map(self.visible, listing.as_dicts()))

    @contextmanager
    def reading(self) -> Iterator[tuple[Actor, Transaction]]:
        """Both see one moment."""
        self.locations  # noqa: B018  (loaded first, since a second connection might have to wait for this one)
        with self.actor.together() as actor, actor.reading() as tx:
            yield actor, tx

    def once(self, key: str | None, request: str, work: Callable[["Desk"], Any]) -> Any:
        """Do the work, its checks and the keeping of its answer in one transaction; or give the answer kept."""
        with self.office.database.queue, self.actor.together(writing=True) as actor, actor.reading() as tx:
            if key and (earlier := earlier_answer(tx.connection, self.user.id, credentials.digest(key))):
                if earlier[0] != request:
                    text = "That key was used for another request. Give each request its own."
                    raise InputError(text, code="key_reused", field="Idempotency-Key")
                return earlier[1]
            answer = work(replace(self, actor=actor))
            if key:
                times = credentials.now(), credentials.now(-_ANSWERS_KEPT)
                keep_answer(tx.connection, self.user.id, credentials.digest(key), request, answer, *times)
            return answer

    def answer_to(self, key: str) -> Any:
        with self.actor.reading() as tx:
            earlier = earlier_answer(tx.connection, self.user.id, credentials.digest(key))
        return earlier and earlier[1]

    def done(self, what: str, subject: str, result: Result[Any], row: Row | None = None) -> Done:
        """Records who did it."""
        with self.actor.database.writing() as connection:
            record_change(connection, ChangeRow(self.user.name, credentials.now(), what, subject))
        return Done(self.visible(result.value._asdict() if row is None else row), list(result.warnings))

    def require_unchanged(self, subject: str, seen: Seen, now: Row) -> None:
        differences = [
            Notice(
                f"{name.replace('_', ' ').capitalize()}: {was or 'blank'} is now {as_text(now[name]) or 'blank'}.",
                "changed",
                name,
            )
            for name, was in (seen or {}).items()
            if name in now and as_text(now[name]) != was
        ]
        if differences:
            with self.actor.reading() as tx:
                last = latest_changes(tx.connection, 1, subject)
            who = now.get("entered_by") or (last and last[0].user)
            by = f" The last change on record is by {who}." if who else ""
            text = f"Nothing was saved: {subject} has changed since you opened it.{by} Look, and save again."
            raise InputError(text, code="changed_meanwhile", details=differences)
