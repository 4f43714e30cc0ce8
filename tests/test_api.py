import doctest
from datetime import date
from decimal import Decimal

import pytest

import planner
from tests.support.company import MONDAY
from tests.support.needs import ROOT


def test_the_public_names_are_the_promised_ones():
    assert planner.__all__ == ["InputError", "Lot", "Planner", "PlannerError", "Solution", "solve"]
    assert all(getattr(planner, name).__name__ == name for name in planner.__all__)


def test_the_documented_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert (manual.failed, manual.attempted > 5, doctest.testmod(planner)) == (0, True, (0, 2))


@pytest.mark.both_databases
def test_a_program_can_do_what_the_commands_do(nowhere):
    with planner.Planner.init(nowhere.db, today=MONDAY) as company:
        assert company.settings(rule="lfl", closed_days=[date(2027, 12, 24)])["closed_days"] == "2027-12-24"
        company.add_item("A", price=2, order_cost=10, lead_days=1)
        company.edit_item("a", multiple=Decimal("0.5"))
        company.add_project("School", ends=date(2027, 12, 1))
        company.count("A", 1)
        kept, dropped = (company.add_demand("A", 4, date(2027, 3, 3), project="School")["ref"] for _ in range(2))
        company.cancel_demand(dropped)
        company.change_demand(kept, quantity=4.2)
        company.shift_project("School", days=-1)
        assert company.run()["orders"] == 1
        company.receive("PL-000001", 3)
        company.undo_receipt("PL-000001")
        company.change_order("PL-000001", due=date(2027, 3, 4))
        company.cancel_order(company.add_order("A", 1, MONDAY))
        assert [(row["quantity"], row["status"]) for row in company.orders()] == [(3.5, "open"), (1, "cancelled")]
        assert [row["kind"] for row in company.alerts()] == ["late", "expedite"]
        assert (company.stock()[0]["on_hand"], company.plan(), len(company.items() + company.demands())) == (1, [], 2)
        assert (company.report_costs()[0]["total_cost"], company.report_nervousness()[0]["setups_changed"]) == (20, 0)
        company.today = date(2027, 3, 5)
        assert company.backtest(rules=["ww"])[0]["orders"] == 1
        assert company.backtest(rules=["ww"], by="item", since=MONDAY)[0]["item"] == "A"
        assert [row["order"] for row in company.orders(status="cancelled", until=MONDAY)] == ["PL-000002"]
        assert [row["quantity"] for row in company.demands(ref=kept, revisions=True)][:2] == [4, Decimal("4.2")]
        assert (company.explain("1")[0]["order"], company.ledger("A")[0]["kind"]) == ("PL-000001", "count")
        assert (len(company.runs()), len(company.projects())) == (1, 1)
        with pytest.raises(planner.InputError, match="no 'colour'"):
            company.edit_item("A", colour="red")


@pytest.mark.parametrize(
    "call",
    [
        lambda company: company.add_demand(123, 1, MONDAY),
        lambda company: company.add_demand("A", 1, 20270301),
        lambda company: company.add_demand("A", None, MONDAY),
        lambda company: company.orders(status="shut"),
        lambda company: company.backtest(by="project"),
        lambda company: planner.solve([10, 0, 20], order_cost=1, holding_cost=1),
    ],
)
def test_a_value_of_the_wrong_kind_is_bad_input(new_company, call):
    with planner.Planner(new_company("sqlite").db, today=MONDAY) as company:
        company.add_item("A", price=2, order_cost=10)
        with pytest.raises(planner.InputError):
            call(company)
