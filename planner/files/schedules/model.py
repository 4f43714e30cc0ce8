"""What every schedule reader gives, and the checks that they share."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from planner.errors import InputError, Notice
from planner.files import limits
from planner.files.phrases import counted, quoted


class ScheduledTask(NamedTuple):
    code: str
    name: str
    start: date
    finish: date
    has_started: bool  # the file says so; a start in the past may only be stale


class Schedule(NamedTuple):
    tasks: list[ScheduledTask]
    status_date: date | None = None  # up to which progress is recorded
    saved: str | None = None  # an ISO date, with a time where the file has one
    records_progress: bool = False
    warnings: Sequence[Notice] = ()


def damaged(cause: str) -> InputError:
    return InputError(f"The schedule is damaged: {cause}. Export it again.", code="damaged_schedule", field="file")


def first_day(where: str, *texts: str | None) -> date | None:
    """Of the first that is filled in. Both formats write ISO dates in the project's own time."""
    text = next(filter(None, texts), None)
    try:
        return date.fromisoformat(text[:10]) if text else None
    except ValueError:
        raise damaged(f"{where} has {quoted(text)} for a date") from None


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
