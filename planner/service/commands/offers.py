"""Keeping what other suppliers ask for an item."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from planner.errors import InputError
from planner.fields import OFFER_FIELDS
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.items import ItemEdit, draft_edit, parse_terms, store_edits
from planner.service.field_values import is_cleared, require_declared
from planner.service.names import find_item, find_supplier
from planner.service.queries.offers import all_offers, offer_from, offer_row
from planner.service.results import Result
from planner.service.settings import Settings
from planner.store.catalogue import MAIN, Item, ensure_points
from planner.store.events import Event
from planner.store.offers import Offer, delete_offers, offers_by_item, save_offers
from planner.store.suppliers import Supplier
from planner.store.terms import ItemTerms, terms_from


class OfferEdit(NamedTuple):
    edit: ItemEdit  # as if the offer were the item's own terms
    offer: Offer
    is_own: bool  # and so it is
    is_new: bool
    lacks_lead_time: bool


def draft_offer(
    item: Item,
    stored: Sequence[ItemTerms],
    offers: Sequence[Offer],
    supplier: Supplier,
    given: Mapping[str, Any],
    settings: Settings,
) -> OfferEdit:
    """It is checked as the item's own terms are. What is not given stays; a new one has the item's lead time."""
    own = stored[0]
    if supplier.id == own.supplier_id:
        edit = draft_edit(item, stored, given, settings)
        return OfferEdit(edit, Offer.within(edit.terms), is_own=True, is_new=False, lacks_lead_time=False)
    known = offer_from(offers, supplier.id)
    if not known and given.get("price") is None:
        raise InputError(f"The offer from {supplier.name} needs a price.", code="missing_value", field="price")
    before = known or Offer(0, item.id, supplier.id, supplier.name, lead_days=own.lead_days)
    theirs = own._replace(supplier=supplier.name, supplier_id=supplier.id, **before.terms())
    edit = draft_edit(item, [theirs], given, settings)
    offer = Offer.within(edit.terms)._replace(id=before.id)
    return OfferEdit(edit, offer, is_own=False, is_new=not known, lacks_lead_time=not (known or "lead_days" in given))


def store_offers(tx: Transaction, drafts: Sequence[OfferEdit]) -> None:
    store_edits(tx, [draft.edit for draft in drafts if draft.is_own])
    news = [draft.offer for draft in drafts if not draft.is_own and (draft.is_new or draft.edit.changed)]
    save_offers(tx.connection, news)
    _record(tx, news, "entered")
    if codes := [draft.edit.item.code for draft in drafts if draft.is_own and draft.edit.changed]:
        text = f"{values.first_few(codes)}: that is the item's own supplier, so its own terms change from today on."
        tx.warn(text, "own_supplier", "supplier")
    if assumed := [
        f"{draft.offer.lead_days} working day(s) for {draft.edit.item.code} from {draft.offer.supplier}"
        for draft in drafts
        if draft.lacks_lead_time
    ]:
        text = f"No lead time was given, so the item's own is taken: {values.first_few(assumed)}. Check that."
        tx.warn(text, "lead_time_assumed", "lead_days")


def _record(tx: Transaction, offers: Sequence[Offer], what: str) -> None:
    points = ensure_points(tx.connection, [(offer.item_id, MAIN) for offer in offers])
    tx.record(Event(f"offer from {offer.supplier} {what}", points[offer.item_id, MAIN]) for offer in offers)


def add_offer(actor: Actor, item: str, supplier: str, **given: object) -> Result[Any]:
    """Or change the one that the supplier has. Returns its row."""
    require_declared(OFFER_FIELDS, given, "An offer")
    if is_cleared(OFFER_FIELDS["lead_days"], given.get("lead_days")):  # which must not become 0
        given.pop("lead_days", None)
    with actor.writing() as tx:
        found, seller = find_item(tx, item), find_supplier(tx, supplier)
        stored = terms_from(tx.connection, tx.today, [found.id])[found.id]
        offers = offers_by_item(tx.connection, [found.id]).get(found.id, [])
        store_offers(tx, [draft_offer(found, stored, offers, seller, parse_terms(found, given), tx.settings)])
        return tx.result(offer_row(found, _offer(tx, found, seller)))


def remove_offer(actor: Actor, item: str, supplier: str) -> Result[Any]:
    """Orders keep the terms that they have. Returns its row as it was."""
    with actor.writing() as tx:
        found = find_item(tx, item)
        offer = _offer(tx, found, find_supplier(tx, supplier))
        if not offer.id:
            text = f"{offer.supplier} is the own supplier of {found.code}. Give the item another supplier first."
            raise InputError(text, code="preferred_offer", field="supplier")
        delete_offers(tx.connection, [offer.id])
        _record(tx, [offer], "removed")
        return tx.result(offer_row(found, offer))


def _offer(tx: Transaction, item: Item, supplier: Supplier) -> Offer:
    offers = all_offers(tx, [item.id])[item.id]
    if offer := offer_from(offers, supplier.id):
        return offer
    others = [offer.supplier for offer in offers[1:]]
    text = f"{supplier.name} has no offer for {item.code}." + (f" Choose {' or '.join(others)}." if others else "")
    raise InputError(text, code="not_found", field="offer", choices=others)
