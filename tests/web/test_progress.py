"""A request is not said to be here on the strength of a delivery that nobody has confirmed."""

import random
from contextlib import closing

import pytest

from planner.access.desk import Office
from planner.store.database import Database
from planner.web.server import create_app
from tests.support.company import Company
from tests.support.web import Person


def states(company):
    company.attempt("add-user buyer --role buyer")
    with closing(Database.open(company.db)) as database:
        buyer = Person(create_app(Office(database, company.today)), company, "buyer")
        rows = buyer.get("/api/v1/demands").json()["rows"]
        assert buyer.read("/requests?show=all").count("here, if it came") == sum(row["is_assumed"] for row in rows)
    return {row["ref"]: "if it came" if row["is_assumed"] else row["state"] for row in rows}


@pytest.mark.both_databases
@pytest.mark.parametrize("news", ["receive PL-000001", "count A 10"])
def test_until_someone_has_seen_the_goods(company, news):
    company.item()
    company("add-order A 10 2027-03-02")
    company("add-demand A 10 2027-03-20 --ref R")
    assert states(company.on("03-03")) == {"R": "if it came"}
    company(news)
    assert states(company) == {"R": "here"}


@pytest.mark.parametrize("seed", range(12))
def test_just_those_that_would_go_short_had_it_not_come(tmp_path, seed):
    def lived(receipts):
        dice, company = random.Random(seed), Company(tmp_path / f"{receipts}.db", tmp_path)
        company("init")
        company(f"settings receipts={receipts}")
        company.item("--lead-days 20")
        company(f"count A {dice.randrange(15)}")
        for _ in range(dice.randint(1, 2)):
            company(f"add-order A {dice.randint(1, 12)} 2027-03-0{dice.randint(2, 4)}")
        for number in range(6):
            company(f"add-demand A {dice.randint(1, 6)} 2027-03-0{dice.randint(2, 9)} --ref R{number}")
        company.run_through(f"03-0{dice.randint(1, 5)}")
        return states(company.on("03-05"))

    assumed, without = lived("assumed"), lived("confirmed")
    assert [ref for ref in assumed if assumed[ref] == "here"] == [ref for ref in assumed if without[ref] == "here"]
