import random
from copy import deepcopy
from dataclasses import replace

import pytest

from planner.planning.agreement import has_news
from planner.planning.lines import Agreed
from tests.planning.yard import day, refusal, sent_order


def all_used():
    yard, order = sent_order(60, due=4)
    yard.wait_until(5)
    return yard, order


def test_a_replacement_is_owed_without_news_and_without_a_second_purchase():
    yard, order = all_used()
    yard.return_goods(order, 10, replace_by=9)
    assert (order.outstanding, order.due, order.purchased) == (10, day(9), 60)
    assert (has_news(order), yard.to_buy) == (False, 0)


def test_what_is_still_needed_takes_back_its_use_and_is_to_be_bought():
    yard, order = all_used()
    yard.return_goods(order, 10, still_needed=True)
    assert (yard.stock, yard.to_buy, order.purchased) == (0, 10, 50)
    assert "count" not in dict(yard.ledger)


@pytest.mark.parametrize("then", [{"still_needed": True}, {"replace_by": 5}])
def test_faulty_goods_do_not_show_that_todays_lorry_has_come(then):
    yard, order = all_used()
    todays = yard.order(30, due=5)
    yard.send(todays)
    yard.return_goods(order, 10, **then)
    assert (order.received, todays.received, yard.stock) == (60, 0, 0)


def test_a_replacement_leaves_a_date_of_ours_still_to_be_sent():
    yard, order = sent_order(60, due=4)
    yard.receive(order, 20)
    yard.change_order(order, due=12)
    yard.return_goods(order, 5, replace_by=9)
    assert (order.due, order.line.agreed, has_news(order)) == (day(12), Agreed(65, day(9), 10), True)


def test_a_return_cannot_be_undone_once_its_replacement_has_come():
    yard, order = all_used()
    yard.return_goods(order, 10, replace_by=9)
    yard.receive(order, 10)
    assert refusal(yard.undo_return, order) == "below_received"


def test_undoing_a_return_keeps_a_date_that_the_rest_was_given_since():
    yard, order = sent_order(60, due=4)
    yard.receive(order, 20)
    yard.return_goods(order, 5, replace_by=9)
    yard.change_order(order, due=11, by_supplier=True)
    yard.undo_return(order)
    assert (order.outstanding, order.due, has_news(order)) == (40, day(11), False)


def test_undoing_a_return_takes_back_a_replacement_that_was_only_assumed():
    yard, order = all_used()
    yard.return_goods(order, 10, replace_by=6)
    yard.wait_until(8)
    yard.undo_return(order)
    assert (order.received, order.assumed, order.due, yard.stock, yard.to_buy) == (60, 60, day(4), 0, 0)


def how_it_stands(yard, order):
    facts = order.quantity, order.due, order.status, order.receipts, order.assumed, order.returned
    return deepcopy(facts), replace(order.line), yard.stock, yard.to_buy


@pytest.mark.parametrize("seed", range(60))
def test_undoing_returns_leaves_all_as_it_was(seed):
    dice = random.Random(seed)
    yard, order = sent_order(60, due=4)
    yard.change_order(order, dice.choice([40, 60, 90]))
    yard.wait_until(5)
    if dice.random() < 0.6:
        yard.receive(order, dice.choice([20, 60, 70]), close=dice.random() < 0.4)
    before = []
    for _ in range(dice.randint(1, 3)):
        before.append(how_it_stands(yard, order))
        then = dice.choice([{"still_needed": True}, {"replace_by": dice.randint(5, 9)}])
        yard.return_goods(order, dice.randint(1, 6), **then)
    while before:
        yard.undo_return(order)
        assert how_it_stands(yard, order) == before.pop()
    assert refusal(yard.undo_return, order) == "no_return"
