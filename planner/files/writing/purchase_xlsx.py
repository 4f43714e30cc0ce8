"""A purchase order as a workbook."""

from pathlib import Path
from typing import NamedTuple

from planner.files.writing.purchase_order import Paper
from planner.files.writing.xlsx import CellWriter, new_workbook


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
}
_POSITIONS = {field: position for position, field in enumerate(_COLUMNS)}


def write(path: Path, order: Paper) -> None:
    with new_workbook(path) as book:
        sheet = book.add_worksheet(order.number)
        cells, bold = CellWriter(book, sheet), book.add_format({"bold": True})
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        wrapped = book.add_format({"text_wrap": True})
        for position, (field, column) in enumerate(_COLUMNS.items()):
            # Too narrow a column cuts a code short, and shows a figure as ###.
            longest = max((len(str(getattr(line, field))) for line in order.lines), default=0)
            sheet.set_column(position, position, column.width if column.wraps else max(column.width, longest * 1.3 + 2))
        sheet.write_string(0, 0, order.title, book.add_format({"bold": True, "font_size": 15}))
        sheet.write_string(1, 0, order.notice, bold)
        facts: dict[str, object] = {label: ", ".join(lines) for label, lines in order.parties().items()}
        facts |= {"Deliver on": order.due, "Dated": order.dated}
        for row, (label, fact) in enumerate(facts.items(), 2):
            sheet.write_string(row, 0, label, bold)
            cells.write(row, 1, fact)
        header = len(facts) + 3
        for position, column in enumerate(_COLUMNS.values()):
            style = book.add_format({"bold": True, "bottom": 1, "align": column.align})
            sheet.write_string(header, position, column.heading, style)
        sheet.repeat_rows(header)
        for row, line in enumerate(order.lines, header + 1):
            for position, (field, column) in enumerate(_COLUMNS.items()):
                if column.wraps:
                    sheet.write_string(row, position, str(getattr(line, field)), wrapped)
                else:
                    cells.write(row, position, getattr(line, field))
        for row, (label, amount) in enumerate(order.totals().items(), header + len(order.lines) + 2):
            sheet.write_string(row, _POSITIONS["name"], label, bold)
            cells.write(row, _POSITIONS["value"], amount)
