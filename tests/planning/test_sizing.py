from itertools import accumulate

from hypothesis import assume, given
from hypothesis import strategies as st

from planner.planning.sizing import round_up, size_lots, split_into_loads
from planner.planning.terms import Terms
from planner.rules.problem import Costs, Problem
from planner.rules.registry import RULES

terms = st.builds(
    Terms,
    min_qty=st.integers(0, 30),
    multiple=st.none() | st.integers(1, 12),
    max_qty=st.none() | st.integers(1, 60),
    rule=st.sampled_from(list(RULES)),
).filter(lambda terms: terms.max_qty is None or terms.smallest_load <= terms.largest_load)


@given(terms, st.integers(1, 200))
def test_the_supplier_accepts_every_load_and_no_smaller_total_would_do(terms, need):
    sizes = range(max(1, terms.min_qty), (terms.max_qty or 300) + 1)
    accepted = [size for size in sizes if size % (terms.multiple or 1) == 0]
    loads = split_into_loads(round_up(need, terms), terms)
    assert set(loads) <= set(accepted)
    totals = {0}
    for total in range(1, sum(loads) + 1):
        if any(total - size in totals for size in accepted):
            totals.add(total)
    assert min(total for total in totals if total >= need) == sum(loads)


def test_a_last_load_below_the_minimum_takes_from_the_one_before():
    assert split_into_loads(210, Terms(min_qty=30, max_qty=100)) == [100, 80, 30]


@given(terms, st.dictionaries(st.integers(1, 40), st.integers(1, 30), max_size=10))
def test_rounded_lots_cover_every_need_and_each_comes_only_when_stock_runs_out(terms, needs):
    assume(needs)
    days = sorted(needs)
    lots = dict(size_lots(Problem(days, [needs[day] for day in days], Costs(40, 1, 1)), terms))
    stock = dict(zip(days, accumulate(lots.get(day, 0) - needs[day] for day in days), strict=True))
    assert min(stock.values()) >= 0
    assert all(stock[day] < quantity for day, quantity in lots.items())
