"""Shared deliveries, price breaks and loads, night by night."""

import random
from datetime import timedelta
from decimal import Decimal

import pytest

from tests.support.company import MONDAY


@pytest.fixture
def yard(company):
    company("add-supplier Yard --delivery-cost 100")
    for code in "AB":
        company(f"add-item {code} --price 10 --order-cost 10 --holding-cost 0.1 --supplier yard")
    yield company
    company("check")


def need(company, item, quantity, due, options=""):
    company(f"add-demand {item} {quantity} 2027-{due} {options}")


def deliveries(company):
    return [
        (due[5:], lines, Decimal(cost))
        for due, lines, cost in company.rows("deliveries", "due", "orders", "delivery_cost")
    ]


@pytest.mark.parametrize(("rule", "count", "cost"), [("none", 1, 122), ("lfl", 2, 220)])
def test_two_items_share_a_delivery(yard, rule, count, cost):
    for code, due in (("A", "03-01"), ("B", "03-03")):
        yard(f"edit-item {code} --rule {rule}")
        need(yard, code, 10, due)
    yard.run_through("03-04")
    assert (len(deliveries(yard)), yard.cost("deliveries"), yard.cost()) == (count, count, cost)
    assert (yard.cost("delivery_cost"), yard.cost("ordering_cost")) == (100 * count, 100 * count + 20)


def test_explain_says_what_the_ride_saved(yard):
    need(yard, "A", 10, "03-01")
    need(yard, "B", 10, "03-03")
    yard("run")
    assert "That saved 98.00." in yard("explain 2")


def test_each_location_has_its_own_deliveries(yard):
    need(yard, "A", 10, "03-01")
    need(yard, "B", 10, "03-03", "--location east")
    yard.run_through("03-03")
    assert deliveries(yard) == [("03-01", 1, 100), ("03-03", 1, 100)]


@pytest.fixture
def unequal(yard):
    for code, lead, quantity in (("A", 5, 30), ("B", 1, 10)):
        yard(f"edit-item {code} --lead-days {lead}")
        need(yard, code, quantity, "03-08", f"--ref {code} --project {code}")
    return yard


def test_each_line_is_committed_on_its_own_release_date(unequal):
    unequal.run_through("03-05")
    assert unequal.orders() == [(30, "03-01", "03-08"), (10, "03-05", "03-08")]
    assert [Decimal(cost) for cost in unequal.rows("report costs --by day", "delivery_cost")] == [100, 0, 0, 0, 0]
    assert unequal.rows("report costs --by project", "project", "delivery_cost") == [("A", "75.00"), ("B", "25.00")]


def test_a_cancelled_delivery_is_credited_on_that_day(unequal):
    unequal("run")
    before = unequal.rows("report costs --to 2027-03-01", "ordering_cost", "deliveries")
    for line in ("cancel-order 1", "cancel-demand A", "cancel-demand B", "run"):
        unequal.on("03-02")(line)
    assert unequal.rows("report costs --to 2027-03-01", "ordering_cost", "deliveries") == before == [("110.00", 1)]
    assert (unequal.cost("ordering_cost", "--from 2027-03-02"), deliveries(unequal)) == (-100, [])


def test_a_moved_order_takes_its_cost_along_unless_some_of_it_came(yard):
    yard("add-order A 10 2027-03-03")
    yard("change-order 1 --due 2027-03-04")
    assert deliveries(yard) == [("03-04", 1, 100)]
    yard.on("03-04")("receive 1 4")
    yard("change-order 1 --due 2027-03-09")
    assert (deliveries(yard), yard.cost("delivery_cost")) == ([("03-09", 1, 100)], 100)


@pytest.mark.both_databases
def test_a_line_joins_a_delivery_on_its_way_and_is_left_there(yard):
    yard("edit-item B --lead-days 1")
    yard("add-order A 10 2027-03-05")
    need(yard, "A", 10, "03-05")
    need(yard, "B", 10, "03-16", "--ref B")
    yard.run_through("03-04")
    assert (deliveries(yard), yard.rows("alerts")) == ([("03-05", 2, 100)], [])
    assert "already on its way" in yard("explain 2")
    yard("change-demand B --due 2027-04-16")  # holding it costs less than a delivery
    assert yard.rows("alerts") == []
    yard("change-demand B --due 2027-09-16")
    assert yard.rows("alerts", "kind") == ["postpone"]


def test_a_rider_is_planned_anew_when_its_delivery_moves(yard):
    yard("add-order A 10 2027-03-05")
    need(yard, "B", 10, "03-16")
    yard("run")
    yard("change-order 1 --due 2027-03-10")
    yard("run")
    assert yard.plan() == [(10, "03-10")]


def test_joint_items_ride_with_an_item_that_has_its_own_rule(yard):
    yard("edit-item A --rule ww")
    for item, due in (("A", "03-03"), ("A", "03-31"), ("B", "03-10")):
        need(yard, item, 10, due)
    yard("run")
    assert yard.plan() == [(20, "03-03"), (10, "03-03")]  # holding for 28 is more than A's order cost alone


@pytest.mark.parametrize(("closed", "day"), [("none", "03-04"), ("2027-03-04", "03-02")])
def test_a_supplier_delivers_on_its_own_days(yard, closed, day):
    yard(f"edit-supplier yard --delivery-days tue,thu --closed-days {closed}")
    yard("edit-item A --lead-days 1")
    need(yard, "A", 10, "03-08")
    yard.run_through("03-05")
    assert [due for _, _, due in yard.orders()] == [day]


def test_goods_come_sooner_where_that_makes_the_delivery_free(yard):
    yard("edit-supplier Yard --free-above 1000")
    need(yard, "A", 60, "03-01")
    need(yard, "B", 50, "03-31")
    yard("run")
    yard.on("04-01")("run")
    assert (deliveries(yard), yard.cost()) == ([("03-01", 2, 0)], 170)


def test_free_freight_is_credited_when_it_is_reached_and_charged_when_it_is_lost(yard):
    yard("edit-supplier Yard --free-above 1000")
    for day, line in (
        ("03-01", "add-order A 60 2027-03-10"),
        ("03-02", "add-order B 50 2027-03-10"),
        ("03-03", "cancel-order 1"),
    ):
        yard.on(day)(line)
    assert [Decimal(cost) for cost in yard.rows("report costs --by day", "delivery_cost")] == [100, -100, 100]


@pytest.mark.both_databases
def test_new_terms_leave_a_booked_delivery_as_it_is(yard):
    yard("add-order A 10 2027-03-05")
    yard("edit-supplier Yard --delivery-cost 150")
    yard("add-order B 10 2027-03-05")
    yard("add-order B 10 2027-03-08")
    assert deliveries(yard) == [("03-05", 2, 100), ("03-08", 1, 150)]


@pytest.mark.parametrize(("change_cost", "days"), [(0, ["03-08", "03-08"]), (500, ["03-10", "03-08"])])
def test_damping_keeps_a_date(yard, change_cost, days):
    yard(f"edit-item A --change-cost {change_cost}")
    need(yard, "A", 10, "03-10")
    yard("run")
    need(yard, "B", 10, "03-08")
    yard("run")
    assert yard.rows("plan A", "due") + yard.rows("plan B", "due") == [f"2027-{day}" for day in days]
    assert yard.rows("report nervousness", "setups_changed") == [0 if change_cost else 2]


def test_a_group_commits_together_or_not_at_all(yard):
    yard("edit-item B --max-qty 0.001")
    for code in "AB":
        need(yard, code, 10, "03-01")
    result = yard.attempt("run")
    assert (result.exit_code, "B (and 1 more" in result.output, yard.orders()) == (1, True, [])
    yard("edit-item B --max-qty none")
    yard("run")
    assert deliveries(yard) == [("03-01", 2, 100)]


@pytest.mark.parametrize("rule", ["ww", "none", "adaptive"])
def test_no_load_comes_before_its_need(company, rule):
    company(f"add-item A --price 10 --order-cost 500 --holding-cost 0.1 --max-qty 100 --rule {rule}")
    mondays = ["03-01", "03-08", "03-15", "03-22"]
    for day in mondays:
        need(company, "A", 100, day)
    company.run_through("03-23")
    assert (company.orders(), company.cost()) == ([(100, day, day) for day in mondays], 2000)


@pytest.mark.parametrize(("needed", "bought", "value", "discount"), [(95, 100, 900, 100), (50, 50, 500, 0)])
def test_an_order_is_topped_up_where_that_costs_less(company, needed, bought, value, discount):
    company("add-item A --price 10 --order-cost 100 --price-break 100:9 --lead-days 2")
    need(company, "A", needed, "03-03")
    company("run")
    assert (company.orders()[0][0], company.cost("purchase_value"), company.cost("discount")) == (
        bought,
        value,
        discount,
    )
    assert (company.rows("orders", "value"), company.rows("alerts")) == ([f"{value}.00"], [])
    company("edit-item A --price-break 100:8")
    company("change-order 1 --quantity 200")
    assert (company.rows("orders", "price"), company.cost("purchase_value")) == (["9"], 1800)
    assert company.rows("alerts", "kind", "quantity") == [("reduce", str(200 - bought))]
    company("cancel-order 1")
    assert (company.cost("purchase_value"), company.cost("discount")) == (0, 0)


def test_a_whole_delivery_is_received_at_once(yard):
    yard("settings receipts=confirmed")
    for code in "AB":
        yard(f"add-order {code} 10 2027-03-01")
    assert "PL-000001, PL-000002" in yard.refuses("receive DL-1 5")
    yard("receive 1 4 --close")
    yard("receive dl-000001")
    assert yard.rows("stock", "on_hand") == ["4", "10"]
    assert "Nothing is still to come" in yard.refuses("receive DL-1")


def fill(company, seed):
    dice = random.Random(seed)
    company(
        "import suppliers -",
        'supplier,delivery_cost,free_above,delivery_days\nYard,100,,\nMill,60,1500,"mon,wed,fri"\n',
    )
    terms = [
        "--multiple 12",
        "--price-break 60:9 --price-break 150:8.5",
        "--min-qty 30 --max-qty 70",
        "--change-cost 15",
        "--max-cover-days 9",
        "",
    ]
    for code in "ABCDEFG":
        options = (
            f"--supplier {dice.choice(['Yard', 'Yard', 'Mill'])} --lead-days {dice.randint(0, 6)} {dice.choice(terms)}"
        )
        company(f"add-item {code} --price 10 --order-cost {dice.choice([5, 40])} --holding-cost 0.1 {options}")
    rows = [
        f"{dice.choice('ABCDEFG')},{dice.randint(1, 90)},{known + timedelta(dice.randint(2, 20))},"
        f"{known},{dice.choice('xxy')},{dice.choice('PQ')}\n"
        for known in (MONDAY + timedelta(dice.randint(0, 20) * bool(n)) for n in range(45))
    ]
    company("import demands -", "item,quantity,due,known_on,location,project\n" + "".join(rows))


@pytest.mark.parametrize("rule", ["joint", "rsm-guarded"])
def test_the_backtest_agrees_with_real_nights(company, backend, rule):
    fill(company, backend + rule)
    for code in "ABCDEFG":
        company(f"edit-item {code} --rule {rule}")
    company("replay --to 2027-04-21")
    company.on("04-21")("check")
    fields = ("orders", "deliveries", "delivery_cost", "discount", "total_cost", "shortage_unit_days")
    assert company.rows(f"backtest --rule {rule} --to 2027-04-20", *fields) == company.rows("report costs", *fields)
    fields = ("setups_changed", "quantity_changed")
    assert company.rows(f"backtest --rule {rule} --to 2027-04-20", *fields) == company.rows(
        "report nervousness", *fields
    )


def test_a_second_run_changes_nothing_and_sleeping_misses_nothing(company, backend):
    fill(company, backend)
    for day in range(25):
        company.on(MONDAY + timedelta(day))("run")
        before = company.plan(), company.orders()
        assert company.rows("run --full", "orders", "setups_changed") == [(0, 0)]
        assert (company.plan(), company.orders()) == before


@pytest.mark.both_databases
def test_the_rest_of_a_short_delivery_pays_no_freight_however_often_it_moves(yard):
    yard("add-order A 10 2027-03-03")
    yard.on("03-03")("receive 1 4")
    yard("change-order 1 --due 2027-03-08")
    yard("change-order 1 --due 2027-03-10")
    assert deliveries(yard) == [("03-10", 1, 100)]
    yard.on("03-10")("receive 1 4")
    yard("change-order 1 --due 2027-03-12")
    assert yard.cost("delivery_cost") == 100


def test_a_delivery_starts_on_the_terms_of_its_first_day(yard):
    yard("add-order A 10 2027-03-05")
    yard("cancel-order 1")
    yard("edit-supplier Yard --delivery-cost 30")
    yard("add-order A 10 2027-03-05")
    assert deliveries(yard) == [("03-05", 1, 30)]
    yard.on("03-02")("edit-supplier Yard --delivery-cost 55")
    yard("change-order 2 --due 2027-03-09")
    assert (deliveries(yard), yard.cost("delivery_cost")) == ([("03-09", 1, 55)], 55)
