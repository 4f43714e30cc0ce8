"""Importing an upload: a preview, the importer's questions as choices, and then the import."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from starlette.responses import RedirectResponse, Response

from planner.access import admin, imports, plans
from planner.access.desk import Desk, Work
from planner.access.downloads import Download
from planner.errors import InputError, Notice
from planner.web.pages.routes import page, submission
from planner.web.rendering import attachment, url
from planner.web.visit import Then, Visit
from planner.web.wording import DATE_ORDERS, DECIMAL_MARKS, number

KINDS = {
    "items": "Items: codes, names, prices and lead times",
    "demands": "Requests: what is needed, and when",
    "stock": "Stock: what is on the shelf",
    "orders": "Orders that are placed already",
    "suppliers": "Suppliers: delivery costs, days and mail addresses",
    "prices": "Prices of the items' own suppliers",
    "offers": "Offers from other suppliers",
    "receipts": "Past deliveries, to learn delays from",
}
# What a yes to each option does.
_YES_OR_NO = {
    "negate": "Read negative quantities as what was used",
    "new_items": "Add them as new items",
    "skip_bad": "Go on without the rows that cannot be read",
    "relabel": "Change the unit's name, and convert nothing",
    "older": "Use this schedule all the same",
    "materials": "Take its materials too",
    "offers": "Read each row as its supplier's offer",
}
_ANSWERS = {
    "merge": {"replace": "The file replaces what is stored", "add": "The file comes on top of what is stored"},
    "past": {"history": "They are history, and were used", "overdue": "They are overdue, and still needed"},
    "at": {"start": "Before that day's deliveries and work", "end": "After them"},
    "date_order": DATE_ORDERS,
    "decimal": DECIMAL_MARKS,
}
_TYPED = ("merge", "past", "at", "on", "date_order", "decimal", "sheet", "encoding", "notice_days", "source", "which")
_COUNTS = ("added", "changed", "cancelled", "unchanged", "skipped")


@dataclass(frozen=True)
class Question:
    text: str
    name: str  # of the field that answers it
    choices: dict[str, str]  # by value, with their labels; without any, the answer is typed
    is_offer: bool = False  # its one choice is something to do, which may be left undone


def options_of(visit: Visit) -> dict[str, Any]:
    """The last answer to each counts. `map.FIELD` and `set.FIELD` are answers about a column."""
    options: dict[str, Any] = {name: visit.all(name)[-1] for name in (*_YES_OR_NO, *_TYPED) if visit.all(name)}
    for kind in ("map", "set", "only"):
        listed = [pair.strip() for text in visit.all(kind) for pair in text.splitlines() if pair.strip()]
        answers = [name for name in visit.given if name.startswith(f"{kind}.") and visit[name]]
        options[kind] = list(
            dict.fromkeys(listed + [f"{name.removeprefix(f'{kind}.')}={visit[name]}" for name in answers])
        )
    return options


def questions_in(refusal: Notice) -> list[Question]:
    found = {}
    for notice in (refusal, *refusal.details):
        text, name = notice.text, notice.field or ""
        words = _ANSWERS.get(name, {"": "No column"})
        choices = {choice or " ": words.get(choice, choice) for choice in notice.choices}  # a blank would be no answer
        if notice.code == "column_unclear":
            found[f"map.{name}"] = Question(text, f"map.{name}", choices)
        elif notice.code in ("missing_column", "missing_term"):
            found[f"set.{name}"] = Question(text, f"set.{name}", {})
        elif only := notice.facts.get("only"):
            found["only"] = Question(text, "only", {str(only): f"Keep only the rows with {only}"}, is_offer=True)
            if notice.code == "movements":
                found["negate"] = Question(
                    "It may have what was used as negative numbers.",
                    "negate",
                    {"yes": _YES_OR_NO["negate"]},
                    is_offer=True,
                )
        elif name in _YES_OR_NO:
            found[name] = Question(text, name, {"yes": _YES_OR_NO[name]}, is_offer=True)
        elif name in _TYPED:
            found[name] = Question(text, name, choices)
    return list(found.values())


def preview_of(
    visit: Visit, read: Callable[[Desk, str, bytes, dict[str, Any]], Work[Any]], what: str
) -> dict[str, Any]:
    """For the page: what importing the upload would give, or else the refusal and its questions."""
    desk, options = visit.desk, options_of(visit)
    file = imports.kept_upload(desk, visit["upload"])
    facts = {"name": file.name, "options": options, "done": None}
    try:
        return facts | {"done": desk.once(None, "", read(desk, what, file.data, options | {"dry_run": True}))}
    except InputError as error:
        questions = questions_in(error.notice)
        asked = {question.text for question in questions}
        faults = [notice.text for notice in (error.notice, *error.notice.details) if notice.text not in asked]
        return facts | {"faults": faults, "questions": questions}


@page("/import", imports.import_file)
def import_page(visit: Visit) -> Response:
    is_setting_up = visit.desk.may(admin.change_settings) and not plans.how_ready(visit.desk).has_planned
    return visit.show("import.html", kinds=KINDS, is_setting_up=is_setting_up)


@page("/import/template", imports.template)
def template(visit: Visit) -> Response:
    return attachment(imports.template(visit.desk, visit["kind"]))


@submission("/import/upload", imports.import_file, import_page)
def upload(visit: Visit) -> Response:
    key = imports.keep_upload(visit.desk, *visit.file())
    choice = {"kind": "prices", "offers": "yes"} if visit["kind"] == "offers" else {"kind": visit["kind"]}
    return RedirectResponse(url("/import/preview", **choice, upload=key, back=visit.back), 303)


@page("/import/preview", imports.import_file, slow="Reading the file")
def preview(visit: Visit) -> Response:
    facts = preview_of(visit, partial(imports.import_file, stage=visit.stage), visit["kind"])
    return visit.show("preview.html", outcome=facts["done"] and _outcome(facts["done"].value), **facts)


@submission("/import/store", imports.import_file, preview)
def store(visit: Visit) -> Response:
    file = imports.kept_upload(visit.desk, visit["upload"])
    work = imports.import_file(visit.desk, visit["kind"], file.data, options_of(visit), visit.stage)

    def stored(desk: Desk) -> Then:
        result = work(desk)
        message = f"Imported {file.name}: {_outcome(result.value)}."
        return Then(url("/import", bad=result.value.bad_rows), message, result, was_previewed=True)

    return visit.once(stored)


def _outcome(imported: imports.Imported) -> str:
    counts = {name: getattr(imported, name) for name in _COUNTS}
    return ", ".join(f"{number(count)} {name}" for name, count in counts.items() if count or name == "added")


@page("/import/bad-rows", imports.import_file)
def bad_rows(visit: Visit) -> Response:
    return attachment(Download(imports.BAD_ROWS, imports.kept_upload(visit.desk, visit["upload"]).data))
