"""A backtest from a file, and how the time of an import grows with the file."""

import random
import shutil
from datetime import timedelta
from pathlib import Path
from statistics import median

from benchmarks.generating import START, write_demands, write_items
from benchmarks.measuring import Results, planner
from planner.rules.registry import PUBLISHED_RULES


def measure(folder: Path, results: Results) -> None:
    dice, purchases = random.Random(4), folder / "purchases.csv"
    lines = (
        f"I{item},{dice.randint(1, 100)},{START - timedelta(dice.randint(1, 365))},{5 + item % 40}\n"
        for item in dice.choices(range(1000), [1 / (rank + 10) for rank in range(1000)], k=20_000)
    )
    purchases.write_text("Material,Qty,Date,Unit price\n" + "".join(lines))
    published = [f"--rule={rule}" for rule in PUBLISHED_RULES]
    runs = [planner(folder / "none.db", START, "backtest", "--file", purchases, *published) for _ in range(3)]
    results.show("backtest --file on 20,000 lines, published rules", median(run.seconds for run in runs), "s", most=20)

    tenth, full = _import_seconds(folder, 10_000), _import_seconds(folder, 100_000)
    results.show("import of 1,000,000 lines, median of 3", full, "s", most=60)
    results.show("  against 100,000", full / tenth, "times", most=12)


def _import_seconds(folder: Path, items: int) -> float:
    dice, base = random.Random(3), folder / f"{items}.db"
    planner(base, START, "init")
    planner(base, START, "import", "items", write_items(folder / "items.csv", items))
    lines = ((dice.randrange(items), 0, dice.randrange(130)) for _ in range(10 * items))
    file = write_demands(folder / "demands.csv", lines)
    copies = (shutil.copy(base, folder / f"{items}-{number}.db") for number in range(3))
    return median(planner(copy, START, "import", "demands", file).seconds for copy in copies)
