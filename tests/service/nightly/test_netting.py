"""Stock, open orders and what suppliers accept. Q1 to Q6 are the scenarios of those names."""

from decimal import Decimal


def quantities(company):
    return [quantity for quantity, _, _ in company.orders()]


def test_q1_stock_and_open_orders_are_netted(company):
    company.item()
    company("count A 45")
    company("add-order A 15 today")
    company("add-demand A 63 today")
    company("run")
    assert quantities(company) == [15, 3]


def test_q2_projects_share_the_stock_once(company):
    company.item()
    company("count A 12")
    company("add-demand A 12 today --project One")
    company("add-demand A 1 today --project Two")
    company("run")
    assert quantities(company) == [1]


def test_q3_decimals_are_exact(company):
    company.item("--multiple 0.3")
    company.item(code="B")
    company("count B 0.3")
    for line in ("A 2.1", "B 0.1", "B 0.2"):
        company(f"add-demand {line} today")
    company("run")
    assert company.rows("orders", "item", "quantity", "packs") == [("A", "2.1", "7")]


def test_q4_what_rounding_adds_covers_later_needs(company):
    company.item("--min-qty 10 --multiple 4")
    company("add-demand A 3 today")
    company("add-demand A 9 2027-03-10")
    company("run")
    assert (quantities(company), company.plan(), company.rows("alerts")) == ([12], [], [])


def test_q5_a_large_lot_is_split_into_loads(company):
    company.item("--max-qty 100 --multiple 10")
    company("add-demand A 250 today")
    company("run")
    assert (quantities(company), company.cost()) == ([100, 100, 50], 300)
    assert "maximum is 6" in company.refuses("add-item B --price 1 --order-cost 1 --max-qty 6 --multiple 10")
    assert "maximum is 100" in company.refuses("edit-item A --min-qty 101")


def test_q6_one_sites_stock_never_serves_another(company):
    company.item()
    company("count A 50 --location north")
    company("add-project Southside --location south")
    company("add-demand A 20 today --project southside")
    company("run")
    assert company.rows("orders", "quantity", "location") == [("20", "south")]


def test_safety_stock_is_kept_where_it_is_set_even_without_demand(company):
    company.item("--safety-stock 5 --lead-days 12")
    company("edit-item A --safety-stock 2.5 --location north")
    company("count A 0 --location south")
    company.run_through("03-19")
    assert company.rows("orders", "location", "quantity") == [("main", "5"), ("north", "2.5")]
    company("add-demand A 3 today")
    company.run_through("03-22")
    assert quantities(company) == [5, Decimal("2.5"), 3]
    assert company.cost("shortage_unit_days") == 0


def test_a_retired_item_keeps_its_history_and_open_demand_but_takes_no_more(company):
    company.item("--safety-stock 5")
    company("add-demand A 3 today")
    company("edit-item A --retired")
    company("run")
    assert quantities(company) == [3]
    assert "retired" in company.refuses("add-demand A 1 tomorrow")
    company("edit-item A --no-retired")
    company("run")
    assert quantities(company) == [3, 5]


def test_the_plan_of_an_item_is_projected_day_by_day(company):
    company.item("--lead-days 2")
    company("count A 5")
    company("add-demand A 20 2027-03-03")
    company("add-demand A 7 2027-03-14")
    company("run")
    assert company.rows("plan A --days", "day", "demand", "on_order", "planned", "stock") == [
        ("2027-03-01", "0", "0", "0", "5"),
        ("2027-03-03", "20", "15", "0", "0"),
        ("2027-03-12", "0", "0", "7", "7"),
        ("2027-03-14", "7", "0", "0", "0"),
    ]
