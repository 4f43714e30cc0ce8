"""What a column's first cells suggest that it holds."""

import re
from collections.abc import Iterable
from itertools import product
from math import prod
from typing import TypeAlias

from planner.files.formats.grid import Cell
from planner.files.tables.header import cell_text
from planner.files.values.dates import read_date
from planner.files.values.numbers import read_number

Figure: TypeAlias = tuple[float, ...]  # a cell's size under each decimal mark; empty if it is 0 or no number
_ROUNDING = 1.02


def mostly(findings: Iterable[object]) -> bool:
    found = list(map(bool, findings))
    return 2 * sum(found) > len(found)


def figures_in(position: int, rows: list[list[Cell]]) -> list[Figure]:
    texts = (cell_text(cells[position]) if position < len(cells) else "" for cells in rows)
    return [
        tuple({abs(float(size)) for size in read_number(text, "money").readings.values() if size}) for text in texts
    ]


def is_product(amount: Figure, *factors: Figure, within: float = _ROUNDING) -> bool:
    return any(
        total <= prod(sizes) * within + 0.01 and prod(sizes) <= total * within + 0.01
        for total in amount
        for sizes in product(*factors)
    )


def is_number(text: str) -> bool:
    return bool(read_number(text, "money").readings)


def is_figure(text: str) -> bool:
    """A number that no header would hold. A year may stand above its months."""
    return is_number(text) and not re.fullmatch(r"20\d\d", text)


def is_value(text: str) -> bool:
    return is_number(text) or bool(read_date(text))


def filled_texts(position: int, rows: list[list[Cell]]) -> list[str]:
    return [text for cells in rows if position < len(cells) and (text := cell_text(cells[position]))]


def is_long_code(text: str) -> bool:
    """Unlike the number or letter of a row."""
    return bool(re.fullmatch(r"(?=.*[^\W\d])\S{4,}|\d{4,}", text))


def counts_up(texts: list[str], first: int) -> bool:
    return texts == [str(number) for number in range(first, first + len(texts))]


def looks_like(field: str, position: int, rows: list[list[Cell]]) -> bool:
    """Whether most of the column's cells would suit the field."""
    texts = filled_texts(position, rows)
    not_dates = [text for text in texts if not read_date(text)]
    numbers = [text for text in not_dates if read_number(text, "number").readings]
    if field in ("due", "start", "received_on"):
        fitting = len(texts) - len(not_dates)
    elif field in ("task", "supplier"):
        fitting = len(not_dates)
    elif field == "item":
        fitting = sum(not is_number(text) or is_long_code(text) for text in not_dates)
    else:
        fitting = len(numbers)
    return 2 * fitting > len(texts)
