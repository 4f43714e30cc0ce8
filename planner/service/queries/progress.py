"""How far each demand has come, in a site's words."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from planner.planning.advice import arrivals, net_demand
from planner.planning.model import StockPoint
from planner.service.actor import Transaction
from planner.store.demands import Demand
from planner.units import Day, to_date

COMING_DAYS = 7


class DemandState(NamedTuple):
    state: str  # requested, ordered, coming, late or here
    expected: date | None = None


def states_of(tx: Transaction, demands: Collection[Demand]) -> dict[str, DemandState]:
    """By ref."""
    found: dict[int, DemandState] = {}
    for point in tx.points_this_morning({demand.stock_point_id for demand in demands}):
        found |= _states_at(tx, point)
    return {demand.ref: found.get(demand.id, DemandState("here")) for demand in demands}


def _states_at(tx: Transaction, point: StockPoint) -> dict[int, DemandState]:
    """Of the lines that stock does not cover."""
    terms, run_is_done = point.terms_on(tx.today), tx.books.last_run_day == tx.today
    netting = net_demand(point, tx.today, terms, tx.policy)
    netting.earliest = tx.policy.calendar_of(terms).earliest_delivery(tx.today + run_is_done, terms.lead_days)
    unordered, expected = {line.id for line, _ in netting.uncovered}, dict[int, Day]()
    for line, _, day in arrivals(netting, tx.today, terms, tx.policy):
        expected[line.id] = max(day, expected.get(line.id, day))
    states = {line.id: DemandState("requested") for line in point.coming}
    for line in (line for line in point.lines if line.id in expected):
        day = expected[line.id]
        if day > line.due:
            states[line.id] = DemandState("late", to_date(day))
        elif line.id in unordered:
            states[line.id] = DemandState("requested")
        else:
            states[line.id] = DemandState("coming" if day <= tx.today + COMING_DAYS else "ordered", to_date(day))
    return states
