"""Declaring pages and their forms. A form that is not stored shows its page again, with what was typed."""

import hmac
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import ImmutableMultiDict
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from planner.access.desk import Desk, UseCase
from planner.errors import Notice, PlannerError
from planner.web.guard import MOST_FIELDS
from planner.web.jobs import Job
from planner.web.navigation import USE_CASES
from planner.web.problems import diagnose
from planner.web.visit import Then, Visit

Handler: TypeAlias = Callable[[Visit], Response]
Purpose: TypeAlias = UseCase[..., Any] | None  # None for logging in and out

router = APIRouter()
ROWS = 25  # on a page for a phone


class _Page(NamedTuple):
    path: str
    show: Handler


_pages: dict[Handler, _Page] = {}
_pages_of_forms: dict[str, _Page] = {}  # by the form's path


def page(path: str, purpose: Purpose, slow: str | None = None) -> Callable[[Handler], Handler]:
    """It is open to those who may call the use case that it is for. `slow` says what takes time, if anything may."""

    def add(show: Handler) -> Handler:
        def endpoint(request: Request) -> Response:
            if purpose:
                request.state.desk.require(purpose)
            visit = Visit(request, request.state.desk, path, ImmutableMultiDict(request.query_params.multi_items()))
            return _patiently(visit, show, slow) if slow and not visit["download"] else show(visit)

        _add_route("GET", path, purpose, endpoint)
        _pages[show] = _Page(path, show)
        return show

    return add


def submission(path: str, purpose: Purpose, its_page: Handler) -> Callable[[Handler], Handler]:
    def add(handle: Handler) -> Handler:
        def attempt(visit: Visit) -> Response:
            try:
                return handle(visit)
            except PlannerError as error:
                status, failure = diagnose(visit.request, error)
                if status == 403:
                    raise
                return send_back(visit, failure, status)

        def receive(visit: Visit) -> Response:
            if purpose:
                visit.desk.require(purpose)
            if not _is_our_form(visit):
                text = "That form is from an earlier log-in, so it was not saved. Check it, and send it again."
                return send_back(visit, Notice(text, "cross_site"), 403)
            if visit["reconsider"]:
                return send_back(visit)
            # Any entry may have to wait for an import. A password or a file cannot be put on a page meanwhile.
            return _patiently(visit, attempt) if purpose and "file" not in visit.given else attempt(visit)

        async def endpoint(request: Request) -> Response:
            async with request.form(max_files=1, max_fields=MOST_FIELDS) as form:
                return await run_in_threadpool(receive, Visit(request, request.state.desk, path, form))

        _add_route("POST", path, purpose, endpoint)
        _pages_of_forms[path] = _pages[its_page]
        return handle

    return add


def action(path: str, purpose: Purpose, its_page: Handler) -> Callable[[Callable[[Desk, Visit], Then]], Handler]:
    """A form whose work is one transaction."""

    def add(work: Callable[[Desk, Visit], Then]) -> Handler:
        return submission(path, purpose, its_page)(lambda visit: visit.once(lambda desk: work(desk, visit)))

    return add


def has_form(path: str) -> bool:
    return path in _pages_of_forms


def send_back(visit: Visit, failure: Notice | None = None, status: int = 200) -> Response:
    its_page = _pages_of_forms[visit.path]
    visit.failure, visit.status, visit.sent_back_to = failure, status, its_page.path
    return its_page.show(visit)


def _add_route(method: str, path: str, purpose: Purpose, endpoint: Callable[[Request], Any]) -> None:
    router.add_api_route(path, endpoint, methods=[method])
    if purpose:
        USE_CASES[path] = purpose


def _is_our_form(visit: Visit) -> bool:
    sent = visit["token_of_form"].encode(errors="replace")
    return not visit.desk or hmac.compare_digest(sent, visit.form_token.encode())


def _patiently(visit: Visit, handle: Handler, title: str | None = None) -> Response:
    """A person who has to wait is shown the progress. A program simply waits."""
    if "text/html" not in visit.request.headers.get("accept", ""):
        return handle(visit)

    def work(job: Job) -> Response:
        own = Visit(visit.request, visit.desk, visit.path, visit.given, stage=job.stage)
        if title:
            job.stage(title)
        return handle(own)

    name = f"{visit.request.method}-{visit.key}-{visit['confirmed']}"
    answer: Response | Job = visit.request.app.state.jobs.attend((visit.form_token, name), work)
    if not isinstance(answer, Job):
        return answer
    visit.status = 202
    headers = {"Refresh": "1"} if visit.request.method == "GET" else None
    return visit.show("waiting.html", headers, job=answer, name=name, news=None)


@page("/progress", None)
def progress(visit: Visit) -> Response:
    """For the waiting page of a form, which sends the form again once it is over."""
    job: Job | None = visit.request.app.state.jobs.find((visit.form_token, visit["job"]))
    if job is None or job.answer.done():
        return JSONResponse({"is_over": True})
    return JSONResponse({"is_over": False, "title": job.title, "percent": job.percent})
