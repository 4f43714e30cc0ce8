import json
import re
import shlex
import subprocess
import sys

import click
import pytest

from planner.cli import cli
from planner.service.settings import SETTINGS
from tests.support.needs import ROOT

LISTINGS = [
    *("settings", "items", "projects", "demands", "orders", "plan", "plan A --days", "stock", "ledger A", "alerts"),
    *("runs", "rules", "check", "report costs", "report costs --by day", "report costs --by item"),
    *("report nervousness", "report nervousness --by month", "report nervousness --changes"),
]


def leaves(group=cli, path=()):
    for name, command in group.commands.items():
        yield from leaves(command, (*path, name)) if isinstance(command, click.Group) else [((*path, name), command)]


@pytest.mark.parametrize(
    ("line", "why"),
    [
        *[(f"add-demand A {n} today", "quantity") for n in ("-5", "0", "NaN", "inf", "-inf", "1e30", "ten", "1,000")],
        *[(f"add-demand A {n} today", "quantity") for n in ("0.0000001", "1e-9999", "''", "1_0")],
        *[(f"add-demand A 1 {day}", "date") for day in ("2027-02-30", "9999-01-01", "soon", "2026-03-01", "+99999d")],
        ("add-demand A 1 03/04/2027", "date_order"),
        ("add-demand BORD-13 1 today", "Did you mean BOARD-13?"),
        ("add-demand plaster 1 today", "Did you mean BOARD-13?"),
        ("add-demand A 1 today --project a\0b", "cannot be stored"),
        ("add-item board-13 --price 1 --order-cost 1", "already"),
        ("add-item C --price -1 --order-cost 1", "negative"),
        ("add-item C --price 1", "--order-cost"),
        ("add-item C --price 1 --order-cost 1 --rule best", "no rule 'best'"),
        ("add-item C --price 1 --order-cost 1 --lead-days 1.5", "whole"),
        ("edit-item A", "Nothing to change"),
        ("edit-item A --price none", "no price"),
        ("count A -1", "negative"),
        ("settings rule=ww timezone=Europe/Stokholm", "Europe/Stockholm"),
        ("settings workdays=none", "mon-fri"),
        ("settings holidays=XX", "like SE"),
        ("settings run_at=25:00", "02:30"),
        ("settings rul=ww", "Did you mean rule?"),
        ("settings mail_to=buyer@example.com", "smtp_host"),
        ("settings --file missing.toml", "Cannot read"),
        ("import demands missing.csv", "missing.csv"),
        ("orders --output orders.pdf", ".xlsx"),
        ("run --today 2027-13-01", "not a date"),
        ("replay --to 2027-03-02", "no demand"),
        ("ordres", "orders"),
    ],
)
def test_bad_input_gets_one_clear_line_and_stores_nothing(company, line, why):
    company.item()
    company.item("--name Plasterboard", "BOARD-13")
    message = company.refuses(line)
    assert (why in message, len(message.splitlines())) == (True, 1), message


@pytest.mark.parametrize(
    ("due", "stored"),
    [
        ("tomorrow", "03-02"),
        ("+10d", "03-11"),
        ("+2w", "03-15"),
        ("Friday", "03-05"),
        ("mon", "03-08"),
        ("'8 Mar 2027'", "03-08"),
    ],
)
def test_add_demand_says_what_it_stored_and_that_the_date_can_be_met(company, due, stored):
    company.item("--unit sheet", "BOARD-13")
    told = company(f"add-demand board-13 12.5 {due} --project School")
    assert re.search(
        rf"Stored PD-000001: 12.5 sheet of BOARD-13, due \w+ 2027-{stored}, for School. The date can be met", told
    )
    assert "School is a new project" in told


@pytest.mark.both_databases
def test_add_demand_asks_for_what_is_missing_until_it_makes_sense(company):
    company.item(code="BOARD")
    told = company("add-demand", "bord\nboard\n-1\n4\nsoon\n+3d\n")
    assert "Did you mean BOARD?" in told
    assert company.rows("demands", "item", "quantity", "due") == [("BOARD", "4", "2027-03-04")]
    assert "Nothing was stored" in company.refuses("add-demand BOARD 4")


@pytest.mark.both_databases
def test_a_line_entered_twice_is_one_line_with_a_ref_and_a_warning_without(company):
    company.item()
    company("add-demand A 4 +3d --ref R")
    assert "Already stored" in company("add-demand A 4 +3d --ref R")
    assert "change-demand" in company.refuses("add-demand A 5 +3d --ref R")
    assert "R asks for the same" in company("add-demand A 4 +3d")


def test_stock_on_hand_meets_a_date_inside_the_lead_time(company):
    company.item("--lead-days 9")
    company("count A 5")
    assert company.rows("add-demand A 5 tomorrow", "on_time") == [True]
    assert company.rows("add-demand A 1 tomorrow", "on_time", "expected") == [(False, "2027-03-12")]


def test_control_characters_in_users_text_never_reach_the_terminal(company):
    company.item()
    told = company("add-demand A 1 today --project '\x1b[2Jgone\x07'") + company("demands")
    assert ("\\x1b[2Jgone\\x07" in told, "\x1b" in told) == (True, False)


@pytest.mark.parametrize("filled", [False, True])
@pytest.mark.both_databases
def test_every_listing_comes_in_every_format(company, filled):
    company.item("--lead-days 2")
    if filled:
        for line in ("count A 1", "add-demand A 2 today --project P", "add-demand A 1 +9d --ref D", "run"):
            company(line)
        company.on("03-02")("change-demand D --quantity 5")
        company("run")
    for line in LISTINGS:
        rows = company.rows(line)
        if filled:
            assert rows, line
        assert not any(isinstance(value, float) for row in rows for value in row.values())
        assert len(company.attempt(f"{line} --format csv").stdout.splitlines()) == 1 + len(rows), line
        assert f"Wrote {len(rows)} row" in company(f"{line} --output {company.folder / 'out.xlsx'}")
        assert company(line).strip()


def test_todays_orders_are_grouped_by_supplier(company):
    for code, supplier in (("A", "Yard"), ("B", "Mill"), ("C", "Yard")):
        company.item(f"--supplier {supplier}", code)
        company(f"add-demand {code} 2 today")
    company("run")
    assert re.findall(r"\w+: .*", company("orders --new")) == [
        "Mill: 1 order(s), value 20.00",
        "Yard: 2 order(s), value 40.00",
    ]
    assert company.rows("orders --supplier yard", "item") == ["A", "C"]
    assert company.on("03-02").rows("orders --new") == []


def test_solve_needs_no_database_and_shows_its_steps(nowhere):
    needs = nowhere.file("period,quantity\n1,100\n2,100\n4,200\n6,100\n8,350\n")
    line = f"solve {needs} --order-cost 200 --holding-cost 0.2"
    (row,) = nowhere.rows(f"{line} --rule rsm")
    assert (row["lots"], row["total_cost"]) == (
        [{"period": 1, "quantity": "500"}, {"period": 8, "quantity": "350"}],
        "640",
    )
    assert len(nowhere.rows(line)) == 10
    assert re.search(r"116.25 +73.3333 +stop", nowhere(f"{line} --rule rsm --steps"))
    assert "cheapest" in nowhere(f"{line} --rule ww --steps")


def test_the_company_file_is_valid_and_names_every_setting(company):
    path = ROOT / "config" / "company.toml"
    company(f"settings --file {path} rule=ww")
    assert dict(company.rows("settings", "key", "value"))["rule"] == "ww"
    assert re.findall(r"^(?:# )?(\w+) = ", path.read_text(), re.MULTILINE) == list(SETTINGS)


def test_the_environment_gives_the_database_and_the_day(company, monkeypatch):
    monkeypatch.setenv("PLANNER_DB", company.db)
    monkeypatch.setenv("PLANNER_TODAY", "2027-03-05")
    run = subprocess.run([sys.executable, "-m", "planner", "run", "--format", "json"], capture_output=True, check=True)
    assert json.loads(run.stdout)[0]["day"] == "2027-03-05"


def test_every_command_is_in_the_docs_and_its_examples_parse():
    manual = (ROOT / "docs" / "commands.md").read_text()
    for path, command in leaves():
        assert f"`{' '.join(path)}" in manual
        for example in re.findall(r"^  planner (.*?)(?: \|\|.*)?$", command.epilog, re.MULTILINE):
            words = shlex.split(example)
            command.make_context(path[-1], words[words.index(path[-1]) + 1 :])
