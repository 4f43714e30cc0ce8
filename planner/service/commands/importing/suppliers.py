"""Importing suppliers' terms, and their items' price breaks."""

from collections import defaultdict
from functools import partial
from typing import Any

from planner.errors import InputError
from planner.fields import SUPPLIER_FIELDS
from planner.service import values
from planner.service.commands import suppliers
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.naming import read_items
from planner.service.commands.importing.new_items import item_terms, stated_terms
from planner.service.commands.importing.read_back import read_back_terms
from planner.service.commands.items import draft_edit, store_edits
from planner.store.catalogue import Item, key_of
from planner.store.points import write_breaks
from planner.store.suppliers import Supplier, suppliers_by_key
from planner.store.terms import terms_from
from planner.units import ONE, Money, Quantity, show


def import_suppliers(batch: Batch) -> None:
    """A blank cell leaves a term as it is."""
    tx, summary = batch.tx, batch.summary
    names, known = batch.parsed("supplier", partial(values.name, field="supplier")), suppliers_by_key(tx.connection)
    terms_of = stated_terms(batch, SUPPLIER_FIELDS)
    found: dict[str, Supplier] = {}
    first_rows: dict[str, int] = {}
    for row in batch.good_rows(names):
        name = names[row] or ""
        key = key_of(name)
        try:
            supplier = suppliers.edited(known.get(key, Supplier(0, name)), terms_of(row), tx.settings)
        except InputError as error:
            batch.complain(row, error.field or "supplier", error.notice)
            continue
        first, first_row = found.setdefault(key, supplier), first_rows.setdefault(key, row)
        if supplier._replace(name=first.name) != first:
            text = f"{name} is also on line {batch.table.line_numbers[first_row]}. Keep one of them."
            batch.complain(row, "supplier", text)
    batch.stop_if_unclear()
    news = [supplier for key, supplier in found.items() if supplier != known.get(key)]
    suppliers.store_suppliers(tx, news)
    summary.changed = sum(bool(supplier.id) for supplier in news)
    summary.added, summary.unchanged = len(news) - summary.changed, len(found) - len(news)
    summary.show(f"{'change' if supplier.id else 'add'} {supplier.name}" for supplier in news)


def import_prices(batch: Batch) -> None:
    """An item's rows replace its breaks. A row from 0, or else from 1, is its list price."""
    tx, summary = batch.tx, batch.summary
    quantities, terms_of = batch.quantities(), item_terms(batch)
    items = read_items(batch)
    scales: dict[Item, dict[Quantity, Money]] = defaultdict(dict)
    rows: dict[Item, list[int]] = defaultdict(list)
    for row in batch.good_rows(items, quantities):
        price = terms_of(row).get("price")
        if price is not None and scales[items[row]].setdefault(quantities[row], price) != price:
            batch.complain(
                row, "price", f"{items[row].code} has another price from {show(quantities[row])} above. Keep one."
            )
        rows[items[row]].append(row)
    unread = {item for row, item in enumerate(items) if not batch.is_good(row)}
    stored, edits = terms_from(tx.connection, tx.today, [item.id for item in scales]), []
    for item, scale in scales.items():
        given: dict[str, Any] = {"price": scale.pop(min(scale))} if min(scale) in (0, ONE) else {}
        given["price_breaks"] = write_breaks(tuple(sorted(scale.items())))
        given["pack_prices"] = tuple(one for row in rows[item] for one in terms_of(row).get("pack_prices", ()))
        try:
            if item in unread:
                raise InputError("another row of this item has a problem", code="bad_price_break")
            edits.append(draft_edit(item, stored[item.id], given, tx.settings))
        except InputError as error:
            for row in filter(batch.is_good, rows[item]):
                # Rows that are passed over each need their cause. Otherwise it is said once, on the last.
                if batch.choices.skip_bad or (row == rows[item][-1] and item not in unread):
                    batch.complain(row, "price", error.notice)
    batch.stop_if_unclear()
    store_edits(tx, edits)
    read_back_terms(batch, edits)
    changed = [edit for edit in edits if edit.changed]
    summary.added = sum(not stored[edit.item.id][0].price_breaks and bool(edit.terms.price_breaks) for edit in changed)
    summary.changed, summary.unchanged = len(changed) - summary.added, len(edits) - len(changed)
    summary.show(f"change {edit.item.code}: {', '.join(edit.changed)}" for edit in changed)
