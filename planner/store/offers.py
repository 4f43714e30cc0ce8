"""What other suppliers ask for an item, as it is now."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple, Self

from sqlalchemy import Connection, select

from planner.fields import OFFER_FIELDS
from planner.store import tables as t
from planner.store.bulk import among, append_records, fetch_records, select_record, update_records
from planner.store.catalogue import Items, of_item
from planner.store.terms import ItemTerms
from planner.units import Money, Quantity

_TERMS = (*OFFER_FIELDS, "pack_prices")


class Offer(NamedTuple):
    id: int  # 0 until stored, and for an item's own terms
    item_id: int
    supplier_id: int | None  # only an item's own terms may have none
    supplier: str
    price: Money = 0
    lead_days: int = 0
    min_qty: Quantity = 0
    multiple: Quantity | None = None
    price_breaks: str | None = None  # these three as in `ItemTerms`
    pack_prices: str | None = None
    supplier_code: str | None = None

    @classmethod
    def within(cls, terms: ItemTerms) -> Self:
        own = {name: getattr(terms, name) for name in _TERMS}
        return cls(0, terms.item_id, terms.supplier_id, terms.supplier, **own)

    def terms(self) -> dict[str, Any]:
        """By their names in `ItemTerms`."""
        return {name: getattr(self, name) for name in _TERMS}


def offers_by_item(connection: Connection, item_ids: Collection[int] | None = None) -> dict[int, list[Offer]]:
    query = select_record(Offer, t.offers, supplier=t.suppliers.c.name).join_from(t.offers, t.suppliers)
    if item_ids is not None:
        query = query.where(among(connection, t.offers.c.item_id, item_ids))
    found: dict[int, list[Offer]] = {}
    for offer in fetch_records(connection, Offer, query.order_by(t.offers.c.id)):
        found.setdefault(offer.item_id, []).append(offer)
    return found


def items_with_offers(connection: Connection, items: Items) -> set[int]:
    return set(connection.scalars(select(t.offers.c.item_id).where(of_item(items, t.offers.c.item_id))))


def save_offers(connection: Connection, offers: Sequence[Offer]) -> None:
    update_records(connection, t.offers, [offer for offer in offers if offer.id])
    append_records(connection, t.offers, [offer for offer in offers if not offer.id])


def delete_offers(connection: Connection, ids: Collection[int]) -> None:
    if ids:
        connection.execute(t.offers.delete().where(among(connection, t.offers.c.id, ids)))
