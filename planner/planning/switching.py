"""When another supplier's offer is the better way: in time for a late need, or cheaper for an unsent order.

Each way is tried on a copy of the stock point, so none is advised that would leave a need uncovered or make it later.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple

import msgspec

from planner.planning.advice import arrivals, net_demand
from planner.planning.changing import changes_freight, cost_of_ordering_anew, day_for_another_supplier
from planner.planning.deliveries import delivery_charge, line_total
from planner.planning.model import Demand, Order, StockPoint
from planner.planning.netting import Netting, net_needs
from planner.planning.pack_prices import exact_price
from planner.planning.sizing import MOST_LOADS, load_count, round_up, split_into_loads
from planner.planning.terms import Policy, Terms
from planner.units import ONE, Day, ExactPrice, Money, Quantity

_CENT = ONE // 100


class Lorry(NamedTuple):
    """A delivery as it is booked; or, without lines, as it would start."""

    cost: Money
    free_above: Money | None
    money_places: int
    goods: int = 0  # the line totals, as printed
    lines: int = 0  # of which something has come or is to come

    @property
    def charge(self) -> Money:
        return delivery_charge(self.cost, self.free_above, self.goods) if self.lines else 0

    def total(self, quantity: Quantity, price: ExactPrice) -> int:
        return line_total(quantity, price, self.money_places)

    def plus(self, goods: int, lines: int) -> "Lorry":
        return self._replace(goods=self.goods + goods, lines=max(0, self.lines + lines))


class Step(NamedTuple):
    """One new order, in the place of an order, of a part of one, or of what the night would buy."""

    quantity: Quantity
    order: Order | None = None
    part: Quantity | None = None

    @property
    def given_up(self) -> Quantity:
        return self.part or (self.order.outstanding if self.order else 0)


class Switch(NamedTuple):
    kind: Literal["faster", "cheaper"]
    offer: Terms
    due: Day
    steps: list[Step]
    price_change: Money  # of the goods alone
    cost_change: Money  # with order costs and freight
    demands: list[Demand]  # that would wait less; or, where it is cheaper, that the order is for
    expected: Day  # as things stand
    days_saved: int = 0  # of waiting, added over the demands
    waiting_saved: Money = 0


@dataclass(frozen=True)
class Market:
    """What one stock point can choose from."""

    offers: Sequence[Terms]  # each is the item's terms, as that supplier has them
    terms_of: Callable[[Order], Terms]
    lorry: Callable[[int, Day], Lorry]  # by supplier and day


def advise_switches(point: StockPoint, today: Day, policy: Policy, market: Market) -> list[Switch]:
    """The best way to be in time, and the best offer for each other unsent order. Expects the start of today."""
    trial = _Trial(point, today, policy, market)
    ways = [switch for offer in market.offers for switch in trial.faster(offer)]
    found = [min(ways, key=_rank)] if ways else []
    moving = [step.order for switch in found for step in switch.steps]
    for order in point.orders:
        is_unsent = order.line.is_untold and policy.placing != "assumed"
        if is_unsent and not (order.received or order.doubt or order in moving):
            ways = [switch for offer in market.offers for switch in trial.cheaper(order, offer)]
            found += [min(ways, key=_rank)] if ways else []
    return found


def _rank(switch: Switch) -> tuple[Money, int, Money]:
    """Where waiting has no price, the least waiting goes before the least cost."""
    net = switch.cost_change - switch.waiting_saved if switch.waiting_saved else 0
    return net, -switch.days_saved, switch.cost_change


class _Late(NamedTuple):
    demand: Demand
    quantity: Quantity
    day: Day
    order: Order | None


class _Trial:
    def __init__(self, point: StockPoint, today: Day, policy: Policy, market: Market) -> None:
        self._point, self._today, self._policy, self._market = point, today, policy, market
        self._terms = point.terms_on(today)
        self._netting = netting = net_demand(point, today, self._terms, policy)
        self._served_on = self._days_served(netting)
        orders = [*(cover.order for cover in netting.covers + netting.held), *(None for _ in netting.uncovered)]
        self._late = [
            _Late(supply.demand, supply.quantity, supply.day, order)
            for supply, order in zip(arrivals(netting, today, self._terms, policy), orders, strict=True)
            if supply.demand.due < supply.day and not (order and order.doubt)
        ]

    def _days_served(self, netting: Netting) -> dict[Demand, Day]:
        """Of the demands that stock does not cover: when the last of each is there, or else its own day."""
        days: dict[Demand, Day] = {}
        for supply in arrivals(netting, self._today, self._terms, self._policy):
            days[supply.demand] = max(supply.day, days.get(supply.demand, supply.demand.due))
        return days

    def faster(self, offer: Terms) -> Iterator[Switch]:
        """By moving whole orders, and by moving only what is late of them."""
        calendar = self._policy.calendar_of(offer)
        earliest = calendar.earliest_delivery(self._today, offer.lead_days)
        reachable = [late.demand.due for late in self._late if late.demand.due >= earliest]
        if not reachable:
            return
        if offer.perishable:  # one day's needs at a time
            due = last = min(reachable)
        else:
            first = min(late.demand.due for late in self._late if late.day > earliest)
            due, last = max(earliest, calendar.delivery_day(first)), max(reachable)
        wanted = Counter[Order | None]()
        for late in self._late:
            if late.day > due and late.demand.due <= last:
                wanted[late.order] += late.quantity
        unbought = wanted.pop(None, 0)
        orders = {order: quantity for order, quantity in wanted.items() if order}
        if not calendar.is_working(due) or any(order.line.supplier_id == offer.supplier_id for order in orders):
            return
        if max(load_count(unbought, offer), load_count(unbought, self._terms)) >= MOST_LOADS:
            return
        loads = [Step(load) for load in _loads(unbought, offer)]
        whole = [_whole(order, offer) for order in orders]
        parts = [self._late_part(order, quantity, offer) for order, quantity in orders.items()]
        for moves in [whole] if parts == whole else [whole, parts]:
            steps = moves + loads
            saved = self._days_saved(steps, due, unbought) or {}
            if any(self._served_on[demand] - days == demand.due for demand, days in saved.items()):
                waiting = sum(days * self._policy.late_cost_of(demand.project) for demand, days in saved.items())
                expected = max(self._served_on[demand] for demand in saved)
                price, cost = self._costs(steps, offer, due, unbought)
                yield Switch(
                    "faster", offer, due, steps, price, cost, list(saved), expected, sum(saved.values()), waiting
                )

    def _late_part(self, order: Order, late: Quantity, offer: Terms) -> Step:
        """What stays must still suit its supplier, at the price that it has."""
        terms, quantity = self._market.terms_of(order), round_up(late, offer)
        stays = order.outstanding - (late if offer.perishable else quantity)
        stays = round_up(stays, terms) if stays > 0 and not order.received else order.outstanding
        if stays >= order.outstanding or terms.rebate(stays) != order.rebate:
            return _whole(order, offer)
        return Step(quantity, order, order.outstanding - stays)

    def cheaper(self, order: Order, offer: Terms) -> Iterator[Switch]:
        if offer.supplier_id == order.line.supplier_id:
            return
        point, today, policy = self._point, self._today, self._policy
        steps, due = [_whole(order, offer)], day_for_another_supplier(point, today, policy, order, offer)
        price, cost = self._costs(steps, offer, due)
        if cost > -_CENT or steps[0].quantity > (offer.largest_load or steps[0].quantity):
            return
        netting = net_needs(point, today, self._terms, policy)  # with the safety stock, which is wanted today
        demands = [cover.demand for cover in netting.covers if cover.order is order]
        is_in_time = demands and due <= max(order.due, min(demand.due for demand in demands))
        if is_in_time and self._days_saved(steps, due) is not None:
            yield Switch("cheaper", offer, due, steps, price, cost, demands, order.due)

    def _days_saved(self, steps: list[Step], due: Day, unbought: Quantity = 0) -> dict[Demand, int] | None:
        """For each demand that would wait less. None if one would wait longer, or have to be bought again."""
        point, given_up = self._point, {step.order: step.given_up for step in steps}
        orders = [replace(order, quantity=order.quantity - given_up.get(order, 0)) for order in point.orders]
        orders = [order for order in orders if order.outstanding]
        for sequence, step in enumerate(steps, point.orders_placed + 1):
            orders.append(Order(step.quantity, due, self._today, terms_id=0, shares={}, sequence=sequence))
        netting = net_demand(msgspec.structs.replace(point, orders=orders), self._today, self._terms, self._policy)
        saved = {demand: self._served_on[demand] - day for demand, day in self._days_served(netting).items()}
        if _uncovered(netting) > _uncovered(self._netting) - unbought or min(saved.values(), default=0) < 0:
            return None
        if self._terms.perishable and any(cover.order.due < cover.demand.due for cover in netting.held):
            return None
        return {demand: days for demand, days in saved.items() if days}

    def _costs(self, steps: list[Step], offer: Terms, due: Day, unbought: Quantity = 0) -> tuple[Money, Money]:
        """The change in the goods' price, and in all. What is `unbought` is held against a lot on the item's terms."""
        now, then = _Bill(self._market), _Bill(self._market)
        for load in _loads(unbought, self._terms):
            now.order(load, self._terms, self._netting.earliest, self._terms.order_cost)
        for step in steps:
            order_cost = offer.order_cost
            if order := step.order:
                order_cost = cost_of_ordering_anew(order, step.part, self._market.terms_of(order), self._policy)
                then.give_up(order, step.given_up, changes_freight(order, self._today, self._policy))
            then.order(step.quantity, offer, due, order_cost)
        price = round((then.goods - now.goods) / ONE)
        return price, price + then.other_costs() - now.other_costs()


class _Bill:
    """What placing and giving up some orders would add to the books."""

    def __init__(self, market: Market) -> None:
        self._as_booked = market.lorry
        self._lorries: dict[tuple[int, Day], Lorry] = {}
        self._order_costs = 0
        self.goods = Fraction(0)  # a price times a quantity

    def _lorry(self, stop: tuple[int, Day]) -> Lorry:
        return self._lorries.get(stop) or self._as_booked(*stop)

    def order(self, quantity: Quantity, terms: Terms, due: Day, order_cost: Money) -> None:
        price = exact_price(terms.price - terms.rebate(quantity), terms.pack_prices)
        self.goods += quantity * price
        self._order_costs += order_cost
        if terms.supplier_id:
            stop = terms.supplier_id, due
            lorry = self._lorry(stop)
            self._lorries[stop] = lorry.plus(lorry.total(quantity, price), lines=1)

    def give_up(self, order: Order, quantity: Quantity, is_in_time: bool) -> None:
        """Unless it is in time, its value still counts towards free freight."""
        line, stays = order.line, order.quantity - quantity
        self.goods -= quantity * line.exactly(line.price)
        if line.supplier_id and line.asked:
            stop = line.supplier_id, line.asked.due
            lorry = self._lorry(stop)
            was = lorry.total(line.asked.quantity, line.exactly(line.asked.price))
            goods = lorry.total(stays, line.exactly(line.price)) - was if is_in_time else 0
            self._lorries[stop] = lorry.plus(goods, lines=0 if stays else -1)

    def other_costs(self) -> Money:
        freight = sum(lorry.charge - self._as_booked(*stop).charge for stop, lorry in self._lorries.items())
        return self._order_costs + freight


def _whole(order: Order, offer: Terms) -> Step:
    return Step(round_up(order.outstanding, offer), order)


def _loads(quantity: Quantity, terms: Terms) -> list[Quantity]:
    return split_into_loads(round_up(quantity, terms), terms) if quantity else []


def _uncovered(netting: Netting) -> Quantity:
    return sum(quantity for _, quantity in netting.uncovered)
