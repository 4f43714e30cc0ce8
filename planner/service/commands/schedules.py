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
from planner.service.ties import due_for
from planner.service.unissued import still_open
from planner.store.catalogue import Project, key_of, point_names, save_project
from planner.store.demands import StoredDemand, demands_of_tasks, store_demands
from planner.store.tasks import Task, Version, add_tasks, add_version, save_tasks, tasks_of, versions_of
from planner.units import Day, to_date, to_decimal

_NO_OPTIONS = ReadOptions()
_LONGEST_TASK_NAME = 500


class MovedTask(NamedTuple):
    task: str
    name: str | None
    was: date
    start: date
    days: int  # later; or earlier, if negative


class MovedDemand(NamedTuple):
    ref: str
    item: str
    location: str
    quantity: Decimal
    unit: str | None
    task: str
    was: date
    due: date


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


class _Change(NamedTuple):
    old: Task
    new: Task


class _Move(NamedTuple):
    demand: StoredDemand
    task: Task
    due: Day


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
    for code, name, start, finish, has_started in schedule.tasks:
        try:
            code, name = values.name(code, "task"), values.text(" ".join(name.split())[:_LONGEST_TASK_NAME], "name")
            first, last = (values.plausible_day(day.toordinal(), "file", tx.today) for day in (start, finish))
        except InputError as error:
            raise InputError(f"Task {code[:40]!r}: {error}", code=error.code, field="file") from None
        if (key := key_of(code)) in tasks:
            text = f"Two tasks have the code {code}, so demand could follow either. Give each its own."
            raise InputError(text, code="task_repeated", field="file")
        tasks[key] = Task(0, project.id, code, name, first, last, has_started)
    return tasks


def _note_version(tx: Transaction, project: Project, schedule: Schedule, tasks: dict[str, Task], older: bool) -> None:
    content = repr(sorted((key, *task[3:]) for key, task in tasks.items()))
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
    if version not in versions[-1:]:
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
    changes: dict[int | None, _Change] = {}
    for key, old in stored.items():
        new = tasks[key]._replace(id=old.id) if key in tasks else old._replace(gone_on=old.gone_on or tx.today)
        if new != old:
            changes[old.id] = _Change(old, new)
    add_tasks(tx.connection, fresh)
    save_tasks(tx.connection, (new for _, new in changes.values()))
    if fresh or changes:
        save_project(tx.connection, project._replace(schedule_ends=max(task.finish for task in tasks.values())))

    moves = _moves(tx, changes)
    point_ids = {move.demand.stock_point_id for move in moves}
    before = Prospect(tx, point_ids)
    store_demands(tx.connection, _revisions(tx, moves, before, records_progress), tx.today, tx.author)
    after = Prospect(tx, point_ids)

    back, removed = (sum(bool(change[side].gone_on) for change in changes.values()) for side in (0, 1))
    added, changed = len(fresh) + back, len(changes) - back - removed
    return Slip(
        *(added, changed, removed, len(tasks) - added - changed),
        tasks=[
            MovedTask(new.code, new.name or None, to_date(old.start), to_date(new.start), new.start - old.start)
            for old, new in changes.values()
            if new.start != old.start
        ],
        demands=_moved_rows(tx, moves),
        orders=mistimed_orders(tx, before, after),
        missed=missed_dates(tx, before, after),
        cost_change=cost_change(before, after),
    )


def _moves(tx: Transaction, changes: dict[int | None, _Change]) -> list[_Move]:
    """Also tells of the demand that stays, where a person should look at it."""
    moves, orphans, behind, history, renamed = [], [], [], [], []
    for demand in demands_of_tasks(tx.connection, [old.id for old, _ in changes.values()]):
        old, new = changes[demand.task_id]
        due = due_for(tx, new, demand.days_before)
        if demand.is_history:
            history += [demand] * (old.start != new.start and due >= tx.today and not new.has_started)
        elif new.gone_on:
            orphans.append(demand)
        elif new.has_started:
            behind += [demand] * (demand.due > max(due, tx.today))
        elif due != demand.due and (old.start != new.start or old.has_started or old.gone_on):
            moves.append(_Move(demand, new, due))
            renamed += [demand] * bool(old.name and old.name != new.name)
    _tell(tx, still_open(tx, orphans), "keep their dates, but their tasks are gone. Move or cancel them", "tasks_gone")
    _tell(
        tx, behind, "keep their later dates, but their tasks have started. Check when they are needed", "started_early"
    )
    _tell(
        tx,
        history,
        "are history and never ordered, but their tasks now lie ahead. Enter any still owed",
        "stays_history",
    )
    _tell(
        tx, renamed, "follow tasks that have other names now. Check that the codes still mean the same", "tasks_renamed"
    )
    return moves


def _revisions(tx: Transaction, moves: list[_Move], before: Prospect, records_progress: bool) -> list[StoredDemand]:
    past = [move.demand for move in moves if min(move.demand.due, move.due) < tx.today]
    issued = {demand.id: demand.issued for demand in still_open(tx, past)}
    revisions, returned, counted = [], [], []
    for demand, _, due in moves:
        revision = demand.revised(tx.today, due=due)
        if due >= tx.today:
            returned += [demand] * bool(demand.due < tx.today and issued.get(demand.id, demand.quantity))
        elif demand.id in issued:
            # A later count would be taken to include its use, and nothing would be ordered for it.
            is_counted = due <= before.counted_through[demand.stock_point_id]
            if demand.owed_from or (is_counted and records_progress):
                revision = revision._replace(owed_from=demand.owed_from or tx.today)
            elif is_counted:
                counted.append(demand)
        revisions.append(revision)
    _tell(
        tx, returned, "were assumed used before their tasks slipped, so that material is back in stock", "back_in_stock"
    )
    _tell(tx, counted, "are now due before the last count, which is taken to include their use", "before_a_count")
    return revisions


def _tell(tx: Transaction, demands: list[StoredDemand], what: str, code: str) -> None:
    if demands:
        refs = ", ".join(demand.ref for demand in demands[:5]) + " and more" * (len(demands) > 5)
        tx.warn(f"{len(demands):,} demand line(s) {what}: {refs}.", code)


def _moved_rows(tx: Transaction, moves: list[_Move]) -> list[MovedDemand]:
    names = point_names(tx.connection, {move.demand.stock_point_id for move in moves})
    return [
        MovedDemand(
            *(demand.ref, name.item, name.location, to_decimal(demand.quantity), name.unit or None),
            *(task.code, to_date(demand.due), to_date(due)),
        )
        for demand, task, due in sorted(moves, key=lambda move: (min(move.demand.due, move.due), move.demand.id))
        for name in [names[demand.stock_point_id]]
    ]
