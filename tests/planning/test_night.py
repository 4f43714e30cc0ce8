import random
from collections import Counter
from copy import deepcopy
from dataclasses import fields
from datetime import date
from itertools import accumulate
from operator import attrgetter

import pytest

from planner.planning.calendar import Calendar
from planner.planning.correcting import record as record_fact
from planner.planning.correcting import restate
from planner.planning.delays import Delays
from planner.planning.model import Demand, Fact, Kind, Past, Posting, StockPoint
from planner.planning.nervousness import STEADY
from planner.planning.night import Night, run_night
from planner.planning.ordering import place_order
from planner.planning.terms import Policy, Terms
from planner.rules.registry import JOINT, PUBLISHED_RULES, RULES
from planner.units import NEVER, ONE, RATE_ONE

START = 740_000
verdict = attrgetter("on_time", "late_days", "late_cost")
figures = attrgetter(*(figure.name for figure in fields(Posting)))

WITH_LATE_SUPPLIERS = {
    "late_cost": 40 * ONE,
    "project_late_costs": {2: 400 * ONE},
    "delays": {None: Delays((500_000, 400_000, 400_000, 100_000, 50_000, 50_000, 10_000))},
}


def random_case(seed):
    dice = random.Random(seed)
    terms = Terms(
        id=1,
        order_cost=dice.choice([0, 30, 200]) * ONE,
        holding_cost=RATE_ONE // 5,
        lead_days=dice.choice([0, 1, 4]),
        min_qty=dice.choice([0, 0, 25]) * ONE,
        multiple=dice.choice([None, None, 6 * ONE]),
        max_qty=dice.choice([None, None, 60 * ONE]),
        rule=dice.choice([name for name, rule in RULES.items() if not rule.buys_ahead]),
        max_cover_days=dice.choice([None, None, 9]),
        merge_last_lot=dice.random() < 0.3,
        change_cost=dice.choice([0, 0, 5, 500]) * ONE,
        safety_stock=dice.choice([0, 0, 8]) * ONE,
        perishable=seed % 7 == 0,
        supplier_id=1,
        safety_days=2 if seed % 5 == 0 else None,
    )
    closed = {START + dice.randrange(90) for _ in range(6)}
    policy = Policy(
        Calendar(dice.choice([range(5), range(7), [1, 3]]), closed.__contains__),
        assume_receipts=dice.random() < 0.9,
        horizon_days=dice.choice([None, None, 0, 6, 20]),
        expedite_days=dice.choice([0, 10]),
        **(WITH_LATE_SUPPLIERS if seed % 2 else {}),
    )
    point = StockPoint(1, [terms], settled_through=START - 1, wake_on=START, past=Past())
    record_fact(point, START, Fact(Kind.COUNT, START, dice.choice([0, 40]) * ONE), policy)
    for number in range(1, dice.randint(2, 14)):
        known = START + dice.randrange(50)
        withdrawn = known + dice.randrange(30) if dice.random() < 0.25 else None
        due, quantity = known + dice.randint(-2, 35), dice.randint(1, 50) * ONE
        point.coming.append(
            Demand(due, number, quantity, dice.choice([None, 1, 2]), known, withdrawn, first_known_on=known)
        )
    point.past.demands = list(point.coming)
    point.coming.sort(key=lambda demand: -demand.active_from)
    if dice.random() < 0.3:
        place_order(point, START, 45 * ONE, START + dice.randrange(70), [])
    return point, policy


def record(point, policy, is_planned):
    days = []
    for today in range(START, START + 90):
        news = ([], (0, 0, 0.0))
        if is_planned(point, today):
            (night,) = run_night([point], today, policy, look_ahead=None)
            news = ([(order.quantity, order.due, order.late) for order in night.orders], night.nervousness)
        postings = {key: figures(posting) for key, posting in point.journal.postings.items()}
        days.append((news, point.plan, point.on_hand, postings))
    return days


def test_skipping_a_sleeping_stock_point_gives_what_planning_it_every_night_gives():
    orders = 0
    for seed in range(240):
        always = record(*random_case(seed), lambda point, today: True)
        point, policy = random_case(seed)
        assert record(point, policy, lambda point, today: point.wake_on <= today) == always, seed
        orders += point.orders_placed
    assert orders > 240 * 2


def test_a_second_run_with_no_news_changes_nothing():
    orders = 0
    for seed in range(300):
        point, policy = random_case(seed)
        while (today := point.wake_on) < START + 90:
            (night,) = run_night([point], today, policy, look_ahead=None)
            orders += len(night.orders)
            assert run_night([point], today, policy, look_ahead=None) == [Night([], STEADY, False)], seed
    assert orders > 300 * 2


def group_with_notice(seed, **supplier):
    """Each demand is known ten days ahead, which is enough for four working days and two weekends."""
    dice = random.Random(seed)
    group = []
    for point_id in range(3):
        terms = Terms(
            id=point_id,
            price=10 * ONE,
            order_cost=dice.choice([0, 30, 200]) * ONE,
            holding_cost=RATE_ONE // 5,
            lead_days=dice.choice([0, 1, 4]),
            multiple=dice.choice([1, 6]) * ONE,
            max_qty=dice.choice([None, 60 * ONE]),
            rule=dice.choice([JOINT, dice.choice(PUBLISHED_RULES)]),
            change_cost=dice.choice([0, 50]) * ONE,
            supplier_id=1,
            safety_days=dice.choice([None, None, None, 1]),
            **supplier,
        )
        point = StockPoint(point_id, [terms], settled_through=START - 1, wake_on=START)
        for number, known in enumerate(sorted(dice.choices(range(START, START + 40), k=8), reverse=True), 1):
            due = known + dice.randint(10, 30)
            point.coming.append(Demand(due, number, dice.randint(1, 50) * ONE, active_from=known))
        group.append(point)
    return group


@pytest.mark.parametrize("supplier", [{}, {"delivery_cost": 80 * ONE}, {"delivery_cost": ONE, "free_above": 900 * ONE}])
def test_on_a_shelf_every_demand_with_notice_is_met_and_nothing_is_bought_twice(supplier):
    calendar = Calendar(range(5))
    for seed in range(20):
        group = group_with_notice(seed, **supplier)
        policy = Policy(calendar, **(WITH_LATE_SUPPLIERS if seed % 2 else {}))
        shelves = [Counter() for _ in group]  # the change of stock on each day
        for point, shelf in zip(group, shelves, strict=True):
            for demand in point.coming:
                shelf[demand.due] -= demand.quantity
        while (today := min(point.wake_on for point in group)) < NEVER:
            nights = run_night(group, today, policy, look_ahead=None)
            assert not any(again.orders for again in run_night(group, today, policy, look_ahead=None)), seed
            for point, shelf, night in zip(group, shelves, nights, strict=True):
                for order in night.orders:
                    working = [day for day in range(today, order.due + 1) if date.fromordinal(day).weekday() < 5]
                    assert working[point.terms[0].lead_days :] == [order.due], seed
                    shelf[order.due] += order.quantity
        for point, shelf in zip(group, shelves, strict=True):
            stock = list(accumulate(shelf[day] for day in sorted(shelf)))
            assert min(stock) >= 0, seed
            assert point.on_hand == stock[-1] < point.terms[0].multiple, seed


def test_members_that_share_nothing_get_in_a_group_what_each_gets_alone():
    for seed in range(40):
        (first, policy), (second, _) = random_case(seed), random_case(seed + 1000)
        group, alone = [first, second], deepcopy([first, second])
        for today in range(START, START + 90):
            if min(point.wake_on for point in group) <= today:
                run_night(group, today, policy, look_ahead=None)
            for point in alone:
                run_night([point], today, policy, look_ahead=None)
            for member, point in zip(group, alone, strict=True):
                assert (member.plan, member.journal.postings) == (point.plan, point.journal.postings), seed


def test_settling_night_by_night_leaves_nothing_for_a_correction_to_book():
    for seed in range(80):
        point, policy = random_case(seed)
        for today in range(START, START + 90):
            run_night([point], today, policy, look_ahead=None)
            booked = len(point.journal.movements), list(map(verdict, point.past.demands))
            restate(point, today, policy)
            assert (len(point.journal.movements), list(map(verdict, point.past.demands))) == booked, seed
