"""Suppliers and their terms."""

from collections.abc import Mapping, Sequence
from typing import Any

from planner.errors import InputError
from planner.fields import SUPPLIER_FIELDS
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.terms import revise_terms, with_supplier
from planner.service.doubts import doubt_name
from planner.service.field_values import parse_fields
from planner.service.names import find_supplier
from planner.service.results import Result
from planner.service.settings import Settings, weekdays
from planner.store.catalogue import key_of
from planner.store.suppliers import Supplier, save_suppliers, suppliers_by_key
from planner.store.terms import ItemTerms, items_of_suppliers


def parse_terms(given: Mapping[str, object]) -> dict[str, Any]:
    return parse_fields(SUPPLIER_FIELDS, given, "A supplier")


def require_a_delivery_day(supplier: Supplier, settings: Settings, field: str = "delivery_days") -> None:
    if supplier.delivery_days and not weekdays(supplier.delivery_days, field) & settings["workdays"]:
        text = (
            f"{supplier.name} would have no delivery day: it delivers on {supplier.delivery_days}, "
            f"and the company's workdays are {settings.texts['workdays']}. Change one of the two."
        )
        raise InputError(text, code="no_delivery_day", field=field)


def edited(supplier: Supplier, given: Mapping[str, Any], settings: Settings) -> Supplier:
    supplier = supplier._replace(**given)
    require_a_delivery_day(supplier, settings)
    return supplier


def store_suppliers(tx: Transaction, suppliers: Sequence[Supplier]) -> None:
    """Their items get the new terms from today on."""
    save_suppliers(tx.connection, suppliers)
    by_id = {supplier.id: supplier for supplier in suppliers if supplier.id}

    def revised(terms: ItemTerms) -> ItemTerms:
        return with_supplier(terms, by_id[terms.supplier_id], tx.settings) if terms.supplier_id in by_id else terms

    revise_terms(tx, items_of_suppliers(tx.connection, tx.today, by_id), revised, "supplier terms changed")


def add_supplier(actor: Actor, name: str, **given: object) -> Result[Supplier]:
    """One that an item has only named so far gets its terms."""
    name, parsed = values.name(name, "supplier"), parse_terms(given)
    with actor.writing() as tx:
        others = suppliers_by_key(tx.connection)
        known = others.get(key_of(name), Supplier(0, name))
        if not known.id:
            doubt_name(tx, "supplier", name, [other.name for other in others.values()])
        if known != Supplier(known.id, known.name):
            text = f"There is a supplier {known.name} already. Edit it instead."
            raise InputError(text, code="supplier_exists", field="supplier")
        store_suppliers(tx, [supplier := edited(known, parsed, tx.settings)])
    return tx.result(supplier)


def edit_supplier(actor: Actor, name: str, **given: object) -> Result[Supplier]:
    if not (parsed := parse_terms(given)):
        raise InputError(
            "Nothing to change. Give at least one term, such as the delivery cost.", code="nothing_to_change"
        )
    with actor.writing() as tx:
        store_suppliers(tx, [supplier := edited(find_supplier(tx, name), parsed, tx.settings)])
    return tx.result(supplier)
