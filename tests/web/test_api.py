"""The JSON API, and forms as a browser sends them."""

import os
from concurrent.futures import ThreadPoolExecutor

import httpx2
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.support.processes import wait_until
from tests.support.web import fill, secret_for, served

NEED = {"item": "sand", "quantity": 2.5, "due": "2027-03-10"}


@pytest.mark.both_databases
def test_lists_have_the_command_lines_fields_page_by_page(company, person):
    company(
        "import demands -", "item,quantity,due,project\n" + "".join(f"SAND,{n},2027-03-0{n},Elm\n" for n in range(1, 6))
    )
    client = person("buyer")
    for name in ("demands", "orders", "deliveries", "stock", "alerts", "items"):
        expected, rows, page = company.rows(name), [], {"next": f"/api/v1/{name}?limit=2"}
        while page["next"]:
            page = client.get(page["next"]).json()
            rows += [{field: row[field] for field in expected[0]} for row in page["rows"]]
        assert expected
        assert sorted(rows, key=str) == sorted(expected, key=str)


@pytest.mark.both_databases
def test_a_repeated_key_gets_the_first_answer_and_stores_nothing(company, person):
    client = person("site")

    def post(key, body=NEED):
        return client.post("/api/v1/demands", json=body, headers={"Idempotency-Key": key})

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(post, "aaaa"))
    assert {(answer.status_code, answer.text) for answer in answers} == {(201, answers[0].text)}
    assert post("a", NEED | {"quantity": 3}).json()["code"] == "key_reused"
    assert (post("b", NEED | {"quantity": 0}).status_code, post("b").status_code) == (422, 201)
    assert company.rows("demands --project Elm", "quantity", "entered_by")[1:] == [("2.5", "site")] * 2


def test_an_error_is_a_problem_document(person):
    for body, code, field in (
        (NEED | {"item": "sanf"}, "not_found", "item"),
        ({"item": "sand", "due": "+1d"}, "bad_request", "quantity"),
    ):
        answer = person("site").post("/api/v1/demands", json=body)
        assert answer.headers["content-type"] == "application/problem+json"
        assert [answer.json()[name] for name in ("status", "code", "field")] == [422, code, field]


def test_a_double_tap_stores_once_but_the_same_form_with_other_values_is_new(company, person):
    client = person("site")
    form = client.form("/ask?item=SAND", "/ask") | {"quantity": "2,5", "day": "2027-03-02"}
    first, again = client.post("/ask", data=form), client.post("/ask", data=form)
    assert first.headers["location"] == again.headers["location"]
    assert "is not there before Wed 3 Mar" in client.get(first.headers["location"]).text
    client.post("/ask", data=form | {"quantity": "3"})
    assert company.rows("demands --project Elm", "quantity") == ["2.5", "3", "10"]


@pytest.mark.both_databases
def test_a_form_saved_over_a_newer_change_is_refused_and_shows_it(company, person):
    client = person("buyer")
    form = client.form("/item?item=SAND", "/item/change")
    person("admin").patch("/api/v1/items/SAND", json={"lead_days": 5})
    answer = client.post("/item/change", data=form | {"price": "8"})
    assert (answer.status_code, company.rows("items", "price")) == (409, ["7.31"])
    for fact in ("Lead days: 2 is now 5.", "by admin", 'name="price" required="" type="text" value="8"', 'value="5"'):
        assert fact in answer.text
    stale = person("site").patch("/api/v1/demands/E-1", json={"quantity": 1, "seen": {"quantity": "9"}})
    assert stale.status_code == 409


def test_requests_show_how_far_they_have_come(company, person):
    for ref, due in (("late", "03-02"), ("far", "04-20")):
        company(f"add-demand SAND 1 2027-{due} --project Elm --ref {ref}")
    company("add-order SAND 1 2027-03-03 --location elm-site")

    def states():
        return {row["ref"]: row["state"] for row in person("site").get("/api/v1/demands").json()["rows"]}

    assert states() == {"late": "late", "E-1": "coming", "far": "requested"}
    company("add-order SAND 1 2027-04-20 --location elm-site")
    person("site").post("/api/v1/deliveries/DL-000001/receipts")
    assert states() == {"late": "here", "E-1": "here", "far": "ordered"}


def test_the_kept_alerts_follow_every_kind_of_news(company, person):
    client, seen = person("buyer"), set()
    news = (
        "check",
        "change-demand E-1 --due 2027-03-01",
        "cancel-demand O-1",
        "cancel-order 2",
        "count SAND 50 --at start",
    )
    for line in (
        *news,
        "add-demand SAND 5 2027-03-20 --project Oak",
        "add-project Oak --ends 2027-03-10",
        "settings expedite_days=0",
        "run",
    ):
        company(line)
        shown = client.get("/api/v1/alerts").json()["rows"]
        assert sorted(shown, key=str) == sorted(company.rows("alerts"), key=str), line
        seen.add(str(shown))
    assert len(seen) > 5


@pytest.mark.both_databases
def test_the_api_agrees_with_its_document_under_generated_requests(company, person, app):
    client = person("admin")
    schema = schemathesis.openapi.from_dict(client.get("/api/v1/openapi.json").json())
    schema.app, headers = app, {"Authorization": client.headers["Authorization"]}
    rules = [
        not_a_server_error,
        checks.status_code_conformance,
        checks.content_type_conformance,
        checks.response_schema_conformance,
    ]
    known = {
        "item": "SAND",
        "ref": "E-1",
        "order": "PL-000001",
        "delivery": "DL-000001",
        "supplier": "Yard",
        "project": "Elm",
        "user": "other",
    }
    examples = int(os.environ.get("PLANNER_TEST_REQUESTS", "4"))
    for result in schema.get_all_operations():
        operation = result.ok()

        @settings(max_examples=examples, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
        @given(operation.as_strategy())
        def call(case):
            case.call_and_validate(headers=headers, checks=rules)
            # Again with names that exist, so that the other values get further in.
            for part in (case.path_parameters, case.query, case.body):
                part.update({name: known[name] for name in part if name in known}) if isinstance(part, dict) else None
            case.call_and_validate(headers=headers, checks=rules)

        call()
    company("check")


def test_two_servers_share_sessions_and_keys_and_make_one_run(new_company):
    company = new_company("postgresql")
    link = fill(company)["site"]
    cookies, token = {"planner": secret_for(company, "site", "session")}, secret_for(company, "site", "token")
    headers = {"Authorization": f"Bearer {token}", "Idempotency-Key": "once"}
    with served(company.on("03-02"), "") as one, served(company, "") as other, ThreadPoolExecutor(6) as pool:
        servers = [one, other] * 3
        answers = pool.map(
            lambda server: httpx2.post(f"{server.url}/api/v1/demands", json=NEED, headers=headers, trust_env=False),
            servers,
        )
        assert len({answer.json()["ref"] for answer in answers}) == 1
        pages = (
            httpx2.get(server.url + path, cookies=cookies, trust_env=False)
            for server in (one, other)
            for path in ("/stock", link)
        )
        assert {page.status_code for page in pages} == {200}
        wait_until(lambda: ("2027-03-02", "ok") in company.rows("runs", "day", "status"))
    assert (company.rows("runs", "day"), one.returncode, other.returncode) == (["2027-03-01", "2027-03-02"], 0, 0)
    logs = one.log.read_text() + other.log.read_text()
    assert "site POST /api/v1/demands 201" in logs
    assert not [secret for secret in (token, cookies["planner"], link[-20:]) if secret in logs]
