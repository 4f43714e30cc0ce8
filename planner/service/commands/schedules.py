"""Importing a project's building schedule, which moves the demand that is tied to its tasks."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.files import ReadOptions
from planner.files.schedules import Schedule, read_schedule
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.following import (
    MovedDemand,
    TaskChange,
    find_moves,
    moved_rows,
    revisions_for,
)
from planner.service.commands.materials.choices import MaterialChoices
from planner.service.commands.materials.renumbering import followers_after_renumbering
from planner.service.commands.materials.resources import Stated, read_usage, tell_of_unread
from planner.service.commands.materials.taking import Taken, points_for, take_materials
from planner.service.names import Places
from planner.service.queries.slips import (
    MissedDate,
    MistimedOrder,
    Prospect,
    cost_change,
    missed_dates,
    mistimed_orders,
)
from planner.service.results import Result
from planner.store.catalogue import Project, item_of_each_point, key_of, save_project
from planner.store.demands import store_demands
from planner.store.task_materials import materials_of
from planner.store.tasks import Task, Version, add_tasks, add_version, save_tasks, tasks_of, versions_of
from planner.units import to_date

_NO_OPTIONS = ReadOptions()
_NO_MATERIALS = MaterialChoices()
_LONGEST_TASK_NAME = 500


class MovedTask(NamedTuple):
    task: str
    name: str | None
    was: date
    start: date
    days: int  # later; or earlier, if negative


class Slip(NamedTuple):
    """The first counts are of tasks, and those of materials are of pairs of a task and an item."""

    added: int
    changed: int
    removed: int
    unchanged: int
    tasks: list[MovedTask]
    demands: list[MovedDemand]
    orders: list[MistimedOrder]
    missed: list[MissedDate]
    cost_change: Decimal
    materials_added: int
    materials_changed: int
    materials_cancelled: int
    materials_unchanged: int
    materials_left_out: int  # assignments
    new_items: list[str]


class _DryRunError(Exception):
    """Rolls back a dry run, which so gives the very answer of a real one."""


def import_schedule(
    actor: Actor,
    data: bytes,
    project: str,
    *,
    reading: ReadOptions = _NO_OPTIONS,
    which: str | None = None,
    dry_run: bool = False,
    older: bool = False,
    materials: MaterialChoices = _NO_MATERIALS,
) -> Result[Slip]:
    """`older` lets in a schedule that is older than the stored one."""
    schedule = read_file(actor, data, reading, which)
    return store_schedule(actor, schedule, project, dry_run=dry_run, older=older, materials=materials)


def read_file(actor: Actor, data: bytes, reading: ReadOptions, which: str | None) -> Schedule:
    """Apart from storing it, so that other writers need not wait meanwhile."""
    with actor.reading() as tx:
        reading = replace(reading, date_order=reading.date_order or tx.settings["date_order"], today=to_date(tx.today))
    return read_schedule(data, reading, which)


def store_schedule(
    actor: Actor,
    schedule: Schedule,
    project: str,
    *,
    dry_run: bool,
    older: bool,
    materials: MaterialChoices = _NO_MATERIALS,
) -> Result[Slip]:
    with suppress(_DryRunError), actor.writing() as tx:
        tx.warnings += schedule.warnings
        owner = Places(tx).project(project)
        tasks = _checked_tasks(tx, owner, schedule)
        why_older = _note_version(tx, owner, schedule, tasks, older)
        slip = _store(tx, owner, tasks, schedule, materials)
        if why_older and not older and (slip.materials_added or slip.materials_changed or slip.materials_cancelled):
            raise _older_schedule(owner, why_older)
        if dry_run:
            raise _DryRunError
    return tx.result(slip)


def _checked_tasks(tx: Transaction, project: Project, schedule: Schedule) -> dict[str, Task]:
    """By key, and without ids."""
    tasks: dict[str, Task] = {}
    for task in schedule.tasks:
        try:
            code = values.name(task.code, "task")
            name = values.text(" ".join(task.name.split())[:_LONGEST_TASK_NAME], "name")
            start, finish = (
                values.plausible_day(day.toordinal(), "file", tx.today) for day in (task.start, task.finish)
            )
        except InputError as error:
            raise InputError(f"Task {task.code[:40]!r}: {error}", code=error.code, field="file") from None
        if (key := key_of(code)) in tasks:
            text = f"Two tasks have the code {code}, so demand could follow either. Give each its own."
            raise InputError(text, code="task_repeated", field="file")
        tasks[key] = Task(0, project.id, code, name, start=start, finish=finish, has_started=task.has_started)
    return tasks


def _note_version(
    tx: Transaction, project: Project, schedule: Schedule, tasks: dict[str, Task], older: bool
) -> str | None:
    """Returns why it is older, of one that has the very tasks that are stored. Its materials may still differ."""
    # Fingerprints are stored, so what goes into one never changes.
    content = repr(
        sorted((key, task.name, task.start, task.finish, task.has_started, None) for key, task in tasks.items())
    )
    fingerprint = hashlib.blake2b(content.encode(), digest_size=16).hexdigest()
    version = Version(fingerprint, schedule.status_date.toordinal() if schedule.status_date else None, schedule.saved)
    if versions := versions_of(tx.connection, project.id):
        stored, cause = versions[-1], _why_older(version, versions)
        if cause and fingerprint == stored.fingerprint:
            return cause
        if cause and not older:
            raise _older_schedule(project, cause)
        # A spreadsheet has no dates of its own, and must not make an old export look new.
        version = Version(fingerprint, version.status_date or stored.status_date, version.saved or stored.saved)
    if not versions or version != versions[-1]:
        add_version(tx.connection, project.id, version, tx.today, tx.author)
    return None


def _older_schedule(project: Project, cause: str) -> InputError:
    text = f"Nothing was stored. This schedule is older than the one {project.name} has: {cause}. "
    return InputError(f"{text}Use the latest, or say that this replaces it.", code="older_schedule", field="older")


def _why_older(new: Version, versions: list[Version]) -> str | None:
    stored = versions[-1]
    if new.status_date and stored.status_date and new.status_date != stored.status_date:
        cause = f"its status date is {to_date(new.status_date)}, against {to_date(stored.status_date)}"
        return cause if new.status_date < stored.status_date else None
    if new.saved and stored.saved and not (new.saved.startswith(stored.saved) or stored.saved.startswith(new.saved)):
        cause = f"it was saved {new.saved.replace('T', ' ')}, against {stored.saved.replace('T', ' ')}"
        return cause if new.saved < stored.saved else None
    seen = [version.fingerprint for version in versions]
    return "it was imported before that one" if new.fingerprint in seen[: seen.index(stored.fingerprint)] else None


def _store_tasks(tx: Transaction, project: Project, tasks: dict[str, Task]) -> tuple[list[Task], list[TaskChange]]:
    """Returns the new ones, with their ids, and the changes to the others."""
    stored = {key_of(task.code): task for task in tasks_of(tx.connection, project.id)}
    fresh = [task for key, task in tasks.items() if key not in stored]
    changes = []
    for key, old in stored.items():
        new = tasks[key]._replace(id=old.id) if key in tasks else old._replace(gone_on=old.gone_on or tx.today)
        if new != old:
            changes.append(TaskChange(old, new))
    ids = add_tasks(tx.connection, fresh)
    save_tasks(tx.connection, [change.new for change in changes])
    if fresh or changes:
        save_project(tx.connection, project._replace(schedule_ends=max(task.finish for task in tasks.values())))
    return [task._replace(id=task_id) for task, task_id in zip(fresh, ids, strict=True)], changes


def _stated_materials(
    tx: Transaction, schedule: Schedule, tasks: list[Task], has_stored: bool, choices: MaterialChoices
) -> Stated | None:
    if not choices.take:
        tell_of_unread(tx, schedule.assignments, has_stored)
        return None
    if has_stored and not schedule.has_resources:
        text = "The file has no resources, so all materials would be cancelled. "
        text += "Export it with its resources, or import it without materials."
        raise InputError(text, code="no_resources", field="file")
    if not schedule.assignments:
        tx.warn("The file assigns no materials to its tasks.", "no_materials")
    scheduled = {key_of(task.code): task for task in tasks if not task.gone_on}
    return read_usage(tx, schedule.assignments, scheduled, choices)


def _store(
    tx: Transaction, project: Project, tasks: dict[str, Task], schedule: Schedule, choices: MaterialChoices
) -> Slip:
    fresh, changes = _store_tasks(tx, project, tasks)
    lines = materials_of(tx.connection, project.id)
    stored = tasks_of(tx.connection, project.id) if choices.take else []
    stated = _stated_materials(tx, schedule, stored, bool(lines), choices)
    followers = followers_after_renumbering(tx, project.id, fresh, changes, lines, choices.take)
    moves = find_moves(tx, followers)
    point_ids = {move.demand.stock_point_id for move in moves}
    if stated:
        point_ids.update(points_for(tx, project, stated).values())
        point_ids.update(item_of_each_point(tx.connection, {line.item_id for line in lines}))
    before = Prospect(tx, point_ids)
    revisions = revisions_for(tx, followers, moves, before.counted_through, schedule.records_progress)
    store_demands(tx.connection, revisions, tx.today, tx.author)
    taken = take_materials(tx, project, {task.id: task for task in stored}, stated, choices) if stated else Taken()
    after = Prospect(tx, point_ids)

    back = sum(1 for change in changes if change.old.gone_on)
    removed = sum(1 for change in changes if change.new.gone_on)
    added, changed = len(fresh) + back, len(changes) - back - removed
    return Slip(
        added=added,
        changed=changed,
        removed=removed,
        unchanged=len(tasks) - added - changed,
        tasks=[
            MovedTask(new.code, new.name or None, to_date(old.start), to_date(new.start), days=new.start - old.start)
            for old, new in changes
            if new.start != old.start
        ],
        demands=moved_rows(tx, moves),
        orders=mistimed_orders(tx, before, after),
        missed=missed_dates(tx, before, after),
        cost_change=cost_change(before, after),
        materials_added=taken.added,
        materials_changed=taken.changed,
        materials_cancelled=taken.cancelled,
        materials_unchanged=taken.unchanged,
        materials_left_out=stated.left_out if stated else len(schedule.assignments),
        new_items=stated.new_items if stated else [],
    )
