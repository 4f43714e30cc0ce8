"""The supplier, the site and the records agree.

S charges 100 a delivery, and nothing from 1,000; T charges 50. Orders 1 (60 of A) and 2 (50 of B) are due on 03-04,
at 10 each, on one purchase order.
"""

import io
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from planner.service.queries.papers import purchase_order

pytestmark = pytest.mark.both_databases

TERMS = "--order-cost 10 --holding-cost 0.1 --lead-days 3 --supplier S"


@pytest.fixture
def drafted(company):
    company("settings company_name=Builders company_address='1 Yard Lane' workdays=mon-sun")
    company("add-supplier S --delivery-cost 100 --free-above 1000 --email s@example.com")
    company("add-supplier T --delivery-cost 50")
    for code, quantity in (("A", 60), ("B", 50)):
        company.item(TERMS, code)
        company(f"add-demand {code} {quantity} 2027-03-04")
    company("run")
    return company


@pytest.fixture
def sent(drafted):
    drafted("send DL-1 --by-hand")
    return drafted


@pytest.fixture(autouse=True)
def books_agree(company):
    yield
    company("check")


def freight(company):
    shown = sum(map(Decimal, company.rows("deliveries", "delivery_cost")))
    assert company.cost("delivery_cost", "--to 2027-12-31") == shown
    return shown


def unsent(company):
    return company.rows("deliveries --unsent", "delivery", "state")


def unsent_alerts(company):
    return [
        (number, urgent)
        for kind, number, urgent in company.rows("alerts", "kind", "delivery", "urgent")
        if kind == "unsent"
    ]


def received(company):
    return [int(quantity) for quantity in company.rows("orders", "received")]


def stock(company, item):
    ((on_hand, on_order, owed),) = company.rows(f"stock {item}", "on_hand", "on_order", "owed")
    return int(on_hand), int(on_order), int(owed)


def paper(company, number="DL-1", revision=None):
    with company.actor() as actor:
        return purchase_order(actor, number, revision).value


def test_an_order_that_nobody_sent_is_never_received_and_never_ordered_twice(sent):
    sent("add-demand A 20 2027-03-11")
    sent.run_through("03-08")
    assert unsent_alerts(sent) == [("DL-000002", False)]
    assert unsent_alerts(sent.on("03-09")) == [("DL-000002", True)]
    sent.run_through("03-13")
    sent.on("04-05")("run")
    assert unsent_alerts(sent) == [("DL-000002", True)]
    assert received(sent) == [60, 50, 0]
    assert stock(sent, "A") == (0, 20, 20)


@pytest.mark.parametrize(("placing", "came"), [("confirmed", [0, 0]), ("", [60, 50])])
def test_what_was_never_sent_is_assumed_only_where_nothing_is_ever_sent(drafted, placing, came):
    drafted(f"settings placing={placing}")
    drafted.run_through("03-05")
    assert received(drafted) == came
    assert bool(unsent_alerts(drafted)) == (placing == "confirmed")


def test_a_raise_that_is_not_sent_stays_open(sent):
    sent("change-order 1 --quantity 90")
    sent.run_through("03-05")
    assert received(sent) == [60, 50]
    assert stock(sent, "A") == (0, 30, 0)
    assert unsent(sent) == [("DL-000001", "changed")]


def test_a_suppliers_delay_costs_nothing_and_needs_no_paper(sent):
    sent("change-order 2 --due 2027-03-08 --by-supplier")
    assert (sent.rows("deliveries", "delivery"), unsent(sent), freight(sent)) == (["DL-000001"], [], 0)
    sent("change-order 1 --due 2027-03-08 --by-supplier")
    sent.run_through("03-08")
    sent("receive DL-1")
    assert (received(sent), unsent(sent), freight(sent)) == ([60, 50], [], 0)


def test_our_own_move_costs_a_lorry_and_its_cancellation_can_be_sent(sent):
    sent("change-order 2 --due 2027-03-08")
    sent("send DL-1 --by-hand")
    assert freight(sent) == 200
    sent("cancel-order 2")
    assert (unsent(sent), paper(sent).revision, freight(sent)) == ([("DL-000001", "changed")], 2, 100)
    assert [line.remark for line in paper(sent).lines] == ["", "Cancelled; was 50"]
    sent("send DL-1 --by-hand")
    assert unsent(sent) == []


@pytest.mark.parametrize("whose", ["", "--by-supplier"])
def test_the_rest_of_a_short_delivery_is_asked_for_on_the_same_paper(sent, whose):
    sent.run_through("03-04")
    sent("receive 1 60")
    sent("receive 2 20")
    sent(f"change-order 2 --due 2027-03-08 {whose}")
    assert (sent.rows("deliveries", "delivery"), freight(sent)) == (["DL-000001"], 0)
    assert unsent(sent) == ([] if whose else [("DL-000001", "changed")])
    if not whose:
        assert [line.quantity for line in paper(sent).lines] == [0, 30]


def test_a_line_closed_with_nothing_leaves_the_freight_free(sent):
    sent.run_through("03-04")
    sent("receive 1")
    sent("receive 2 0 --close")
    assert (freight(sent), sent.cost("purchase_value", "--to 2027-12-31")) == (0, 600)


def test_receiving_the_purchase_order_leaves_a_line_that_came_short(sent):
    sent.run_through("03-04")
    sent("receive 2 20")
    assert "PL-000002 has a receipt for that day already" in sent("receive DL-1")
    assert received(sent) == [60, 20]
    assert stock(sent, "B")[1] == 30
    assert "PL-000002" in sent.refuses("receive DL-1")


def test_a_replacement_is_no_new_order(sent):
    sent.run_through("03-04")
    sent("receive DL-1")
    sent("return 2 10 --replace-by 2027-03-09")
    assert unsent(sent) == []
    sent.run_through("03-09")
    assert "too many" not in sent("receive 2 10")
    sent.run_through("03-10")
    assert sent.rows("orders", "quantity", "status") == [("60", "received"), ("50", "received")]
    assert (sent.cost("ordering_cost"), sent.cost("purchase_value"), stock(sent, "B")) == (20, 1100, (0, 0, 0))


def test_goods_that_are_still_needed_are_owed_and_bought_anew(sent):
    sent.run_through("03-05")
    sent("return 2 50 --still-needed")
    assert stock(sent, "B") == (0, 0, 50)
    sent("run")
    assert stock(sent, "B") == (0, 50, 50)
    assert "count" not in sent.rows("ledger B", "kind")


@pytest.mark.parametrize("then", ["", "--still-needed", "--replace-by 2027-03-09"])
def test_a_return_can_be_undone(sent, then):
    sent("add-order B 10 2027-03-04")
    sent.run_through("03-05")
    before = stock(sent, "B"), sent.rows("orders"), sent.cost("purchase_value", "--to 2027-12-31")
    sent(f"return 2 10 {then}")
    sent("undo-return 2")
    after = stock(sent, "B"), sent.rows("orders"), sent.cost("purchase_value", "--to 2027-12-31")
    assert after == before
    assert unsent(sent) == []
    assert "no return to undo" in sent.refuses("undo-return 2")


def test_orders_after_a_cancellation_start_a_new_purchase_order(sent):
    sent("change-delivery DL-1 --cancel")
    assert paper(sent).is_cancellation
    sent("send DL-1 --by-hand")
    sent("run")
    assert (unsent(sent), paper(sent, "DL-2").revision, freight(sent)) == ([("DL-000002", "unsent")], 0, 0)


def test_another_supplier_gets_a_draft_and_the_first_a_revision(sent):
    sent("change-order 2 --supplier T --price 9")
    rows = sent.rows("deliveries", "supplier", "value", "state")
    assert (rows, freight(sent)) == ([("S", "600.00", "changed"), ("T", "450.00", "unsent")], 150)
    assert [number for number, _ in unsent_alerts(sent)] == ["DL-000001", "DL-000002"]
    sent.run_through("03-05")
    assert received(sent) == [60, 0, 0]


def test_a_confirmed_price_is_no_change_and_outlasts_a_new_quantity(sent):
    sent("change-order 1 --price 12 --by-supplier")
    assert (sent.rows("deliveries", "value"), unsent(sent)) == (["1220.00"], [])
    sent("change-order 1 --quantity 70")
    assert sent.rows("orders", "price") == ["12", "10"]
    assert sent.cost("purchase_value", "--to 2027-12-31") == 1340
    assert "lfl" in sent("explain 1")


def test_an_imported_order_keeps_its_supplier_and_price(sent):
    file = sent.file("item,quantity,due,supplier,price,ref\nA,60,2027-03-10,T,8,77\n")
    sent(f"import orders {file}")
    assert sent.rows("deliveries --supplier T", "value", "delivery_cost", "state") == [
        ("480.00", "50.00", "placed by hand")
    ]
    sent("change-order 3 --price 9 --by-supplier")
    sent(f"import orders {file}")
    assert sent.rows("orders --supplier T", "price") == ["9"]
    sent(f"import orders {sent.file(file.read_text().replace(',8,', ',8.5,'))}")
    assert sent.rows("orders --supplier T", "price") == ["8.5"]


def test_a_split_stays_on_its_purchase_order_and_has_no_order_cost(sent):
    sent("change-order 1 --split 20 --due 2027-03-08")
    assert sent.rows("orders --item A", "quantity", "delivery") == [("40", "DL-000001"), ("20", "DL-000001")]
    assert (freight(sent), sent.cost("ordering_cost", "--to 2027-12-31")) == (200, 220)


def test_a_new_address_is_a_change_until_it_is_taken_back(sent):
    sent("add-location main --address 'Gate 2'")
    assert (unsent(sent), len(unsent_alerts(sent))) == ([("DL-000001", "changed")], 1)
    assert "it was 1 Yard Lane" in paper(sent).changes[0]
    sent("add-location main --address '1 Yard Lane'")
    assert unsent(sent) == []


def mail_through(company, server):
    company("settings " + " ".join(f"{name}={value}" for name, value in server.settings.items()))
    return server


def test_a_copy_goes_to_a_corrected_mail_address(drafted, mail_server):
    server = mail_through(drafted, mail_server())
    drafted("send DL-1")
    drafted("edit-supplier S --email 'orders@example.com, desk@example.com'")
    assert "--again" in drafted.refuses("send DL-1")
    drafted("send DL-1 --again")
    assert server.envelopes == [["s@example.com"], ["orders@example.com", "desk@example.com"]]
    assert "copy" in server.mails[1].get_body().get_content()
    assert (unsent(drafted), drafted.rows("deliveries", "revision")) == ([], [0])


def test_receiving_leaves_what_was_added_since_the_last_copy(sent):
    sent("add-order B 5 2027-03-04 --unsent")
    assert sent.rows("orders", "delivery") == ["DL-000001"] * 3
    sent.run_through("03-04")
    assert "PL-000003" in sent("receive DL-1")
    sent.run_through("03-06")
    assert (received(sent), unsent(sent)) == ([60, 50, 0], [("DL-000001", "changed")])


def test_a_revision_marks_quantity_price_and_freight(company):
    company("add-supplier S --delivery-cost 100 --free-above 850")
    company.item(TERMS)
    prices = company.file("item,quantity,price\nA,100,8\n")
    company(f"import prices {prices}")
    company("add-demand A 100 2027-03-04")
    company("run")
    company("send DL-1 --by-hand")
    company("change-order 1 --quantity 90")
    assert paper(company).lines[0].remark == "Quantity changed from 100; Price changed from 8"
    assert paper(company).changes == ("The delivery charge has changed from 100.00 to 0.00.",)
    assert paper(company, revision=0).lines[0].quantity == 100


@pytest.mark.parametrize(("reply", "revision", "state"), [(None, 1, "changed"), ("554 No", 0, "unsent")])
def test_a_change_while_the_mail_is_on_its_way(new_company, backend, mail_server, reply, revision, state):
    company = new_company(backend)
    company("add-supplier S --email s@example.com")
    company.item(TERMS)
    company("add-order A 60 2027-03-04 --unsent")
    server = mail_through(company, mail_server())
    server.stalls_at, server.rejects = "DATA", reply
    sending = company.start("send DL-1")
    assert server.stalled.wait(60)
    company("change-order 1 --quantity 70")
    server.go_on.set()
    sending.communicate(timeout=60)
    assert (sending.returncode == 0) == (reply is None)
    assert (paper(company).revision, unsent(company)) == (revision, [("DL-000001", state)])
    company("check")


def test_free_freight_is_held_against_the_printed_totals(company):
    company("add-supplier S --delivery-cost 10 --free-above 100")
    for code, quantity, price in (("A", 30, "3.333"), ("B", 1, "0.005")):
        company.item(f"{TERMS} --price {price}", code)
        company(f"add-order {code} {quantity} 2027-03-04")
    assert company.rows("deliveries", "value", "delivery_cost") == [("100.00", "0.00")]


def test_a_first_copy_whose_date_is_past_is_not_mailed(drafted, mail_server):
    server = mail_through(drafted, mail_server())
    drafted("settings placing=confirmed")
    assert "planner change-delivery DL-000001 --due 2027-03-08" in drafted.on("03-05").refuses("send DL-1")
    drafted("change-delivery DL-1 --due 2027-03-06")
    (number,) = drafted.rows("deliveries --unsent", "delivery")
    assert "the earliest is 2027-03-08" in drafted(f"send {number}")
    (attached,) = [part for part in server.mails[0].iter_attachments() if part.get_filename().endswith(".xlsx")]
    cells = {cell for row in load_workbook(io.BytesIO(attached.get_content())).active.values for cell in row}
    assert {"PL-000001", "PL-000002"} <= cells


def test_a_cancelled_line_that_came_anyway_is_received(sent):
    sent("cancel-order 2")
    sent("send DL-1 --by-hand")
    sent.on("03-04")("receive 2 50")
    assert (received(sent), unsent(sent)) == ([0, 50], [])
    sent("undo-receipt 2")
    assert sent.rows("orders", "status") == ["open", "cancelled"]


def test_a_count_that_may_include_the_order_makes_an_undated_receipt_ask(company):
    company.item("--lead-days 3")
    company("add-order A 100 2027-03-08")
    company.on("03-04")("count A 45")
    assert "--on DATE" in company.on("03-05").refuses("receive 1")
    company("receive 1 --on 2027-03-02")
    assert company.stock() == (45, 0)


def test_an_order_entered_after_the_count_that_found_it_is_not_counted_twice(company):
    company.item()
    company.on("03-02")("count A 100")
    assert "not assumed to come on top" in company.on("03-03")("add-order A 100 today")
    assert "--on DATE" in company.refuses("receive 1")
    company.run_through("03-05")
    assert company.stock() == (100, 100)
    company("receive 1 --on 2027-03-01")
    assert company.stock() == (100, 0)
