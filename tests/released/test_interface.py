"""A program written against a release keeps working. Each .txt file here pins one release, and is never edited."""

from pathlib import Path

import click

import planner
from planner.cli import cli
from tests.released.interface import breaks, command_facts, facts, python_facts
from tests.released.web import document_facts

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))
CORRECTED = {"`orders --new`: ref can be a str"}  # it listed orders that had been placed already


def test_all_that_was_released_is_still_there():
    now = facts()
    assert len(RELEASES) >= 2
    for release in RELEASES:
        released = set(release.read_text().splitlines())
        assert len(released) > 1000
        assert breaks(released - CORRECTED, now) == [], release.stem


def test_an_addition_passes_and_a_removal_a_rename_or_a_new_demand_fails(monkeypatch):
    def now():
        return {*command_facts(cli, "planner"), *python_facts()}

    released, count = now(), cli.commands["count"]
    monkeypatch.setattr(count, "params", [*count.params, click.Option(["--shelf"])])
    monkeypatch.setattr(planner.Planner, "audit", lambda self, item: None, raising=False)
    assert breaks(released, now()) == []

    count.params.append(click.Option(["--witness"], required=True))
    count.params = [param for param in count.params if param.name != "location"]
    monkeypatch.setattr(planner.Planner, "ledger", lambda self, code: None)
    assert breaks(released, now()) == [
        "Planner.ledger: requires code",
        "Planner.ledger: takes item",
        "Planner.ledger: takes item in place 1",
        "planner count: requires --witness",
        "planner count: takes --location as a value",
    ]


def test_a_request_may_come_to_take_more_and_a_response_may_not_change_a_type():
    def route(asked, required, answered):
        def content(name):
            return {"content": {"application/json": {"schema": {"$ref": f"#/components/schemas/{name}"}}}}

        def fields(kinds):
            return {name: {"anyOf": [{"type": kind} for kind in text.split()]} for name, text in kinds.items()}

        operation = {"operationId": "add", "requestBody": content("New"), "responses": {"201": content("Row")}}
        schemas = {"New": {"properties": fields(asked), "required": required}, "Row": {"properties": fields(answered)}}
        return set(document_facts({"paths": {"/rows": {"post": operation}}, "components": {"schemas": schemas}}))

    released = route({"size": "string integer"}, ["size"], {"due": "string"})
    wider = route({"size": "string integer null", "note": "string"}, [], {"due": "string", "note": "string"})
    assert breaks(released, wider) == []
    assert breaks(released, route({"size": "string", "note": "string"}, ["note"], {"due": "string null"})) == [
        "schema New: requires note",
        "schema New: size may be integer",
        "schema Row: due is string",
    ]
