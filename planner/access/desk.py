"""A logged-in user, and the use cases that the user may call."""

import threading
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any, Concatenate, Generic, ParamSpec, TypeAlias, TypeVar

from planner.access.memory import Memory
from planner.access.view import shown
from planner.errors import InputError, Notice
from planner.roles import ADMIN, BUYER, CONTROLLER, ROLES, SITE
from planner.service import credentials
from planner.service.actor import Actor
from planner.service.commands import requests
from planner.service.queries.alert_board import AlertBoard
from planner.service.results import Result
from planner.service.viewer import Viewer
from planner.store.database import Database

EVERYONE = ROLES
SITES_AND_BUYERS = (SITE, BUYER, ADMIN)
THE_OFFICE = (BUYER, CONTROLLER, ADMIN)
BUYERS = (BUYER, ADMIN)
CONTROLLERS = (CONTROLLER, ADMIN)
ADMINS = (ADMIN,)

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
Seen: TypeAlias = Mapping[str, str] | None  # the fields as a form showed them
Work: TypeAlias = Callable[["Desk"], Result[Value]]  # what is left to store, after a slow part outside the write lock


@dataclass(frozen=True)
class UseCase(Generic[Arguments, Value]):
    roles: Collection[str]
    function: Callable[Concatenate["Desk", Arguments], Value]

    def __call__(self, desk: "Desk", /, *arguments: Arguments.args, **options: Arguments.kwargs) -> Value:
        desk.require(self)
        return self.function(desk, *arguments, **options)


def use_case(
    roles: Collection[str],
) -> Callable[[Callable[Concatenate["Desk", Arguments], Value]], UseCase[Arguments, Value]]:
    return lambda function: UseCase(roles, function)


def as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return format(value, "f") if isinstance(value, Decimal) else str(value)


@dataclass(frozen=True)
class Office:
    """What the users of one server share."""

    database: Database
    fixed_day: date | None = None
    force: bool = False
    board: AlertBoard = field(default_factory=AlertBoard)
    memory: Memory = field(default_factory=Memory)
    heavy_work: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(2))

    def actor(self) -> Actor:
        return Actor.begin(self.database, self.fixed_day, datetime.now(UTC), self.force)

    def recall(self, question: Hashable, edition: object, work_out: Callable[[], Value]) -> Value:
        """A slow answer from memory, or else worked out in its turn."""

        def in_turn() -> Value:
            with self.heavy_work:
                return work_out()

        return self.memory.recall(question, edition, in_turn)

    def desk_for(self, kind: str, secret: str) -> "Desk | None":
        if not (account := credentials.identify(self.database, kind, secret)):
            return None
        actor = replace(self.actor(), user=account.name)
        return Desk(**vars(actor), account=account, office=self)


@dataclass(frozen=True, kw_only=True)
class Desk(Viewer):
    office: Office

    def may(self, use_case: UseCase[..., Any]) -> bool:
        return self.account.role in use_case.roles

    def require(self, use_case: UseCase[..., Any]) -> None:
        if not self.may(use_case):
            raise InputError(f"The role {self.account.role} may not do that. Ask your admin.", code="forbidden")

    def shown(self, value: object) -> Any:
        """All that leaves the server passes through here."""
        return shown(value, to_site=self.is_limited)

    def once(self, key: str | None, request: str, work: Callable[["Desk"], Any]) -> Any:
        return requests.once(self, key, request, work)

    def answer_to(self, key: str) -> Any:
        return requests.answer_to(self, key)

    def done(self, what: str, subject: str, result: Result[Any], row: Value) -> Result[Value]:
        """Records who did it, and answers with the row and the result's warnings."""
        requests.note_change(self, what, subject)
        return Result(row, result.warnings)

    def require_unchanged(self, subject: str, seen: Seen, row: object) -> None:
        now = self.shown(row)  # or a made-up `seen` would draw out a hidden field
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
            last = requests.latest_changes(self, 1, subject)
            who = now.get("entered_by") or (last[0].user if last else None)
            by = f" The last change on record is by {who}." if who else ""
            text = f"Nothing was saved: {subject} has changed since you opened it.{by} Look, and save again."
            details = [one for one in differences if one.field != "edition"]  # which means nothing to a person
            raise InputError(text, code="changed_meanwhile", details=details)
