"""What demand lines cost while they wait: a price for each evening on which one is due and not fully issued."""

from planner.planning.model import Demand, StockPoint, Wait
from planner.planning.terms import Policy
from planner.units import Day


def book_waiting(point: StockPoint, day: Day, demand: Demand, evenings: int, policy: Policy) -> None:
    """Evenings that are taken back return their share of what was booked, whatever the price has become."""
    if evenings > 0:
        cost = evenings * policy.late_cost_of(demand.project)
    else:
        cost = -(-evenings * demand.late_cost // demand.late_days)
    demand.late_days += evenings
    demand.late_cost += cost
    point.journal.waits.append(Wait(demand.id, evenings, cost))
    posting = point.posting(day, demand.project, point.terms_on(day).id)
    posting.late_days += evenings
    posting.late_cost += cost


def evenings_until(day: Day, demand: Demand, policy: Policy) -> int:
    """If it is met on that day. Nobody waited for the planner before the demand was entered."""
    return max(0, day - max(demand.due, demand.active_from, policy.waiting_from))
