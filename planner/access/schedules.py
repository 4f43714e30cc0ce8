"""A project's building schedule, for those who may see the project."""

from collections.abc import Callable
from typing import Any

from planner.access import site
from planner.access.desk import Desk, Done, Right, Row
from planner.access.imports import reading_of
from planner.errors import InputError
from planner.files.schedules import Schedule
from planner.service import values
from planner.service.commands.schedules import read_file, store_schedule
from planner.service.queries import tasks
from planner.store.catalogue import key_of


def list_tasks(desk: Desk, project: str | None = None, search: str = "") -> list[Row]:
    names: list[str | None] = (
        [desk.project(project).name]
        if project
        else [None]
        if desk.may(Right.OVERSEE)
        else [one.name for one in desk.projects]
    )
    words = key_of(values.text(search, "search", 200)).split()
    rows = (row for name in names for row in desk.rows(tasks.list_tasks(desk.actor, name)))
    return [row for row in rows if all(word in key_of(f"{row['task']} {row['name'] or ''}") for word in words)]


def task(desk: Desk, project: str, code: str) -> Row:
    if found := next(
        (row for row in list_tasks(desk, desk.project(project).name) if key_of(row["task"]) == key_of(code)), None
    ):
        return found
    raise InputError(f"There is no task {code!r}.", code="not_found", field="task")


def look_ahead(desk: Desk, project: str, weeks: int, start: int, size: int) -> tuple[list[Row], bool]:
    """The tasks from place `start` on, those that have materials first, and whether there are more."""
    ahead = sorted(tasks.look_ahead(desk.actor, desk.project(project).name, weeks), key=lambda one: not one.materials)
    shown = ahead[start : start + size]
    ids = [material.demand.id for one in shown for material in one.materials]
    demands = {row["ref"]: row for row in site.demand_rows(desk, ids)}
    rows = [
        one.task._asdict() | {"materials": [demands[ref] for m in one.materials if (ref := m.demand.ref) in demands]}
        for one in shown
    ]
    return rows, len(ahead) > start + size


def read(desk: Desk, project: str, data: bytes, given: dict[str, Any]) -> Callable[[Desk], Done]:
    """Reads the file without holding up any writer, and returns the work that stores it."""
    desk.require(Right.ENTER)
    name, which = desk.project(project).name, values.text(given.get("which") or "", "which") or None
    with desk.office.heavy_work:
        schedule = read_file(desk.actor, data, reading_of(given), which)
    return lambda desk: _store(desk, name, schedule, bool(given.get("dry_run")), bool(given.get("older")))


def _store(desk: Desk, name: str, schedule: Schedule, dry_run: bool, older: bool) -> Done:
    result = store_schedule(desk.actor, schedule, name, dry_run=dry_run, older=older)
    slip = result.value
    if not desk.may(Right.OVERSEE):
        own = {one.name for one in desk.projects}
        orders = [order for order in slip.orders if order.location in desk.locations.values()]
        slip = slip._replace(orders=orders, missed=[line for line in slip.missed if line.project in own])
    row = {
        field: [one._asdict() for one in value] if isinstance(value, list) else value
        for field, value in slip._asdict().items()
    }
    return (
        Done(desk.visible(row), list(result.warnings))
        if dry_run
        else desk.done("imported the schedule of", f"project {name}", result, row)
    )
