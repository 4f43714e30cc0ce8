"""An order's own supplier or price. It gets terms of its own, so that every report books it rightly."""

from planner.planning.pack_prices import latest_of
from planner.planning.terms import Terms
from planner.service.actor import Transaction
from planner.service.packs import StatedPrice
from planner.service.queries.offers import all_offers, offer_from
from planner.store.pack_prices import read_pack_prices, write_pack_prices
from planner.store.suppliers import Supplier
from planner.store.terms import add_own_terms, stored_terms, terms_by_id


def has_offer(tx: Transaction, terms_id: int, supplier: Supplier) -> bool:
    """For the item that has those terms."""
    item_id = stored_terms(tx.connection, terms_id).item_id
    return offer_from(all_offers(tx, [item_id])[item_id], supplier.id) is not None


def own_terms(tx: Transaction, terms_id: int, stated: StatedPrice | None, supplier: Supplier | None) -> Terms:
    """Another supplier brings its offer; without one, the item's own terms stand in.

    A price that is stated has no breaks, so it stays when the quantity changes.
    """
    stored = own = stored_terms(tx.connection, terms_id)
    if supplier and supplier.id != stored.supplier_id:
        offers = all_offers(tx, [stored.item_id])[stored.item_id]
        offer = offer_from(offers, supplier.id) or offers[0]._replace(supplier_code=None)
        own = own.from_supplier(supplier)._replace(**offer.terms())
    if stated:
        # The earlier pack prices stay, since the order's freight may still follow the price first asked for.
        pack_prices = latest_of((*read_pack_prices(own.pack_prices), *stated.pack_prices))
        own = own._replace(price=stated.price, price_breaks=None, pack_prices=write_pack_prices(pack_prices))
    if own != stored:
        terms_id = add_own_terms(tx.connection, own._replace(entered_by=tx.author.entered_by), tx.today)
    return terms_by_id(tx.connection, terms_id)
