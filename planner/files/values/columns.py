"""A column of raw cells, and the values they stand for. Each distinct cell is parsed once."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from operator import is_
from typing import Any

from planner.files import limits
from planner.files.formats.formulas import ERROR_VALUES, unguard
from planner.files.formats.grid import BadCell, Cell, MergedCell, error_cell, trimmed
from planner.files.layouts import Field
from planner.files.phrases import quoted
from planner.files.table import Problem

_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "1.0", "x", "on", "ja", "sant", "wahr", "oui"), True),
    **dict.fromkeys(("no", "n", "false", "f", "0", "0.0", "off", "nej", "nein", "falskt", "falsch", "non"), False),
}
DASHES = ("-", "\u2013", "\u2014")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
_SWALLOWED_ROWS = re.compile(r"([,;\t|])\S+\1\S")
_DATE_MARK = re.compile(r"(?<=\d)(?: A|\*)$|^(?:NA|N/A|-)$")
_EXACT_DIGITS = 15  # all that a spreadsheet keeps of a number


class Column:
    def __init__(
        self,
        field: Field,
        header: str | Sequence[str],
        cells: list[Cell],
        line_numbers: Sequence[int],
        *,
        delimited: bool,
        distinct: dict[Cell, Any] | None = None,
    ) -> None:
        self.field = field
        self.header = header
        self.cells = cells
        self.line_numbers = line_numbers
        self._delimited = delimited
        self.units: dict[Cell, str] | None = None  # that cells name, in a column where they may
        # By distinct cell: at first the cleaned cell, then its value. None is blank.
        self.values: dict[Cell, Any] = {cell: cell for cell in cells} if distinct is None else distinct
        for cell in self.values:
            if (cleaned := self._cleaned(cell)) is not cell:
                self.values[cell] = cleaned

    def unparsed(self) -> Iterator[tuple[Cell, Any]]:
        for cell, content in self.values.items():
            if content is not None and not isinstance(content, BadCell):
                yield cell, content

    def header_at(self, index: int) -> str:
        return self.header if isinstance(self.header, str) else self.header[index]

    def locate(self, cell: Cell) -> str:
        index = self.cells.index(cell)
        shown = quoted(cell.value if isinstance(cell, MergedCell) else cell)
        return f"{shown} on line {self.line_numbers[index]}, column {self.header_at(index)}"

    def fill(self, default: object) -> None:
        """For the blank cells."""
        self.values.update((cell, default) for cell, value in list(self.values.items()) if value is None)

    def finish(self, problems: list[Problem], *, required: bool) -> list[Any]:
        """The column's values, row by row. Bad cells are added to `problems`."""
        if all(map(is_, self.values, self.values.values())) and BadCell not in map(type, self.values):
            return self.cells
        causes = {}
        for cell, value in self.values.items():
            if isinstance(value, BadCell):
                causes[cell] = value.cause
                self.values[cell] = None
            elif value is None and required:
                causes[cell] = f"the {self.field.name.replace('due', 'due date')} is missing"
        if causes:
            problems.extend(
                Problem(self.line_numbers[index], self.header_at(index), causes[cell])
                for index, cell in enumerate(self.cells)
                if cell in causes
            )
        return list(map(self.values.__getitem__, self.cells))

    def _cleaned(self, cell: Cell) -> Cell | None:
        if isinstance(cell, str):
            if len(cell) > limits.CELL_CHARACTERS:
                return BadCell(f"the cell is longer than the limit of {limits.CELL_CHARACTERS:,} characters")
            text = cell.strip() if cell.isascii() else unicodedata.normalize("NFC", trimmed(cell))
            if self.field.only_if_numeric and text in DASHES:
                return None
            if self.field.is_marked:
                text = _DATE_MARK.sub("", text)
            if self._delimited and text[:1] in "'=#":
                return error_cell(text) if text in ERROR_VALUES else unguard(text) or None
            return text or None
        if isinstance(cell, MergedCell):
            value = self._cleaned(cell.value)
            if value is not None and self.field.name == "quantity":
                return BadCell("the cell is merged with the one above; give each row its own quantity")
            return value
        return cell


def is_marked_actual(cell: Cell) -> bool:
    return isinstance(cell, str) and trimmed(cell).endswith(" A")


def parse_texts(column: Column) -> None:
    for cell, content in column.unparsed():
        if not (isinstance(content, str) and content.isprintable()):
            column.values[cell] = _as_text(content, column.field)


def parse_yes_no(column: Column) -> None:
    for cell, content in column.unparsed():
        column.values[cell] = _YES_NO.get(str(content).lower(), BadCell(f"{quoted(content)} is not yes or no"))


def _as_text(content: object, field: Field) -> str | BadCell:
    if isinstance(content, str):
        if _CONTROL_CHARACTER.search(content):
            return BadCell(f"{quoted(content)} holds a control character")
        if field.name in ("item", "name") and "\n" in content:
            if _SWALLOWED_ROWS.search(content):
                return BadCell(f"{quoted(content)} runs over several lines; is a quotation mark missing?")
            content = " ".join(content.split())
        if field.kind == "code":  # two codes that look the same must be the same
            content = re.sub(r"[\xa0\u2007\u202f]", " ", content)
        return content.replace("\r\n", "\n")
    if isinstance(content, int | float):
        if abs(content) >= 10**_EXACT_DIGITS:
            return BadCell("the spreadsheet may have rounded this long number; format it as text and retype it")
        return format(Decimal(f"{content:.{_EXACT_DIGITS}g}"), "f")
    if field.name in ("item", "ref", "order", "task"):
        return BadCell(f"the spreadsheet turned this code into a date or time ({content}); format it as text")
    if isinstance(content, datetime) and content.time() == time():
        content = date(content.year, content.month, content.day)
    return str(content)
