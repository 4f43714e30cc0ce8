import json
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner import InputError, solve
from planner.rules.registry import RULES
from planner.service.queries.solving import describe_steps, make_problem
from tests.support.needs import shared

KNOWN_NEEDS_RULES = [name for name, rule in RULES.items() if not rule.buys_ahead]
WEEK = {1: 100, 2: 100, 4: 200, 6: 100, 8: 350}
VARYING = {1: 179, 2: 44, 7: 10, 11: 123, 15: 55, 22: 19, 25: 174, 26: 16}

needs = st.dictionaries(st.integers(1, 40), st.integers(1, 30), max_size=8)
costs = st.fixed_dictionaries(
    {
        "order_cost": st.sampled_from([0, 6, 20, 60, 500]),
        "holding_cost": st.sampled_from(["0", "0.1", "0.5", "1", "3"]),
        "max_cover_days": st.none() | st.integers(1, 15),
        "merge_last_lot": st.booleans(),
    }
)


def lots(needs, order_cost, holding_cost, rule, **options):
    solution = solve(needs, order_cost=order_cost, holding_cost=holding_cost, rule=rule, **options)
    return [lot.quantity for lot in solution.lots], solution.total_cost


def cost_of(starts, needs, order_cost, holding_cost, max_cover_days, **_):
    waits = {day: day - max(start for start in starts if start <= day) for day in needs}
    if max_cover_days and max(waits.values(), default=0) >= max_cover_days:
        return None
    return len(starts) * order_cost + Fraction(holding_cost) * sum(needs[day] * waits[day] for day in needs)


def test_every_published_result_is_reproduced():
    checked = 0
    for case in json.loads(shared("cases/lot-sizing.json").read_text(), parse_float=Decimal):
        for rule, answer in (case.get("published", {}) | case.get("computed", {})).items():
            found = lots(case["demand"], case["order_cost"], case["holding_cost"], rule)
            assert found == (answer["lots"], answer["cost"]), (case["name"], rule)
            checked += 1
    assert checked > 50


# Segerstedt, Abdul-Jalbar and Samuelsson, Axioms 12(7):661, 2023, sections 2 and 4.
PAPER = {
    "week": (WEEK, 200, "0.2"),
    "declining": ({1: 150, 2: 95, 3: 40, 4: 30, 5: 20, 6: 15}, 100, 1),
    "varying": (VARYING, 70, "0.25"),
    "cheap holding": (VARYING, 70, "0.025"),
}


@pytest.mark.parametrize(
    ("example", "rules", "quantities", "cost"),
    [
        ("week", "lfl", [100, 100, 200, 100, 350], "1000"),
        ("week", "sm", [200, 300, 350], "660"),
        ("week", "luc", [400, 450], "680"),
        ("week", "rsm ppb ww", [500, 350], "640"),
        ("declining", "sm rsm", [350], "520"),
        ("declining", "luc ww", [150, 135, 65], "390"),
        ("declining", "ppb", [245, 105], "410"),
        ("varying", "sm", [223, 10, 123, 55, 19, 190], "435"),
        ("varying", "luc", [223, 133, 55, 209], "560.5"),  # printed with 233 first, against its own cost terms
        ("varying", "rsm", [233, 197, 190], "347.25"),
        ("varying", "ppb", [233, 178, 193, 16], "491.5"),
        ("varying", "ww", [233, 123, 74, 190], "343.25"),
        ("cheap holding", "sm", [233, 197, 190], "223.725"),
        ("cheap holding", "luc", [356, 264], "224.575"),
        ("cheap holding", "rsm ppb ww", [430, 190], "202.975"),
    ],
)
def test_the_papers_worked_examples(example, rules, quantities, cost):
    for rule in rules.split():
        assert lots(*PAPER[example], rule) == (quantities, Decimal(cost)), rule


def test_the_steps_of_the_papers_day_example():
    problem = make_problem([(1, 300), (6, 300), (16, 400)], 2000, "0.0625")
    rsm, luc, sm = (describe_steps(rule, problem, int) for rule in ("rsm", "luc", "sm"))
    per_day = [rsm[0].against, *(step.value for step in rsm)]
    assert [round(cost, 2) for cost in per_day] == [2000, Decimal("348.96"), Decimal("154.30")]
    assert round(luc[1].value, 3) == Decimal("2.469")
    assert [step.outcome for step in sm] == ["extend", "stop"]


def test_the_guard_leaves_out_a_need_too_dear_to_carry():
    far_apart = {1: 100, 301: 100}
    assert lots(far_apart, 200, 1, "rsm") == ([200], 30200)
    assert lots(far_apart, 200, 1, "rsm-guarded") == ([100, 100], 400)


@pytest.mark.parametrize("rule", ["sm", "rsm", "rsm-guarded", "nlpc", "luc", "ppb", "groff"])
def test_a_tie_extends_the_lot_although_floats_would_not_see_one(rule):
    assert lots({1: 3, 2: 3}, "0.3", "0.1", rule)[0] == [6]


def test_part_period_balancing_keeps_the_shorter_lot_when_both_are_equally_near():
    assert lots({1: 1, 2: 8, 3: 2}, 10, 1, "ppb")[0] == [9, 2]


def test_a_period_lot_covers_that_many_days():
    assert lots({1: 1, 7: 2, 8: 4, 14: 8, 15: 16}, 1, 1, "period", period_days=7)[0] == [3, 12, 16]


def test_the_last_lot_is_merged_where_that_is_cheaper():
    assert lots(VARYING, 70, "0.25", "ppb", merge_last_lot=True) == ([233, 178, 209], Decimal("437.5"))
    assert lots(WEEK, 200, "0.2", "luc", merge_last_lot=True)[0] == [400, 450]


def test_needs_may_be_dates_in_any_order_and_repeat():
    given = [(date(2027, 3, 9), 1), (date(2027, 3, 1), 0.1), (date(2027, 3, 1), 0.2), (date(2027, 2, 1), 0)]
    solution = solve(given, order_cost=1, holding_cost=1)
    assert [(lot.due.day, lot.quantity) for lot in solution.lots] == [(1, Decimal("0.3")), (9, 1)]


@pytest.mark.parametrize("bad", [{1: -1}, {1: float("nan")}, {1: 1e30}, {"x": 1}, {1: 1, date(2027, 3, 1): 1}])
def test_needs_that_make_no_sense_are_refused(bad):
    with pytest.raises(InputError):
        solve(bad, order_cost=1, holding_cost=1)


@given(needs.filter(bool), costs)
def test_ww_equals_brute_force_and_takes_the_shortest_first_lot_on_a_tie(needs, costs):
    first, *rest = sorted(needs)
    plans = [(first, *others) for size in range(len(rest) + 1) for others in combinations(rest, size)]
    priced = [(cost, (*plan, 99)) for plan in plans if (cost := cost_of(plan, needs, **costs)) is not None]
    solution = solve(needs, rule="ww", **costs)
    assert (solution.total_cost, (*(lot.due for lot in solution.lots), 99)) == min(priced)


@given(needs, costs)
def test_every_plan_covers_every_need_and_none_beats_ww(needs, costs):
    best = solve(needs, rule="ww", **costs).total_cost
    for rule in KNOWN_NEEDS_RULES:
        solution = solve(needs, rule=rule, **costs)
        starts = [lot.due for lot in solution.lots]
        covered = [sum(needs[day] for day in needs if a <= day < b) for a, b in pairwise([*starts, 99])]
        assert [lot.quantity for lot in solution.lots] == covered
        assert sum(covered) == sum(needs.values())
        assert best <= solution.total_cost == cost_of(starts, needs, **costs)
