"""Passwords, sessions, tokens, and what every request must pass."""

import re

import pytest

from tests.support.web import PASSWORD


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
    assert re.fullmatch(
        r"__Host-planner=\S+; HttpOnly; Max-Age=\d+; Path=/; SameSite=lax; Secure", answer.headers["set-cookie"]
    )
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
    assert client.post("/request/cancel", data=form, headers={"Origin": "http://testserver"}).status_code == 303


@pytest.mark.parametrize("path", ["/api/v1/demands", "/ask"])
def test_a_large_request_is_refused_whether_or_not_it_says_its_size(person, path):
    client, kind = person("site"), {"Content-Type": "application/x-www-form-urlencoded"}
    for body in (b"a" * 1_000_001, iter([b"a=" + b"a" * 600_000, b"&b=" + b"a" * 600_000])):
        assert client.post(path, content=body, headers=kind).status_code == 413
