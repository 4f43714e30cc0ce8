"""The tasks that lost their name or place in a schedule, and still hold the materials of the work that they were."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, select

from planner.store import tables as t
from planner.store.bulk import append_records
from planner.units import Day


class _Note(NamedTuple):
    """Kept with what else is remembered of imports."""

    kind: str
    fingerprint: str  # the task's id
    day: Day


def _kind(project_id: int) -> str:
    return f"stranded materials {project_id}"


def stranded_tasks(connection: Connection, project_id: int) -> set[int]:
    return set(map(int, connection.scalars(select(t.imports.c.fingerprint).filter_by(kind=_kind(project_id)))))


def replace_stranded(connection: Connection, project_id: int, task_ids: Collection[int], today: Day) -> None:
    if set(task_ids) != stranded_tasks(connection, project_id):
        kind = _kind(project_id)
        connection.execute(t.imports.delete().filter_by(kind=kind))
        append_records(connection, t.imports, [_Note(kind, str(task_id), today) for task_id in sorted(task_ids)])
