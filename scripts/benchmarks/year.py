"""10,000 items through a year of nights, and the reports on that year."""

import random
import sqlite3
import time
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from statistics import median

from benchmarks.generating import START, write_demands, write_items
from benchmarks.measuring import Results, planner
from planner import Planner
from planner.reports.groups import GROUPINGS
from planner.service.actor import Actor
from planner.service.commands.importing import Choices, import_file, read_file
from planner.store.database import Database

_ITEMS = 10_000
_LINES_A_DAY = 700  # about 25 for each item and year
_NOTICE = (6, 60)


def measure(folder: Path, results: Results) -> None:
    path, dice = folder / "year.db", random.Random(4)
    planner(path, START, "init")
    planner(path, START, "import", "items", write_items(folder / "items.csv", _ITEMS))
    seconds, sizes = [], []
    with Planner(path) as company, closing(Database.open(path)) as database:
        for night in range(365):
            company.today = today = START + timedelta(night)
            # The first night also gets the open book that earlier days would have left.
            entered = range(-_NOTICE[1], 1) if night == 0 else [night]
            dues = (day + dice.randint(*_NOTICE) for day in entered for _ in range(_LINES_A_DAY))
            lines = ((dice.randrange(_ITEMS), night, due) for due in dues if due >= night)
            actor, news = Actor(database, today.toordinal()), write_demands(folder / "news.csv", lines, f"N{night}-")
            import_file(actor, read_file(actor, "demands", news.read_bytes(), Choices()))
            start = time.perf_counter()
            company.run()
            seconds.append(time.perf_counter() - start)
            sizes.append(_megabytes(path))
        for night in range(365, 465):  # the book runs out, and then nothing happens
            company.today = START + timedelta(night)
            company.run()
            sizes.append(_megabytes(path))
    early, late = median(seconds[2:30]), median(seconds[-28:])
    results.show("a night in the first month", early, "s")
    results.show("a night in the twelfth", late, "s", most=1.5 * early)
    results.show("storage after a year", sizes[364], "MB")
    results.show("  for each demand line", 1e6 * sizes[364] / (_LINES_A_DAY * (365 + sum(_NOTICE) / 2)), "bytes")
    results.show("  growth in 30 nights without news", 1000 * (sizes[-1] - sizes[-31]), "kB", most=100)
    year = ("--from", START, "--to", today)
    for by in (None, *GROUPINGS):
        grouping = ("--by", by) if by else ()
        report = planner(path, today, "report", "costs", *year, *grouping, "--format", "csv")
        results.show(f"a year's cost report{f' by {by}' if by else ''}", report.seconds, "s", most=5)
    results.show("the page", planner(path, today, "report", "html", folder / "page.html").seconds, "s")
    results.show("  its size", (folder / "page.html").stat().st_size / 1e6, "MB", most=5)


def _megabytes(path: Path) -> float:
    with closing(sqlite3.connect(path)) as connection:
        query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        return float(connection.execute(query).fetchone()[0] / 1e6)
