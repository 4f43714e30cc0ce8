"""Passwords, sessions, tokens, and what every request must pass."""

import logging
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from planner.service.commands import logins
from planner.store.database import Database
from tests.support.company import Company
from tests.support.web import PASSWORD, fields_of, questions_in, served, words_of


@pytest.fixture
def buyer(person, links):
    client = person()
    assert client.submit(links["buyer"], "/set-password", password=PASSWORD).status_code == 303
    return client


def log_in(client, password=PASSWORD, user="Buyer", page="/login"):
    return client.submit(page, "/login", user=user, password=password)


def is_in(client):
    return client.get("/morning").status_code == 200


@pytest.mark.both_databases
def test_a_link_works_once_and_only_for_a_good_password(company, person, links):
    client = person()
    for weak in ("short", "password1234", "a" * 20):
        assert 'aria-invalid="true"' in client.submit(links["buyer"], "/set-password", password=weak).text
    client.submit(links["buyer"], "/set-password", password=PASSWORD)
    assert (is_in(client), person().get(links["buyer"]).status_code) == (True, 404)
    company.sql("UPDATE credentials SET expires_at = '2020'")
    assert (is_in(client), person().get(links["admin"]).status_code) == (False, 404)


def test_no_secret_is_stored(company, buyer, links, person):
    token = company.attempt("add-token buyer").stdout.strip()
    invited = person("admin").post(
        "/api/v1/users", json={"user": "new", "role": "buyer"}, headers={"Idempotency-Key": "1"}
    )
    secrets = (PASSWORD, token, buyer.cookies["planner"], links["admin"][-20:], invited.json()["link"][-20:])
    assert not [secret for secret in secrets if secret in repr(company.contents())]


@pytest.mark.parametrize("ending", ["edit-user buyer --disabled", "edit-user buyer --new-link", "change", "log out"])
def test_sessions_end(company, person, buyer, ending):
    session = buyer.cookies["planner"]
    if ending == "change":
        log_in(elsewhere := person())
        assert (
            elsewhere.submit("/account", "/account/password", current="wrong", password=PASSWORD * 2).status_code == 401
        )
        elsewhere.submit("/account", "/account/password", current=PASSWORD, password=PASSWORD * 2)
        assert is_in(elsewhere)
    elif ending == "log out":
        buyer.submit("/account", "/logout")
    else:
        company(ending)
    assert not is_in(person(cookies={"planner": session}))
    assert log_in(person()).status_code == (303 if ending == "log out" else 401)


@pytest.mark.both_databases
def test_a_token_acts_as_its_user_until_it_is_revoked(company, person):
    first, second = (company.attempt("add-token site").stdout.strip() for _ in range(2))

    def statuses():
        return [
            person().get("/api/v1/demands", headers={"Authorization": f"Bearer {one}"}).status_code
            for one in (first, second)
        ]

    assert (statuses(), is_in(person(cookies={"planner": first}))) == ([200, 200], False)
    company(f"revoke-token {first}")
    assert (statuses(), first in company.refuses(f"revoke-token {first}")) == ([401, 200], False)
    company("revoke-token site")
    assert statuses() == [401, 401]


@pytest.mark.parametrize("user", ["buyer", "stranger"])
def test_guessing_is_throttled_whether_or_not_the_name_exists(company, person, buyer, user):
    assert [log_in(person(), "wrong", user).status_code for _ in range(6)] == [401] * 5 + [429]
    assert log_in(person(), user=user).status_code == 429
    company.sql("UPDATE attempts SET at = '2020'")
    assert log_in(person()).status_code == 303


@pytest.mark.parametrize(
    ("back", "goes"), [("/stock?search=a", "/stock?search=a"), ("//example.com", "/"), ("/\\example.com", "/")]
)
def test_logging_in_leads_back_only_within_the_site(person, buyer, back, goes):
    assert (
        person().post("/login", data={"user": "buyer", "password": PASSWORD, "back": back}).headers["location"] == goes
    )


@pytest.mark.both_databases
def test_over_tls_the_cookie_is_secure(person, buyer):
    answer = log_in(person(base_url="https://testserver"))
    for name, cookie in zip(("planner", "planner-device"), answer.headers.get_list("set-cookie"), strict=True):
        assert re.fullmatch(rf"__Host-{name}=\S+; HttpOnly; Max-Age=\d+; Path=/; SameSite=lax; Secure", cookie)
    assert "max-age" in answer.headers["strict-transport-security"]
    assert "unsafe" not in answer.headers["content-security-policy"]


def test_cross_site_writes_are_refused(company, person):
    client = person("site")
    form, before = client.form("/request?ref=E-1", "/request/cancel"), company.contents()
    for headers in ({"Origin": "https://example.com"}, {"Origin": "null"}, {"Sec-Fetch-Site": "same-site"}):
        assert {
            client.post(path, data=form, headers=headers).status_code for path in ("/request/cancel", "/login")
        } == {403}
    assert client.post("/request/cancel", data=form | {"token_of_form": ""}).status_code == 403
    assert (
        client.delete("/api/v1/demands/E-1", headers={"Authorization": ""}).status_code == 401
    )  # a cookie is no token
    assert company.contents() == before
    assert questions_in(client.post("/request/cancel", data=form, headers={"Origin": "http://testserver"}))


@pytest.mark.parametrize("path", ["/api/v1/demands", "/ask"])
def test_a_large_request_is_refused_whether_or_not_it_says_its_size(person, path):
    client, kind = person("site"), {"Content-Type": "application/x-www-form-urlencoded"}
    for body in (b"a" * 1_000_001, iter([b"a=" + b"a" * 600_000, b"&b=" + b"a" * 600_000])):
        assert client.post(path, content=body, headers=kind).status_code == 413


@pytest.mark.both_databases
def test_a_strangers_guesses_lock_out_neither_a_known_device_nor_a_change_of_password(company, person, buyer, caplog):
    caplog.set_level(logging.INFO, "planner")
    for _ in range(5):
        log_in(person(), "wrong")
    log_in(person(), "wrong", user=PASSWORD)
    buyer.submit("/account", "/logout")
    assert (log_in(buyer).status_code, log_in(person()).status_code) == (303, 429)
    assert ("Failed log-in: buyer from testclient" in caplog.text, PASSWORD in caplog.text) == (True, False)
    admin = person("admin")
    assert "buyer is locked by wrong passwords from testclient" in admin.read("/users")
    assert ("buyer", True) in company.rows("users", "user", "locked")
    admin.submit("/users", "/user/unlock")
    assert log_in(person()).status_code == 303


@pytest.mark.both_databases
def test_an_admin_sees_and_lifts_the_lock_on_an_address(company, person, buyer):
    admin = person("admin")
    for number in range(50):
        assert "locked" not in company("users").split("\n", 1)[1]
        log_in(person(), "wrong", f"guess {number}")
    assert log_in(person()).status_code == 429
    for said in (admin.read("/users"), company("users")):
        assert "locked the address testclient" in said
    admin.submit("/users", "/user/unlock")
    assert (log_in(person()).status_code, "locked the address" in admin.read("/users")) == (303, False)


def test_a_known_device_is_throttled_too_and_vouches_for_no_one_else(person, buyer, links):
    person().submit(links["admin"], "/set-password", password=PASSWORD)
    buyer.submit("/account", "/logout")
    assert [log_in(buyer, "wrong").status_code for _ in range(6)] == [401] * 5 + [429]
    assert log_in(person()).status_code == 303
    for _ in range(5):
        log_in(person(), "wrong", "admin")
    assert log_in(buyer, user="admin").status_code == 429


@pytest.mark.parametrize(("choice", "left"), [({}, 1), ({"end_tokens": "yes"}, 0)])
def test_a_change_of_password_is_confirmed_and_can_end_the_tokens(company, buyer, choice, left):
    company("add-token buyer")
    assert "You have 1 API token" in buyer.read("/account")
    answer = buyer.submit("/account", "/account/password", current=PASSWORD, password=PASSWORD * 2, **choice)
    assert "Your password is changed" in buyer.read(answer.headers["location"])
    assert ("buyer", left) in company.rows("users", "user", "tokens")


def test_a_password_is_judged_as_it_is_stored(person, links):
    wide = "".join(chr(ord(letter) + 0xFEE0) for letter in "password1234")
    assert "easy to guess" in person().submit(links["buyer"], "/set-password", password=wide).text


def test_a_slow_judgement_holds_up_no_log_in(person, buyer, links):
    with ThreadPoolExecutor() as pool, logins._judging:
        for name in ("admin", "site", "other"):
            pool.submit(person().submit, links[name], "/set-password", password=PASSWORD)
        assert pool.submit(log_in, person()).result(timeout=30).status_code == 303


@pytest.mark.both_databases
def test_log_ins_that_wait_for_the_write_lock_leave_the_readers_their_connections(company, person, app, monkeypatch):
    reader, office = person("buyer"), next(one.kwargs["office"] for one in app.user_middleware)
    waiting, writing = threading.Semaphore(0), office.database.writing
    monkeypatch.setattr(office.database, "writing", lambda: waiting.release() or writing())
    monkeypatch.setattr(logins, "_hasher", logins.PasswordHasher(1, 8, 1))
    with closing(Database(company.db)) as other, ThreadPoolExecutor(21) as pool, other.writing():
        for number in range(20):
            pool.submit(logins.log_in, office.database, f"name {number}", "wrong", f"address {number}")
        assert all(waiting.acquire(timeout=30) for _ in range(20))
        assert pool.submit(reader.get, "/api/v1/items").result(timeout=30).status_code == 200


def test_what_was_typed_is_given_back_after_the_session_has_ended(company, person, buyer):
    typed = buyer.form("/ask", "/ask") | {"quantity:SAND": "17", "due": "2027-03-10", "project": "Oak", "note": 'A "b"'}
    company.sql("DELETE FROM credentials WHERE kind = 'session'")
    logged_out = buyer.post("/ask", data=typed)
    assert (logged_out.status_code, "What you typed is kept" in logged_out.text) == (401, True)
    wrong = buyer.post("/login", data=fields_of(logged_out.text, "/login") | {"user": "buyer", "password": "no"})
    again = buyer.post("/login", data=fields_of(wrong.text, "/login") | {"password": PASSWORD})
    assert ("not saved yet" in words_of(again), len(company.rows("demands"))) == (True, 2)
    assert '<option selected value="Oak">' in again.text
    assert buyer.post("/ask", data=fields_of(again.text, "/ask") | {"project": "Oak"}).status_code == 303
    assert company.rows("demands", "quantity", "due", "note")[-1] == ("17", "2027-03-10", 'A "b"')


def test_a_link_leads_to_where_the_app_is_unless_the_setting_says_otherwise(company, person):
    admin = person("admin", base_url="http://testserver:8123")
    assert "http://testserver:8123/set-password" in admin.submit("/users", "/users/add", user="a", role="buyer").text
    company("settings web_url=https://planner.example.com")
    assert (
        admin.post("/api/v1/users", json={"user": "b", "role": "buyer"}).json()["link"].startswith("https://planner.")
    )


def test_serve_says_exactly_what_to_do_without_a_named_database_or_a_user(tmp_path, new_company):
    missing = Company(tmp_path / "no.db", tmp_path)
    with served(missing) as server:
        assert (server.wait(), (tmp_path / "no.db").exists()) == (2, False)
        assert f"planner --db {missing.db} init\n  planner --db {missing.db} add-user" in server.log.read_text()
    company = new_company("sqlite")
    with served(company) as server:
        assert f"planner --db {company.db} add-user admin --role admin" in server.log.read_text()
