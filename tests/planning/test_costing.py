from decimal import Decimal
from random import Random

import pytest

from planner.planning.costing import Account, Prices, account_through, to_money
from planner.planning.model import Posting
from planner.units import ONE, RATE_ONE
from tests.planning.yard import Yard, day


def account_of(yard, last_day):
    yard.wait_until(last_day + 1)
    postings = [(booked_on, posting) for (booked_on, _, _), posting in yard.point.journal.postings.items()]
    return account_through(postings, Prices.at(yard.point.terms[0]), day(last_day))


def test_holding_is_charged_on_what_is_left_at_each_days_end():
    yard = Yard(price=10 * ONE, order_cost=100 * ONE, holding_cost=RATE_ONE)
    yard.order(10 * ONE, due=5)
    yard.need(10 * ONE, due=7)
    account = account_of(yard, 9)
    assert (to_money(account.holding_cost), to_money(account.total_cost)) == (20, 120)
    assert (to_money(account.purchase_value), account.days_of_inventory, account.on_time_share) == (100, 2, 1)


def test_a_year_of_holding_costs_the_rate_times_the_price():
    yard = Yard(price=95 * ONE, holding_rate=RATE_ONE // 5)
    yard.count(3 * ONE)
    assert to_money(account_of(yard, 365).holding_cost) == Decimal("57.00")


def test_a_shortage_counts_units_times_days_and_has_no_price():
    yard = Yard(price=10 * ONE, holding_cost=RATE_ONE)
    yard.need(100 * ONE, due=2)
    yard.need(100 * ONE, due=4)
    account = account_of(yard, 7)
    assert (account.shortage_unit_days, account.total_cost, account.on_time_share) == (1000 * ONE, 0, 0)


def test_a_discount_comes_off_the_purchases_and_not_off_the_cost():
    account = Account()
    account.book(Posting(ordering_cost=7 * ONE, purchased=10 * ONE, discount=5 * ONE), Prices.of(3 * ONE, 0, None, 365))
    assert (to_money(account.purchase_value), to_money(account.discount), to_money(account.total_cost)) == (25, 5, 7)


def test_ratios_are_absent_until_something_has_been_used():
    assert (Account().days_of_inventory, Account().on_time_share) == (None, None)


@pytest.mark.parametrize("seed", range(20))
def test_changes_of_level_add_up_to_the_stock_and_the_shortage_of_every_evening(seed):
    dice, yard = Random(seed), Yard(holding_cost=RATE_ONE)
    balance = held = owed = 0
    for number in range(1, 31):
        if dice.random() < 0.2:
            balance += yard.order(dice.randint(1, 40) * ONE, due=number).quantity
        if dice.random() < 0.4:
            balance -= yard.need(dice.randint(1, 20) * ONE, due=number).quantity
        held += max(0, balance)
        owed += max(0, -balance)
    account = account_of(yard, 30)
    assert (to_money(account.holding_cost), account.shortage_unit_days) == (held // ONE, owed)
