"""A count says what was on the shelf, so no later correction may book the same difference again."""

import pytest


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


@pytest.mark.parametrize(
    "entry", ["cancel-demand D", "add-demand A 5 2027-03-02", "change-demand D --quantity 90", "receive 1 110"]
)
def test_an_entry_about_a_day_before_the_count_asks_for_a_look(company, entry):
    company.item()
    company("add-demand A 100 today --ref D")
    company("run")
    company.on("03-03")("count A 0")
    assert "count again" in company(entry)


def test_an_early_delivery_that_a_count_may_hold_is_pointed_out(company):
    company.item()
    company("add-order A 100 2027-03-10")
    company.on("03-04")("count A 100")
    assert "found 100 extra" in company.on("03-05")("receive 1")
