"""One kind of row: a list of stock movements has receipts and transfers among its issues, and they are no demand."""

import re
from collections import Counter
from decimal import Decimal

from planner.errors import Notice
from planner.files.phrases import counted, listed, quoted
from planner.files.table import ReadOptions, Table
from planner.files.tables.body import MOST_KINDS, Body
from planner.files.tables.header import Header, cell_text

# The numbers are SAP's movement types. The first that matches counts.
_MEANINGS = {
    "return": r"return\w*|revers\w*|credit|retour\w*|storno|1[026]2|161|2[02468]2|602|651",
    "transfer": r"transfers?|transferred|xfer|tfr|relocation|moved?|umlagerung|umbuchung|traspaso|traslado|överföring|"
    r"3[0-5]\d|41\d|64\d",
    "issue": r"out|outbound|outgoing|outwards?|issue[ds]?|sales?|sold|consumption|consumed|usage|used|dispatch|gi|"
    r"salidas?|sa[íi]das?|sortie|\w*ausgang|verbrauch|uttag|2[02468]1|291|601",
    "receipt": r"in|inbound|incoming|inwards?|receipts?|receive[ds]?|receiving|purchases?|restock|grn?|entradas?|"
    r"entr[ée]e|\w*eingang|inleverans|10[135]|5[026]1",
}
_OF_MOVEMENTS = re.compile(
    r"mov|mvt|doc|entry|trans(?!p)|txn|posting|direction|in\W*out|bewegung|bwart|^(?:typ|type|tipo)$", re.IGNORECASE
)
_MARKS_DELETED = re.compile(
    r"(?:is )?(?:del\.?|delet\w+|cancell?ed|void(?:ed)?)(?: ?(?:ind\w*\.?|flag))?\??|loekz|löschk\w+", re.IGNORECASE
)
_UNMARKED = ("", "no", "n", "false", "0", "-")
_DELETED = re.compile(r"deleted|cancell?ed|void(?:ed)?", re.IGNORECASE)
_NOT_ON_HAND = re.compile(
    r"(?:stock |goods )?(?:in.?transit|blocked|quarantined?|(?:in )?quality insp\w+|damaged|on order)(?: stock)?",
    re.IGNORECASE,
)


def check_kinds_of_row(body: Body, header: Header, table: Table, options: ReadOptions, *, may_ask: bool) -> None:
    quantities = table.column("quantity")
    for position, cells in body.movements.items():
        if position in header.only or len(body.kinds[position]) < 2:
            continue
        rows, totals, taken = Counter[str](), dict[str, Decimal](), set[str]()
        texts = {cell: cell_text(cell) for cell in body.kinds[position]}
        for cell, quantity in zip(cells, quantities, strict=True):
            kind = texts[cell]
            rows[kind] += 1
            totals[kind] = totals.get(kind, Decimal(0)) + (quantity or 0)
            if quantity and quantity > 0:  # the others are bad rows, and so never stored
                taken.add(kind)
        name, meanings = header.names[position], {kind: _meaning(kind) for kind in sorted(rows)}
        issues, no_demand = _those(meanings, "issue"), _those(meanings, "receipt", "transfer")
        if len(rows) < 2 or not (_OF_MOVEMENTS.search(name) or (issues and no_demand)):
            continue
        kinds = [f"{quoted(kind)} ({counted(rows[kind], 'row')}, {totals[kind]:,f} in all)" for kind in meanings]
        text = f"Column {quoted(name)} has several kinds of row: {listed(kinds, MOST_KINDS)}."
        if may_ask and taken.intersection(no_demand) and (issues or len(taken) > 1):
            # Without issues, it is a list of purchases. Its orders, receipts and invoices may be of the same goods.
            others = _those(meanings, "receipt") or _those(meanings, "") or no_demand
            demand = issues or [max(others, key=rows.__getitem__)]
            must_negate = sum(totals[kind] for kind in demand) < 0 and not options.negate
            text += " Together they would count goods twice. Say which rows are the demand."
            facts = {"only": f"{name}={','.join(demand)}"}
            table.questions.append(Notice(text, "movements" if must_negate else "other_movements", "only", facts=facts))
            return
        if len(taken) > 1:
            table.warnings.append(Notice(f"{text} All are read.", "mixed_rows", "only"))


def check_rows_that_count(header: Header, table: Table, *, is_stock: bool) -> None:
    """A list may keep its deleted lines, and a stock list the goods that cannot be used yet."""
    chosen_by = {header.unique_name(position) for position in header.only}
    for name, kinds in table.kinds.items():
        if _MARKS_DELETED.fullmatch(name):
            void = {kind for kind in kinds if kind.lower() not in _UNMARKED}
        else:
            void = set(filter((_NOT_ON_HAND if is_stock else _DELETED).fullmatch, kinds))
        if void and name not in chosen_by and (others := sorted(set(kinds) - void)):
            text = (
                f"Column {quoted(name)} says {listed([*map(quoted, sorted(void))])} on some rows, which may not count. "
                "Say which rows do."
            )
            table.questions.append(
                Notice(text, "other_movements", "only", facts={"only": f"{name}={','.join(others)}"})
            )


def _meaning(kind: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", kind).lower()
    return next((meaning for meaning, pattern in _MEANINGS.items() if re.search(rf"\b(?:{pattern})\b", words)), "")


def _those(meanings: dict[str, str], *wanted: str) -> list[str]:
    return [kind for kind, meaning in meanings.items() if meaning in wanted]
