"""A program written against a release keeps working. Each .txt file here pins one release, and is never edited."""

from pathlib import Path

import click
import pytest

import planner
from planner.cli import cli
from tests.released.interface import breaks, command_facts, facts, python_facts

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))
CORRECTED = {"`orders --new`: ref can be a str"}  # it listed orders that had been placed already


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_all_that_was_released_is_still_there(release):
    released = set(release.read_text().splitlines())
    assert len(released) > 1000
    assert breaks(released - CORRECTED, facts()) == []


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
