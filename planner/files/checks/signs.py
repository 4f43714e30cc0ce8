"""Telling a list of stock movements, where issues are negative or named so, from a list of needs."""

import re

from planner.errors import Notice
from planner.files.formats.grid import Cell
from planner.files.phrases import listed, quoted
from planner.files.table import ReadOptions, Table
from planner.files.tables.body import MOST_KINDS, Body
from planner.files.tables.header import Header, cell_text

_RECEIPT = re.compile(
    r"\b(?:in|inbound|incoming|inwards?|receipts?|receive[ds]?|receiving|purchases?|restock|grn?|entradas?|entr[ée]e|"
    r"\w*eingang|inleverans|101)\b"
)
_ISSUE = re.compile(
    r"\b(?:out|outbound|outgoing|outwards?|issue[ds]?|sales?|sold|consumption|consumed|usage|used|dispatch|gi|"
    r"salidas?|sa[íi]das?|sortie|\w*ausgang|verbrauch|uttag|2[0268]1|601)\b"
)
_RETURN = re.compile("return|revers")
_KIND_HEADER = re.compile(
    r"typ|tipo|kind|mov|mvt|direction|trans|txn|action|operation|flow|in\W*out|bewegung|bwart|^art$", re.IGNORECASE
)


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
        is_kind = name and position not in header.positions.values() and len(kinds | other_kinds) <= MOST_KINDS
        if is_kind and len(kinds) < len(wanted) and not kinds & other_kinds:
            text = f"{opening}The rows with the other sign have another {name}."
            return Notice(text, code, "only", facts={"only": f"{name}={','.join(sorted(kinds))}"})
    return None


def ask_about_directions(body: Body, header: Header, table: Table) -> None:
    """Where receipts and issues have the same sign, reading both would count the goods twice."""
    for position, cells in body.kinds.items():
        name = header.names[position]
        if position in header.only or not _KIND_HEADER.search(name):
            continue
        words = {kind: re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", kind).lower() for kind in sorted(map(cell_text, cells))}
        receipts = [kind for kind, text in words.items() if _RECEIPT.search(text) and not _ISSUE.search(text)]
        issues = [kind for kind, text in words.items() if _ISSUE.search(text) and not _RETURN.search(text)]
        if receipts and issues and not any(quantity and quantity < 0 for quantity in table.column("quantity")):
            text = (
                f"Column {quoted(name)} has both receipts ({listed([*map(quoted, receipts)])}) and issues "
                f"({listed([*map(quoted, issues)])}), which would count the goods twice. Say which rows are the demand."
            )
            table.questions.append(
                Notice(text, "other_movements", "only", facts={"only": f"{name}={','.join(issues)}"})
            )
            return
