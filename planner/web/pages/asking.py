"""Asking for materials: many on one form, or in one's own words. Made for a phone."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from starlette.responses import Response

from planner.access import site
from planner.access.desk import Desk
from planner.errors import InputError, Notice, renaming_fields
from planner.service.queries.arrivals import Arrival
from planner.service.results import Result
from planner.units import to_date
from planner.web.pages.requests import site_news, tasks_to_pick
from planner.web.pages.routes import ROWS, page, send_back, submission
from planner.web.rendering import url
from planner.web.visit import Then, Visit
from planner.web.wording import counted, day

_QUICK_DAYS = {1: "Tomorrow", 3: "In 3 days", 7: "In a week", 14: "In 2 weeks"}


class _Line(NamedTuple):
    item: Any
    field: str
    quantity: Decimal | None = None


@page("/ask", site.add_demand)
def ask_page(visit: Visit) -> Response:
    desk, search = visit.desk, visit["search"].strip()
    earlier = site.list_of(desk, visit["again"]) if visit["again"] else []
    project = earlier[0].project if earlier else _project_shown(visit)
    chosen = _chosen(visit, earlier)
    recent = site.recent_items(desk, project) if project and not search else []
    found = site.list_items(desk, size=ROWS, search=search)
    listed = {line.item.item for line in chosen}
    return visit.show(
        "ask.html",
        project=project,
        days=_quick_days(desk),
        chosen=[line._asdict() for line in chosen],
        recent=_lines(recent, listed),
        others=_lines(found.rows, listed | {item.item for item in recent}),
        has_more=bool(found.next),
        is_unknown=bool(search) and all(item.retired for item in found.rows),
        tasks=tasks_to_pick(desk, project, visit["task"]),
        lists=site.recent_lists(desk, project) if project and not (chosen or visit.sent_back_to) else [],
        **site_news(desk, is_shown=not (visit.sent_back_to or search)),
    )


def _project_shown(visit: Visit) -> str | None:
    return None if visit.sent_back_to and not visit["project"] else visit.project


def _chosen(visit: Visit, earlier: list[Any]) -> list[_Line]:
    """What is asked for again, what the address names, and what has been typed so far."""
    again: dict[str, Decimal] = {}
    for demand in earlier:
        again[demand.item] = again.get(demand.item, 0) + demand.quantity
    fields = {code: f"quantity:{code}" for code in again} | ({visit["item"]: "quantity"} if visit["item"] else {})
    fields |= visit.quantities()
    return [_Line(site.item(visit.desk, code), field, again.get(code)) for code, field in fields.items()]


def _lines(items: list[Any], but_for: set[str]) -> list[dict[str, Any]]:
    offered = (item for item in items if not (item.retired or item.item in but_for))
    return [_Line(item, f"quantity:{item.item}")._asdict() for item in offered]


def _quick_days(desk: Desk) -> list[tuple[date, str, str]]:
    """Working days only. One that had to move is called by its weekday."""
    labels: dict[date, str] = {}
    for ahead, when in site.working_days_ahead(desk, _QUICK_DAYS).items():
        if (when - to_date(desk.today)).days == ahead:
            labels[when] = _QUICK_DAYS[ahead]
        else:
            labels.setdefault(when, f"{when:%A}")
    return [(when, label, day(when)) for when, label in labels.items()]


@submission("/ask", site.add_demand, ask_page)
def ask(visit: Visit) -> Response:
    return send_back(visit) if visit["find"] else visit.once(lambda desk: _ask(desk, visit))


def _ask(desk: Desk, visit: Visit) -> Then:
    fields, has_text = visit.quantities(), bool(visit["text"].strip() or visit["text_quantity"].strip())
    if fields and has_text and visit["text"] == visit["suggested"] and not visit["text_quantity"].strip():
        visit.doubts.append(f"{visit['text']} has no quantity, so it is left out.")  # it was only searched for
        has_text = False
    if not (fields or has_text):
        raise InputError("Type how much you need of at least one material.", code="missing_value", field="quantity")
    due = _due(visit)
    shared: dict[str, Any] = visit.filled("project", "note") | {"overdue": bool(visit["overdue"])}
    entered: list[Arrival] = []
    warnings: list[Notice] = []
    for code, field in fields.items():
        with renaming_fields({"quantity": field, "item": field}):
            tie = visit.filled("task", "days_before")
            result = site.add_demand(desk, item=code, quantity=visit.quantity(field), due=due, **shared, **tie)
        entered.append(result.value)
        warnings += _naming(desk, code, result) if len(fields) + has_text > 1 else result.warnings
    if has_text:
        warnings += _ask_in_words(desk, visit, due, shared).warnings
    return _then(visit, entered, has_text, Result(None, warnings))


def _due(visit: Visit) -> str | None:
    """Whatever is on the screen must agree, since no choice may win unseen."""
    days = set(visit.filled("day", "due").values())
    if len(days) > 1:
        text = 'Two days are chosen. Clear the date, or choose "Another day".'
        raise InputError(text, code="two_days", field="due")
    if visit["task"] and visit["tasks_of"] not in ("", visit["project"]):
        text = "That task is of the other project. Choose one of this project's, or a day."
        raise InputError(text, code="other_project", field="task")
    if not (days or visit["task"]):
        raise InputError("Choose the day it is needed.", code="missing_value", field="due")
    return days.pop() if days else None


def _ask_in_words(desk: Desk, visit: Visit, due: str | None, shared: dict[str, Any]) -> Result[Any]:
    if not visit["text_quantity"].strip():
        raise InputError("Say how much you need of it, or clear it.", code="missing_value", field="text_quantity")
    if due is None:
        text = "Something that is not in the list cannot follow a task. Ask for it by itself, with a day."
        raise InputError(text, code="date_and_task", field="text")
    with renaming_fields({"quantity": "text_quantity"}):
        return site.ask(desk, text=visit["text"], quantity=visit.quantity("text_quantity"), due=due, **shared)


def _naming(desk: Desk, code: str, result: Result[Arrival]) -> list[Notice]:
    name = site.item(desk, code).name or code if result.warnings else ""
    return [replace(notice, text=f"{name}: {notice.text}") for notice in result.warnings]


def _then(visit: Visit, entered: list[Arrival], has_text: bool, result: Result[None]) -> Then:
    is_single = len(entered) == 1 and not has_text
    said = ["Asked for." if is_single else f"Asked for {counted(len(entered), 'item')}."] if entered else []
    if entered and all(demand.on_time for demand in entered):
        said.append("The date can be met.")
    if has_text:
        said.append(f"The buyer is asked about {visit['text'].strip()}; nothing is ordered for that until they answer.")
    where = url("/request", ref=entered[0].ref) if is_single else url("/requests", project=visit["project"])
    return Then(where, " ".join(said), result)
