"""What the API's routes share: the caller, pages, answers given once, and their schemas."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from types import GenericAlias
from typing import Annotated, Any, get_args, get_type_hints

from fastapi import APIRouter, Depends, Header, Query
from fastapi.security import HTTPBearer
from pydantic import BaseModel, ConfigDict, StrictFloat, StrictInt, create_model
from starlette.requests import Request
from starlette.responses import Response

from planner.access.desk import MONEY, Desk, Done, Page, as_text
from planner.web.problems import described

Route = Callable[[Callable[..., Any]], object]
Number = str | StrictInt | StrictFloat


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)


class Change(Body):
    seen: dict[str, str] | None = None


class Remark(BaseModel):
    detail: str
    code: str
    field: str | None
    choices: list[str]


class Problem(Remark):
    type: str
    title: str
    status: int
    errors: list[Remark]


_PROBLEM = {
    "description": "A problem document",
    "content": {"application/problem+json": {"schema": {"$ref": "#/components/schemas/Problem"}}},
}
router = APIRouter(
    prefix="/api/v1", dependencies=[Depends(HTTPBearer(auto_error=False))], responses={"4XX": _PROBLEM, 503: _PROBLEM}
)


@cache
def row_model(kind: Any = None, suffix: str = "", /, **more: Any) -> Any:
    """From a named tuple of ours. A decimal goes as text, and money may be left out."""
    fields: dict[str, Any] = {}
    for name, hint in ((get_type_hints(kind) if kind else {}) | more).items():
        hint = str if hint is Decimal else str | None if Decimal in get_args(hint) else hint
        fields[name] = (hint, None if name in MONEY or name in ("entered_at", "group") else ...)
    return create_model(f"{kind.__name__ if kind else ''}{suffix}", **fields)


def rows_model(kind: Any) -> Any:
    return GenericAlias(list, (row_model(kind, ""),))


@cache
def _page_model(row: Any) -> Any:
    return create_model(f"{row.__name__}Page", rows=(list[row], ...), next=(str | None, ...))


def listing(path: str, kind: Any = None, suffix: str = "", /, **more: Any) -> Route:
    return router.get(path, response_model=_page_model(row_model(kind, suffix, **more)))


def writing(
    method: str, path: str, status: int, kind: Any = None, suffix: str = "Done", extra: Any = None, /, **more: Any
) -> Route:
    model = row_model(kind, suffix, **more, warnings=list[Remark])
    return router.api_route(path, methods=[method], status_code=status, response_model=model, openapi_extra=extra)


def as_json(content: object, status: int = 200) -> Response:
    return Response(json.dumps(content, default=as_text), status, media_type="application/json")


@dataclass
class Reading:
    request: Request
    desk: Desk
    cursor: str | None
    size: int

    def page(self, find: Callable[..., Page], **filters: Any) -> Response:
        rows, cursor = find(self.desk, self.cursor, self.size, **filters)
        return as_json({"rows": rows, "next": cursor and str(self.request.url.include_query_params(cursor=cursor))})


@dataclass
class Writing:
    desk: Desk
    key: str | None
    request: str  # a hash of all that was asked
    status: int

    def once(self, work: Callable[[Desk], Done], secret: str | None = None) -> Response:
        """The field `secret` is shown, but not kept with the answer."""
        shown = {}

        def answer(desk: Desk) -> Any:
            row, warnings = work(desk)
            if secret:
                shown[secret], row[secret] = row[secret], None
            return json.loads(json.dumps(row | {"warnings": list(map(described, warnings))}, default=as_text))

        return as_json(self.desk.once(self.key, self.request, answer) | shown, self.status)


async def _caller(request: Request) -> Any:
    return request.state.desk


async def _reading(
    request: Request, cursor: str | None = None, limit: Annotated[int, Query(ge=1, le=1000)] = 100
) -> Reading:
    return Reading(request, request.state.desk, cursor, limit)


async def _writing(request: Request, idempotency_key: Annotated[str | None, Header(max_length=255)] = None) -> Writing:
    asked = json.dumps([request.method, request.scope["path"], request.url.query]).encode() + await request.body()
    return Writing(
        request.state.desk, idempotency_key, hashlib.sha256(asked).hexdigest(), request.scope["route"].status_code
    )


Caller = Annotated[Desk, Depends(_caller)]
Read = Annotated[Reading, Depends(_reading)]
Write = Annotated[Writing, Depends(_writing)]


def whole(rows: list[Any]) -> Response:
    """A list that is never long."""
    return as_json({"rows": rows, "next": None})


@router.get("/openapi.json", include_in_schema=False)
def openapi(request: Request) -> Response:
    document = request.app.openapi()
    problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
    document["components"]["schemas"] |= problem.pop("$defs") | {"Problem": problem}
    return as_json(document)
