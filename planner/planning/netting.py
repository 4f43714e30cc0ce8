"""Netting known demand against stock, safety stock and open orders."""

from bisect import bisect_right
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from planner.planning.model import Line, Order, StockPoint
from planner.planning.sizing import round_up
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
    # Already bought, on an order that comes too late: buying again would leave that order surplus.
    held: list[Cover] = field(default_factory=list)
    passed_over_an_order: bool = False


def net_needs(point: StockPoint, today: Day, terms: Terms, policy: Policy) -> Netting:
    netting = Netting(policy.calendar.earliest_delivery(today, terms.lead_days))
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
    if netting.held and netting.uncovered:
        rest = sum(wanted for _, wanted in netting.uncovered)
        if round_up(rest, terms) - rest >= (terms.multiple or 1):  # the minimum would buy the held part too
            _hold(netting, netting.held[0].order, rest)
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
    needs: list[tuple[Line, Quantity]], earliest: Day, policy: Policy
) -> tuple[list[Day], list[Quantity]]:
    """The days on which the needs must be delivered, within the horizon, and the quantity for each."""
    delivery_day = policy.calendar.delivery_day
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
