"""Asking for materials, and following the requests. Made for a phone."""

import re
from datetime import timedelta

from starlette.responses import Response

from planner.access import site
from planner.access.desk import Desk
from planner.errors import InputError
from planner.service.queries.arrivals import Arrival
from planner.service.results import Result
from planner.units import to_date
from planner.web.pages.routes import ROWS, action, page
from planner.web.rendering import day, url
from planner.web.visit import Then, Visit

_MOST_TASKS = 300
_QUICK_DAYS = {"Tomorrow": 1, "In 3 days": 3, "In a week": 7, "In 2 weeks": 14}


@page("/ask", site.add_demand)
def ask_page(visit: Visit) -> Response:
    desk, project = visit.desk, visit.project
    if not visit["item"]:
        return _pick_an_item(visit, project)
    dates = {label: to_date(desk.today) + timedelta(ahead) for label, ahead in _QUICK_DAYS.items()}
    return visit.show(
        "ask.html",
        item=site.item(desk, visit["item"]),
        project=project,
        days=[(when, label, f"{when:%a %d %b}") for label, when in dates.items()],
        task=visit["task"],
        tasks=_tasks_to_pick(desk, project, visit["task"]),
    )


def _pick_an_item(visit: Visit, project: str | None) -> Response:
    is_first_look = not (visit["search"] or visit["cursor"])
    recent = site.recent_items(visit.desk, project) if project and is_first_look else []
    found = site.list_items(visit.desk, visit["cursor"], ROWS, search=visit["search"])
    others = [item for item in found.rows if item not in recent]
    return visit.show("pick.html", project=project, recent=recent, others=others, found=found)


def _tasks_to_pick(desk: Desk, project: str | None, chosen: str | None) -> dict[str, str]:
    """The next to start and the one chosen, by code, with their labels."""
    tasks = site.list_tasks(desk, project) if project else []
    listed = [task for task in tasks if task.start >= to_date(desk.today)][:_MOST_TASKS]
    listed += [task for task in tasks if task.task == chosen]
    return {task.task: f"{task.start:%d %b}: {task.name or task.task}" for task in listed}


@action("/ask", site.add_demand, ask_page)
def ask(desk: Desk, visit: Visit) -> Then:
    due = visit["due"] or visit["day"] or None
    if not (due or visit["task"]):
        raise InputError("Choose the day it is needed.", code="missing_value", field="due")
    details = visit.filled("project", "note", "task", "days_before")
    details["overdue"] = bool(visit["overdue"])
    return _then("Asked for.", site.add_demand(desk, item=visit["item"], quantity=visit.quantity(), due=due, **details))


def _then(what: str, result: Result[Arrival]) -> Then:
    demand = result.value
    verdict = "The date can be met." if demand.on_time else f"It cannot be there before {day(demand.expected)}."
    return Then(url("/request", ref=demand.ref), f"{what} {verdict}", result)


@page("/requests", site.list_demands)
def requests_page(visit: Visit) -> Response:
    is_for_all = (visit["item"] or visit["all"]) and not visit["project"]
    project, filters = None if is_for_all else visit.project, visit.filled("item", "search")
    found = site.list_demands(visit.desk, visit["cursor"], ROWS, project=project, lately=True, **filters)
    return visit.show("requests.html", project=project, found=found)


@page("/request", site.demand)
def request_page(visit: Visit) -> Response:
    demand = site.demand(visit.desk, visit["ref"])
    tasks = _tasks_to_pick(visit.desk, demand.row.project, demand.row.task)
    return visit.show("request.html", demand=demand, tasks=tasks)


@action("/request/change", site.change_demand, request_page)
def change_request(desk: Desk, visit: Visit) -> Then:
    changes = visit.changed(("quantity", "due", "note", "task", "days_before"))
    if changes.get("task") == "":  # its date becomes its own
        changes.update(due=visit["due"], task=None, days_before=None)
    if changes.get("days_before") == "":
        changes["days_before"] = 0
    if "quantity" in changes:
        changes["quantity"] = visit.quantity()
    return _then(
        "Changed.", site.change_demand(desk, visit["ref"], visit.seen, overdue=bool(visit["overdue"]), **changes)
    )


@action("/request/cancel", site.cancel_demand, request_page)
def cancel_request(desk: Desk, visit: Visit) -> Then:
    result = site.cancel_demand(desk, visit["ref"], visit.seen)
    return Then(url("/requests", project=visit["project"]), f"Cancelled {result.value.ref}.", result)


@page("/move", site.shift_project)
def move_page(visit: Visit) -> Response:
    return visit.show("move.html", state=site.project_state(visit.desk, visit.project or ""))


@action("/move", site.shift_project, move_page)
def move(desk: Desk, visit: Visit) -> Then:
    if not re.fullmatch(r"\s*[0-9]{1,4}\s*", visit["days"]):
        raise InputError("Give the days as a whole number.", code="not_a_number", field="days")
    days = -int(visit["days"]) if visit["way"] == "earlier" else int(visit["days"])
    result = site.shift_project(desk, visit["project"], days, visit["since"] or None, visit.seen)
    shift = result.value
    return Then(url("/requests", project=shift.project), f"Moved {shift.moved} request(s) by {days} days.", result)
