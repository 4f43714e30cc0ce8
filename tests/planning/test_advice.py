import pytest

from planner.planning.advice import advise, advise_transfers
from tests.planning.yard import Yard, day


@pytest.mark.parametrize(
    ("needed", "due", "advice"),
    [
        (100, 15, []),
        (60, 15, [("REDUCE", 40)]),
        (96, 15, []),  # under the 5% that is worth a call
        (100, 21, []),
        (100, 22, [("POSTPONE", 100)]),
    ],
)
def test_an_order_stands_when_its_demand_changes_and_the_buyer_is_advised(needed, due, advice):
    yard = Yard(lead_days=10)
    yard.order(100, due=15)
    yard.need(needed, due=due)
    assert (yard.advice, yard.to_buy) == (advice, 0)


def test_an_order_that_nothing_needs_should_be_cancelled():
    yard = Yard()
    yard.order(100, due=15)
    assert yard.advice == [("CANCEL", 100)]


@pytest.mark.parametrize(
    ("terms", "advice"),
    [
        ({"multiple": 25}, [("REDUCE", 25)]),
        ({"min_qty": 100}, []),
        ({"price": 10, "price_breaks": ((100, 5),)}, []),
    ],
)
def test_advice_to_reduce_keeps_to_packs_minimums_and_price_breaks(terms, advice):
    yard = Yard(**terms)
    yard.order(100, due=15)
    yard.need(60, due=15)
    assert yard.advice == advice


def test_an_order_a_little_late_is_expedited_and_not_bought_again():
    yard = Yard(lead_days=2)
    yard.need(50, due=8)
    yard.order(50, due=11)
    assert (yard.advice, yard.to_buy) == ([("LATE_NEED", 50), ("EXPEDITE", 50)], 0)


def test_a_need_is_held_against_an_order_far_too_late_until_that_is_cancelled():
    yard = Yard(lead_days=2)
    yard.need(50, due=8)
    order = yard.order(50, due=29)
    assert (yard.advice, yard.to_buy) == ([("LATE_NEED", 50), ("HELD", 50)], 0)
    yard.cancel_order(order)
    assert (yard.advice, yard.to_buy) == ([], 50)


def test_perishable_goods_that_would_come_before_their_work_hold_the_need():
    yard = Yard(perishable=True)
    yard.order(6, due=3)
    yard.need(6, due=5)
    assert (yard.advice, yard.to_buy) == ([("HELD_FOR_EARLY", 6)], 0)


def test_needs_that_have_passed_are_told_apart_from_those_that_will_be_late():
    yard = Yard(lead_days=5)
    yard.need(3, due=1)
    yard.need(4, due=4)
    yard.need(5, due=7)
    yard.wait_until(2)
    _, overdue, late = advise(yard.point, yard.today, yard.policy)
    assert yard.advice == [("ORDER_TODAY", 5), ("OVERDUE_NEED", 3), ("LATE_NEED", 4)]
    assert (overdue.needed, late.needed, late.expected) == (day(1), day(4), day(7))


def test_an_order_that_waits_for_confirmation_is_overdue_after_its_day():
    yard = Yard(assume_receipts=False)
    yard.order(10, due=2)
    yard.need(10, due=5)
    yard.wait_until(3)
    assert yard.advice == [("OVERDUE_ORDER", 10)]


def test_demand_that_the_safety_stock_can_meet_is_not_late():
    yard = Yard(lead_days=5, safety_stock=20)
    yard.count(20)
    yard.need(15, due=2)
    assert (yard.advice, yard.to_buy) == ([], 15)


def test_demand_after_its_projects_end_is_pointed_out():
    yard = Yard(project_ends={7: day(10)})
    yard.need(1, due=10, project=7)
    yard.need(2, due=11, project=7)
    yard.need(4, due=11, project=8)
    assert yard.advice == [("ENDED", 2)]


@pytest.mark.parametrize(
    ("terms", "needed_there", "offered"),
    [
        ({}, 0, [40]),
        ({}, 75, [25]),
        ({"safety_stock": 90}, 0, [10]),
        ({"safety_stock": 90, "retired": True}, 0, [40]),
        ({"perishable": True}, 0, []),
    ],
)
def test_only_stock_that_its_own_location_does_not_need_is_offered_to_another(terms, needed_there, offered):
    main, north = Yard(point_id=1, **terms), Yard(point_id=2)
    main.count(100)
    if needed_there:
        main.need(needed_there, due=20)
    north.need(40, due=10)
    transfers = advise_transfers([main.point, north.point], main.today, main.policy)
    assert [(target, advice.source, advice.quantity) for target, advice in transfers] == [(2, 1, q) for q in offered]
