"""Imports, nights and quick commands at 100,000 items with 1,000,000 open lines."""

import random
import sqlite3
import subprocess
import time
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from benchmarks.generating import START, write_demands, write_items, write_suppliers
from benchmarks.measuring import Measured, Results, command_line, planner
from tests.support.postgres import PostgresServer

_ITEMS = 100_000
_SPREAD_DAYS = 130
_WARM_NIGHTS = 7  # until the longest lead time has passed, and deliveries and issues are in full flow
_MEASURED_NIGHTS = 3


class Nights(NamedTuple):
    imported: Measured
    first: Measured
    ordinary: float
    committing: float  # share of the items
    visited: float


def measure(folder: Path, results: Results) -> None:
    floor = median(_floor(folder / f"floor{n}.db") for n in range(3))
    results.show("floor", floor, "s")
    tenth = _live(folder / "tenth.db", folder, _ITEMS // 10)
    full = _live(folder / "full.db", folder, _ITEMS)
    results.show("import of 1,000,000 lines", full.imported.seconds, "s", most=60)
    results.show("  memory", full.imported.megabytes, "MB", most=1000)
    results.show("first night, SQLite", full.first.seconds, "s", most=15 * floor)
    results.show("  memory", full.first.megabytes, "MB", most=1500)
    results.show("  against a tenth of the data", full.first.seconds / tenth.first.seconds, "times", most=12)
    results.show("ordinary night, SQLite", full.ordinary, "s", most=5 * floor)
    results.show("  items with a lot to commit", 100 * full.committing, "%")
    results.show("  items visited", 100 * full.visited, "%")
    results.show("  against a tenth of the data", full.ordinary / tenth.ordinary, "times", most=12)
    _quick_commands(folder / "full.db", results)
    with closing(PostgresServer(durable=True)) as server:
        url = server.new_database()
        served = _live(url, folder, _ITEMS)
        results.show("import of 1,000,000 lines, PostgreSQL", served.imported.seconds, "s")
        results.show("first night, PostgreSQL", served.first.seconds, "s", most=2 * full.first.seconds)
        results.show("ordinary night, PostgreSQL", served.ordinary, "s", most=2 * full.ordinary)
        _quick_commands(url, results)


def measure_groups(folder: Path, results: Results) -> None:
    floor = median(_floor(folder / f"floor{n}.db") for n in range(3))
    results.show("floor", floor, "s")
    small, large = (_live(folder / f"{items}.db", folder, items, charging=1) for items in (500, 5000))
    results.show("first night, one supplier with 5,000 items", large.first.seconds, "s")
    results.show("  against 500", large.first.seconds / small.first.seconds, "times", most=12)
    results.show("  an ordinary night, against 500", large.ordinary / small.ordinary, "times", most=12)
    full = _live(folder / "full.db", folder, _ITEMS, charging=1000)
    results.show("first night, 1,000 suppliers that charge", full.first.seconds / floor, "floors", most=45)
    results.show("ordinary night", full.ordinary / floor, "floors", most=20)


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


def _live(database: str | Path, folder: Path, items: int, charging: int = 0) -> Nights:
    """`charging` is how many suppliers there are, if they charge for delivery."""
    dice = random.Random(3)
    # In no order, as lines come in over time.
    lines = ((dice.randrange(items), 0, dice.randrange(_SPREAD_DAYS)) for _ in range(10 * items))
    planner(database, START, "init")
    planner(database, START, "settings", "workdays=mon-sun")
    if charging:
        planner(database, START, "import", "suppliers", write_suppliers(folder / "suppliers.csv", charging))
    planner(database, START, "import", "items", write_items(folder / "items.csv", items, charging or 50))
    imported = planner(database, START, "import", "demands", write_demands(folder / "demands.csv", lines))
    first = planner(database, START, "run")
    nights = []
    for night in range(1, _WARM_NIGHTS + _MEASURED_NIGHTS + 1):
        today = START + timedelta(night)
        news = ((item, night, night + dice.randint(6, 60)) for item in dice.sample(range(items), items // 100))
        planner(database, today, "import", "demands", write_demands(folder / "news.csv", news, f"N{night}-"))
        nights.append(planner(database, today, "run", "--format", "json"))
    nights = nights[_WARM_NIGHTS:]
    shares = (mean(night.rows()[0][field] for night in nights) / items for field in ("orders", "planned"))
    return Nights(imported, first, median(night.seconds for night in nights), *shares)


def _quick_commands(database: str | Path, results: Results) -> None:
    today = START + timedelta(_WARM_NIGHTS + _MEASURED_NIGHTS)

    def add_demand() -> float:
        return planner(database, today, "add-demand", "i000007", 5, "+10d").seconds

    if isinstance(database, Path):
        results.show(
            "planner --help", median(planner(database, today, "--help").seconds for _ in range(9)), "s", most=0.15
        )
    results.show("add-demand", median(add_demand() for _ in range(9)), "s", most=0.6)
    during = []
    with subprocess.Popen(
        command_line(database, today, "run", "--full"), stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        while run.poll() is None:
            during.append(add_demand())
    results.show(f"  the slowest of {len(during)} during a full run", max(during), "s", most=3)
