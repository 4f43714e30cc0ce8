"""One stock point taken through its nights in memory, by the functions of the nightly run."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter

from planner.planning.costing import Account, Prices, account_through
from planner.planning.model import Line, Order, Past, StockPoint
from planner.planning.netting import net_needs
from planner.planning.night import make_plan, run_night
from planner.planning.ordering import place_order, take_needs
from planner.planning.outlook import Entry, ExperienceByMonth, known_lines
from planner.planning.settling import settle_before
from planner.planning.terms import Policy, Terms
from planner.rules.adaptive import Experience, Outlook
from planner.units import BEGINNING, Day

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
    orders: list[Order] = field(default_factory=list)  # of one stock point; `add` leaves them out

    @property
    def score(self) -> int:
        """The cost with dead stock written off."""
        return self.account.total_cost + self.dead_stock_value

    @property
    def instability(self) -> float:
        return self.instability_sum / self.nights if self.nights else 0.0

    def add(self, other: "Outcome") -> None:
        self.account.add(other.account)
        self.setups_changed += other.setups_changed
        self.quantity_changed += other.quantity_changed
        self.instability_sum += other.instability_sum
        self.nights += other.nights
        self.dead_stock_value += other.dead_stock_value
        self.leftover_value += other.leftover_value


def experience_of(histories: Iterable[Sequence[Entry]]) -> ExperienceByMonth:
    """What a company with these stock points knows, month by month."""
    kept = list(histories)
    return ExperienceByMonth(lambda: kept)


def simulate(
    history: Sequence[Entry],
    terms: Terms,
    policy: Policy,
    first_day: Day,
    last_day: Day,
    experience: Callable[[Day], Experience],
    due_from: Day = BEGINNING,
) -> Outcome:
    """Plan each night, from no stock, for the entries due from `due_from` to `last_day`.

    The other entries are only evidence for a rule that buys ahead.
    """
    # Projects share out a cost without changing it, so they are left out for speed.
    lines = [
        Line(
            *(entry.due, number, entry.quantity, None, max(entry.known_on, first_day), entry.withdrawn_on),
            first_known_on=entry.first_known_on or entry.known_on,
        )
        for number, entry in enumerate(history, 1)
        if due_from <= entry.due <= last_day
    ]
    point = StockPoint(0, [terms], settled_through=first_day - 1, wake_on=first_day, past=Past(lines))
    point.coming = sorted(lines, key=attrgetter("active_from"), reverse=True)

    def look_ahead(_: StockPoint, today: Day) -> Outlook:
        return Outlook(today, known_lines(history, today), experience(today), policy.project_ends)

    outcome = Outcome(nights=last_day - first_day + 1)
    while point.wake_on <= last_day:
        nervousness = run_night([point], point.wake_on, policy, look_ahead)[0].nervousness
        if nervousness.quantity_changed:
            outcome.setups_changed += nervousness.setups_changed
            outcome.quantity_changed += nervousness.quantity_changed
            outcome.instability_sum += nervousness.instability
    return _close(point, outcome, _final_demand(history, due_from, last_day), policy, last_day)


def hindsight(
    history: Sequence[Entry],
    terms: Terms,
    policy: Policy,
    first_day: Day,
    last_day: Day,
    due_from: Day = BEGINNING,
) -> Outcome:
    """The optimum had the final demand been known from the start, and any quantity been acceptable."""
    # What rounding adds may outlast `max_cover_days`, so a true lower bound must then ignore that too.
    cover = None if terms.min_qty or terms.multiple else terms.max_cover_days
    terms = replace(terms, rule="ww", min_qty=0, multiple=None, max_qty=None, max_cover_days=cover, change_cost=0)
    policy = replace(policy, horizon_days=None, assume_receipts=True)
    demand = _final_demand(history, due_from, last_day)
    point = StockPoint(0, [terms], settled_through=first_day - 1)
    point.lines = [Line(entry.due, number, entry.quantity) for number, entry in enumerate(demand, 1)]
    plan = make_plan(net_needs(point, first_day, terms, policy), [], BEGINNING, terms, policy)
    needs = deque(plan.netting.uncovered)
    for lot in plan.lots:
        if lot.release <= last_day:
            settle_before(point, lot.release, policy)
            place_order(point, lot.release, lot.quantity, lot.due, take_needs(needs, lot.quantity))
    return _close(point, Outcome(nights=last_day - first_day + 1), demand, policy, last_day)


def restricts_lots(terms: Terms) -> bool:
    """Whether `hindsight` leaves out limits that a real plan must keep, and so is only a lower bound."""
    return bool(terms.min_qty or terms.multiple or terms.max_qty)


def _final_demand(history: Sequence[Entry], due_from: Day, last_day: Day) -> list[Entry]:
    final = [entry for entry in history if entry.stands_on(last_day) and due_from <= entry.due <= last_day]
    return sorted(final, key=attrgetter("due"))


def _close(point: StockPoint, outcome: Outcome, demand: list[Entry], policy: Policy, last_day: Day) -> Outcome:
    point.coming.clear()
    for line in point.lines:  # what is learnt after the last day is no part of this period
        line.withdrawn_on = None
    settle_before(point, last_day + 1, policy)
    prices = Prices.at(point.terms[0])
    postings = ((day, posting) for (day, _, _), posting in point.journal.postings.items())
    outcome.account = account_through(postings, prices, last_day)
    outcome.orders = list(point.journal.orders.values())
    bought = point.on_hand + sum(order.outstanding for order in point.orders)
    left = max(0, bought - sum(point.owed.values())) * prices.unit
    if demand and demand[-1].due > last_day - DEAD_AFTER_DAYS:
        outcome.leftover_value = left
    else:
        outcome.dead_stock_value = left
    return outcome
