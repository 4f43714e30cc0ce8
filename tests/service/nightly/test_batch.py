"""Leaving a group's sleeping members unread, against planning every one of them."""

import random
from datetime import timedelta

import pytest

from tests.support.company import MONDAY

ITEMS = 24


def set_up(company, dice):
    company("add-supplier Flat --delivery-cost 150")
    company("add-supplier Free --delivery-cost 90 --free-above 1500 --delivery-days mon,thu")
    items = ["item,supplier,price,order_cost,holding_cost,lead_days,multiple,rule"]
    demands = ["ref,item,quantity,due"]
    for item in range(ITEMS):
        terms = dice.randint(5, 20), dice.choice([0, 10]), 0.05, dice.randint(0, 4), dice.choice(["", 5])
        rule = "ww" if item % 7 == 0 else "joint"
        items.append(",".join(map(str, (f"I{item}", ["Flat", "Free"][item % 2], *terms, rule))))
        for number in range(3):
            demands.append(f"D{item}-{number},I{item},{dice.randint(1, 60)},{MONDAY + timedelta(dice.randint(2, 30))}")
    for kind, rows in (("items", items), ("demands", demands)):
        company(f"import {kind} " + str(company.file("\n".join(rows), f"{kind}.csv")))


def live(company, run):
    """What each night left. Most nights have no news, so a shared plan stands while members wake to order."""
    dice = random.Random(5)
    set_up(company, dice)
    nights, planned = [], 0
    for night in range(12):
        company.on(MONDAY + timedelta(night))
        if night % 4 == 3:
            company(f"add-demand I{dice.randrange(ITEMS)} {dice.randint(1, 60)} +{dice.randint(3, 12)}d")
        (summary,) = company.rows(run)
        planned += summary["planned"]
        tables = company.contents()
        nights.append(
            {
                "run": [summary[name] for name in ("orders", "setups_changed", "quantity_changed", "total_cost")],
                "plans": [point.plan for point in tables["stock_points"]],
                "orders": sorted((o.stock_point_id, o.quantity, o.due, o.basis) for o in tables["orders"]),
            }
        )
    return nights, planned


@pytest.mark.both_databases
def test_an_ordinary_run_gives_the_plans_and_orders_of_a_full_one(backend, company, new_company):
    ordinary, planned = live(company, "run")
    full, planned_in_full = live(new_company("sqlite"), "run --full")
    assert ordinary == full
    assert len(full[-1]["orders"]) >= ITEMS
    assert planned < planned_in_full / 2
