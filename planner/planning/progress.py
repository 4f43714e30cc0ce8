"""How far a demand or a delivery has come, in a site's words."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple, TypeAlias

from planner.planning.advice import arrivals, net_demand
from planner.planning.agreement import Expected, awaited, is_unplaced, must_be_sent, on_its_way
from planner.planning.model import Order, Status, StockPoint
from planner.planning.netting import Netting
from planner.planning.terms import Policy
from planner.units import Day, Quantity

State: TypeAlias = Literal["requested", "ordered", "coming", "late", "here"]

LATELY_DAYS = 3  # a site still sees what was met, or assumed to have come, this long ago
_COMING_DAYS = 7


class DemandProgress(NamedTuple):
    state: State
    expected: Day | None = None


class Use(NamedTuple):
    """What a demand has taken from stock."""

    due: Day
    issued: Quantity


class Watch(NamedTuple):
    """Which deliveries a site looks out for. An open one stays, however late it is."""

    last_due: Day
    assumed_since: Day


def watch_on(today: Day) -> Watch:
    return Watch(last_due=today + _COMING_DAYS, assumed_since=today - LATELY_DAYS)


def to_confirm(order: Order, policy: Policy) -> Quantity:
    """How much a site should look out for, or confirm: what is agreed, and no person has seen."""
    if order.status is Status.CLOSED or is_unplaced(order, policy):
        return 0
    return awaited(order).quantity


def missed_lorry(lines: Iterable[Order], today: Day, policy: Policy) -> list[Order]:
    """Which lines of a purchase order "nothing came" is about: those that are due, and that no person has seen."""
    due = [order for order in lines if order.stands and to_confirm(order, policy) and awaited(order).due <= today]
    # What was assumed to have come with an earlier lorry is not called into doubt.
    last = max((awaited(order).due for order in due), default=today)
    return [order for order in due if order.status is Status.OPEN or awaited(order).due == last]


def as_a_site_sees(order: Order, policy: Policy) -> Expected:
    """All of an order, without what we have added or brought forward and not sent."""
    if order.status is not Status.OPEN or not must_be_sent(order.line, policy):
        return Expected(order.quantity, order.due)
    if not (agreed := order.line.agreed):
        return Expected(order.received, order.due)
    return Expected(min(order.quantity, max(agreed.quantity, order.received)), max(order.due, agreed.due))


def is_overdue(order: Order, today: Day) -> bool:
    return order.status is Status.OPEN and awaited(order).due < today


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
    soonest: dict[int, Day] = {}
    for supply in arrivals(netting, today, point.terms_on(today), policy):
        soonest[supply.demand.id] = max(supply.day, soonest.get(supply.demand.id, supply.day))
    promised = {order: on_its_way(order, policy) for order in point.orders}
    terms = point.terms_on(today)
    if_sent_today = policy.calendar_of(terms).earliest_delivery(today, terms.lead_days)
    covered: Counter[Order] = Counter()
    for cover in netting.covers + netting.held:
        covered[cover.order] += cover.quantity
        coming, day = promised[cover.order], if_sent_today
        if coming and covered[cover.order] <= coming.quantity:
            day = coming.due
        else:  # the supplier has yet to hear of it
            unordered.add(cover.demand.id)
        soonest[cover.demand.id] = max(day, soonest[cover.demand.id])
    found = {demand.id: DemandProgress("requested") for demand in point.coming}
    for demand in point.demands:
        if demand.id not in soonest:
            continue
        day = soonest[demand.id]
        if day > demand.due:
            found[demand.id] = DemandProgress("late", day)
        elif demand.id in unordered:
            found[demand.id] = DemandProgress("requested")
        else:
            found[demand.id] = DemandProgress("coming" if day <= today + _COMING_DAYS else "ordered", day)
    return found


def here_if_it_came(point: StockPoint, assumed: Quantity, used: Mapping[int, Use]) -> set[int]:
    """The demands that would go short without that much of what has come. `used` has those served since, by id."""
    lacking, found = assumed - point.on_hand, set()
    needed = lacking
    for demand in point.demands:
        needed += demand.quantity - demand.issued
        if needed > 0:
            found.add(demand.id)
    for demand_id in sorted(used, key=lambda demand_id: (used[demand_id].due, demand_id), reverse=True):
        if lacking > 0:
            found.add(demand_id)
        lacking -= used[demand_id].issued
    return found
