"""Errors as answers: a problem document (RFC 9457) for the API, and a page for a person."""

import json
import logging
from collections.abc import Mapping
from dataclasses import replace
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from planner.errors import InputError, Notice, PlannerError
from planner.web.rendering import html

log = logging.getLogger("planner")

_STATUSES = {
    "unauthorized": 401,
    "wrong_password": 401,
    **dict.fromkeys(("forbidden", "cross_site"), 403),
    "bad_link": 404,
    **dict.fromkeys(("changed_meanwhile", "already_sent", "being_sent", "demand_ref_taken", "order_ref_taken"), 409),
    **dict.fromkeys(("item_exists", "supplier_exists", "user_exists", "order_received", "delivery_received"), 409),
    "already_answered": 409,
    "too_large": 413,
    "too_many_attempts": 429,
    **dict.fromkeys(("mail_failed", "mail_refused", "mail_deferred", "mail_too_large"), 424),
}
_PLAINLY = {404: "There is no such address.", 405: "That address does not take this kind of request."}
_TITLES = {
    403: "That is not open to you",
    404: "That was not found",
    405: "That page is only for a form",
    413: "That is too large",
}


def is_api(request: Request) -> bool:
    return bool(request.scope["path"].startswith("/api/"))


def diagnose(request: Request, error: Exception) -> tuple[int, Notice]:
    status, notice = _diagnose(request, error)
    return status, request.state.desk.shown(notice) if request.state.desk else notice


def _diagnose(request: Request, error: Exception) -> tuple[int, Notice]:
    error = getattr(request.state, "too_large", error)
    if isinstance(error, RequestValidationError):
        first, *others = map(_bad_request, error.errors()[:20])
        return 422, replace(first, details=tuple(others))
    if isinstance(error, HTTPException):
        code = HTTPStatus(error.status_code).name.lower()
        return error.status_code, Notice(_PLAINLY.get(error.status_code, str(error.detail)), code)
    if not isinstance(error, PlannerError):
        return 500, Notice("Something went wrong on our side, and is in the server's log.", "fault")
    if error.code == "not_found":  # what the address names, as against what the body does
        is_addressed = request.method == "GET" or error.field in (*request.path_params, "demand")
        return 404 if is_addressed or not is_api(request) else 422, error.notice
    if isinstance(error, InputError) or error.code in _STATUSES:
        return _STATUSES.get(error.code, 422), error.notice
    log.error("%s", error)  # it may name paths and hosts
    return 503, Notice("The database could not do its part. Try again in a moment.", error.code)


def _bad_request(fault: Mapping[str, Any]) -> Notice:
    _body_or_query, *path = fault["loc"]
    field = str(path[0]) if path else None
    return Notice(f"{field or 'The body'}: {fault['msg']}.", "bad_request", field)


def described(notice: Notice) -> dict[str, Any]:
    return {"detail": notice.text, "code": notice.code, "field": notice.field, "choices": list(notice.choices)}


def refusal(request: Request, error: Exception) -> Response:
    status, notice = diagnose(request, error)
    headers = dict(getattr(error, "headers", None) or {})
    headers |= {401: {"WWW-Authenticate": "Bearer"}, 413: {"Connection": "close"}}.get(status, {})
    if not is_api(request):
        title = _TITLES.get(status, "That cannot be done" if status < 500 else "Something went wrong")
        return html("problem.html", request.state.desk, status, headers, path="", title=title, problem=notice)
    problem = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, **described(notice)}
    return Response(
        json.dumps(problem | {"errors": list(map(described, notice.details))}),
        status,
        headers,
        "application/problem+json",
    )


def install(app: FastAPI) -> None:
    for kind in (PlannerError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, refusal)
