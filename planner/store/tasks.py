"""Projects' tasks, and the schedules that they came from. A task that leaves its schedule is kept, as gone."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection

from planner.store import tables as t
from planner.store.bulk import (
    among,
    append_records,
    equal_if_given,
    fetch_records,
    insert_one,
    select_record,
    update_records,
)
from planner.store.catalogue import key_of
from planner.store.events import Author
from planner.units import Day

_TASK = t.tasks.c


class Task(NamedTuple):
    id: int
    project_id: int
    code: str
    name: str
    start: Day
    finish: Day
    has_started: bool
    gone_on: Day | None = None


class Version(NamedTuple):
    """A schedule that has been imported."""

    fingerprint: str
    status_date: Day | None
    saved: str | None


def tasks_of(connection: Connection, project_id: int | None) -> list[Task]:
    """By start; of every project if none is given."""
    return _find(connection, equal_if_given(_TASK.project_id, project_id))


def tasks_by_id(connection: Connection, ids: Collection[int]) -> dict[int, Task]:
    return {task.id: task for task in _find(connection, among(connection, _TASK.id, ids))} if ids else {}


def task_called(connection: Connection, project_id: int, code: str) -> Task | None:
    return next(iter(_find(connection, _TASK.project_id == project_id, _TASK.key == key_of(code))), None)


def gone_tasks(connection: Connection) -> list[Task]:
    return _find(connection, _TASK.gone_on.is_not(None))


def _find(connection: Connection, *conditions: ColumnElement[bool]) -> list[Task]:
    query = select_record(Task, t.tasks).where(*conditions).order_by(_TASK.start, _TASK.id)
    return fetch_records(connection, Task, query)


def add_tasks(connection: Connection, tasks: Iterable[Task]) -> range:
    return append_records(connection, t.tasks, list(tasks), key=lambda task: key_of(task.code))


def save_tasks(connection: Connection, tasks: Iterable[Task]) -> None:
    changeable = [name for name in Task._fields if name not in ("id", "project_id")]
    update_records(connection, t.tasks, list(tasks), only=changeable)


def versions_of(connection: Connection, project_id: int) -> list[Version]:
    """As they were imported, so the last is the stored one."""
    query = select_record(Version, t.schedules).filter_by(project_id=project_id).order_by(t.schedules.c.id)
    return fetch_records(connection, Version, query)


def add_version(connection: Connection, project_id: int, version: Version, today: Day, author: Author) -> None:
    entered = {"day": today, "entered_by": author.entered_by, "entered_at": author.entered_at}
    insert_one(connection, t.schedules, project_id=project_id, **version._asdict(), **entered)
