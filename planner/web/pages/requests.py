"""Following the requests, changing them, and moving a project."""

import re
from datetime import timedelta
from functools import partial
from typing import Any

from starlette.responses import Response

from planner.access import plans, site
from planner.access.desk import Desk
from planner.errors import InputError
from planner.service.queries.text_requests import RequestRow
from planner.units import to_date
from planner.web.lists import in_memory, show_list
from planner.web.pages.routes import ROWS, action, page
from planner.web.rendering import url
from planner.web.visit import Then, Visit
from planner.web.wording import counted, day, goods

_MOST_TASKS = 300
_SHOWN_FOR = {"open": timedelta(0), "answered": timedelta(days=1), "declined": timedelta(days=7)}


def tasks_to_pick(desk: Desk, project: str | None, chosen: str | None) -> dict[str, str]:
    """The next to start and the one chosen, by code, with their labels."""
    tasks = site.list_tasks(desk, project) if project else []
    listed = [task for task in tasks if task.start >= to_date(desk.today)][:_MOST_TASKS]
    listed += [task for task in tasks if task.task == chosen]
    return {task.task: f"{day(task.start)}: {task.name or task.task}" for task in listed}


def site_news(desk: Desk, *, is_shown: bool) -> dict[str, list[Any]]:
    """What a site must see before anything else."""
    if not (is_shown and desk.is_limited):
        return {"late": [], "declined": []}
    declined = [row for row in _in_words(desk, None) if row.status == "declined"]
    return {"late": site.late_demands(desk), "declined": declined}


def _in_words(desk: Desk, project: str | None) -> list[RequestRow]:
    """Those that wait, and the latest answers. One that was declined stays until the day it was needed."""
    today = to_date(desk.today)
    return [
        row
        for row in site.list_text_requests(desk, project)
        if row.status in _SHOWN_FOR
        if (row.answered_on or today) >= today - _SHOWN_FOR[row.status]
        or (row.status == "declined" and row.due >= today)
    ]


@page("/requests", site.list_demands)
def requests_page(visit: Visit) -> Response:
    desk, filters = visit.desk, visit.filled("item", "search", "project")
    if desk.is_limited:
        return visit.show(
            "requests.html",
            project=visit.project if visit["project"] else None,
            found=site.list_demands(desk, visit["cursor"], ROWS, lately=True, **filters),
            in_words=[] if visit["cursor"] else _in_words(desk, visit["project"]),
            late=[] if visit["cursor"] or visit["search"] else site.late_demands(desk),
        )
    filters |= visit.filled("since", "until") | {
        "sort": visit["sort"] or "-entered_at",
        "lately": visit["show"] != "all",
    }
    if visit["show"] == "late":
        filters["among"] = plans.late_demand_ids(desk)
    return show_list(
        visit,
        "requests_table.html",
        partial(site.list_demands, desk, **filters),
        sorts=site.sorts(desk, "demands"),
        waiting=len(site.list_text_requests(desk, only_open=True)),
    )


@page("/requests/in-words", site.list_text_requests)
def text_requests_page(visit: Visit) -> Response:
    rows = visit.desk.shown(site.list_text_requests(visit.desk)[::-1])
    return show_list(visit, "text_requests.html", in_memory(visit, rows, ("text", "project", "status", "asked_by")))


@action("/request/withdraw", site.withdraw, requests_page)
def withdraw(desk: Desk, visit: Visit) -> Then:
    result = site.withdraw(desk, visit["request"])
    text = result.value.text
    return Then("/requests", f"The request for {text} is cancelled.", result, f"This cancels the request for {text}.")


@page("/request", site.demand)
def request_page(visit: Visit) -> Response:
    try:
        demand = site.demand(visit.desk, visit["ref"])
    except InputError as error:
        if error.code != "demand_cancelled":
            raise
        return visit.show("cancelled.html", text=str(error))
    tasks = tasks_to_pick(visit.desk, demand.row.project, demand.row.task)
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
    result = site.change_demand(desk, visit["ref"], visit.seen, overdue=bool(visit["overdue"]), **changes)
    message = "Changed. The date can be met." if result.value.on_time else "Changed."
    return Then(url("/request", ref=result.value.ref), message, result)


@action("/request/cancel", site.cancel_demand, request_page)
def cancel_request(desk: Desk, visit: Visit) -> Then:
    demand = site.demand(desk, visit["ref"])
    what = goods(demand.row.quantity, demand.row.unit, demand.name or demand.row.item)
    result = site.cancel_demand(desk, visit["ref"], visit.seen)
    question = f"This cancels the request for {what} on {day(demand.row.due)}."
    return Then(url("/requests", project=visit["project"]), f"The request for {what} is cancelled.", result, question)


@page("/move", site.shift_project)
def move_page(visit: Visit) -> Response:
    return visit.show("move.html", state=site.project_state(visit.desk, visit.project or ""))


@action("/move", site.shift_project, move_page)
def move(desk: Desk, visit: Visit) -> Then:
    if not re.fullmatch(r"\s*[0-9]{1,4}\s*", visit["days"]):
        raise InputError("Give the days as a whole number.", code="not_a_number", field="days")
    days, way = int(visit["days"]), "earlier" if visit["way"] == "earlier" else "later"
    since = visit["since"] or None
    result = site.shift_project(desk, visit["project"], -days if way == "earlier" else days, since, visit.seen)
    shift = result.value
    return Then(
        url("/requests", project=shift.project),
        f"Moved {counted(shift.moved, 'request')} {counted(days, 'day')} {way}.",
        result,
        f"This moves {counted(shift.now_past, 'request')} to a day that has passed." if shift.now_past else None,
    )
