"""What a night orders, and when. Tests that start with a letter and a number are the scenarios of that name."""

from collections import deque
from datetime import date

import pytest

from planner.planning.calendar import Calendar
from planner.planning.damping import damp
from planner.planning.model import Demand, Lot, StockPoint
from planner.planning.netting import SAFETY_STOCK, net_needs
from planner.planning.night import may_sleep_on, run_night
from planner.planning.ordering import place_order, take_needs
from planner.planning.terms import Policy, Terms
from planner.rules.problem import Problem
from planner.units import NEVER, ONE, RATE_ONE


def march(day):
    """The first is a Monday."""
    return date(2027, 3, day).toordinal()


TODAY = march(1)
WEEKDAYS = Policy(Calendar(range(5)))


def point_with(needs, stock=0, **terms):
    """`needs` are (day of March, quantity); each is for a project of its own."""
    terms = Terms(**{"id": 1, "order_cost": 100 * ONE, "holding_cost": RATE_ONE, "rule": "lfl", **terms})
    point = StockPoint(1, [terms], on_hand=stock, settled_through=TODAY - 1, wake_on=TODAY)
    point.demands = [Demand(march(day), number, wanted, number) for number, (day, wanted) in enumerate(needs, 1)]
    return point


def ordered(point, day=1, policy=WEEKDAYS):
    (night,) = run_night([point], march(day), policy, look_ahead=None)
    return [(order.quantity, date.fromordinal(order.due).day) for order in night.orders]


def test_d1_a_lot_is_ordered_on_its_release_date_and_not_before():
    point = point_with([(8, 10)], lead_days=3)
    assert [ordered(point, day) for day in (1, 2, 3, 4)] == [[], [], [(10, 8)], []]


def test_d2_closed_days_do_not_count_towards_the_lead_time():
    point = point_with([(30, 10)], lead_days=2)
    ordered(point, policy=Policy(Calendar(range(5), {march(26), march(29)}.__contains__)))
    assert point.plan == [Lot(march(30), 10, release=march(24))]


def test_d3_a_need_inside_the_lead_time_is_ordered_once_for_the_earliest_day_and_flagged_late():
    point = point_with([(3, 40)], lead_days=5)
    assert [ordered(point, day) for day in (1, 2, 4)] == [[(40, 8)], [], []]
    assert [order.late for order in point.orders] == [True]


def test_d4_a_need_on_a_sunday_is_delivered_on_the_friday_before():
    point = point_with([(7, 10)])
    assert [ordered(point, day) for day in (4, 5)] == [[], [(10, 5)]]


def test_q1_stock_and_open_orders_are_used_first():
    point = point_with([(1, 63)], stock=45)
    place_order(point, TODAY, 15, TODAY, [])
    assert ordered(point) == [(3, 1)]


def test_q2_two_projects_cannot_both_count_on_the_same_stock():
    assert ordered(point_with([(1, 12), (1, 1)], stock=12)) == [(1, 1)]


def test_q3_fractions_are_exact():
    tenth = ONE // 10
    assert ordered(point_with([(1, 21 * tenth)], multiple=3 * tenth)) == [(21 * tenth, 1)]
    assert ordered(point_with([(1, tenth), (1, 2 * tenth)], stock=3 * tenth, multiple=3 * tenth)) == []


def test_q4_what_rounding_adds_covers_a_later_need():
    point = point_with([(1, 3), (10, 9)], min_qty=10, multiple=4)
    assert (ordered(point), point.plan) == ([(12, 1)], [])


def test_q5_a_lot_above_the_maximum_becomes_several_orders():
    assert ordered(point_with([(1, 250)], max_qty=100, multiple=10)) == [(100, 1), (100, 1), (50, 1)]


@pytest.mark.parametrize(("slips_to", "plan"), [(11, []), (29, [Lot(march(8), 50, march(4), held=True)])])
def test_c5_an_order_that_slips_is_not_bought_again_until_it_is_cancelled(slips_to, plan):
    point = point_with([(8, 50)], lead_days=2)
    place_order(point, TODAY, 50, march(slips_to), [])
    assert (ordered(point, 4), point.plan) == ([], plan)
    point.orders.clear()
    assert ordered(point, 4) == [(50, 8)]


def test_demand_that_is_due_may_use_the_safety_stock_and_later_demand_may_not():
    point = point_with([(1, 6), (9, 3)], stock=10, safety_stock=5)
    uncovered = net_needs(point, TODAY, point.terms[0], WEEKDAYS).uncovered
    assert [(demand.id, wanted) for demand, wanted in uncovered] == [(SAFETY_STOCK, 1), (2, 3)]


def test_an_order_costs_each_project_its_share_and_the_company_the_spare():
    point = point_with([(1, 10), (2, 30)])
    needs = deque((demand, demand.quantity) for demand in point.demands)
    place_order(point, TODAY, 50, TODAY, take_needs(needs, 50))
    costs = {project: posting.ordering_cost for (_, project, _), posting in point.journal.postings.items()}
    assert costs == {1: 20 * ONE, 2: 60 * ONE, None: 20 * ONE}


@pytest.mark.parametrize(
    ("needs", "policy", "wakes_on"),
    [
        ([], WEEKDAYS, NEVER),
        ([(12, 5)], WEEKDAYS, march(10)),  # to order
        ([(2, 1), (12, 5)], WEEKDAYS, march(3)),  # to book the issue
        ([(19, 5)], Policy(Calendar(range(5)), horizon_days=7), march(10)),  # as the need comes within the horizon
    ],
)
def test_a_stock_point_sleeps_until_it_has_something_to_do(needs, policy, wakes_on):
    point = point_with(needs, lead_days=2, stock=1)
    ordered(point, 1, policy)
    ordered(point, 2, policy)
    assert point.wake_on == wakes_on


@pytest.mark.parametrize(("change_cost", "days"), [(29, [1]), (30, [1, 8])])
def test_a_planned_date_is_kept_unless_dropping_it_saves_more_than_the_change_costs(change_cost, days):
    # One lot saves an order of 100, and holds 10 for 7 days more.
    terms = Terms(order_cost=100 * ONE, holding_cost=RATE_ONE, rule="ww", change_cost=change_cost * ONE)
    problem = Problem([1, 8], [10 * ONE, 10 * ONE], terms.costs())
    assert [day for day, _ in damp([(1, 20 * ONE)], [1, 8], 8, problem, terms)] == days


def test_sleepers_sleep_on_until_a_member_has_new_needs_or_a_lot_is_on_a_closed_day():
    awake, sleeper = group = [point_with([(12, 5)], rule="joint", delivery_cost=50 * ONE) for _ in range(2)]
    run_night(group, TODAY, WEEKDAYS, look_ahead=None)
    assert may_sleep_on([sleeper], [awake], march(2), WEEKDAYS)
    on_saturday = point_with([(15, 5)], rule="joint", delivery_cost=50 * ONE)
    on_saturday.plan = [Lot(march(13), 5, march(13))]
    assert not may_sleep_on([sleeper, on_saturday], [awake], march(2), WEEKDAYS)
    awake.demands.append(Demand(march(15), 2, 1))
    assert not may_sleep_on([sleeper], [awake], march(2), WEEKDAYS)
