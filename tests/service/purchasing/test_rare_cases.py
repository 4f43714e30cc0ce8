"""Cases that the lives reach too seldom to guard."""

import pytest

from planner.service.queries.papers import purchase_order

pytestmark = pytest.mark.both_databases


@pytest.fixture
def drafted(company):
    """60 of A and 50 of B, at 10 each, due on 03-04. Freight is 100, and free from 1,000."""
    company("add-supplier S --delivery-cost 100 --free-above 1000 --email s@example.com")
    for code, quantity in (("A", 60), ("B", 50)):
        company.item("--lead-days 3 --supplier S", code)
        company(f"add-order {code} {quantity} 2027-03-04 --unsent")
    yield company
    company("check")


def mail_through(company, server):
    company("settings " + " ".join(f"{name}={value}" for name, value in server.settings.items()))


def test_what_the_supplier_failed_to_bring_still_frees_a_lorry_that_a_new_order_joins(drafted):
    drafted("send DL-1 --by-hand")
    drafted("change-delivery DL-1 --cancel --by-supplier")
    drafted("add-order A 5 2027-03-04 --unsent")
    assert drafted.cost("delivery_cost", "--to 2027-12-31") == 0


def test_a_line_that_we_cut_and_never_sent_does_not_block_the_purchase_orders_receipt(drafted):
    drafted("send DL-1 --by-hand")
    drafted("change-order 1 --quantity 40")
    drafted.on("03-03")("receive 1 40")
    drafted.on("03-04")("receive DL-1")
    assert drafted.rows("orders", "received") == ["60", "50"]


@pytest.mark.parametrize(("news", "revision", "price"), [(None, 0, 10), ("--price 12 --by-supplier", 1, 12)])
def test_a_copy_in_doubt_is_repeated_only_while_it_is_true(drafted, mail_server, news, revision, price):
    server = mail_server()
    server.hangs_up = True
    mail_through(drafted, server)
    assert "never acknowledged" in drafted.attempt("send DL-1").stderr
    if news:
        drafted(f"change-order 1 {news}")
    drafted("send DL-1 --by-hand")
    with drafted.actor() as actor:
        paper = purchase_order(actor, "DL-1").value
    assert (paper.revision, paper.lines[0].price) == (revision, price)


def test_after_a_refused_mail_a_persons_figure_still_replaces_what_was_assumed(drafted, mail_server):
    server = mail_server()
    server.rejects = "554 No"
    mail_through(drafted, server)
    drafted("send DL-1 --by-hand")
    drafted("change-order 1 --quantity 90")
    assert "Nothing was sent" in drafted.on("03-05").attempt("send DL-1").stderr
    drafted("receive 1 55")
    assert drafted.rows("orders --item A", "received") == ["55"]
