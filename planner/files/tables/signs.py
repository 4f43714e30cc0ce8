"""Telling a list of stock movements, where issues are negative, from a list of needs with a few returns."""

from planner.errors import Notice
from planner.files.table import ReadOptions, Table
from planner.files.tables.body import Body
from planner.files.tables.headers import Header, header_name

_MOST_KINDS = 12


def sign_hint(body: Body, header: Header, table: Table, options: ReadOptions) -> Notice | None:
    """From the first rows: whether to turn the signs round, and which column tells issues from receipts."""
    quantities = dict(zip(table.lines, table.columns.get("quantity", ())[: len(body.sample)], strict=False))
    negative = [cells for line, cells in body.sample if (quantities.get(line) or 0) < 0]
    positive = [cells for line, cells in body.sample if (quantities.get(line) or 0) > 0]
    if not negative or header.wide_field:
        return None
    turn = not options.negate and len(negative) > len(positive)
    wanted, others = (negative, positive) if turn else (positive, negative)
    text = "Most quantities are negative, as issues are in a list of movements. " * turn
    for position, name in enumerate(header.names) if wanted and others else ():
        kinds, other_kinds = ({header_name(cells[position]) for cells in rows} for rows in (wanted, others))
        is_kind = name and position not in header.positions.values() and len(kinds | other_kinds) <= _MOST_KINDS
        if is_kind and len(kinds) < len(wanted) and not kinds & other_kinds:
            text += f"The rows with the other sign have another {name}."
            facts = {"only": f"{name}={','.join(sorted(kinds))}"}
            return Notice(text, "movements" if turn else "other_movements", "only", facts=facts)
    return Notice(text.strip(), "negative_issues", "negate") if turn else None
