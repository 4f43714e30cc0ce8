"""Replays, backtests and damping on the real histories in ../shared/data."""

import csv
import json
from datetime import date, timedelta
from pathlib import Path

from benchmarks.measuring import DATA, Results, planner
from planner.rules.registry import PUBLISHED_RULES


def _fill(database: Path, history: str, rule: str) -> tuple[date, date]:
    with (DATA / history / "demands.csv").open() as file:
        rows = list(csv.DictReader(file))
    first, last = map(date.fromisoformat, (min(row["known_on"] for row in rows), max(row["due"] for row in rows)))
    planner(database, first, "init")
    planner(database, first, "settings", "workdays=mon-sun", f"rule={rule}")
    for kind in ("suppliers", "items", "demands"):
        if (file := DATA / history / f"{kind}.csv").exists():
            planner(database, first, "import", kind, file)
    return first, last


def _is_there() -> bool:
    if not DATA.exists():
        print("Skipped: ../shared/data is absent.")
    return DATA.exists()


def measure(folder: Path, results: Results) -> None:
    published = [word for name in PUBLISHED_RULES for word in ("--rule", name)]
    for history in ("aid", "drywall", "retail") if _is_there() else ():
        for rule in ("rsm-guarded", "sm", "ww"):
            database = folder / f"{history}-{rule}.db"
            first, last = _fill(database, history, rule)
            seconds = planner(database, first, "replay", "--to", last).seconds
            results.show(f"replay of {history} under {rule}", seconds, "s", most=60)
            (found,) = planner(database, last, "report", "costs", "--format", "json").rows()
            expected = json.loads((DATA / "expected.json").read_text())[history][rule]
            if (found["orders"], float(found["total_cost"])) != (expected["orders"], expected["total_cost"]):
                raise RuntimeError(f"Expected {expected}, found {found}")
        after = last + timedelta(1)
        results.show(
            "  backtest, published rules", planner(database, after, "backtest", *published).seconds, "s", most=30
        )
        results.show(
            "  backtest, adaptive", planner(database, after, "backtest", "--rule", "adaptive").seconds, "s", most=60
        )


def measure_joint(folder: Path, results: Results) -> None:
    for history, most in {"merchant": 61, "shipments": 8.5}.items() if _is_there() else ():
        database, expected = folder / f"{history}.db", json.loads((DATA / "joint/expected.json").read_text())[history]
        _, last = _fill(database, f"joint/{history}", "ww")
        for rule in ("lfl", "ww", "joint"):
            run = planner(database, last + timedelta(1), "backtest", "--rule", rule, "--format", "json")
            (row,) = run.rows()
            what = f"{history} under {rule}, {row['deliveries']} deliveries: above hindsight"
            results.show(what, float(row["gap_pct"]), "%", most=most if rule == "joint" else None)
            found = {name: float(row[name]) for name in expected["lfl"]}
            if rule == "lfl" and (found, float(row["hindsight_cost"])) != (expected["lfl"], expected["hindsight_cost"]):
                raise RuntimeError(f"Expected {expected}, found {row}")
        results.show("  its backtest", run.seconds, "s", most=60)


def measure_damping(folder: Path, results: Results) -> None:
    if not _is_there():
        return
    database = folder / "aid.db"
    first, last = _fill(database, "aid", "ww")
    print("| rule | change_cost | total cost | above hindsight | dates changed | instability |")
    for rule in ("rsm-guarded", "ww"):
        for change_cost in (0, 100, 300, 1000, 3000, 10_000):
            planner(database, first, "settings", f"change_cost={change_cost}")
            (row,) = planner(database, last + timedelta(1), "backtest", "--rule", rule, "--format", "json").rows()
            figures = f"{float(row['total_cost']):,.0f} | {row['gap_pct']}% | {row['setups_changed']:,}"
            print(f"| `{rule}` | {change_cost:,} | {figures} | {float(row['instability']):.5f} |")
