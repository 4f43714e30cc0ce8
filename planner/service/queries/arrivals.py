"""Whether a demand's date can be met."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import Notice
from planner.planning.advice import arrivals
from planner.planning.progress import net_for_run
from planner.service.actor import Transaction
from planner.store.catalogue import PointName, project_names
from planner.store.demands import StoredDemand
from planner.store.orders import order_number
from planner.units import Day, to_date, to_decimal


class Arrival(NamedTuple):
    ref: str
    item: str
    quantity: Decimal
    due: date
    project: str | None
    location: str
    on_time: bool
    expected: date


def arrival_of(tx: Transaction, demand: StoredDemand, name: PointName) -> tuple[Arrival, Notice | None]:
    expected, delay = _expected(tx, demand)
    arrival = Arrival(
        ref=demand.ref,
        item=name.item,
        quantity=to_decimal(demand.quantity),
        due=to_date(demand.due),
        project=project_names(tx.connection).get(demand.project_id),
        location=name.location,
        on_time=expected <= demand.due,
        expected=to_date(expected),
    )
    return arrival, Notice(delay, "late", "due") if delay else None


def _expected(tx: Transaction, demand: StoredDemand) -> tuple[Day, str | None]:
    """When all of it can be there, from stock, open orders and the next run; and if that is late, why."""
    (point,) = tx.points_this_morning([demand.stock_point_id])
    if not any(one.id == demand.id and one.issued < one.quantity for one in point.demands):
        return demand.due, None
    netting = net_for_run(point, tx.today, tx.next_run, tx.policy)
    held = [cover.order for cover in netting.held if cover.demand.id == demand.id]
    covering = [cover.order for cover in netting.covers if cover.demand.id == demand.id]
    coming = arrivals(netting, tx.today, point.terms_on(tx.today), tx.policy)
    parts = [supply.day for supply in coming if supply.demand.id == demand.id]
    expected = max(demand.due, tx.today, *parts)
    day = to_date(expected)
    if held:
        number = order_number(held[0].id)
        return (
            expected,
            f"Nothing is ordered for this until {number}, due {day}, is moved or cancelled. The buyer has an alert.",
        )
    if expected == demand.due:
        return expected, None
    if not parts:
        return expected, "That date has passed, so it is issued from stock today."
    if covering and expected > netting.earliest:
        number = order_number(covering[-1].id)
        return expected, f"It will be late: it comes with {number} on {day}, unless the buyer expedites that."
    terms = point.terms_on(tx.today)
    if_ordered_today = tx.policy.calendar_of(terms).earliest_delivery(tx.today, terms.lead_days)
    if if_ordered_today <= demand.due < netting.earliest:
        return expected, f"It will be late, on {day}, unless the buyer orders it today. The buyer has an alert."
    can_be_sooner = if_ordered_today < netting.earliest == expected and len(parts) > len(covering)
    sooner = f", or {to_date(if_ordered_today)} if the buyer orders it today" if can_be_sooner else ""
    return expected, f"It will be late: {day} is the earliest delivery{sooner}."
