"""How far each demand has come, in a site's words."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from planner.planning.advice import arrivals, net_demand
from planner.planning.model import StockPoint
from planner.service.actor import Transaction
from planner.store.demands import StoredDemand
from planner.units import Day, to_date

COMING_DAYS = 7


class DemandState(NamedTuple):
    state: str  # requested, ordered, coming, late or here
    expected: date | None = None


def states_of(tx: Transaction, demands: Collection[StoredDemand]) -> dict[str, DemandState]:
    """By ref."""
    found: dict[int, DemandState] = {}
    for point in tx.points_this_morning({demand.stock_point_id for demand in demands}):
        found |= _states_at(tx, point)
    return {demand.ref: found.get(demand.id, DemandState("here")) for demand in demands}


def _states_at(tx: Transaction, point: StockPoint) -> dict[int, DemandState]:
    """Of the demands that stock does not cover."""
    terms, run_is_done = point.terms_on(tx.today), tx.books.last_run_day == tx.today
    netting = net_demand(point, tx.today, terms, tx.policy)
    netting.earliest = tx.policy.calendar_of(terms).earliest_delivery(tx.today + run_is_done, terms.lead_days)
    unordered, expected = {demand.id for demand, _ in netting.uncovered}, dict[int, Day]()
    for demand, _, day in arrivals(netting, tx.today, terms, tx.policy):
        expected[demand.id] = max(day, expected.get(demand.id, day))
    states = {demand.id: DemandState("requested") for demand in point.coming}
    for demand in (demand for demand in point.demands if demand.id in expected):
        day = expected[demand.id]
        if day > demand.due:
            states[demand.id] = DemandState("late", to_date(day))
        elif demand.id in unordered:
            states[demand.id] = DemandState("requested")
        else:
            states[demand.id] = DemandState("coming" if day <= tx.today + COMING_DAYS else "ordered", to_date(day))
    return states
