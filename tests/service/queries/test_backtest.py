import json
import random
from datetime import timedelta
from decimal import Decimal

import pytest

from tests.support.company import MONDAY
from tests.support.needs import shared


@pytest.mark.parametrize("history", ["aid", "drywall", pytest.param("retail", marks=pytest.mark.long)])
def test_every_rule_gives_the_expected_result_on_a_real_history(new_company, history):
    data, company = shared("data"), new_company("sqlite")
    expected = json.loads((data / "expected.json").read_text(), parse_float=str)[history]
    best = expected.pop("hindsight_cost")
    company("settings workdays=mon-sun")
    company(f"import items {data / history / 'items.csv'}")
    company(f"import demands {data / history / 'demands.csv'} --history")
    for row in company.rows("backtest" + "".join(f" --rule {rule}" for rule in expected)):
        orders, total, gap = expected.pop(row["rule"]).values()
        found = (row["orders"], Decimal(row["total_cost"]), row["gap_pct"], row["hindsight_cost"])
        assert found == (orders, Decimal(total), gap, best)
    assert expected == {}


@pytest.mark.parametrize("rule", ["rsm-guarded", "ww", "adaptive"])
def test_a_backtest_agrees_with_a_replay_through_the_database(company, rule):
    dice = random.Random(5)
    company(f"settings rule={rule} holding_rate=90% closed_days=2027-03-26..2027-03-29")
    terms = [
        "--lead-days 3 --multiple 12",
        "--lead-days 1 --min-qty 40 --max-qty 90",
        "--safety-stock 9 --change-cost 5",
    ]
    for code, options in zip("ABC", terms, strict=True):
        company(f"add-item {code} --price 9.9 --order-cost 80 {options}")
        company(f"add-demand {code} 5 2027-05-10")
    for day in range(55):
        company.on(MONDAY + timedelta(day))
        need = f"{dice.choice('ABC')} {dice.randint(1, 60)} +{dice.randint(0, 12)}d"
        company(f"add-demand {need} --ref R{day} --project P{day % 2}")
        if day % 5 == 4:
            change = dice.choice(["change-demand {} --quantity 7", "change-demand {} --due +9d", "cancel-demand {}"])
            company(change.format(f"R{day - dice.randint(0, 4)}"))
    before = company.contents()
    (backtest,) = company.on("05-11").rows(f"backtest --rule {rule}")
    assert company.contents() == before
    company("replay --to 2027-05-10")
    (nervousness,) = company.rows("report nervousness")
    company("run")
    (costs,) = company.rows("report costs --to 2027-05-10")
    for name in (
        "orders",
        "shortage_unit_days",
        "days_of_inventory",
        "setups_changed",
        "quantity_changed",
        "instability",
    ):
        assert backtest[name] == (costs | nervousness)[name], name
    assert backtest["total_cost"] == costs["total_cost"]
    assert backtest["hindsight_is_lower_bound"]
    assert (Decimal(backtest["leftover_value"]) > 9 * 10, backtest["setups_changed"] > 0) == (True, True)


def weekly_history(company, notice, weeks=40):
    company("add-item A --price 10 --order-cost 100 --rule lfl")
    rows = "".join(f"A,10,{MONDAY - timedelta(7 * week)}\n" for week in range(1, weeks + 1))
    company(f"import demands - --history --notice-days {notice}", "item,quantity,due\n" + rows)


def test_what_is_left_of_an_item_no_longer_used_is_dead_stock(company):
    weekly_history(company, 0)
    company("edit-item A --multiple 7")
    company("add-item OLD --price 3 --order-cost 0 --min-qty 50")
    company("import demands - --history --notice-days 0", "item,quantity,due\nOLD,10,2026-06-01\n")
    found = company.rows("backtest --rule lfl --by item", "item", "dead_stock_value", "leftover_value")
    assert found == [("A", "0.00", "60.00"), ("OLD", "120.00", "0.00")]


@pytest.mark.both_databases
def test_apply_chooses_on_the_earlier_part_and_reports_the_saving_on_the_later(company):
    weekly_history(company, 400)
    told = company("backtest --apply --rule lfl --rule ww")
    # The last 14 weeks in one lot: 13 orders fewer, and 10 x 7 x (1 + ... + 13) unit-days at 2 / 365.
    assert "due 2026-11-17 to 2027-02-22: a saving of 1265.10" in told
    assert company.rows("items", "rule") == ["ww"]


def test_apply_chooses_adaptive_only_when_asked_to(company):
    weekly_history(company, 0)
    company("backtest --apply --by item")
    assert company.rows("items", "rule") == ["lfl"]
    company("backtest --apply --by item --rule ww --rule adaptive")
    assert company.rows("items", "rule") == ["adaptive"]


@pytest.mark.parametrize(("options", "most"), [("", 10_000), ("--max-ahead-value 255 --multiple 10", 30)])
@pytest.mark.both_databases
def test_what_adaptive_buys_ahead_is_explained_capped_and_not_advised_against(company, options, most):
    weekly_history(company, 0)
    company(f"edit-item A --rule adaptive --lead-days 2 {options}")
    company("add-demand A 10 +2d --ref D")
    company("run")
    ((quantity, _, _),) = company.orders()
    assert 10 < quantity <= most
    assert "Bought ahead of all known demand" in company("explain 1")
    assert company.rows("alerts") == []
    company("cancel-demand D")
    assert "cancel" not in company.rows("alerts", "kind")


def test_without_history_it_says_what_to_do(company):
    assert "--history" in company.refuses("backtest")
