"""The look-ahead, and uploading a project's schedule."""

from datetime import timedelta

from starlette.responses import RedirectResponse, Response

from planner.access import imports, schedules
from planner.access.desk import Desk, Right, window
from planner.errors import InputError
from planner.web.pages.importing import options_of, questions_in
from planner.web.pages.site import ROWS, project_of
from planner.web.rendering import url
from planner.web.visit import Then, Visit, page, submission

_WEEKS = 6


@page("/schedule")
def look_ahead(visit: Visit) -> Response:
    desk, project, start = visit.desk, project_of(visit), sum(window(visit["cursor"], ROWS).after)
    rows, has_more = schedules.look_ahead(desk, project, _WEEKS, start, ROWS) if project else ([], False)
    weeks = [desk.today + timedelta(7 * week) for week in range(_WEEKS)]
    return visit.show(
        "schedule.html", project=project, rows=rows, weeks=weeks, found={"next": has_more and str(start + ROWS)}
    )


@submission("/schedule/upload", look_ahead)
def upload(visit: Visit) -> Response:
    project = visit.desk.project(visit["project"]).name
    return RedirectResponse(
        url("/schedule/preview", project=project, upload=imports.keep(visit.desk, *visit.file())), 303
    )


@page("/schedule/preview")
def preview(visit: Visit) -> Response:
    desk, options = visit.desk, options_of(visit)
    desk.require(Right.ENTER)
    project, file, done, refusal = desk.project(visit["project"]).name, imports.kept(desk, visit["upload"]), None, None
    try:
        done = desk.once(None, "", schedules.read(desk, project, file.data, options | {"dry_run": True}))
    except InputError as error:
        refusal = error.notice
    questions = questions_in(refusal) if refusal else []
    return visit.show(
        "slip.html", project=project, name=file.name, options=options, done=done, refusal=refusal, questions=questions
    )


@submission("/schedule/store", preview)
def store(visit: Visit) -> Response:
    project = visit.desk.project(visit["project"]).name
    work = schedules.read(visit.desk, project, imports.kept(visit.desk, visit["upload"]).data, options_of(visit))

    def stored(desk: Desk) -> Then:
        done = work(desk)
        message = f"The schedule is stored, and {len(done.row['demands'])} request(s) moved with it."
        return Then(url("/schedule", project=project), message, done)

    return visit.once(stored)
