"""The unusual is asked about before it is stored. PL-000001 on DL-000001 is 10 t of sand for Elm on 03-03."""

import pytest

from tests.support.web import fields_of, questions_in

ORDER, DELIVERY, DAY = "/order?order=1", "/delivery?delivery=1", {"due": "2027-03-10"}
ITEM = {"item": "LIME", "price": "1", "order_cost": "1"}
UNUSUAL = [
    ("/ask?item=SAND", "/ask", {"quantity": "500 000"} | DAY, "500 000 t is far more than usual"),
    ("/ask?item=SAND", "/ask", {"quantity": "10", "due": "2027-03-03", "project": "Elm"}, "This comes on top"),
    ("/request?ref=E-1", "/request/change", {"quantity": "100"}, "far more than usual"),
    ("/request?ref=E-1", "/request/cancel", {}, "cancels the request for 10 t of Washed sand on Wed 3 Mar 2027"),
    ("/count?item=SAND", "/count", {"quantity": "900", "at": "start"}, "far more than usual"),
    ("/arriving", "/delivery/receive", {}, "DL-000001 is not due until Wed 3 Mar 2027"),
    (DELIVERY, "/delivery/receive", {"PL-000001": "100"}, "100 t of Washed sand, where 10 was ordered"),
    (DELIVERY, "/delivery/change", {"cancel": "yes"}, "cancels all that is still to come"),
    (DELIVERY, "/delivery/lines", {"cancel": "PL-000001"}, "cancels PL-000001: 10 t of Washed sand"),
    (ORDER, "/order/cancel", {}, "cancels PL-000001: 10 t of Washed sand"),
    (ORDER, "/order/change", {"price": "731"}, "becomes 731, where it was 7.31"),
    (ORDER, "/order/change", {"due": "2027-03-02"}, "inside the lead time"),
    (ORDER, "/order/change", {"due": "2027-03-07"}, "Sun 7 Mar 2027 is closed"),
    (DELIVERY, "/delivery/receive", {"PL-000001": "4", "rest": "no"}, "Whatever is short is cancelled"),
    ("/ask?item=SAND", "/ask", {"quantity": "1.350"} | DAY, "1.350 is read as 1.35, and not as 1 350"),
    ("/ask?item=SAND", "/ask", {"quantity": "1", "text": "rope", "suggested": "rope"} | DAY, "rope has no quantity"),
    ("/orders", "/orders/add", {"item": "SAND", "quantity": "9000"} | DAY, "far more than usual"),
    ("/items", "/items/add", ITEM | {"supplier": "Yrad"}, "Yrad is a new supplier (there is also Yard)"),
    ("/items", "/items/add", ITEM | {"name": "washed  SAND"}, "there is also SAND"),
    ("/suppliers", "/suppliers/add", {"supplier": "Yards"}, "there is also Yard"),
    ("/projects", "/projects/save", {"project": "Fir", "address": "2 Fir Lane"}, "for all deliveries to main."),
    (
        "/projects",
        "/projects/save",
        {"project": "Fir", "location": "oak-site", "contact": "Gate"},
        "also those for Oak",
    ),
    ("/projects", "/projects/save", {"project": "Elms"}, "there is also Elm"),
]


@pytest.mark.parametrize(("page", "action", "typed", "question"), UNUSUAL)
def test_nothing_is_stored_until_the_answer_is_yes_and_then_once(company, person, page, action, typed, question):
    buyer = person("buyer")
    before, asked = company.contents(), buyer.try_to(page, action, **typed)
    assert question in questions_in(asked)
    yes = fields_of(asked.text, action)
    assert buyer.post(action, data=yes | {"reconsider": "yes"}).status_code == 200
    assert company.contents() == before
    assert buyer.post(action, data=yes).status_code == 303
    stored = company.contents()
    assert (stored != before, buyer.post(action, data=yes | {"confirmed": "no"}).status_code) == (True, 303)
    assert company.contents() == stored


def test_the_ordinary_is_not_asked_about(company, person):
    buyer = person("buyer")
    for page, action, typed in (
        ("/ask?item=SAND", "/ask", {"quantity": "45"} | DAY),
        (ORDER, "/order/change", {"quantity": "12", "price": "8"} | DAY),
        ("/items", "/items/add", ITEM | {"supplier": "yard"}),
        ("/projects?project=Elm", "/projects/save", {"address": "1 Elm Road"}),
    ):
        assert buyer.try_to(page, action, **typed).status_code == 303


@pytest.mark.both_databases
def test_a_yes_is_only_to_what_was_asked(company, person):
    company("settings placing=confirmed")
    buyer = person("buyer")
    asked = buyer.try_to(ORDER, "/order/receive")
    assert "DL-000001 has not been sent" in questions_in(asked)
    more = buyer.post("/order/receive", data=fields_of(asked.text, "/order/receive") | {"quantity": "100"})
    assert "where 10 was ordered" in questions_in(more)


def test_going_back_keeps_what_was_typed(person):
    site = person("site")
    asked = site.try_to("/ask", "/ask", **{"quantity:SAND": "5000", "note": "Gate 2"}, **DAY)
    form = fields_of(site.post("/ask", data=fields_of(asked.text, "/ask") | {"reconsider": "yes"}).text, "/ask")
    assert (form["quantity:SAND"], form["note"], form["due"]) == ("5000", "Gate 2", "2027-03-10")


def test_a_program_is_warned_and_not_asked(company, person):
    site = person("site")
    stored = site.post("/api/v1/demands", json={"item": "SAND", "quantity": 5000} | DAY)
    assert (stored.status_code, [one["code"] for one in stored.json()["warnings"]]) == (201, ["large_quantity"])
    token = site.form("/account", "/logout")["token_of_form"]
    assert site.post("/request/cancel", data={"token_of_form": token, "ref": "E-1"}).status_code == 303


def test_another_suppliers_price_and_day_are_shown_before_they_are_stored(company, person):
    company("add-supplier Pit")
    buyer, typed = person("buyer"), {"supplier:PL-000001": "Pit"}
    assert "at 7.31, from Pit" in questions_in(buyer.try_to(DELIVERY, "/delivery/lines", **typed))
    company("add-offer SAND Pit --price 8 --lead-days 5")
    assert "due Mon 8 Mar 2027, at 8, from Pit" in questions_in(buyer.try_to(DELIVERY, "/delivery/lines", **typed))


def test_marking_as_placed_refuses_what_was_not_seen(company, person):
    company("settings placing=confirmed")
    company("add-order SAND 5 2027-03-03 --location elm-site --unsent")
    company("send DL-000001 --by-hand")
    company("change-order 3 --due 2027-03-16")
    buyer = person("buyer")
    seen = buyer.form("/morning", "/delivery/send")
    company("change-order 3 --due 2027-03-23")
    assert (seen["delivery"], buyer.post("/delivery/send", data=seen).status_code) == ("DL-000001", 409)
