"""Offers and receipts, on the pages and in the API."""

import pytest

from tests.support.web import Person


@pytest.fixture
def buyer(app, company):
    company("add-supplier Mill")
    return Person(app, company, "buyer")


def test_an_offer_is_added_preferred_and_removed_on_the_items_page(buyer, company):
    page = "/item?item=SAND"
    assert "needs a price" in buyer.submit(page, "/offer/save", supplier="Mill").text
    buyer.submit(page, "/offer/save", supplier="Mill", price="9", lead_days="0")
    buyer.submit(page, "/item/change")
    assert company.rows("offers", "supplier", "price", "lead_days") == [("Mill", "9", 0), ("Yard", "7.31", 2)]
    buyer.submit(page, "/offer/remove")
    assert company.rows("offers", "supplier") == ["Mill"]


def test_one_action_follows_the_alert_and_stale_advice_buys_nothing(buyer, company):
    company("add-demand SAND 5 2027-03-02")
    assert "/offer/take" not in buyer.get("/morning").text
    buyer.post("/api/v1/offers", json={"item": "SAND", "supplier": "Mill", "price": 9, "lead_days": 1})
    before_the_night = buyer.form("/morning", "/offer/take")
    company("run")
    assert buyer.post("/offer/take", data=before_the_night).status_code == 409
    before_the_freight = buyer.form("/morning", "/offer/take")
    company("edit-supplier Mill --delivery-cost 500")
    assert buyer.post("/offer/take", data=before_the_freight).status_code == 409
    assert buyer.submit("/morning", "/offer/take").status_code == 303
    company("run")
    assert company.rows("orders --status open", "supplier", "quantity", "due")[2:] == [("Mill", "5", "2027-03-02")]
    assert "/offer/take" not in buyer.get("/morning").text


def test_offers_and_receipts_are_imported(buyer, company):
    file = {"file": ("list.csv", b"item,supplier,price,lead_days\nSAND,Mill,9,1\n")}
    preview = buyer.post(
        "/import/upload", data=buyer.form("/import", "/import/upload") | {"kind": "offers"}, files=file
    )
    buyer.submit(preview.headers["location"], "/import/store")
    answer = buyer.post("/api/v1/imports/prices?offers=true", content=file["file"][1])
    assert answer.json()["unchanged"] == 1
    assert [row["price"] for row in buyer.get("/api/v1/offers?item=SAND").json()["rows"]] == ["7.31", "9"]
    answer = buyer.post("/api/v1/imports/receipts", content=b"supplier,due,received_on\nMill,2027-02-01,2027-02-03\n")
    assert answer.json()["added"] == 1
    assert buyer.delete("/api/v1/offers?item=SAND&supplier=Mill").status_code == 200
    assert company.rows("offers", "supplier") == ["Yard"]


def test_the_controller_sees_waiting_and_each_suppliers_delays_and_a_site_no_price(app, company):
    company("settings late_cost=100")
    company("add-project Elm --late-cost 913")
    company("add-demand SAND 5 2027-03-02 --project Elm")
    company.run_through("03-04")
    receipts = company.file("supplier,due,received_on\nYard,2027-02-01,2027-02-04\n")
    company(f"import receipts {receipts}")
    controller = Person(app, company, "controller")
    assert "<b>913.00</b> for 1 day of waiting" in controller.get("/reports?by=project").text
    assert "Each supplier&#39;s delays" in controller.get("/reports?report=suppliers").text
    assert "Yard,1,0.0000,3.0,3" in controller.get("/reports/download?report=suppliers").text
    assert controller.get("/api/v1/reports/suppliers").json()["rows"] == company.rows("report suppliers")
    assert 'value="913"' in Person(app, company, "admin").get("/projects?project=Elm").text
    site = Person(app, company, "site")
    assert all("913" not in site.get(path).text.split("</style>")[-1] for path in ("/projects", "/api/v1/projects"))
