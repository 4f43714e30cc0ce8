"""The demands, as they stand or with their revisions."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.service.actor import Actor
from planner.service.names import Places, item_id_if_given
from planner.service.packs import in_packs
from planner.service.results import Listing
from planner.store.demands import NamedDemand, named_demands
from planner.units import to_date, to_decimal


class DemandRow(NamedTuple):
    ref: str
    item: str
    quantity: Decimal
    unit: str | None
    due: date
    project: str | None
    location: str
    status: str
    issued: Decimal
    known_on: date
    entered_by: str
    revision: int
    note: str | None
    entered_at: str
    their_ref: str | None  # where `ref` is a handle in its place
    task: str | None
    days_before: int | None
    in_packs: str | None


def list_demands(
    actor: Actor,
    *,
    item: str | None = None,
    project: str | None = None,
    ref: str | None = None,
    only_open: bool = False,
    cancelled: bool = False,
    revisions: bool = False,
    ids: Collection[int] | None = None,
) -> Listing[DemandRow]:
    """Each demand as it now stands, by due date; with `revisions`, all that was ever said of it."""
    with actor.reading() as tx:
        stored = named_demands(
            tx.connection,
            item_id=item_id_if_given(tx, item),
            project_id=Places(tx).existing_project(project).id if project else None,
            refs=[ref, ref.upper()] if ref else [],
            only_open=only_open,
            cancelled=cancelled,
            revisions=revisions,
            ids=ids,
        )
        return Listing(DemandRow, list(map(_row, stored)), renamed={} if revisions else {"entered_at": None})


def _row(demand: NamedDemand) -> DemandRow:
    return DemandRow(
        ref=demand.ref,
        item=demand.item,
        quantity=to_decimal(demand.quantity),
        unit=demand.unit or None,
        due=to_date(demand.due),
        project=demand.project,
        location=demand.location,
        status=_status(demand),
        issued=to_decimal(demand.issued),
        known_on=to_date(demand.known_on),
        entered_by=demand.entered_by,
        revision=demand.revision,
        note=demand.note,
        entered_at=demand.entered_at,
        their_ref=demand.their_ref,
        task=demand.task,
        days_before=demand.days_before if demand.task else None,
        in_packs=in_packs(demand.quantity, demand.unit, demand.packs),
    )


def _status(demand: NamedDemand) -> str:
    if demand.withdrawn_on:
        return "replaced"
    if demand.cancelled or demand.is_history:
        return "cancelled" if demand.cancelled else "history"
    if demand.issued == demand.quantity:
        return "issued"
    return "open" if demand.on_time is None else "owed"
