"""The pages of a site, made for a phone."""

import re
from datetime import timedelta

from starlette.responses import Response

from planner.access import schedules, site
from planner.access.desk import Desk, Done, Right
from planner.errors import InputError
from planner.web.rendering import day, number, url
from planner.web.visit import Then, Visit, action, page

ROWS = 25
_MOST_TASKS = 300
_OFFERED_DAYS = {"Tomorrow": 1, "In 3 days": 3, "In a week": 7, "In 2 weeks": 14}


def quantity_of(typed: str) -> str:
    """Many a phone's keypad has only a decimal comma. 1,000 stays as it is, to be asked about."""
    return typed.replace(",", ".") if re.fullmatch(r"\s*\d+,\d\d?\s*", typed) else typed


def project_of(visit: Visit) -> str | None:
    return visit.desk.project(visit["project"]).name if visit["project"] else site.usual_project(visit.desk)


@page("/ask")
def ask_page(visit: Visit) -> Response:
    desk, project = visit.desk, project_of(visit)
    desk.require(Right.ENTER)
    if visit["item"]:
        days = {label: desk.today + timedelta(ahead) for label, ahead in _OFFERED_DAYS.items()}
        item, task = site.item(desk, visit["item"]), visit["task"]
        return visit.show(
            "ask.html", item=item, project=project, days=days, task=task, tasks=_tasks_to_pick(desk, project, task)
        )
    recent = site.recent_items(desk, project) if project and not (visit["search"] or visit["cursor"]) else []
    found = site.list_items(desk, visit["cursor"], ROWS, search=visit["search"])
    return visit.show("pick.html", project=project, recent=recent, found=found)


@action("/ask", ask_page)
def ask(desk: Desk, visit: Visit) -> Then:
    if not (due := visit["due"] or visit["day"] or None) and not visit["task"]:
        raise InputError("Choose the day it is needed.", code="missing_value", field="due")
    said = visit.filled("project", "note", "task", "days_before")
    said["overdue"] = bool(visit["overdue"])
    done = site.add_demand(desk, item=visit["item"], quantity=quantity_of(visit["quantity"]), due=due, **said)
    return Then(url("/request", ref=done.row["ref"]), f"Asked for. {_verdict(done)}", done)


def _tasks_to_pick(desk: Desk, project: str | None, chosen: str | None) -> dict[str, str]:
    """The next to start, by code, with their labels."""
    rows = schedules.list_tasks(desk, project) if project else []
    offered = [row for row in rows if row["start"] >= desk.today][:_MOST_TASKS] + [
        row for row in rows if row["task"] == chosen
    ]
    return {row["task"]: f"{row['start']:%d %b}: {row['name'] or row['task']}" for row in offered}


def _verdict(done: Done) -> str:
    return "The date can be met." if done.row["on_time"] else f"It cannot be there before {day(done.row['expected'])}."


@page("/requests")
def requests_page(visit: Visit) -> Response:
    project = None if (visit["item"] or visit["all"]) and not visit["project"] else project_of(visit)
    found = site.list_demand(
        visit.desk, visit["cursor"], ROWS, project=project, lately=True, **visit.filled("item", "search")
    )
    return visit.show("requests.html", project=project, found=found)


@page("/request")
def request_page(visit: Visit) -> Response:
    demand = site.demand(visit.desk, visit["ref"])
    return visit.show(
        "request.html", demand=demand, tasks=_tasks_to_pick(visit.desk, demand["project"], demand["task"])
    )


@action("/request/change", request_page)
def change_request(desk: Desk, visit: Visit) -> Then:
    changes = visit.changed(("quantity", "due", "note", "task", "days_before"))
    if changes.get("task") == "":  # its date becomes its own
        changes = changes | {"due": visit["due"], "task": None, "days_before": None}
    changes |= {"days_before": 0} if changes.get("days_before") == "" else {}
    changes |= {"quantity": quantity_of(visit["quantity"])} if "quantity" in changes else {}
    done = site.change_demand(desk, visit["ref"], visit.seen, overdue=bool(visit["overdue"]), **changes)
    return Then(url("/request", ref=done.row["ref"]), f"Changed. {_verdict(done)}", done)


@action("/request/cancel", request_page)
def cancel_request(desk: Desk, visit: Visit) -> Then:
    done = site.cancel_demand(desk, visit["ref"], visit.seen)
    return Then(url("/requests", project=visit["project"]), f"Cancelled {done.row['ref']}.", done)


@page("/move")
def move_page(visit: Visit) -> Response:
    visit.desk.require(Right.ENTER)
    return visit.show("move.html", state=site.project_state(visit.desk, project_of(visit) or ""))


@action("/move", move_page)
def move(desk: Desk, visit: Visit) -> Then:
    if not re.fullmatch(r"\s*[0-9]{1,4}\s*", visit["days"]):
        raise InputError("Give the days as a whole number.", code="not_a_number", field="days")
    days = int(visit["days"]) * (-1 if visit["way"] == "earlier" else 1)
    done = site.shift_project(desk, visit["project"], days, visit["since"] or None, visit.seen)
    return Then(
        url("/requests", project=done.row["project"]), f"Moved {done.row['moved']} request(s) by {days} days.", done
    )


@page("/arriving")
def arriving_page(visit: Visit) -> Response:
    return visit.show("arriving.html", found=site.arriving(visit.desk, visit["cursor"], 10))


@page("/delivery")
def delivery_page(visit: Visit) -> Response:
    return visit.show("delivery.html", delivery=site.delivery(visit.desk, visit["delivery"]))


@action("/delivery/receive", delivery_page)
def receive_delivery(desk: Desk, visit: Visit) -> Then:
    parts = {name: quantity_of(visit[name]) for name in visit.given if name.startswith("PL-")} or None
    done = site.receive_delivery(desk, visit["delivery"], visit.seen, visit["on"] or None, parts, visit["rest"] == "no")
    return Then("/arriving", f"Recorded what came on {done.row['delivery']}.", done)


@page("/stock")
def stock_page(visit: Visit) -> Response:
    desk, search = visit.desk, visit["search"]
    found = site.list_levels(desk, visit["cursor"], ROWS, search=search)
    # One that the site has never had may still turn up there.
    others = (
        site.list_items(desk, size=ROWS, search=search).rows
        if search and not found.rows and desk.may(Right.ENTER)
        else []
    )
    return visit.show("stock.html", found=found, others=others)


@page("/count")
def count_page(visit: Visit) -> Response:
    visit.desk.require(Right.ENTER)
    return visit.show("count.html", item=site.item(visit.desk, visit["item"]))


@action("/count", count_page)
def count(desk: Desk, visit: Visit) -> Then:
    done = site.count(desk, visit["item"], quantity_of(visit["quantity"]), **visit.filled("location", "at", "on"))
    found = done.row["difference"]
    difference = f"{number(abs(found))} {'more' if found > 0 else 'less'} than" if found else "the same as"
    return Then(
        url("/stock", search=done.row["item"]),
        f"Counted {number(done.row['quantity'])}, {difference} the records.",
        done,
    )
