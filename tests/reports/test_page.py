"""The page in a real browser."""

import pytest

from tests.support.company import Company
from tests.support.worked_example import CLINIC, live


@pytest.fixture
def look_at(browser):
    """Opens a page. The test fails on any console message, dialog, request or sideways scrolling."""
    trouble = []
    page = browser.new_page()
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))

    def open_page(path):
        page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
        page.goto(path.as_uri())
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        for width in (360, 1200):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
        return page

    yield open_page
    page.close()
    assert trouble == []


def written(company):
    company(f"report html {company.folder / 'page.html'}")
    return company.folder / "page.html"


def test_the_page_has_the_hand_worked_figures_and_markup_stays_text(company, look_at):
    live(company)(f"add-demand STUD 3 tomorrow --project '{CLINIC}'")
    page = look_at(written(company))
    # Lot for lot: 20 and 20 for 120, with 10 spare for 5 days. Hindsight: one order of 30, and STUD on time.
    figures = {"total_cost": "101.00", "ordering_cost": "90.00", "holding_cost": "11.00", "purchase_value": "308.00"}
    figures |= {"on_time_share": "66.7%", "current_rules": "101.00", "lot_for_lot": "155.00", "hindsight": "96.00"}
    assert {name: page.inner_text(f"#{name}") for name in figures} == figures
    rows = [row.split("\t")[:2] for row in page.locator("#by-project tbody tr").all_inner_texts()]
    assert rows == [["School", "45.00"], [CLINIC, "36.00"], ["No project", "20.00"], ["Total", "101.00"]]
    assert (CLINIC in page.inner_text("#alerts"), page.locator("script").count()) == (True, 0)


def test_an_empty_database_gives_a_page_that_says_what_to_do(company, look_at):
    assert "Nothing has been planned yet" in look_at(written(company)).inner_text("main")


@pytest.mark.both_databases
def test_the_demo_ends_on_orders_and_costs_and_writes_the_page(nowhere, look_at, monkeypatch):
    monkeypatch.chdir(nowhere.folder)
    told = nowhere("demo")
    assert all(part in told for part in ("Today's orders", "PL-000", "total_cost", "Then try"))
    assert nowhere.rows("runs", "status") == ["ok"] * 121
    nowhere("check")
    page = look_at(next(nowhere.folder.glob("*.html")))
    assert page.locator("h2").evaluate_all("all => all.map(one => one.id)") == [
        *("attention", "ordering", "costs", "compared", "suppliers", "steadiness", "stock")
    ]
    assert page.inner_text("#total_cost") == f"{nowhere.cost():,}"
    assert page.inner_text("#setups_changed") == f"{nowhere.rows('report nervousness', 'setups_changed')[0]:,}"
    assert page.locator("figure img").count() == 6


def test_the_page_of_a_saving_has_its_figures_and_what_they_rest_on(tmp_path, look_at):
    nobody = Company(tmp_path / "none.db", tmp_path)
    file = nobody.file("date,item,qty,price\n2026-03-02,A,10,10\n2026-03-09,A,10,10\n", "<b>x.csv")
    nobody(f"backtest --file '{file}' --set order_cost=50 --html {tmp_path / 'saving.html'}")
    page = look_at(tmp_path / "saving.html")
    assert [page.inner_text(f"#{name}") for name in ("plain", "best", "saving")] == ["100.00", "50.38", "49.62"]
    assert ("<b>x.csv" in page.inner_text("header"), "(as given)" in page.inner_text("#assumptions")) == (True, True)
