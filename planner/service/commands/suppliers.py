"""Suppliers and their terms, and the addresses that they deliver to."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from planner.errors import InputError
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.addresses import mail_address
from planner.service.commands.items import change_terms, with_supplier
from planner.service.names import Places, find_supplier
from planner.service.results import Result
from planner.service.settings import Settings, closed_days, weekdays
from planner.store.catalogue import key_of, set_address
from planner.store.suppliers import Supplier, save_suppliers, suppliers_by_key
from planner.store.terms import items_of_suppliers, terms_from


def _days(read: Callable[[str, str], object]) -> Callable[[Any, str], str]:
    def checked(value: Any, field: str) -> str:
        text = values.text(",".join(map(str, value)) if isinstance(value, list | tuple) else str(value), field, 4000)
        read(text, field)
        return text

    return checked


FIELDS: dict[str, Callable[[Any, str], Any]] = {
    "delivery_cost": values.money,
    "free_above": values.quantity,
    "delivery_days": _days(weekdays),
    "closed_days": _days(closed_days),
    "email": lambda value, field: mail_address(values.name(value, field), field),
    "address": values.text,
}


def parse_field(field: str, value: object) -> Any:
    """None, or the word `none`, clears a term."""
    if field not in FIELDS:
        text = f"A supplier has no {field!r}. It has: {', '.join(FIELDS)}."
        raise InputError(text, code="unknown_field", field=field, choices=FIELDS)
    if field == "delivery_days" and isinstance(value, str | list | tuple) and not value:
        text = "A supplier needs a day to deliver on. Give some, like tue,thu; or mon-sun for any."
        raise InputError(text, code="no_delivery_day", field=field)
    if value is None or (isinstance(value, str) and value.strip().lower() in ("", "none")):
        return Supplier._field_defaults[field]
    return FIELDS[field](value, field)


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
    rows = []
    for old in terms_from(tx.connection, tx.today, items_of_suppliers(tx.connection, tx.today, by_id)).values():
        new = [
            with_supplier(terms, by_id[terms.supplier_id], tx.settings) if terms.supplier_id in by_id else terms
            for terms in old
        ]
        rows += new if new != old else []
    change_terms(tx, rows, "supplier terms changed")


def add_supplier(actor: Actor, name: str, **given: object) -> Result[Supplier]:
    """One that an item has only named so far gets its terms."""
    name, parsed = values.name(name, "supplier"), {field: parse_field(field, value) for field, value in given.items()}
    with actor.writing() as tx:
        known = suppliers_by_key(tx.connection).get(key_of(name), Supplier(0, name))
        if known != Supplier(known.id, known.name):
            text = f"There is a supplier {known.name} already. Edit it instead."
            raise InputError(text, code="supplier_exists", field="supplier")
        store_suppliers(tx, [supplier := edited(known, parsed, tx.settings)])
    return tx.result(supplier)


def edit_supplier(actor: Actor, name: str, **given: object) -> Result[Supplier]:
    if not (parsed := {field: parse_field(field, value) for field, value in given.items()}):
        raise InputError(
            "Nothing to change. Give at least one term, such as the delivery cost.", code="nothing_to_change"
        )
    with actor.writing() as tx:
        store_suppliers(tx, [supplier := edited(find_supplier(tx, name), parsed, tx.settings)])
    return tx.result(supplier)


def add_location(actor: Actor, name: str, address: str | None = None) -> Result[str]:
    """For a location that exists, sets its address."""
    name = values.name(name, "location")
    with actor.writing() as tx:
        location = Places(tx).location(name)
        if address is not None:
            set_address(tx.connection, location, parse_field("address", address))
    return tx.result(name)
