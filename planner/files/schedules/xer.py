"""Primavera's XER."""

import re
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
    moment,
)
from planner.files.schedules.xer_tables import read_tables

# In order of preference. Levelling moves the remaining dates, and leaves the early ones.
_STARTS = ("act_start_date", "restart_date", "early_start_date", "target_start_date")
_FINISHES = ("act_end_date", "reend_date", "early_end_date", "target_end_date")
_WANTED = {
    "PROJECT": {"proj_id", "proj_short_name", "last_recalc_date", "export_flag"},
    "TASK": {"proj_id", "task_id", "task_code", "task_name", "status_code", *_STARTS, *_FINISHES},
    "UMEASURE": {"unit_id", "unit_abbrev"},
    "RSRC": {"rsrc_id", "rsrc_short_name", "rsrc_name", "rsrc_type", "unit_id"},
    "RSRCRATE": {"rsrc_id", "start_date", "cost_per_qty"},
    "TASKRSRC": {"task_id", "rsrc_id", "remain_qty", "target_qty", "act_reg_qty"},
}
_EXPORTED_ON = re.compile(rb"ERMHDR\t[^\t\n]*\t([\d-]+)")


def read_xer(data: bytes, encoding: str | None, which: str | None) -> Schedule:
    tables, warnings = read_tables(data, _WANTED, encoding)
    if not tables["TASK"]:
        return Schedule([])
    described = {project.get("proj_id", ""): project for project in tables["PROJECT"]}
    keys = dict.fromkeys(activity.get("proj_id", "") for activity in tables["TASK"])
    projects = {key: described.get(key, {}) for key in keys}
    # Projects that are only linked to come along, marked as not exported.
    exported = {key: project for key, project in projects.items() if project.get("export_flag") != "N"} or projects
    chosen = choose_project({key: project.get("proj_short_name", key) for key, project in exported.items()}, which)
    activities = [activity for activity in tables["TASK"] if activity.get("proj_id", "") == chosen]
    found = TaskList()
    for record in activities:
        if not (code := record.get("task_code")):
            raise damaged("an activity has no ID")
        start, finish = (first_day(f"activity {code[:40]}", *map(record.get, names)) for names in (_STARTS, _FINISHES))
        has_started = "act_start_date" in record or record.get("status_code") in ("TK_Active", "TK_Complete")
        found.add(code, record.get("task_name", ""), start, finish, has_started)
    exported_on = _EXPORTED_ON.search(data[:400].replace(b"\0", b""))
    return Schedule(
        found.tasks,
        status_date=first_day("the project", projects[chosen].get("last_recalc_date")),
        saved=moment(exported_on[1].decode()) if exported_on else None,
        records_progress=True,
        warnings=[*warnings, *found.warnings()],
        assignments=_assignments(tables["TASKRSRC"], activities, _materials(tables)),
        has_resources=bool(tables["RSRC"]),
    )


def _materials(tables: dict[str, list[Record]]) -> dict[str | None, Material]:
    units = {unit.get("unit_id"): unit.get("unit_abbrev", "") for unit in tables["UMEASURE"]}
    rates = sorted(tables["RSRCRATE"], key=lambda rate: moment(rate.get("start_date")) or "")
    latest_prices = {rate.get("rsrc_id"): amount(rate.get("cost_per_qty")) for rate in rates}
    return {
        resource.get("rsrc_id"): Material(
            code=resource.get("rsrc_short_name") or resource.get("rsrc_name", ""),
            name=resource.get("rsrc_name", ""),
            unit=units.get(resource.get("unit_id", ""), ""),
            price=latest_prices.get(resource.get("rsrc_id")),
        )
        for resource in tables["RSRC"]
        if resource.get("rsrc_type") == "RT_Mat"
    }


def _assignments(
    records: list[Record], activities: list[Record], materials: dict[str | None, Material]
) -> list[Assignment]:
    by_id = {activity.get("task_id"): activity for activity in activities}
    assignments = []
    for record in records:
        activity, material = by_id.get(record.get("task_id", "")), materials.get(record.get("rsrc_id", ""))
        if activity and material:
            used, remaining = amount(record.get("act_reg_qty", "0")), amount(record.get("remain_qty"))
            if activity.get("status_code") == "TK_Complete" or "act_end_date" in activity:
                remaining = Decimal(0)
            elif "remain_qty" not in record and used == 0:
                remaining = amount(record.get("target_qty"))
            assignments.append(Assignment(activity["task_code"], material, used, remaining))
    return assignments
