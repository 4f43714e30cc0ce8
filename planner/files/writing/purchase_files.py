"""Writing a purchase order in the form that a file's name asks for."""

from pathlib import Path

from planner.errors import InputError, Notice
from planner.files.writing.purchase_order import Paper
from planner.files.writing.rows import replacing
from planner.files.writing.scripts import is_plain, printable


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


def font_warnings(order: Paper) -> list[Notice]:
    """Empty unless the PDF has to leave something out."""
    texts = [text for text in dict.fromkeys(map(printable, order.texts())) if not is_plain(text)]
    if not texts:
        return []
    from planner.files.writing.fonts import choose_fonts

    missing = sorted({letter for text in texts for letter in choose_fonts(text).missing})
    if not missing:
        return []
    examples = ", ".join(f"U+{ord(letter[0]):04X}" for letter in missing[:3])
    text = (
        f"The PDF of {order.number} leaves out text for which this machine has no font (such as {examples}), and says "
        "so. Give the supplier the workbook, which has it all, or install a font for that script, such as Noto."
    )
    return [Notice(text, "no_font", facts={"delivery": order.number})]
