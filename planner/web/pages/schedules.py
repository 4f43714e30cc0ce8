"""The look-ahead, and uploading a project's schedule."""

from datetime import date, timedelta

from starlette.responses import RedirectResponse, Response

from planner.access import imports, site
from planner.access.desk import Desk
from planner.errors import InputError
from planner.service.queries.tasks import TaskRow
from planner.service.results import Page
from planner.units import to_date
from planner.web.pages.importing import options_of, preview_of
from planner.web.pages.routes import ROWS, page, submission
from planner.web.rendering import url
from planner.web.visit import Then, Visit
from planner.web.wording import counted, number

_WEEKS = 6


@page("/schedule", site.look_ahead)
def look_ahead(visit: Visit) -> Response:
    project, today = visit.project, to_date(visit.desk.today)
    found = site.look_ahead(visit.desk, project, _WEEKS, visit["cursor"], ROWS) if project else Page([])
    weeks = [today + timedelta(weeks=week) for week in range(_WEEKS)]
    return visit.show(
        "schedule.html",
        project=project,
        found=found,
        weeks={week: _percent_along(today, week) for week in weeks},
        bars={task.row.task: _bar(today, task.row) for task in found.rows},
    )


def _bar(today: date, task: TaskRow) -> dict[str, float | None]:
    start, end = _percent_along(today, task.start), _percent_along(today, task.finish + timedelta(1))
    dot = _percent_along(today, task.order_by) if task.order_by else None
    return {"start": start, "width": round(end - start, 1), "dot": dot}


def _percent_along(today: date, day: date) -> float:
    span = 7 * _WEEKS
    return round(100 * max(0, min((day - today).days, span)) / span, 1)


@submission("/schedule/upload", imports.import_schedule, look_ahead)
def upload(visit: Visit) -> Response:
    project = visit.desk.project(visit["project"]).name
    key = imports.keep_upload(visit.desk, *visit.file())
    return RedirectResponse(url("/schedule/preview", project=project, upload=key), 303)


@page("/schedule/preview", imports.import_schedule, slow="Working out what the schedule moves")
def preview(visit: Visit) -> Response:
    project = visit.desk.project(visit["project"]).name
    facts = preview_of(visit, imports.import_schedule, project)
    return visit.show("slip.html", project=project, may_make_items=visit.desk.may(imports.import_file), **facts)


@submission("/schedule/store", imports.import_schedule, preview)
def store(visit: Visit) -> Response:
    project = visit.desk.project(visit["project"]).name
    visit.stage("Storing the schedule")
    file = imports.kept_upload(visit.desk, visit["upload"])
    work = imports.import_schedule(visit.desk, project, file.data, options_of(visit))

    def stored(desk: Desk) -> Then:
        result = work(desk)
        slip = result.value
        message = f"The schedule is stored, and {counted(len(slip.demands), 'request')} moved with it."
        if count := slip.materials_added + slip.materials_changed + slip.materials_cancelled:
            message += f" {number(count)} of its materials were added, changed or cancelled."
        return Then(url("/schedule", project=project), message, result, was_previewed=True)

    return visit.once(stored)


@page("/schedule/retie", imports.retie)
def retie_preview(visit: Visit) -> Response:
    project = visit.desk.project(visit["project"]).name
    codes = _codes(visit)
    try:
        done, faults = visit.desk.shown(imports.retie(visit.desk, project, codes, True)), []
    except InputError as error:
        done, faults = None, [notice.text for notice in (error.notice, *error.notice.details)]
    return visit.show("retie.html", project=project, done=done, faults=faults)


@submission("/schedule/retie/upload", imports.retie, retie_preview)
def upload_codes(visit: Visit) -> Response:
    project = visit.desk.project(visit["project"]).name
    key = imports.keep_upload(visit.desk, *visit.file())
    return RedirectResponse(url("/schedule/retie", project=project, upload=key), 303)


@submission("/schedule/retie", imports.retie, retie_preview)
def retie(visit: Visit) -> Response:
    project = visit.desk.project(visit["project"]).name
    codes = _codes(visit)

    def stored(desk: Desk) -> Then:
        result = imports.retie(desk, project, codes, False)
        message = f"Tied {counted(sum(row.demands for row in result.value), 'request')} to the new codes."
        return Then(url("/schedule", project=project), message, result)

    return visit.once(stored)


def _codes(visit: Visit) -> bytes | None:
    return imports.kept_upload(visit.desk, visit["upload"]).data if visit["upload"] else None
