"""Building schedules and their tasks."""

from decimal import Decimal
from typing import Annotated, Any

from fastapi import Query
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from planner.access import schedules
from planner.service.commands.schedules import MovedDemand, MovedTask
from planner.service.queries.slips import MissedDate, MistimedOrder
from planner.service.queries.tasks import TaskRow
from planner.web.api.buying import UPLOAD, ReadOptions
from planner.web.api.calls import Caller, Write, listing, rows_model, whole, writing

_LISTS = {"tasks": MovedTask, "demands": MovedDemand, "orders": MistimedOrder, "missed": MissedDate}
_SLIP: dict[str, Any] = {name: rows_model(kind) for name, kind in _LISTS.items()} | {"cost_change": Decimal}


class ScheduleOptions(ReadOptions):
    project: str
    which: str | None = None
    older: bool = False


@listing("/tasks", TaskRow)
def tasks(desk: Caller, project: str | None = None, search: str = "") -> Response:
    return whole(schedules.list_tasks(desk, project, search))


@writing(
    "POST",
    "/schedules",
    200,
    None,
    "Slip",
    UPLOAD,
    **dict.fromkeys(("added", "changed", "removed", "unchanged"), int),
    **_SLIP,
)
async def import_schedule(call: Write, request: Request, options: Annotated[ScheduleOptions, Query()]) -> Response:
    """The body is the file."""
    data = await request.body()
    return await run_in_threadpool(lambda: call.once(schedules.read(call.desk, options.project, data, options.given())))
