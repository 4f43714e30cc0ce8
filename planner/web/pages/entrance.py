"""Logging in and out, and passwords."""

from typing import Any

from starlette.responses import RedirectResponse, Response

from planner.roles import CONTROLLER, SITE
from planner.service.commands import logins
from planner.web.guard import cookie_name
from planner.web.pages.routes import page, submission
from planner.web.visit import Visit

_HOMES = {SITE: "/ask", CONTROLLER: "/reports"}
_COOKIE_SECONDS = 14 * 24 * 3600  # the session itself may end sooner


def _address(visit: Visit) -> str:
    return visit.request.client.host if visit.request.client else ""


def _database(visit: Visit) -> Any:
    """An open page has no desk."""
    return visit.request.state.office.database


def _enter(visit: Visit, session: str) -> Response:
    return _with_cookie(visit, visit.back or "/", session, _COOKIE_SECONDS)


def _with_cookie(visit: Visit, path: str, session: str, seconds: int) -> Response:
    response, secure = RedirectResponse(path, 303), visit.request.url.scheme == "https"
    response.set_cookie(cookie_name(visit.request), session, seconds, secure=secure, httponly=True, samesite="lax")
    return response


@page("/", None)
def home(visit: Visit) -> Response:
    return RedirectResponse(_HOMES.get(visit.desk.account.role, "/morning"), 303)


@page("/login", None)
def login_page(visit: Visit) -> Response:
    return visit.show("login.html")


@submission("/login", None, login_page)
def log_in(visit: Visit) -> Response:
    return _enter(visit, logins.log_in(_database(visit), visit["user"], visit["password"], _address(visit)))


@page("/set-password", None)
def new_password_page(visit: Visit) -> Response:
    return visit.show("set_password.html", name=logins.invited(_database(visit), visit["token"]).name)


@submission("/set-password", None, new_password_page)
def set_password(visit: Visit) -> Response:
    return _enter(visit, logins.set_password(_database(visit), visit["token"], visit["password"]))


@page("/account", None)
def account(visit: Visit) -> Response:
    return visit.show("account.html")


@submission("/account/password", None, account)
def change_password(visit: Visit) -> Response:
    session = logins.change_password(
        _database(visit), visit.desk.user, visit["current"], visit["password"], _address(visit)
    )
    return _enter(visit, session)


@submission("/logout", None, account)
def log_out(visit: Visit) -> Response:
    logins.log_out(_database(visit), visit.request.state.secret)
    return _with_cookie(visit, "/login", "", 0)
