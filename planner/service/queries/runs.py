"""The nightly runs that have been made."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.service.actor import Actor
from planner.service.results import Listing
from planner.store.runs import Run, latest_runs
from planner.units import BEGINNING, from_cents, to_date, to_decimal


class RunRow(NamedTuple):
    """The costs are those of the days that the run settled."""

    run: int
    day: date
    status: str
    started_by: str
    started_at: str
    finished_at: str | None
    planned: int
    orders: int
    setups_changed: int
    quantity_changed: Decimal
    settled_through: date | None
    ordering_cost: Decimal
    holding_cost: Decimal
    total_cost: Decimal
    failures: str | None


def list_runs(actor: Actor, last: int | None = None) -> Listing[RunRow]:
    """Oldest first."""
    with actor.reading() as tx:
        return Listing(RunRow, [run_row(run) for run in reversed(latest_runs(tx.connection, last))])


def run_row(run: Run) -> RunRow:
    settled = run.settled_through or BEGINNING
    return RunRow(
        run=run.id,
        day=to_date(run.day),
        status=run.status,
        started_by=run.started_by,
        started_at=run.started_at,
        finished_at=run.finished_at,
        planned=run.planned,
        orders=run.orders,
        setups_changed=run.setups_changed,
        quantity_changed=to_decimal(run.quantity_changed),
        settled_through=to_date(settled) if settled > BEGINNING else None,
        ordering_cost=from_cents(run.ordering_cents),
        holding_cost=from_cents(run.holding_cents),
        total_cost=from_cents(run.ordering_cents + run.holding_cents),
        failures="; ".join(run.failures) or None,
    )
