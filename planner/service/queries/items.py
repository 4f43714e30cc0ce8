"""The items and their terms."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from planner.errors import Notice
from planner.service.actor import Actor, Transaction
from planner.service.names import find_item
from planner.service.results import Listing
from planner.service.settings import INHERITED
from planner.store.catalogue import Item, items_by_key
from planner.store.paging import item_keys
from planner.store.points import read_breaks
from planner.store.terms import ItemTerms, terms_from
from planner.units import PLACES, RATE_PLACES, show, to_decimal

_PLACES = {
    **dict.fromkeys(("price", "order_cost", "min_qty", "multiple", "max_qty", "safety_stock"), PLACES),
    **dict.fromkeys(("change_cost", "max_ahead_value"), PLACES),
    **dict.fromkeys(("holding_rate", "holding_cost"), RATE_PLACES),
}


class ItemRow(NamedTuple):
    """A term that follows the company's setting is None."""

    item: str
    name: str | None
    unit: str | None
    supplier: str | None
    price: Decimal
    order_cost: Decimal
    holding_rate: Decimal | None
    holding_cost: Decimal | None
    lead_days: int
    min_qty: Decimal
    multiple: Decimal | None
    max_qty: Decimal | None
    safety_stock: Decimal
    rule: str | None
    period_days: int | None
    max_cover_days: int | None
    merge_last_lot: bool | None
    change_cost: Decimal | None
    max_ahead_value: Decimal | None
    retired: bool
    perishable: bool
    price_breaks: str | None


def list_items(actor: Actor, code: str | None = None) -> Listing[ItemRow]:
    with actor.reading() as tx:
        items = (
            [find_item(tx, code)]
            if code
            else sorted(items_by_key(tx.connection, tx.today).values(), key=lambda item: item.code)
        )
        terms, company = terms_from(tx.connection, tx.today, [items[0].id] if code else None), tx.settings.texts
    legend = f"A blank follows the company's settings: rule {company['rule']}, holding rate {company['holding_rate']}."
    if any(own[0].delivery_cost for own in terms.values()):
        legend += " Where the supplier has a delivery cost, the rule is joint."
    return Listing(ItemRow, [_row(item, terms[item.id][0]) for item in items], [Notice(legend, "legend")] * bool(items))


def _row(item: Item, terms: ItemTerms) -> ItemRow:
    return ItemRow(
        item.code, item.name or None, item.unit or None, *(_shown(terms, name) for name in ItemRow._fields[3:])
    )


def _shown(terms: ItemTerms, field: str) -> Any:
    value = getattr(terms, field)
    if value is None or value == "" or (field in INHERITED and field not in terms.own.split()):
        return None
    if field == "price_breaks":
        return "; ".join(f"{show(least)}:{show(price)}" for least, price in read_breaks(value))
    return to_decimal(value, _PLACES[field]) if field in _PLACES else value


def item_rows(tx: Transaction, ids: Sequence[int]) -> Listing[ItemRow]:
    items = {item.id: item for item in items_by_key(tx.connection, tx.today, item_keys(tx.connection, ids)).values()}
    terms = terms_from(tx.connection, tx.today, ids)
    return Listing(ItemRow, [_row(items[item_id], terms[item_id][0]) for item_id in ids])
