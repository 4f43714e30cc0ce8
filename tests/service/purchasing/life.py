"""Some days in a firm's life, where dice decide what each party does. Goods are used on the day they are needed."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from decimal import Decimal

from tests.service.purchasing import post
from tests.service.purchasing.buyer import Buyer, Wish
from tests.service.purchasing.lorries import CHARGES, FREE_FROM
from tests.service.purchasing.supplier import Supplier

FIRST_DAY = date(2027, 3, 1)
LEAD = timedelta(1)
PRICES = [Decimal(price) for price in ("8", "9.5", "10", "12")]


class Life:
    def __init__(self, planner, folder, dice):
        self.planner, self.folder, self.dice = planner, folder, dice
        self.buyer, self.suppliers = Buyer(planner), {name: Supplier() for name in CHARGES}
        self.assumes_receipts = dice.random() < 0.6
        self.addresses = {"main": "Gate 1"}
        self.needs = []  # item, place, quantity and day
        self.goods = Counter()  # by item and place: what came to the shelf and was not sent back
        self.happened = Counter()
        self.in_doubt = set()  # purchase orders whose sender was killed
        self.watched = set()  # those of which the site records every lorry
        self.not_come = []  # lines that were promised for yesterday

    @property
    def today(self):
        return self.planner.today

    def set_up(self):
        dice, planner = self.dice, self.planner
        receipts = "assumed" if self.assumes_receipts else "confirmed"
        planner.settings(
            workdays="mon-sun", placing="confirmed", receipts=receipts, company_name="Firm", company_address="Gate 1"
        )
        for name, charge in CHARGES.items():
            planner.add_supplier(name, delivery_cost=charge, free_above=FREE_FROM[name], email="desk@example.com")
        for item in "AB":
            terms = {"lead_days": LEAD.days, "holding_cost": dice.choice([1, 20]), "rule": dice.choice(["lfl", "ww"])}
            planner.add_item(item, price=10, order_cost=10, supplier="S", **terms)
        if dice.random() < 0.25:
            self.addresses["north"] = "Gate 2"
            planner.add_location("north", address="Gate 2")
        for item, days in (("A", 1), ("B", dice.randint(1, 2)), (dice.choice("AB"), dice.randint(2, 4))):
            place, quantity = dice.choice(list(self.addresses)), dice.randint(10, 40)
            self.needs.append((item, place, quantity, self.today + timedelta(days)))
            planner.add_demand(item, quantity, self.today + timedelta(days), location=place)

    def needed(self, point, through):
        return sum(quantity for item, place, quantity, day in self.needs if (item, place) == point and day <= through)

    def to_come(self, point):
        return sum(wish.rest for wish in self.buyer.open_wishes() if (wish.item, wish.place) == point)

    def balance(self, point):
        """What is on the shelf this morning; or below zero, what work is waiting for."""
        return self.goods[point] - self.needed(point, self.today - timedelta(1))

    def run(self):
        """Returns the orders that the night made."""
        self.planner.run()
        for wish in self.not_come:
            self._announce_delay(wish)
        self.not_come = []
        new = [
            Wish(
                row["order"],
                row["supplier"],
                row["item"],
                row["location"],
                int(row["quantity"]),
                row["due"],
                row["price"],
            )
            for row in self.planner.orders()
            if row["order"] not in self.buyer.wishes
        ]
        for wish in new:
            self.buyer.note(wish)
        return new

    def look_up_papers(self):
        rows = self.planner.orders()
        for row in rows:
            self.buyer.wishes[row["order"]].paper = row["delivery"]
        return rows

    def promise(self, wish):
        return self.suppliers[wish.supplier].promises.get(wish.number)

    def _soon(self, but_not=None):
        return self.dice.choice([day for days in range(3) if (day := self.today + timedelta(days)) != but_not])

    def _part(self, wish, at_most):
        """Of a line, leaving some. None if it is too small."""
        most = min(wish.rest, wish.ordered, at_most) - 1
        return self.dice.randint(1, most) if most > 0 else None

    def act(self):
        """One thing, of those that can happen now."""
        wishes = self.buyer.open_wishes()
        promised = [wish for wish in wishes if self.promise(wish) and self.promise(wish).rest]
        delivered = [wish for wish in self.buyer.wishes.values() if wish.came > wish.returned]
        # Most can go wrong with a line that has partly come, or whose lorry is about to.
        delicate = [wish for wish in promised if wish.came or wish.due <= self.today]
        choices = [(action, self.dice.choice([wishes, delicate or wishes, delicate or wishes])) for action in BUYERS]
        choices += [(action, promised) for action in SUPPLIERS]
        choices += [(action, delivered) for action in RETURNS] + [(Life.buyer_takes_a_change_back, promised)]
        if possible := [(action, lines) for action, lines in choices if lines]:
            action, lines = self.dice.choice(possible)
            if action(self, self.dice.choice(lines)) is not False:
                self.happened[action.__name__.replace("_", " ")] += 1

    def buyer_changes_a_quantity(self, wish):
        least = max(wish.came, wish.replaced) + 1
        self.buyer.change(wish, total=max(least, wish.total + self.dice.choice([-15, -5, 5, 10, 20])))

    def buyer_moves_a_line(self, wish):
        self.buyer.change(wish, due=self._soon(wish.due))

    def buyer_changes_a_price(self, wish):
        self.buyer.change(wish, price=self.dice.choice(PRICES))

    def buyer_takes_a_change_back(self, wish):
        promise = self.promise(wish)
        is_same = (wish.total, wish.due, wish.price) == (promise.total, promise.due, promise.price)
        if is_same or promise.due < self.today or promise.total <= wish.replaced:
            return False
        return self.buyer.change(wish, total=promise.total, due=promise.due, price=promise.price)

    def buyer_splits_a_line(self, wish):
        part = self._part(wish, wish.rest)
        return bool(part) and self.buyer.split(wish, part, self._soon(wish.due))

    def buyer_cancels_a_line(self, wish):
        self.buyer.cancel(wish)

    def buyer_re_sources_a_line(self, wish):
        part = self.dice.choice([None, self._part(wish, wish.rest)])
        other = "T" if wish.supplier == "S" else "S"
        self.buyer.re_source(wish, other, self._soon(), self.dice.choice(PRICES), part)

    def buyer_changes_a_whole_paper(self, wish):
        self.look_up_papers()
        self.buyer.change_paper(wish.paper, self.dice.choice([None, self._soon(), self._soon()]))

    def buyer_adds_an_order(self, like):
        quantity, due = self.dice.randint(1, 9), max(like.due, self.today)
        terms = {"location": like.place, "supplier": like.supplier, "price": like.price}
        number = self.planner.add_order(like.item, quantity, due, unsent=True, **terms)
        self.buyer.note(Wish(number, like.supplier, like.item, like.place, quantity, due, like.price))

    def buyer_moves_the_gate(self, wish):
        self.addresses[wish.place] = f"Gate {self.dice.randint(1, 3)}"
        self.planner.add_location(wish.place, address=self.addresses[wish.place])

    def supplier_delays(self, wish):
        self._announce_delay(wish)

    def _announce_delay(self, wish):
        promise = self.promise(wish)
        promise.due = max(promise.due + timedelta(self.dice.randint(1, 2)), self.today)
        self.buyer.change(wish, due=promise.due, by_supplier=True)

    def supplier_confirms_a_price(self, wish):
        price = self.promise(wish).price = self.dice.choice(PRICES)
        self.buyer.change(wish, price=price, by_supplier=True)

    def supplier_confirms_a_quantity(self, wish):
        promise = self.promise(wish)
        promise.total = max(wish.came + 1, wish.replaced + 1, self.dice.choice([wish.total, promise.total - 5]))
        self.buyer.change(wish, total=promise.total, by_supplier=True)

    def supplier_makes_a_back_order(self, wish):
        promise = self.promise(wish)
        if not (part := self._part(wish, promise.rest)):
            return False
        due = max(promise.due, self.today) + timedelta(1)
        number = self.buyer.split(wish, part, due, by_supplier=True)
        return self.suppliers[wish.supplier].put_on_back_order(wish.number, part, number, due)

    def supplier_cannot_deliver(self, wish):
        self.promise(wish).total = wish.came
        self.buyer.cancel(wish, by_supplier=True)

    def _send_back(self, wish, at_most=10, **then):
        quantity = self.dice.randint(1, min(at_most, wish.came - wish.returned))
        self.buyer.send_back(wish, quantity, **then)
        self.goods[wish.item, wish.place] -= quantity
        return quantity

    def supplier_replaces_goods(self, wish):
        due = self._soon()
        self.suppliers[wish.supplier].replace_goods(wish.number, self._send_back(wish, replace_by=due), due)

    def goods_go_back_and_are_still_needed(self, wish):
        self._send_back(wish, still_needed=True)

    def surplus_goes_back(self, wish):
        on_the_shelf = self.balance((wish.item, wish.place))
        return on_the_shelf > 0 and self._send_back(wish, on_the_shelf)

    def a_return_is_entered_by_mistake(self, wish):
        then = self.dice.choice([{"still_needed": True}, {"replace_by": self._soon()}, {"replace_by": self._soon()}])
        self.planner.return_goods(wish.number, 1, **then)
        self.planner.undo_return(wish.number)

    def send(self, row):
        self._hand_over(row, post.by_hand(self.planner, row["delivery"], self.folder))
        self.in_doubt.discard(row["delivery"])
        self.happened["a paper is sent"] += 1

    def send_and_be_killed(self, row, company, server, moment):
        self.planner.settings(**server.settings)
        workbook = post.killed(company.on(self.today), row["delivery"], server, moment)
        if moment != "before the mail":
            self.in_doubt.add(row["delivery"])
            self._hand_over(row, workbook)
        self.happened[f"a send is killed {moment}"] += 1

    def _hand_over(self, row, workbook):
        """A paper that may have gone counts as told."""
        if workbook:
            self.suppliers[row["supplier"]].read(workbook)
        for wish in self.buyer.open_wishes():
            if wish.paper == row["delivery"]:
                self.buyer.lorries.tell(wish.number)

    def lorries_come(self, *, reliably):
        by_paper = defaultdict(list)
        for supplier in self.suppliers.values():
            for number, promise in supplier.to_bring().items():
                if promise.due <= self.today:
                    by_paper[promise.paper].append(self.buyer.wishes[number])
        for paper, wishes in by_paper.items():
            whole = []
            for wish in wishes:
                luck = 1 if reliably else self.dice.random()
                if luck < 0.1 and wish.rest:
                    self.not_come.append(wish)
                    self.happened["a line does not come"] += 1
                elif luck < 0.35 and self.promise(wish).rest > 1:
                    self._comes_short(wish)
                else:
                    whole.append(wish)
            self._come_in_full(paper, whole)

    def _unload(self, wish, quantity):
        promise = self.promise(wish)
        if quantity > wish.rest:
            self.happened["goods come that are no longer wanted"] += 1
        promise.delivered += quantity
        self.goods[promise.item, wish.place] += quantity
        self.buyer.note_lorry(wish, quantity)

    def _comes_short(self, wish):
        promise = self.promise(wish)
        quantity = self.dice.randint(1, promise.rest - 1)
        then = self.dice.choice(["stays open", "stays open", "is closed by us", "is closed by the supplier"])
        if quantity >= wish.rest:
            then = "stays open"
        self._unload(wish, quantity)
        wish.is_ended |= then != "stays open"
        by_supplier = then == "is closed by the supplier"
        if by_supplier:
            promise.total = promise.delivered
        self.planner.receive(wish.number, quantity, close=then != "stays open", by_supplier=by_supplier)
        self.watched.add(wish.paper)
        self.happened[f"a line comes short and {then}"] += 1

    def _come_in_full(self, paper, wishes):
        """The site says nothing of what the records will assume rightly."""
        may_be_assumed = self.assumes_receipts and paper not in self.watched | self.in_doubt
        is_all = paper not in self.in_doubt and not any(wish.paper == paper for wish in self.not_come)
        if wishes and is_all and not any(wish.is_ended for wish in wishes) and self.dice.random() < 0.2:
            self.planner.receive(paper)
            self.watched.add(paper)
            self.happened["a whole paper is received"] += 1
            for wish in wishes:
                self._unload(wish, self.promise(wish).rest)
            return
        for wish in wishes:
            quantity = self.promise(wish).rest
            if may_be_assumed and quantity <= wish.rest and wish.due <= self.today:
                self.happened["a line is assumed to have come"] += 1
            else:
                self.planner.receive(wish.number, quantity)
                self.watched.add(paper)
                self.happened["a line is received"] += 1
            self._unload(wish, quantity)


BUYERS = [
    *[Life.buyer_changes_a_quantity] * 4,
    Life.buyer_moves_a_line,
    Life.buyer_changes_a_price,
    Life.buyer_splits_a_line,
    Life.buyer_cancels_a_line,
    *[Life.buyer_re_sources_a_line] * 2,
    Life.buyer_changes_a_whole_paper,
    Life.buyer_adds_an_order,
    Life.buyer_moves_the_gate,
]
SUPPLIERS = [
    Life.supplier_delays,
    Life.supplier_confirms_a_price,
    Life.supplier_confirms_a_quantity,
    Life.supplier_makes_a_back_order,
    Life.supplier_cannot_deliver,
]
RETURNS = [
    Life.supplier_replaces_goods,
    Life.goods_go_back_and_are_still_needed,
    Life.surplus_goes_back,
    Life.a_return_is_entered_by_mistake,
]
