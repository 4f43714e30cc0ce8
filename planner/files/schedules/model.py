"""What every schedule reader gives, and the checks that they share."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from planner.errors import InputError, Notice
from planner.files import limits
from planner.files.phrases import counted, listed, quoted

Record: TypeAlias = dict[str, str]  # the fields that are filled in

_DAY = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?!\d)")
_TIME = re.compile(r"T\d\d:\d\d:\d\d")
_AMOUNT = re.compile(r"(?:\d{1,15}(?:[.,]\d{0,30})?|[.,]\d{1,30})(?:[eE][-+]?\d\d?)?")


class ScheduledTask(NamedTuple):
    code: str
    name: str
    start: date
    finish: date
    has_started: bool  # the file says so; a start in the past may only be stale


class Material(NamedTuple):
    code: str  # or its name, if it has no code of its own
    name: str
    unit: str
    price: Decimal | None


class Assignment(NamedTuple):
    """A quantity is None if the file has no number from zero up for it."""

    task: str
    material: Material
    used: Decimal | None
    remaining: Decimal | None


class Schedule(NamedTuple):
    tasks: list[ScheduledTask]
    status_date: date | None = None  # up to which progress is recorded
    saved: str | None = None  # an ISO date, with a time where the file has one
    records_progress: bool = False
    warnings: Sequence[Notice] = ()
    assignments: Sequence[Assignment] = ()  # of materials only
    has_resources: bool = False  # of any kind; an export may leave them all out


def damaged(cause: str) -> InputError:
    return InputError(f"The schedule is damaged: {cause}. Export it again.", code="damaged_schedule", field="file")


def first_day(where: str, *texts: str | None) -> date | None:
    """Of the first that is filled in. All formats write year, month and day, in the project's own time."""
    if not (text := next(filter(None, texts), None)):
        return None
    try:
        if match := _DAY.match(text):
            return date(*map(int, match.groups()))
    except ValueError:
        pass
    raise damaged(f"{where} has {quoted(text)} for a date")


def moment(text: str | None) -> str | None:
    """Padded, so that two can be compared as text."""
    if not text or not (day := _DAY.match(text)):
        return None
    time = _TIME.match(text, day.end())
    return "-".join(part.zfill(2) for part in day.groups()) + (time[0] if time else "")


def amount(text: str | None) -> Decimal | None:
    """No format groups thousands, but an XER has the decimal mark of the computer that wrote it."""
    return Decimal(text.replace(",", ".")) if text and _AMOUNT.fullmatch(text) else None


def choose_project(names: Mapping[str, str], which: str | None) -> str:
    """`names` are by the file's own key, and one of those is returned."""
    counts = Counter(name.casefold() for name in names.values())
    keys = {name if counts[name.casefold()] == 1 else f"{name} ({key})": key for key, name in names.items()}
    matching = [key for name, key in keys.items() if not which or name.casefold() == which.strip().casefold()]
    if len(matching) == 1:
        return matching[0]
    lack = f"has no project {quoted(which)}. It holds" if which else "holds several projects:"
    text = f"The file {lack} {listed([*map(quoted, keys)], most=30)}. Say which to read."
    raise InputError(text, code="project_unclear", field="which", choices=keys)


def odd_bytes() -> Notice:
    return Notice("The file has bytes that are no letters. Each is shown as \ufffd.", "odd_bytes", "file")


class TaskList:
    def __init__(self) -> None:
        self.tasks: list[ScheduledTask] = []
        self._undated: list[str] = []

    def add(self, code: str, name: str, start: date | None, finish: date | None, has_started: bool) -> None:
        """A milestone may have only one of its dates."""
        if len(self.tasks) + len(self._undated) >= limits.TASKS:
            raise limits.too_large_a_schedule(f"{limits.TASKS:,} tasks")
        if start := start or finish:
            self.tasks.append(ScheduledTask(code, name, start, max(start, finish or start), has_started))
        else:
            self._undated.append(code)

    def warnings(self) -> list[Notice]:
        if not self._undated:
            return []
        text = f"Left out {counted(len(self._undated), 'row')} without dates, the first {quoted(self._undated[0])}."
        return [Notice(text, "rows_skipped")]
