"""The next night on which planning a stock point can give anything new, unless news comes first.

A run skips the stock points that are asleep. Waking too early is harmless; too late misses an order.
"""

from planner.planning.model import StockPoint
from planner.planning.netting import Netting
from planner.planning.settling import levels, next_news
from planner.planning.terms import Policy, Terms
from planner.units import BEGINNING, NEVER, Day


def next_wake(point: StockPoint, today: Day, netting: Netting, terms: Terms, policy: Policy) -> Day:
    # Whether that order counts as cover depends on the day, as does what a perishable order covers.
    if netting.passed_over_an_order or (terms.perishable and point.demands):
        return today + 1
    wake = next_news(point, today)
    if point.plan:
        wake = min(wake, point.plan[0].release)
    if point.demands:
        wake = min(wake, point.demands[0].due + 1)
    for order in point.orders:
        wake = min(wake, order.due + 1)
    if policy.horizon_days is not None:
        wake = min(wake, _horizon_entry(point, netting.earliest, policy.horizon_days, terms, policy))
    if wake <= today + 1 or _levels_move(point, today, terms):
        return today + 1
    return wake


def last_need(point: StockPoint, earliest: Day, terms: Terms, policy: Policy) -> Day:
    """The due date of the last demand that a plan made now has seen."""
    for demand in reversed(point.demands):
        if policy.horizon_days is None or policy.wanted_on(terms)(demand.due) <= earliest + policy.horizon_days:
            return demand.due
    return BEGINNING


def _horizon_entry(point: StockPoint, earliest: Day, horizon_days: int, terms: Terms, policy: Policy) -> Day:
    calendar, wanted_on = policy.calendar_of(terms), policy.wanted_on(terms)
    for demand in point.demands:
        delivery = wanted_on(demand.due)
        if delivery > earliest + horizon_days:
            last_outside = calendar.delivery_day(delivery - horizon_days - 1)
            return calendar.release_date(last_outside, terms.lead_days) + 1
    return NEVER


def _levels_move(point: StockPoint, today: Day, terms: Terms) -> bool:
    """Whether settling today will post a change in what is held or owed."""
    if not (point.on_hand or point.held or point.owed):
        return False
    return terms.id != point.accrual_terms_id or levels(point, today) != (point.held, point.owed)
