"""Netting known demand against stock, safety stock and open orders."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from planner.planning.model import Line, Order, StockPoint
from planner.planning.terms import Policy, Terms
from planner.units import Day, Quantity

SAFETY_STOCK = 0  # the line id of the need that keeps the safety stock


class Cover(NamedTuple):
    line: Line
    order: Order
    quantity: Quantity


@dataclass(slots=True)
class Netting:
    earliest: Day
    covers: list[Cover] = field(default_factory=list)
    uncovered: list[tuple[Line, Quantity]] = field(default_factory=list)
    # Already bought, on an order whose date does not suit: buying again would leave that order surplus.
    held: list[Cover] = field(default_factory=list)
    passed_over_an_order: bool = False


def net_needs(point: StockPoint, today: Day, terms: Terms, policy: Policy) -> Netting:
    netting = Netting(policy.calendar_of(terms).earliest_delivery(today, terms.lead_days))
    if terms.perishable:
        return _net_perishable(point, today, netting, terms, policy)
    needs = point.lines
    if terms.safety_stock and not terms.retired:
        # Demand that is due goes before the safety stock, which is there to be used for it.
        place = bisect_right(needs, today, key=attrgetter("due"))
        needs = [*needs[:place], Line(today, SAFETY_STOCK, terms.safety_stock), *needs[place:]]
    stock = point.on_hand
    orders = sorted(point.orders, key=attrgetter("due", "sequence"), reverse=True) if point.orders else []
    left = orders[-1].outstanding if orders else 0
    for line in needs:
        wanted = line.quantity - line.issued
        if wanted <= stock:
            stock -= wanted
            continue
        wanted, stock = wanted - stock, 0
        while wanted and orders:
            if orders[-1].due > max(line.due + policy.expedite_days, netting.earliest):
                netting.passed_over_an_order = True
                break
            taken = min(wanted, left)
            netting.covers.append(Cover(line, orders[-1], taken))
            wanted, left = wanted - taken, left - taken
            if not left:
                orders.pop()
                left = orders[-1].outstanding if orders else 0
        if wanted:
            netting.uncovered.append((line, wanted))
    for order in reversed(orders):
        _hold(netting, order, left if order is orders[-1] else order.outstanding)
    return netting


def _net_perishable(point: StockPoint, today: Day, netting: Netting, terms: Terms, policy: Policy) -> Netting:
    """Nothing keeps overnight, so an order covers its own day's needs, and earlier ones that have to wait for it."""
    orders = sorted(point.orders, key=attrgetter("due", "sequence"))
    left, stock = {order: order.outstanding for order in orders}, point.on_hand

    def cover(line: Line, wanted: Quantity, candidates: Iterable[Order], covers: list[Cover]) -> Quantity:
        for order in candidates:
            if taken := min(wanted, left[order]):
                covers.append(Cover(line, order, taken))
                wanted, left[order] = wanted - taken, left[order] - taken
        return wanted

    waiting = []
    for line in point.lines:
        from_stock = min(stock, line.quantity - line.issued) if line.due <= today else 0
        stock -= from_stock
        soonest = max(policy.calendar_of(terms).next_working_day(line.due), netting.earliest)
        in_time = (order for order in orders if line.due <= order.due <= soonest)
        if wanted := cover(line, line.quantity - line.issued - from_stock, in_time, netting.covers):
            waiting.append((line, wanted))
    # An order that nothing needs on its day was bought for work that has moved.
    idle = [order for order in orders if left[order] == order.outstanding]
    netting.passed_over_an_order = bool(orders and waiting)
    for line, wanted in waiting:
        a_little_late = (order for order in idle if line.due <= order.due <= line.due + policy.expedite_days)
        if wanted := cover(line, cover(line, wanted, a_little_late, netting.covers), idle, netting.held):
            netting.uncovered.append((line, wanted))
    return netting


def _hold(netting: Netting, order: Order, surplus: Quantity) -> None:
    """Hold the latest uncovered needs against an order's surplus. The rest must be bought in any case."""
    while surplus and netting.uncovered:
        line, wanted = netting.uncovered.pop()
        taken = min(wanted, surplus)
        netting.held.insert(0, Cover(line, order, taken))
        surplus -= taken
        if wanted > taken:
            netting.uncovered.append((line, wanted - taken))


def by_delivery_day(
    needs: list[tuple[Line, Quantity]], earliest: Day, terms: Terms, policy: Policy
) -> tuple[list[Day], list[Quantity]]:
    """The days on which the needs must be delivered, within the horizon, and the quantity for each."""
    calendar = policy.calendar_of(terms)
    delivery_day = calendar.next_working_day if terms.perishable else calendar.delivery_day
    days: list[Day] = []
    quantities: list[Quantity] = []
    previous = 0
    for line, quantity in needs:
        day = delivery_day(line.due) if line.due > earliest else earliest
        if day == previous:
            quantities[-1] += quantity
        elif policy.horizon_days is not None and day > earliest + policy.horizon_days:
            break
        else:
            days.append(day)
            quantities.append(quantity)
            previous = day
    return days, quantities
