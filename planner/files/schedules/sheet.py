"""A schedule in a spreadsheet, typed by hand or copied out of a scheduling program."""

import re
from datetime import date
from typing import NamedTuple

from planner.errors import Notice
from planner.files.layouts import LAYOUTS
from planner.files.phrases import quoted
from planner.files.reader import read_table
from planner.files.schedules.model import Schedule, TaskList
from planner.files.table import ReadOptions, Table, refuse

_BEGUN = {"started", "in progress", "active", "ongoing", "underway", "complete", "completed", "done", "finished"}
_SOME_PROGRESS = re.compile(r"[0.,]*[1-9][\d.,]*\s*%?")


class _Row(NamedTuple):
    """Each is named as its column in the table."""

    task: str | None
    name: str | None
    start: date | None
    finish: date | None
    actual_start: date | None
    status: str | None
    progress: str | None
    start_is_actual: bool | None

    @property
    def has_started(self) -> bool:
        is_begun = (self.status or "").lower() in _BEGUN or _SOME_PROGRESS.fullmatch(self.progress or "")
        return bool(self.actual_start or self.start_is_actual or is_begun)


def read_sheet(data: bytes, options: ReadOptions) -> Schedule:
    table = read_table(data, LAYOUTS["schedule"], options)
    if table.questions:
        raise refuse(table.problems, table.questions)
    found = _tasks(table)
    warnings = [*table.warnings, *found.warnings()]
    if str(table.headers.get("task")).upper() == "ID" and all(task.code.isdigit() for task in found.tasks):
        text = "Tasks are known by the column ID. If that is only the row's number, use a column that never changes."
        warnings.append(Notice(text, "column_assumed", "task"))
    return Schedule(found.tasks, records_progress=any(task.has_started for task in found.tasks), warnings=warnings)


def _tasks(table: Table) -> TaskList:
    found = TaskList()
    problems = list(table.problems)
    bad_line_numbers = {problem.line_number for problem in problems}
    first_line_numbers: dict[str, int] = {}
    for index, row in enumerate(map(_Row, *map(table.column, _Row._fields))):
        line_number, start = table.line_numbers[index], row.actual_start or row.start
        if line_number in bad_line_numbers:
            continue
        if not (start or row.finish or (row.task and row.name)):  # a heading
            found.add(row.task or row.name or "", name="", start=None, finish=None, has_started=False)
        elif not row.task:
            problems.append(table.problem(index, "task", "the task's code is missing"))
        elif not (start or row.finish):
            problems.append(table.problem(index, "start", "the start is missing"))
        elif row.start and row.finish and row.finish < row.start:
            problems.append(table.problem(index, "finish", f"the finish {row.finish} is before the start {row.start}"))
        elif (first := first_line_numbers.setdefault(row.task.casefold(), line_number)) != line_number:
            cause = f"{quoted(row.task)} is also on line {first}; give each its own code"
            problems.append(table.problem(index, "task", cause))
        else:
            found.add(row.task, row.name or "", start, row.finish, row.has_started)
    if problems:
        raise refuse(problems)
    return found
