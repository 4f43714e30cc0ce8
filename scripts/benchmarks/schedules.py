"""A schedule's materials, an update in which every task slips, and how their time grows with the schedule."""

import random
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from benchmarks.generating import START, write_items, write_suppliers
from benchmarks.measuring import Measured, Results, planner

_TASKS, _SUPPLIERS = 20_000, 50


def measure(folder: Path, results: Results) -> None:
    measure_materials(folder, results)
    for what, shared in (("update of 20,000 tasks that moves 50,000 demands", False), ("with shared deliveries", True)):
        tenth, full = (_update(folder, tasks, shared) for tasks in (_TASKS // 10, _TASKS))
        results.show(what, full.seconds, "s", most=15)
        results.show("  its memory", full.megabytes, "MB", most=500)
        results.show("  against a tenth", full.seconds / tenth.seconds, "times", most=12)


def measure_materials(folder: Path, results: Results) -> None:
    small, large = (_materials(folder, tasks) for tasks in (_TASKS // 10, _TASKS))
    names = ("20,000 tasks with 50,000 material assignments", "next version, with every task moved and revised")
    for what, tenth, full in zip(names, small, large, strict=True):
        results.show(what, full.seconds, "s", most=20)
        results.show("  its CPU time", full.cpu_seconds, "s")
        results.show("  its memory", full.megabytes, "MB", most=500)
        results.show("  against a tenth", full.seconds / tenth.seconds, "times", most=12)
        results.show("  against a tenth, in CPU time", full.cpu_seconds / tenth.cpu_seconds, "times")


def _materials(folder: Path, tasks: int) -> list[Measured]:
    """The first version makes the items, each with ten assignments."""
    dice, database = random.Random(5), folder / f"materials-{tasks}.db"
    items, count = tasks // 4, tasks * 5 // 2
    starts = [dice.randrange(3, 365) for _ in range(tasks)]
    pairs = [(task, item) for item in range(items) for task in dice.sample(range(tasks), count // items)]
    others = "".join(f"\tfield_{number}" for number in range(45))
    options = ("--project", "P", "--materials", "--new-items", "--set", "price=10", "--set", "order_cost=75")
    planner(database, START, "init")
    measured = []
    for day, outcome in enumerate(("materials_added", "materials_changed")):
        lines = ["%T\tRSRC", "%F\trsrc_id\trsrc_short_name\trsrc_name\trsrc_type"]
        lines += [f"%R\t{item}\tI{item:06d}\tMaterial {item}\tRT_Mat" for item in range(items)]
        lines += ["%T\tTASKRSRC", f"%F\ttask_id\trsrc_id\tremain_qty{others}"]
        lines += [f"%R\t{task}\t{item}\t{dice.randint(1, 100) + 100 * day}" + "\t12345" * 45 for task, item in pairs]
        file = _write_xer(folder, [start + day * dice.randint(1, 21) for start in starts], day, lines)
        measured.append(
            planner(database, START + timedelta(day), "import", "schedule", file, *options, "--format", "json")
        )
        assert measured[-1].rows()[0][outcome] == count
        if not day:
            planner(database, START, "run")
    return measured


def _update(folder: Path, tasks: int, shared: bool) -> Measured:
    """Each item has ten demands, and each supplier a hundred items."""
    dice, database = random.Random(5), folder / f"{tasks}-{shared}.db"
    items, demands, suppliers = tasks // 4, tasks * 5 // 2, _SUPPLIERS * tasks // _TASKS
    starts = [dice.randrange(3, 365) for _ in range(tasks)]
    bill = folder / "bill.csv"
    rows = (f"I{line % items:06d},{dice.randint(1, 100)},A{dice.randrange(tasks)}\n" for line in range(demands))
    bill.write_text("item,quantity,task\n" + "".join(rows))
    planner(database, START, "init")
    if shared:
        planner(database, START, "import", "suppliers", write_suppliers(folder / "suppliers.csv", suppliers))
    planner(database, START, "import", "items", write_items(folder / "items.csv", items, suppliers))
    planner(database, START, "import", "schedule", _write_xer(folder, starts, 0), "--project", "P")
    planner(database, START, "import", "demands", bill, "--project", "P")
    planner(database, START, "run")
    update = _write_xer(folder, [start + dice.randint(1, 21) for start in starts], 1)
    measured = planner(
        database, START + timedelta(1), "import", "schedule", update, "--project", "P", "--format", "json"
    )
    assert len(measured.rows()[0]["demands"]) == demands
    return measured


def _write_xer(folder: Path, starts: list[int], day: int, resources: Sequence[str] = ()) -> Path:
    """With as many fields as Primavera writes."""
    others = "".join(f"\tfield_{number}" for number in range(55))
    lines = [f"ERMHDR\t20.12\t{START}", "%T\tPROJECT", "%F\tproj_id\tproj_short_name\tlast_recalc_date"]
    lines += [f"%R\t1\tP\t{START + timedelta(day)} 00:00", "%T\tTASK"]
    lines.append(f"%F\ttask_id\tproj_id\ttask_code\ttask_name\tearly_start_date\tearly_end_date{others}")
    for number, start in enumerate(starts):
        dates = f"{START + timedelta(start)} 08:00\t{START + timedelta(start + 10)} 17:00"
        lines.append(f"%R\t{number}\t1\tA{number}\tActivity {number}\t{dates}" + "\t1234567" * 55)
    path = folder / "schedule.xer"
    path.write_text("\r\n".join([*lines, *resources, "%E", ""]))
    return path
