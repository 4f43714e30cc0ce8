"""A schedule in a spreadsheet, typed by hand or copied out of a scheduling program."""

import re

from planner.errors import Notice
from planner.files.layouts import LAYOUTS
from planner.files.phrases import quoted
from planner.files.reader import read_table
from planner.files.schedules.model import Schedule, TaskList
from planner.files.table import ReadOptions, refuse

_BEGUN = {"started", "in progress", "active", "ongoing", "underway", "complete", "completed", "done", "finished"}
_SOME_PROGRESS = re.compile(r"[0.,]*[1-9][\d.,]*\s*%?")
_FIELDS = ("task", "name", "start", "finish", "actual_start", "status", "progress", "start_is_actual")


def read_sheet(data: bytes, options: ReadOptions) -> Schedule:
    table, found = read_table(data, LAYOUTS["schedule"], options), TaskList()
    problems, bad_line_numbers = list(table.problems), {problem.line_number for problem in table.problems}
    first_lines: dict[str, int] = {}
    rows = zip(table.line_numbers, *map(table.column, _FIELDS), strict=True) if not table.questions else ()
    for row, (line, code, name, planned, finish, actual, status, progress, is_actual) in enumerate(rows):
        start = actual or planned
        if line in bad_line_numbers:
            continue
        if not (start or finish or (code and name)):  # a heading
            found.add(code or name or "", "", None, None, False)
        elif not code:
            problems.append(table.problem(row, "task", "the task's code is missing"))
        elif not (start or finish):
            problems.append(table.problem(row, "start", "the start is missing"))
        elif planned and finish and finish < planned:
            problems.append(table.problem(row, "finish", f"the finish {finish} is before the start {planned}"))
        elif (first := first_lines.setdefault(code.casefold(), line)) != line:
            problems.append(
                table.problem(row, "task", f"{quoted(code)} is also on line {first}; give each its own code")
            )
        else:
            is_begun = (status or "").lower() in _BEGUN or _SOME_PROGRESS.fullmatch(progress or "")
            found.add(code, name or "", start, finish, bool(actual or is_actual or is_begun))
    if problems or table.questions:
        raise refuse(problems, table.questions)
    warnings = [*table.warnings, *found.warnings()]
    if str(table.headers.get("task")).upper() == "ID" and all(code.isdigit() for code in first_lines):
        text = "Tasks are known by the column ID. If that is only the row's number, use a column that never changes."
        warnings.append(Notice(text, "column_assumed", "task"))
    return Schedule(found.tasks, records_progress=any(task.has_started for task in found.tasks), warnings=warnings)
