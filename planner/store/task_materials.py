"""What each schedule last said of its tasks' materials."""

from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import Connection

from planner.store import tables as t
from planner.store.bulk import among, append_records, fetch_records, select_record
from planner.units import Quantity


class TaskMaterial(NamedTuple):
    """Of one task and item."""

    task_id: int
    item_id: int
    needed: Quantity = 0  # from our stock, over the whole task
    got_elsewhere: Quantity = 0  # used by the schedule's account, and never issued by us
    asked: Quantity = 0  # by its demands as the import left them; any other sum is a person's doing
    refs: tuple[str, ...] = ()
    id: int = 0


def materials_of(connection: Connection, project_id: int) -> list[TaskMaterial]:
    query = select_record(TaskMaterial, t.task_materials).join(t.tasks).where(t.tasks.c.project_id == project_id)
    rows = fetch_records(connection, TaskMaterial, query.order_by(t.task_materials.c.id))
    return [line._replace(refs=tuple(filter(None, str(line.refs).split("\n")))) for line in rows]


def replace_materials(connection: Connection, old: Iterable[TaskMaterial], new: Iterable[TaskMaterial]) -> None:
    if ids := [line.id for line in old]:
        connection.execute(t.task_materials.delete().where(among(connection, t.task_materials.c.id, ids)))
    append_records(connection, t.task_materials, list(new), refs=lambda line: "\n".join(line.refs))
