"""Netting known demand against stock, safety stock and open orders."""

from bisect import bisect_right
from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple, TypeAlias

import msgspec

from planner.planning.model import Demand, Order, StockPoint
from planner.planning.terms import Policy, Terms
from planner.units import Day, Quantity

SAFETY_STOCK = 0  # the demand id of the need that keeps the safety stock, and of the buffer's

Need: TypeAlias = tuple[Demand, Quantity]  # a part of the demand; a plain pair, because a night makes millions

_by_due = attrgetter("due")
_by_arrival = attrgetter("due", "sequence")


class Cover(NamedTuple):
    demand: Demand
    order: Order
    quantity: Quantity


class Netting(msgspec.Struct):
    earliest: Day
    covers: list[Cover] = []
    uncovered: list[Need] = []
    # Already bought, on an order whose date does not suit: buying again would leave that order surplus.
    held: list[Cover] = []
    passed_over_an_order: bool = False
    reserve: Quantity = 0  # kept beyond known demand

    @property
    def first_uncovered(self) -> Demand:
        demand, _ = self.uncovered[0]
        return demand


def buffer_of(point: StockPoint, terms: Terms, policy: Policy) -> Quantity:
    """A safety stock serves short notice too, so this is what it leaves to be kept."""
    return max(0, point.buffer - terms.safety_stock) if point.buffer and policy.buffers(terms) else 0


def net_needs(point: StockPoint, today: Day, terms: Terms, policy: Policy, *, with_reserve: bool = True) -> Netting:
    """Without the reserve, it is how demand will really be served: from the safety stock and the buffer too."""
    netting = Netting(policy.calendar_of(terms).earliest_delivery(today, terms.lead_days))
    if terms.perishable:
        return _net_perishable(point, today, netting, terms, policy)
    needs = point.demands
    if with_reserve and (terms.safety_stock or point.buffer) and not terms.retired:
        # Demand that is due goes before the reserve, which is there to be used for it.
        for day, quantity in ((today, terms.safety_stock), (netting.earliest, buffer_of(point, terms, policy))):
            if quantity:
                netting.reserve += quantity
                place = bisect_right(needs, day, key=_by_due)
                needs = [*needs[:place], Demand(day, SAFETY_STOCK, quantity), *needs[place:]]
    stock = point.on_hand
    orders = sorted(point.orders, key=_by_arrival, reverse=True)  # the next to come is last
    left = orders[-1].outstanding if orders else 0
    for demand in needs:
        wanted = demand.quantity - demand.issued
        if wanted <= stock:
            stock -= wanted
            continue
        wanted, stock = wanted - stock, 0
        while wanted and orders:
            if orders[-1].due > max(demand.due + policy.expedite_days, netting.earliest):
                netting.passed_over_an_order = True
                break
            taken = min(wanted, left)
            netting.covers.append(Cover(demand, orders[-1], taken))
            wanted, left = wanted - taken, left - taken
            if not left:
                orders.pop()
                left = orders[-1].outstanding if orders else 0
        if wanted:
            netting.uncovered.append((demand, wanted))
    for order in reversed(orders):
        _hold(netting, order, left if order is orders[-1] else order.outstanding)
    return netting


def _net_perishable(point: StockPoint, today: Day, netting: Netting, terms: Terms, policy: Policy) -> Netting:
    """Nothing keeps overnight, so an order covers its own day's needs, and earlier ones that have to wait for it."""
    orders = sorted(point.orders, key=_by_arrival)
    left = {order: order.outstanding for order in orders}
    stock = point.on_hand

    def cover(demand: Demand, wanted: Quantity, candidates: Iterable[Order], covers: list[Cover]) -> Quantity:
        for order in candidates:
            if taken := min(wanted, left[order]):
                covers.append(Cover(demand, order, taken))
                wanted, left[order] = wanted - taken, left[order] - taken
        return wanted

    waiting = []
    for demand in point.demands:
        from_stock = min(stock, demand.quantity - demand.issued) if demand.due <= today else 0
        stock -= from_stock
        soonest = max(policy.calendar_of(terms).next_working_day(demand.due), netting.earliest)
        in_time = (order for order in orders if demand.due <= order.due <= soonest)
        if wanted := cover(demand, demand.quantity - demand.issued - from_stock, in_time, netting.covers):
            waiting.append((demand, wanted))
    # An order that nothing needs on its day was bought for work that has moved.
    idle = [order for order in orders if left[order] == order.outstanding]
    netting.passed_over_an_order = bool(orders and waiting)
    for demand, wanted in waiting:
        a_little_late = (order for order in idle if demand.due <= order.due <= demand.due + policy.expedite_days)
        wanted = cover(demand, wanted, a_little_late, netting.covers)
        wanted = cover(demand, wanted, idle, netting.held)
        if wanted:
            netting.uncovered.append((demand, wanted))
    return netting


def _hold(netting: Netting, order: Order, surplus: Quantity) -> None:
    """Hold the latest uncovered needs against an order's surplus. The rest must be bought in any case."""
    while surplus and netting.uncovered:
        demand, wanted = netting.uncovered.pop()
        taken = min(wanted, surplus)
        netting.held.insert(0, Cover(demand, order, taken))
        surplus -= taken
        if wanted > taken:
            netting.uncovered.append((demand, wanted - taken))


def by_delivery_day(needs: list[Need], earliest: Day, terms: Terms, policy: Policy) -> tuple[list[Day], list[Quantity]]:
    """The days on which the needs must be delivered, within the horizon, and the quantity for each."""
    delivery_day = policy.calendar_of(terms).next_working_day if terms.perishable else policy.wanted_on(terms)
    days: list[Day] = []
    quantities: list[Quantity] = []
    horizon = None if policy.horizon_days is None else earliest + policy.horizon_days
    previous = 0
    for demand, quantity in needs:
        day = delivery_day(demand.due)
        if day < earliest:
            day = earliest
        if day == previous:
            quantities[-1] += quantity
        elif horizon is not None and day > horizon:
            break
        else:
            days.append(day)
            quantities.append(quantity)
            previous = day
    return days, quantities
