"""The suppliers and their terms."""

from typing import Any

from planner.fields import SUPPLIER_FIELDS
from planner.service.actor import Actor
from planner.service.field_values import listed, row_type
from planner.service.names import find_supplier
from planner.service.results import Listing
from planner.store.suppliers import Supplier, item_counts, suppliers_by_key

SupplierRow = row_type("SupplierRow", SUPPLIER_FIELDS.values(), supplier=str, items=int)


def list_suppliers(actor: Actor) -> Listing[Any]:
    with actor.reading() as tx:
        suppliers, counts = suppliers_by_key(tx.connection), item_counts(tx.connection)
    return Listing(SupplierRow, [_row(suppliers[key], counts) for key in sorted(suppliers)])


def supplier_row(actor: Actor, name: str) -> Any:
    with actor.reading() as tx:
        return _row(find_supplier(tx, name), item_counts(tx.connection))


def _row(supplier: Supplier, item_counts: dict[int, int]) -> Any:
    terms = {name: listed(field, getattr(supplier, name)) for name, field in SUPPLIER_FIELDS.items()}
    return SupplierRow(supplier=supplier.name, items=item_counts.get(supplier.id, 0), **terms)


def supplier_emails(actor: Actor) -> dict[str, str | None]:
    """By name. Unlike the list, it need not count their items."""
    with actor.reading() as tx:
        return {supplier.name: supplier.email for _, supplier in sorted(suppliers_by_key(tx.connection).items())}
