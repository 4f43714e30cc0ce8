"""A sheet's rows from column A, with what its survey found put in."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, cast

from python_calamine import CalamineSheet

from planner.errors import Notice
from planner.files.formats.grid import BadCell, Cell, MergedCell, Row
from planner.files.formats.survey import Survey

_SHARED_NUMBER = BadCell("the cell is merged with the number to its left; give each column its own")


class _Covered(NamedTuple):
    """The cells below the first row of a merged range."""

    column: int
    last_row: int
    cell: MergedCell


class SheetRows:
    def __init__(self, sheet: CalamineSheet, survey: Survey, warnings: list[Notice]) -> None:
        self._sheet = sheet
        self._survey = survey
        self._warnings = warnings
        self.done = 0
        last_row, last_column = sheet.end or (-1, -1)
        self.count = max([last_row, *(row for row, _ in survey.corrections)]) + 1
        self._width = max([last_column, *(column for _, column in survey.corrections)]) + 1

    def __iter__(self) -> Iterator[Row]:
        corrected_columns, merges_from = defaultdict(list), defaultdict(list)
        for row, column in (*self._survey.corrections, *self._survey.zero_padding):
            corrected_columns[row].append(column)
        for (top, left), (bottom, right) in self._survey.merged:
            if left < self._width:
                merges_from[top].append((left, right, bottom))

        covered: list[_Covered] = []
        for row, cells in enumerate(self._values()):
            for column in corrected_columns.get(row, ()):
                cells[column] = self._corrected(row, column, cells[column])
            covered = [merge for merge in covered if merge.last_row >= row]
            for merge in covered:
                cells[merge.column] = merge.cell
            for left, right, bottom in merges_from.get(row, ()):
                covered.append(_Covered(left, bottom, MergedCell(cells[left])))
                if isinstance(cells[left], int | float):
                    for column in range(left + 1, min(right + 1, self._width)):
                        cells[column] = _SHARED_NUMBER
            self.done = row + 1
            yield row + 1, cells
        if any(bottom > top for (top, _), (bottom, _) in self._survey.merged):
            self._warnings.append(
                Notice("Cells merged over several rows were read as applying to each of them.", "merged_cells")
            )

    def _values(self) -> Iterator[list[Cell]]:
        # Calamine starts at the first row, but at the first filled column.
        _, first_column = self._sheet.start or (0, 0)
        margin: list[Cell] = [""] * first_column
        rows = self._sheet.iter_rows() if self._sheet.start else iter(())
        for _ in range(self.count):
            cells = cast("list[Cell]", next(rows, []))
            if bool in map(type, cells):  # True would pass for the number 1
                cells = [str(cell).upper() if isinstance(cell, bool) else cell for cell in cells]
            yield margin + cells + [""] * (self._width - len(margin) - len(cells))

    def _corrected(self, row: int, column: int, cell: Cell) -> Cell:
        digits = self._survey.zero_padding.get((row, column))
        if digits and isinstance(cell, float) and cell.is_integer() and 0 <= cell < 10 ** (digits - 1):
            return f"{int(cell):0{digits}d}"
        return self._survey.corrections.get((row, column), cell)
