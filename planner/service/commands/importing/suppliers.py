"""Importing suppliers' terms."""

from functools import partial

from planner.errors import InputError
from planner.fields import SUPPLIER_FIELDS
from planner.service import values
from planner.service.commands import suppliers
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.new_items import stated_terms
from planner.store.catalogue import key_of
from planner.store.suppliers import Supplier, suppliers_by_key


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
