from random import Random

import pytest

from planner.planning.matching import best_match, suspects


def finding(surplus):
    return lambda more: abs(surplus - more)


@pytest.mark.parametrize(
    ("deliveries", "surplus", "places"),
    [
        ([40, 100, 60], 0, ()),
        ([40, 100, 60], 100, (1,)),  # one is likelier than two
        ([50, 50], 50, (0,)),
        ([40, 100, 60], 158, (1, 2)),
        ([10] * 12, 110, tuple(range(11))),  # the loads of one lot
    ],
)
def test_a_count_is_explained_by_the_fewest_and_earliest_deliveries_that_fit_best(deliveries, surplus, places):
    assert best_match(deliveries, finding(surplus)) == places


@pytest.mark.parametrize(("surplus", "is_suspect"), [(50, False), (51, True), (199, True), (200, False)])
def test_an_order_is_suspected_if_the_difference_is_between_half_and_twice_its_size(surplus, is_suspect):
    assert bool(suspects([100], finding(surplus))) == is_suspect


@pytest.mark.parametrize(("left_in_the_records", "is_suspect"), [(10, True), (9, False)])
def test_an_empty_shelf_is_a_sign_of_an_order_mostly_assumed_used_down_to_a_tenth(left_in_the_records, is_suspect):
    assert bool(suspects([-100], lambda more: max(0, left_in_the_records + more))) == is_suspect


@pytest.mark.parametrize("seed", range(20))
def test_any_three_deliveries_that_came_are_found_exactly(seed):
    dice = Random(seed)
    deliveries = dice.sample([2**power for power in range(8)], 8)  # so that each sum has one explanation
    came = tuple(sorted(dice.sample(range(8), dice.randint(1, 3))))
    assert best_match(deliveries, finding(sum(deliveries[place] for place in came))) == came
