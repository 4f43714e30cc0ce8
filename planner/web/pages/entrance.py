"""Logging in and out, and passwords."""

import json
from typing import Any

from starlette.datastructures import ImmutableMultiDict
from starlette.responses import RedirectResponse, Response

from planner.access import admin, plans
from planner.access.desk import Desk
from planner.errors import Notice, PlannerError
from planner.roles import ADMIN, CONTROLLER, SITE
from planner.service.commands import logins
from planner.service.credentials import SESSION
from planner.web.guard import cookie_name
from planner.web.navigation import USE_CASES
from planner.web.pages.routes import has_form, page, send_back, submission
from planner.web.problems import refusal
from planner.web.rendering import url
from planner.web.visit import Visit

_HOMES = {SITE: "/ask", CONTROLLER: "/reports"}
_COOKIE_SECONDS = 14 * 24 * 3600  # the session itself may end sooner
_USERS_OF_A_DEVICE = 8


def _address(visit: Visit) -> str:
    return visit.request.client.host if visit.request.client else ""


def _database(visit: Visit) -> Any:
    """An open page has no desk."""
    return visit.request.state.office.database


def _devices(visit: Visit) -> list[str]:
    """One secret for each user who has logged in with this browser."""
    secrets = visit.request.cookies.get(f"{cookie_name(visit.request)}-device", "").split(".")
    return [secret for secret in secrets if secret.isascii() and secret.startswith("pl")][:_USERS_OF_A_DEVICE]


def _enter(visit: Visit, entry: logins.Entry, response: Response | None = None) -> Response:
    response = response or RedirectResponse(visit.back or "/", 303)
    devices = list(dict.fromkeys([entry.device, *_devices(visit)]))[:_USERS_OF_A_DEVICE]
    _set_cookie(visit, response, "", entry.session, _COOKIE_SECONDS)
    return _set_cookie(visit, response, "-device", ".".join(devices), int(logins.DEVICE_LIFE.total_seconds()))


def _set_cookie(visit: Visit, response: Response, suffix: str, value: str, seconds: int) -> Response:
    name, secure = cookie_name(visit.request) + suffix, visit.request.url.scheme == "https"
    response.set_cookie(name, value, seconds, secure=secure, httponly=True, samesite="lax")
    return response


@page("/", None)
def home(visit: Visit) -> Response:
    role = visit.desk.account.role
    is_new = role == ADMIN and not plans.how_ready(visit.desk).has_orders
    return RedirectResponse("/setup" if is_new else _HOMES.get(role, "/morning"), 303)


@page("/login", None)
def login_page(visit: Visit) -> Response:
    return visit.show("login.html", has_users=logins.has_users(_database(visit)))


@submission("/login", None, login_page)
def log_in(visit: Visit) -> Response:
    entry = logins.log_in(_database(visit), visit["user"], visit["password"], _address(visit), _devices(visit))
    return _enter(visit, entry, _unsaved_form(visit, entry.session))


def _unsaved_form(visit: Visit, session: str) -> Response | None:
    """The one that was sent after the last session had ended, as it was typed."""
    try:
        unsaved = json.loads(visit["unsaved"])
        path, said = str(unsaved["path"]), [(str(name), str(text)) for name, text in unsaved["said"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    if not (has_form(path) and path in USE_CASES):
        return None
    state = visit.request.state
    desk: Desk = state.office.desk_for(SESSION, session)
    state.desk, state.secret = desk, session
    try:
        desk.require(USE_CASES[path])
        notice = Notice("You are logged in again. This is not saved yet: check it, and send it again.", "unsaved")
        return send_back(Visit(visit.request, desk, path, ImmutableMultiDict(said)), notice)
    except PlannerError as error:
        return refusal(visit.request, error)


@page("/set-password", None)
def new_password_page(visit: Visit) -> Response:
    return visit.show("set_password.html", name=logins.invited(_database(visit), visit["token"]).name)


@submission("/set-password", None, new_password_page)
def set_password(visit: Visit) -> Response:
    return _enter(visit, logins.set_password(_database(visit), visit["token"], visit["password"], _address(visit)))


@page("/account", None)
def account(visit: Visit) -> Response:
    return visit.show("account.html", tokens=admin.own_tokens(visit.desk))


@submission("/account/password", None, account)
def change_password(visit: Visit) -> Response:
    entry = logins.change_password(
        _database(visit),
        visit.desk.user,
        visit["current"],
        visit["password"],
        _address(visit),
        session=visit.request.state.secret,
        end_tokens=bool(visit["end_tokens"]),
    )
    return _enter(visit, entry, RedirectResponse(url("/account", changed="yes"), 303))


@submission("/logout", None, account)
def log_out(visit: Visit) -> Response:
    logins.log_out(_database(visit), visit.request.state.secret)
    return _set_cookie(visit, RedirectResponse("/login", 303), "", "", 0)
