"""Cells as a file holds them, before anything knows what they mean."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import NamedTuple, TypeAlias

from planner.errors import Notice


@dataclass(frozen=True)
class BadCell:
    cause: str | Notice


@dataclass(frozen=True)
class MergedCell:
    """A cell covered by the merged cell above it. It does not make a row count as filled."""

    value: "Cell"

    def __bool__(self) -> bool:
        return False


Cell: TypeAlias = str | int | float | date | time | timedelta | BadCell | MergedCell
Row: TypeAlias = tuple[int, list[Cell]]  # after its line number


class HeaderRank(NamedTuple):
    """How much some cells look like the header. The greater rank is the likelier."""

    is_complete: bool = False  # they name every field that is needed
    is_wide: bool = False
    fields: int = 0


NO_HEADER = HeaderRank()
RankHeader: TypeAlias = Callable[[list[Cell]], HeaderRank]


@dataclass
class Grid:
    rows: Iterator[Row]
    position: Callable[[], int]  # out of `size`, for the progress bar
    size: int
    delimiter: str | None  # None for a workbook
    notes: list[str]
    warnings: list[Notice]
    # For a column, the decimals that each cell's number format shows, by line number. Only xlsx tells.
    decimals_shown: Callable[[int], dict[int, int]] = lambda _: {}
    questions: list[Notice] = field(default_factory=list)  # what a person must settle

    def warn(self, text: str, code: str, field: str | None = None, *choices: str) -> None:
        self.warnings.append(Notice(text, code, field, choices))


_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\x1a"


def trimmed(text: str) -> str:
    """Without the spaces and invisible marks that pasting leaves around a value."""
    return text.strip().strip(_INVISIBLE).strip()


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not trimmed(cell)


def column_letters(index: int) -> str:
    rest, letter = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


def error_cell(shown: str) -> BadCell:
    return BadCell(f"the cell holds the spreadsheet error {shown}")
