"""The search for delivery days, which stops early, against trying every set of days."""

import random
from itertools import combinations

import pytest

from planner.rules.delivery_days import Freight, Wanted, cheapest_days


def cost_on(days, items, freight):
    cost, goods = 0, {}
    for item in items:
        delivered = [(max(day for day in days if day <= due), due, quantity) for due, quantity in item.needs]
        cost += item.order_cost * len({day for day, _, _ in delivered})
        for day, due, quantity in delivered:
            cost += item.holding_cost * quantity * (due - day)
            goods[day] = goods.get(day, 0) + quantity * item.price
    paid = [day for day, value in goods.items() if freight.free_from is None or value < freight.free_from]
    return cost + freight.cost * len(paid)


@pytest.mark.parametrize("free_from", [None, 60])
def test_no_other_days_are_cheaper(free_from):
    for seed in range(40):
        dice = random.Random(seed)
        items = []
        for _ in range(3):
            needs = [(day, dice.randint(1, 9)) for day in sorted(dice.sample(range(1, 9), 4))]
            items.append(Wanted(needs, dice.choice([0, 30]), dice.randint(1, 3), price=2, earliest=1, cover_days=None))
        freight = Freight(dice.choice([5, 40]), free_from, booked={})
        first, *later = sorted({day for item in items for day, _ in item.needs})
        every = ([first, *days] for count in range(len(later) + 1) for days in combinations(later, count))
        least = min(cost_on(days, items, freight) for days in every)
        assert cost_on(cheapest_days(items, freight), items, freight) == least, seed
