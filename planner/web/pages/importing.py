"""Importing an upload: a preview, the importer's questions as choices, and then the import."""

from typing import Any, NamedTuple

from starlette.responses import RedirectResponse, Response

from planner.access import imports
from planner.access.buying import Download
from planner.access.desk import Desk, Right
from planner.errors import InputError, Notice
from planner.web.rendering import url
from planner.web.visit import Then, Visit, attachment, page, submission

_YES_OR_NO = ("negate", "new_items", "skip_bad", "relabel", "older")
_TYPED = ("merge", "past", "at", "on", "date_order", "decimal", "sheet", "encoding", "notice_days", "source", "which")
_COUNTS = ("added", "changed", "cancelled", "unchanged", "skipped")


class Question(NamedTuple):
    text: str
    name: str  # of the field that answers it
    choices: dict[str, str]  # by value, with their labels; without any, the answer is typed


def options_of(visit: Visit) -> dict[str, Any]:
    """The last answer to each counts. `map.FIELD` and `set.FIELD` are answers about a column."""
    options: dict[str, Any] = {name: visit.all(name)[-1] for name in (*_YES_OR_NO, *_TYPED) if visit.all(name)}
    for kind in ("map", "set", "only"):
        listed = [line.strip() for text in visit.all(kind) for line in text.splitlines() if line.strip()]
        answers = [name for name in visit.given if name.startswith(f"{kind}.") and visit[name]]
        options[kind] = list(dict.fromkeys(listed + [f"{name.partition('.')[2]}={visit[name]}" for name in answers]))
    return options


def questions_in(refusal: Notice) -> list[Question]:
    found = {}
    for notice in (refusal, *refusal.details):
        text, name, choices = notice.text, notice.field or "", {choice: choice for choice in notice.choices}
        if notice.code == "column_unclear":
            found[f"map.{name}"] = Question(text, f"map.{name}", choices)
        elif notice.code == "missing_column":
            found[f"set.{name}"] = Question(text, f"set.{name}", {})
        elif only := notice.facts.get("only"):
            found["only"] = Question(text, "only", {str(only): f"Keep only the rows with {only}"})
            if notice.code == "movements":
                found["negate"] = Question("Are issues written as negative numbers?", "negate", {"yes": "Yes"})
        elif name in _YES_OR_NO:
            found[name] = Question(text, name, {"yes": "Yes"})
        elif name in _TYPED:
            found[name] = Question(text, name, choices)
    return list(found.values())


@page("/import")
def import_page(visit: Visit) -> Response:
    visit.desk.require(Right.BUY)
    return visit.show("import.html", kinds=imports.KINDS)


@submission("/import/upload", import_page)
def upload(visit: Visit) -> Response:
    visit.desk.require(Right.BUY)
    return RedirectResponse(
        url("/import/preview", kind=visit["kind"], upload=imports.keep(visit.desk, *visit.file())), 303
    )


@page("/import/preview")
def preview(visit: Visit) -> Response:
    desk, options = visit.desk, options_of(visit)
    desk.require(Right.BUY)
    file, done, refusal = imports.kept(desk, visit["upload"]), None, None
    try:
        done = desk.once(None, "", imports.read(desk, visit["kind"], file.data, options | {"dry_run": True}))
    except InputError as error:
        refusal = error.notice
    questions = questions_in(refusal) if refusal else []
    return visit.show(
        "preview.html", name=file.name, options=options, done=done, refusal=refusal, questions=questions, counts=_COUNTS
    )


@submission("/import/store", preview)
def store(visit: Visit) -> Response:
    work = imports.read(visit.desk, visit["kind"], imports.kept(visit.desk, visit["upload"]).data, options_of(visit))

    def stored(desk: Desk) -> Then:
        done = work(desk)
        outcome = ", ".join(f"{done.row[name]:,} {name}" for name in _COUNTS if done.row[name] or name == "added")
        return Then(url("/import", bad=done.row["bad_rows"]), f"Imported {visit['kind']}: {outcome}.", done)

    return visit.once(stored)


@page("/import/bad-rows")
def bad_rows(visit: Visit) -> Response:
    visit.desk.require(Right.BUY)
    return attachment(Download("bad-rows.csv", imports.kept(visit.desk, visit["upload"]).data))
