"""Price breaks and loads against trying every purchase."""

import random
from functools import cache
from typing import NamedTuple

import pytest

from planner import solve
from planner.planning.sizing import size_lots, split_into_loads
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.rules.registry import PUBLISHED_RULES
from planner.units import ONE, RATE_ONE

PRICE = 10


def price_of(size, breaks):
    return min([PRICE, *(lower for least, lower in breaks if size >= least)])


def cheapest(case):
    days, needs = case.days, case.needs
    loads = {size: case.order_cost + size * price_of(size, case.breaks) for size in case.sizes}

    @cache
    def buying(total):
        options = (cost + buying(total - size) for size, cost in loads.items() if size <= total)
        return min(options, default=float("inf")) if total else 0

    @cache
    def rest(need, stock):
        if need == len(days):
            return 0
        nights = days[need + 1] - days[need] if need + 1 < len(days) else 0
        left = stock - needs[need]
        totals = range(max(0, -left), max(0, sum(needs[need:]) - stock) + 25)
        return min(buying(n) + case.holding * nights * (left + n) + rest(need + 1, left + n) for n in totals)

    return rest(0, 0)


class Case(NamedTuple):
    days: list
    needs: list
    order_cost: int
    holding: int
    breaks: list
    least: int
    step: int
    largest: int | None

    @property
    def sizes(self):
        return [size for size in range(max(1, self.least), (self.largest or 90) + 1) if size % self.step == 0]

    def terms(self, rule):
        return Terms(
            price=PRICE * ONE,
            order_cost=self.order_cost * ONE,
            holding_cost=self.holding * RATE_ONE,
            rule=rule,
            min_qty=self.least * ONE,
            multiple=self.step * ONE,
            max_qty=self.largest and self.largest * ONE,
            price_breaks=tuple((quantity * ONE, price * ONE) for quantity, price in self.breaks),
        )


def draw(seed):
    """With one or two price breaks."""
    dice = random.Random(seed)
    days = sorted(dice.sample(range(1, 15), dice.randint(1, 5)))
    prices = sorted(dice.sample(range(1, PRICE), dice.randint(1, 2)), reverse=True)
    return Case(
        days,
        needs=dice.choices(range(1, 13), k=len(days)),
        order_cost=dice.choice([0, 5, 20, 60]),
        holding=dice.choice([0, 1, 2]),
        breaks=list(zip(sorted(dice.sample(range(3, 22), len(prices))), prices, strict=True)),
        least=dice.choice([0, 0, 4]),
        step=dice.choice([1, 1, 2, 3]),
        largest=dice.choice([None, 9, 14]),
    )


def cost_on_a_shelf(case, rule="ww", ignoring_breaks=False):
    """Lots that are sized ignoring the breaks still get any that they happen to reach."""
    terms = (case._replace(breaks=[]) if ignoring_breaks else case).terms(rule)
    lots = dict(size_lots(Problem(case.days, [need * ONE for need in case.needs], terms.costs()), terms))
    needs = dict(zip(case.days, case.needs, strict=True))
    cost = stock = 0
    for day in range(case.days[0], case.days[-1] + 1):
        cost += case.holding * stock
        stock -= needs.get(day, 0)
        if day in lots:
            loads = [load // ONE for load in split_into_loads(lots[day], terms)]
            assert set(loads) <= set(case.sizes)
            stock += sum(loads)
            assert stock < max(loads)  # none comes before a need that it serves
            cost += sum(case.order_cost + load * price_of(load, case.breaks) for load in loads)
        assert stock >= 0
    return cost


def test_ww_finds_the_cheapest_purchases_with_price_breaks():
    for seed in range(160):
        assert cost_on_a_shelf(draw(seed)) == cheapest(draw(seed)), seed


def test_ww_finds_the_cheapest_loads_under_a_maximum():
    for seed in range(45):
        case = draw(seed)._replace(breaks=[], least=0, step=1, largest=[6, 9, 14][seed % 3])
        assert cost_on_a_shelf(case) == cheapest(case), seed


@pytest.mark.parametrize("rule", PUBLISHED_RULES)
@pytest.mark.parametrize("has_breaks", [True, False])
def test_every_rule_makes_loads_that_are_accepted_and_come_neither_late_nor_early(rule, has_breaks):
    for seed in range(20):
        case = draw(seed)._replace(largest=[6, 9, 14][seed % 3])
        cost_on_a_shelf(case if has_breaks else case._replace(breaks=[]), rule)  # which asserts all three


@pytest.mark.parametrize("rule", PUBLISHED_RULES)
def test_a_rule_departs_from_its_lots_for_a_break_only_where_that_pays(rule):
    savings = []
    for seed in range(40):
        case = draw(seed)._replace(largest=None)
        savings.append(cost_on_a_shelf(case, rule, ignoring_breaks=True) - cost_on_a_shelf(case, rule))
    assert min(savings) >= 0
    assert max(savings) > 0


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
