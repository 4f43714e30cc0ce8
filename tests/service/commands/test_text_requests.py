"""Free text is a question to the buyer, and no demand until it has an item."""

import pytest

from planner import Planner


@pytest.fixture
def asked(company):
    company.item("--unit pair --pack box=12")
    company("ask 'Work gloves' 20 2027-03-01 --project Elm --note 'Size 10'")


@pytest.mark.both_databases
def test_nothing_is_ordered_until_it_has_an_item_and_then_only_once(company, asked, monkeypatch):
    company("run")
    assert (company.rows("demands"), company.orders()) == ([], [])
    assert company.rows("requests --open", "request", "text", "status") == [("RQ-000001", "Work gloves", "open")]
    monkeypatch.setenv("PLANNER_USER", "buyer")
    company.on("03-02")("answer rq-1 --item a")
    assert "PD-000001" in company.refuses("answer RQ-000001 --item A")
    company("run")
    assert company.orders() == [(20, "03-02", "03-02")]
    assert company.rows("demands", "due", "project", "note", "entered_by") == [
        ("2027-03-01", "Elm", "Size 10", "tester")
    ]
    assert company.rows("requests", "status", "item", "ref", "answered_by") == [("answered", "A", "PD-000001", "buyer")]


def test_a_declined_request_keeps_its_reason_and_takes_no_other_answer(company, asked):
    for line in (
        "answer 1",
        "answer 1 --item A --decline no",
        "answer 1 --decline ' '",
        "answer 1 --item B",
        "answer 2 --item A",
    ):
        company.refuses(line)
    company("answer 1 --decline 'In the container'")
    company.refuses("answer 1 --item A")
    assert company.rows("requests", "status", "reason") == [("declined", "In the container")]
    assert company.rows("requests --open") == []


def test_the_askers_unit_is_converted_or_asked_about(company, asked):
    company("ask gloves '2 boxes' +9d")
    company("ask gloves '3 bags' +10d")
    company("answer 2 --item A")
    assert "--quantity" in company.refuses("answer 3 --item A")
    company("answer 3 --item A --quantity 30")
    assert company.rows("demands", "quantity") == ["24", "30"]


def test_a_repeat_is_warned_of_and_a_program_can_do_the_same(company, asked):
    assert "RQ-000001 asks for" in company("ask 'work gloves' 20 2027-03-01 --project Elm")
    with Planner(company.db, today=company.today) as planner:
        number = planner.ask("Rope", 5, company.today)["request"]
        assert planner.answer(number, item="A")["status"] == "answered"
        assert len(planner.requests(only_open=True)) == 2
