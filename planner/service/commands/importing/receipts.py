"""Importing past receipts, as evidence of how late suppliers are. No stock or cost is touched."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import compress, product
from operator import attrgetter

from planner.service import values
from planner.service.actor import Transaction
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.spellings import Spellings, ref_key
from planner.service.commands.terms import named_suppliers
from planner.service.learning import learn_delays
from planner.service.names import DELIVERY_NUMBER, OUR_NUMBER
from planner.store.past_receipts import (
    OwnLine,
    PastReceipt,
    add_past_receipts,
    delete_past_receipts,
    own_lines,
    past_receipts_by_id,
)
from planner.store.suppliers import suppliers_by_id, suppliers_by_key
from planner.units import to_date

_LARGEST = 3
_ALWAYS_KNOWN = ("supplier_id", "due", "received_on")


def import_receipts(batch: Batch) -> None:
    """With `replace`, the file is all that its suppliers delivered from its first day to its last."""
    tx, summary = batch.tx, batch.summary
    read = _read(batch)
    ours = _OwnOrders(tx, read)
    receipts = [receipt for receipt in read if not ours.has_recorded(receipt)] if ours else read
    batch.left_out["a receipt that its order has already"] = len(read) - len(receipts)
    if not receipts:
        return
    days = list(map(attrgetter("received_on"), receipts))
    stored = past_receipts_by_id(tx.connection, {one.supplier_id for one in receipts}, min(days), max(days))
    new, unmatched = _match(receipts, stored)
    if batch.choices.replace:
        delete_past_receipts(tx.connection, unmatched)
        summary.cancelled = len(unmatched)
    add_past_receipts(tx.connection, new, list(map(ours.order_id, new)) if ours else [None] * len(new))
    summary.added, summary.unchanged = len(new), len(receipts) - len(new)
    _read_back(batch, receipts)
    if summary.added or summary.cancelled:
        learn_delays(tx)


def _read(batch: Batch) -> list[PastReceipt]:
    tx = batch.tx
    names = batch.parsed("supplier", lambda name: values.name(name, "supplier"))
    dues, came, ordered = (batch.days(column) for column in ("due", "received_on", "ordered_on"))
    items, refs = (batch.parsed(column, ref_key) for column in ("item", "ref"))
    quantities = batch.quantities()
    for row, (day, ordered_on) in enumerate(zip(came, ordered, strict=True)):
        if day and day > tx.today:
            batch.complain(row, "received_on", f"{to_date(day)} has not come yet. Leave it blank until the goods have.")
        elif day and ordered_on and day < ordered_on:
            cause = f"{to_date(day)} is before it was ordered, on {to_date(ordered_on)}. Check both dates."
            batch.complain(row, "received_on", cause)
    batch.stop_if_unclear()
    good = batch.good_rows()
    rows = [row for row in good if came[row] and quantities[row] != 0]
    batch.left_out["a row of which nothing has come"] = len(good) - len(rows)
    ids = _supplier_ids(batch, list(dict.fromkeys(names[row] or "" for row in rows)))
    return [
        PastReceipt(ids[names[row] or ""], dues[row], came[row], items[row], quantities[row], refs[row]) for row in rows
    ]


def _supplier_ids(batch: Batch, names: list[str]) -> dict[str, int]:
    known = Spellings(suppliers_by_key(batch.tx.connection), names)
    ids = {name: supplier.id for name in names if (supplier := known.get(name))}
    made = named_suppliers(batch.tx, [name for name in names if name not in ids], tell_of_any=True)
    if new := list(dict.fromkeys(supplier.name for supplier in made.values())):
        batch.summary.read_back.append(f"{len(new):,} supplier(s) are new: {values.first_few(new, 10)}.")
    return ids | {name: supplier.id for name, supplier in made.items()}


class _OwnOrders:
    """Those that rows name: by our number, by their purchase order's, or by their ref and supplier."""

    def __init__(self, tx: Transaction, receipts: Sequence[PastReceipt]) -> None:
        refs = {receipt.ref for receipt in receipts if receipt.ref}
        orders, papers = (
            {ref: int(match[1]) for ref in refs if (match := pattern.fullmatch(ref))}
            for pattern in (OUR_NUMBER, DELIVERY_NUMBER)
        )
        lines = own_lines(tx.connection, set(orders.values()), set(papers.values())) if refs else []
        by_id, on_paper = {line.id: [line] for line in lines}, defaultdict(list)
        self._by_ref: dict[tuple[str | None, int | None], list[OwnLine]] = defaultdict(list)
        for line in lines:
            on_paper[line.purchase_order_id].append(line)
            if line.ref and ref_key(line.ref) in refs:
                self._by_ref[ref_key(line.ref), line.supplier_id].append(line)
        self._by_number: dict[str | None, list[OwnLine]] = {ref: on_paper[number] for ref, number in papers.items()}
        self._by_number |= {ref: by_id.get(number, []) for ref, number in orders.items()}

    def __bool__(self) -> bool:
        return bool(self._by_ref or self._by_number)

    def _lines(self, receipt: PastReceipt) -> list[OwnLine]:
        """Of the row's item, if that tells them apart."""
        lines = self._by_number.get(receipt.ref) or self._by_ref.get((receipt.ref, receipt.supplier_id), [])
        return [line for line in lines if ref_key(line.item_key) == receipt.item] or lines

    def has_recorded(self, receipt: PastReceipt) -> bool:
        return any(line.has_stated_receipt for line in self._lines(receipt))

    def order_id(self, receipt: PastReceipt) -> int | None:
        return next((line.id for line in self._lines(receipt)), None)


def _match(receipts: list[PastReceipt], stored: dict[int, PastReceipt]) -> tuple[list[PastReceipt], list[int]]:
    """The rows that are new, and the stored ones that no row is. Each stored one stands for one row.

    Two exports need not have the same columns, so a pair is compared on what both tell, the fullest pairs first.
    """
    if not stored:
        return receipts, []
    rows: dict[frozenset[str], list[PastReceipt]] = defaultdict(list)
    known: dict[frozenset[str], list[int]] = defaultdict(list)
    for receipt in receipts:
        rows[_told(receipt)].append(receipt)
    for receipt_id, receipt in stored.items():
        known[_told(receipt)].append(receipt_id)
    for of_rows, of_known in sorted(
        product(rows, known), key=lambda pair: (pair[0] != pair[1], -len(pair[0] & pair[1]))
    ):
        key = attrgetter(*_ALWAYS_KNOWN, *(of_rows & of_known))
        waiting = defaultdict(list)
        for receipt_id in known[of_known]:
            waiting[key(stored[receipt_id])].append(receipt_id)
        rest = []
        for receipt in rows[of_rows]:
            if twins := waiting.get(key(receipt)):
                twins.pop()
            else:
                rest.append(receipt)
        rows[of_rows], known[of_known] = rest, [receipt_id for ids in waiting.values() for receipt_id in ids]
    return [row for rest in rows.values() for row in rest], [one for ids in known.values() for one in ids]


def _told(receipt: PastReceipt) -> frozenset[str]:
    return _names_of(bool(receipt.item), bool(receipt.quantity), bool(receipt.ref))


@cache
def _names_of(*are_told: bool) -> frozenset[str]:
    return frozenset(compress(("item", "quantity", "ref"), are_told))


def _read_back(batch: Batch, receipts: list[PastReceipt]) -> None:
    counts = Counter(map(attrgetter("supplier_id"), receipts))
    late = Counter(receipt.supplier_id for receipt in receipts if receipt.received_on > receipt.due)
    first, last = (to_date(end(map(attrgetter("received_on"), receipts))) for end in (min, max))
    largest = dict(counts.most_common(_LARGEST))
    names = suppliers_by_id(batch.tx.connection, largest)
    batch.summary.read_back += [
        f"They are from {len(counts):,} supplier(s), and came from {first} to {last}; {late.total():,} came late.",
        *(f"{names[one].name}: {count:,} receipt(s), {late[one]:,} late." for one, count in largest.items()),
    ]
