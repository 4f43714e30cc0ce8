"""The suppliers, and the locations that they deliver to."""

from decimal import Decimal
from typing import NamedTuple

from planner.service.actor import Actor
from planner.service.names import find_supplier
from planner.service.results import Listing
from planner.store.catalogue import location_addresses, location_names
from planner.store.suppliers import item_counts, suppliers_by_key
from planner.units import to_decimal


class SupplierRow(NamedTuple):
    supplier: str
    items: int
    delivery_cost: Decimal
    free_above: Decimal | None
    delivery_days: str | None
    closed_days: str | None
    email: str | None
    address: str | None


class LocationRow(NamedTuple):
    location: str
    address: str | None


def list_suppliers(actor: Actor, name: str | None = None) -> Listing[SupplierRow]:
    with actor.reading() as tx:
        suppliers = (
            [find_supplier(tx, name)] if name else [one for _, one in sorted(suppliers_by_key(tx.connection).items())]
        )
        counts = item_counts(tx.connection)
    rows = [
        SupplierRow(
            one.name,
            counts.get(one.id, 0),
            to_decimal(one.delivery_cost),
            to_decimal(one.free_above) if one.free_above else None,
            *one[4:],
        )
        for one in suppliers
    ]
    return Listing(SupplierRow, rows)


def list_locations(actor: Actor) -> Listing[LocationRow]:
    with actor.reading() as tx:
        names, addresses = location_names(tx.connection), location_addresses(tx.connection)
    return Listing(LocationRow, [LocationRow(names[place], addresses[place]) for place in sorted(names)])
