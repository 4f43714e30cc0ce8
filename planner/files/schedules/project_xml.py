"""Microsoft Project's XML."""

import calendar
import re
from collections import Counter
from datetime import date
from decimal import Decimal

from planner.errors import Notice
from planner.files.phrases import counted, listed, quoted
from planner.files.schedules.model import (
    Assignment,
    Material,
    Record,
    Schedule,
    TaskList,
    amount,
    damaged,
    first_day,
    moment,
)
from planner.files.schedules.xml_records import NO, YES, Element, Shape

_OF_TASK = {"UID", "Name", "Start", "StartText", "Finish", "ActualStart", "ActualFinish", "PercentComplete"}
_OF_TASK |= {"IsNull", "Active", "ExternalTask", "Manual", "IsSubproject"}
_OF_RESOURCE = {"UID", "Name", "Code", "Type", "MaterialLabel", "StandardRate", "IsCostResource", "IsBudget", "IsNull"}
_OF_ASSIGNMENT = {"TaskUID", "ResourceUID", "Work", "ActualWork", "RemainingWork"}
_OF_ASSIGNMENT |= {"Units", "HasFixedRateUnits", "RateScale"}
_TASK = Shape(_OF_TASK, {})
PROJECT_SHAPE = Shape(
    {"StatusDate", "LastSaved"},
    {
        "Tasks": Shape(set(), {"Task": _TASK}),
        "Resources": Shape(set(), {"Resource": Shape(_OF_RESOURCE, {})}),
        "Assignments": Shape(set(), {"Assignment": Shape(_OF_ASSIGNMENT, {})}),
    },
)
_TASK.parts["Project"] = PROJECT_SHAPE  # an embedded subproject

_MATERIAL_OR_COST = "0"
_HOURS = re.compile(r"PT(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?")


def read_project_xml(root: Element) -> Schedule:
    contents = _Contents()
    contents.add_project(root, prefix="")
    warnings = contents.found.warnings()
    if linked := contents.linked:
        text = f"The file only links to {counted(len(linked), 'subproject')}, whose tasks are left out: "
        warnings.append(Notice(f"{text}{listed(linked, most=5)}. Import each as a project.", "subprojects_linked"))
    return Schedule(
        contents.found.tasks,
        status_date=first_day("the project", root.fields.get("StatusDate")),
        saved=moment(root.fields.get("LastSaved")),
        records_progress=any(task.has_started for task in contents.found.tasks),
        warnings=warnings,
        assignments=contents.assignments,
        has_resources=contents.has_resources,
    )


class _Contents:
    def __init__(self) -> None:
        self.found = TaskList()
        self.assignments: list[Assignment] = []
        self.linked: list[str] = []
        self.has_resources = False

    def add_project(self, project: Element, prefix: str) -> None:
        """A subproject numbers its tasks afresh, so their codes begin with that of the task that holds it."""
        left_out, finished = set(), set()
        for element in project.each("Tasks", "Task"):
            task = element.fields
            uid = task.get("UID")  # ID is only the row, and changes when one is inserted
            if task.get("IsNull") in YES or task.get("Active") in NO or task.get("ExternalTask") in YES:
                left_out.add(uid)
                continue
            if not uid:
                raise damaged("a task has no UID")
            if uid != "0":  # which sums up the whole project
                self._add_task(prefix + uid, task)
            if "ActualFinish" in task or task.get("PercentComplete") == "100":
                finished.add(uid)
            for subproject in element.parts:
                self.add_project(subproject, f"{prefix}{uid}/")
            if task.get("IsSubproject") in YES and not element.parts:
                self.linked.append(quoted(task.get("Name", uid)))

        resources = [element.fields for element in project.each("Resources", "Resource")]
        self.has_resources |= any("Name" in resource and resource.get("UID") != "0" for resource in resources)
        materials = _materials(resources)
        for element in project.each("Assignments", "Assignment"):
            uid, material = element.fields.get("TaskUID", ""), materials.get(element.fields.get("ResourceUID", ""))
            if material and uid not in left_out:
                used, remaining = _quantities(element.fields)
                self.assignments.append(
                    Assignment(prefix + uid, material, used, Decimal(0) if uid in finished else remaining)
                )

    def _add_task(self, code: str, task: Record) -> None:
        start = first_day(f"task {code[:40]}", task.get("ActualStart"), task.get("Start"))
        finish = first_day(f"task {code[:40]}", task.get("ActualFinish"), task.get("Finish"))
        has_started = "ActualStart" in task or bool(task.get("PercentComplete", "").strip("0."))
        is_typed = "StartText" in task and task.get("Manual") not in NO and "ActualStart" not in task
        if is_typed and not (start and _spells(task["StartText"], start)):
            start = finish = None  # Project has filled in the project's first day
        self.found.add(code, task.get("Name", ""), start, finish, has_started)


def _spells(text: str, day: date) -> bool:
    """Whether it has the day of the month, and the month or the year. The order and the language are the user's."""
    numbers = [int(digits) for digits in re.findall(r"\d{1,9}", text)]
    if day.day not in numbers:
        return False
    numbers.remove(day.day)
    has_month_name = calendar.month_abbr[day.month].casefold() in text.casefold()
    return has_month_name or not {day.month, day.year, day.year % 100}.isdisjoint(numbers)


def _materials(resources: list[Record]) -> dict[str, Material]:
    """By UID. A code that several share is an account, and tells none of them apart."""
    chosen = [
        resource
        for resource in resources
        if resource.get("Type") == _MATERIAL_OR_COST
        and "UID" in resource
        and not any(resource.get(flag) in YES for flag in ("IsCostResource", "IsBudget", "IsNull"))
    ]
    codes = Counter(resource["Code"] for resource in chosen if "Code" in resource)
    materials = {}
    for resource in chosen:
        name, code = resource.get("Name", f"Resource {resource['UID']}"), resource.get("Code", "")
        materials[resource["UID"]] = Material(
            code=code if codes[code] == 1 else name,
            name=name,
            unit=resource.get("MaterialLabel", ""),
            price=amount(resource.get("StandardRate")),
        )
    return materials


def _quantities(assignment: Record) -> tuple[Decimal | None, Decimal | None]:
    """Used and remaining. Work is the whole quantity, whereas Units may be a rate, like 2 a day."""
    used = _hours(assignment.get("ActualWork", "PT0H"))
    if "RemainingWork" in assignment:
        return used, _hours(assignment["RemainingWork"])
    if "Work" in assignment:
        whole = _hours(assignment["Work"])
    elif assignment.get("HasFixedRateUnits") in NO or assignment.get("RateScale", "0") != "0":
        whole = None
    else:
        whole = amount(assignment.get("Units"))
    return used, None if whole is None or used is None else max(whole - used, Decimal(0))


def _hours(text: str) -> Decimal | None:
    """A material's quantity is written as a duration: 12.5 is PT12H30M0S."""
    if not (match := _HOURS.fullmatch(text)):
        return None
    hours, minutes, seconds = map(amount, match.groups("0"))
    if hours is None or minutes is None or seconds is None:
        return None
    return hours + minutes / 60 + seconds / 3600
