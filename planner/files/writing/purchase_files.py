"""Writing a purchase order in the form that a file's name asks for."""

from pathlib import Path

from planner.errors import InputError
from planner.files.writing.purchase_order import Paper
from planner.files.writing.rows import replacing


def write_purchase_order(path: Path, order: Paper) -> None:
    # Each form's library is slow to import.
    if path.suffix.lower() == ".pdf":
        from planner.files.writing.purchase_pdf import write
    elif path.suffix.lower() == ".xlsx":
        from planner.files.writing.purchase_xlsx import write
    else:
        text = f"Cannot write {path}: the name must end in .pdf or .xlsx."
        raise InputError(text, code="cannot_write", field="output")
    with replacing(path) as draft:
        write(draft, order)
