"""Dated facts, doubt, returns, transfers and perishable goods. S1 to S10 are the scenarios of those names."""

import pytest

from planner import Planner
from tests.support.company import as_date


@pytest.fixture
def company(company):
    company("add-item A --price 10 --order-cost 50 --lead-days 2 --rule lfl")
    yield company
    company("check")
    last = {row["location"]: row["on_hand"] for row in company.rows("ledger A")}
    assert all(last.get(place, "0") == on_hand for place, on_hand in company.rows("stock A", "location", "on_hand"))


def kinds(company):
    return company.rows("alerts", "kind")


def quantities(company):
    return [quantity for quantity, _, _ in company.orders()]


@pytest.fixture
def never_came(company):
    company("add-order A 100 2027-03-02")
    company("add-demand A 100 2027-03-08")
    company.run_through("03-03")
    assert "never came" in company("count A 0")
    return company


def test_s1_a_lorry_that_comes_after_a_count_found_nothing_is_stock(never_came):
    assert (never_came.rows("alerts", "kind", "order"), never_came.stock()) == ([("confirm", "PL-000001")], (0, 100))
    never_came.run_through("03-04")
    assert "come on 2027-03-04" in never_came("receive 1")
    assert (never_came.stock(), kinds(never_came)) == ((100, 0), [])
    never_came.run_through("03-09")
    assert quantities(never_came) == [100]


@pytest.mark.parametrize(
    ("answer", "stock", "orders"),
    [
        ("change-order 1 --due 2027-03-04", 100, [100]),
        ("cancel-order 1", 0, [100, 100]),
        ("receive 1 --on 2027-03-02", 0, [100, 100]),
        ("undo-receipt 1", 0, [100]),
        ("count A 100", 100, [100]),
    ],
)
def test_each_answer_settles_the_doubt(never_came, answer, stock, orders):
    never_came(answer)
    never_came.run_through("03-05")
    assert ("confirm" in kinds(never_came), never_came.stock()[0], quantities(never_came)) == (False, stock, orders)


@pytest.mark.parametrize("on", ["", "--on 2027-03-03", "--on 2027-03-04"])
def test_s2_a_receipt_entered_after_the_count_that_found_it_adds_nothing(company, on):
    company("settings receipts=confirmed")
    company("add-order A 100 2027-03-03")
    company("add-demand A 150 2027-03-10")
    company.on("03-04")("count A 100")
    company.on("03-05")(f"receive 1 {on}")
    assert company.stock() == (100, 0)
    company.run_through("03-09")
    assert quantities(company) == [100, 50]


def test_s3_an_early_lorry_that_is_counted_is_never_stock_twice(company):
    company("add-order A 100 2027-03-05")
    company("add-demand A 150 2027-03-10")
    company.on("03-04")("count A 100")
    for day in ("03-05", "03-06", "03-07"):
        company.on(day)("run")
        assert (company.stock()[0], kinds(company)) == (100, ["confirm"])
    company("receive 1")
    company.run_through("03-09")
    assert (company.stock()[0], quantities(company)) == (100, [100, 50])


def test_a_guessed_day_is_chosen_again_when_a_count_for_those_days_comes(company):
    company("add-order A 100 2027-03-03")
    assert "come on 2027-03-08" in company.on("03-08")("receive 1")
    company("count A 98 --on 2027-03-05")
    assert company.stock() == (98, 0)
    company("count A 0 --on 2027-03-05")
    assert company.stock() == (100, 0)
    company("receive 1 --on 2027-03-04")
    assert company.stock() == (0, 0)


@pytest.mark.parametrize(("counted", "alerts"), [(97, []), (60, []), (3, ["confirm"]), (0, ["confirm"])])
def test_ordinary_loss_raises_no_doubt(company, counted, alerts):
    company("add-order A 100 2027-03-02")
    company("add-demand A 100 2027-03-08")
    company.on("03-04")(f"count A {counted}")
    assert kinds(company) == alerts


def test_an_empty_shelf_shows_that_an_order_mostly_assumed_used_never_came(company):
    company("add-order A 100 2027-03-02")
    company("add-demand A 70 2027-03-02")
    company("add-demand A 30 2027-03-08")
    company.on("03-04")("count A 0")
    company.run_through("03-05")
    assert (kinds(company), quantities(company)) == (["confirm", "overdue"], [100])


def test_doubt_ends_when_other_paperwork_explains_the_count(company):
    company("count A 100")
    company("add-demand A 100 2027-03-02 --ref D")
    company("add-order A 100 2027-03-05")
    company.on("03-04")("count A 100")
    assert "confirm" in kinds(company)
    company.on("03-08")("change-demand D --due 2027-03-09")
    assert ("confirm" in kinds(company), company.stock()) == (False, (200, 0))


def test_confirming_an_assumed_delivery_later_leaves_its_demand_on_time(company):
    company("add-order A 10 2027-03-02")
    company("add-demand A 10 2027-03-02")
    company.run_through("03-04")
    company("receive 1")
    assert company.cost("on_time_share") == 1
    company("receive 1 --on 2027-03-03")
    assert company.cost("on_time_share") == 0


def test_s4_a_return_lowers_stock_and_purchase_value(company):
    company("add-order A 25 2027-03-02")
    company("add-demand A 15 2027-03-03")
    company.run_through("03-04")
    before = company.rows("report costs --to 2027-03-03")
    assert "only 25 received" in company.refuses("return 1 26")
    company("return 1 5 --on yesterday")
    assert (company.stock(), company.cost("purchase_value"), company.cost("on_time_share")) == ((5, 0), 200, 1)
    assert company.rows("ledger A", "day", "on", "kind")[-1] == ("2027-03-04", "2027-03-03", "supplier return")
    assert company.rows("report costs --to 2027-03-03") == before
    assert "5 returned" in company.refuses("cancel-order 1")


def test_s5_spare_stock_elsewhere_is_pointed_out_and_a_transfer_saves_the_order(company):
    company("count A 100")
    company("add-demand A 40 2027-03-10 --location north")
    assert company.rows("alerts", "kind", "quantity", "location", "from_location") == [
        ("transfer", "40", "north", "main")
    ]
    company("run")
    assert kinds(company.on("03-02")) == ["transfer"]
    company("transfer A 40 --from main --to north")
    assert (company.rows("stock", "on_hand"), kinds(company)) == (["60", "40"], [])
    company.run_through("03-11")
    assert company.orders() == []


def test_the_same_spare_stock_is_offered_once_and_needed_stock_never(company):
    company("count A 100")
    for line in ("50 2027-04-01", "40 2027-03-10 --location north", "40 2027-03-12 --location south"):
        company(f"add-demand A {line}")
    assert company.rows("alerts", "location", "quantity") == [("north", "40"), ("south", "10")]


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("transfer A 101 --from main --to north", "1 too little"),
        ("transfer A 1 --from main --to MAIN", "two locations"),
        ("transfer A 1 --from mian --to north", "Did you mean main?"),
        ("transfer A 1 --from main --to north --on tomorrow", "has not come yet"),
        ("count A 1 --on 2072-03-01", "Check the year"),
        ("add-item B --price 1 --order-cost 1 --perishable --safety-stock 1", "perishable"),
    ],
)
def test_an_impossible_fact_is_refused_whole(company, line, why):
    company("count A 100")
    assert why in company.refuses(line)


def test_goods_may_be_moved_before_their_delivery_is_reported(company):
    company("settings receipts=confirmed")
    company("add-order A 100 2027-03-02")
    assert "may be unreported" in company.on("03-03")("transfer A 40 --from main --to north")
    company.on("03-05")("receive 1")
    assert company.rows("stock", "on_hand") == ["60", "40"]


def test_s6_demand_past_a_projects_end_is_pointed_out_and_can_be_cancelled(company):
    for due in ("03-03", "04-20"):
        company(f"add-demand A 10 2027-{due} --project Elm")
    company("run")
    company("add-project Elm --ends 2027-03-31")
    assert company.rows("alerts", "kind", "quantity", "projects") == [("ended", "10", "Elm")]
    assert "Cancelled 2" in company("cancel-project elm")
    assert kinds(company) == ["cancel"]
    company("replay --to 2027-04-21")
    assert quantities(company.on("04-21")) == [10]


@pytest.mark.both_databases
def test_cancelling_a_project_leaves_what_it_has_used(company):
    company("count A 4")
    company("add-demand A 10 today --project Elm")
    company.on("03-03")("cancel-project Elm")
    assert company.rows("stock", "on_hand", "owed") == [("0", "0")]


def test_s7_perishable_goods_are_bought_for_their_day_and_the_rest_is_waste(company):
    company("edit-item A --perishable --min-qty 3 --rule ww")
    company("add-demand A 1 2027-03-03")
    company("add-demand A 2 2027-03-17")
    company.run_through("03-18")
    assert company.orders() == [(3, "03-01", "03-03"), (3, "03-15", "03-17")]
    assert (company.cost("holding_cost"), company.cost("on_time_share")) == (0, 1)
    assert [quantity for kind, quantity in company.rows("ledger A", "kind", "quantity") if kind == "waste"] == [
        "-2",
        "-1",
    ]
    assert company.rows("backtest --rule ww", "orders", "holding_cost") == [(2, "0.00")]


def test_a_perishable_need_on_a_closed_day_is_bought_once_for_the_next_working_day(company):
    company("edit-item A --perishable")
    assert "2027-03-08 is the earliest" in company("add-demand A 5 2027-03-07")
    company.run_through("03-10")
    assert company.orders() == [(5, "03-04", "03-08")]


def test_a_pour_that_slips_is_not_bought_again_while_its_order_is_open(company):
    company("edit-item A --perishable")
    company("add-demand A 5 2027-03-03 --ref D")
    company("run")
    company.on("03-02")("change-demand D --due 2027-03-04")
    company("run")
    assert (quantities(company), company.rows("alerts", "kind", "urgent")[0]) == ([5], ("postpone", True))
    company("change-order 1 --due 2027-03-04")
    company.run_through("03-05")
    assert (quantities(company), company.cost("on_time_share")) == ([5], 1)


def test_s8_a_small_late_order_holds_back_no_lot(company):
    company("edit-item A --min-qty 100 --lead-days 0")
    company("add-order A 5 2027-05-03")
    company("add-demand A 104 today")
    company("run")
    assert (quantities(company), company.rows("plan", "status")) == ([5, 100], ["held"])


def test_s9_the_buyer_is_asked_to_place_only_what_is_still_to_be_placed(company):
    company.item(code="B")
    company("add-demand A 10 +2d")
    company("add-demand B 10 today")
    company("run")
    company("cancel-order 2")
    company("add-order B 3 +5d")
    company("import orders -", "ref,item,quantity,due\nPO,B,4,2027-03-20\n")
    assert company.rows("orders --new", "order") == ["PL-000001"]
    company(f"report html {company.folder / 'page.html'}")
    to_order = (company.folder / "page.html").read_text().partition('id="orders"')[2].partition("</table>")[0]
    assert (to_order.count("PL-0"), "PL-000001" in to_order) == (1, True)


def test_s10_a_mistyped_year_before_the_first_run_is_refused(company):
    for line in ("count A 5", "run"):
        assert "--force" in company.on("2072-03-01").refuses(line)
    company.on("03-01")("count A 5")


@pytest.mark.parametrize("after_a_run", [False, True])
@pytest.mark.parametrize(
    ("entry", "stock"), [("count A 1 --at start", (20, 10)), ("receive 1", (30, 0)), ("add-order A 1 +1d", (20, 11))]
)
def test_s10_an_entry_dated_ahead_locks_nobody_out(company, after_a_run, entry, stock):
    company("count A 20")
    company("add-order A 10 2027-03-05")
    company("add-demand A 25 2027-03-09")
    if after_a_run:
        company("run")
    company.on("03-22")(entry)
    assert "now count as made today" in company.on("03-02")("add-demand A 40 2027-03-04")
    assert company.stock() == stock
    company.run_through("03-23")
    assert sum(quantities(company)) == 25 + 40 - 20


def test_s10_a_price_for_next_month_leaves_today_as_it_is(company):
    company.on("04-01")("edit-item A --price 12")
    company.on("03-01")("edit-item A --order-cost 60")
    assert company.rows("items", "price", "order_cost") == [("10", "60")]
    assert company.on("04-01").rows("items", "price", "order_cost") == [("12", "60")]
    company.on("03-01")("add-demand A 1 +2d")
    company("run")
    assert company.rows("orders", "price") == ["10"]
    company("edit-item A --price 11")
    assert company.on("04-01").rows("items", "price") == ["11"]


@pytest.mark.both_databases
def test_a_run_dated_ahead_can_be_taken_back(company):
    company("count A 20")
    company("add-demand A 25 2027-03-09")
    company.run_through("03-03")
    before = company.rows("report costs --to 2027-03-02", "total_cost")
    company.on("03-30")("run")
    assert "planner reopen" in company.on("03-04").refuses("run")
    company("reopen")
    assert (company.stock(), company.rows("report costs --to 2027-03-02", "total_cost")) == ((20, 5), before)
    company("change-order 1 --due 2027-03-09")
    company.run_through("03-10")
    assert (quantities(company), company.stock(), company.cost("shortage_unit_days")) == ([5], (0, 0), 0)
    assert "No run is dated after" in company.refuses("reopen")


def test_what_is_left_on_a_shelf_shows_that_its_only_source_had_come(company):
    company("add-order A 100 2027-03-03")
    company("add-demand A 80 2027-03-04")
    company.on("03-05")("count A 5")
    assert "come on 2027-03-03" in company.on("03-08")("receive 1")
    assert company.stock() == (5, 0)


def test_confirming_a_pour_days_later_brings_no_waste_back(company):
    company("edit-item A --perishable")
    company("add-order A 10 2027-03-03")
    company("add-demand A 6 2027-03-03")
    company.on("03-08")("receive 1")
    assert company.stock() == (0, 0)


def test_use_from_before_the_opening_count_is_not_taken_off_it(company):
    company("count A 70")
    assert "include its use" in company("add-demand A 30 2027-02-25")
    assert company.on("03-02").stock() == (70, 0)


def test_facts_that_contradict_each_other_are_pointed_out(company):
    company("count A 100")
    company.on("03-03")("transfer A 80 --from main --to north")
    assert "30 more was returned or transferred" in company.on("03-05")("count A 50 --on 2027-03-02")
    company("count A 40 --location north")
    assert "just this much missing" in company("transfer A 40 --from north --to south")


def test_the_buyer_is_warned_of_todays_order_that_need_not_be_placed(company):
    company("count A 100")
    company("add-demand A 40 2027-03-03 --location north")
    company("run")
    assert kinds(company) == ["transfer"]
    company("transfer A 40 --from main --to north")
    assert "40 of PL-000001 is no longer needed" in company("orders --new")


@pytest.mark.both_databases
def test_a_program_can_state_the_same_facts(company):
    with Planner(company.db, today=as_date("03-01")) as planner:
        order = planner.add_order("A", 30, as_date("03-02"))
        planner.add_demand("A", 1, as_date("04-01"), project="Elm")
        planner.today = as_date("03-08")
        planner.transfer("A", 5, "main", "north", on=as_date("03-05"))
        planner.count("A", 28, on=as_date("03-04"))
        planner.receive(order, on=as_date("03-03"))
        planner.return_goods(order, 3)
        planner.cancel_project("Elm")
        assert ([row["on_hand"] for row in planner.stock()], planner.demands(), planner.orders(new=True)) == (
            [20, 5],
            [],
            [],
        )
    company.on("03-08")
