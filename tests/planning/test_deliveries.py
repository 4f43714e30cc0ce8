import random
from collections import Counter
from decimal import ROUND_HALF_UP, Decimal

import pytest

from planner.planning.deliveries import Charges, Load, rebook
from planner.units import ONE


def load(quantity, price, point_id=1, project=None, stands=True):
    quantity = int(Decimal(quantity) * ONE)
    return Load(point_id, 0, {project: quantity}, quantity, int(Decimal(price) * ONE), stands)


def charged(loads, free_above=None, money_places=2):
    """By stock point, of a charge of 100."""
    charges = Charges(100 * ONE, free_above and free_above * ONE, money_places)
    return {point_id: posting.delivery_cost / ONE for (point_id, _, _), posting in rebook(charges, loads)}


def test_the_charge_is_shared_by_value():
    assert charged([load(30, 10), load(5, 20, point_id=2)]) == {1: 75, 2: 25}


def test_what_failed_to_come_counts_towards_free_freight_but_pays_nothing():
    loads = [load(60, 10), load(50, 10, point_id=2, stands=False)]
    assert (charged(loads, free_above=1000), charged(loads, free_above=2000)) == ({1: 0}, {1: 100})


def test_a_lorry_with_no_goods_bears_none():
    assert charged([load(60, 10, stands=False)]) == {}


@pytest.mark.parametrize(("money_places", "cost"), [(0, 0), (2, 100)])
def test_free_freight_follows_the_currencys_decimals(money_places, cost):
    assert charged([load(1, "99.5")], 100, money_places) == {1: cost}


@pytest.mark.parametrize("seed", range(30))
def test_after_any_changes_the_postings_add_up_to_one_lorry(seed):
    dice = random.Random(seed)
    charges, totals = Charges(100 * ONE, 300 * ONE), Counter()
    for _ in range(8):
        lines = [
            (dice.randint(0, 30), dice.choice(["0", "3.333", "10"]), dice.randint(1, 3), dice.randint(1, 2))
            for _ in range(dice.randint(0, 4))
        ]
        lines = [line for line in lines if line[0]]
        loads = [load(*line, stands=dice.random() < 0.7) for line in lines]
        for _, posting in rebook(charges, loads):
            totals.update(cost=posting.delivery_cost, lorries=posting.deliveries)
        goods = sum((n * Decimal(price)).quantize(Decimal("0.01"), ROUND_HALF_UP) for n, price, _, _ in lines)
        drives = any(one.stands for one in loads)
        assert (totals["lorries"], totals["cost"]) == (int(drives), 100 * ONE if drives and goods < 300 else 0)
