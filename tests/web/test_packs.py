"""Packs on the pages and in the API."""

import pytest


@pytest.fixture
def company(new_company):
    return new_company("sqlite")


@pytest.fixture
def tacks(company, app):
    company("add-item TACK --unit pcs --pack box=3000 --price 777/box --order-cost 1 --supplier Nails")


def test_a_site_asks_and_receives_in_packs_and_sees_no_price(company, person, tacks):
    site = person("site")
    assert "box of 3000 pcs" in site.get("/ask?item=TACK").text
    asked = site.submit("/ask?item=TACK", "/ask", quantity="1,5", unit_of_quantity="box", due="2027-04-01")
    page = asked.headers["location"]
    assert "(1 box + 1500 pcs)" in site.get(page).text
    site.submit(page, "/request/change", quantity="2", unit_of_quantity="box")
    ((quantity, location),) = company.rows("demands --item TACK", "quantity", "location")
    assert quantity == "6000"

    company(f"add-order TACK '4 box' 2027-03-03 --location '{location}'")
    ((order, delivery),) = company.rows("orders --item TACK", "order", "delivery")
    paper = f"/delivery?delivery={delivery}"
    for path in (paper, f"/order?order={order}", f"/api/v1/orders/{order}", "/api/v1/items", "/items"):
        answer = site.get(path)
        assert (answer.status_code, "box" in answer.text, "777/box" in answer.text) == (200, True, False), path
    site.submit(paper, "/delivery/receive", **{order: "3", f"unit_of_{order}": "box"})
    assert company.rows("orders --item TACK", "received") == ["9000"]


def test_a_buyer_prices_an_order_by_the_pack_and_edits_the_list_of_packs(company, person, tacks):
    buyer = person("buyer")
    company("add-order TACK '100 box' 2027-03-10")
    (order,) = company.rows("orders --item TACK", "order")
    buyer.submit(f"/order?order={order}", "/order/change", price="100", unit_of_price="box")
    assert company.rows("orders --item TACK", "value") == ["10000.00"]
    buyer.submit("/item?item=TACK", "/item/change", packs="bag=500")
    assert company.rows("items TACK", "packs", "pack_price") == [("bag=500", "777/3000 pcs")]
