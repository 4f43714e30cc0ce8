"""A stateful property test: every command in random order, against what must always hold.

Two companies live the same life. One's runs skip sleeping stock points and the other's plan
everything, and they must never differ. PLANNER_TEST_LIVES sets how many lives are lived.
"""

import os
import random
from collections import Counter
from contextlib import ExitStack
from dataclasses import replace
from decimal import Decimal
from operator import attrgetter

import pytest

from planner.errors import InputError
from planner.reports.costs import cost_report
from planner.reports.groups import GROUPINGS
from planner.reports.nervousness import nervousness_report
from planner.rules.registry import RULES
from planner.service.commands import company as setup
from planner.service.commands import demands, items, orders, receipts, stock
from planner.service.nightly import run as nightly
from planner.service.queries import alerts, explaining
from planner.service.queries.alert_board import AlertBoard
from planner.service.queries.company import check
from planner.service.queries.demands import list_demands
from planner.service.queries.orders import list_orders
from planner.service.queries.plans import list_plan
from planner.service.queries.stock import list_stock
from planner.units import to_date

LIVES = int(os.environ.get("PLANNER_TEST_LIVES", "3"))
STEPS = 140
LEAD = 2
ENOUGH_NOTICE = 9  # calendar days, for LEAD working days after tomorrow, a weekend at each end
RECEIPTS = ("assumed", "confirmed")
ADDITIVE = ("orders", "ordering_cost", "holding_cost", "total_cost", "purchase_value", "shortage_unit_days")
ADDITIVE += ("late_days", "late_cost")


class Life:
    """CALM only gets demand with enough notice. PLAIN and ODD get everything, and ODD has odd terms too."""

    def __init__(self, seed, actors):
        self.dice, self.actors = random.Random(seed), actors
        self.misses_nights, self.confirms = seed % 2, seed % 3 == 1
        self.settled = {}
        self.do(setup.change_settings, {"receipts": "confirmed" if self.confirms else "assumed"})
        self.do(setup.change_settings, {"horizon_days": self.dice.choice(["none", 10])})
        self.do(setup.change_settings, {"late_cost": 25 * (seed % 4)})
        for code in ("CALM", "PLAIN", "ODD"):
            rule = self.dice.choice([name for name in RULES if code != "PLAIN" or name != "adaptive"])
            self.do(items.add_item, code, price="7.31", order_cost="33.33", holding_rate=3, lead_days=LEAD, rule=rule)
        self.do(items.edit_item, "ODD", min_qty=12, multiple="2.5", max_qty=40, safety_stock=4, change_cost=9)
        self.do(items.edit_item, "ODD", supplier="Slow")

    @property
    def actor(self):
        return self.actors[0]

    def do(self, action, *arguments, **options):
        outcomes = []
        for actor in self.actors:
            try:
                outcomes.append(action(actor, *arguments, **options))
            except InputError as refusal:
                outcomes.append(str(refusal))
        assert outcomes[0] == outcomes[1]
        return outcomes[0]

    def date(self, earliest=-2, latest=25):
        return to_date(self.actor.today + self.dice.randint(earliest, latest))

    def amount(self):
        return Decimal(self.dice.randint(1, 120)) / 2

    def item(self):
        return self.dice.choice(["PLAIN", "ODD"])

    def location(self):
        return self.dice.choice([None, None, None, "north"])

    def pick(self, listing, field):
        recent = [getattr(row, field) for row in listing.rows if row.item != "CALM"][-8:]
        return self.dice.choice(recent or ["unknown"])

    def ref(self):
        return self.pick(list_demands(self.actor, revisions=True), "ref")

    def order(self):
        return self.pick(list_orders(self.actor), "order")

    def step(self):
        dice, do = self.dice, self.do
        project = dice.choice(["North", "South", None])
        actions = [
            (8, self.next_night),
            (1, self.run),
            (2, lambda: do(demands.add_demand, "CALM", self.amount(), self.date(ENOUGH_NOTICE), project="Calm")),
            (
                6,
                lambda: do(
                    demands.add_demand,
                    self.item(),
                    self.amount(),
                    self.date(),
                    project=project,
                    location=self.location(),
                ),
            ),
            (1, lambda: do(demands.change_demand, self.ref(), quantity=self.amount())),
            (1, lambda: do(demands.change_demand, self.ref(), due=self.date())),
            (1, lambda: do(demands.cancel_demand, self.ref())),
            (
                1,
                lambda: do(demands.shift_project, "North", dice.randint(-4, 12), dice.choice([None, self.date(-9, 0)])),
            ),
            (
                1,
                lambda: do(
                    stock.count, self.item(), self.amount() - Decimal("0.5"), at=dice.choice([None, "start", "end"])
                ),
            ),
            (1, lambda: do(orders.add_order, self.item(), self.amount(), self.date(0, 35), location=self.location())),
            (
                3,
                lambda: do(
                    receipts.receive, self.order(), dice.choice([None, self.amount()]), close=dice.random() < 0.4
                ),
            ),
            (1, lambda: do(receipts.undo_receipt, self.order())),
            (0.5, lambda: do(receipts.receive, self.order(), nothing_came=True)),
            (1, lambda: do(receipts.receive, self.order(), self.amount(), on=self.date(-6, 0))),
            (1, lambda: do(receipts.return_goods, self.order(), 1, on=self.date(-3, 0))),
            (1, lambda: do(stock.count, self.item(), self.amount(), at="end", on=self.date(-6, 0))),
            (
                1,
                lambda: do(
                    stock.transfer, self.item(), 2, from_location="main", to_location="north", on=self.date(-3, 0)
                ),
            ),
            (0.2, lambda: do(demands.cancel_project, "South")),
            (0.2, lambda: do(items.edit_item, "ODD", safety_stock=0, perishable=dice.random() < 0.5)),
            (1, lambda: do(orders.change_order, self.order(), due=self.date(0, 35))),
            (1, lambda: do(orders.change_order, self.order(), quantity=self.amount())),
            (0.5, lambda: do(orders.change_order, self.order(), price=self.amount())),
            (0.5, lambda: do(orders.change_order, self.order(), split=self.amount(), due=self.date(0, 35))),
            (0.5, lambda: do(receipts.return_goods, self.order(), 1, replace_by=self.date(0, 9))),
            (0.5, lambda: do(receipts.undo_return, self.order())),
            (1, lambda: do(orders.cancel_order, self.order())),
            (
                1,
                lambda: do(
                    items.edit_item, self.item(), price=self.amount(), lead_days=dice.randint(0, 6), supplier=project
                ),
            ),
            (0.3, lambda: do(items.edit_item, "ODD", retired=dice.random() < 0.3, rule=dice.choice(list(RULES)))),
            (
                0.3,
                lambda: do(
                    setup.change_settings,
                    {"expedite_days": dice.randint(0, 12), "days_per_year": dice.choice([360, 365])},
                ),
            ),
            (0.3, lambda: self.confirms and do(setup.change_settings, {"receipts": dice.choice(RECEIPTS)})),
        ]
        dice.choices([action for _, action in actions], [weight for weight, _ in actions])[0]()

    def next_night(self):
        self.run()  # late entries, as if the day's run came last
        days = self.dice.choice([1, 1, 1, 4]) if self.misses_nights else 1
        self.actors = [replace(actor, today=actor.today + days) for actor in self.actors]
        if self.dice.random() < 0.7:
            self.run()
            self.check()

    def run(self):
        before = self.promises()
        for actor, everything in zip(self.actors, (False, True), strict=True):
            assert not nightly.run(actor, everything=everything).value.failures
        after = self.promises()
        assert after[: len(before)] == before, "a run altered a committed order"
        self.check_cover({(item, location) for item, location, *_ in after[len(before) :]})
        repeat = nightly.run(self.actors[1], everything=True).value
        assert (repeat.orders, repeat.quantity_changed) == (0, 0), "a repeated run did something"
        nightly.run(self.actor)
        to_act_on = [alert for alert in AlertBoard().survey(self.actor).alerts if alert.remedy]
        assert [alert.row for alert in to_act_on if alert.remedy.action == "plan"] == []

    def promises(self):
        fields = ("item", "location", "order", "quantity", "ordered_on", "due")
        rows = list_orders(self.actor).rows
        return [(*attrgetter(*fields)(row), row.status == "cancelled") for row in rows]

    def check_cover(self, just_ordered):
        """Nothing near is left unordered, and nothing is bought twice."""
        today, wanted, soon = to_date(self.actor.today), Counter(), Counter()
        for row in list_demands(self.actor).rows:
            wanted[row.item, row.location] += row.quantity - row.issued
            soon[row.item, row.location] += (row.quantity - row.issued) * ((row.due - today).days < 10)
        planned = Counter()
        for lot in list_plan(self.actor).rows:
            assert lot.release > today or lot.status == "held"
            planned[lot.item, lot.location] += lot.quantity
        for row in list_stock(self.actor).rows:
            place, supply = (row.item, row.location), row.on_hand + row.on_order
            assert supply + planned[place] >= soon[place]
            if row.item == "PLAIN" and place in just_ordered:
                assert supply <= wanted[place]

    def check(self):
        assert [row for row in check(self.actor).rows if not row.ok] == []
        for listing in (list_orders, list_plan, list_stock, alerts.list_alerts):
            self.do(listing)
        for row in cost_report(self.actor, by="day").rows:
            if row.group <= row.settled_through:
                figures = [getattr(row, name) for name in ADDITIVE]
                assert self.settled.setdefault(row.group, figures) == figures, "a settled day's cost changed"

    def check_reports(self):
        total = self.do(cost_report).rows[0]
        cuts = sorted(self.dice.sample(range(self.actor.today - 25, self.actor.today), 2))
        periods = [(None, cuts[0]), (cuts[0] + 1, cuts[1]), (cuts[1] + 1, None)]
        parts = [[day and to_date(day) for day in period] for period in periods]
        totals = [cost_report(self.actor, *part).rows[0] for part in parts]
        assert added_up(totals, ADDITIVE) == added_up([total], ADDITIVE)
        counts = ("plans_changed", "setups_changed", "quantity_changed")
        for by in GROUPINGS:
            assert added_up(self.do(cost_report, by=by).rows, ADDITIVE) == added_up([total], ADDITIVE)
            assert added_up(cost_report(self.actor, *parts[1], by).rows, ADDITIVE) == added_up(totals[1:2], ADDITIVE)
            nervous = self.do(nervousness_report, by=by).rows
            assert added_up(nervous, counts) == added_up(nervousness_report(self.actor).rows, counts)
            assert all(0 <= row.instability <= 1 for row in nervous)
        for row in list_orders(self.actor).rows:
            self.do(explaining.explain, row.order)
        if not (self.misses_nights or self.confirms):
            calm = [row for row in cost_report(self.actor, by="item").rows if row.group == "CALM"]
            assert added_up(calm, ["shortage_unit_days"]) == [0], "demand with enough notice was late"


def added_up(rows, names):
    return [sum(getattr(row, name) for row in rows) for name in names]


@pytest.mark.parametrize("seed", [pytest.param(0, marks=pytest.mark.both_databases), *range(1, LIVES)])
def test_the_records_stay_true_whatever_people_do(backend, company, new_company, seed):
    with ExitStack() as stack:
        actors = [stack.enter_context(one.actor()) for one in (company, new_company("sqlite"))]
        life = Life(seed if backend == "sqlite" else 1002 + seed, actors)
        for _ in range(STEPS):
            life.step()
        life.run()
        life.check()
        life.check_reports()
        assert life.promises(), "a life without orders checks nothing"
