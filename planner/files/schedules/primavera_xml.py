"""Primavera's own XML (PMXML). A baseline is a `BaselineProject`, and is not read."""

from decimal import Decimal

from planner.files.schedules.model import (
    Assignment,
    Material,
    Record,
    Schedule,
    TaskList,
    amount,
    choose_project,
    damaged,
    first_day,
)
from planner.files.schedules.xml_records import YES, Element, Shape

# In order of preference. The remaining early dates are the ones that levelling moves.
_STARTS = ("ActualStartDate", "RemainingEarlyStartDate", "StartDate", "EarlyStartDate", "PlannedStartDate")
_FINISHES = ("ActualFinishDate", "RemainingEarlyFinishDate", "FinishDate", "EarlyFinishDate", "PlannedFinishDate")
_OF_ASSIGNMENT = {"ActivityObjectId", "ResourceObjectId", "ActualUnits", "RemainingUnits", "PlannedUnits"}
PRIMAVERA_SHAPE = Shape(
    set(),
    {
        "UnitOfMeasure": Shape({"ObjectId", "Abbreviation"}, {}),
        "Resource": Shape({"ObjectId", "Id", "Name", "ResourceType", "UnitOfMeasureObjectId"}, {}),
        "ResourceRate": Shape({"ResourceObjectId", "EffectiveDate", "PricePerUnit"}, {}),
        "Project": Shape(
            {"ObjectId", "Id", "DataDate", "External"},
            {
                "Activity": Shape({"ObjectId", "Id", "Name", "Status", *_STARTS, *_FINISHES}, {}),
                "ResourceAssignment": Shape(_OF_ASSIGNMENT, {}),
            },
        ),
    },
)


def read_primavera_xml(root: Element, which: str | None) -> Schedule:
    projects = {
        project.fields.get("ObjectId", str(number)): project
        for number, project in enumerate(root.each("Project"))
        if project.parts and project.fields.get("External") not in YES
    }
    if not projects:
        return Schedule([])
    project = projects[choose_project({key: one.fields.get("Id", key) for key, one in projects.items()}, which)]
    found, activities = TaskList(), {}
    for activity in _records(project, "Activity"):
        if not (code := activity.get("Id")):
            raise damaged("an activity has no ID")
        start, finish = (first_day(f"activity {code[:40]}", *map(activity.get, tags)) for tags in (_STARTS, _FINISHES))
        has_started = "ActualStartDate" in activity or activity.get("Status") in ("In Progress", "Completed")
        found.add(code, activity.get("Name", ""), start, finish, has_started)
        activities[activity.get("ObjectId")] = activity
    return Schedule(
        found.tasks,
        status_date=first_day("the project", project.fields.get("DataDate")),
        records_progress=True,
        warnings=found.warnings(),
        assignments=_assignments(project, activities, _materials(root)),
        has_resources=bool(_records(root, "Resource")),
    )


def _records(parent: Element, tag: str) -> list[Record]:
    return [element.fields for element in parent.each(tag)]


def _materials(root: Element) -> dict[str | None, Material]:
    units = {unit.get("ObjectId"): unit.get("Abbreviation", "") for unit in _records(root, "UnitOfMeasure")}
    rates = sorted(_records(root, "ResourceRate"), key=lambda rate: rate.get("EffectiveDate", ""))
    latest_prices = {rate.get("ResourceObjectId"): amount(rate.get("PricePerUnit")) for rate in rates}
    return {
        resource.get("ObjectId"): Material(
            code=resource.get("Id") or resource.get("Name", ""),
            name=resource.get("Name", ""),
            unit=units.get(resource.get("UnitOfMeasureObjectId", ""), ""),
            price=latest_prices.get(resource.get("ObjectId")),
        )
        for resource in _records(root, "Resource")
        if resource.get("ResourceType") == "Material"
    }


def _assignments(
    project: Element, activities: dict[str | None, Record], materials: dict[str | None, Material]
) -> list[Assignment]:
    assignments = []
    for record in _records(project, "ResourceAssignment"):
        if material := materials.get(record.get("ResourceObjectId", "")):
            activity = activities.get(record.get("ActivityObjectId", ""), {})
            used, remaining = amount(record.get("ActualUnits", "0")), amount(record.get("RemainingUnits"))
            if activity.get("Status") == "Completed" or "ActualFinishDate" in activity:
                remaining = Decimal(0)
            elif "RemainingUnits" not in record and used == 0:
                remaining = amount(record.get("PlannedUnits"))
            assignments.append(Assignment(activity.get("Id", ""), material, used, remaining))
    return assignments
