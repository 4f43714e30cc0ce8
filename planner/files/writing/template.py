"""Empty files to fill in."""

from pathlib import Path
from typing import TextIO

from planner.errors import InputError
from planner.files.layouts import HELP_SHEET, LAYOUTS, Field
from planner.files.writing.rows import replacing, write_csv, write_rows

# Only exports fill these in; a file of needs starts with periods, for one item.
_LEFT_OUT = {
    "demands": ("status", "outstanding"),
    "items": ("per", "pack_price"),
    "stock": ("bin", "batch"),
    "orders": ("status", "order", "outstanding", "received"),
    "schedule": ("status", "progress"),
    "needs": ("due", "item"),
}
_WHAT_TO_TYPE = {"code": "text", "money": "number", "rate": "percentage", "whole": "whole number"}


def write_template(path: Path | None, kind: str, stream: TextIO) -> None:
    if kind not in LAYOUTS:
        raise InputError(
            f"There is no template for {kind!r}. Choose from {', '.join(LAYOUTS)}.",
            code="bad_choice",
            field="template",
            choices=LAYOUTS,
        )
    fields = [field for field in LAYOUTS[kind].fields if field.name not in _LEFT_OUT.get(kind, ())]
    columns = [field.name for field in fields]
    if path is None:
        write_csv(stream, columns, [])
    elif path.suffix.lower() == ".xlsx":
        with replacing(path) as draft:
            _write_workbook(draft, kind, fields)
    else:
        write_rows(path, columns, [])


def _write_workbook(path: Path, kind: str, fields: list[Field]) -> None:
    from planner.files.writing.xlsx import DATE_FORMAT, add_sheet, new_workbook

    with new_workbook(path) as book:
        sheet = add_sheet(book, kind, [field.name for field in fields])
        for position, field in enumerate(fields):
            # As text, a code such as 00123 or 1-2 stays as it is typed.
            shown_as = "@" if field.is_text else {"date": DATE_FORMAT, "rate": "0.0%"}.get(field.kind, "General")
            sheet.set_column(position, position, 18, book.add_format({"num_format": shown_as}))

        guide = add_sheet(book, HELP_SHEET, ["column", "required", "type", "meaning"])
        guide.set_column(0, 2, 18)
        guide.set_column(3, 3, 70)
        for row, field in enumerate(fields, 1):
            required = "yes" if field.required or field.name in LAYOUTS[kind].one_of else ""
            guide.write_row(row, 0, [field.name, required, _WHAT_TO_TYPE.get(field.kind, field.kind), field.meaning])
