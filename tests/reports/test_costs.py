import csv
import io

import pytest

from tests.support.worked_example import CLINIC, live

FIGURES = ("orders", "ordering_cost", "holding_cost", "total_cost", "purchase_value", "shortage_unit_days")


@pytest.fixture
def company(company):
    return live(company)


def test_the_total_is_the_hand_worked_one_in_every_format(company):
    expected = ["2", "90.00", "11.00", "101.00", "308.00", "8", "3.4", "0.6667"]  # 110 x 7.30 over 235 is 3.4 days
    (as_json,) = company.rows("report costs")
    assert [str(value) for value in as_json.values()] == [*expected, "2027-03-05", "1", "0.00", "0.00", "1", "0.00"]
    assert list(csv.reader(io.StringIO(company.attempt("report costs --format csv").stdout)))[1][:8] == expected
    table = company.attempt("report costs")
    assert (table.stdout.splitlines()[2].split()[:8], "settled through 2027-03-05" in table.stderr) == (
        [*expected[:-1], "66.7%"],
        True,
    )


def test_projects_share_orders_by_quantity_and_holding_by_who_the_stock_waited_for(company):
    assert company.rows("report costs --by project", "project", *FIGURES) == [
        ("School", 1, "45.00", "0.00", "45.00", "89.00", "8"),
        (CLINIC, 1, "30.00", "6.00", "36.00", "146.00", "0"),
        (None, 0, "15.00", "5.00", "20.00", "73.00", "0"),
    ]


@pytest.mark.both_databases
def test_the_other_groupings(company):
    for by, (board, stud) in {
        "item": ("BOARD", "STUD"),
        "supplier": ("Mill", None),
        "location": ("main", "site"),
        "rule": ("ww", "lfl"),
    }.items():
        assert company.rows(f"report costs --by {by}", by, "total_cost") == [(board, "71.00"), (stud, "30.00")]
    assert company.rows("report costs --by day", "total_cost") == ["63.00", "33.00", "3.00", "1.00", "1.00"]
    assert company.rows("report costs --by month", "month", "total_cost") == [("2027-03", "101.00")]


def test_a_period_counts_only_its_own_days(company):
    assert company.cost(options="--from 2027-03-03 --to 2027-03-04") == 4
    assert company.cost(options="--from 2027-03-06") == company.cost(options="--to 2027-02-28") == 0
    assert "after its end" in company.refuses("report costs --from 2027-03-04 --to 2027-03-03")


def test_later_news_does_not_move_earlier_shares(company):
    before = company.rows("report costs --by project --to 2027-03-05")
    company("add-demand BOARD 10 +5d --project Depot")
    company("cancel-demand PD-000002")
    company.run_through("03-08")
    after = company.rows("report costs --by project --to 2027-03-05")
    assert after == [row | {"settled_through": "2027-03-07"} for row in before]


@pytest.mark.both_databases
def test_the_largest_values_stay_exact_for_decades(backend, new_company):
    company = new_company(backend)
    company("add-item GOLD --price 1000000000 --order-cost 1000000000 --holding-cost 1000000000")
    company("count GOLD 1000000000")
    company.on("2057-03-01")("run --force")
    assert company.cost() == company.cost(options="--by item") == 10**18 * 10958


def test_nervousness_is_averaged_over_all_nights_and_goes_to_the_project_with_the_news(company):
    company("add-demand STUD 5 2027-03-19 --ref S --project School")
    company("run")
    company.on("03-07")("change-demand S --quantity 15")
    company("run")
    # One change of 10 in 20; there were 7 nights of BOARD and STUD at main, and 6 of STUD at the site.
    assert company.rows("report nervousness --by project", "project", "instability") == [("School", "0.025000")]
    assert company.rows("report nervousness --by item", "item", "instability") == [("STUD", "0.038462")]
    assert company.rows("report nervousness --by day", "instability")[-2:] == ["0.000000", "0.166667"]
