"""The alerts `faster` and `cheaper`: gathering the offers and lorries that they are judged by, and wording them."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from planner.planning.deliveries import line_total
from planner.planning.model import Order, StockPoint
from planner.planning.switching import Lorry, Market, Step, Switch, advise_switches
from planner.planning.terms import Terms
from planner.service.actor import Transaction
from planner.service.queries.offers import all_offers
from planner.store.catalogue import Items, PointName, item_of_each_point, point_names
from planner.store.deliveries import Stop, cargo_of, deliveries_at
from planner.store.offers import items_with_offers
from planner.store.orders import order_number
from planner.store.stock import points_in_motion
from planner.store.suppliers import Supplier, suppliers_by_key
from planner.store.terms import for_planning, terms_by_id, terms_from
from planner.units import ONE, Money, divide_rounded, from_cents, show, to_date


class FoundSwitch(NamedTuple):
    switch: Switch
    point_id: int
    name: PointName
    supplier: Supplier

    @property
    def first_order(self) -> Order | None:
        return self.switch.steps[0].order


def points_that_may_be_late(tx: Transaction, items: Items) -> list[int]:
    """Without an open order, a need can only be late if a lot is about to be released."""
    soon = max(tx.today + 1, tx.policy.calendar.earliest_delivery(tx.today, 0))
    return points_in_motion(tx.connection, items, soon)


def find_switches(tx: Transaction, items: Items) -> list[FoundSwitch]:
    offered = items_with_offers(tx.connection, items)
    if not offered:
        return []
    item_of = item_of_each_point(tx.connection, offered)
    ids = item_of.keys() & points_that_may_be_late(tx, items)
    markets = _Markets(tx, {item_of[point_id] for point_id in ids})
    found = [
        (switch, point.id)
        for point in tx.points_this_morning(ids)
        for switch in advise_switches(point, tx.today, tx.policy, markets.of(point, item_of[point.id]))
    ]
    names = point_names(tx.connection, {point_id for _, point_id in found})
    return [
        FoundSwitch(switch, point_id, names[point_id], markets.suppliers[switch.offer.supplier_id or 0])
        for switch, point_id in found
    ]


class _Markets:
    def __init__(self, tx: Transaction, item_ids: set[int]) -> None:
        self._tx = tx
        self._offers, self._terms = all_offers(tx, item_ids), terms_from(tx.connection, tx.today, item_ids)
        self._lorry = cache(self._read_lorry)
        self._stored_terms = cache(partial(terms_by_id, tx.connection))
        self.suppliers = {supplier.id: supplier for supplier in suppliers_by_key(tx.connection).values()}

    def of(self, point: StockPoint, item_id: int) -> Market:
        def terms_of(order: Order) -> Terms:
            known = next((terms for terms in point.terms if terms.id == order.terms_id), None)
            return known or self._stored_terms(order.terms_id)

        own = self._terms[item_id][0]
        offers = [
            for_planning(own.from_supplier(self.suppliers[offer.supplier_id])._replace(**offer.terms()))
            for offer in self._offers[item_id]
            if offer.supplier_id
        ]
        return Market(offers, terms_of, lambda supplier, day: self._lorry(Stop(supplier, point.location_id, day)))

    def _read_lorry(self, stop: Stop) -> Lorry:
        connection, supplier = self._tx.connection, self.suppliers[stop.supplier_id]
        booked = next(iter(deliveries_at(connection, [stop])), None)
        if booked is None or booked.shown_on is None:
            return Lorry(supplier.delivery_cost, supplier.free_above, self._tx.settings.money_places)
        if booked.is_fixed or not booked.cost:
            return Lorry(0, None, booked.money_places)
        loads = [cargo.load for cargo in cargo_of(connection, [booked.id])[booked.id]]
        goods = sum(line_total(load.quantity, load.price, booked.money_places) for load in loads)
        return Lorry(booked.cost, booked.free_above, booked.money_places, goods, sum(load.stands for load in loads))


def in_cents(amount: Money) -> Decimal:
    return from_cents(divide_rounded(amount, ONE // 100))


def in_words(found: FoundSwitch) -> str:
    switch, supplier = found.switch, found.supplier.name
    amount = f"{show(sum(step.quantity for step in switch.steps))} {found.name.unit}".strip()
    text = f"{supplier} can bring {amount} on {to_date(switch.due)}"
    text += f" instead of {to_date(switch.expected)}" if switch.due != switch.expected else ""
    text += f", for {_more_or_less(switch.price_change)}"
    if switch.cost_change != switch.price_change:
        text += f", or {_more_or_less(switch.cost_change)} with order costs and freight"
    if switch.days_saved:
        text += f". That saves {switch.days_saved} day(s) of waiting"
        text += f", worth {in_cents(switch.waiting_saved)}" if switch.waiting_saved else ""
    advice = ", and ".join(_steps_in_words(switch.steps))
    return f"{text}. {advice[0].upper()}{advice[1:]}."


def _more_or_less(change: Money) -> str:
    return f"{in_cents(abs(change))} {'more' if change > 0 else 'less'}" if change else "the same price"


def _steps_in_words(steps: list[Step]) -> Iterator[str]:
    if moved := [
        (f"{show(step.part)} of " if step.part else "") + order_number(step.order.id) for step in steps if step.order
    ]:
        yield f"move {', '.join(moved)} there"
    if new := sum(step.quantity for step in steps if not step.order):
        yield f"order {show(new)} there before the next run buys it as usual"
