"""Requests in free text."""

from collections.abc import Collection
from typing import Literal, NamedTuple, TypeAlias

from sqlalchemy import Connection

from planner.store import tables as t
from planner.store.bulk import among, append_records, equal_if_given, fetch_records, select_record, update_records
from planner.units import Day, Quantity

RequestStatus: TypeAlias = Literal["open", "answered", "declined", "withdrawn"]

_REQUEST = t.text_requests.c


class TextRequest(NamedTuple):
    text: str
    quantity: Quantity
    unit: str | None
    due: Day
    project_id: int | None
    note: str | None
    asked_by: str
    asked_on: Day
    status: RequestStatus = "open"
    ref: str | None = None
    reason: str | None = None
    answered_by: str | None = None
    answered_on: Day | None = None
    id: int = 0


def request_number(request_id: int) -> str:
    return f"RQ-{request_id:06d}"


def save_text_request(connection: Connection, request: TextRequest) -> TextRequest:
    if request.id:
        update_records(connection, t.text_requests, [request])
        return request
    return request._replace(id=append_records(connection, t.text_requests, [request])[0])


def text_requests(
    connection: Connection,
    project_ids: Collection[int] | None = None,
    *,
    request_id: int | None = None,
    status: RequestStatus | None = None,
) -> list[TextRequest]:
    """Oldest first."""
    query = select_record(TextRequest, t.text_requests).order_by(_REQUEST.id)
    query = query.where(equal_if_given(_REQUEST.id, request_id), equal_if_given(_REQUEST.status, status))
    if project_ids is not None:
        query = query.where(among(connection, _REQUEST.project_id, project_ids))
    return fetch_records(connection, TextRequest, query)
