"""Price breaks and loads against trying every purchase."""

import random
from functools import cache

import pytest

from planner import solve
from planner.planning.sizing import size_lots, split_into_loads
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.rules.registry import PUBLISHED_RULES
from planner.units import ONE, RATE_ONE


def price_of(size, price, breaks):
    return min([price, *(lower for least, lower in breaks if size >= least)])


def cheapest(days, needs, order_cost, holding, price, breaks, sizes):
    @cache
    def buying(total):
        options = (order_cost + n * price_of(n, price, breaks) + buying(total - n) for n in sizes if n <= total)
        return min(options, default=float("inf")) if total else 0

    @cache
    def rest(at, stock):
        if at == len(days):
            return 0
        nights = days[at + 1] - days[at] if at + 1 < len(days) else 0
        totals = range(max(0, needs[at] - stock), max(0, sum(needs[at:]) - stock) + 25)
        return min(
            buying(n) + holding * nights * (stock + n - needs[at]) + rest(at + 1, stock + n - needs[at]) for n in totals
        )

    return rest(0, 0)


def draw(seed):
    dice = random.Random(seed)
    days, needs = sorted(dice.sample(range(1, 15), count := dice.randint(1, 5))), dice.choices(range(1, 13), k=count)
    prices = sorted(dice.sample(range(1, 10), 2), reverse=True)
    breaks = list(zip(sorted(dice.sample(range(3, 22), 2)), prices, strict=True))[: dice.randint(0, 2)]
    step, largest = dice.choice([1, 1, 2, 3]), dice.choice([None, 9, 14] if breaks else [6, 9, 14])
    least, order_cost, holding = dice.choice([0, 0, 4]), dice.choice([0, 5, 20, 60]), dice.choice([0, 1, 2])
    terms = Terms(price=10 * ONE, order_cost=order_cost * ONE, holding_cost=holding * RATE_ONE, rule="ww")
    terms.min_qty, terms.multiple, terms.max_qty = least * ONE, step * ONE, largest and largest * ONE
    terms.price_breaks = tuple((quantity * ONE, price * ONE) for quantity, price in breaks)
    sizes = [size for size in range(max(1, least), (largest or 90) + 1) if size % step == 0]
    return days, needs, order_cost, holding, breaks, sizes, terms


def cost_on_a_shelf(days, needs, order_cost, holding, breaks, sizes, terms):
    lots = dict(size_lots(Problem(days, [need * ONE for need in needs], terms.costs()), terms))
    cost = stock = 0
    for day in range(days[0], days[-1] + 1):
        cost, wanted = cost + holding * stock, needs[days.index(day)] if day in days else 0
        loads = [load // ONE for load in split_into_loads(lots[day], terms)] if day in lots else []
        assert set(loads) <= set(sizes)
        assert not loads or stock + sum(loads) - max(loads) < wanted  # none comes before a need that it serves
        cost += sum(order_cost + load * price_of(load, 10, breaks) for load in loads)
        stock += sum(loads) - wanted
        assert stock >= 0
    return cost


@pytest.mark.parametrize("seeds", [range(start, start + 60) for start in range(0, 240, 60)])
def test_ww_finds_the_cheapest_purchases(seeds):
    for seed in seeds:
        days, needs, order_cost, holding, breaks, sizes, terms = case = draw(seed)
        if breaks or not (terms.min_qty or terms.multiple > ONE):  # without breaks, rounding follows the rule
            assert cost_on_a_shelf(*case) == cheapest(days, needs, order_cost, holding, 10, breaks, sizes), seed


@pytest.mark.parametrize("rule", PUBLISHED_RULES)
def test_breaks_never_make_a_rule_dearer(rule):
    for seed in range(60):
        *case, terms = draw(seed)
        terms.rule = rule
        with_breaks = cost_on_a_shelf(*case, terms)
        terms.price_breaks = ()
        assert terms.max_qty or with_breaks <= cost_on_a_shelf(*case, terms), seed


def test_lot_for_lot_merges_only_for_a_lower_price():
    def lots(breaks):
        solution = solve({1: 60, 2: 60}, order_cost=500, holding_cost=1, rule="lfl", price=10, price_breaks=breaks)
        return [lot.quantity for lot in solution.lots]

    assert (lots({1000: 9}), lots({110: 9})) == ([60, 60], [120])


def test_the_published_case_with_a_price_break():
    needs = enumerate([80, 100, 125, 100, 50, 50, 100, 125, 125, 100, 50, 100], 1)
    found = solve(needs, order_cost=100, holding_cost=2, rule="ww", price=500, price_breaks={350: 450})
    assert [(lot.due, lot.quantity) for lot in found.lots] == [(1, 405), (5, 350), (9, 350)]
    assert found.total_cost + found.purchase_value == 501_300
