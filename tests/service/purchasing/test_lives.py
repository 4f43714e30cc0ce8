"""The planner against a supplier, a buyer, a shelf and a count of the lorries that share no code with it.

PLANNER_TEST_LIVES is how many lives are lived on each database, or a range of seeds such as 100-200. With
PLANNER_TEST_TALLY set to a file, each life adds a line there of what happened in it.
"""

import json
import os
import random
from datetime import date, timedelta
from pathlib import Path

import pytest

from planner import Planner
from planner.service.queries.company import check
from tests.service.purchasing.life import FIRST_DAY, LEAD, Life
from tests.service.purchasing.post import MOMENTS

BUSY_DAYS = 4
LIVES_TO_A_KILL = 50


def seeds(by_default):
    first, _, end = os.environ.get("PLANNER_TEST_LIVES", str(by_default)).rpartition("-")
    return range(int(first or 0), int(end))


def lives():
    """The first three on each database have a kill, one at each moment; and so has one in fifty of the rest."""
    for backend, by_default in (("sqlite", 30), ("postgresql", 6)):
        for seed in seeds(by_default):
            is_killed = seed % (len(MOMENTS) * LIVES_TO_A_KILL) < len(MOMENTS)
            moment = list(MOMENTS)[seed % len(MOMENTS)] if is_killed else None
            marks = [] if is_killed and seed != 2 else [pytest.mark.both_databases]
            yield pytest.param(backend, seed, moment, id=f"{backend}-{seed}", marks=marks)


def points(life):
    return {(item, place) for item, place, _, _ in life.needs}


def assert_nothing_is_bought_twice_or_dropped(life, new):
    for point in points(life):
        supply = life.goods[point] + life.to_come(point)
        assert supply >= life.needed(point, life.today + LEAD)
        if any((wish.item, wish.place) == point for wish in new):
            assert supply <= life.needed(point, date.max)


def assert_stock_is_the_shelf(life):
    stock = {
        (row["item"], row["location"]): (row["on_hand"], row["owed"], row["on_order"]) for row in life.planner.stock()
    }
    shelf = {p: (max(0, life.balance(p)), max(0, -life.balance(p)), life.to_come(p)) for p in points(life)}
    assert {point: row for point, row in stock.items() if any(row)} == {p: row for p, row in shelf.items() if any(row)}


def assert_open_lines_are_the_buyers(life):
    recorded = {
        row["order"]: (row["supplier"], row["quantity"], row["received"], row["due"], row["price"])
        for row in life.look_up_papers()
        if row["status"] == "open"
    }
    assert recorded == {w.number: (w.supplier, w.ordered, w.came, w.due, w.price) for w in life.buyer.open_wishes()}


def papers_that_differ(life):
    """Those of which the supplier means to bring something else than our open lines."""
    ours = {
        (w.paper, w.supplier, w.number, w.item, w.rest, w.due, w.price, life.addresses[w.place])
        for w in life.buyer.open_wishes()
    }
    theirs = {
        (p.paper, name, number, p.item, p.rest, p.due, p.price, p.address)
        for name, supplier in life.suppliers.items()
        for number, p in supplier.to_bring().items()
    }
    return {paper for paper, *_ in ours ^ theirs}


def audit_papers(life):
    """Returns the purchase orders that wait to be sent."""
    assert_open_lines_are_the_buyers(life)
    rows = life.planner.deliveries()
    waiting, differing = {row["delivery"] for row in rows if row["to_send"]}, papers_that_differ(life)
    assert differing <= waiting
    assert waiting - life.in_doubt <= differing
    assert sum(row["delivery_cost"] for row in rows) == life.buyer.freight()
    return [row for row in rows if row["to_send"]]


def morning(life):
    assert_nothing_is_bought_twice_or_dropped(life, life.run())
    assert_stock_is_the_shelf(life)


def evening(life, *, reliably):
    life.lorries_come(reliably=reliably)
    life.planner.today += timedelta(1)


def is_over(life):
    is_all_here = not life.buyer.open_wishes() and not any(one.to_bring() for one in life.suppliers.values())
    return is_all_here and all(life.goods[point] >= life.needed(point, date.max) for point in points(life))


@pytest.mark.parametrize(("backend", "seed", "moment"), list(lives()))
def test_the_supplier_the_site_and_the_records_agree(request, company, backend, seed, moment):
    dice = random.Random(f"{seed} {backend}")
    kill_from = FIRST_DAY + timedelta(dice.randint(0, 2))
    with Planner(company.db, today=FIRST_DAY) as planner:
        life = Life(planner, company.folder, dice)
        life.set_up()
        for day in range(BUSY_DAYS):
            morning(life)
            for _ in range(dice.randint(1, 4) if day else dice.randint(0, 1)):
                life.act()
            for row in audit_papers(life):
                if moment and life.today >= kill_from and (row["revision"] is not None or row["due"] >= life.today):
                    life.send_and_be_killed(row, company, request.getfixturevalue("mail_server")(), moment)
                    moment = None
                elif dice.random() < (0.5 if day else 0.9):
                    life.send(row)
                else:
                    life.happened["a paper is forgotten"] += 1
            evening(life, reliably=False)

        morning(life)
        waiting = audit_papers(life)
        alerted = [alert["delivery"] for alert in planner.alerts() if alert["kind"] == "unsent"]
        assert sorted(alerted) == sorted(row["delivery"] for row in waiting)
        while waiting or not is_over(life):
            assert life.today < FIRST_DAY + timedelta(20)
            for row in waiting:
                life.send(row)
            evening(life, reliably=True)
            morning(life)
            waiting = audit_papers(life)
    with company.on(life.today).actor() as actor:
        assert [row for row in check(actor).rows if not row.ok] == []
    if tally := os.environ.get("PLANNER_TEST_TALLY"):
        with Path(tally).open("a") as file:
            print(json.dumps(life.happened), file=file)
