"""A buyer with a notebook of what the firm wants. Each entry goes both into the notebook and into the planner."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from tests.service.purchasing.lorries import Lorries


@dataclass
class Wish:
    number: str
    supplier: str
    item: str
    place: str
    total: int  # with what has come, and what is to be replaced
    due: date
    price: Decimal
    paper: str = ""
    came: int = 0
    returned: int = 0
    replaced: int = 0
    is_ended: bool = False

    @property
    def rest(self):
        return 0 if self.is_ended else max(0, self.total - self.came)

    @property
    def ordered(self):
        return self.total - self.replaced


class Buyer:
    def __init__(self, planner):
        self.planner, self.wishes, self.lorries = planner, {}, Lorries()

    def open_wishes(self):
        return [wish for wish in self.wishes.values() if wish.rest]

    def freight(self):
        return self.lorries.freight({number for number, wish in self.wishes.items() if wish.came or wish.rest})

    def note(self, wish):
        self.wishes[wish.number] = wish
        self.lorries.order(wish.number, wish.supplier, wish.place, wish.due, wish.total, wish.price)

    def _part_of(self, wish, number, total, **changes):
        return replace(wish, number=number, total=total, came=0, returned=0, replaced=0, is_ended=False, **changes)

    def change(self, wish, *, total=None, due=None, price=None, by_supplier=False):
        quantity = total and total - wish.replaced
        self.planner.change_order(wish.number, quantity=quantity, due=due, price=price, by_supplier=by_supplier)
        self._note_change(wish, total, due, price, by_supplier)

    def _note_change(self, wish, total, due, price, by_supplier):
        before = replace(wish)
        wish.total, wish.due, wish.price = total or wish.total, due or wish.due, price or wish.price
        if wish != before and not by_supplier:
            new_day = wish.due if wish.due != before.due else None
            self.lorries.ask(wish.number, self.planner.today, wish.total, wish.price, new_day)

    def split(self, wish, part, due, *, by_supplier=False):
        number = self.planner.change_order(wish.number, split=part, due=due, by_supplier=by_supplier)
        new = self.wishes[number] = self._part_of(wish, number, part)
        self.lorries.split(wish.number, number, self.planner.today, part, by_supplier=by_supplier)
        self._note_change(wish, wish.total - part, None, None, by_supplier)
        self._note_change(new, None, due, None, by_supplier)
        return number

    def cancel(self, wish, *, by_supplier=False):
        self.planner.cancel_order(wish.number, by_supplier=by_supplier)
        self._note_end(wish, by_supplier)

    def _note_end(self, wish, by_supplier=False):
        wish.is_ended = True
        if not by_supplier:
            self.lorries.cancel(wish.number, self.planner.today)

    def re_source(self, wish, supplier, due, price, part=None):
        number = self.planner.change_order(wish.number, supplier=supplier, due=due, price=price, split=part)
        self.note(self._part_of(wish, number, part or wish.rest, supplier=supplier, due=due, price=price))
        if part:
            self._note_change(wish, wish.total - part, None, None, False)
        else:
            self._note_end(wish)

    def change_paper(self, paper, due):
        """Without a date, it is cancelled."""
        self.planner.change_delivery(paper, due=due, cancel=due is None)
        for wish in self.open_wishes():
            if wish.paper == paper and due:
                self._note_change(wish, None, due, None, False)
            elif wish.paper == paper:
                self._note_end(wish)

    def note_lorry(self, wish, quantity):
        wish.came += quantity
        self.lorries.unload(wish.number)

    def send_back(self, wish, quantity, *, replace_by=None, still_needed=False):
        self.planner.return_goods(wish.number, quantity, replace_by=replace_by, still_needed=still_needed)
        wish.returned += quantity
        if replace_by:
            wish.due = max(replace_by, wish.due) if wish.rest else replace_by
            wish.total, wish.is_ended = wish.came + wish.rest + quantity, False
            wish.replaced += quantity
