import pytest

from planner.planning.model import Lot
from planner.planning.nervousness import STEADY, compare_plans, rolled_forward
from planner.planning.netting import Netting
from planner.units import BEGINNING

TODAY = 740_000


def plan(*lots):
    return [Lot(TODAY + days, quantity, TODAY + days) for days, quantity in lots]


def test_near_dates_weigh_more():
    # Weights 1, 1/2 and 1/3: (20 + 50/2 + 50/3) over (220 + 50/2 + 50/3).
    found = compare_plans(plan((0, 100), (7, 50)), TODAY + 14, plan((0, 120), (14, 50)), TODAY)
    assert found == (2, 120, pytest.approx(37 / 157))


def test_a_first_plan_scores_nothing():
    assert compare_plans([], BEGINNING, plan((3, 10)), TODAY) == STEADY


def test_a_lot_beyond_the_last_need_is_extension():
    assert compare_plans(plan((3, 10)), TODAY + 5, plan((3, 10), (6, 10)), TODAY) == STEADY
    assert compare_plans(plan((3, 10)), TODAY + 5, plan((3, 10), (5, 10)), TODAY).setups_changed == 1


def test_a_day_passing_is_no_change():
    previous = rolled_forward(plan((-3, 10), (-1, 5)), TODAY, Netting(TODAY), None)
    assert compare_plans(previous, TODAY - 1, plan((0, 15)), TODAY) == STEADY
