"""One stock point in memory, and what people do to it. Every day is a working day, and days count from 1."""

import pytest

from planner.planning import changing, receiving, returning
from planner.planning.advice import advise
from planner.planning.agreement import tell
from planner.planning.amending import OrderStateError
from planner.planning.correcting import record
from planner.planning.model import Demand, Fact, Kind, Past, StockPoint
from planner.planning.netting import net_needs
from planner.planning.ordering import place_order
from planner.planning.settling import settle_before
from planner.planning.terms import Policy, Terms
from planner.units import BEGINNING

DAY_ZERO = BEGINNING + 40_000


def day(number):
    return DAY_ZERO + number


class Yard:
    def __init__(self, *, assume_receipts=True, placing=None, project_ends=None, point_id=1, **terms):
        self.policy = Policy(assume_receipts=assume_receipts, placing=placing, project_ends=project_ends or {})
        self.point = StockPoint(point_id, [Terms(**terms)], settled_through=DAY_ZERO, past=Past())
        self.today = day(1)

    def wait_until(self, number):
        self.today = day(number)
        settle_before(self.point, self.today, self.policy)

    def need(self, quantity, due, project=None):
        demands = self.point.past.demands
        demand = Demand(day(due), len(demands) + 1, quantity, project, self.today, first_known_on=self.today)
        demands.append(demand)
        self.point.coming.append(demand)
        settle_before(self.point, self.today, self.policy)
        return demand

    def withdraw(self, demand):
        demand.withdrawn_on = self.today
        if demand not in self.point.demands:  # as the store does for one that has been issued
            self.point.demands.append(demand)
        settle_before(self.point, self.today, self.policy)

    def order(self, quantity, due):
        return place_order(self.point, self.today, quantity, day(due), [])

    def count(self, quantity, on=None, at=None):
        return self._record(Fact(Kind.COUNT, day(on) if on else self.today, quantity, at))

    def transfer(self, change, on=None):
        return self._record(Fact(Kind.TRANSFER, day(on) if on else self.today, change))

    def _record(self, fact):
        return record(self.point, self.today, fact, self.policy)

    def send(self, order, *, is_sure=True):
        tell(order, is_sure=is_sure)

    def receive(self, order, quantity=None, *, close=False, on=None, **whose):
        receiving.receive(self.point, self.today, self.policy, order, quantity, close, on and day(on), **whose)

    def undo_receipt(self, order):
        receiving.undo_receipt(self.point, self.today, self.policy, order)

    def change_order(self, order, quantity=None, due=None, price=None, **whose):
        terms = price and Terms(price=price)
        changing.change_order(self.point, self.today, self.policy, order, quantity, due and day(due), terms, **whose)

    def split_order(self, order, part, **whose):
        return changing.split_order(
            self.point,
            self.today,
            self.policy,
            order,
            Terms(price=order.line.price, supplier_id=order.line.supplier_id),
            part,
            **whose,
        )

    def change_supplier(self, order, part=None, **terms):
        return changing.change_supplier(self.point, self.today, self.policy, order, Terms(**terms), None, part)

    def cancel_order(self, order, **whose):
        changing.cancel_order(self.point, self.today, self.policy, order, **whose)

    def return_goods(self, order, quantity, on=None, *, replace_by=None, still_needed=False):
        then = {"replace_by": replace_by and day(replace_by), "still_needed": still_needed}
        returning.return_goods(
            self.point, self.today, self.policy, order, quantity, day(on) if on else self.today, **then
        )

    def undo_return(self, order):
        returning.undo_return(self.point, self.today, self.policy, order)

    @property
    def stock(self):
        return self.point.on_hand

    @property
    def to_buy(self):
        netting = net_needs(self.point, self.today, self.point.terms_on(self.today), self.policy)
        return sum(quantity for _, quantity in netting.uncovered)

    @property
    def ledger(self):
        return [(entry.kind.value, entry.quantity) for entry in self.point.journal.movements]

    @property
    def advice(self):
        return [(advice.concern.name, advice.quantity) for advice in advise(self.point, self.today, self.policy)]


def sent_order(quantity=60, due=4, **options):
    """For a need on its day, at a price of 10, under `confirmed`. It is day 1."""
    yard = Yard(placing="confirmed", supplier_id=1, price=10, order_cost=7, lead_days=3, **options)
    yard.need(quantity, due)
    order = yard.order(quantity, due)
    yard.send(order)
    return yard, order


def refusal(action, *arguments, **options):
    with pytest.raises(OrderStateError) as raised:
        action(*arguments, **options)
    return raised.value.code
