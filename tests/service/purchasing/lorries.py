"""The freight, counted from what the buyer asked for.

Each line counts at the value and on the date that we last asked for before that date had passed or any of it had come.
One that the supplier has not been told of counts where it now stands. A lorry of which nothing came and nothing is to
come bears none.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

CHARGES = {"S": 100, "T": 50}
FREE_FROM = {"S": 400, "T": None}


@dataclass
class _Load:
    supplier: str
    place: str
    day: date
    quantity: int
    price: Decimal
    is_told: bool = False
    has_begun: bool = False


class Lorries:
    def __init__(self):
        self._loads = {}  # by line number

    def order(self, number, supplier, place, day, quantity, price):
        self._loads[number] = _Load(supplier, place, day, quantity, price)

    def tell(self, number):
        if number in self._loads:
            self._loads[number].is_told = True

    def unload(self, number):
        if number in self._loads:
            self._loads[number].has_begun = True

    def _can_change(self, number, today):
        load = self._loads.get(number)
        return load is not None and not load.has_begun and (not load.is_told or today <= load.day)

    def ask(self, number, today, quantity, price, day=None):
        if self._can_change(number, today):
            load = self._loads[number]
            load.quantity, load.price, load.day = quantity, price, day or load.day

    def cancel(self, number, today):
        if self._can_change(number, today):
            del self._loads[number]

    def split(self, number, new_number, today, part, *, by_supplier):
        """The same goods on the same lorry, under two numbers."""
        if load := self._loads.get(number):
            if self._can_change(number, today):
                moved = min(part, load.quantity)
                load.quantity -= moved
                self._loads[new_number] = replace(load, quantity=moved, is_told=by_supplier)
            else:
                self._loads[new_number] = replace(load, quantity=0, has_begun=True)

    def freight(self, with_goods):
        """`with_goods` are the lines of which something came, or is to come."""
        values, driving = defaultdict(int), set()
        for number, load in self._loads.items():
            lorry = load.supplier, load.place, load.day
            values[lorry] += load.quantity * load.price
            if number in with_goods:
                driving.add(lorry)
        total = 0
        for supplier, place, day in driving:
            if FREE_FROM[supplier] is None or values[supplier, place, day] < FREE_FROM[supplier]:
                total += CHARGES[supplier]
        return total
