"""The application, and the server that runs it."""

import logging
import signal
import socket
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import uvicorn
from anyio.to_thread import current_default_thread_limiter
from fastapi import FastAPI

from planner import __version__
from planner.access.desk import Office
from planner.errors import PlannerError
from planner.web import api, pages, problems
from planner.web.guard import Guard
from planner.web.jobs import Jobs

log = logging.getLogger("planner")
_THREADS = 200  # so that writers who wait their turn leave some for readers
_WARM_EVERY_SECONDS = 2


def create_app(office: Office) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        current_default_thread_limiter().total_tokens = _THREADS
        yield

    app = FastAPI(
        title="planner",
        version=__version__,
        description=api.DESCRIPTION,
        openapi_url=None,
        lifespan=lifespan,
        redirect_slashes=False,
    )
    app.state.jobs = Jobs()
    app.include_router(api.router)
    app.include_router(pages.router, include_in_schema=False)
    problems.install(app)
    app.add_middleware(Guard, office=office)
    return app


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=1024
        )
    except OSError as error:
        raise PlannerError(
            f"Cannot listen on {host}:{port}: {error.strerror}.", code="cannot_listen", field="port"
        ) from None


def address_of(listening: socket.socket) -> str:
    host, port, *_ = listening.getsockname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(office: Office, listening: socket.socket) -> None:
    """Until SIGTERM or SIGINT."""
    # A page gives way at each query, and at the default would wait 5 ms each time for a run or an import.
    sys.setswitchinterval(0.0002)
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # Its own access log would hold the links' secrets.
    config = uvicorn.Config(
        create_app(office),
        access_log=False,
        log_level="warning",
        server_header=False,
        ws="none",
        timeout_graceful_shutdown=30,
    )
    server = uvicorn.Server(config)
    # For a signal that comes before uvicorn listens for it, and for the one that it raises again once it has stopped.
    for stop_signal in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop_signal, server.handle_exit)
    stopped = threading.Event()
    threading.Thread(target=_keep_alerts_ready, args=(office, stopped), daemon=True).start()
    log.info("Serving on %s", address_of(listening))
    try:
        server.run([listening])
    finally:
        stopped.set()


def _keep_alerts_ready(office: Office, stopped: threading.Event) -> None:
    while not stopped.is_set():
        with suppress(PlannerError):  # whoever asks is told
            office.board.keep_ready(office.actor())
        stopped.wait(_WARM_EVERY_SECONDS)
