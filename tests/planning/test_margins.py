"""Margins against brute force: every day that could be asked for, under every delay."""

import random
from itertools import accumulate

import numpy as np
import pytest

from planner.planning.calendar import Calendar
from planner.planning.delays import CERTAIN, Delays
from planner.planning.lateness import Receipts, learn
from planner.planning.model import Demand, StockPoint
from planner.planning.night import run_night
from planner.planning.terms import Policy, Terms
from planner.units import ONE, RATE_ONE

TODAY = 740_000


def delays_of(shares):
    """From the share that comes 0, 1, 2... days late."""
    return Delays(tuple(round(CERTAIN * beyond) for beyond in accumulate(shares[:0:-1]))[::-1])


def random_shares(dice):
    weights = [dice.choice([0, 1, 5]) for _ in range(dice.randint(1, 12))]
    weights = [dice.randint(1, 30), *weights, 1]
    return [weight / sum(weights) for weight in weights]


def point_with(lines, point_id=1, **terms):
    """`lines` are (days from today, quantity). The rule makes one lot of them."""
    terms = Terms(id=point_id, supplier_id=1, **{"rule": "ww", "order_cost": 10**7 * ONE} | terms)
    point = StockPoint(point_id, [terms], settled_through=TODAY - 1, wake_on=TODAY)
    point.demands = [Demand(TODAY + days, n, quantity * ONE) for n, (days, quantity) in enumerate(sorted(lines), 1)]
    return point


def true_cost(day, lines, holding, late_cost, shares):
    return sum(
        share * (holding * quantity * max(0, due - day - delay) + late_cost * max(0, day + delay - due))
        for delay, share in enumerate(shares)
        for due, quantity in lines
    )


def random_lines(dice):
    return [(dice.randint(20, 30), dice.randint(1, 40)) for _ in range(dice.randint(1, 4))]


@pytest.mark.parametrize("together", [False, True])
def test_a_delivery_is_asked_for_on_the_day_with_the_least_holding_plus_waiting(together):
    early = 0
    for seed in range(300):
        dice = random.Random(seed)
        shares, late_cost, lead = random_shares(dice), dice.choice([5, 100, 2000]), dice.choice([1, 8])
        calendar = Calendar(dice.choice([range(7), range(5)]), delivery_days=dice.choice([(), (), (1, 3)]))
        policy = Policy(calendar, late_cost=late_cost * ONE, delays={1: delays_of(shares)})
        items = [(random_lines(dice), dice.choice([0.01, 1, 20])) for _ in range(3 if together else 1)]
        sharing = {"rule": "joint", "delivery_cost": 10**7 * ONE} if together else {}
        group = [
            point_with(lines, place, holding_cost=round(holding * RATE_ONE), lead_days=lead, **sharing)
            for place, (lines, holding) in enumerate(items)
        ]
        nights = run_night(group, TODAY, policy, look_ahead=None)
        (asked,) = {lot.due for point, night in zip(group, nights, strict=True) for lot in point.plan + night.orders}
        first_need = TODAY + min(due for lines, _ in items for due, _ in lines)
        possible = filter(calendar.is_working, range(calendar.earliest_delivery(TODAY, lead), first_need + 1))
        costs = {
            day: sum(true_cost(day - TODAY, lines, holding, late_cost, shares) for lines, holding in items)
            for day in possible
        }
        assert costs[asked] == pytest.approx(min(costs.values()), rel=1e-4), seed
        early += asked < max(costs)
    assert early > 75


HALF_THREE_DAYS_LATE = Policy(late_cost=100 * ONE, delays={1: delays_of([0.5, 0, 0, 0.5])})


def planned(*group, policy=HALF_THREE_DAYS_LATE, coming=None):
    run_night(group, TODAY, policy, None, coming or {})
    return [(lot.due - TODAY, lot.quantity // ONE) for point in group for lot in point.plan]


def test_a_cheap_lot_that_would_overtake_a_dear_one_joins_it():
    assert planned(point_with([(20, 1000), (21, 1)], rule="lfl", holding_cost=RATE_ONE)) == [(20, 1001)]
    assert planned(point_with([(20, 1000), (25, 1)], rule="lfl", holding_cost=RATE_ONE)) == [(20, 1000), (22, 1)]


def test_a_line_that_the_safety_stock_would_serve_needs_no_margin():
    for safety_stock, day in ((5, 20), (4, 17)):
        point = point_with([(20, 5)], holding_cost=RATE_ONE, safety_stock=safety_stock * ONE)
        point.on_hand = safety_stock * ONE
        assert planned(point) == [(day, 5)]


def test_a_margin_that_is_set_replaces_the_learnt_one_and_perishable_goods_get_neither():
    terms = {"holding_cost": RATE_ONE, "supplier_safety_days": 5}
    assert planned(point_with([(20, 1)], **terms)) == [(15, 1)]
    assert planned(point_with([(20, 1)], **terms, safety_days=0)) == [(20, 1)]
    assert planned(point_with([(20, 1)], **terms, perishable=True)) == [(20, 1)]


@pytest.mark.parametrize(("freight", "day"), [(20, 17), (60, 18)])
def test_a_lot_leaves_a_lorry_that_comes_anyway_only_if_the_margin_pays_for_another(freight, day):
    """The last day of margin saves 50 in waiting."""
    point = point_with([(20, 1)], rule="joint", holding_cost=RATE_ONE, delivery_cost=freight * ONE)
    assert planned(point, coming={TODAY + 18: 1}) == [(day, 1)]


def receipts(*rows):
    """Each is a supplier, how many days ago it was due, and how late it came."""
    columns = zip(*((supplier, TODAY - ago, TODAY - ago + late) for supplier, ago, late in rows), strict=True)
    return Receipts(*map(np.array, columns))


def test_a_suppliers_delays_move_from_the_companys_to_its_own_as_its_receipts_grow():
    others = [(1, 10 + day, 4 * (day % 2)) for day in range(200)]
    chances = [
        learn(receipts(*others, *((2, 10 + day, 0) for day in range(count))), TODAY)[2].beyond[0]
        for count in (1, 5, 100)
    ]
    assert chances == pytest.approx([0.5 * 5 / 6, 0.5 * 5 / 10, 0.02], abs=0.015)


def test_a_year_old_receipt_counts_half_and_nine_lines_of_one_day_count_as_three():
    assert learn(receipts((1, 366, 1), (1, 0, 0)), TODAY)[1].beyond == pytest.approx([1 / 3], abs=1e-6)
    assert learn(receipts(*[(1, 1, 1)] * 9, (1, 0, -0)), TODAY)[1].beyond == pytest.approx([3 / 4], abs=1e-6)


def test_nothing_is_learnt_where_nothing_has_come_late():
    assert learn(receipts((1, 5, 0), (2, 5, -3)), TODAY) == {}
