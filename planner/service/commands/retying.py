"""Handing the demand of tasks that were renumbered to their new codes."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from planner.errors import InputError
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.following import Follower, find_moves, revisions_for
from planner.service.commands.materials.renumbering import hand_over, namesakes
from planner.service.names import Places, unknown
from planner.service.queries.slips import Prospect
from planner.service.results import Result
from planner.service.ties import require_scheduled
from planner.store.catalogue import key_of
from planner.store.demands import demands_of_tasks, store_demands
from planner.store.imports import note_import
from planner.store.stranded_materials import replace_stranded, stranded_tasks
from planner.store.task_materials import TaskMaterial, materials_of
from planner.store.tasks import Task, tasks_of, versions_of


class Retied(NamedTuple):
    was: str
    task: str
    name: str | None
    days: int  # later; or earlier, if negative
    demands: int


def retie(
    actor: Actor, project: str, codes: Mapping[str, str] | None = None, *, dry_run: bool = False
) -> Result[list[Retied]]:
    """`codes` are the new by the old. Without them, each task that is gone is looked for by its name."""
    with actor.reading() if dry_run else actor.writing() as tx:
        project_id = Places(tx).existing_project(project).id
        tasks = {task.id: task for task in tasks_of(tx.connection, project_id)}
        lines = materials_of(tx.connection, project_id)
        gone = [task for task in tasks.values() if task.gone_on]
        if codes is None:
            successors = namesakes(gone, [task for task in tasks.values() if not task.gone_on])
        else:
            successors = _by_codes(tasks.values(), codes)
        stranded = stranded_tasks(tx.connection, project_id)
        displaced = _displaced(lines, tasks, successors, stranded)
        settled = {ref for line in lines if line.task_id not in displaced for ref in line.refs}
        demands = demands_of_tasks(tx.connection, {*successors, *(task.id for task in gone)})
        followers = [
            Follower(demand, tasks[demand.task_id], successors[demand.task_id])
            for demand in demands
            if demand.task_id in successors and demand.ref not in settled
        ]
        if left := {tasks[demand.task_id or 0].code: None for demand in demands if demand.task_id not in successors}:
            text = f"{len(left):,} task(s) with demand are gone, and have no successor: {values.first_few([*left])}."
            tx.warn(text, "no_successor", "codes")
        moves = find_moves(tx, followers)
        if not dry_run:
            if codes and followers:
                _refuse_a_repeat(tx, project_id, successors)
            before = Prospect(tx, {move.demand.stock_point_id for move in moves})
            records_progress = any(task.has_started for task in tasks.values())
            revisions = revisions_for(tx, followers, moves, before.counted_through, records_progress)
            store_demands(tx.connection, revisions, tx.today, tx.author)
            hand_over(tx, lines, {task_id: successors[task_id] for task_id in displaced})
            replace_stranded(tx.connection, project_id, stranded - displaced, tx.today)
    counts: dict[tuple[Task, Task], int] = defaultdict(int)
    for follower in followers:
        counts[follower.old, follower.new] += 1
    rows = [Retied(old.code, new.code, new.name or None, new.start - old.start, n) for (old, new), n in counts.items()]
    return tx.result(rows)


def _by_codes(tasks: Iterable[Task], codes: Mapping[str, str]) -> dict[int, Task]:
    by_key = {key_of(task.code): task for task in tasks}

    def called(code: str) -> Task:
        if task := by_key.get(key_of(values.name(code, "task"))):
            return task
        raise unknown("task", code)

    pairs = [(called(old), require_scheduled(called(new))) for old, new in codes.items()]
    return {old.id: new for old, new in pairs if old != new}


def _displaced(
    lines: list[TaskMaterial], tasks: Mapping[int, Task], successors: Mapping[int, Task], stranded: set[int]
) -> set[int]:
    """The tasks whose materials are under an old code: those stranded, those that they push on, and those gone."""
    movable = {line.task_id for line in lines} & successors.keys()
    displaced = set()
    for task_id in stranded:
        current = task_id
        while current in movable and current not in displaced:
            displaced.add(current)
            current = successors[current].id
    return displaced | {task_id for task_id in movable if tasks[task_id].gone_on}


def _refuse_a_repeat(tx: Transaction, project_id: int, successors: Mapping[int, Task]) -> None:
    """Where old codes are in use again, a second time would hand the demand one step further."""
    if any(new.id in successors for new in successors.values()):
        pairs = sorted((task_id, new.id) for task_id, new in successors.items())
        content = repr((len(versions_of(tx.connection, project_id)), pairs))
        if note_import(tx.connection, "retie", hashlib.blake2b(content.encode(), digest_size=16).hexdigest(), tx.today):
            text = "These codes have already been re-tied for this version of the schedule. Nothing more is needed."
            raise InputError(text, code="already_retied", field="codes")
