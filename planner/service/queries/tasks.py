"""The tasks of the building schedules, and the materials that wait for them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from planner.planning.advice import Advice, Concern, Tie
from planner.planning.model import Demand
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.names import Places
from planner.service.results import Listing
from planner.service.unissued import still_open
from planner.store.catalogue import Items, points_of, project_names
from planner.store.demands import StoredDemand, demands_of_tasks, issued_after_their_tasks
from planner.store.points import load_terms
from planner.store.tasks import Task, gone_tasks, tasks_of
from planner.units import Day, to_date


class TaskRow(NamedTuple):
    project: str
    task: str
    name: str | None
    start: date
    finish: date
    order_by: date | None  # for the first of its open materials, ordered or not


class TaskAhead(NamedTuple):
    row: TaskRow
    demands: list[StoredDemand]  # the open ones, by due date


def list_tasks(actor: Actor, project: str | None = None) -> Listing[TaskRow]:
    """By project and start."""
    with actor.reading() as tx:
        project_id = Places(tx).existing_project(project).id if project else None
        tasks = [task for task in tasks_of(tx.connection, project_id) if not task.gone_on]
        rows = _rows(tx, tasks, _open_demands(tx, tasks))
    return Listing(TaskRow, sorted(rows, key=lambda row: row.project))


def look_ahead(actor: Actor, project: str, weeks: int = 6) -> list[TaskAhead]:
    """The tasks that run or start in so many weeks from today, by start."""
    days = 7 * values.whole(weeks, "weeks", least=1, most=520)
    with actor.reading() as tx:
        tasks = tasks_of(tx.connection, Places(tx).existing_project(project).id)
        tasks = [one for one in tasks if not one.gone_on and one.start < tx.today + days and one.finish >= tx.today]
        demands = _open_demands(tx, tasks)
        by_task = defaultdict(list)
        for demand in sorted(demands, key=lambda demand: demand.due):
            by_task[demand.task_id].append(demand)
        return [TaskAhead(row, by_task[task.id]) for task, row in zip(tasks, _rows(tx, tasks, demands), strict=True)]


def _open_demands(tx: Transaction, tasks: list[Task]) -> list[StoredDemand]:
    return still_open(tx, demands_of_tasks(tx.connection, [task.id for task in tasks], only_active=True))


def _rows(tx: Transaction, tasks: list[Task], demands: list[StoredDemand]) -> list[TaskRow]:
    all_terms = load_terms(tx.connection, {demand.stock_point_id for demand in demands}, tx.today)
    order_by: dict[int | None, Day] = {}
    for demand in demands:
        terms = all_terms[demand.stock_point_id][0]
        calendar = tx.policy.calendar_of(terms)
        delivery = calendar.next_working_day(demand.due) if terms.perishable else tx.policy.wanted_on(terms)(demand.due)
        release = calendar.release_date(delivery, terms.lead_days)
        order_by[demand.task_id] = min(release, order_by.get(demand.task_id, release))
    projects = project_names(tx.connection)
    return [
        TaskRow(
            project=projects[task.project_id],
            task=task.code,
            name=task.name or None,
            start=to_date(task.start),
            finish=to_date(task.finish),
            order_by=to_date(order_by[task.id]) if task.id in order_by else None,
        )
        for task in tasks
    ]


def advise_on_gone_tasks(tx: Transaction, items: Items) -> Iterator[tuple[Advice, int]]:
    """With each one's stock point. Being assumed used after its task has gone does not settle a demand."""
    tasks: dict[int | None, Task] = {task.id: task for task in gone_tasks(tx.connection)}
    demands = demands_of_tasks(tx.connection, [task.id for task in tasks.values()]) if tasks else []
    demands = [demand for demand in demands if not demand.is_history]
    if demands and items:
        points = points_of(tx.connection, items)
        demands = [demand for demand in demands if demand.stock_point_id in points]
    if not demands:
        return
    unsettled = {demand.id for demand in still_open(tx, [one for one in demands if one.issued < one.quantity])}
    unsettled |= issued_after_their_tasks(tx.connection, [demand.id for demand in demands])
    for demand in demands:
        task = tasks[demand.task_id]
        if demand.id in unsettled or demand.due >= (task.gone_on or 0):
            orphan = Demand(demand.due, demand.id, demand.quantity, demand.project_id)
            advice = Advice(
                Concern.TASK_GONE, demand.quantity, demand.due, demands=(orphan,), tie=Tie(demand.ref, task.code)
            )
            yield advice, demand.stock_point_id
