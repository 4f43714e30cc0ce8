from itertools import accumulate
from random import Random

import pytest

from planner.planning.correcting import restate
from tests.planning.yard import Yard, day


def assumed_received_and_used():
    yard = Yard()
    demand, order = yard.need(100, due=1), yard.order(100, due=1)
    yard.wait_until(2)
    assert yard.ledger == [("assumed receipt", 100), ("issue", -100)]
    return yard, demand, order


def test_a_short_delivery_replaces_the_assumed_one_and_the_rest_is_owed_again():
    yard, demand, order = assumed_received_and_used()
    yard.receive(order, 60, close=True)
    assert (order.received, demand.issued, demand.on_time) == (60, 60, False)
    assert (yard.stock, yard.to_buy) == (0, 40)


def test_material_assumed_used_is_back_in_stock_when_the_work_has_slipped():
    yard, demand, _ = assumed_received_and_used()
    yard.withdraw(demand)
    yard.need(100, due=15)
    assert (yard.stock, yard.to_buy, demand.on_time) == (100, 0, None)


def test_a_correction_is_booked_today_and_never_takes_the_ledger_below_zero():
    yard, _, order = assumed_received_and_used()
    yard.receive(order, 60, close=True, on=1)
    assert yard.ledger[2:] == [("confirmed receipt", 60), ("return", 40), ("reversal", -100)]
    assert [entry.day for entry in yard.point.journal.movements] == [day(1)] * 2 + [day(2)] * 3


def test_a_receipt_without_a_date_does_not_make_demand_late_that_was_on_time():
    yard, demand, order = assumed_received_and_used()
    yard.receive(order)
    assert demand.on_time is True


def test_a_receipt_dated_after_the_need_makes_it_late():
    yard, demand, order = assumed_received_and_used()
    yard.receive(order, on=2)
    assert (demand.issued, demand.on_time) == (100, False)


def test_paperwork_from_before_a_count_does_not_change_the_stock_after_it():
    yard = Yard()
    yard.count(50)
    yard.wait_until(5)
    yard.count(30)
    yard.transfer(-20, on=3)
    assert yard.ledger == [("count", 50), ("count", -20), ("transfer", -20), ("count", 20)]
    assert yard.stock == 30


@pytest.mark.parametrize("seed", range(40))
def test_working_the_past_forward_again_finds_what_the_nights_booked(seed):
    dice = Random(seed)
    yard = Yard(perishable=seed % 4 == 0)
    for number in range(1, 25):
        yard.need(dice.randint(1, 20), due=number + dice.randrange(5))
        if dice.random() < 0.4:
            yard.order(dice.randint(10, 40), due=number + dice.randrange(5))
        yard.wait_until(number + 1)
    ledger, verdicts = yard.ledger, [demand.on_time for demand in yard.point.past.demands]
    restate(yard.point, yard.today, yard.policy)
    assert yard.ledger == ledger
    assert [demand.on_time for demand in yard.point.past.demands] == verdicts
    assert min(accumulate(quantity for _, quantity in ledger)) >= 0
