"""Logging in and out, and passwords."""

from starlette.responses import RedirectResponse, Response

from planner.access import logins
from planner.web.guard import cookie_name
from planner.web.visit import Visit, page, submission

_HOMES = {"site": "/ask", "controller": "/reports"}
_COOKIE_SECONDS = 14 * 24 * 3600  # the session itself may end sooner


def _address(visit: Visit) -> str:
    return visit.request.client.host if visit.request.client else ""


def _enter(visit: Visit, session: str | None) -> Response:
    response, secure = (
        RedirectResponse((visit.back or "/") if session else "/login", 303),
        visit.request.url.scheme == "https",
    )
    lasts = _COOKIE_SECONDS if session else 0
    response.set_cookie(cookie_name(visit.request), session or "", lasts, secure=secure, httponly=True, samesite="lax")
    return response


@page("/")
def home(visit: Visit) -> Response:
    return RedirectResponse(_HOMES.get(visit.desk.user.role, "/morning"), 303)


@page("/login")
def login_page(visit: Visit) -> Response:
    return visit.show("login.html")


@submission("/login", login_page)
def log_in(visit: Visit) -> Response:
    return _enter(
        visit, logins.log_in(visit.request.state.office.database, visit["user"], visit["password"], _address(visit))
    )


@page("/set-password")
def new_password_page(visit: Visit) -> Response:
    return visit.show(
        "set_password.html", name=logins.invited(visit.request.state.office.database, visit["token"]).name
    )


@submission("/set-password", new_password_page)
def set_password(visit: Visit) -> Response:
    return _enter(visit, logins.set_password(visit.request.state.office.database, visit["token"], visit["password"]))


@page("/account")
def account(visit: Visit) -> Response:
    return visit.show("account.html")


@submission("/account/password", account)
def change_password(visit: Visit) -> Response:
    desk = visit.desk
    return _enter(
        visit,
        logins.change_password(desk.office.database, desk.user, visit["current"], visit["password"], _address(visit)),
    )


@submission("/logout", account)
def log_out(visit: Visit) -> Response:
    logins.log_out(visit.desk.office.database, visit.request.state.secret)
    return _enter(visit, None)
