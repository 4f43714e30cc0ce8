"""Suppliers' terms, and their purchase orders."""

import io

import openpyxl
import pytest
from pypdf import PdfReader

from tests.support.importing import load, refusal


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


@pytest.fixture
def ordered(company):
    company('settings company_name="Żółć Bygg" company_address="Ελλάδα 1"')
    company('add-supplier "Лес & <b>Сын" --delivery-cost 100 --email sales@example.com')
    company('add-location harbour --address "Kaj 2, Åre"')
    for code, name in (("A", "=1+1"), ("B", "Tömítés")):
        terms = "--price 10 --order-cost 1 --lead-days 2 --price-break 20:9"
        company(f'add-item {code} --name {name} {terms} --supplier "лес & <b>сын"')
        company(f"add-demand {code} {10 if code == 'A' else 20} 2027-03-03 --location harbour")
    company("run")
    return company


def document(company, delivery="DL-000001"):
    company(f"purchase-order {delivery} --output {company.folder / 'order.pdf'}")
    return text_of((company.folder / "order.pdf").read_bytes())


def test_a_purchase_order_says_all_that_the_supplier_needs(ordered):
    ordered(f"purchase-order DL-000001 --output {ordered.folder / 'order.xlsx'}")
    cells = [cell for row in openpyxl.load_workbook(ordered.folder / "order.xlsx").active for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    for text in (document(ordered), " ".join(str(cell.value) for cell in cells)):
        for fact in (
            "Żółć Bygg",
            "Ελλάδα 1",
            "Лес & <b>Сын",
            "Kaj 2, Åre",
            "2027-03-03",
            "=1+1",
            "Tömítés",
            "180",
            "380",
        ):
            assert fact in text
    assert ordered.rows("deliveries --unsent", "value", "sent_at") == [("280.00", None)]


def test_a_change_after_sending_goes_out_as_a_revision(ordered):
    ordered("send DL-000001 --by-hand")
    assert ordered.rows("deliveries --unsent") == ordered.rows("orders --new") == []
    assert "has not changed" in ordered.refuses("send DL-000001 --by-hand")
    assert "Do not deliver it twice" in document(ordered)
    ordered("change-order 1 --quantity 12")
    ordered("change-order 2 --due 2027-03-05")
    assert ordered.rows("deliveries --unsent", "state", "sent_at") == [("changed", None)]
    for fact in ("Revision 1 of", "not a new order", "Quantity changed from 10", "Date changed from 2027-03-03"):
        assert fact in document(ordered)
    ordered("change-delivery 1 --cancel")
    assert "Cancellation of" in document(ordered)
    ordered("send 1 --by-hand")
    assert ordered.rows("deliveries", "state") == ["cancelled"]


def test_an_order_that_a_person_placed_is_never_sent_as_new(ordered):
    ordered("add-order A 5 2027-03-10 --ref 4500")
    ordered("add-order A 5 2027-03-03 --location harbour --ref 4501")
    assert ordered.rows("deliveries --unsent", "delivery") == ["DL-000001"]
    assert "Already ordered as 4501" in document(ordered)


def test_bad_terms_are_refused(company):
    assert "no delivery day" in company.refuses("add-supplier S --delivery-days sat,sun")
    assert "needs a day" in company.refuses("add-supplier S --delivery-days ''")
    assert "not a mail address" in company.refuses("add-supplier S --email s")
    company("add-supplier S --delivery-days fri")
    assert "edit-supplier" in company.refuses("add-supplier s")
    assert "no delivery day" in company.refuses("settings workdays=mon-thu")
    item = "add-item A --price 10 --order-cost 1"
    assert "higher price" in company.refuses(f"{item} --price-break 10:9 --price-break 20:9.5")
    assert "like 100:9.50" in company.refuses(f"{item} --price-break 10")
    company(f"{item} --price-break 10:9")
    assert "higher price" in company.refuses("edit-item A --price 8")
    company("edit-item A --price 8 --price-break none")


@pytest.mark.both_databases
def test_suppliers_and_prices_are_imported(company):
    load(company, "item,price,order_cost,supplier\nA,10,1,Yard\nB,10,1,YARD\n", kind="items")
    suppliers = "Vendor;Freight;Free above\nyard;90,50;0\nMill;40;1000\n"
    assert (load(company, suppliers, kind="suppliers"), load(company, suppliers, kind="suppliers")) == (
        (1, 1, 0, 0),
        (0, 0, 0, 2),
    )
    assert company.rows("suppliers", "supplier", "items", "delivery_cost", "free_above") == [
        ("Mill", 0, "40", "1000"),
        ("Yard", 2, "90.5", None),
    ]
    assert "higher price" in refusal(company, "item,quantity,price\nA,100,11\n", kind="prices")
    load(company, "item,quantity,price\nA,500,8\nA,100,9\nB,1,12\nB,50,11\n", kind="prices")
    assert company.rows("items", "price", "price_breaks") == [("10", "100:9; 500:8"), ("12", "50:11")]
    company(f"items --output {company.folder / 'items.xlsx'}")
    assert company.rows(f"import items {company.folder / 'items.xlsx'}", "unchanged") == [2]


@pytest.fixture
def server(ordered, mail_server):
    server = mail_server()
    ordered("settings " + " ".join(f"{key}={value}" for key, value in server.settings.items()))
    return server


def test_a_purchase_order_is_mailed_once_and_only_by_a_person(ordered, server):
    ordered("run")
    assert server.mails == []
    ordered("send DL-000001")
    assert "was sent to sales@example.com" in ordered.refuses("send DL-000001")
    ordered("change-order 1 --quantity 12")
    ordered("send DL-000001")
    first, second = server.mails
    assert (server.envelopes, first["Message-ID"] != second["Message-ID"]) == ([["sales@example.com"]] * 2, True)
    assert [part.get_filename() for part in first.iter_attachments()] == ["DL-000001.pdf", "DL-000001.xlsx"]
    assert second["Subject"].startswith("Revision 1 of purchase order DL-000001")
    assert "not a new order" in text_of(next(second.iter_attachments()).get_content())
    assert "sent to sales@example.com" in ordered("explain 1")


def test_a_refused_mail_stays_unsent_and_one_in_doubt_is_not_repeated(ordered, server):
    server.rejects = "550 No"
    assert "Nothing was sent" in ordered.refuses("send 1", status=1)
    server.rejects, server.hangs_up = None, True
    assert ordered.attempt("send 1").exit_code == 1
    assert ordered.rows("deliveries --unsent", "state") == ["may be sent"]
    assert "--by-hand" in ordered.refuses("send 1")
    ordered("send 1 --by-hand")
    assert (len(server.mails), ordered.rows("deliveries --unsent")) == (1, [])


@pytest.mark.both_databases
def test_of_two_buyers_who_send_at_once_only_one_does(ordered, server):
    server.stalls_at = "RCPT"
    slow = ordered.start("send 1")
    assert server.stalled.wait(30)
    ordered("send 1 --by-hand")
    server.go_on.set()
    assert ("meanwhile" in slow.communicate()[0], server.mails) == (True, [])


@pytest.mark.both_databases
def test_a_change_after_a_mail_in_doubt_is_no_second_order(ordered, server):
    server.hangs_up = True
    assert ordered.attempt("send 1").exit_code == 1
    ordered("change-order 1 --quantity 12")
    ordered("change-order 1 --quantity 10")
    assert ordered.rows("deliveries --unsent", "state") == ["may be sent"]
    ordered("change-order 1 --due 2027-03-05")
    ordered("cancel-order 2")
    assert ordered.rows("deliveries --unsent", "state") == ["changed"]
    for fact in ("Revision 1 of", "not a new order", "Cancelled; was 20"):
        assert fact in document(ordered)


def test_the_supplier_hears_of_changes_to_the_rest_of_an_order(ordered):
    ordered("send 1 --by-hand")
    ordered.on("03-03")("receive 1 4")
    ordered("receive 2")
    assert ordered.rows("deliveries --unsent") == []
    ordered("change-order 1 --quantity 8")
    assert ordered.rows("deliveries --unsent", "state") == ["changed"]
    ordered("change-order 1 --due 2027-03-08")
    assert ordered.rows("deliveries --unsent", "delivery") == ["DL-000001"]
    ordered("send 1 --by-hand")
    ordered("receive 1")
    assert ordered.rows("deliveries --unsent") == []


def test_large_figures_and_long_names_stay_legible(ordered):
    ordered("change-order 1 --quantity 123456789")
    document(ordered)
    assert "1 111 111 101.00" in PdfReader(ordered.folder / "order.pdf").pages[0].extract_text()
    ordered(f"purchase-order 1 --output {ordered.folder / 'order.xlsx'}")
    sheet = openpyxl.load_workbook(ordered.folder / "order.xlsx").active
    assert (sheet["C10"].alignment.wrap_text, sheet.column_dimensions["G"].width > 16) == (True, True)


def test_what_has_come_or_is_called_off_is_not_asked_for_again(ordered):
    ordered("receive 2")
    assert "PL-000002" not in document(ordered)
    for line in ("send 1 --by-hand", "receive 1 4", "cancel-order 1"):
        ordered(line)
    assert ordered.rows("deliveries --unsent", "state", "value") == [("changed", "220.00")]
    assert "The other 6 is cancelled" in document(ordered)
