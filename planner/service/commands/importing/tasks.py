"""The task column of a demand file, which gives a row its date."""

from planner.errors import InputError, Notice
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.matching import Tie
from planner.service.commands.importing.spellings import Spellings
from planner.service.names import unknown
from planner.service.ties import due_for, no_schedule, read_days_before, require_scheduled
from planner.store.catalogue import key_of, projects_by_key
from planner.store.demands import dates_of_tasks
from planner.store.tasks import Task, tasks_by_id, tasks_of
from planner.units import Day

_NO_PROJECT = Notice("A task belongs to a project. Name the project.", "task_needs_project", "project")


def read_ties(batch: Batch, dues: list[Day | None]) -> list[Tie | None]:
    """Fills in `dues` for the rows that follow a task."""
    ties: list[Tie | None] = [None] * len(dues)
    if "task" not in batch.table.columns:
        return ties
    tx, codes = batch.tx, batch.table.columns["task"]
    tasks = _tasks_of_rows(batch)
    days_before = batch.parsed("days_before", read_days_before)
    has_dates = "due" in batch.table.headers  # rather than one date that was set for the rows without a task
    # An export has both. Its date is the task's own, if perhaps an old one, unless someone has typed over it.
    task_ids = {task.id for task in tasks if isinstance(task, Task)}
    own_dates = dates_of_tasks(tx.connection, task_ids) if has_dates else set()
    dated = 0
    for row, task in enumerate(tasks):
        if isinstance(task, Task):
            tie = Tie(task.id, days_before[row] or 0)
            due = due_for(tx, task, tie.days_before)
            if not has_dates or dues[row] in (None, due) or (tie.task_id, tie.days_before, dues[row]) in own_dates:
                ties[row], dues[row] = tie, due
        if dues[row] is None and batch.is_good(row):
            batch.complain(row, "task", task if isinstance(task, Notice) else "the task or the due date is missing")
        if codes[row] and dues[row] and not ties[row]:
            dated += 1
    if not has_dates and not any(dues):
        batch.hints.append(Notice("If the file has dates, name their column.", "missing_column", "due"))
    batch.note(dated, "row(s) have a date of their own, and so do not follow the task that they name.", "task_ignored")
    return ties


def _tasks_of_rows(batch: Batch) -> list[Task | Notice | None]:
    """Or why a row's task cannot be found."""
    names, codes = batch.table.column("project"), batch.table.columns["task"]
    projects = Spellings(projects_by_key(batch.tx.connection), names)
    by_project: dict[str, set[str]] = {}
    for name, code in zip(names, codes, strict=True):
        if name and code:
            by_project.setdefault(name, set()).add(code)
    found: dict[tuple[str, str], Task | Notice] = {}
    for name, wanted in by_project.items():
        project = projects.get(name)
        tasks = tasks_of(batch.tx.connection, project.id) if project else []
        known = Spellings({key_of(task.code): task for task in tasks}, wanted)
        for code in wanted:
            found[name, code] = known.get(code) or (unknown("task", code[:60]) if tasks else no_schedule()).notice
    return [found.get((name, code), _NO_PROJECT) if code else None for name, code in zip(names, codes, strict=True)]


def refuse_gone_tasks(batch: Batch, new_ties: dict[int, Tie]) -> None:
    """By row. A demand that has its task already may stay in the file after the task has gone."""
    tasks = tasks_by_id(batch.tx.connection, {tie.task_id for tie in new_ties.values()})
    for row, tie in new_ties.items():
        try:
            require_scheduled(tasks[tie.task_id])
        except InputError as error:
            batch.complain(row, "task", error.notice)
