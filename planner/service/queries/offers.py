"""An item's offers. Its own terms are the preferred one."""

from collections.abc import Collection
from typing import Any

from planner.fields import OFFER_FIELDS, PACK_PRICE
from planner.service.actor import Actor, Transaction
from planner.service.field_values import listed, row_type
from planner.service.names import find_item
from planner.service.queries.items import listed_breaks, listed_pack_price
from planner.service.results import Listing
from planner.store.catalogue import Item, items_by_key
from planner.store.offers import Offer, offers_by_item
from planner.store.terms import terms_from

OfferRow = row_type("OfferRow", [*OFFER_FIELDS.values(), PACK_PRICE], item=str, supplier=str | None, preferred=bool)


def all_offers(tx: Transaction, item_ids: Collection[int] | None) -> dict[int, list[Offer]]:
    """By item, the preferred one first."""
    others = offers_by_item(tx.connection, item_ids)
    return {
        item_id: [Offer.within(own), *(one for one in others.get(item_id, ()) if one.supplier_id != own.supplier_id)]
        for item_id, (own, *_) in terms_from(tx.connection, tx.today, item_ids).items()
    }


def offer_from(offers: Collection[Offer], supplier_id: int | None) -> Offer | None:
    return next((offer for offer in offers if offer.supplier_id == supplier_id), None)


def list_offers(actor: Actor, item: str | None = None) -> Listing[Any]:
    with actor.reading() as tx:
        items = [find_item(tx, item)] if item else list(items_by_key(tx.connection, tx.today).values())
        offers = all_offers(tx, [items[0].id] if item else None)
    items.sort(key=lambda one: one.code)
    return Listing(OfferRow, [offer_row(one, offer) for one in items for offer in offers[one.id]])


def offer_row(item: Item, offer: Offer) -> Any:
    shown = {name: listed(field, getattr(offer, name)) for name, field in OFFER_FIELDS.items()}
    shown |= {"price_breaks": listed_breaks(item, offer), "pack_price": listed_pack_price(item, offer)}
    return OfferRow(item=item.code, supplier=offer.supplier or None, preferred=not offer.id, **shown)
