"""Items' dated terms: what they take from the company and the supplier, and replacing them from today on."""

from collections.abc import Callable, Collection

from planner.rules.registry import JOINT
from planner.service.actor import Transaction
from planner.service.doubts import doubt_name
from planner.service.settings import INHERITED, Settings
from planner.store.catalogue import MAIN, ensure_points, key_of
from planner.store.events import Event
from planner.store.points import wake_points
from planner.store.suppliers import Supplier, save_suppliers, suppliers_by_key
from planner.store.terms import ItemTerms, add_terms, terms_from

_MOST_TOLD = 10


def with_inherited(terms: ItemTerms, settings: Settings) -> ItemTerms:
    own = terms.own.split()
    inherited = {field: settings[field] for field in INHERITED if field not in own}
    if terms.delivery_cost and "rule" in inherited:
        inherited["rule"] = JOINT
    return terms._replace(**inherited)


def with_supplier(terms: ItemTerms, supplier: Supplier | None, settings: Settings) -> ItemTerms:
    copied = terms.from_supplier(supplier or Supplier(0, ""))
    return with_inherited(copied, settings) if copied.delivery_cost != terms.delivery_cost else copied


def named_suppliers(tx: Transaction, names: Collection[str], *, tell_of_any: bool = False) -> dict[str, Supplier]:
    """By the name as it was given. One that is named for the first time is made, without terms.

    It warns where that name is close to a supplier with a delivery cost, or to any if it is the only name or with
    `tell_of_any`.
    """
    known = suppliers_by_key(tx.connection)
    new: dict[str, Supplier] = {}
    for name in names:
        if name and key_of(name) not in known:
            new.setdefault(key_of(name), Supplier(0, name))
    tell_of_any = tell_of_any or len(names) == 1  # in a long list of new suppliers, a likeness means little
    others = [other.name for other in known.values() if other.delivery_cost or tell_of_any]
    for supplier in list(new.values())[:_MOST_TOLD]:
        doubt_name(tx, "supplier", supplier.name, others)
    known |= {key_of(supplier.name): supplier for supplier in save_suppliers(tx.connection, list(new.values()))}
    return {name: known[key_of(name)] for name in names if name}


def revise_terms(
    tx: Transaction, item_ids: Collection[int] | None, revised: Callable[[ItemTerms], ItemTerms], why: str
) -> None:
    """Of these items, or of all. Those that come out the same are left alone."""
    rows = []
    for old in terms_from(tx.connection, tx.today, item_ids).values():
        if (new := list(map(revised, old))) != old:
            rows += new
    change_terms(tx, rows, why)


def change_terms(tx: Transaction, rows: list[ItemTerms], why: str) -> None:
    """The rows replace the stored ones with their ids, from today or their own later day on."""
    if not rows:
        return
    dated = [row._replace(valid_from=max(tx.today, row.valid_from), entered_by=tx.author.entered_by) for row in rows]
    add_terms(tx.connection, dated)
    places = [(row.item_id, location_id) for row in rows for location_id in (*row.safety_stocks(), MAIN)]
    point_ids = ensure_points(tx.connection, places).values()
    wake_points(tx.connection, tx.today, point_ids)
    tx.record(Event(why, point_id) for point_id in point_ids)
