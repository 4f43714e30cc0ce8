import random

import pytest

from planner.planning.agreement import expected, has_news, must_be_sent
from planner.planning.lines import Agreed, Line
from planner.planning.terms import Policy
from tests.planning.yard import day, sent_order


@pytest.mark.parametrize(
    ("line", "policy", "must"),
    [
        (Line(1), Policy(), False),
        (Line(1), Policy(sent_to={1}), True),
        (Line(2), Policy(sent_to={1}), False),
        (Line(2, stays_confirmed=True), Policy(sent_to={1}), True),
        (Line(1, stays_confirmed=True), Policy(placing="assumed", sent_to={1}), False),
        (Line(1), Policy(placing="confirmed"), True),
        (Line(None), Policy(placing="confirmed"), False),
        (Line(1, placed_elsewhere=True), Policy(placing="confirmed"), False),
        (Line(1, placed_elsewhere=True, agreed=Agreed(5, day(4), 10)), Policy(placing="confirmed"), True),
    ],
)
def test_which_lines_count_only_once_they_are_sent(line, policy, must):
    assert must_be_sent(line, policy) == must


@pytest.mark.parametrize("seed", range(40))
def test_only_the_smaller_quantity_is_assumed_and_on_the_later_day(seed):
    dice = random.Random(seed)
    theirs, ours = ((dice.choice([40, 60, 90]), dice.randint(3, 6)) for _ in range(2))
    yard, order = sent_order(*theirs)
    yard.change_order(order, *ours)
    assert has_news(order) == (ours != theirs)
    for today in range(2, 9):
        yard.wait_until(today)
        assert order.received == (min(ours[0], theirs[0]) if today > max(ours[1], theirs[1]) else 0)
    assert order.outstanding == max(0, ours[0] - theirs[0])


@pytest.mark.parametrize("change", [{"quantity": 70}, {"due": 6}, {"price": 12}])
def test_a_change_that_is_taken_back_is_no_news(change):
    yard, order = sent_order(60, due=4)
    yard.change_order(order, **change)
    assert has_news(order)
    yard.change_order(order, 60, due=4, price=10)
    assert not has_news(order)


@pytest.mark.parametrize("quantity", [20, 60, 75])
def test_a_receipt_is_never_news(quantity):
    yard, order = sent_order(60)
    yard.receive(order, quantity)
    assert not has_news(order)


def test_a_date_or_price_is_no_news_once_nothing_is_to_come():
    yard, order = sent_order(60)
    yard.change_order(order, due=9, price=12)
    yard.receive(order)
    assert not has_news(order)


def test_nothing_is_assumed_on_a_mail_that_was_never_acknowledged():
    yard, order = sent_order()
    yard.send(order, is_sure=False)
    yard.wait_until(9)
    assert (expected(order, yard.policy), order.received, yard.to_buy) == (None, 0, 0)


def test_a_raise_that_is_sent_late_comes_on_top_of_what_was_assumed():
    yard, order = sent_order(60)
    yard.change_order(order, 90)
    yard.wait_until(5)
    yard.change_order(order, due=8)
    yard.send(order)
    assert (order.received, order.outstanding) == (60, 30)
    yard.wait_until(9)
    assert (order.received, yard.stock) == (90, 30)
