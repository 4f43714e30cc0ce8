"""Generated companies, as files to import."""

import random
from collections.abc import Iterable
from datetime import date, timedelta
from pathlib import Path

START = date(2027, 3, 1)
_PROJECTS = 200


def write_items(path: Path, count: int, suppliers: int = 50) -> Path:
    """Holding is dear enough for a lot to cover about a month."""
    dice = random.Random(1)
    with path.open("w") as file:
        file.write("item,name,unit,supplier,price,order_cost,lead_days\n")
        for number in range(count):
            terms = f"{dice.randint(1500, 6000) / 100},{dice.randint(20, 60)},{dice.randint(0, 5)}"
            file.write(f"I{number:06d},Item {number},pcs,Supplier {number % suppliers},{terms}\n")
    return path


def write_suppliers(path: Path, count: int) -> Path:
    path.write_text("supplier,delivery_cost\n" + "".join(f"Supplier {n},{100 + n % 5 * 50}\n" for n in range(count)))
    return path


def write_receipts(path: Path, count: int, suppliers: int = 50) -> Path:
    """Over three years. Each supplier is late with up to a third of its lines, mostly by a few days."""
    dice = random.Random(4)
    with path.open("w") as file:
        file.write("ref,supplier,due,received_on\n")
        for number in range(count):
            supplier, due = dice.randrange(suppliers), START - timedelta(dice.randint(60, 1150))
            days_late = min(59, 1 + int(dice.expovariate(1 / 3))) if dice.random() < supplier % 4 / 9 else 0
            file.write(f"R{number:07d},Supplier {supplier},{due},{due + timedelta(days_late)}\n")
    return path


def write_demands(path: Path, lines: Iterable[tuple[int, int, int]], prefix: str = "D") -> Path:
    """Each line is an item's number, and the days from START on which it is known and due."""
    dice = random.Random(2)
    with path.open("w") as file:
        file.write("ref,item,quantity,due,project,known_on\n")
        for number, (item, known, due) in enumerate(lines):
            what = f"{prefix}{number:07d},I{item:06d},{dice.randint(1, 100)}"
            file.write(f"{what},{START + timedelta(due)},P{dice.randrange(_PROJECTS)},{START + timedelta(known)}\n")
    return path
