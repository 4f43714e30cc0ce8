"""Declaring pages and their forms. A form that fails shows its page again, with what was typed."""

import hmac
from collections.abc import Callable
from typing import Any, TypeAlias

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import ImmutableMultiDict
from starlette.requests import Request
from starlette.responses import Response

from planner.access.desk import Desk, UseCase
from planner.errors import InputError, PlannerError
from planner.web.navigation import USE_CASES
from planner.web.problems import diagnose
from planner.web.visit import Then, Visit, seen_in

Handler: TypeAlias = Callable[[Visit], Response]
Purpose: TypeAlias = UseCase[..., Any] | None  # None for logging in and out

router = APIRouter()
ROWS = 25  # on a page for a phone
_MOST_FIELDS = 20_000
_paths: dict[Handler, str] = {}


def page(path: str, purpose: Purpose) -> Callable[[Handler], Handler]:
    """It is open to those who may call the use case that it is for."""

    def add(show: Handler) -> Handler:
        def endpoint(request: Request) -> Response:
            if purpose:
                request.state.desk.require(purpose)
            return show(Visit(request, request.state.desk, ImmutableMultiDict(request.query_params.multi_items())))

        _add_route("GET", path, purpose, endpoint)
        _paths[show] = path
        return show

    return add


def submission(path: str, purpose: Purpose, on_failure: Handler) -> Callable[[Handler], Handler]:
    def add(handle: Handler) -> Handler:
        def attempt(visit: Visit) -> Response:
            _require_our_form(visit)
            if purpose:
                visit.desk.require(purpose)
            try:
                return handle(visit)
            except PlannerError as error:
                visit.status, visit.failure = diagnose(visit.request, error)
                if visit.status == 403:
                    raise
                visit.page_path = _paths[on_failure]
                return on_failure(visit)

        async def endpoint(request: Request) -> Response:
            async with request.form(max_files=1, max_fields=_MOST_FIELDS) as form:
                visit = Visit(request, request.state.desk, form, seen=seen_in(form.get("seen")))
                return await run_in_threadpool(attempt, visit)

        _add_route("POST", path, purpose, endpoint)
        return handle

    return add


def action(path: str, purpose: Purpose, on_failure: Handler) -> Callable[[Callable[[Desk, Visit], Then]], Handler]:
    """A form whose work is one transaction."""

    def add(work: Callable[[Desk, Visit], Then]) -> Handler:
        return submission(path, purpose, on_failure)(lambda visit: visit.once(lambda desk: work(desk, visit)))

    return add


def _add_route(method: str, path: str, purpose: Purpose, endpoint: Callable[[Request], Any]) -> None:
    router.add_api_route(path, endpoint, methods=[method])
    if purpose:
        USE_CASES[path] = purpose


def _require_our_form(visit: Visit) -> None:
    sent = visit["token_of_form"].encode(errors="replace")
    if visit.desk and not hmac.compare_digest(sent, visit.form_token.encode()):
        raise InputError("That form is from an earlier log-in. Open the page again.", code="cross_site")
