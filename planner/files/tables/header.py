"""A table's header, and the names that its cells give the columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import zip_longest
from typing import NamedTuple

from planner.files.formats.grid import BadCell, Cell, MergedCell, column_letters, trimmed
from planner.files.values.scales import is_scale


class Name(NamedTuple):
    """A column's header, which may run over several rows."""

    whole: str
    parts: tuple[str, ...] = ()  # from the top, without its unit


class WideForm(NamedTuple):
    """An item to a row, and a date or period to a column."""

    field: str  # "due" or "period"
    columns: dict[int, str]  # by position: the date or period, as text
    period: str = ""  # "week" or "month", where the dates are the first days of those


HEADING = -1  # among the parts of a field: the heading of the row's section


class Pricing(NamedTuple):
    """Two columns, by position. On most rows the amount is the quantity times the price."""

    price: int
    amount: int


class StatedUnit(NamedTuple):
    unit: str
    header: str  # that gives it, as "Qty (kg)" does


@dataclass
class Header:
    line_number: int
    names: list[str]
    positions: dict[str, int] = field(default_factory=dict)  # by field
    wide: WideForm | None = None
    unit: StatedUnit | None = None
    only: dict[int, str] = field(default_factory=dict)  # by position: the values of the rows to keep
    parts: dict[str, list[int]] = field(default_factory=dict)  # by field: the columns that it joins or multiplies
    pricing: Pricing | None = None
    title_dates: set[date] = field(default_factory=set)

    @property
    def read(self) -> set[int]:
        parts = (position for parts in self.parts.values() for position in parts if position != HEADING)
        return {*self.positions.values(), *self.wide_columns, *parts}

    @property
    def wide_columns(self) -> dict[int, str]:
        return self.wide.columns if self.wide else {}

    @property
    def when_position(self) -> int | None:
        return self._first_position("due", "period", "start")

    @property
    def quantity_position(self) -> int | None:
        return self._first_position("quantity", "outstanding")

    def _first_position(self, *fields: str) -> int | None:
        return next((self.positions[field] for field in fields if field in self.positions), None)

    def name_of(self, field: str) -> str:
        return self.names[self.positions[field]]

    def unique_name(self, position: int) -> str:
        """What a person can call the column by."""
        name = self.names[position]
        return name if name and self.names.count(name) == 1 else f"@{column_letters(position)}"


def cell_text(cell: Cell) -> str:
    """Short, on one line, and as a header would be read."""
    if isinstance(cell, MergedCell):
        return cell_text(cell.value)
    if isinstance(cell, BadCell):
        return "#ERROR"
    if isinstance(cell, datetime):
        cell = cell.date()
    text = str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)
    text = " ".join(trimmed(text[:200]).split())
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def column_names(rows: Sequence[list[Cell]], least_width: int = 0) -> list[Name]:
    """Each column's cells in these rows, joined."""
    if len(rows) == 1:
        names = [Name(cell_text(cell)) for cell in rows[0]]
    else:
        names, to_the_left = [], [""] * len(rows)
        for cells in zip_longest(*rows, fillvalue=""):
            texts = _with_spanning_cells([cell_text(cell) for cell in cells], to_the_left)
            names.append(_joined(texts))
            to_the_left = texts
    return names + [Name("")] * (least_width - len(names))


def _with_spanning_cells(texts: list[str], to_the_left: list[str]) -> list[str]:
    """A cell that heads several columns stands only in the first. It is repeated over those with a cell below."""
    lowest = max((row for row, text in enumerate(texts) if text and not is_scale(text)), default=0)
    for row in range(lowest):
        if texts[row]:
            break
        if any(to_the_left[row + 1 :]):
            texts[row] = to_the_left[row]
    return texts


def _joined(texts: list[str]) -> Name:
    parts = list(dict.fromkeys(filter(None, texts)))
    if len(parts) > 1 and is_scale(parts[-1]):
        scale = parts.pop().strip("()[]")
        return Name(f"{' '.join(parts)} ({scale})", tuple(parts))
    return Name(" ".join(parts), tuple(parts))
