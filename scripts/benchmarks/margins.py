"""The learnt margin, replayed line by line on the real delays in ../shared/data."""

import csv
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measuring import DATA, Results
from planner.planning.lateness import Receipts, learn
from planner.planning.margins import margin_for

_SHIPMENTS = DATA / "joint" / "shipments"
_BASELINES = {200: 2_957_784, 2000: 18_559_591}  # a newsvendor's margin for each line, from an independent replay
_DECIDED_DAYS_AHEAD = 60


class Line(NamedTuple):
    supplier: int
    known_on: int
    due: int
    days_late: int
    daily_holding: float

    @property
    def decided_on(self) -> int:
        return max(self.known_on, self.due - _DECIDED_DAYS_AHEAD)

    def cost(self, margin: int, late_cost: int) -> float:
        return self.daily_holding * max(0, margin - self.days_late) + late_cost * max(0, self.days_late - margin)


def measure(_: Path, results: Results) -> None:
    if not _SHIPMENTS.exists():
        print("Skipped: ../shared/data is absent.")
        return
    lines = _lines()
    everything = np.array([(line.supplier, line.due, line.due + line.days_late) for line in lines]).T
    received_on = Receipts(*everything).received_on
    learnt = {
        day: learn(Receipts(*everything[:, received_on <= day]), day) for day in {one.decided_on for one in lines}
    }
    for late_cost, baseline in _BASELINES.items():
        cost = on_time = 0.0
        for line in lines:
            known = learnt[line.decided_on]
            delays = known.get(line.supplier) or known.get(None)
            margin = margin_for(line.daily_holding, late_cost, delays) if delays else 0
            margin = min(margin, max(0, line.due - line.known_on))
            cost += line.cost(margin, late_cost)
            on_time += line.days_late <= margin
        results.show(f"late_cost {late_cost}: no margin", sum(line.cost(0, late_cost) for line in lines), "")
        results.show("  the learnt margin", cost, "", most=1.03 * baseline)
        results.show("  against the baseline", cost / baseline, "times")
        results.show("  lines on time", 100 * on_time / len(lines), "%")


def _lines() -> list[Line]:
    items = {row["item"]: row for row in _rows("items")}
    days_late = {row["ref"]: int(row["days_late"]) for row in _rows("delays")}
    suppliers = sorted({item["supplier"] for item in items.values()})
    return [
        Line(
            supplier=suppliers.index(item["supplier"]),
            known_on=date.fromisoformat(row["known_on"]).toordinal(),
            due=date.fromisoformat(row["due"]).toordinal(),
            days_late=days_late[row["ref"]],
            daily_holding=float(row["quantity"]) * float(item["price"]) * float(item["holding_rate"]) / 365,
        )
        for row in _rows("demands")
        for item in [items[row["item"]]]
    ]


def _rows(name: str) -> list[dict[str, str]]:
    with (_SHIPMENTS / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))
