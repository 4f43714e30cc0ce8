"""The planner against a yard that keeps its own shelves, and shares no code with it.

Lorries come early, late, in parts or never; work slips; goods are lost, returned and moved. People
report all that late and in any order. PLANNER_TEST_SHELVES sets how many lives are lived.
"""

import os
import random
from collections import defaultdict
from datetime import date, timedelta

import pytest

from planner import InputError, Planner

PLACES = ("main", "north")
DAYS = 12
LIVES = int(os.environ.get("PLANNER_TEST_SHELVES", "10"))


def on(day):
    return date(2027, 3, 1) + timedelta(day)


class Yard:
    """What really happens. Each event leaves a paper: a method of `Planner` and its arguments."""

    def __init__(self, dice):
        self.dice = dice
        self.shelf = {place: dice.choice([0, 30, 200]) for place in PLACES}
        self.papers = [("count", ("A", n), {"location": p, "at": "start", "on": on(0)}) for p, n in self.shelf.items()]
        self.needs = [(f"D{n}", dice.choice(PLACES), dice.randint(5, 60), dice.randint(1, 8)) for n in range(5)]
        self.work = [
            (ref, p, dice.choice([n, n, n // 2]), due + dice.choice([-1, 0, 0, 3])) for ref, p, n, due in self.needs
        ]
        self.lorries, self.came, self.uncounted = defaultdict(list), [], set()
        self.loses_goods, self.rule = dice.random() < 0.6, dice.choice(["lfl", "ww"])

    def note(self, method, *arguments, **options):
        self.papers.append((method, arguments, options))

    def order(self, number, place, quantity, today, due):
        first = self.dice.randint(1, quantity)
        parts = self.dice.choice([[quantity], [quantity], [quantity], [first, quantity - first], [first], []])
        parts = [part for part in parts if part]
        days = sorted(min(DAYS - 1, max(today, due + self.dice.choice([-2, 0, 0, 1, 3]))) for _ in parts)
        for day, part in zip(days, parts, strict=True):
            self.lorries[day].append((number, place, part, sum(parts) < quantity))
        if not parts:
            self.note("cancel_order", number)

    def count(self, day, at, chance):
        for place in PLACES:
            if self.dice.random() < chance or (day == DAYS - 1 and at == "end" and place in self.uncounted):
                self.note("count", "A", self.shelf[place], location=place, at=at, on=on(day))
                self.uncounted.discard(place)

    def live(self, day):
        dice, shelf = self.dice, self.shelf
        self.count(day, "start", 0.15 if day else 0)
        for number, place, quantity, is_all in self.lorries[day]:
            shelf[place] += quantity
            self.came.append([number, place, quantity])
            self.note("receive", number, quantity, close=is_all, on=on(day))
        if self.came and dice.random() < 0.15:
            number, place, kept = receipt = dice.choice(self.came)
            if quantity := min(kept, shelf[place], dice.randint(1, 9)):
                shelf[place], receipt[2] = shelf[place] - quantity, kept - quantity
                self.note("return_goods", number, quantity, on=on(day))
        source, target = dice.sample(PLACES, 2)
        if dice.random() < 0.15 and (quantity := min(shelf[source], dice.randint(1, 40))):
            shelf[source], shelf[target] = shelf[source] - quantity, shelf[target] + quantity
            self.note("transfer", "A", quantity, source, target, on=on(day))
        for job in [job for job in self.work if job[3] <= day and job[2] <= shelf[job[1]]]:
            ref, place, quantity, _ = job
            if quantity <= shelf[place]:
                shelf[place] -= quantity
                self.work.remove(job)
                self.note("change_demand", ref, quantity=quantity, due=on(day))
        if self.loses_goods and dice.random() < 0.15:
            shelf[source] -= dice.randint(0, shelf[source])
            self.uncounted.add(source)
        self.count(day, "end", 0.08)


def set_up(company, yard, receipts):
    company.settings(workdays="mon-sun", receipts=receipts)
    company.add_item("A", price=10, order_cost=50, lead_days=2, rule=yard.rule)
    for ref, place, quantity, due in yard.needs:
        company.add_demand("A", quantity, on(due), location=place, ref=ref)


def hand_in(company, papers):
    """Returns those that rest on another paper, such as the return of goods not yet received."""
    waiting = []
    for method, arguments, options in papers:
        try:
            getattr(company, method)(*arguments, **options)
        except InputError as refusal:
            if refusal.code not in ("more_than_received", "not_in_stock", "below_returned", "not_found"):
                raise
            waiting.append((method, arguments, options))
    return waiting


def hand_in_all(company, papers):
    while papers:
        waiting = hand_in(company, papers)
        assert len(waiting) < len(papers), waiting
        papers = waiting


def run(company):
    """Returns the new orders, having seen that none buys what stock or an open order was there for."""
    known = len(company.orders())
    company.run()
    orders = company.orders()
    for place in {order["location"] for order in orders[known:]}:
        coming = sum(o["quantity"] - o["received"] for o in orders if (o["location"], o["status"]) == (place, "open"))
        wanted = sum(line["quantity"] - line["issued"] for line in company.demands() if line["location"] == place)
        assert stock(company)[place] + coming <= wanted
    in_doubt = {alert["order"] for alert in company.alerts() if alert["kind"] == "confirm"}
    assert in_doubt <= {order["order"] for order in orders if order["status"] == "open"}
    return orders[known:]


def stock(company):
    return dict.fromkeys(PLACES, 0) | {row["location"]: row["on_hand"] for row in company.stock()}


@pytest.mark.parametrize("seed", sorted({*range(LIVES), 1579, 1712}))  # in these two, papers once waited for each other
def test_once_all_is_reported_in_any_order_the_stock_is_what_is_on_the_shelf(company, backend, kept, seed):
    dice = random.Random(f"{seed} {backend}")
    yard, receipts = Yard(dice), dice.choice(["assumed", "assumed", "confirmed"])
    placed, late = [], []
    with Planner(company.db, today=on(0)) as planner:
        set_up(planner, yard, receipts)
        written = 0
        for day in range(DAYS):
            planner.today = on(day)
            for order in run(planner) if dice.random() < 0.8 else ():
                placed.append(order)
                yard.order(order["order"], order["location"], int(order["quantity"]), day, (order["due"] - on(0)).days)
            yard.live(day)
            late += yard.papers[written:]
            written = len(yard.papers)
            dice.shuffle(late)
            prompt = dice.randint(0, len(late))
            late = hand_in(planner, late[:prompt]) + late[prompt:]
        planner.today = on(DAYS)
        for ref, *_ in yard.work:
            yard.note("cancel_demand", ref)
        hand_in_all(planner, late + yard.papers[written:])
        assert stock(planner) == yard.shelf
        assert sum(row["quantity"] for row in planner.ledger("A")) == sum(yard.shelf.values())
        assert [alert for alert in planner.alerts() if alert["kind"] in ("confirm", "overdue")] == []
    company.on(on(DAYS))("check")

    kept.reset()
    with Planner(company.db, today=on(0)) as planner:
        set_up(planner, yard, receipts)
        for order in placed:
            planner.today = order["ordered_on"]
            planner.add_order("A", order["quantity"], order["due"], location=order["location"])
        planner.today = on(DAYS)
        hand_in_all(planner, dice.sample(yard.papers, len(yard.papers)))
        assert stock(planner) == yard.shelf
