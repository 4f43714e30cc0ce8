"""Suppliers, as they are now."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from planner.store import tables as t
from planner.store.bulk import append_rows, fetch, update_rows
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


def suppliers_by_key(connection: Connection) -> dict[str, Supplier]:
    return {row[0]: Supplier(*row[1:]) for row in fetch(connection, select(*t.suppliers.c["key", *Supplier._fields]))}


def supplier_by_id(connection: Connection, supplier_id: int) -> Supplier:
    return Supplier(
        *connection.execute(select(*t.suppliers.c[Supplier._fields]).where(t.suppliers.c.id == supplier_id)).one()
    )


def save_suppliers(connection: Connection, suppliers: Sequence[Supplier]) -> list[Supplier]:
    """Returns the new ones, with their ids."""
    update_rows(connection, t.suppliers, Supplier._fields[1:], [(*one[1:], one.id) for one in suppliers if one.id])
    new = [one for one in suppliers if not one.id]
    ids = append_rows(
        connection, t.suppliers, ("key", *Supplier._fields[1:]), [(key_of(one.name), *one[1:]) for one in new]
    )
    return [one._replace(id=supplier_id) for one, supplier_id in zip(new, ids, strict=True)]


def item_counts(connection: Connection) -> dict[int, int]:
    """By supplier."""
    terms = t.terms.c
    return dict(
        fetch(
            connection,
            select(terms.supplier_id, func.count()).where(terms.replaced_on.is_(None)).group_by(terms.supplier_id),
        )
    )
