"""A count says what was on the shelf, so no later correction may book the same difference again."""

import random
from collections import defaultdict
from datetime import timedelta

import pytest

from tests.support.company import MONDAY


@pytest.fixture
def not_started(company):
    """100 was assumed used on 03-01, but a count on 03-03 found it still there."""
    company.item()
    company("add-demand A 100 today --ref D --project P")
    company("run")
    company.on("03-03")("count A 100")
    yield company
    company("check")


@pytest.mark.parametrize("slip", ["change-demand D --due 2027-03-05", "shift-project P --days 4 --from 2027-03-01"])
def test_work_done_after_the_count_takes_the_counted_stock(not_started, slip):
    not_started.on("03-08")(slip)
    assert not_started.rows("stock", "on_hand", "owed") == [("0", "0")]


def test_work_done_between_two_counts_changes_neither(not_started):
    not_started.on("03-08")("count A 0")
    not_started("change-demand D --due 2027-03-05")
    assert not_started.rows("stock", "on_hand", "owed") == [("0", "0")]


def test_work_whose_counted_stock_has_gone_to_others_is_owed(not_started):
    not_started("add-demand A 70 2027-03-04")
    not_started.on("03-08")("change-demand D --due 2027-03-05")
    assert not_started.rows("stock", "on_hand", "owed") == [("0", "70")]


@pytest.mark.parametrize(("before", "counted"), [(60, 60), (1, 50)])
@pytest.mark.parametrize("revised_on", [None, "03-03", "03-04"])
def test_a_line_issued_before_and_after_a_count_returns_what_was_counted(company, before, counted, revised_on):
    company.item("--lead-days 9")
    company(f"count A {before}")
    company("add-demand A 100 today --ref D")
    assert "is still owed" in company.on("03-03")(f"count A {counted} --at start")
    if revised_on:
        company.on(revised_on)("change-demand D --note called")
    company.on("03-04")("run")
    company.on("03-05")("change-demand D --due 2027-03-22")
    assert company.stock()[0] == counted
    company("check")


@pytest.mark.parametrize(("counted", "next_morning"), [(30, ("30", "0")), (2, ("0", "3"))])
def test_plenty_left_in_the_evening_shows_that_the_days_demand_was_met(company, counted, next_morning):
    company.item("--lead-days 5")
    company("count A 5")
    company("add-demand A 10 tomorrow")
    company.on("03-02")(f"count A {counted} --at end")
    assert company.on("03-03").rows("stock", "on_hand", "owed") == [next_morning]
    company("run")
    company("check")


@pytest.mark.parametrize(("recount", "orders", "stock"), [(0, ["10"], "0"), (4, ["6"], "0"), (45, [], "45")])
def test_a_mistyped_evening_count_can_be_put_right(company, recount, orders, stock):
    company.item()
    company("add-demand A 10 today")
    company("count A 50 --at end")
    company(f"count A {recount} --at end")
    company.run_through("03-02")
    assert (company.rows("orders", "quantity"), company.rows("stock", "on_hand")) == (orders, [stock])
    company("check")


@pytest.mark.parametrize(
    "entry",
    [
        *("cancel-demand D", "add-demand A 5 2027-03-02", "change-demand D --quantity 90", "receive 1 110 --on monday"),
        *("cancel-order 1", "return 1 9 --on 2027-03-02", "count A 3 --on 2027-03-02", "undo-receipt 1"),
        "transfer A 9 --from main --to north --on -2d",
    ],
)
def test_nothing_before_a_count_changes_the_stock_after_it(company, entry):
    company.item()
    company("count A 500")
    company("add-order A 100 today")
    company("add-demand A 100 today --ref D")
    company.on("03-03")("count A 480")
    company.on("03-04")(entry)
    assert company.rows("stock", "on_hand", "owed")[0] == ("480", "0")
    company("check")


def test_a_line_that_is_said_to_be_still_owed_is_not_taken_to_be_in_a_count(company):
    company.item()
    company("count A 50")
    company.on("03-04")("count A 50")
    assert "--overdue" in company("add-demand A 20 2027-03-02 --ref D")
    company("change-demand D --overdue")
    company("add-demand A 5 2027-03-02 --overdue")
    assert company.on("03-05").stock() == (25, 0)


@pytest.mark.parametrize("seed", range(8))
def test_once_every_correction_is_in_the_records_hold_what_is_on_the_shelf(new_company, seed):
    """Work slips or shrinks and deliveries differ. Counts are true, and the paperwork comes at any later time."""
    company, dice = new_company("sqlite"), random.Random(seed)
    company.item()
    company("count A 1000")
    moves, paperwork, came_on = defaultdict(int), defaultdict(list), {}
    for number in range(1, 7):
        due, quantity = dice.randrange(8), dice.randint(10, 90)
        company(f"add-demand A {quantity} +{due}d --ref D{number}")
        used_on, used = due + dice.choice([0, 2, 5]), dice.choice([quantity, dice.randrange(1, quantity), 0])
        change = f"change-demand D{number} --quantity {used} --due {MONDAY + timedelta(used_on)}"
        paperwork[dice.randrange(15)].append(change if used else f"cancel-demand D{number}")
        moves[used_on] -= used
        due, came = dice.randrange(8), dice.randint(0, 60)
        company(f"add-order A 50 +{due}d")
        paperwork[dice.randrange(due + 1, 15)].append(f"receive {number} {came} --close")
        came_on[str(number)] = MONDAY + timedelta(due)
        moves[due] += came
    shelf = 1000
    for day in range(15):
        company.on(MONDAY + timedelta(day))
        counts = [f"count A {shelf} --at start"] * (dice.random() < 0.3)
        for line in dice.sample(entries := paperwork[day] + counts, len(entries)):
            if (answer := company.attempt(line)).exit_code:
                assert "Give the day it came" in answer.output
                company(f"{line} --on {came_on[line.split()[1]]}")
        if dice.random() < 0.5:
            company("run")
        shelf += moves[day]
    assert company.on("03-16").stock() == (shelf, 0)
    company("check")
