from dataclasses import replace
from statistics import mean, stdev

import pytest

from planner.errors import InputError
from planner.simulation.generators import Pattern, between, declining, generate_demand, seasonal
from planner.units import ONE

START = 738_000
PATTERN = Pattern(days=8000, empty_share=0.7, mean_quantity=100, variation=0.5, notice_days=(3, 9))


def test_demand_has_the_properties_asked_for():
    lines = generate_demand(PATTERN, START, seed=1)
    quantities = [line.quantity / ONE for line in lines]
    assert len(lines) / PATTERN.days == pytest.approx(0.3, abs=0.02)
    assert mean(quantities) == pytest.approx(100, rel=0.03)
    assert stdev(quantities) == pytest.approx(50, rel=0.08)
    assert {line.due - line.known_on for line in lines} == set(range(3, 10))
    assert all(quantity >= 1 and quantity.is_integer() for quantity in quantities)
    assert lines == sorted(lines, key=lambda line: line.known_on)


def test_the_seed_decides_the_demand():
    assert generate_demand(PATTERN, START, 1) == generate_demand(PATTERN, START, 1)
    assert generate_demand(PATTERN, START, 1) != generate_demand(PATTERN, START, 2)


def test_patterns_with_one_seed_share_their_luck():
    sparser = generate_demand(replace(PATTERN, empty_share=0.9), START, 1)
    assert set(sparser) < set(generate_demand(PATTERN, START, 1))


def test_declining_quantities_fall_to_nothing():
    lines = generate_demand(Pattern(days=6, size=declining(4)), START, 1)
    assert [line.quantity // ONE for line in lines] == [100, 75, 50, 25]


@pytest.mark.parametrize(("shape", "days"), [(between(5, 7), [5, 6]), (seasonal(10, 2), [10, 11, 375, 376])])
def test_demand_comes_only_while_its_shape_is_on(shape, days):
    lines = generate_demand(Pattern(days=400, frequency=shape), START, 1)
    assert [line.due - START for line in lines] == days


@pytest.mark.parametrize(
    "wrong",
    [{"days": 0}, {"empty_share": 1}, {"variation": -1}, {"mean_quantity": 0}, {"notice_days": (5, 2)}],
)
def test_an_impossible_pattern_is_refused(wrong):
    with pytest.raises(InputError):
        replace(PATTERN, **wrong)
