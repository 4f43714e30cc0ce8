"""Purchase orders on the pages and in the API. DL-000001 has PL-000001, 10 t of sand for Elm on 03-03."""

import io

import pytest
from openpyxl import load_workbook

from planner.access.desk import Office
from planner.web.server import create_app
from tests.support.web import Person

ORDER, DELIVERY = "/order?order=PL-000001", "/delivery?delivery=DL-000001"


@pytest.fixture
def buyer(company, person):
    company("settings placing=confirmed")
    company("add-supplier Pit")
    return person("buyer")


@pytest.fixture
def sent(buyer):
    assert buyer.post("/api/v1/deliveries/DL-000001/sendings", json={"by_hand": True}).status_code == 201
    return buyer


def rows(client, path, *fields):
    return [tuple(row[field] for field in fields) for row in client.get(f"/api/v1/{path}").json()["rows"]]


def state(company, number="DL-000001"):
    return dict(company.rows("deliveries", "delivery", "state"))[number]


def test_a_site_sees_nothing_of_an_order_until_it_is_sent(buyer, person):
    site = person("site")

    def seen():
        lists = rows(site, "orders", "quantity"), rows(site, "deliveries", "delivery"), rows(site, "stock", "on_order")
        return *lists, rows(site, "demands", "state"), "DL-000001" in site.get("/arriving").text

    assert seen() == ([], [], [("0",)], [("requested",)], False)
    assert [site.get(path).status_code for path in (ORDER, DELIVERY)] == [404, 404]
    assert site.post("/api/v1/deliveries/DL-000001/receipts").status_code == 404
    buyer.submit("/morning", "/delivery/send", by_hand="yes")
    as_sent = ([("10",)], [("DL-000001",)], [("10",)], [("coming",)], True)
    assert seen() == as_sent
    buyer.patch("/api/v1/orders/PL-000001", json={"quantity": 25})
    assert seen() == as_sent
    assert "<b>10 t</b>" in site.get("/arriving").text


def test_what_is_unsent_stays_on_the_morning_page_and_in_the_alerts(company, buyer, app):
    company("add-order SAND 5 2027-03-01 --unsent")
    assert ("unsent", "DL-000003", True) in rows(buyer, "alerts", "kind", "delivery", "urgent")
    company.on("03-25")("run")
    page = buyer.get("/morning").text
    assert page.count("urgent: unsent") == 3
    assert "Every supplier has the latest news" not in page


def test_the_order_page_records_a_confirmed_price_and_our_own_split(company, sent):
    assert sent.submit(ORDER, "/order/change", price="7,50", by_supplier="yes").status_code == 303
    assert (company.rows("orders", "price")[0], state(company)) == ("7.5", "placed by hand")
    answer = sent.submit(ORDER, "/order/change", split="4", due="2027-03-10", note="Gate 2")
    assert "order=PL-000003" in answer.headers["location"]
    assert rows(sent, "deliveries/DL-000001/orders", "quantity", "due", "note") == [
        ("6", "2027-03-03", None),
        ("4", "2027-03-10", "Gate 2"),
    ]
    assert state(company) == "changed"


def test_a_later_line_is_not_received_or_closed_with_the_first_lorry(company, sent, person):
    sent.patch("/api/v1/orders/PL-000001", json={"split": 4, "due": "2027-03-10", "by_supplier": True})
    site = person("site")
    assert site.submit(DELIVERY, "/delivery/receive", rest="they cannot", **{"PL-000001": "5"}).status_code == 303
    assert rows(site, "orders", "received", "status") == [("5", "closed"), ("0", "open")]
    assert state(company) == "placed by hand"


def test_one_tap_receives_the_lines_that_are_shown_and_no_others(company, sent):
    sent.patch("/api/v1/orders/PL-000001", json={"split": 4, "due": "2027-03-15", "by_supplier": True})
    company.on("03-12")("run")
    with company.actor() as actor:
        site = Person(create_app(Office(actor.database, company.today)), company, "site")
        assert "<b>6 t</b>" not in site.get("/arriving").text
        assert site.submit("/arriving", "/delivery/receive").status_code == 303
    stated = [row for row in company.rows("ledger SAND", "kind", "order", "quantity") if row[0].endswith("receipt")]
    assert stated == [("assumed receipt", "PL-000001", "6"), ("receipt", "PL-000003", "4")]


def test_a_whole_purchase_order_goes_to_another_supplier(company, sent):
    assert sent.submit(DELIVERY, "/delivery/change", supplier="Pit").status_code == 303
    assert ("Pit", "unsent") in company.rows("deliveries", "supplier", "state")
    assert state(company) == "changed"
    first = sent.get("/purchase-order?delivery=DL-000001&kind=xlsx&revision=0").content
    assert "Purchase order DL-000001" in {
        cell for row in load_workbook(io.BytesIO(first)).active.values for cell in row
    }
    assert sent.get("/api/v1/deliveries/DL-000001/purchase-order?revision=7").json()["code"] == "no_revision"


def test_the_api_takes_the_suppliers_news(company, sent):
    moved = sent.patch("/api/v1/deliveries/DL-000001", json={"due": "2027-03-05", "by_supplier": True}).json()
    assert (moved["due"], moved["to_send"]) == ("2027-03-05", False)
    assert sent.delete("/api/v1/orders/PL-000001?by_supplier=true").json()["status"] == "cancelled"
    assert state(company) == "cancelled"
    assert sent.delete("/api/v1/orders/PL-000002?by_supplier=true").json()["code"] == "not_sent_yet"


def test_a_return_to_be_replaced_needs_its_date_and_can_be_undone(company, sent):
    sent.post("/api/v1/orders/PL-000001/receipts")
    assert "aria-invalid" in sent.submit(ORDER, "/order/return", quantity="3", then="replaced").text
    sent.submit(ORDER, "/order/return", quantity="3", then="replaced", replace_by="2027-03-09")
    assert company.rows("orders", "status", "returned", "due")[0] == ("open", "3", "2027-03-09")
    sent.submit(ORDER, "/order/undo-return")
    assert company.rows("orders", "status", "returned")[0] == ("received", "0")


def test_an_order_with_its_own_supplier_and_price_is_entered_to_be_sent(company, buyer):
    typed = {"item": "SAND", "quantity": "8", "due": "2027-03-10", "supplier": "Pit", "price": "5", "unsent": "yes"}
    assert buyer.submit("/orders", "/orders/add", **typed).status_code == 303
    assert company.rows("deliveries --supplier Pit", "value", "state") == [("40.00", "unsent")]
