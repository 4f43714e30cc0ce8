"""What every request passes first: its size, where it comes from, and who it is."""

import json
import logging
import time
from urllib.parse import urlencode

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import ImmutableMultiDict, MutableHeaders
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from planner.access.desk import Office
from planner.errors import InputError, PlannerError
from planner.service.credentials import SESSION, TOKEN
from planner.web.navigation import USE_CASES
from planner.web.problems import is_api, refusal
from planner.web.rendering import CONTENT_POLICY
from planner.web.visit import Visit

log = logging.getLogger("planner")

OPEN_PATHS = ("/login", "/set-password")
LARGEST_BODY, LARGEST_UPLOAD = 1_000_000, 50_000_000
MOST_FIELDS = 20_000
_POLLED = ("/progress", "/morning/count")  # by pages that stay open
_UPLOAD_PATHS = ("/import/upload", "/schedule/upload", "/api/v1/imports/", "/api/v1/schedules")
_HEADERS = {
    "Content-Security-Policy": CONTENT_POLICY,
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def cookie_name(request: Request) -> str:
    return "__Host-planner" if request.url.scheme == "https" else "planner"


class Guard:
    def __init__(self, app: ASGIApp, office: Office) -> None:
        self.app, self.office = app, office

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request, start = Request(scope), time.monotonic()
        status = size = 0
        request.state.office, request.state.desk = self.office, None
        limit = LARGEST_UPLOAD if scope["path"].startswith(_UPLOAD_PATHS) else LARGEST_BODY

        async def receive_within_limit() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if size > limit:
                request.state.too_large = _too_large(limit)  # a parser may hide the error behind its own
                raise request.state.too_large
            return message

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, headers = message["status"], MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if scope["scheme"] == "https":
                    headers["Strict-Transport-Security"] = "max-age=31536000"
            await send(message)

        try:
            responder = await self._stop(Request(scope, receive_within_limit), limit) or self.app
            await responder(scope, receive_within_limit, send_with_headers)
        except Exception as error:
            if not isinstance(error, PlannerError):
                log.exception("Unexpected fault")
            if not status:
                await refusal(request, error)(scope, receive, send_with_headers)
        # The route, since the rest of an address may hold anything.
        route, desk = getattr(scope.get("route"), "path", "-"), request.state.desk
        milliseconds = 1000 * (time.monotonic() - start)
        level = logging.DEBUG if scope["path"] in _POLLED else logging.INFO
        log.log(level, "%s %s %s %d %.0f ms", desk.user if desk else "-", request.method, route, status, milliseconds)
        return None

    async def _stop(self, request: Request, limit: int) -> Response | None:
        length = request.headers.get("content-length", "")
        if length.isdecimal() and (len(length) > 12 or int(length) > limit):
            raise _too_large(limit)
        if request.method not in ("GET", "HEAD") and _is_cross_site(request):
            raise InputError("That came from another site, so nothing was done.", code="cross_site")
        if is_api(request):
            scheme, _, secret = request.headers.get("authorization", "").partition(" ")
            kind, secret = TOKEN, secret.strip() if scheme.lower() == "bearer" else ""
        else:
            kind, secret = SESSION, request.cookies.get(cookie_name(request), "")
        request.state.secret = secret
        request.state.desk = await run_in_threadpool(self.office.desk_for, kind, secret) if secret else None
        if request.state.desk or request.scope["path"] in OPEN_PATHS:
            return None
        if is_api(request):
            raise InputError("Send a token in use, as Authorization: Bearer TOKEN.", code="unauthorized")
        if request.method != "GET":
            return await _keep_for_later(request)
        wanted = f"{request.url.path}?{request.url.query}".removesuffix("?")
        return RedirectResponse("/login" if wanted == "/" else f"/login?{urlencode({'back': wanted})}", 303)


async def _keep_for_later(request: Request) -> Response:
    """The session has ended. What was typed stays in the log-in form, and so on the user's own device."""
    path = request.scope["path"]
    if path in USE_CASES and request.headers.get("content-type", "").startswith("application/x-www-form-urlencoded"):
        form = await request.form(max_fields=MOST_FIELDS)
        if "from" in form:
            unsaved = json.dumps({"path": path, "said": Visit(request, request.state.desk, path, form).said})
            visit = Visit(request, request.state.desk, "/login", ImmutableMultiDict(unsaved=unsaved), status=401)
            return visit.show("login.html", has_users=True)
    return RedirectResponse("/login" if path == "/logout" else "/login?unsaved=yes", 303)


def _too_large(limit: int) -> InputError:
    return InputError(f"The request is larger than {limit // 10**6} MB, which is the limit.", code="too_large")


def _is_cross_site(request: Request) -> bool:
    """Browsers say so themselves. Forms carry a token besides."""
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin")
    return origin is not None and origin.partition("://")[2] != request.headers.get("host")
