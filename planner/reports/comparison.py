"""What the same demand would have cost lot for lot, and with hindsight."""

from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import Notice
from planner.planning.costing import to_money
from planner.planning.outlook import ExperienceByMonth
from planner.reports.costs import CostRow, costs
from planner.reports.groups import period
from planner.service.actor import Actor, Transaction
from planner.service.queries.backtest import read_histories
from planner.service.results import Listing
from planner.simulation.hindsight import group_hindsight
from planner.simulation.rolling import Outcome, Period, groups_of, simulate_group, total
from planner.store.catalogue import Item, item_of_each_point, items_by_key, key_of
from planner.store.demands import load_histories
from planner.store.runs import first_run_day
from planner.units import Day, to_date

MOST_COMPARED = 1000  # of the costliest items


class Comparison(NamedTuple):
    first_day: Day
    last_day: Day
    current_rules: Decimal
    lot_for_lot: Decimal
    hindsight: Decimal
    is_lower_bound: bool
    includes_waiting: bool

    def share_above(self, other_cost: Decimal) -> Decimal:
        """What today's rules cost beyond it; negative if they cost less."""
        return (self.current_rules - other_cost) / other_cost

    def percent_of_dearest(self, cost: Decimal) -> Decimal:
        return round(100 * cost / max(self.current_rules, self.lot_for_lot, self.hindsight, Decimal(1)), 1)


class SavingRow(NamedTuple):
    ordering: str
    cost: Decimal
    saved: Decimal  # against lot for lot


def compared_items(tx: Transaction, by_item: Sequence[CostRow]) -> list[Item]:
    """`by_item` is the cost report, which has the costliest first."""
    keys = [key_of(row.group) for row in by_item[:MOST_COMPARED]]
    return list(items_by_key(tx.connection, tx.today, keys).values())


def compare(tx: Transaction, item_ids: Collection[int], first: Day, last: Day) -> Comparison | None:
    """Replays, from no stock and at today's terms, the demand due in the settled part of the period."""
    started = first_run_day(tx.connection)
    first, last = max(first, started or first), min(last, tx.books.settled_through)
    if started is None or first > last:
        return None
    points = read_histories(tx, item_of_each_point(tx.connection, item_ids))
    known = [revision.known_on for point in points for revision in point.revisions if first <= revision.due <= last]
    if not known:
        return None
    experience = ExperienceByMonth(lambda: load_histories(tx.connection).values())
    policy = tx.policy
    days = Period(first_day=min(last, max(started, min(known))), first_due=first, last_day=last)
    current, lot_for_lot, best = Outcome(), Outcome(), Outcome()
    for group in groups_of(points):
        plain = [point.under(rule="lfl", change_cost=0, merge_last_lot=False) for point in group]
        current.add(total(simulate_group(group, policy, days, experience)))
        lot_for_lot.add(total(simulate_group(plain, policy, days, experience)))
        best.add(total(group_hindsight(group, policy, days)))
    return Comparison(
        first_day=first,
        last_day=last,
        current_rules=to_money(_with_waiting(current)),
        lot_for_lot=to_money(_with_waiting(lot_for_lot)),
        hindsight=to_money(_with_waiting(best)),
        is_lower_bound=best.is_bound,
        includes_waiting=bool(current.account.late_cost or lot_for_lot.account.late_cost),
    )


def saving_report(actor: Actor, since: date | str | None, until: date | str | None) -> Listing[SavingRow]:
    """Lot for lot, today's rules and hindsight, in that order; or nothing, until some demand has fallen due."""
    with actor.reading() as tx:
        first, last = period(tx, since, until, None)
        by_item = costs(tx, first, last, "item").rows
        found = compare(tx, [item.id for item in compared_items(tx, by_item)], first, last)
    if not found:
        return Listing(SavingRow, [])
    ways = {
        "Lot for lot: an order for each day with a need": found.lot_for_lot,
        "Today's rules": found.current_rules,
        "Hindsight: " + ("a lower bound" if found.is_lower_bound else "the cheapest possible"): found.hindsight,
    }
    method = f"All three replay the demand due {to_date(found.first_day)} to {to_date(found.last_day)}"
    method += f" for the {MOST_COMPARED} costliest items" if len(by_item) > MOST_COMPARED else ""
    method += ", from no stock and at today's terms" + (", with waiting added." if found.includes_waiting else ".")
    method += " The real cost also reflects short deliveries, earlier terms and orders for later demand."
    rows = [SavingRow(way, cost, found.lot_for_lot - cost) for way, cost in ways.items()]
    return Listing(SavingRow, rows, [Notice(method, "legend")])


def _with_waiting(outcome: Outcome) -> int:
    return outcome.account.total_cost + outcome.account.late_cost
