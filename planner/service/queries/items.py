"""The items and their terms."""

from collections.abc import Sequence
from typing import Any

from planner.fields import ITEM_FIELDS, PACK_PRICE
from planner.service.actor import Actor, Transaction
from planner.service.field_values import listed, row_type
from planner.service.names import find_item
from planner.service.packs import Packing, read_packs
from planner.service.results import Listing
from planner.store.catalogue import Item, items_by_key, items_with_packs
from planner.store.offers import Offer
from planner.store.pack_prices import read_pack_prices
from planner.store.paging import item_keys
from planner.store.points import read_breaks
from planner.store.terms import ItemTerms, terms_from
from planner.units import show

ItemRow = row_type("ItemRow", [*ITEM_FIELDS.values(), PACK_PRICE], item=str)


def list_items(actor: Actor, code: str | None = None) -> Listing[Any]:
    with actor.reading() as tx:
        if code:
            item = find_item(tx, code)
            items, terms = [item], terms_from(tx.connection, tx.today, [item.id])
        else:
            items = sorted(items_by_key(tx.connection, tx.today).values(), key=lambda item: item.code)
            terms = terms_from(tx.connection, tx.today)
        company = tx.settings.texts
    legend = f"A blank follows the company's settings: rule {company['rule']}, holding rate {company['holding_rate']}."
    if any(own[0].delivery_cost for own in terms.values()):
        legend += " Where the supplier has a delivery cost, the rule is joint."
    if items:
        tx.warn(legend, "legend")
    return Listing(ItemRow, [_row(item, terms[item.id][0]) for item in items], tx.warnings)


def item_row(actor: Actor, code: str) -> Any:
    with actor.reading() as tx:
        return item_rows(tx, [find_item(tx, code).id])[0]


def item_rows(tx: Transaction, ids: Sequence[int]) -> list[Any]:
    items = {item.id: item for item in items_by_key(tx.connection, tx.today, item_keys(tx.connection, ids)).values()}
    terms = terms_from(tx.connection, tx.today, ids)
    return [_row(items[item_id], terms[item_id][0]) for item_id in ids]


def _row(item: Item, terms: ItemTerms) -> Any:
    """A term that follows the company's setting is blank."""
    own, shown = terms.own.split(), {}
    for name, field in ITEM_FIELDS.items():
        stored = getattr(terms if name in ItemTerms._field_defaults else item, name)
        shown[name] = None if field.inherited and name not in own else listed(field, stored)
    shown["price_breaks"] = listed_breaks(item, terms)
    return ItemRow(item=item.code, **shown, pack_price=listed_pack_price(item, terms))


def listed_pack_price(item: Item, terms: ItemTerms | Offer) -> str | None:
    return Packing.of(item).pack_price(terms.price, read_pack_prices(terms.pack_prices))


def listed_breaks(item: Item, terms: ItemTerms | Offer) -> str | None:
    packing, pack_prices = Packing.of(item), read_pack_prices(terms.pack_prices)
    breaks = read_breaks(terms.price_breaks)
    told = (f"{show(least)}:{packing.pack_price(price, pack_prices) or show(price)}" for least, price in breaks)
    return "; ".join(told) or None


def list_packings(actor: Actor) -> dict[str, Packing]:
    """Of the items that have packs, by code."""
    with actor.reading() as tx:
        stored = items_with_packs(tx.connection)
    return {code: Packing(code, unit, read_packs(packs)) for code, (unit, packs) in stored.items()}
