"""What a site says of a delivery. PL-000001 on DL-000001 is 10 t of sand for Elm on 03-03."""

import pytest

from planner.access.desk import Office
from planner.web.server import create_app
from tests.support.web import Person, questions_in

DELIVERY = "/delivery?delivery=DL-000001"


@pytest.fixture
def on(company, app):
    """Someone on a later day, after its run."""
    database = next(one.kwargs["office"] for one in app.user_middleware).database

    def person(day, name="site"):
        company.run_through(day)
        return Person(create_app(Office(database, company.today)), company, name)

    return person


def first_order(company):
    return company.rows("orders", "status", "received")[0]


@pytest.mark.both_databases
@pytest.mark.parametrize("day", ["03-03", "03-04"])
@pytest.mark.parametrize("said", [{"nothing_came": "yes", "PL-000001": None}, {"PL-000001": "0"}])
def test_what_did_not_come_is_not_assumed_and_the_buyer_hears_at_once(company, on, day, said):
    site = on(day)
    form = {name: text for name, text in (site.form(DELIVERY, "/delivery/receive") | said).items() if text}
    assert site.post("/delivery/receive", data=form | {"confirmed": []}).status_code == 303
    card = "nothing came Yard DL-000001" if day == "03-03" else "DL-000001 has not come site said so"
    assert card in on(day, "buyer").read("/morning")
    site = on("03-09")
    assert (first_order(company), len(company.orders()), "late" in site.read("/arriving")) == (("open", "0"), 2, True)
    site.submit("/arriving", "/delivery/receive")
    assert (first_order(company), "nothing came" in on("03-09", "buyer").read("/morning")) == (
        ("received", "10"),
        False,
    )
    company("check")


def test_what_is_assumed_is_shown_as_such_and_what_is_late_never_drops_off(company, on):
    assert "Nobody has confirmed that" in on("03-04").read("/arriving")
    company("receive DL-000001 --nothing-came")
    for day in ("03-30", "04-28", "05-25"):
        company.on(day)("run")
    assert "Wed 3 Mar 2027 late" in on("05-25").read("/arriving")


def test_a_second_line_that_is_overdue_makes_the_delivery_late(company, on):
    company("send DL-000001 --by-hand")
    company("change-order 1 --split 4 --due 2027-03-04 --by-supplier")
    company.run_through("03-04")
    company("receive 3 --nothing-came")
    page = on("03-05").read("/arriving")
    assert "Wed 3 Mar 2027 late" in page
    assert "6 t Washed sand taken to have come 4 t Washed sand Thu 4 Mar 2027 late" in page


@pytest.mark.both_databases
def test_damage_stays_on_the_morning_page_until_it_is_dealt_with(company, on):
    on("03-03").submit(DELIVERY, "/delivery/receive", delivery_note="DN-7", damage="Wet <b>", **{"PL-000001": "8"})
    buyer = on("03-20", "buyer")
    assert ("Wet <b>" in buyer.read("/morning"), "Delivery note DN-7" in buyer.read(DELIVERY)) == (True, True)
    buyer.submit("/morning", "/receipt/dealt-with")
    assert ("Wet" in buyer.read("/morning"), "damage: Wet" in company("explain 1")) == (False, True)


@pytest.mark.both_databases
def test_a_site_undoes_its_own_receipt_on_the_day_and_no_other(company, on):
    site, shelf = on("03-02"), company.rows("stock", "location", "on_hand")
    site.submit("/arriving", "/delivery/receive")
    site.submit("/arriving", "/receipt/undo")
    assert (first_order(company), company.rows("stock", "location", "on_hand")) == (("open", "0"), shelf)
    site.submit(DELIVERY, "/delivery/receive", **{"PL-000001": "4"})
    assert site.delete("/api/v1/receipts/1").status_code == 409
    company("receive 1 2")
    assert [site.delete(f"/api/v1/receipts/{number}").status_code for number in (2, 3)] == [409, 422]
    site.submit(DELIVERY, "/delivery/receive", **{"PL-000001": "1"})
    assert on("03-03").delete("/api/v1/receipts/4").json()["code"] == "too_late_to_undo"
    assert first_order(company) == ("open", "7")
    company("check")


def test_undoing_a_closure_never_takes_an_earlier_receipt(company, on):
    site = on("03-03")
    site.submit(DELIVERY, "/delivery/receive", **{"PL-000001": "4"})
    site.submit(DELIVERY, "/delivery/receive", rest="no", **{"PL-000001": "0"})
    assert (site.delete("/api/v1/receipts/2").status_code, first_order(company)) == (409, ("closed", "4"))


def test_a_sheet_counts_what_is_typed_and_leaves_the_rest(company, person):
    for code in ("LIME", "CLAY"):
        company(f"add-item {code} --price 1 --order-cost 1")
        company(f"count {code} 5 --location elm-site")
    site = person("site")
    assert site.submit("/count", "/count", **{"quantity:SAND": "3", "quantity:LIME": "x"}).status_code == 422
    site.submit("/count", "/count", at="end", **{"quantity:SAND": "3", "quantity:LIME": "0"})
    here = {
        item: left for item, place, left in company.rows("stock", "item", "location", "on_hand") if place == "elm-site"
    }
    assert here == {"SAND": "3", "LIME": "0", "CLAY": "5"}


@pytest.mark.both_databases
@pytest.mark.parametrize(
    ("came", "received", "left"), [("10", ["6", "4"], 0), ("8", ["6", "2"], 2), ("5", ["5", "0"], 5)]
)
def test_a_lorry_that_knows_nothing_of_our_split_fills_both_parts(company, on, came, received, left):
    company("send DL-000001 --by-hand")
    company("change-order 1 --split 4 --due 2027-03-12")
    site = on("03-03")
    assert site.try_to(DELIVERY, "/delivery/receive", **{"PL-000001": came}).status_code == 303
    lines = [row for row in company.rows("orders") if row["delivery"] == "DL-000001"]
    assert [line["received"] for line in lines] == received
    assert sum(int(line["quantity"]) - int(line["received"]) for line in lines) == left
    assert ("DL-000001" in company.rows("deliveries --unsent", "delivery")) == bool(left)
    site.submit("/arriving", "/receipt/undo")
    site.submit("/arriving", "/delivery/receive")
    assert [row["received"] for row in company.rows("orders") if row["delivery"] == "DL-000001"] == ["6", "4"]
    company("check")


def test_a_receipt_for_the_line_by_name_warns_of_the_part_that_would_come_twice(company, on):
    company("send DL-000001 --by-hand")
    company("change-order 1 --split 4 --due 2027-03-12")
    assert "PL-000003 asks for the same item" in company.on("03-03")("receive 1")


def test_a_site_looks_out_for_the_day_that_the_supplier_knows(company, on):
    company("send DL-000001 --by-hand")
    company("change-delivery 1 --due 2027-03-05")
    assert "Wed 3 Mar 2027 Yard" in on("03-02").read("/arriving")


def test_going_back_to_add_a_note_receives_nothing_more(company, on):
    site = on("03-03")
    site.submit(DELIVERY, "/delivery/receive", **{"PL-000001": "4"})
    assert site.submit(DELIVERY, "/delivery/receive", damage="Wet").status_code == 422
    assert "today already" in questions_in(site.try_to("/arriving", "/delivery/receive"))
    site.submit(DELIVERY, "/receipt/remarks", damage="Wet")
    assert (first_order(company), "Wet" in on("03-03", "buyer").read("/morning")) == (("open", "4"), True)


def test_what_is_only_assumed_is_not_shown_as_received(on):
    buyer = on("03-04", "buyer")
    assert "10 is taken to have come, but nobody has confirmed it" in buyer.read("/order?order=1")
    assert "assumed" in buyer.read("/orders?status=received")


def test_one_late_lorry_is_one_card(company, on):
    company("add-item LIME --price 1 --order-cost 1 --supplier Yard --lead-days 2")
    company("add-demand LIME 5 2027-03-03 --project Elm")
    on("03-04").submit("/arriving", "/delivery/receive", **{"PL-000001": "0", "PL-000003": "0"})
    buyer = on("03-04", "buyer")
    cards = buyer.get("/morning").text.partition('id="alerts"')[2].partition("</section>")[0]
    assert (cards.count("<li>"), cards.count('class="advice"'), "expected by" in cards) == (1, 4, False)
    assert "DL-000001 has not come site said so on Thu 4 Mar 2027 From Yard. For Elm" in buyer.read("/morning")


def test_marking_as_placed_asks_about_a_day_that_has_passed(company, on):
    company("settings placing=confirmed")
    asked = on("03-08", "buyer").try_to(DELIVERY, "/delivery/send")
    assert "was due on Wed 3 Mar 2027, so once placed it is taken to have come" in questions_in(asked)
