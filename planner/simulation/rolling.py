"""Stock points taken through their nights in memory, by the functions of the nightly run."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, NamedTuple

from planner.planning.costing import Account, Prices, account_through
from planner.planning.deliveries import Charges, Load, rebook
from planner.planning.forecast import fit, waiting_to_come
from planner.planning.model import Demand, Order, Past, StockPoint
from planner.planning.nervousness import Nervousness
from planner.planning.night import LookAhead, run_night
from planner.planning.outlook import ExperienceByMonth, Revision, known_demands
from planner.planning.settling import settle_before
from planner.planning.terms import Policy, Terms
from planner.rules.adaptive import Experience, Outlook
from planner.units import BEGINNING, Day, to_date

DEAD_AFTER_DAYS = 180


@dataclass(slots=True)
class Outcome:
    """Amounts are in the exact unit of `planning.costing`."""

    account: Account = field(default_factory=Account)
    setups_changed: int = 0
    quantity_changed: int = 0
    instability_sum: float = 0.0
    nights: int = 0
    dead_stock_value: int = 0
    leftover_value: int = 0
    is_bound: bool = False  # for hindsight: no real plan may be as cheap
    orders: list[Order] = field(default_factory=list)  # of one stock point; `add` leaves them out

    @property
    def score(self) -> int:
        """The cost with waiting and less discount, and with dead stock written off."""
        return self.account.total_cost + self.account.late_cost - self.account.discount + self.dead_stock_value

    @property
    def instability(self) -> float:
        return self.instability_sum / self.nights if self.nights else 0.0

    def note(self, nervousness: Nervousness) -> None:
        self.setups_changed += nervousness.setups_changed
        self.quantity_changed += nervousness.quantity_changed
        self.instability_sum += nervousness.instability

    def add(self, other: "Outcome") -> None:
        self.account.add(other.account)
        self.setups_changed += other.setups_changed
        self.quantity_changed += other.quantity_changed
        self.instability_sum += other.instability_sum
        self.nights += other.nights
        self.is_bound |= other.is_bound
        self.dead_stock_value += other.dead_stock_value
        self.leftover_value += other.leftover_value


def total(outcomes: Iterable[Outcome]) -> Outcome:
    added = Outcome()
    for outcome in outcomes:
        added.add(outcome)
    return added


def experience_of(histories: Iterable[Sequence[Revision]]) -> ExperienceByMonth:
    """What a company with these stock points knows, month by month."""
    kept = list(histories)
    return ExperienceByMonth(lambda: kept)


class PointHistory(NamedTuple):
    item: str
    terms: Terms  # today's, as if they had always applied
    revisions: list[Revision]
    location: str = ""

    def under(self, **other_terms: Any) -> "PointHistory":
        return self._replace(terms=replace(self.terms, **other_terms))


class Period(NamedTuple):
    """The demands due from `first_due` to `last_day`, planned from `first_day` on."""

    first_day: Day
    first_due: Day
    last_day: Day

    def __str__(self) -> str:
        return f"{to_date(self.first_due)} to {to_date(self.last_day)}"

    def has(self, revision: Revision) -> bool:
        return self.first_due <= revision.due <= self.last_day

    def final_demand(self, history: Sequence[Revision]) -> list[Revision]:
        final = [revision for revision in history if revision.stands_on(self.last_day) and self.has(revision)]
        return sorted(final, key=attrgetter("due"))


def groups_of(points: Iterable[PointHistory]) -> list[list[PointHistory]]:
    """Those that share a supplier and a location, and each other one alone."""
    groups: dict[Hashable, list[PointHistory]] = {}
    for place, point in enumerate(points):
        key = (point.terms.supplier_id, point.location) if point.terms.supplier_id else place
        groups.setdefault(key, []).append(point)
    return list(groups.values())


def simulate(
    history: Sequence[Revision],
    terms: Terms,
    policy: Policy,
    first_day: Day,
    last_day: Day,
    experience: Callable[[Day], Experience],
) -> Outcome:
    """For one stock point alone."""
    period = Period(first_day, BEGINNING, last_day)
    return simulate_group([PointHistory("", terms, list(history))], policy, period, experience)[0]


def simulate_group(
    group: Sequence[PointHistory], policy: Policy, period: Period, experience: Callable[[Day], Experience]
) -> list[Outcome]:
    """Plan each night, from no stock. Revisions outside the period are only evidence for a rule that buys ahead."""
    policy = replace(policy, assume_receipts=True, placing="assumed")  # nobody sends or confirms anything here
    points = [_point(place, member, period, policy) for place, member in enumerate(group)]
    outcomes = [Outcome(nights=period.last_day - period.first_day + 1) for _ in group]

    def look_ahead(point: StockPoint, today: Day) -> Outlook:
        return Outlook(today, known_demands(group[point.id].revisions, today), experience(today), policy.project_ends)

    if any(member.terms.is_joint for member in group):
        _live_together(points, outcomes, policy, period.last_day, look_ahead)
    else:
        for point, outcome in zip(points, outcomes, strict=True):
            while point.wake_on <= period.last_day:
                nervousness = run_night([point], point.wake_on, policy, look_ahead)[0].nervousness
                if nervousness.quantity_changed:
                    outcome.note(nervousness)
    if group[0].terms.supplier_id:
        _book_deliveries(points, period.last_day, policy)
    for point, member in zip(points, group, strict=True):
        close(point, outcomes[point.id], period.final_demand(member.revisions), policy, period.last_day)
    return outcomes


def _live_together(
    points: list[StockPoint], outcomes: list[Outcome], policy: Policy, last_day: Day, look_ahead: LookAhead
) -> None:
    coming: dict[Day, int] = {}
    while (today := min(point.wake_on for point in points)) <= last_day:
        members = [point for point in points if point.plan or point.wake_on == today]
        coming = {day: goods for day, goods in coming.items() if day >= today}
        for point, night in zip(members, run_night(members, today, policy, look_ahead, coming), strict=True):
            outcomes[point.id].note(night.nervousness)
            for order in night.orders:
                coming[order.due] = coming.get(order.due, 0) + order.quantity * (point.terms[0].price - order.rebate)


def _point(place: int, member: PointHistory, period: Period, policy: Policy) -> StockPoint:
    # A project without its own price of waiting only shares out a cost, so it is left out for speed.
    demands = [
        Demand(
            revision.due,
            number,
            revision.quantity,
            revision.project if revision.project in policy.project_late_costs else None,
            active_from=max(revision.known_on, period.first_day),
            withdrawn_on=revision.withdrawn_on,
            first_known_on=revision.first_known_on or revision.known_on,
        )
        for number, revision in enumerate(member.revisions, 1)
        if period.has(revision)
    ]
    point = StockPoint(
        place, [member.terms], settled_through=period.first_day - 1, wake_on=period.first_day, past=Past(demands)
    )
    point.coming = sorted(demands, key=attrgetter("active_from"), reverse=True)
    return point


def _book_deliveries(points: list[StockPoint], day: Day, policy: Policy) -> None:
    loads: dict[Day, list[Load]] = {}
    for point in points:
        terms = point.terms[0]
        for order in point.journal.orders.values():
            load = Load(point.id, terms.id, order.shares, order.quantity, order.line.exactly(order.line.price))
            loads.setdefault(order.due, []).append(load)
    for delivered in loads.values():
        charges = Charges(terms.delivery_cost, terms.free_above, policy.money_places)
        for (place, project, terms_id), cost in rebook(charges, delivered):
            posting = points[place].posting(day, project, terms_id)
            posting.ordering_cost += cost.ordering_cost
            posting.delivery_cost += cost.delivery_cost
            posting.deliveries += cost.deliveries


def close(point: StockPoint, outcome: Outcome, final: list[Revision], policy: Policy, last_day: Day) -> Outcome:
    """Settle the period, and fill in its costs and what is left. `final` is its demand as it ended, by due date."""
    point.coming.clear()
    for demand in point.demands:  # what is learnt after the last day is no part of this period
        demand.withdrawn_on = None
    settle_before(point, last_day + 1, policy)
    prices = Prices.at(point.terms[0])
    postings = ((day, posting) for (day, _, _), posting in point.journal.postings.items())
    outcome.account = account_through(postings, prices, last_day)
    _add_waiting_to_come(point, outcome.account, last_day + 1, policy)
    outcome.orders = list(point.journal.orders.values())
    bought = point.on_hand + sum(order.outstanding for order in point.orders)
    left = max(0, bought - sum(point.owed.values())) * prices.unit
    if final and final[-1].due > last_day - DEAD_AFTER_DAYS:
        outcome.leftover_value = left
    else:
        outcome.dead_stock_value = left
    return outcome


def _add_waiting_to_come(point: StockPoint, account: Account, after: Day, policy: Policy) -> None:
    """The period's last lines wait as long as any others, though it ends first."""
    if point.owed:
        _, late = fit(point, after, after, policy)
        account.late_days += sum(shortfall.expected - after for shortfall in late.values())
        account.late_cost += waiting_to_come(point, late, after, policy)
