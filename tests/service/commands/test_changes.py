"""Real life between two nights. C1 to C8 are the scenarios of those names."""

import pytest

from planner.service.commands.demands import similar_project


def alerts(company):
    return company.rows("alerts", "kind", "quantity")


def ordered_today(company, quantity=100, due="today", options=""):
    company.item(options)
    company(f"add-demand A {quantity} {due} --ref D --project School")
    company("run")


@pytest.fixture(params=["before the next run", "after it"])
def tomorrow(request, company):
    """100 was due on 03-01, ordered, and is assumed received and issued."""
    ordered_today(company)
    company.on("03-02")
    if request.param == "after it":
        company("run")
    yield company
    company("check")


def test_c1_a_partial_delivery_waits_until_it_is_closed(company):
    company("settings receipts=confirmed")
    ordered_today(company)
    company("receive PL-000001 60")
    company.run_through("03-03")
    assert (len(company.orders()), company.stock()) == (1, (0, 40))
    assert alerts(company) == [("overdue", "40"), ("overdue", "40")]
    company("receive PL-000001 --close")
    company("run")
    assert company.rows("orders", "quantity", "status", "received") == [("100", "closed", "60"), ("40", "open", "0")]
    assert company.cost("purchase_value") == 1000


def test_c2_an_excess_receipt_and_its_undoing_are_both_kept(company):
    company.item()
    company("add-order A 10 +3d")
    company("receive 1 12")
    assert (company.stock(), company.cost("purchase_value")) == ((12, 0), 120)
    company("undo-receipt 1")
    assert (company.stock(), company.cost("purchase_value")) == ((0, 10), 100)
    assert company.rows("ledger A", "kind", "quantity") == [("receipt", "12"), ("reversal", "-12")]
    company.run_through("03-08")
    assert company.stock() == (0, 10)


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ("change-demand D --quantity 60", [("reduce", "40")]),
        ("cancel-demand D", [("cancel", "100")]),
        ("change-demand D --due 2027-03-29", [("postpone", "100")]),
        ("shift-project school --days 14", [("postpone", "100")]),
        ("change-demand D --quantity 98", []),
        ("change-demand D --due 2027-03-17", []),
    ],
)
def test_c3_the_order_stands_and_the_buyer_is_advised_unless_it_is_trivial(company, change, advice):
    ordered_today(company, due="2027-03-15", options="--lead-days 10")
    company.on("03-02")(change)
    assert alerts(company) == advice
    company("run")
    assert (alerts(company), company.orders(), company.plan()) == (advice, [(100, "03-01", "03-15")], [])


def test_advice_to_reduce_keeps_to_whole_packs(company):
    ordered_today(company, due="2027-03-15", options="--lead-days 10 --multiple 25")
    company("change-demand D --quantity 60")
    assert alerts(company) == [("reduce", "25")]


def test_c4_a_cancelled_order_is_replaced_once_and_keeps_its_ordering_cost(company):
    ordered_today(company, 10)
    company("cancel-order PL-000001")
    company("run")
    company("run")
    assert company.rows("orders", "quantity", "status") == [("10", "cancelled"), ("10", "open")]
    assert (company.cost("ordering_cost"), company.cost("purchase_value")) == (200, 100)


def slipped(company, to, need=50):
    company.item("--lead-days 2")
    company(f"add-demand A {need} 2027-03-08 --project School")
    company("add-order A 50 2027-03-08")
    company(f"change-order 1 --due {to}")
    company.run_through("03-05")


def test_c5_an_order_a_little_late_is_expedited(company):
    slipped(company, "2027-03-11")
    assert (len(company.orders()), company.plan()) == (1, [])
    assert company.rows("alerts", "kind", "quantity", "projects") == [
        ("late", "50", "School"),
        ("expedite", "50", "School"),
    ]


def test_c5_for_an_order_far_too_late_a_lot_is_held_until_it_is_cancelled(company):
    slipped(company, "2027-03-29")
    assert (len(company.orders()), company.rows("plan", "quantity", "status")) == (1, [("50", "held")])
    assert company.rows("alerts", "kind", "urgent", "order")[0] == ("expedite", True, "PL-000001")
    company("cancel-order 1")
    company("run")
    assert (company.orders()[1:], company.plan()) == ([(50, "03-05", "03-09")], [])
    assert company.rows("report nervousness", "setups_changed") == [0]


def test_only_what_the_late_order_holds_is_held(company):
    slipped(company, "2027-03-29", need=80)
    assert company.orders()[1:] == [(30, "03-04", "03-08")]
    assert company.rows("plan", "quantity", "status") == [("50", "held")]


def test_nothing_is_held_when_later_demand_uses_the_late_order(company):
    slipped(company, "2027-03-29")
    company("add-demand A 50 2027-03-30")
    company("run")
    assert (company.orders()[1:], company.plan()) == ([(50, "03-05", "03-09")], [])


def test_c6_a_count_that_finds_less_gives_a_lot(company):
    company.item()
    company("count A 30")
    company("add-demand A 30 2027-03-05")
    company("run")
    company.on("03-02")("count A 22")
    company("run")
    assert company.plan() == [(8, "03-05")]
    assert company.rows("report nervousness --changes", "cause") == ["stock counted: 22"]


def test_c7_a_persons_receipt_replaces_the_assumed_one(tomorrow):
    tomorrow("receive PL-000001 60 --close")
    assert tomorrow.rows("stock", "on_hand", "owed") == [("0", "40")]
    tomorrow("run")
    assert tomorrow.rows("orders", "quantity", "received") == [("100", "60"), ("40", "0")]
    assert tomorrow.rows("report costs --by day", "purchase_value") == ["1000.00", "0.00"]


@pytest.mark.parametrize(
    "slip", ["change-demand D --due 2027-03-15", "shift-project School --days 14 --from 2027-03-01"]
)
def test_c8_work_that_slipped_returns_its_material_to_stock(tomorrow, slip):
    assert "nothing moved" in tomorrow("shift-project School --days 14")
    tomorrow(slip)
    assert tomorrow.stock() == (100, 0)
    tomorrow.run_through("03-16")
    assert (len(tomorrow.orders()), tomorrow.stock(), tomorrow.cost("holding_cost")) == (1, (0, 0), 1300)


def test_a_new_date_reverses_an_assumed_receipt(tomorrow):
    tomorrow("change-order 1 --due 2027-03-04")
    assert tomorrow.rows("stock", "on_hand", "on_order", "owed") == [("0", "100", "100")]
    tomorrow.run_through("03-05")
    assert (tomorrow.rows("orders", "status"), tomorrow.cost("shortage_unit_days")) == (["received"], 200)


def test_cancelling_an_assumed_order_makes_its_demand_owed_again(tomorrow):
    tomorrow("cancel-order 1")
    tomorrow("run")
    assert tomorrow.rows("orders", "quantity", "status") == [("100", "cancelled"), ("100", "open")]


def test_confirming_an_assumed_receipt_adds_no_stock(tomorrow):
    tomorrow("receive 1")
    assert tomorrow.rows("stock", "on_hand", "on_order", "owed") == [("0", "0", "0")]
    assert "received in full" in tomorrow.refuses("receive 1")


def test_what_a_count_already_found_is_not_returned_twice(tomorrow):
    tomorrow("count A 100")  # the work never took place
    tomorrow.on("03-03")("cancel-demand D")
    assert tomorrow.stock() == (100, 0)


def test_a_shortfall_that_a_count_already_found_is_not_deducted_twice(company):
    company.item()
    company("add-order A 100 today")
    company.on("03-03")("count A 60")
    company.on("03-04")("receive 1 60 --close")
    assert company.stock() == (60, 0)


@pytest.mark.parametrize(("at", "next_morning"), [("start", 7 + 20 - 5), ("end", 7)])
def test_a_count_on_a_day_with_movements_must_say_when(company, at, next_morning):
    company.item()
    company("add-order A 20 today")
    company("add-demand A 5 today")
    assert "--at start" in company.refuses("count A 7")
    company(f"count A 7 --at {at}")
    company.on("03-02")("run")
    assert company.stock() == (next_morning, 0)


def test_a_morning_count_typed_in_after_a_receipt_keeps_that_receipt(company):
    company.item()
    company("add-order A 20 +2d")
    company("receive 1")
    company("count A 7 --at start")
    assert company.stock() == (27, 0)


def test_every_revision_is_kept_with_who_and_when(company, monkeypatch):
    ordered_today(company, due="+9d")
    monkeypatch.setenv("PLANNER_USER", "foreman")
    company.on("03-02")("change-demand D --quantity 5")
    company.on("03-03")("cancel-demand d")
    assert company.rows("demands") == []
    assert company.rows("demands --revisions", "quantity", "status", "known_on", "entered_by") == [
        ("100", "replaced", "2027-03-01", "tester"),
        ("5", "replaced", "2027-03-02", "foreman"),
        ("5", "cancelled", "2027-03-03", "foreman"),
    ]


@pytest.mark.both_databases
def test_a_run_sees_a_change_only_from_the_day_it_was_known(company):
    company.item()
    company("add-demand A 10 2027-03-02 --ref D")
    company.on("03-04")("change-demand D --quantity 25")
    company("replay --to 2027-03-05")
    assert company.orders() == [(10, "03-02", "03-02"), (15, "03-04", "03-04")]


def test_impossible_actions_say_why_and_change_nothing(company):
    ordered_today(company)
    company("cancel-order 1")
    company("cancel-demand D")
    company("add-order A 10 +1d --ref PO-7")
    company("receive PO-7 4")
    for line, why in {
        "receive 1": "PL-000001 is cancelled",
        "undo-receipt 1": "is cancelled",
        "change-order 1 --quantity 5": "is cancelled",
        "cancel-order 1": "is cancelled",
        "change-order 2 --quantity 3": "4 received already",
        "change-order 2 --due 2027-02-01": "has passed",
        "add-order A 11 +1d --ref PO-7": "belongs to PL-000002",
        "receive 2 0": "not above zero",
        "receive PL-9": "no order",
        "explain 99999999999999999999": "no order",
        "change-demand D --quantity 5": "was cancelled",
        "cancel-demand D": "was cancelled",
        "cancel-demand E": "no demand",
        "shift-project Schol --days 3": "Did you mean School",
    }.items():
        assert why in company.refuses(line), line


def test_explain_tells_the_whole_decision_and_reads_the_same_after_an_edit(company):
    company.item("--rule rsm --order-cost 200 --holding-cost 0.2 --multiple 60 --max-qty 300 --safety-stock 5")
    company("count A 25")
    company("add-order A 30 today")
    for quantity, day in ((100, 1), (100, 2), (200, 4), (900, 8)):
        company(f"add-demand A {quantity} 2027-03-0{day} --project School")
    company("run")
    before = company("explain PL-000002")
    for part in (
        "45 of 100 for PD-000001, due 2027-03-01, project School",
        "5 to restore the safety stock",
        "In stock: 25",
        "On order: 30 on PL-000001",
        "110 against 200: extend",
        "200 against 85: stop",
        "It stopped at 350",
        "Sized at 150 instead",  # it would take two loads, so the second waits for its need
        "Raised from 150 to 180 for the multiple 60",
    ):
        assert part in before
    company.on("03-02")("edit-item A --rule ww --order-cost 1 --multiple none --unit box --name Other")
    company("change-demand PD-000001 --quantity 1")
    company("run")
    assert company("explain PL-000002") == before


@pytest.mark.parametrize(
    ("change", "left"),
    [("--note gate", 0), ("--quantity 90", 10), ("--due 2027-03-02", 0)],
)
def test_revising_a_demand_that_is_still_past_keeps_it_issued(tomorrow, change, left):
    assert "late" not in tomorrow.on("03-04")(f"change-demand D {change}")
    assert "the same as the records" in tomorrow(f"count A {left} --at start")
    tomorrow.run_through("03-05")
    assert (len(tomorrow.orders()), tomorrow.cost("on_time_share")) == (1, 1)


def test_what_an_earlier_count_found_is_remembered_after_a_later_one(tomorrow):
    tomorrow("count A 100")
    tomorrow.on("03-03")("count A 100")
    tomorrow.on("03-04")("cancel-demand D")
    assert tomorrow.stock() == (100, 0)


def test_a_receipt_typed_in_after_an_evening_count_is_not_added_to_it(company):
    company("settings receipts=confirmed")
    company.item()
    company("add-order A 100 today")
    company("count A 60 --at end")
    company("receive 1 60")
    assert company.stock() == (60, 40)
    company.on("03-04")("count A 100")
    company.on("03-05")("receive 1")
    assert company.stock() == (100, 0)


def test_what_a_late_order_cannot_cover_is_bought_although_the_minimum_buys_the_rest_too(company):
    company.item("--lead-days 2 --min-qty 100")
    company("add-order A 50 2027-03-29")
    assert "until PL-000001, due 2027-03-29, is moved or cancelled" in company("add-demand A 60 2027-03-03")
    company("run")
    assert (company.orders()[1:], company.plan(), alerts(company)) == (
        [(100, "03-01", "03-03")],
        [],
        [("cancel", "50")],
    )


def test_advice_to_expedite_names_a_working_day(company):
    company.item("--lead-days 5")
    company("add-demand A 10 2027-03-07")
    company("run")
    assert company.rows("alerts", "kind", "needed") == [("late", "2027-03-07"), ("expedite", "2027-03-05")]


def test_demand_that_the_safety_stock_covers_is_not_late(company):
    company.item("--safety-stock 20 --lead-days 5")
    company("count A 20")
    assert "can be met" in company("add-demand A 10 2027-03-03")
    company("run")
    assert (len(company.orders()), alerts(company)) == (1, [])
    assert "2027-03-08 is the earliest" in company("add-demand A 15 2027-03-04")
    assert alerts(company) == [("late", "5"), ("expedite", "5")]


def test_a_need_that_waits_for_an_open_order_is_told_which(company):
    company.item()
    company("add-order A 100 2027-03-10")
    assert "comes with PL-000001 on 2027-03-10" in company("add-demand A 20 2027-03-02")


@pytest.mark.parametrize(("before", "after", "shortage"), [("assumed", "confirmed", 0), ("confirmed", "assumed", 50)])
@pytest.mark.both_databases
def test_missed_nights_keep_the_receipts_setting_that_they_had(company, before, after, shortage):
    company(f"settings receipts={before}")
    ordered_today(company, 10, "2027-03-03", "--lead-days 2")
    company.on("03-08")(f"settings receipts={after}")
    company("run")
    assert company.cost("shortage_unit_days") == shortage


def test_the_share_on_time_counts_a_demand_once_however_often_it_is_revised(company):
    company.item(code="B")
    company("add-demand B 1 today")
    ordered_today(company, options="--lead-days 5")
    company.on("03-03")("change-demand D --note called")
    company.on("03-04")("change-demand D --quantity 90")
    company.run_through("03-10")
    assert company.cost("on_time_share") == 0.5


def test_a_line_entered_after_its_day_is_not_on_time(company):
    ordered_today(company, due="yesterday")
    company.run_through("03-02")
    assert company.cost("on_time_share") == 0


def test_a_held_lot_that_lapses_as_its_order_draws_near_is_no_change(company):
    company.item("--lead-days 2")
    company("add-demand A 50 2027-03-08")
    company("add-order A 50 2027-03-29")
    company.run_through("03-30")
    assert (company.rows("report nervousness", "setups_changed"), len(company.orders())) == ([0], 1)


@pytest.mark.both_databases
def test_a_setting_changed_during_set_up_holds_for_the_items_already_there(company):
    company("add-item A --price 10 --order-cost 100 --holding-cost 1")
    company("settings rule=lfl")
    company("add-demand A 10 today")
    company("add-demand A 10 tomorrow")
    company("run")
    assert company.orders() == [(10, "03-01", "03-01")]


@pytest.mark.both_databases
def test_a_new_project_name_that_is_nearly_a_known_one_is_noticed(company):
    company("add-project Harbour")
    with company.actor() as actor:
        assert [similar_project(actor, name) for name in ("Harbor", "harbour", "School")] == ["Harbour", None, None]
