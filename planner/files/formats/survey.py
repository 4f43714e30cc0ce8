"""What a sheet holds besides its values.

Calamine reads an error cell as blank, and sets aside memory for the whole rectangle that a sheet's cells
span. So each format is surveyed first, for the cells that calamine would misread and for its size.
"""

from dataclasses import dataclass, field

from planner.errors import InputError
from planner.files import limits
from planner.files.formats.grid import Cell, column_letters

Position = tuple[int, int]  # row and column, from 0
_SMALL_SHEET_CELLS = 2_000_000
_SPARSEST = 200  # cells spanned for each one filled, in a sheet that is not small


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    filled: int = 0
    hidden_rows: int = 0
    corrections: dict[Position, Cell] = field(default_factory=dict)
    zero_padding: dict[Position, int] = field(default_factory=dict)
    merged: list[tuple[Position, Position]] = field(default_factory=list)

    def check_size(self, sheet: str) -> None:
        spanned = self.rows * self.columns
        last_column = column_letters(max(self.columns - 1, 0))
        reach = f"Sheet {sheet} reaches row {self.rows:,} and column {last_column}"
        if spanned > max(_SMALL_SHEET_CELLS, self.filled * _SPARSEST):
            raise InputError(
                f"{reach} but is nearly empty. Delete the stray cells far from the table.",
                code="stray_cells",
                field="file",
            )
        if spanned > limits.CELLS or self.rows > limits.ROWS or self.columns > limits.COLUMNS:
            raise InputError(
                f"{reach}. The limits are {limits.ROWS:,} rows, {limits.COLUMNS:,} columns and "
                f"{limits.CELLS:,} cells. Delete stray cells, or split it into parts.",
                code="file_too_large",
                field="file",
            )
