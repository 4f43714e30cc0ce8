"""Demand follows the tasks that it is tied to, when a new schedule changes them."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.service import values
from planner.service.actor import Transaction
from planner.service.ties import due_for
from planner.service.unissued import still_open
from planner.store.catalogue import point_names
from planner.store.demands import StoredDemand, demands_of_tasks
from planner.store.tasks import Task
from planner.units import Day, to_date, to_decimal

# By code, in the order in which they are told.
_WARNINGS = {
    "tasks_gone": "keep their dates, but their tasks are gone. Move or cancel them",
    "started_early": "keep their later dates, but their tasks have started. Check when they are needed",
    "stays_history": "are history and never ordered, but their tasks now lie ahead. Enter any still owed",
    "tasks_renamed": "follow tasks that have other names now. Check that the codes still mean the same",
    "back_in_stock": "were assumed used before their tasks slipped, so that material is back in stock",
    "before_a_count": "are now due before the last count, which is taken to include their use",
}


class MovedDemand(NamedTuple):
    ref: str
    item: str
    location: str
    quantity: Decimal
    unit: str | None
    task: str
    was: date
    due: date


class TaskChange(NamedTuple):
    old: Task
    new: Task


class Follower(NamedTuple):
    """A demand, and its task before and after. After a renumbering, those are two tasks."""

    demand: StoredDemand
    old: Task
    new: Task


class Move(NamedTuple):
    demand: StoredDemand
    task: Task
    due: Day


def followers_of(tx: Transaction, changes: list[TaskChange]) -> list[Follower]:
    by_task: dict[int | None, TaskChange] = {change.old.id: change for change in changes}
    demands = demands_of_tasks(tx.connection, [change.old.id for change in changes])
    return [Follower(demand, *by_task[demand.task_id]) for demand in demands]


def find_moves(tx: Transaction, followers: list[Follower]) -> list[Move]:
    """Also tells of the demand that stays, where a person should look at it."""
    moves, notable = [], defaultdict(list)
    for demand, old, new in followers:
        due = due_for(tx, new, demand.days_before)
        if demand.is_history:
            if old.start != new.start and due >= tx.today and not new.has_started:
                notable["stays_history"].append(demand)
        elif new.gone_on:
            notable["tasks_gone"].append(demand)
        elif new.has_started:
            if demand.due > max(due, tx.today):
                notable["started_early"].append(demand)
        elif due != demand.due and (old.start != new.start or old.has_started or old.gone_on or old.id != new.id):
            moves.append(Move(demand, new, due))
            if old.name and old.name != new.name and old.id == new.id:
                notable["tasks_renamed"].append(demand)
    notable["tasks_gone"] = still_open(tx, notable["tasks_gone"])
    _tell(tx, notable)
    return moves


def revisions_for(
    tx: Transaction,
    followers: list[Follower],
    moves: list[Move],
    counted_through: Mapping[int, Day],
    records_progress: bool,
) -> list[StoredDemand]:
    """A schedule that `records_progress` can be trusted that a task has not started."""
    past = [move.demand for move in moves if min(move.demand.due, move.due) < tx.today]
    issued_while_open = {demand.id: demand.issued for demand in still_open(tx, past)}
    revisions, notable = [], defaultdict(list)
    for demand, task, due in moves:
        revision = demand.revised(tx.today, due=due, task_id=task.id)
        if due >= tx.today:
            if demand.due < tx.today and issued_while_open.get(demand.id, demand.quantity):
                notable["back_in_stock"].append(demand)
        elif demand.id in issued_while_open:
            # A later count would be taken to include its use, and nothing would be ordered for it.
            is_counted = due <= counted_through[demand.stock_point_id]
            if demand.owed_from or (is_counted and records_progress):
                revision = revision._replace(owed_from=demand.owed_from or tx.today)
            elif is_counted:
                notable["before_a_count"].append(demand)
        revisions.append(revision)
    _tell(tx, notable)
    moved = {move.demand.id for move in moves}
    staying = (one for one in followers if one.old.id != one.new.id and one.demand.id not in moved)
    return revisions + [one.demand.revised(tx.today, task_id=one.new.id) for one in staying]


def _tell(tx: Transaction, notable: Mapping[str, list[StoredDemand]]) -> None:
    for code, what in _WARNINGS.items():
        if refs := [demand.ref for demand in notable.get(code, ())]:
            tx.warn(f"{len(refs):,} demand line(s) {what}: {values.first_few(refs)}.", code)


def moved_rows(tx: Transaction, moves: list[Move]) -> list[MovedDemand]:
    names, rows = point_names(tx.connection, {move.demand.stock_point_id for move in moves}), []
    for demand, task, due in sorted(moves, key=lambda move: (min(move.demand.due, move.due), move.demand.id)):
        name = names[demand.stock_point_id]
        rows.append(
            MovedDemand(
                ref=demand.ref,
                item=name.item,
                location=name.location,
                quantity=to_decimal(demand.quantity),
                unit=name.unit or None,
                task=task.code,
                was=to_date(demand.due),
                due=to_date(due),
            )
        )
    return rows
