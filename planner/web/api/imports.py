"""Imports of files and of building schedules."""

from typing import Annotated, Literal

from fastapi import Query
from pydantic import Field
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from planner.access import imports
from planner.service.commands.schedules import Slip
from planner.web.api.calls import Write, writing
from planner.web.api.schemas import Body

_UPLOAD = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}


class ReadOptions(Body):
    dry_run: bool = False
    map: list[str] = Field(default_factory=list)
    set: list[str] = Field(default_factory=list)
    only: list[str] = Field(default_factory=list)
    sheet: str | None = None
    encoding: str | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal["point", "comma"] | None = None


class ImportOptions(ReadOptions):
    merge: Literal["replace", "add"] | None = None
    past: Literal["history", "overdue"] | None = None
    notice_days: int | None = None
    at: Literal["start", "end"] | None = None
    on: str | None = None
    source: str | None = None
    negate: bool = False
    new_items: bool = False
    relabel: bool = False
    offers: bool = False


class ScheduleOptions(ReadOptions):
    project: str
    which: str | None = None
    older: bool = False
    materials: bool = False
    new_items: bool = False
    past: Literal["history", "overdue"] | None = None
    merge: Literal["add"] | None = None


@writing("POST", "/imports/{kind}", 200, imports.Imported, "Imported", _UPLOAD)
async def import_file(
    call: Write,
    request: Request,
    kind: Literal["items", "suppliers", "prices", "demands", "stock", "orders", "receipts"],
    options: Annotated[ImportOptions, Query()],
) -> Response:
    """The body is the file."""
    data = await request.body()
    work = await run_in_threadpool(imports.import_file, call.desk, kind, data, options.given())
    return await run_in_threadpool(call.once, work)


@writing("POST", "/schedules", 200, Slip, "Slip", _UPLOAD)
async def import_schedule(call: Write, request: Request, options: Annotated[ScheduleOptions, Query()]) -> Response:
    """The body is the file."""
    data = await request.body()
    work = await run_in_threadpool(imports.import_schedule, call.desk, options.project, data, options.given())
    return await run_in_threadpool(call.once, work)
