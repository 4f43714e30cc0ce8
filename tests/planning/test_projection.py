from planner.planning.model import Lot
from planner.planning.projection import project_stock
from tests.planning.yard import DAY_ZERO, Yard, day


def stock_by_day(yard, *lots):
    return {row.day - DAY_ZERO: row.stock for row in project_stock(yard.point, yard.today, list(lots))}


def test_stock_follows_orders_lots_and_demand_on_the_days_that_have_any():
    yard = Yard()
    yard.count(30)
    yard.order(50, due=3)
    yard.need(70, due=4)
    yard.need(40, due=9)
    assert stock_by_day(yard, Lot(due=day(9), quantity=35, release=day(9))) == {1: 30, 3: 80, 4: 10, 9: 5}


def test_a_held_lot_is_not_expected_to_come():
    yard = Yard()
    yard.need(40, due=9)
    assert stock_by_day(yard, Lot(due=day(9), quantity=40, release=day(9), held=True)) == {1: 0, 9: -40}


def test_what_is_overdue_is_shown_today():
    yard = Yard(assume_receipts=False)
    yard.need(40, due=2)
    yard.order(25, due=2)
    yard.wait_until(5)
    (today,) = project_stock(yard.point, yard.today, [])
    assert (today.day, today.demand, today.on_order, today.stock) == (day(5), 40, 25, -15)


def test_perishable_goods_do_not_last_until_the_next_need():
    yard = Yard(perishable=True)
    yard.order(3, due=3)
    yard.need(1, due=3)
    yard.need(2, due=17)
    assert stock_by_day(yard) == {1: 0, 3: 0, 17: -2}
