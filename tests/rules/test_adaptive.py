import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.planning.outlook import Revision
from planner.planning.terms import Policy, Terms
from planner.rules.adaptive import Outlook, PastDemand, learn, size_first_lot
from planner.rules.problem import Options, Problem
from planner.rules.registry import lot_ends
from planner.simulation.generators import Pattern, between, generate_demand
from planner.simulation.hindsight import hindsight
from planner.simulation.rolling import experience_of, simulate
from planner.units import ONE, RATE_ONE

TODAY = 738_000
TERMS = Terms(price=2 * ONE, order_cost=100 * ONE, holding_rate=RATE_ONE // 5, rule="adaptive")
NOTHING_LEARNT = learn([], TODAY)
TEN = 10 * ONE


def weekly(weeks, until=TODAY, project=1):
    """Ten units a week, each entered two days ahead."""
    return [PastDemand(until - 7 * ago - 2, until - 7 * ago, TEN, project) for ago in reversed(range(weeks))]


def decide(demands, needs=None, terms=TERMS, most_ahead=None, experience=NOTHING_LEARNT, ends=None, cover=None):
    needs = needs or {TODAY: TEN}
    problem = Problem(list(needs), list(needs.values()), terms.costs(), Options(max_cover_days=cover))
    firm = sum(problem.quantities[: next(iter(lot_ends("ww", problem)))])
    outlook = Outlook(TODAY, demands, experience, ends or {})
    return size_first_lot(problem, firm, terms.price, most_ahead, outlook)


def company_cost(histories, terms, last_day):
    experience = experience_of(histories)
    return sum(simulate(h, terms, Policy(), TODAY - 800, last_day, experience).score for h in histories)


def test_a_cheap_item_in_steady_use_is_bought_ahead_and_the_buyer_is_told_why():
    quantity, reason = decide(weekly(40))
    assert quantity > 5 * TEN
    assert quantity % ONE == 0
    assert f"Buying {quantity // ONE - 10} more" in reason
    assert "40 lines entered in the last year" in reason


def test_a_dear_item_is_not_bought_ahead():
    assert decide(weekly(40), terms=replace(TERMS, price=5000 * ONE)).quantity == TEN


def test_an_item_asked_for_once_is_bought_ahead_only_where_others_came_back():
    cheap = replace(TERMS, price=ONE // 10)
    one_offs = learn([weekly(1, TODAY - 9 * item) for item in range(1, 40)], TODAY)
    regulars = learn([weekly(30 + item) for item in range(1, 40)], TODAY)
    assert decide(weekly(1), terms=cheap).quantity == TEN
    assert decide(weekly(1), terms=cheap, experience=one_offs).quantity == TEN
    assert decide(weekly(1), terms=cheap, experience=regulars).quantity > TEN


def test_less_is_bought_at_the_age_where_other_items_ended():
    short_lived = learn([weekly(17, TODAY - 60 - 9 * item) for item in range(40)], TODAY)
    lasting = learn([weekly(60 + item) for item in range(40)], TODAY)
    cautious, bold = (decide(weekly(15), experience=each).quantity for each in (short_lived, lasting))
    assert cautious < 5 * TEN < 15 * TEN < bold


def test_an_item_back_after_a_long_silence_is_judged_as_a_new_one():
    earlier = weekly(14, TODAY - 400) + weekly(14, TODAY - 170)
    assert decide(earlier + weekly(4)).quantity == decide(weekly(4)).quantity


def test_staples_are_trusted_only_while_new_projects_keep_coming():
    staple = [demand._replace(project=week % 8) for week, demand in enumerate(weekly(50))]
    new_projects = [weekly(1, TODAY - 30 * month, project=10 + month) for month in (1, 3, 5)]
    old_projects = [weekly(1, TODAY - 30 * month) for month in (1, 3, 5)]
    bold, cautious = (decide(staple, experience=learn([staple, *rest], TODAY)) for rest in (new_projects, old_projects))
    assert cautious.quantity < bold.quantity


def test_not_even_a_staple_is_expected_after_the_last_of_its_projects():
    staple = [demand._replace(project=week // 10) for week, demand in enumerate(weekly(50))]
    assert decide(staple, ends={project: TODAY - 70 * (4 - project) for project in range(5)}).quantity == TEN


def test_nothing_is_expected_from_a_project_past_its_end():
    assert decide(weekly(40), ends={1: TODAY}).quantity == TEN
    assert TEN < decide(weekly(40), ends={1: TODAY + 30}).quantity < decide(weekly(40)).quantity


def test_an_item_that_new_projects_keep_taking_up_is_trusted_more():
    shared = [demand._replace(project=week // 8) for week, demand in enumerate(weekly(40))]
    assert decide(shared).quantity > decide(weekly(40)).quantity


def test_shrinking_quantities_are_expected_to_go_on_shrinking():
    shrinking = [demand._replace(quantity=(50 - week) * ONE) for week, demand in enumerate(weekly(41))]
    steady = [demand._replace(quantity=30 * ONE) for demand in weekly(41)]
    assert decide(shrinking).quantity < 0.7 * decide(steady).quantity


def test_limits_cap_what_is_bought_ahead():
    assert decide(weekly(40), most_ahead=0).quantity == TEN
    assert decide(weekly(40), most_ahead=25 * ONE).quantity == 35 * ONE
    assert TEN < decide(weekly(40), cover=22).quantity <= 5 * TEN
    assert decide(weekly(40), {TODAY: TEN, TODAY + 30: TEN}, cover=22).quantity == TEN


def test_a_free_order_buys_nothing_ahead_and_free_stock_at_most_a_year():
    assert decide(weekly(40), terms=replace(TERMS, order_cost=0)).quantity == TEN
    assert 30 * TEN < decide(weekly(40), terms=replace(TERMS, price=0)).quantity < 80 * TEN


def test_the_same_facts_give_the_same_answer_whatever_their_order_and_ids():
    pattern = Pattern(400, 0.9, variation=1, notice_days=(0, 9), projects=12)
    company = [[PastDemand(*e[:4]) for e in generate_demand(pattern, TODAY - 400, seed)] for seed in range(9)]
    renamed = [[demand._replace(project=77 - demand.project) for demand in demands] for demands in company]
    experience = learn(company, TODAY)
    assert learn(reversed(renamed), TODAY) == experience == pickle.loads(pickle.dumps(experience))
    assert decide(company[0], experience=experience) == decide(renamed[0], experience=experience)


def test_learning_ignores_lines_entered_later():
    assert learn([weekly(30, TODAY + 70)], TODAY) == learn([weekly(20)], TODAY)


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    past=st.lists(st.tuples(st.integers(0, 9000), st.integers(-50, 900), st.integers(0, 10**15)), max_size=12),
    needs=st.dictionaries(st.integers(0, 900), st.integers(1, 10**15), min_size=1, max_size=6),
    price=st.sampled_from([0, 1, ONE, 10**15]),
    holding_cost=st.sampled_from([None, 0, RATE_ONE]),
    most_ahead=st.sampled_from([None, 0, 7 * ONE]),
    cover=st.sampled_from([None, 1, 30]),
)
@pytest.mark.filterwarnings("error")
def test_any_facts_give_a_lot_within_its_limits(past, needs, price, holding_cost, most_ahead, cover):
    demands = sorted(PastDemand(TODAY - ago, TODAY - ago + notice, size, None) for ago, notice, size in past)
    needs = {TODAY + day: needs[day] for day in sorted(needs)}
    terms = replace(TERMS, price=price, holding_cost=holding_cost)
    quantity, _ = decide(demands, needs, terms, most_ahead, learn([demands], TODAY), cover=cover)
    assert type(quantity) is int
    assert quantity >= needs[min(needs)]
    if most_ahead is not None:
        assert quantity <= sum(needs.values()) + most_ahead


def test_altering_demand_not_yet_known_changes_no_earlier_order():
    pattern, cut = Pattern(300, 0.8, variation=1, notice_days=(0, 20)), TODAY + 170
    company = [generate_demand(pattern, TODAY, seed) for seed in range(4)]
    altered = [
        [entry for entry in history if entry.known_on <= cut] + [Revision(cut + 1, cut + 2, 9000 * ONE)]
        for history in company
    ]

    def orders(histories, until):
        outcome = simulate(histories[0], TERMS, Policy(), TODAY - 20, TODAY + 300, experience_of(histories))
        return [(o.ordered_on, o.due, o.quantity) for o in outcome.orders if o.ordered_on <= until]

    assert len(orders(company, cut)) >= 3
    assert orders(company, cut) == orders(altered, cut)
    assert orders(company, cut + 9) != orders(altered, cut + 9)


def test_with_all_demand_known_it_finds_the_optimum():
    history = generate_demand(Pattern(300, 0.5, variation=1, notice_days=(700, 700)), TODAY, seed=1)
    best = hindsight(history, TERMS, Policy(), TODAY - 800, TODAY + 300)
    assert company_cost([history], TERMS, TODAY + 300) == best.score


def test_it_beats_ww_where_each_item_is_used_for_four_months():
    patterns = [
        Pattern(700, 0.8, 20, 0.8, (0, 14), frequency=between(start, start + 120)) for start in range(0, 400, 20)
    ]
    company = [generate_demand(pattern, TODAY, seed) for seed, pattern in enumerate(patterns)]
    adaptive, ww = (
        company_cost(company, replace(TERMS, price=8 * ONE, rule=rule), TODAY + 700) for rule in ("adaptive", "ww")
    )
    assert adaptive < 0.9 * ww


def test_importing_the_rule_does_not_load_numpy():
    check = "import sys, planner.rules.adaptive; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", check], check=True, cwd=Path(__file__).parents[2])


def test_little_is_bought_ahead_where_quantities_have_long_been_falling():
    falling = [demand._replace(quantity=(130 - 2 * week) * ONE) for week, demand in enumerate(weekly(60))]
    assert decide(falling).quantity < 10 * TEN < decide(weekly(60)).quantity
