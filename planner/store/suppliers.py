"""Suppliers, as they are now."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from planner.store import tables as t
from planner.store.bulk import (
    among,
    append_records,
    fetch,
    fetch_by_key,
    fetch_records,
    select_record,
    update_records,
)
from planner.store.catalogue import key_of
from planner.units import Money


class Supplier(NamedTuple):
    id: int  # 0 until stored
    name: str
    delivery_cost: Money = 0
    free_above: Money | None = None
    delivery_days: str | None = None
    closed_days: str | None = None
    email: str | None = None
    address: str | None = None
    safety_days: int | None = None


_SUPPLIERS = select_record(Supplier, t.suppliers)


def suppliers_by_key(connection: Connection) -> dict[str, Supplier]:
    return fetch_by_key(connection, Supplier, _SUPPLIERS, t.suppliers.c.key)


def suppliers_by_id(connection: Connection, ids: Collection[int]) -> dict[int, Supplier]:
    query = select_record(Supplier, t.suppliers).where(among(connection, t.suppliers.c.id, ids))
    return {supplier.id: supplier for supplier in fetch_records(connection, Supplier, query)} if ids else {}


def save_suppliers(connection: Connection, suppliers: Sequence[Supplier]) -> list[Supplier]:
    """Returns the new ones, with their ids."""
    update_records(connection, t.suppliers, [supplier for supplier in suppliers if supplier.id])
    new = [supplier for supplier in suppliers if not supplier.id]
    ids = append_records(connection, t.suppliers, new, key=lambda supplier: key_of(supplier.name))
    return [supplier._replace(id=supplier_id) for supplier, supplier_id in zip(new, ids, strict=True)]


def item_counts(connection: Connection) -> dict[int, int]:
    """By supplier."""
    terms = t.terms.c
    query = select(terms.supplier_id, func.count()).where(terms.replaced_on.is_(None)).group_by(terms.supplier_id)
    return dict(fetch(connection, query))
