"""Items' dated terms: what they take from the company and the supplier, and replacing them from today on."""

from collections.abc import Callable, Collection

from planner.rules.registry import JOINT
from planner.service.actor import Transaction
from planner.service.settings import INHERITED, Settings
from planner.store.catalogue import MAIN, ensure_points
from planner.store.events import Event
from planner.store.points import wake_points
from planner.store.suppliers import Supplier
from planner.store.terms import ItemTerms, add_terms, terms_from


def with_inherited(terms: ItemTerms, settings: Settings) -> ItemTerms:
    own = terms.own.split()
    inherited = {field: settings[field] for field in INHERITED if field not in own}
    if terms.delivery_cost and "rule" in inherited:
        inherited["rule"] = JOINT
    return terms._replace(**inherited)


def with_supplier(terms: ItemTerms, supplier: Supplier | None, settings: Settings) -> ItemTerms:
    supplier = supplier or Supplier(0, "")
    has_own_days = supplier.delivery_days or supplier.closed_days
    copied = terms._replace(
        supplier=supplier.name,
        supplier_id=supplier.id or None,
        delivery_cost=supplier.delivery_cost,
        free_above=supplier.free_above,
        supplier_days=f"{supplier.delivery_days or ''}|{supplier.closed_days or ''}" if has_own_days else None,
    )
    return with_inherited(copied, settings) if copied.delivery_cost != terms.delivery_cost else copied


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
