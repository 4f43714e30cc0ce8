"""A purchase order as a workbook."""

from pathlib import Path

from planner.files.writing.purchase_order import COLUMNS, PurchaseOrder
from planner.files.writing.xlsx import CellWriter, new_workbook

_WIDTHS = (13, 18, 42, 11, 8, 11, 14, 44)
_WRAPPED = ("Description", "Remark")


def write(path: Path, order: PurchaseOrder) -> None:
    with new_workbook(path) as book:
        sheet = book.add_worksheet(order.number)
        cells, bold = CellWriter(book, sheet), book.add_format({"bold": True})
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        wrapped = book.add_format({"text_wrap": True})
        for column, (name, width) in enumerate(zip(COLUMNS, _WIDTHS, strict=True)):
            # Too narrow a column cuts a code short, and shows a figure as ###.
            longest = max((len(str(line[column])) for line in order.lines), default=0)
            sheet.set_column(column, column, width if name in _WRAPPED else max(width, longest * 1.3 + 2))
        sheet.write_string(0, 0, order.title, book.add_format({"bold": True, "font_size": 15}))
        sheet.write_string(1, 0, order.notice, bold)
        facts: dict[str, object] = {label: ", ".join(lines) for label, lines in order.parties().items()}
        facts |= {"Deliver on": order.due, "Dated": order.dated}
        for row, (label, fact) in enumerate(facts.items(), 2):
            sheet.write_string(row, 0, label, bold)
            cells.write(row, 1, fact)
        header = len(facts) + 3
        for column, name in enumerate(COLUMNS):
            side = "right" if name in ("Quantity", "Price", "Amount") else "left"
            sheet.write_string(header, column, name, book.add_format({"bold": True, "bottom": 1, "align": side}))
        sheet.repeat_rows(header)
        for row, line in enumerate(order.lines, header + 1):
            for column, value in enumerate(line):
                if COLUMNS[column] in _WRAPPED:
                    sheet.write_string(row, column, str(value), wrapped)
                else:
                    cells.write(row, column, value)
        for row, (label, amount) in enumerate(order.totals().items(), header + len(order.lines) + 2):
            sheet.write_string(row, 2, label, bold)
            cells.write(row, COLUMNS.index("Amount"), amount)
