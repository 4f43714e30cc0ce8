"""Writing workbooks with real numbers and dates, and text that is never a formula."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from planner.errors import InputError
from planner.files import limits

DATE_FORMAT = "yyyy-mm-dd"
_WIDEST_COLUMN = 60


@contextmanager
def new_workbook(path: Path) -> Iterator[Any]:
    # Rows are spooled to a folder of our own, so that a failure leaves nothing behind.
    with TemporaryDirectory(ignore_cleanup_errors=True) as spool:
        book = Workbook(path, {"constant_memory": True, "remove_timezone": True, "tmpdir": spool})
        try:
            yield book
        except BaseException:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()
            raise
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None


def add_sheet(book: Any, name: str, columns: Sequence[str]) -> Any:
    sheet = book.add_worksheet(name)
    bold = book.add_format({"bold": True, "bottom": 1})
    for position, column in enumerate(columns):
        sheet.write_string(0, position, column, bold)
    sheet.freeze_panes(1, 0)
    return sheet


def write_xlsx(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with new_workbook(path) as book:
        sheet = add_sheet(book, "Sheet1", columns)
        cells = CellWriter(book, sheet)
        widths = [len(column) + 2 for column in columns]  # room for the filter button
        number = 0
        for number, row in enumerate(rows, 1):
            if number >= limits.EXCEL_ROWS:
                raise InputError(
                    f"An Excel sheet holds at most {limits.EXCEL_ROWS:,} rows. Write a .csv file instead.",
                    code="too_large_for_excel",
                    field="output",
                )
            widths += [0] * (len(row) - len(widths))
            for position, value in enumerate(row):
                if value is not None:
                    widths[position] = max(widths[position], cells.write(number, position, value))
        for position, width in enumerate(widths):
            sheet.set_column(position, position, min(width + 2, _WIDEST_COLUMN))
        if columns:
            sheet.autofilter(0, 0, number, len(columns) - 1)


class CellWriter:
    def __init__(self, book: Any, sheet: Any) -> None:
        self._sheet = sheet
        self._text = book.add_format({"num_format": "@"})
        self._date = book.add_format({"num_format": DATE_FORMAT})
        self._moment = book.add_format({"num_format": f"{DATE_FORMAT} hh:mm:ss"})
        self._cents = book.add_format({"num_format": "#,##0.00"})

    def write(self, row: int, column: int, value: object) -> int:
        """Returns the width that the cell needs."""
        if isinstance(value, bool):
            self._sheet.write_boolean(row, column, value)
            return len("FALSE")
        if isinstance(value, date) and value.year > 1900:
            timed = isinstance(value, datetime)
            self._sheet.write_datetime(row, column, value, self._moment if timed else self._date)
            return 19 if timed else 10
        text = format(value, "f") if isinstance(value, Decimal) else str(value)
        if isinstance(value, int | float | Decimal) and fits_a_cell(value):
            in_cents = isinstance(value, Decimal) and value.as_tuple().exponent == -2
            self._sheet.write_number(row, column, float(value), self._cents if in_cents else None)
            return len(text) + len(text) // 3
        if len(text) > limits.CELL_CHARACTERS:
            raise InputError(
                f"Row {row + 1} has a text too long for an Excel cell. Write a .csv file instead.",
                code="too_large_for_excel",
                field="output",
            )
        write_text(self._sheet, row, column, text, self._text)
        return len(text)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would pass such a string through as its own markup.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def fits_a_cell(number: float | Decimal) -> bool:
    """A cell keeps fifteen digits. An exact number with more is written as text, and loses none."""
    return math.isfinite(number) and (isinstance(number, float) or Decimal(f"{float(number):.15g}") == number)
