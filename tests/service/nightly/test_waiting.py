"""The price of waiting, and the margins against late suppliers. Every day is a working day."""

import random
from datetime import timedelta
from decimal import Decimal

import pytest

from tests.support.company import MONDAY, as_date
from tests.support.schedules import sheet, slip


@pytest.fixture
def priced(company):
    company("settings workdays=mon-sun late_cost=100")
    return company


def waiting(company, options=""):
    return company.cost("late_days", options), company.cost("late_cost", options)


def two_lines_that_wait(company):
    company.item("--lead-days 5")
    company("add-demand A 4 2027-03-03 --project Elm")
    company("add-demand A 6 2027-03-03 --project Oak")


@pytest.mark.both_databases
def test_w1_each_line_pays_for_each_evening_and_the_total_keeps_its_meaning(priced):
    two_lines_that_wait(priced)
    priced.run_through("03-08")
    assert waiting(priced) == (6, 600)
    assert priced.cost() == 100
    assert priced.rows("report costs --by day --from 2027-03-03 --to 2027-03-06", "late_days") == [2, 2, 2, 0]
    assert priced.rows("backtest --rule lfl --to 2027-03-07", "late_days", "late_cost") == [(6, "600.00")]
    assert priced.rows("backtest --rule lfl", "late_days") == [6]  # though its period ends on the day they are due
    priced("check")


def test_missed_nights_count_and_a_project_may_have_its_own_price(priced):
    priced("add-project Oak --late-cost 7")
    two_lines_that_wait(priced)
    priced("run")
    priced.on("03-09")("run")
    assert priced.rows("report costs --by project", "project", "late_cost") == [("Elm", "300.00"), ("Oak", "21.00")]
    assert priced.rows("backtest --rule ww --to 2027-03-07", "late_cost") == ["321.00"]


@pytest.mark.parametrize("change", ["settings late_cost=1", "add-project Elm --late-cost 1"])
def test_a_new_price_leaves_earlier_evenings_as_they_were(priced, change):
    priced.item("--lead-days 5")
    priced("add-demand A 4 2027-03-03 --project Elm")
    priced("run")
    priced.on("03-05")(change)
    priced.on("03-08")("run")
    assert waiting(priced) == (3, 201)


def test_without_a_price_the_days_are_counted_and_the_report_says_how_to_set_one(company):
    company("settings workdays=mon-sun")
    two_lines_that_wait(company)
    company.run_through("03-08")
    assert waiting(company) == (6, 0)
    assert "late_cost" in company("report costs").splitlines()[-1]


@pytest.mark.parametrize(
    ("receipts", "entry", "days"),
    [
        ("assumed", "receive 1 --on 2027-03-06", 3),
        ("assumed", "receive 1", 0),  # a guessed date blames nobody
        ("assumed", "change-order 1 --due 2027-03-09", 6),
        ("confirmed", "receive 1 --on 2027-03-03", 0),
        ("confirmed", "receive 1 --on 2027-03-04", 1),
        ("confirmed", "receive 1", 4),
    ],
)
def test_late_paperwork_corrects_the_waiting_on_the_day_it_is_entered(priced, receipts, entry, days):
    priced(f"settings receipts={receipts}")
    priced.item("--lead-days 2")
    priced("add-demand A 10 2027-03-03")
    priced.run_through("03-07")
    settled = waiting(priced)
    priced(entry)
    priced.run_through("03-11")
    assert waiting(priced) == (days, 100 * days)
    assert waiting(priced, "--to 2027-03-06") == settled
    priced("check")


@pytest.mark.parametrize("where", ["edit-item A", "edit-supplier S"])
def test_w2_a_margin_that_is_set_takes_up_a_slip(priced, where):
    priced.item("--lead-days 2 --supplier S")
    priced(f"{where} --safety-days 3")
    priced("add-demand A 10 2027-03-20")
    priced.run_through("03-15")
    assert priced.orders() == [(10, "03-15", "03-17")]
    assert "instead of 2027-03-20, because a margin of 3 working day(s) is set" in " ".join(
        priced.rows("explain 1", "text")
    )
    priced("change-order 1 --due 2027-03-19")
    assert priced.rows("alerts") == []


def test_a_margin_is_in_working_days_and_postponing_keeps_it(company):
    company.item("--safety-days 6")
    company("add-demand A 10 2027-03-14 --ref D")  # a Sunday
    company.run_through("03-04")
    assert company.orders() == [(10, "03-04", "03-04")]
    assert company.rows("alerts") == []
    company("change-demand D --due 2027-03-30")
    assert company.rows("alerts", "kind", "needed") == [("postpone", "2027-03-22")]


def half_came_three_days_late(company):
    """Twenty of supplier S's orders in February."""
    company.on("02-01").item("--supplier S", code="PAST")
    for number in range(1, 21):
        company(f"add-order PAST 1 2027-02-{number:02d}")
    company.on("02-28")
    for number in range(1, 21):
        company(f"receive {number} --on 2027-02-{number + 3 * (number % 2):02d}")
    company.on(MONDAY)


def cheap_and_dear(company):
    for code, quantity in (("CHEAP", 1), ("DEAR", 1000)):
        company.item("--supplier S --lead-days 2", code=code)
        company(f"add-demand {code} {quantity} 2027-03-31")


@pytest.mark.both_databases
def test_w3_a_cheap_lot_gets_a_margin_and_a_dear_one_none(priced):
    half_came_three_days_late(priced)
    cheap_and_dear(priced)
    priced("run")
    assert priced.plan() == [(1, "03-28"), (1000, "03-31")]
    priced.on("03-26")("run")
    (told,) = [text for section, text in priced.rows("explain 21", "section", "text") if section == "margin"]
    assert told == (
        "It was asked for 2027-03-28 instead of 2027-03-31, because its supplier is reckoned to be late with 50% of "
        "its lines; that is expected to save about 150 in waiting, for 1.5 in holding."
    )
    priced("settings postpone_days=1")
    assert priced.rows("alerts", "kind").count("postpone") == 0


@pytest.mark.parametrize("freight", [0, 50])
def test_w4_without_a_price_there_is_no_margin_and_a_new_price_reaches_a_sleeping_plan(company, freight):
    company("settings workdays=mon-sun")
    half_came_three_days_late(company)
    company(f"edit-supplier S --delivery-cost {freight}")
    company("add-item A --price 10 --order-cost 100 --holding-cost 1 --supplier S")
    company("add-demand A 1 2027-03-31")
    company("run")
    assert company.plan() == [(1, "03-31")]
    for price, day in ((100, "03-28"), (0, "03-31")):
        company(f"settings late_cost={price}")
        company("run")
        assert company.plan() == [(1, day)]


def test_new_receipts_reach_a_sleeping_plan(priced):
    priced.on("02-01").item("--supplier S")
    priced("add-demand A 1 2027-03-31")
    priced.item("--supplier S", code="B")
    priced("add-order B 1 2027-02-03")
    priced.run_through("02-05")
    assert priced.plan() == [(1, "03-31")]
    priced("receive 1 --on 2027-02-05")
    priced.on("02-06")("run")
    assert priced.plan() == [(1, "03-29")]


@pytest.mark.parametrize(
    ("day", "entries", "days_late"),
    [
        ("03-02", ["change-order 1 --due 2027-03-08", "send DL-000001 --by-hand"], 1),
        ("03-02", ["change-order 1 --due 2027-03-08 --by-supplier"], 4),
        ("03-07", ["change-order 1 --due 2027-03-08", "send DL-000001 --by-hand"], 4),
        ("03-02", ["change-order 1 --due 2027-03-03"], 4),
    ],
)
def test_lateness_runs_from_the_day_asked_for(priced, day, entries, days_late):
    priced("settings receipts=confirmed")
    priced.item("--supplier S")
    priced("add-order A 5 2027-03-05 --unsent")
    priced("send DL-000001 --by-hand")
    for entry in entries:
        priced.on(day)(entry)
    priced.on("03-09")("receive 1")
    assert priced.rows("report suppliers", "receipts", "p90_days_late") == [(1, days_late)]


def test_what_was_assumed_never_sent_or_replaced_says_nothing_of_the_supplier(priced):
    priced.item("--supplier S")
    priced("add-order A 5 2027-03-02")
    priced("add-order A 5 2027-03-03")
    priced.run_through("03-05")
    priced("receive 2 --on 2027-03-03")
    priced("return 2 5 --replace-by 2027-03-07")
    priced("settings placing=confirmed")
    priced("add-order A 5 2027-03-06 --unsent")
    priced.on("03-09")("receive 2")
    priced("receive 3")
    assert priced.rows("report suppliers", "receipts", "on_time_share") == [(1, "1.0000")]


def test_the_report_on_suppliers(priced):
    half_came_three_days_late(priced)
    figures = {"supplier": "S", "receipts": 20, "on_time_share": "0.5000", "mean_days_late": "1.5", "p90_days_late": 3}
    assert priced.rows("report suppliers") == [figures | {"safety_days": 3}]
    assert priced.rows("report suppliers --to 2027-02-03", "receipts") == [1]
    priced("edit-supplier S --safety-days 1")
    assert priced.rows("report suppliers", "safety_days") == [1]


@pytest.mark.parametrize("tried_on", ["03-07", "03-10"])
@pytest.mark.parametrize("freight", [0, 40])
def test_w5_a_perishable_lot_is_bought_again_whether_or_not_it_has_come(priced, tried_on, freight):
    priced(f"add-supplier S --delivery-cost {freight}")
    priced.item("--lead-days 2 --perishable --supplier S")
    slip(priced, sheet(("T", "03-08")))
    priced("add-demand A 61 --project Elm --task T")
    priced.run_through(tried_on)
    assert Decimal(slip(priced, sheet(("T", "04-08")), "--dry-run")["cost_change"]) == 710 + freight


def whole_cost(company):
    company("replay --to 2027-04-12")
    company.on("04-12")
    return company.cost() + company.cost("late_cost")


@pytest.mark.parametrize("seed", range(2))
def test_the_price_of_a_slip_is_what_the_nights_then_book_and_the_backtest_agrees(new_company, seed):
    dice = random.Random(seed)
    kept = new_company("sqlite")
    kept("settings workdays=mon-sun late_cost=100")
    half_came_three_days_late(kept)
    kept(f"edit-supplier S --delivery-cost {seed * 40}")
    starts = {task: MONDAY + timedelta(dice.randint(14, 35)) for task in "TUV"}
    slip(kept, sheet(*((task, f"{day:%m-%d}") for task, day in starts.items())))
    for code in "AB":
        kept(f"add-item {code} --price 10 --order-cost 30 --holding-cost 1 --lead-days 6 --supplier S")
        for task in starts:
            kept(f"add-demand {code} {dice.randint(1, 9)} --project Elm --task {task}")
    kept.run_through("03-02")
    moved = new_company("sqlite", copy_of=kept).on("03-03")
    starts["T"] = as_date("03-05")
    foreseen = slip(moved, sheet(*((task, f"{day:%m-%d}") for task, day in starts.items())))["cost_change"]
    assert whole_cost(moved) - whole_cost(kept) == Decimal(foreseen)
    assert waiting(moved) == (8, 800)
    booked = [
        row for row in moved.rows("report costs --by item", "item", "total_cost", "late_cost") if row[0] != "PAST"
    ]
    rule = "joint" if seed else moved.rows("settings", "value")[moved.rows("settings", "key").index("rule")]
    assert sorted(booked) == moved.rows(
        f"backtest --rule {rule} --by item --to 2027-04-11", "item", "total_cost", "late_cost"
    )


@pytest.mark.parametrize(
    "line", ["settings late_cost=-1", "add-project Elm --late-cost -1", "edit-item A --safety-days -1"]
)
def test_a_negative_price_or_margin_is_refused(priced, line):
    priced.item()
    assert "negative" in priced.refuses(line)


def test_a_backtest_of_a_file_takes_a_price_of_waiting(nowhere):
    file = nowhere.file("item,quantity,due,price\nA,4,2027-01-13,10\nA,6,2027-01-13,10\n")
    line = f"backtest --file {file} --rule ww --notice-days 2 --set lead_days=3 --set order_cost=5"
    assert nowhere.rows(f"{line} --late-cost 100", "late_days", "late_cost") == [(2, "200.00")]
    assert "--late-cost AMOUNT" in nowhere(line)
    assert "late_cost" in nowhere.attempt(f"{line} --late-cost -1").stderr.replace(" ", "_").replace("-", "_")
