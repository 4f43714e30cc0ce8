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
from planner.service.commands.following import MovedDemand, TaskChange, find_moves, moved_rows, revisions_for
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
from planner.store.catalogue import Project, key_of, save_project
from planner.store.demands import store_demands
from planner.store.tasks import Task, Version, add_tasks, add_version, save_tasks, tasks_of, versions_of
from planner.units import to_date

_NO_OPTIONS = ReadOptions()
_LONGEST_TASK_NAME = 500


class MovedTask(NamedTuple):
    task: str
    name: str | None
    was: date
    start: date
    days: int  # later; or earlier, if negative


class Slip(NamedTuple):
    """The counts are of tasks."""

    added: int
    changed: int
    removed: int
    unchanged: int
    tasks: list[MovedTask]
    demands: list[MovedDemand]
    orders: list[MistimedOrder]
    missed: list[MissedDate]
    cost_change: Decimal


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
) -> Result[Slip]:
    """`older` lets in a schedule that is older than the stored one."""
    return store_schedule(actor, read_file(actor, data, reading, which), project, dry_run=dry_run, older=older)


def read_file(actor: Actor, data: bytes, reading: ReadOptions, which: str | None) -> Schedule:
    """Apart from storing it, so that other writers need not wait meanwhile."""
    with actor.reading() as tx:
        reading = replace(reading, date_order=reading.date_order or tx.settings["date_order"], today=to_date(tx.today))
    return read_schedule(data, reading, which)


def store_schedule(actor: Actor, schedule: Schedule, project: str, *, dry_run: bool, older: bool) -> Result[Slip]:
    with suppress(_DryRunError), actor.writing() as tx:
        tx.warnings += schedule.warnings
        owner = Places(tx).project(project)
        tasks = _checked_tasks(tx, owner, schedule)
        _note_version(tx, owner, schedule, tasks, older)
        slip = _store(tx, owner, tasks, schedule.records_progress)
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


def _note_version(tx: Transaction, project: Project, schedule: Schedule, tasks: dict[str, Task], older: bool) -> None:
    # Fingerprints are stored, so what goes into one never changes.
    content = repr(
        sorted((key, task.name, task.start, task.finish, task.has_started, None) for key, task in tasks.items())
    )
    fingerprint = hashlib.blake2b(content.encode(), digest_size=16).hexdigest()
    version = Version(fingerprint, schedule.status_date.toordinal() if schedule.status_date else None, schedule.saved)
    if versions := versions_of(tx.connection, project.id):
        stored, cause = versions[-1], _why_older(version, versions)
        if cause and fingerprint == stored.fingerprint:
            return
        if cause and not older:
            text = f"Nothing was stored. This schedule is older than the one {project.name} has: {cause}. "
            raise InputError(
                f"{text}Use the latest, or say that this replaces it.", code="older_schedule", field="older"
            )
        # A spreadsheet has no dates of its own, and must not make an old export look new.
        version = Version(fingerprint, version.status_date or stored.status_date, version.saved or stored.saved)
    if not versions or version != versions[-1]:
        add_version(tx.connection, project.id, version, tx.today, tx.author)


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


def _store(tx: Transaction, project: Project, tasks: dict[str, Task], records_progress: bool) -> Slip:
    stored = {key_of(task.code): task for task in tasks_of(tx.connection, project.id)}
    fresh = [task for key, task in tasks.items() if key not in stored]
    changes = []
    for key, old in stored.items():
        new = tasks[key]._replace(id=old.id) if key in tasks else old._replace(gone_on=old.gone_on or tx.today)
        if new != old:
            changes.append(TaskChange(old, new))
    add_tasks(tx.connection, fresh)
    save_tasks(tx.connection, [change.new for change in changes])
    if fresh or changes:
        save_project(tx.connection, project._replace(schedule_ends=max(task.finish for task in tasks.values())))

    moves = find_moves(tx, changes)
    point_ids = {move.demand.stock_point_id for move in moves}
    before = Prospect(tx, point_ids)
    revisions = revisions_for(tx, moves, before.counted_through, records_progress)
    store_demands(tx.connection, revisions, tx.today, tx.author)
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
    )
