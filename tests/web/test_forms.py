"""Forms that come twice, late or with a mistake."""

import html
import re
from urllib.parse import urlencode

import pytest

from planner.service.commands import schedules
from tests.support.web import PASSWORD

pytestmark = pytest.mark.both_databases


@pytest.fixture
def company(new_company):
    return new_company("sqlite")


def test_a_transfer_that_another_has_recorded_is_refused(company, person):
    company("count SAND 500 --at start")
    company("add-demand SAND 30 2027-03-10 --project Elm")
    buyer, admin = person("buyer"), person("admin")
    late = admin.form("/morning", "/transfer")
    assert buyer.submit("/morning", "/transfer").status_code == 303
    stock = company.rows("stock", "location", "on_hand")
    assert admin.post("/transfer", data=late).status_code == 409
    assert company.rows("stock", "location", "on_hand") == stock


def test_a_form_that_shows_a_secret_is_stored_once(company, person):
    admin = person("admin")
    token, link = (admin.form("/user?user=other", f"/user/{what}") for what in ("token", "link"))
    new = admin.form("/users", "/users/add") | {"user": "new", "role": "buyer"}
    for action, form in (("/user/token", token), ("/users/add", new), ("/user/link", link)):
        secret = re.search(r'id="secret">([^<]+)', admin.post(action, data=form).text)[1].rpartition("=")[2]
        if form is link:
            person().post("/set-password", data={"token": secret, "password": PASSWORD})
        assert "was done already" in admin.post(action, data=form).text
        assert secret not in str(company.contents())
    assert ("other", True, 1) in company.rows("users", "user", "has_password", "tokens")


def test_a_new_project_overwrites_neither_a_project_nor_an_address(company, person):
    buyer = person("buyer")
    assert buyer.submit("/projects", "/projects/save", project="Ash", address="1 Depot Road").status_code == 303
    before = buyer.get("/api/v1/projects").json()
    for typed in ({"project": "Fir", "address": "2 Fir Lane"}, {"project": "elm", "location": "2 Fir Lane"}):
        answer = buyer.submit("/projects", "/projects/save", **typed)
        assert [part in answer.text for part in ("aria-invalid=", "Add a project", "2 Fir Lane")] == [True] * 3
    assert buyer.get("/api/v1/projects").json() == before
    assert buyer.submit("/projects?project=Ash", "/projects/save", address="3 Depot Road").status_code == 303


def test_a_blank_location_is_main(person):
    buyer = person("buyer")
    buyer.submit("/projects?project=Elm", "/projects/save", location="")
    assert buyer.get("/api/v1/projects").json()["rows"][0]["location"] == "main"


def test_lines_that_were_only_shown_give_way_to_a_newer_change(person):
    site = person("site")
    site.patch("/api/v1/demands/E-1", json={"note": "Gate\ntwo"})
    form = site.form("/request?ref=E-1", "/request/change") | {"note": "Gate\r\ntwo", "quantity": "11"}
    site.patch("/api/v1/demands/E-1", json={"note": "Crane"})
    assert ">Crane</textarea>" in site.post("/request/change", data=form).text


@pytest.mark.parametrize(("page", "action"), [("/ask?item=SAND", "/ask"), ("/request?ref=E-1", "/request/change")])
def test_a_date_long_past_is_marked_and_can_be_called_overdue(person, page, action):
    site, typed = person("site"), {"quantity": "3", "due": "2027-01-04"}
    text = site.submit(page, action, **typed).text
    assert ('name="due" aria-invalid' in text, 'name="overdue"' in text) == (True, True)
    assert site.submit(page, action, **typed, overdue="yes").status_code == 303


def test_every_quantity_takes_a_decimal_comma(company, person):
    buyer, page = person("buyer"), "/order?order=PL-000001"
    answers = [
        buyer.submit("/orders", "/orders/add", item="SAND", quantity="2,5", due="2027-03-10"),
        buyer.submit(page, "/order/change", quantity="12,5"),
        buyer.submit(page, "/order/receive", quantity="12,5"),
        buyer.submit(page, "/order/return", quantity="0,5"),
    ]
    assert [answer.status_code for answer in answers] == [303] * 4


def test_a_list_goes_on_after_a_form_has_failed(company, person):
    rows = "".join(f"I{number},1,1\n" for number in range(60))
    company(f"import items {company.file('item,price,order_cost' + chr(10) + rows)}")
    buyer = person("buyer")
    text = buyer.submit("/items", "/items/add", item="SAND").text
    assert buyer.get(html.unescape(re.search(r'href="([^"]+)">Next page', text)[1])).status_code == 200


def test_a_form_that_cannot_be_kept_over_a_log_in_is_said_to_be_lost(person):
    nobody = person()
    assert "was not saved" in nobody.post("/ask", follow_redirects=True).text
    assert "was not saved" not in nobody.post("/logout", follow_redirects=True).text


def test_requests_without_a_project_are_among_all(company, person):
    company("add-demand SAND 4 2027-03-10 --ref LOOSE")
    assert "LOOSE" in person("buyer").get("/requests").text
    assert not re.search("LOOSE|O-1", person("site").get("/requests?all=yes").text)


def test_a_schedules_preview_takes_an_encoding_and_reads_without_holding_up_writers(company, person, monkeypatch):
    site, read = person("site"), schedules.read_schedule
    file = {"file": ("a.csv", "task,name,start,finish\nT1,Zeď,2027-03-10,2027-03-12\n".encode("cp1250"))}
    preview = site.post("/schedule/upload", data=site.form("/schedule", "/schedule/upload"), files=file)
    office = next(one.kwargs["office"] for one in site.app.user_middleware)
    monkeypatch.setattr(
        schedules, "read_schedule", lambda *given: None if office.database.queue.locked() else read(*given)
    )
    assert 'name="encoding"' in site.get(preview.headers["location"]).text
    monkeypatch.undo()
    site.submit(preview.headers["location"] + "&encoding=cp1250", "/schedule/store")
    assert site.get("/api/v1/tasks").json()["rows"][0]["name"] == "Zeď"


def test_send_tapped_twice_mails_once_and_says_so_both_times(company, person, mail_server):
    server, buyer = mail_server(), person("buyer")
    company("settings " + " ".join(f"{key}={text}" for key, text in server.settings.items()))
    form = buyer.form("/morning", "/delivery/send")
    for _ in range(2):
        assert "was sent to sales@example.com" in buyer.post("/delivery/send", data=form, follow_redirects=True).text
    assert len(server.mails) == 1


def test_the_preview_offers_joined_columns_first_and_reads_the_file_back(person):
    buyer = person("buyer")
    bill = b"Description,Qty,Rate,Date\nPipe,,,\n22 mm,4,9,2027-04-05\nLagging,,,\n22 mm,5,2,2027-04-05\n"
    form = buyer.form("/import", "/import/upload") | {"kind": "demands"}
    preview = buyer.post("/import/upload", data=form, files={"file": ("bill.csv", bill)}).headers["location"]
    first = html.unescape(re.search(r'name="map.item" value="([^"]+)"', buyer.get(preview).text)[1])
    answers = urlencode({"map.item": first, "new_items": "yes", "set.order_cost": "5"})
    assert "They have 9 units of 2 items, worth 46.00" in buyer.get(f"{preview}&{answers}").text
