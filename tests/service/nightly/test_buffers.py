"""The buffer that `adaptive` keeps against short notice, on a shelf of the test's own. Every day is a working day."""

import random
from datetime import timedelta
from decimal import Decimal

import pytest

from tests.support.company import MONDAY

LEAD_DAYS = 7


def begin(company, notice=2, late_cost=200, options=""):
    """10 were used on every third day of the last half year, and 10 are now wanted with the same notice."""
    company(f"settings workdays=mon-sun late_cost={late_cost}")
    company(f"add-item A --price 10 --order-cost 5 --lead-days {LEAD_DAYS} --rule adaptive {options}")
    rows = [f"A,10,{MONDAY - timedelta(days)},Elm" for days in range(1, 180, 3)]
    file = company.file("\n".join(["item,quantity,due,project", *rows]))
    company(f"import demands {file} --history --notice-days {notice}")
    company(f"add-demand A 10 {MONDAY + timedelta(min(notice, LEAD_DAYS))} --project Elm")


def buffer_reasons(company):
    rows = company.rows(f"explain {company.rows('orders', 'order')[-1]}", "section", "text")
    return [text for section, text in rows if section == "buffer"]


def live(company, days, seed=0, run="run"):
    """Returns the evenings that lines waited, after the first lead time, and the stock at the end."""
    dice, dues = random.Random(seed), [MONDAY + timedelta(2)]
    for day in range(days):
        company.on(MONDAY + timedelta(day))
        if day < days - 2 and dice.random() < 1 / 3:
            dues.append(company.today + timedelta(2))
            company(f"add-demand A 10 {dues[-1]} --project Elm")
        company(run)
    arrivals = company.rows("orders", "due", "quantity")

    def stock(day):
        return sum(Decimal(size) for due, size in arrivals if due <= str(day)) - 10 * sum(due <= day for due in dues)

    waited = sum(-min(0, stock(MONDAY + timedelta(day))) // 10 for day in range(LEAD_DAYS, days))
    return waited, stock(MONDAY + timedelta(days + LEAD_DAYS))


@pytest.mark.both_databases
def test_short_notice_gets_a_buffer_that_is_explained_and_left_alone_by_advice(company):
    begin(company)
    company("run")
    (reason,) = buffer_reasons(company)
    assert "A buffer of" in reason
    assert "100% of lines are entered less than 7 day(s) ahead; that is expected to save about" in reason
    before = company.orders()
    company("run --full")
    company.on("03-02")("run")
    assert company.orders() == before
    assert set(company.rows("alerts", "kind")) <= {"late", "expedite"}
    company("check")


@pytest.mark.parametrize("case", [{"notice": 30}, {"late_cost": 0}, {"options": "--perishable"}, {"notice": LEAD_DAYS}])
def test_no_buffer_without_short_notice_a_price_or_shelf_life(company, case):
    begin(company, **case)
    company("run")
    assert buffer_reasons(company) == []


def test_the_cap_on_buying_ahead_holds_for_the_buffer_too(company):
    begin(company, options="--max-ahead-value 150")
    company("run")
    assert company.orders() == [(25, "03-01", "03-08")]


def test_a_buffer_spares_most_of_the_waiting(new_company):
    waited = {}
    for late_cost in (0, 200):
        company = new_company("sqlite")
        begin(company, late_cost=late_cost, options="--order-cost 1")
        waited[late_cost], _ = live(company, 45)
    assert waited[200] < waited[0] / 5


def test_it_runs_down_before_the_project_ends(new_company):
    left = {}
    for ends in (40, 400):
        company = new_company("sqlite")
        begin(company, late_cost=20, options="--order-cost 1")
        company(f"add-project Elm --ends {MONDAY + timedelta(ends)}")
        _, left[ends] = live(company, 40)
    assert left[40] < left[400] / 2


def test_sleeping_changes_no_order_and_without_a_price_the_buffer_is_not_restored(new_company):
    sleeping, awake = new_company("sqlite"), new_company("sqlite")
    for company, run in ((sleeping, "run"), (awake, "run --full")):
        begin(company)
        live(company, 25, seed=1, run=run)
    assert sleeping.orders() == awake.orders()
    sleeping("settings late_cost=0")
    sleeping(f"add-demand A {sum(sleeping.stock()) - 30} 2027-04-05")
    sleeping("run")
    assert sleeping.orders() == awake.orders()
