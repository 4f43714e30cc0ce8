"""What sites have asked for in their own words, and what the buyer answered."""

import re
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.names import Places, unknown
from planner.service.results import Listing
from planner.store.catalogue import point_names, project_names
from planner.store.demands import standing_demands
from planner.store.text_requests import RequestStatus, TextRequest, request_number, text_requests
from planner.units import to_date, to_decimal

_NUMBER = re.compile(r"(?:RQ-?)?([0-9]{1,15})", re.IGNORECASE)


class RequestRow(NamedTuple):
    request: str
    text: str
    quantity: Decimal
    unit: str | None
    due: date
    project: str | None
    status: RequestStatus
    item: str | None  # these two are of the demand that it became
    ref: str | None
    reason: str | None
    note: str | None
    asked_by: str
    asked_on: date
    answered_by: str | None
    answered_on: date | None


def list_requests(
    actor: Actor, project: str | None = None, *, only_open: bool = False, within: Collection[int] | None = None
) -> Listing[RequestRow]:
    """Oldest first. `within` are the projects to keep, where none is named."""
    with actor.reading() as tx:
        projects = [Places(tx).existing_project(project).id] if project else within
        found = text_requests(tx.connection, projects, status="open" if only_open else None)
        return Listing(RequestRow, request_rows(tx, found))


def request_row(actor: Actor, typed: str, within: Collection[int] | None = None) -> RequestRow:
    with actor.reading() as tx:
        return request_rows(tx, [find_request(tx, typed, within)])[0]


def find_request(tx: Transaction, typed: str, within: Collection[int] | None = None) -> TextRequest:
    """By its number, with or without its RQ-."""
    typed = values.name(str(typed), "request")
    number = _NUMBER.fullmatch(typed)
    if number and (found := text_requests(tx.connection, within, request_id=int(number[1]))):
        return found[0]
    raise unknown("request", typed)


def request_rows(tx: Transaction, requests: list[TextRequest]) -> list[RequestRow]:
    if not requests:
        return []
    demands = standing_demands(tx.connection, [request.ref for request in requests if request.ref])
    names = point_names(tx.connection, {demand.stock_point_id for demand in demands.values()})
    items: dict[str | None, str] = {ref: names[demand.stock_point_id].item for ref, demand in demands.items()}
    projects = project_names(tx.connection)
    return [
        RequestRow(
            request=request_number(request.id),
            text=request.text,
            quantity=to_decimal(request.quantity),
            unit=request.unit,
            due=to_date(request.due),
            project=projects.get(request.project_id),
            status=request.status,
            item=items.get(request.ref),
            ref=request.ref,
            reason=request.reason,
            note=request.note,
            asked_by=request.asked_by,
            asked_on=to_date(request.asked_on),
            answered_by=request.answered_by,
            answered_on=to_date(request.answered_on) if request.answered_on else None,
        )
        for request in requests
    ]
