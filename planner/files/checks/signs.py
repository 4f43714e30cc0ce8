"""Telling a list of stock movements, where issues are negative, from a list of needs."""

from planner.errors import Notice
from planner.files.formats.grid import Cell
from planner.files.table import ReadOptions, Table
from planner.files.tables.body import Body
from planner.files.tables.header import Header, cell_text

_FEW_KINDS = 12


def sign_hint(body: Body, header: Header, table: Table, options: ReadOptions) -> Notice | None:
    """From the first rows: whether to turn the signs round, and which column tells issues from receipts."""
    quantities = dict(zip(table.line_numbers, table.columns.get("quantity", ())[: len(body.sample)], strict=False))
    negative = [cells for line_number, cells in body.sample if (quantities.get(line_number) or 0) < 0]
    positive = [cells for line_number, cells in body.sample if (quantities.get(line_number) or 0) > 0]
    if not negative or header.wide:
        return None
    if options.negate or len(negative) <= len(positive):
        return _choose_by_kind(header, positive, negative, "", "other_movements")
    text = "Most quantities are negative, as issues are in a list of movements."
    by_kind = _choose_by_kind(header, negative, positive, f"{text} ", "movements")
    return by_kind or Notice(text, "negative_issues", "negate")


def _choose_by_kind(
    header: Header, wanted: list[list[Cell]], others: list[list[Cell]], opening: str, code: str
) -> Notice | None:
    """The hint to keep only the wanted rows, if an unread column tells them from the others."""
    if not wanted or not others:
        return None
    for position, name in enumerate(header.names):
        kinds, other_kinds = ({cell_text(cells[position]) for cells in rows} for rows in (wanted, others))
        is_kind = name and position not in header.positions.values() and len(kinds | other_kinds) <= _FEW_KINDS
        if is_kind and len(kinds) < len(wanted) and not kinds & other_kinds:
            text = f"{opening}The rows with the other sign have another {name}."
            return Notice(text, code, "only", facts={"only": f"{name}={','.join(sorted(kinds))}"})
    return None
