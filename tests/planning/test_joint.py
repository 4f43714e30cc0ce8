"""The rule joint, and hindsight for a group, against trying every plan."""

import json
import random
from fractions import Fraction
from itertools import product
from statistics import mean

import pytest

from planner.planning.costing import EXACT
from planner.planning.joint import Member, plan_together
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.simulation import facility_location
from planner.simulation.facility_location import Buyer, share_deliveries
from planner.units import ONE, RATE_ONE
from tests.support.needs import shared


def member(needs, order_cost, holding, earliest=1, **terms):
    terms = Terms(
        rule="joint", price=10 * ONE, order_cost=order_cost * ONE, holding_cost=int(holding * RATE_ONE), **terms
    )
    problem = Problem(list(needs), [need * ONE for need in needs.values()], terms.costs(), terms.options())
    return Member(problem, terms, earliest)


def cost_of(members, plans, coming=()):
    """Day by day on a shelf, in whole units of money."""
    cost, goods, supplier = Fraction(0), {}, members[0].terms
    for one, lots in zip(members, plans, strict=True):
        problem, terms = one.problem, one.terms
        stock = 0
        for day in range(1, problem.days[-1] + 1):
            cost += Fraction(stock * terms.holding_cost, ONE * RATE_ONE)
            stock += dict(lots).get(day, 0) - dict(zip(problem.days, problem.quantities, strict=True)).get(day, 0)
            assert stock >= 0
        for day, quantity in lots:
            assert day >= one.earliest
            cost += terms.order_cost // ONE
            goods[day] = goods.get(day, 0) + quantity * 10
    paid = [day for day, value in goods.items() if day not in coming and value < (supplier.free_above or 10**30)]
    return cost + len(paid) * supplier.delivery_cost // ONE


def every_plan(one, days):
    problem, cover = one.problem, one.terms.max_cover_days or 99
    choices = ([day for day in days if one.earliest <= day <= due < day + cover] for due in problem.days)
    for chosen in product(*choices):
        yield [
            (day, sum(n for n, at in zip(problem.quantities, chosen, strict=True) if at == day)) for day in set(chosen)
        ]


def draw(seed, **supplier):
    dice = random.Random(seed)
    supplier["delivery_cost"] = dice.choice([30, 100]) * ONE
    members = []
    for _ in range(dice.randint(2, 3)):
        earliest = dice.choice([1, 1, 2, 3])
        needs = {day: dice.randint(1, 40) for day in sorted(dice.sample(range(earliest, 6), 2))}
        costs = dice.choice([0, 10, 50]), Fraction(dice.choice([1, 5, 20]), 10)
        members.append(member(needs, *costs, earliest, max_cover_days=dice.choice([None, None, 2]), **supplier))
    return members


def optimum(members, coming=()):
    return min(cost_of(members, plans, coming) for plans in product(*(every_plan(one, range(1, 6)) for one in members)))


@pytest.mark.parametrize(("supplier", "coming"), [({}, {}), ({}, {2: 0}), ({"free_above": 500 * ONE}, {})])
def test_joint_is_near_the_cheapest_plan_and_keeps_every_limit(supplier, coming):
    gaps = []
    for seed in range(25):
        members = draw(seed, **supplier)
        plans = plan_together(members, coming)
        for one, lots in zip(members, plans, strict=True):
            cover = one.terms.max_cover_days or 99
            assert all(any(day <= due < day + cover for day, _ in lots) for due in one.problem.days)
        gaps.append(cost_of(members, plans, coming) / (optimum(members, coming) or 1) - 1)
    assert mean(gaps) < (0.02 if supplier else 0.002)


def hindsight(members):
    costs, is_optimal = share_deliveries([Buyer(one.problem, one.terms, one.earliest) for one in members])
    assert is_optimal
    return Fraction(sum(costs), EXACT)


def test_hindsight_is_the_cheapest_plan():
    for seed in range(15):
        assert hindsight(members := draw(seed)) == optimum(members)
        # It may split a need to reach free freight, which `optimum` does not.
        assert hindsight(members := draw(seed, free_above=500 * ONE)) <= optimum(members) + Fraction(1, 100)


def test_the_given_cases():
    gaps = []
    for case in json.loads(shared("cases/joint.json").read_text(), parse_float=Fraction):
        items = zip(case["demand_by_day"], case["order_costs"], case["holding_costs"], strict=True)
        members = [
            member({day: n for day, n in enumerate(needs, 1) if n}, *costs, delivery_cost=case["delivery_cost"] * ONE)
            for needs, *costs in items
            if any(needs)
        ]
        assert hindsight(members) == case["optimum"]
        gaps.append(cost_of(members, plan_together(members, {})) / case["optimum"] - 1)
    assert mean(gaps) <= 0.005


def test_hindsight_that_runs_out_of_time_is_a_true_bound_and_says_so(monkeypatch):
    monkeypatch.setattr(facility_location, "_MOST_SECONDS", 0)
    members = draw(3)
    costs, is_optimal = share_deliveries([Buyer(one.problem, one.terms, one.earliest) for one in members])
    assert not is_optimal
    assert 0 < Fraction(sum(costs), EXACT) <= optimum(members)
