"""`backtest --file`."""

import csv

from tests.support.company import Company
from tests.support.needs import shared

WEEKLY = "Invoice date,Description,Qty,Amount\n" + "".join(f"2026-03-{day:02d},Sand,10,100\n" for day in (2, 9, 16, 23))


def test_a_file_alone_gives_the_saving_and_what_it_rests_on(tmp_path):
    nobody = Company(tmp_path / "none.db", tmp_path)
    line = f"backtest --file {nobody.file(WEEKLY)}"
    assert '--map item="Description"' in nobody.attempt(line).stderr
    told = nobody(f"{line} --map item=Description --notice-days 30 --rule ww")
    # One order for four: 225 less, and 10 x 7 x (1 + 2 + 3) unit-days at 2 / 365 more.
    assert "would have saved 222.70 (74.2%) of the 300.00" in told
    assert all(
        part in told for part in ("75 for each order, whatever its size (assumed)", "30 days ahead (as given)", "20%")
    )
    assert [path.name for path in tmp_path.iterdir()] == ["file.csv"]


def test_it_gives_what_importing_the_file_and_a_backtest_give(new_company):
    company, data = new_company("sqlite"), shared("data") / "drywall"
    with (data / "items.csv").open() as items, (data / "demands.csv").open() as lines:
        prices = {row["item"]: row["price"] for row in csv.DictReader(items)}
        rows = [
            f"{r['item']},{r['quantity']},{r['due']},{r['known_on']},{prices[r['item']]}\n"
            for r in csv.DictReader(lines)
        ]
    file = company.file("item,quantity,due,known_on,price\n" + "".join(rows))
    company(f"import items {data / 'items.csv'}")
    company(f"import demands {data / 'demands.csv'} --history")
    rules = "--rule lfl --rule rsm-guarded --rule ww"
    assert company.rows(f"backtest --file {file} --set order_cost=75 {rules}") == company.rows(f"backtest {rules}")


def test_a_missing_price_is_told_once_the_item_is_clear_and_then_the_file_is_read_back(tmp_path):
    nobody = Company(tmp_path / "none.db", tmp_path)
    file = nobody.file("Date,What,Who,Qty\n2026-03-02,Sand,Desk,10\n")
    assert '--map item="What"' in nobody.attempt(f"backtest --file {file}").stderr
    assert "--set price=" in nobody.attempt(f"backtest --file {file} --map item=What").stderr
    said = nobody(f"backtest --file {file} --map item=What --set price=3 --html {tmp_path / 'saving.html'}")
    for text in (said, (tmp_path / "saving.html").read_text()):
        assert "They have 10 units of 1 item(s), worth 30.00, on 2026-03-02." in text


def test_passing_over_every_row_still_tells_why(tmp_path):
    nobody = Company(tmp_path / "none.db", tmp_path)
    file = nobody.file("Date,Item,Qty,Price\n00:00.0,Sand,10,4\n")
    assert "is not a date" in nobody.attempt(f"backtest --file {file} --skip-bad {tmp_path / 'bad.csv'}").stderr


def test_the_page_says_which_rows_and_prices_it_rests_on(tmp_path):
    nobody, page = Company(tmp_path / "none.db", tmp_path), tmp_path / "saving.html"
    rows = "Date,Item,Qty,Price,Ccy,Status\n2026-03-02,Sand,10,4,EUR,\n2026-03-04,Sand,5,4,EUR,void\n"
    line = f"backtest --file {nobody.file(rows + '2026-03-09,Lime,3,50,SEK,')} --html {page}"
    told = nobody(line)
    for part in ("several currencies (EUR, SEK)", "1 row(s) that are cancelled"):
        assert part in told
        assert part in page.read_text()
    assert "currencies" not in nobody(f"{line} --only Ccy=EUR --map price= --set price=9")
    assert all(part in page.read_text() for part in ("where Ccy is EUR", "9 for every item"))
