"""Asking for many items, or in free text, and how that reaches the buyer."""

import re

import pytest

from tests.support.web import fields_of, words_of

DAY = {"due": "2027-03-10"}


@pytest.fixture
def site(company, person):
    company("add-item BOARD-13 --name 'Plasterboard 13 mm' --unit sheet --price 9 --order-cost 5 --lead-days 1")
    company("add-item SCREW --name 'Drywall screw 4x41' --unit box --price 9 --order-cost 5")
    return person("site")


def new_demands(company, *fields):
    return [row[1:] for row in company.rows("demands", "entered_by", *fields) if row[0] == "site"]


def test_a_list_is_stored_whole_or_not_at_all(company, site):
    typed = {"quantity:SAND": "7", "quantity:BOARD-13": "many", "text": "gloves", "text_quantity": "2"} | DAY
    refused = site.submit("/ask", "/ask", **typed)
    assert re.findall(r'name="([^"]+)" aria-invalid', refused.text) == ["quantity:BOARD-13"]
    assert (new_demands(company, "item"), company.rows("requests")) == ([], [])
    assert site.post("/ask", data=fields_of(refused.text, "/ask") | {"quantity:BOARD-13": "1 350"}).status_code == 303
    assert new_demands(company, "item", "quantity") == [("SAND", "7"), ("BOARD-13", "1350")]
    assert company.rows("requests", "text", "status") == [("gloves", "open")]


@pytest.mark.both_databases
def test_an_earlier_list_is_offered_again_with_its_quantities(company, site):
    site.submit("/ask", "/ask", **{"quantity:SAND": "7", "quantity:SCREW": "2"}, **DAY)
    again = re.search(r'href="(/ask\?again=[^"]+)', site.get("/ask").text)[1]
    site.submit(again, "/ask", due="2027-03-17")
    assert new_demands(company, "item", "quantity", "due")[2:] == [
        ("SAND", "7", "2027-03-17"),
        ("SCREW", "2", "2027-03-17"),
    ]


def test_two_days_or_another_projects_task_are_refused(company, site):
    assert "Two days are chosen" in site.submit("/ask?item=SAND", "/ask", quantity="1", day="2027-03-02", **DAY).text
    other = site.submit("/ask?item=SAND", "/ask", quantity="1", task="T1", tasks_of="Ash")
    assert ("of the other project" in other.text, new_demands(company, "item")) == (True, [])


def test_the_quick_days_are_working_days(company, site):
    company("settings closed_days=2027-03-02..2027-03-05")
    assert re.findall(r'name="day" value="([^"]+)', site.get("/ask").text) == ["2027-03-08", "2027-03-15"]


@pytest.mark.both_databases
def test_a_search_finds_what_people_type_and_keeps_the_list(site):
    for typed, code in {"13mm": "BOARD-13", "board13": "BOARD-13", "4 x 41": "SCREW", "screws": "SCREW"}.items():
        assert [row["item"] for row in site.get("/api/v1/items", params={"search": typed}).json()["rows"]] == [code]
    searched = site.try_to("/ask", "/ask", find="yes", search="gloves", **{"quantity:SAND": "7"})
    form = fields_of(searched.text, "/ask")
    assert (form["quantity:SAND"], form["text"]) == ("7", "gloves")
    form = fields_of(site.post("/ask", data=form | {"find": "yes", "search": "13mm"}).text, "/ask")
    assert (form["quantity:SAND"], form["quantity:BOARD-13"], form["text"]) == ("7", "", "")


@pytest.mark.both_databases
def test_a_request_that_cannot_wait_reaches_the_buyer_with_its_note(company, site, person):
    buyer = person("buyer")
    assert buyer.get("/morning/count").json() == 0
    site.submit("/ask?item=BOARD-13", "/ask", quantity="40", due="2027-03-02", note="Ceiling crew is here")
    assert company.rows("alerts", "kind", "urgent", "notes") == [("order_today", True, "Ceiling crew is here")]
    assert ("Ceiling crew is here" in buyer.read("/morning"), buyer.get("/morning/count").json()) == (True, 1)
    assert "1 request is late" in site.read("/ask")
    form = buyer.form("/morning", "/plan/now")
    for _ in range(2):
        assert "It made 1 order" in words_of(buyer.post("/plan/now", data=form, follow_redirects=True))
    assert company.rows("orders --item BOARD-13", "quantity", "due") == [("40", "2027-03-02")]
    assert (len(company.rows("runs")), "late" in site.read("/ask")) == (2, False)


def test_a_site_sees_why_its_request_was_declined(company, site, person):
    site.submit("/ask", "/ask", text="A crane", text_quantity="1", **DAY)
    assert "Say why" in person("buyer").submit("/answer?request=1", "/answer/decline").text
    person("buyer").submit("/answer?request=1", "/answer/decline", decline="Hire it through the yard")
    assert ("Declined: A crane" in site.read("/ask"), "Hire it through the yard" in site.read("/requests")) == (
        True,
        True,
    )


def test_a_new_item_that_cannot_answer_the_request_is_not_kept(company, site, person):
    site.submit("/ask", "/ask", text="Gloves", text_quantity="2 pairs", **DAY)
    buyer, item = person("buyer"), {"item": "GLOVE", "price": "3,5", "order_cost": "0"}
    assert buyer.submit("/answer?request=1", "/answer/new-item", **item, quantity="x").status_code == 422
    assert buyer.submit("/answer?request=1", "/answer/new-item", **item).status_code == 303
    assert company.rows("items GLOVE", "name", "unit", "price") == [("Gloves", "pairs", "3.5")]
    assert new_demands(company, "item", "quantity", "project") == [("GLOVE", "2", "Elm")]


def test_a_cancelled_request_says_so_plainly(company, site):
    company("cancel-demand E-1")
    answer = site.get("/request?ref=E-1")
    assert (answer.status_code, "was cancelled on Mon 1 Mar 2027" in words_of(answer)) == (200, True)


def test_the_askers_pack_is_converted_and_another_unit_is_never_dropped(company, site, person):
    company("edit-item BOARD-13 --pack pallet=42")
    site.submit("/ask", "/ask", text="Plasterboard", text_quantity="3 pallets", **DAY)
    assert person("buyer").submit("/answer?request=1", "/answer", item="SAND").status_code == 422
    person("buyer").submit("/answer?request=1", "/answer", item="BOARD-13")
    assert new_demands(company, "item", "quantity") == [("BOARD-13", "126")]
