import random
from copy import deepcopy

import pytest

from planner.planning.calendar import Calendar
from planner.planning.correcting import record as record_fact
from planner.planning.correcting import restate
from planner.planning.model import Demand, Fact, Kind, Past, StockPoint
from planner.planning.night import run_night
from planner.planning.ordering import place_order
from planner.planning.terms import Policy, Terms
from planner.rules.registry import RULES
from planner.units import ONE, RATE_ONE

START = 740_000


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
    )
    closed = {START + dice.randrange(90) for _ in range(6)}
    policy = Policy(
        Calendar(dice.choice([range(5), range(7), [1, 3]]), closed.__contains__),
        assume_receipts=dice.random() < 0.9,
        horizon_days=dice.choice([None, None, 0, 6, 20]),
        expedite_days=dice.choice([0, 10]),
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
        days.append((news, point.plan, point.on_hand, deepcopy(point.journal.postings)))
    return days


@pytest.mark.parametrize("batch", range(4))
def test_skipping_a_sleeping_stock_point_gives_what_planning_it_every_night_gives(batch):
    for seed in range(batch * 60, batch * 60 + 60):
        always = record(*random_case(seed), lambda point, today: True)
        when_awake = record(*random_case(seed), lambda point, today: point.wake_on <= today)
        assert when_awake == always, seed


def test_a_second_run_with_no_news_changes_nothing():
    for seed in range(300):
        point, policy = random_case(seed)
        for today in range(START, START + 90):
            run_night([point], today, policy, look_ahead=None)
            assert run_night([point], today, policy, look_ahead=None) == [([], (0, 0, 0.0), False)], seed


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
            booked = len(point.journal.movements), [demand.on_time for demand in point.past.demands]
            restate(point, today, policy)
            assert (len(point.journal.movements), [demand.on_time for demand in point.past.demands]) == booked, seed
