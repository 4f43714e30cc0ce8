"""How far a demand or a delivery has come, in a site's words."""

from typing import Literal, NamedTuple, TypeAlias

from planner.planning.advice import arrivals, net_demand
from planner.planning.model import Status, StockPoint
from planner.planning.netting import Netting
from planner.planning.terms import Policy
from planner.units import Day, Quantity

State: TypeAlias = Literal["requested", "ordered", "coming", "late", "here"]

LATELY_DAYS = 3  # a site still sees what was met, or assumed to have come, this long ago
_COMING_DAYS = 7
_CHASING_DAYS = 60  # a delivery that is later than this is the buyer's to chase


class DemandProgress(NamedTuple):
    state: State
    expected: Day | None = None


class Watch(NamedTuple):
    """Which deliveries a site looks out for."""

    first_due: Day
    last_due: Day
    assumed_since: Day


def watch_on(today: Day) -> Watch:
    lately = today - LATELY_DAYS
    return Watch(first_due=lately - _CHASING_DAYS, last_due=today + _COMING_DAYS, assumed_since=lately)


def to_confirm(quantity: Quantity, received: Quantity, status: str) -> Quantity:
    """Of an order that is open, or only assumed to have come: how much no person has seen."""
    return quantity - received if status == Status.OPEN else quantity


def is_overdue(due: Day, status: str, today: Day) -> bool:
    return status == Status.OPEN and due < today


def net_for_run(point: StockPoint, today: Day, next_run: Day, policy: Policy) -> Netting:
    """How demand will be served, if what is missing is ordered by the run of that day."""
    terms = point.terms_on(today)
    netting = net_demand(point, today, terms, policy)
    netting.earliest = policy.calendar_of(terms).earliest_delivery(next_run, terms.lead_days)
    return netting


def progress_at(point: StockPoint, today: Day, next_run: Day, policy: Policy) -> dict[int, DemandProgress]:
    """By id, for the demands that stock does not cover. The others are here."""
    netting = net_for_run(point, today, next_run, policy)
    unordered = {demand.id for demand, _ in netting.uncovered}
    expected: dict[int, Day] = {}
    for demand, _, day in arrivals(netting, today, point.terms_on(today), policy):
        expected[demand.id] = max(day, expected.get(demand.id, day))
    found = {demand.id: DemandProgress("requested") for demand in point.coming}
    for demand in point.demands:
        if demand.id not in expected:
            continue
        day = expected[demand.id]
        if day > demand.due:
            found[demand.id] = DemandProgress("late", day)
        elif demand.id in unordered:
            found[demand.id] = DemandProgress("requested")
        else:
            found[demand.id] = DemandProgress("coming" if day <= today + _COMING_DAYS else "ordered", day)
    return found
