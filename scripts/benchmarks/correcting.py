"""Corrections dated a year back, on an item with 30 lines and a delivery a day, and a count a week."""

import random
from datetime import timedelta
from pathlib import Path

from benchmarks.generating import START, write_demands, write_items
from benchmarks.measuring import Results, planner
from planner import Planner


def measure(folder: Path, results: Results) -> None:
    path, dice = folder / "busy.db", random.Random(5)
    planner(path, START, "init")
    planner(path, START, "settings", "workdays=mon-sun", "rule=lfl")
    planner(path, START, "import", "items", write_items(folder / "items.csv", 1))
    lines = ((0, max(0, day - 20), day) for day in range(6, 400) for _ in range(30))
    planner(path, START, "import", "demands", write_demands(folder / "demands.csv", lines))
    with Planner(path) as company:
        for day in range(380):
            company.today = today = START + timedelta(day)
            company.run()
            if day % 7 == 0:
                company.count("I000000", dice.randrange(40), at="end")
    back = START + timedelta(10)
    for correction in (
        ("count", "I000000", 5, "--at", "end", "--on", back),
        ("receive", 3, 100, "--close", "--on", back),
        ("change-demand", "D0000040", "--quantity", 1),
    ):
        results.show(f"{correction[0]}, a year back", planner(path, today, *correction).seconds, "s", most=1)
