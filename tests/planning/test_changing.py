import random

import pytest

from planner.planning.agreement import has_news
from planner.planning.lines import Agreed, Asked
from planner.planning.model import Status
from tests.planning.yard import day, refusal, sent_order


def ordering_cost(yard):
    return sum(posting.ordering_cost for posting in yard.point.journal.postings.values())


def test_our_change_moves_the_freight_through_the_day_that_we_asked_for():
    yard, order = sent_order(60, due=4, assume_receipts=False)
    yard.wait_until(4)
    yard.change_order(order, 70, due=5)
    assert order.line.asked == Asked(day(5), 70, 10)
    yard.wait_until(6)
    yard.change_order(order, 80, due=9)
    yard.cancel_order(order)
    assert order.line.asked == Asked(day(5), 70, 10)


def test_once_any_has_come_the_freight_stays():
    yard, order = sent_order(60, due=4)
    yard.receive(order, 20)
    yard.change_order(order, due=8)
    assert order.line.asked == Asked(day(4), 60, 10)


def test_a_line_that_was_never_sent_counts_where_it_now_stands():
    yard, _ = sent_order()
    order = yard.order(5, due=4)
    yard.wait_until(9)
    yard.change_order(order, due=12)
    assert order.line.asked == Asked(day(12), 5, 10)
    assert refusal(yard.change_order, order, due=13, by_supplier=True) == "not_sent_yet"


def test_the_suppliers_date_does_not_become_ours_by_being_left_alone():
    yard, order = sent_order(60, due=4)
    yard.change_order(order, due=8, by_supplier=True)
    yard.change_order(order, 70)
    assert order.line.asked == Asked(day(4), 70, 10)


def test_only_what_the_supplier_spoke_of_is_agreed():
    yard, order = sent_order(60, due=4)
    yard.change_order(order, 90, price=9)
    yard.change_order(order, due=8, by_supplier=True)
    assert order.line.agreed == Agreed(60, day(8), 10)
    yard.change_order(order, 90, by_supplier=True)
    assert order.line.agreed == Agreed(90, day(8), 10)
    yard.change_order(order, price=9, by_supplier=True)
    assert not has_news(order)


@pytest.mark.parametrize("seed", range(40))
def test_nothing_that_the_supplier_does_is_news_or_changes_what_we_asked_for(seed):
    dice = random.Random(seed)
    yard, first = sent_order(600, due=4, assume_receipts=False)
    orders = [first]
    for today in range(1, 8):
        yard.wait_until(today)
        order = dice.choice([order for order in orders if order.outstanding > 3] or [first])
        if order.outstanding <= 3:
            break
        part = dice.randint(1, order.outstanding // 3)
        match dice.choice(["delays", "prices", "cuts", "splits", "ships"]):
            case "delays":
                yard.change_order(order, due=today + dice.randint(0, 5), by_supplier=True)
            case "prices":
                yard.change_order(order, price=dice.randint(5, 15), by_supplier=True)
            case "cuts":
                yard.change_order(order, order.quantity - part, by_supplier=True)
            case "splits":
                orders.append(yard.split_order(order, part, by_supplier=True))
            case "ships":
                yard.receive(order, part)
        asked = [order.line.asked for order in orders]
        assert not any(map(has_news, orders))
        assert ({load.due for load in asked}, sum(load.quantity * load.price for load in asked)) == ({day(4)}, 6000)


def test_we_may_still_change_either_part_of_a_back_order():
    yard, order = sent_order(60, due=4)
    rest = yard.split_order(order, 20, by_supplier=True)
    yard.change_order(order, 45)
    yard.change_order(rest, due=9)
    assert (order.line.asked, rest.line.asked) == (Asked(day(4), 45, 10), Asked(day(9), 20, 10))


def test_a_back_order_of_goods_that_we_never_asked_for_brings_no_freight():
    yard, order = sent_order(60, due=4)
    yard.cancel_order(order)
    yard.receive(order)
    yard.return_goods(order, 10, replace_by=6)
    assert yard.split_order(order, 4, by_supplier=True).line.asked is None


def test_a_split_buys_nothing_more_and_has_no_order_cost():
    yard, order = sent_order(60)
    rest = yard.split_order(order, 20)
    assert (order.quantity, rest.quantity, ordering_cost(yard), yard.to_buy) == (40, 20, 7, 0)
    assert has_news(order)
    assert has_news(rest)
    assert refusal(yard.split_order, order, 40) == "split_too_large"


def test_another_supplier_gets_only_the_rest():
    yard, order = sent_order(60)
    yard.receive(order, 20)
    new = yard.change_supplier(order, supplier_id=2, price=9, order_cost=7)
    assert (order.status, new.quantity, new.line.price, yard.to_buy) == (Status.CLOSED, 40, 9, 0)
    assert (new.line.stays_confirmed, ordering_cost(yard)) == (True, 14)


@pytest.mark.parametrize(("delayed_to", "lead_days", "due"), [(3, 1, 3), (9, 1, 4), (9, 5, 6)])
def test_another_supplier_is_asked_for_the_same_day_or_the_needs_but_not_before_it_can(delayed_to, lead_days, due):
    yard, order = sent_order(60, due=4)
    yard.change_order(order, due=delayed_to, by_supplier=True)
    assert yard.change_supplier(order, supplier_id=2, lead_days=lead_days).due == day(due)
