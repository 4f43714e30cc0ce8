"""One stock point in memory, and what people do to it. Every day is a working day, and days count from 1."""

from planner.planning import receiving
from planner.planning.advice import advise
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
    def __init__(self, *, assume_receipts=True, project_ends=None, point_id=1, **terms):
        self.policy = Policy(assume_receipts=assume_receipts, project_ends=project_ends or {})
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

    def receive(self, order, quantity=None, *, close=False, on=None):
        receiving.receive(self.point, self.today, self.policy, order, quantity, close, on and day(on))

    def undo_receipt(self, order):
        receiving.undo_receipt(self.point, self.today, self.policy, order)

    def change_order(self, order, quantity, due=None):
        receiving.change_order(self.point, self.today, self.policy, order, quantity, due and day(due))

    def cancel_order(self, order):
        receiving.cancel_order(self.point, self.today, self.policy, order)

    def return_goods(self, order, quantity, on):
        receiving.return_goods(self.point, self.today, self.policy, order, quantity, day(on))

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
