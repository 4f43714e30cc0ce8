"""Tests that start with a letter and a number are the scenarios of that name."""

import json
import random
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from planner import Planner, solve
from planner.rules.registry import RULES
from planner.service.actor import Actor
from planner.units import to_date
from tests.support.company import MONDAY
from tests.support.needs import shared


def week_example(company, options=""):
    company("settings workdays=mon-sun")
    company.item(f"--rule rsm --order-cost 200 --holding-cost 0.2 {options}")
    for quantity, day in ((100, 1), (100, 2), (200, 4), (100, 6), (350, 8)):
        company(f"add-demand A {quantity} 2027-03-0{day}")


def nervousness(company):
    return company.rows("report nervousness", "setups_changed", "quantity_changed")[0]


def test_r1_running_again_commits_nothing(company):
    company.item()
    company("add-demand A 3 today")
    for _ in range(3):
        company("run --full")
    assert company.orders() == [(3, "03-01", "03-01")]
    assert company.cost("ordering_cost") == 100
    assert nervousness(company) == (0, "0")


@pytest.mark.both_databases
def test_r2_runs_that_start_together_give_one_order(company):
    company.item()
    company("add-demand A 100 today")
    runs = [company.start("run") for _ in range(3)]
    assert [("Run of" in run.communicate()[0], run.returncode) for run in runs] == [(True, 0)] * 3
    assert company.orders() == [(100, "03-01", "03-01")]


def test_r3_only_the_first_lot_is_committed(company):
    week_example(company)
    company("run")
    assert (company.orders(), company.plan()) == ([(500, "03-01", "03-01")], [(350, "03-08")])
    company.run_through("03-09")
    assert company.orders() == [(500, "03-01", "03-01"), (350, "03-08", "03-08")]
    assert company.cost() == sum(map(Decimal, company.rows("runs", "total_cost"))) == 640
    assert nervousness(company) == (0, "0")


def test_r4_news_changes_the_plan_but_not_the_order(company):
    week_example(company)
    company.run_through("03-02")
    company.on("03-03")("add-demand A 50 2027-03-05 --project School --ref EXTRA")
    company("run")
    assert (company.orders(), company.plan()) == ([(500, "03-01", "03-01")], [(400, "03-06")])
    company.run_through("03-09")
    assert (nervousness(company), company.cost()) == ((2, "750"), 770)
    changes = company.rows("report nervousness --changes", "day", "instability", "cause")
    assert changes == [("2027-03-03", "1.000000", "EXTRA entered: 50 due 2027-03-05 for School")]
    assert company.rows("plan A --on 2027-03-02", "quantity", "due") == [("350", "2027-03-08")]
    assert company.rows("plan A --on 2027-03-05", "quantity", "due") == [("400", "2027-03-06")]


def test_r5_one_run_settles_missed_nights_and_invents_no_past_orders(company):
    company.item()
    company("add-demand A 100 2027-03-02")
    company("add-demand A 100 2027-03-04")
    company("run")
    company.on("03-08")("run")
    assert company.orders() == [(200, "03-08", "03-08")]
    assert company.rows("orders", "late") == [True]
    assert company.cost("shortage_unit_days") == 1000
    assert company.rows("alerts", "kind", "quantity") == [("overdue", "200")]


def test_r6_one_failing_stock_point_does_not_stop_the_others(company):
    for code in "ABC":
        company.item("--max-qty 0.001" if code == "B" else "", code)
        company(f"add-demand {code} 10 today")
    result = company.attempt("run")
    assert (result.exit_code, "B: a lot of 10 would take 10000 orders" in result.stderr) == (1, True)
    assert company.rows("orders", "item") == ["A", "C"]
    assert company.attempt("status").exit_code == 1
    company("edit-item B --max-qty none")
    company("run")
    assert company.rows("orders", "item") == ["A", "C", "B"]
    assert "is done" in company("status")


@pytest.mark.both_databases
def test_costs_wait_for_a_stock_point_that_failed_unexpectedly(company):
    company.item()
    company("count A 5")
    company("add-demand A 10 +9d")
    company("run")
    company.sql("UPDATE terms SET rule = 'gone'")
    assert "A: KeyError" in company.on("03-04").attempt("run --full").stderr
    assert company.rows("report costs", "settled_through", "holding_cost") == [("2027-02-28", "0.00")]
    company.sql("UPDATE terms SET rule = 'lfl'")
    company("run")
    assert company.rows("report costs", "settled_through", "holding_cost") == [("2027-03-03", "15.00")]


def test_r7_new_terms_leave_earlier_reports_alone(company):
    company.item()
    company("add-demand A 10 today")
    company("run")
    company.on("04-01")("edit-item A --price 12 --order-cost 80")
    company("add-demand A 10 today")
    company("run")
    by_month = company.rows("report costs --by month", "month", "ordering_cost", "purchase_value")
    assert by_month == [("2027-03", "100.00", "100.00"), ("2027-04", "80.00", "120.00")]


def test_holding_is_charged_at_each_days_terms_and_settings(company):
    company("add-item A --price 365 --order-cost 1")
    company("count A 10")
    company("run")
    company.on("03-03")("settings holding_rate=50%")
    company.on("03-04")("edit-item A --price 730")
    company.on("03-05")("run")
    assert company.rows("report costs --by day", "holding_cost") == ["2.00", "2.00", "5.00", "10.00"]


def test_d1_a_lot_is_committed_on_its_release_date(company):
    company.item("--lead-days 3")
    company("add-demand A 10 2027-03-08")
    company.run_through("03-08")
    assert company.orders() == [(10, "03-03", "03-08")]


@pytest.mark.parametrize("closed", ["closed_days=2027-03-26,2027-03-29", "holidays=SE", "holidays=DE-BY"])
@pytest.mark.both_databases
def test_d2_closed_days_do_not_count_as_lead_time(company, closed):
    company.item("--lead-days 2")
    company("add-demand A 10 2027-03-30")
    company("run")
    company(f"settings {closed}")
    company("replay --to 2027-03-30")
    assert company.orders() == [(10, "03-24", "03-30")]


def test_d3_a_need_inside_the_lead_time_is_ordered_once_and_flagged_late(company):
    company.item("--lead-days 5")
    assert "2027-03-08 is the earliest" in company("add-demand A 40 2027-03-03")
    company.run_through("03-10")
    assert company.orders() == [(40, "03-01", "03-08")]
    assert company.rows("orders", "late") == [True]


def test_d3_after_todays_run_the_earliest_delivery_is_a_day_later(company):
    company.item("--lead-days 5")
    company("run")
    assert "2027-03-09 is the earliest" in company("add-demand A 40 2027-03-03")


def test_d4_a_sunday_need_is_delivered_on_friday(company):
    company.item()
    company("add-demand A 10 2027-03-07")
    company.run_through("03-08")
    assert (company.orders(), company.cost("holding_cost")) == ([(10, "03-05", "03-05")], 20)


def test_d5_the_business_date_is_the_companys(company):
    company("settings timezone=Australia/Sydney")
    with company.actor() as actor:
        begun = Actor.begin(actor.database, None, datetime(2027, 3, 1, 20, tzinfo=UTC))
    assert str(to_date(begun.today)) == "2027-03-02"


def test_nothing_is_dated_before_the_last_run_or_far_after_it(company):
    company.item()
    company.on("03-05")("run")
    for line in ("run", "add-demand A 1 +3d", "count A 1", "edit-item A --price 1"):
        assert "have reached 2027-03-05" in company.on("03-04").refuses(line)
        assert "--force" in company.on("04-06").refuses(line)
    company("--force run")
    company.on("06-01")("run --force")
    assert company.rows("runs", "day") == ["2027-03-05", "2027-04-06", "2027-06-01"]


def test_the_horizon_keeps_far_needs_out_of_the_plan(company):
    company("settings horizon_days=7")
    company.item("--rule ww --holding-cost 0")
    for due in ("today", "+7d", "+8d"):
        company(f"add-demand A 10 {due}")
    company("run")
    assert (company.orders(), company.plan()) == ([(20, "03-01", "03-01")], [])
    company.on("03-02")("run")
    assert company.plan() == [(10, "03-09")]


@pytest.mark.parametrize(
    ("change_cost", "plan"),
    [(0, [(10, "03-08"), (150, "03-09")]), (49, [(10, "03-08"), (150, "03-09")]), (50, [(160, "03-08")])],
)
def test_damping_keeps_dates_unless_new_ones_save_more_than_they_cost(company, change_cost, plan):
    company(f"settings change_cost={change_cost}")
    company.item("--rule ww")
    company("add-demand A 10 2027-03-08")
    company("add-demand A 10 2027-03-09 --ref GROWS")
    company("run")
    company.on("03-02")("change-demand GROWS --quantity 150")  # a lot of its own now saves 50
    company("run")
    assert company.plan() == plan


def test_damping_never_keeps_a_date_that_is_too_late(company):
    company.item("--rule ww --change-cost 1000000")
    company("add-demand A 10 2027-03-08")
    company("run")
    company.on("03-02")("add-demand A 5 2027-03-04")
    company("run")
    assert company.plan() == [(15, "03-04")]


@pytest.mark.parametrize("seed", range(2))
def test_with_all_demand_known_nightly_runs_commit_what_solve_gives(company, seed):
    dice, expected, cost = random.Random(seed), [], 0
    with Planner(company.db, today=MONDAY) as planner:
        planner.settings(workdays="mon-sun")
        for number, rule in enumerate([name for name, rule in RULES.items() if not rule.buys_ahead] * 3):
            needs = [(MONDAY + timedelta(dice.randrange(30)), dice.randint(1, 90)) for _ in range(dice.randint(1, 9))]
            terms = {"rule": rule, "order_cost": dice.choice([0, 40, 300]), "holding_cost": dice.choice([0, 0.25, 2])}
            terms |= {"max_cover_days": dice.choice([None, 8]), "merge_last_lot": dice.random() < 0.4}
            planner.add_item(f"I{number}", price=1, **terms)
            for due, quantity in needs:
                planner.add_demand(f"I{number}", quantity, due)
            solution = solve(needs, **terms)
            expected += [(f"I{number}", lot.due, lot.quantity) for lot in solution.lots]
            cost += solution.total_cost
        company("replay --to 2027-03-31")
        assert sorted((row["item"], row["due"], row["quantity"]) for row in planner.orders()) == sorted(expected)
    assert (company.cost(), nervousness(company)) == (cost, (0, "0"))


@pytest.mark.parametrize(
    ("history", "rule", "first", "last"),
    [
        ("drywall", "rsm-guarded", "2022-12-13", "2024-12-05"),
        pytest.param("aid", "sm", "2009-01-04", "2015-12-31", marks=pytest.mark.long),
    ],
)
def test_a_real_history_replays_to_its_expected_cost(new_company, history, rule, first, last):
    data, company = shared("data"), new_company("sqlite").on(first)
    company(f"settings workdays=mon-sun rule={rule}")
    company(f"import items {data / history / 'items.csv'}")
    company(f"import demands {data / history / 'demands.csv'}")
    assert "100%" in company(f"replay --to {last}")
    expected = json.loads((data / "expected.json").read_text(), parse_float=Decimal)[history][rule]
    assert company.cost("orders") == expected["orders"]
    assert company.cost() == expected["total_cost"]
    company("check")
