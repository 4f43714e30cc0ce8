"""Imports, nights and quick commands at 100,000 items with 1,000,000 open lines."""

import random
import sqlite3
import subprocess
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from statistics import mean, median

from benchmarks.generating import START, write_demands, write_items, write_receipts, write_suppliers
from benchmarks.measuring import Measured, Results, command_line, planner
from tests.support.postgres import PostgresServer

_ITEMS = 100_000
_SPREAD_DAYS = 130
_WARM_NIGHTS = 7  # until the longest lead time has passed, and deliveries and issues are in full flow
_MEASURED_NIGHTS = 3
_ADD_DEMAND = ("add-demand", "i000007", 5, "+10d")
_LAST_DAY = START + timedelta(_WARM_NIGHTS + _MEASURED_NIGHTS)


@dataclass
class Company:
    """A database, the install that works on it, and what that has taken."""

    database: str | Path
    python: str | None = None  # None for this install
    late_cost: int = 0  # with a price, it also has ten receipts for each item
    imported: Measured = field(init=False)
    first: Measured = field(init=False)
    nights: list[Measured] = field(default_factory=list)  # the ordinary ones

    def __call__(self, today: date, *arguments: object) -> Measured:
        return planner(self.database, today, *arguments, python=self.python)

    @property
    def ordinary(self) -> float:
        return median(night.seconds for night in self.nights)

    def percent_of_items(self, counted: str) -> float:
        return 100 * mean(night.rows()[0][counted] for night in self.nights) / _ITEMS


def measure(folder: Path, results: Results, beside: str | None = None) -> None:
    floor = _measure_floor(folder, results)
    (tenth,) = _live([Company(folder / "tenth.db")], folder, _ITEMS // 10)
    companies = _live(_side_by_side(folder, beside), folder, _ITEMS)
    full = companies[0]
    show = _showing(companies, results)
    show("import of 1,000,000 lines", lambda company: company.imported.seconds, "s", most=60)
    show("  memory", lambda company: company.imported.megabytes, "MB", most=1000)
    show("first night, SQLite", lambda company: company.first.seconds / floor, "floors", most=11)
    show("  memory", lambda company: company.first.megabytes, "MB", most=1500)
    results.show("  against a tenth of the data", full.first.seconds / tenth.first.seconds, "times", most=12)
    show("ordinary night, SQLite", lambda company: company.ordinary / floor, "floors", most=5)
    show("  items with a lot to commit", lambda company: company.percent_of_items("orders"), "%")
    show("  items visited", lambda company: company.percent_of_items("planned"), "%")
    results.show("  against a tenth of the data", full.ordinary / tenth.ordinary, "times", most=12)
    _quick_command(companies, results, "planner --help", ("--help",), most=0.15)
    _entries(companies, results)
    with closing(PostgresServer(durable=True)) as server:
        (served,) = _live([Company(server.new_database())], folder, _ITEMS)
        results.show("import of 1,000,000 lines, PostgreSQL", served.imported.seconds, "s")
        results.show("first night, PostgreSQL", served.first.seconds, "s", most=2 * full.first.seconds)
        results.show("ordinary night, PostgreSQL", served.ordinary, "s", most=2 * full.ordinary)
        _entries([served], results)


def measure_groups(folder: Path, results: Results, beside: str | None = None) -> None:
    floor = _measure_floor(folder, results)
    (small,) = _live([Company(folder / "small.db")], folder, 500, charging=1)
    (large,) = _live([Company(folder / "large.db")], folder, 5000, charging=1)
    results.show("first night, one supplier with 5,000 items", large.first.seconds, "s")
    results.show("  against 500", large.first.seconds / small.first.seconds, "times", most=12)
    results.show("  an ordinary night, against 500", large.ordinary / small.ordinary, "times", most=12)
    show = _showing(_live(_side_by_side(folder, beside), folder, _ITEMS, charging=1000), results)
    show("first night, 1,000 suppliers that charge", lambda company: company.first.seconds / floor, "floors", most=45)
    show("ordinary night", lambda company: company.ordinary / floor, "floors", most=10)


def measure_waiting(folder: Path, results: Results) -> None:
    """The same company with a price on waiting and a million receipts, and with neither."""
    priced, plain = companies = _live(
        [Company(folder / "priced.db", late_cost=20), Company(folder / "plain.db")], folder, _ITEMS
    )
    show = _showing(companies, results)
    show("first night with a price on waiting", lambda company: company.first.seconds, "s", 1.25 * plain.first.seconds)
    show("ordinary night", lambda company: company.ordinary, "s", 1.25 * plain.ordinary)
    show("  items with a lot to commit", lambda company: company.percent_of_items("orders"), "%")
    results.show("report suppliers", priced(_LAST_DAY, "report", "suppliers").seconds, "s")


def _side_by_side(folder: Path, beside: str | None) -> list[Company]:
    """This install's comes first."""
    companies = [Company(folder / "full.db")]
    if beside:
        companies.append(Company(folder / "beside.db", beside))
    return companies


def _showing(companies: list[Company], results: Results) -> Callable[..., None]:
    def show(what: str, figure: Callable[[Company], float], unit: str, most: float | None = None) -> None:
        _show(results, what, [figure(company) for company in companies], unit, most)

    return show


def _show(results: Results, what: str, figures: list[float], unit: str, most: float | None) -> None:
    own, *others = figures
    results.show(what, own, unit, most=most, beside=others[0] if others else None)


def _measure_floor(folder: Path, results: Results) -> float:
    floor = median(_floor(folder / f"floor{n}.db") for n in range(3))
    results.show("floor", floor, "s")
    return floor


def _floor(path: Path) -> float:
    """Plain sqlite3 reading 1,000,000 three-column rows and inserting 400,000."""
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript("CREATE TABLE needs (item, day, quantity); CREATE TABLE lots (item, day, quantity)")
        connection.executemany("INSERT INTO needs VALUES (?, ?, ?)", ((n // 10, n % 365, n) for n in range(10**6)))
        connection.commit()
        start = time.perf_counter()
        rows = connection.execute("SELECT * FROM needs").fetchall()
        connection.executemany("INSERT INTO lots VALUES (?, ?, ?)", rows[:400_000])
        connection.commit()
        return time.perf_counter() - start


def _live(companies: list[Company], folder: Path, items: int, charging: int = 0) -> list[Company]:
    """The companies take each step in turn. `charging` is how many suppliers there are, if they charge for delivery."""
    dice = random.Random(3)
    # In no order, as demands come in over time.
    demands = ((dice.randrange(items), 0, dice.randrange(_SPREAD_DAYS)) for _ in range(10 * items))
    demands_file = write_demands(folder / "demands.csv", demands)
    for company in companies:
        company(START, "init")
        company(START, "settings", "workdays=mon-sun")
        if charging:
            company(START, "import", "suppliers", write_suppliers(folder / "suppliers.csv", charging))
        company(START, "import", "items", write_items(folder / "items.csv", items, charging or 50))
        if company.late_cost:
            company(START, "settings", f"late_cost={company.late_cost}")
            company(START, "import", "receipts", write_receipts(folder / "receipts.csv", 10 * items))
        company.imported = company(START, "import", "demands", demands_file)
    for company in companies:
        company.first = company(START, "run")
    for night in range(1, _WARM_NIGHTS + _MEASURED_NIGHTS + 1):
        today = START + timedelta(night)
        news = ((item, night, night + dice.randint(6, 60)) for item in dice.sample(range(items), items // 100))
        news_file = write_demands(folder / "news.csv", news, f"N{night}-")
        for company in companies:
            company(today, "import", "demands", news_file)
            run = company(today, "run", "--format", "json")
            if night > _WARM_NIGHTS:
                company.nights.append(run)
    return companies


def _quick_command(
    companies: list[Company], results: Results, what: str, arguments: tuple[object, ...], most: float
) -> None:
    rounds = [[company(_LAST_DAY, *arguments).seconds for company in companies] for _ in range(9)]
    _show(results, what, [median(seconds) for seconds in zip(*rounds, strict=True)], "s", most)


def _entries(companies: list[Company], results: Results) -> None:
    _quick_command(companies, results, "add-demand", _ADD_DEMAND, most=0.6)
    _showing(companies, results)("  the slowest during a full run", _slowest_entry_during_a_run, "s", most=3)


def _slowest_entry_during_a_run(company: Company) -> float:
    command = command_line(company.database, _LAST_DAY, "run", "--full", python=company.python)
    slowest = 0.0
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        while run.poll() is None:
            slowest = max(slowest, company(_LAST_DAY, *_ADD_DEMAND).seconds)
    return slowest
