from random import Random

import pytest

from tests.planning.yard import Yard, day


def test_a_count_that_finds_less_makes_the_difference_a_need():
    yard = Yard()
    yard.count(30)
    yard.need(30, due=5)
    yard.wait_until(2)
    assert yard.count(22).differences[day(1)] == -8
    assert (yard.stock, yard.to_buy) == (22, 8)


def test_a_second_count_of_the_same_moment_replaces_the_first():
    yard = Yard()
    yard.count(300)
    assert yard.count(30).differences == {day(0): 30}
    assert yard.stock == 30


@pytest.mark.parametrize(("at", "stock"), [("start", 40), ("end", 50)])
def test_a_morning_count_comes_before_the_days_work_and_an_evening_count_after_it(at, stock):
    yard = Yard()
    yard.count(100)
    yard.need(10, due=3)
    yard.wait_until(5)
    yard.count(50, on=3, at=at)
    assert yard.stock == stock


def test_an_empty_shelf_puts_an_assumed_delivery_in_doubt_and_it_is_not_bought_again():
    yard = Yard()
    order = yard.order(100, due=2)
    yard.need(100, due=8)
    yard.wait_until(3)
    yard.count(0)
    assert (yard.stock, yard.to_buy, yard.advice) == (0, 0, [("MAYBE_NEVER_CAME", 100)])
    yard.receive(order)
    assert (yard.stock, yard.to_buy, yard.advice) == (100, 0, [])


def test_ordinary_loss_raises_no_doubt():
    yard = Yard()
    order = yard.order(100, due=2)
    yard.wait_until(3)
    yard.count(93)
    assert (yard.stock, order.doubt, order.received) == (93, None, 100)


def test_a_delivery_that_a_count_finds_early_is_not_added_again_on_its_day():
    yard = Yard()
    order = yard.order(100, due=5)
    yard.need(150, due=10)
    yard.wait_until(4)
    yard.count(100)
    yard.wait_until(7)
    assert (yard.stock, yard.advice) == (100, [("MAYBE_CAME", 100)])
    yard.receive(order)
    assert (yard.stock, yard.to_buy) == (100, 50)


@pytest.mark.parametrize("on", [None, 3])
def test_a_receipt_entered_after_the_count_that_found_it_adds_nothing(on):
    yard = Yard(assume_receipts=False)
    order = yard.order(100, due=3)
    yard.need(150, due=10)
    yard.wait_until(4)
    yard.count(100)
    yard.wait_until(5)
    yard.receive(order, on=on)
    assert (yard.stock, yard.to_buy, order.receipts[0].day) == (100, 50, day(3))


def test_an_evening_count_that_finds_plenty_shows_that_the_days_work_had_its_material():
    yard = Yard()
    demand = yard.need(10, due=2)
    yard.wait_until(3)
    assert yard.to_buy == 10
    yard.count(25, on=2, at="end")
    assert (yard.stock, yard.to_buy, demand.on_time) == (25, 0, True)


def test_an_evening_count_that_finds_less_than_was_owed_goes_to_that_demand():
    yard = Yard()
    yard.need(10, due=2)
    yard.wait_until(3)
    yard.count(4, on=2, at="end")
    assert (yard.stock, yard.to_buy) == (0, 6)


def test_work_entered_after_a_count_as_done_before_it_does_not_take_from_the_counted_stock():
    yard = Yard()
    yard.wait_until(5)
    yard.count(25)
    yard.need(10, due=3)
    yard.wait_until(6)
    assert (yard.stock, yard.to_buy) == (25, 0)


def test_demand_known_to_be_owed_is_served_from_what_a_later_count_finds():
    yard = Yard()
    yard.need(10, due=2)
    yard.wait_until(5)
    yard.count(25)
    yard.wait_until(6)
    assert (yard.stock, yard.to_buy) == (15, 0)


def test_goods_sent_away_that_the_records_lack_put_the_next_open_order_in_doubt():
    yard = Yard()
    later, sooner = yard.order(50, due=9), yard.order(50, due=8)
    yard.wait_until(3)
    assert yard.transfer(-20).unaccounted == 20
    assert (yard.stock, sooner.doubt, later.doubt) == (0, (day(3), 20), None)


def test_what_is_left_of_perishable_goods_is_waste_that_evening():
    yard = Yard(perishable=True, assume_receipts=False)
    order = yard.order(3, due=2)
    yard.need(1, due=2)
    yard.wait_until(4)
    yard.receive(order)
    assert (yard.stock, yard.point.wasted, yard.to_buy) == (0, 2, 0)


@pytest.mark.parametrize("seed", range(60))
def test_stock_equals_the_true_shelf_in_whatever_order_the_paperwork_comes(seed):
    dice, yard = Random(seed), Yard(assume_receipts=False)
    yard.count(500)
    shelf, paperwork = 500, []
    for number in range(2, 20):
        if dice.random() < 0.3:
            shelf -= dice.randrange(4)  # lost
            paperwork.append((yard.count, {"quantity": shelf, "on": number, "at": "start"}))
        if dice.random() < 0.4:
            order = yard.order(dice.randint(20, 60), due=dice.randint(2, 25))
            shelf += order.quantity
            paperwork.append((yard.receive, {"order": order, "on": number}))
        if change := dice.choice([0, 0, -7, 9]):
            shelf += change
            paperwork.append((yard.transfer, {"change": change, "on": number}))
        shelf -= yard.need(dice.randint(1, 15), due=number).quantity
    yard.wait_until(20)
    dice.shuffle(paperwork)
    for enter, facts in paperwork:
        enter(**facts)
    assert yard.stock == shelf
    assert sum(quantity for _, quantity in yard.ledger) == shelf
