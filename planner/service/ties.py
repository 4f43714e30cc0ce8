"""Demand that is tied to a task: finding the task, and the day that follows from it."""

from planner.errors import InputError
from planner.service import values
from planner.service.actor import Transaction
from planner.service.names import unknown
from planner.service.suggestions import near_matches
from planner.store.demands import StoredDemand
from planner.store.tasks import Task, task_called, tasks_of
from planner.units import Day, to_date

_MOST_DAYS_BEFORE = 1000


def read_days_before(value: values.Number) -> int:
    return values.whole(value, "days_before", most=_MOST_DAYS_BEFORE)


def due_for(tx: Transaction, task: Task, days_before: int) -> Day:
    return tx.policy.calendar.release_date(task.start, days_before)


def find_task(tx: Transaction, project_id: int | None, code: str) -> Task:
    """One that is in its project's schedule now."""
    if project_id is None:
        raise InputError(
            "A task belongs to a project, and this demand has none. Enter it with its project.",
            code="task_needs_project",
            field="project",
        )
    code = values.name(code, "task")
    if task := task_called(tx.connection, project_id, code):
        return require_scheduled(task)
    if not (tasks := [task for task in tasks_of(tx.connection, project_id) if not task.gone_on]):
        raise no_schedule()
    named = [task.code for task in tasks if code.casefold() in task.name.casefold()][:3]
    raise unknown("task", code, named or near_matches(code, (task.code for task in tasks)))


def no_schedule() -> InputError:
    return InputError("The project has no schedule. Import one, or give a date.", code="no_schedule", field="task")


def require_scheduled(task: Task) -> Task:
    if task.gone_on:
        text = f"Task {task.code} left the schedule on {to_date(task.gone_on)}. Give another task, or a date."
        raise InputError(text, code="task_gone", field="task")
    return task


def tell_of_freed(tx: Transaction, freed: list[StoredDemand]) -> None:
    if len(freed) == 1:
        tx.warn(f"{freed[0].ref} has a date set by hand, and no longer follows its task.", "freed_from_task", "task")
    elif freed:
        refs = values.first_few([demand.ref for demand in freed])
        text = f"{len(freed):,} demands have dates set by hand, and no longer follow their tasks: {refs}."
        tx.warn(text, "freed_from_task", "task")
