"""A purchase order as a workbook. Suppliers' programs read it, so cells keep their places and new columns go last."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from planner.files import limits
from planner.files.writing.purchase_order import Paper, decimal_places
from planner.files.writing.xlsx import DATE_FORMAT, fits_a_cell, new_workbook, write_text


class _Column(NamedTuple):
    heading: str
    width: int
    align: str = "left"
    wraps: bool = False


_COLUMNS = {  # by the field of a line
    "order": _Column("Line", 13),
    "item": _Column("Item", 18),
    "name": _Column("Description", 42, wraps=True),
    "quantity": _Column("Quantity", 11, align="right"),
    "unit": _Column("Unit", 8),
    "price": _Column("Price", 11, align="right"),
    "value": _Column("Amount", 14, align="right"),
    "remark": _Column("Remark", 44, wraps=True),
    "due": _Column("Due", 12),
    "received": _Column("Received", 11, align="right"),
    "projects": _Column("Projects", 20, wraps=True),
    "note": _Column("Note", 32, wraps=True),
}
# Last, and only where they or a later one are filled, so that a supplier's program finds the others in their places.
_PACK_COLUMNS = {"in_packs": _Column("In packs", 14), "pack_price": _Column("Pack price", 14)}
_POSITIONS = {field: position for position, field in enumerate(_COLUMNS)}
_NOTICE_ROW, _CHANGES_ROW, _HEADER_ROW = 1, 7, 8
_WIDEST_COLUMN, _CHARACTERS_ACROSS, _LINE_HEIGHT = 60, 140, 15
_CUT = "... (the mail and the PDF have the rest)"
_CHANGED = {"bold": True, "bg_color": "#FFF2B3"}


class _Cells:
    def __init__(self, book: Any, sheet: Any) -> None:
        self._book, self._sheet = book, sheet

    def write(self, row: int, column: int, value: str | date | Decimal, **look: object) -> None:
        def style(number_format: str) -> Any:
            return self._book.add_format({"num_format": number_format, "valign": "top", **look})

        if isinstance(value, date):
            self._sheet.write_datetime(row, column, value, style(DATE_FORMAT))
        elif isinstance(value, Decimal) and fits_a_cell(value):
            digits = f"#,##0.{'0' * decimal_places(value)}".rstrip(".")
            self._sheet.write_number(row, column, float(value), style(digits))
        else:
            text = f"{value:f}" if isinstance(value, Decimal) else value
            if len(text) > limits.CELL_CHARACTERS:
                text = text[: limits.CELL_CHARACTERS - len(_CUT)] + _CUT
            # Excel shows a long text as ### in a cell whose format is text.
            write_text(self._sheet, row, column, text, style("@" if len(text) <= 255 else "General"))

    def write_across(self, row: int, text: str) -> None:
        """Excel does not fit a merged row's height to its text."""
        self._sheet.set_row(row, _LINE_HEIGHT * (1 + len(text) // _CHARACTERS_ACROSS))
        style = self._book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        self._sheet.merge_range(row, 0, row, _POSITIONS["remark"], text, style)


def _columns(order: Paper) -> dict[str, _Column]:
    has_packs = any(line.in_packs or line.pack_price for line in order.lines)
    if any(line.supplier_code for line in order.lines):
        return _COLUMNS | _PACK_COLUMNS | {"supplier_code": _Column("Your code", 18)}
    return _COLUMNS | _PACK_COLUMNS if has_packs else _COLUMNS


def write(path: Path, order: Paper) -> None:
    with new_workbook(path) as book:
        sheet = book.add_worksheet(order.number)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(_HEADER_ROW)
        for position, (field, column) in enumerate(_columns(order).items()):
            # Too narrow a column cuts a code short, and shows a figure as ###.
            longest = 0 if column.wraps else max((len(str(getattr(line, field))) for line in order.lines), default=0)
            sheet.set_column(position, position, min(max(column.width, longest * 1.3 + 2), _WIDEST_COLUMN))
        cells = _Cells(book, sheet)
        _write_head(cells, order)
        _write_lines(cells, order)


def _write_head(cells: _Cells, order: Paper) -> None:
    cells.write(0, 0, order.title, bold=True, font_size=15)
    cells.write_across(_NOTICE_ROW, order.notice)
    facts: dict[str, str | date] = {label: ", ".join(lines) for label, lines in order.parties().items()}
    # A program must not find one date here where the lines have several.
    facts |= {"Deliver on": order.when if order.dates[1:] else order.dates[0], "Dated": order.dated}
    for row, (label, fact) in enumerate(facts.items(), 2):
        cells.write(row, 0, label, bold=True)
        cells.write(row, 1, fact, align="left")
    if order.changes:
        cells.write(_CHANGES_ROW, 0, "Changes", **_CHANGED)
        cells.write(_CHANGES_ROW, 1, " ".join(order.changes), bold=True)


def _write_lines(cells: _Cells, order: Paper) -> None:
    columns = _columns(order)
    for position, column in enumerate(columns.values()):
        cells.write(_HEADER_ROW, position, column.heading, bold=True, bottom=1, align=column.align)
    for row, line in enumerate(order.lines, _HEADER_ROW + 1):
        look = _CHANGED if line.is_changed else {}
        for position, (field, column) in enumerate(columns.items()):
            cells.write(row, position, getattr(line, field), align=column.align, text_wrap=column.wraps, **look)
    for row, (label, amount) in enumerate(order.totals().items(), _HEADER_ROW + len(order.lines) + 2):
        cells.write(row, _POSITIONS["name"], label, bold=True)
        cells.write(row, _POSITIONS["value"], amount)
