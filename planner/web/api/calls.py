"""What the API's routes share: the caller, pages, and answers given once."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, Query
from fastapi.security import HTTPBearer
from starlette.requests import Request
from starlette.responses import Response

from planner.access.desk import Desk, Work, as_text
from planner.service.results import Page
from planner.web.api.schemas import Problem, page_model, row_model
from planner.web.problems import described
from planner.web.rendering import origin

Route = Callable[[Callable[..., Any]], object]

_PROBLEM = {
    "description": "A problem document",
    "content": {"application/problem+json": {"schema": {"$ref": "#/components/schemas/Problem"}}},
}
router = APIRouter(
    prefix="/api/v1", dependencies=[Depends(HTTPBearer(auto_error=False))], responses={"4XX": _PROBLEM, 503: _PROBLEM}
)


def single(path: str, kind: type, name: str | None = None) -> Route:
    """`name` is the schema's, where that is not the record's."""
    return router.get(path, response_model=row_model(kind, name))


def listing(path: str, kind: type, name: str | None = None) -> Route:
    return router.get(path, response_model=page_model(row_model(kind, name)))


def writing(method: str, path: str, status: int, kind: type, name: str | None = None, extra: Any = None) -> Route:
    model = row_model(kind, name or f"{kind.__name__}Done", warnings=True)
    return router.api_route(path, methods=[method], status_code=status, response_model=model, openapi_extra=extra)


def _as_json(content: object, status: int = 200) -> Response:
    return Response(json.dumps(content, default=as_text), status, media_type="application/json")


def answer(desk: Desk, content: object) -> Response:
    return _as_json(desk.shown(content))


def whole(desk: Desk, rows: Sequence[Any]) -> Response:
    """A list that is never long."""
    return answer(desk, {"rows": rows, "next": None})


@dataclass
class Reading:
    request: Request
    desk: Desk
    cursor: str | None
    size: int

    def page(self, find: Callable[..., Page[Any]], **filters: Any) -> Response:
        return self.show(find(self.desk, self.cursor, self.size, **filters))

    def show(self, page: Page[Any]) -> Response:
        following = str(self.request.url.include_query_params(cursor=page.next)) if page.next else None
        return answer(self.desk, {"rows": page.rows, "next": following})


@dataclass
class Writing:
    desk: Desk
    key: str | None
    request: str  # a hash of all that was asked
    status: int
    origin: str  # where the caller reached the app

    def once(self, work: Work[Any], secret: str | None = None) -> Response:
        """The field `secret` is shown, but not kept with the answer."""
        only_now = {}

        def to_keep(desk: Desk) -> Any:
            result = work(desk)
            row = desk.shown(result.value) | {"warnings": list(map(described, desk.shown(result.warnings)))}
            if secret:
                only_now[secret], row[secret] = row[secret], None
            return json.loads(json.dumps(row, default=as_text))

        return _as_json(self.desk.once(self.key, self.request, to_keep) | only_now, self.status)


async def _caller(request: Request) -> Any:
    return request.state.desk


async def _reading(
    request: Request, cursor: str | None = None, limit: Annotated[int, Query(ge=1, le=1000)] = 100
) -> Reading:
    return Reading(request, request.state.desk, cursor, limit)


async def _writing(request: Request, idempotency_key: Annotated[str | None, Header(max_length=255)] = None) -> Writing:
    asked = json.dumps([request.method, request.scope["path"], request.url.query]).encode() + await request.body()
    status = request.scope["route"].status_code
    return Writing(request.state.desk, idempotency_key, hashlib.sha256(asked).hexdigest(), status, origin(request))


Caller = Annotated[Desk, Depends(_caller)]
Read = Annotated[Reading, Depends(_reading)]
Write = Annotated[Writing, Depends(_writing)]


@router.get("/openapi.json", include_in_schema=False)
def openapi(request: Request) -> Response:
    document = request.app.openapi()
    problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
    document["components"]["schemas"] |= problem.pop("$defs") | {"Problem": problem}
    return _as_json(document)
