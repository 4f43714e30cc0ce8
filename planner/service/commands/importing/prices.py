"""Importing a price list, as the items' own prices or as its suppliers' offers."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from planner.errors import InputError, Notice
from planner.fields import OFFER_FIELDS
from planner.planning.pack_prices import PackPrices
from planner.service import values
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.naming import read_items
from planner.service.commands.importing.new_items import item_terms
from planner.service.commands.importing.read_back import read_back_terms
from planner.service.commands.importing.spellings import Spellings
from planner.service.commands.items import draft_edit, store_edits
from planner.service.commands.offers import draft_offer, store_offers
from planner.service.names import unknown
from planner.service.queries.offers import all_offers, offer_from
from planner.service.suggestions import near_matches
from planner.store.catalogue import Item, key_of
from planner.store.offers import Offer
from planner.store.points import write_breaks
from planner.store.suppliers import Supplier, suppliers_by_key
from planner.store.terms import terms_from
from planner.units import ONE, Money, Quantity, show

_PARTLY_READ = "another row of this item has a problem"
_BESIDE_THE_PRICE = [name for name in OFFER_FIELDS if name != "price"]


@dataclass
class _Quote:
    """What the rows say of one item, or of one supplier's offer for it."""

    rows: list[int] = field(default_factory=list)
    prices: dict[Quantity, Money] = field(default_factory=dict)  # by the quantity from which each holds
    pack_prices: PackPrices = ()
    others: dict[str, Any] = field(default_factory=dict)

    def take(self, batch: Batch, row: int, item: Item, least: Quantity, stated: dict[str, Any]) -> None:
        self.rows.append(row)
        self.pack_prices += stated.get("pack_prices", ())
        if (price := stated.get("price")) is not None and self.prices.setdefault(least, price) != price:
            batch.complain(row, "price", f"{item.code} has another price from {show(least)} above. Keep one.")

    def note(self, batch: Batch, row: int, item: Item, name: str, value: object) -> None:
        if self.others.setdefault(name, value) != value:
            batch.complain(row, name, f"{item.code} has another {name.replace('_', ' ')} above. Keep one.")

    def terms(self, *, has_list_price: bool) -> dict[str, Any]:
        scale = sorted(self.prices.items())
        listed = {"price": scale.pop(0)[1]} if has_list_price else {}
        return {"price_breaks": write_breaks(tuple(scale)), "pack_prices": self.pack_prices} | self.others | listed


def _blame(batch: Batch, quote: _Quote, cause: str | Notice, *, is_told: bool = False) -> None:
    """Rows that are passed over each need their cause. Otherwise it is said once, on the last."""
    rows = list(filter(batch.is_good, quote.rows))
    if batch.choices.skip_bad or not is_told:
        for row in rows if batch.choices.skip_bad else rows[-1:]:
            batch.complain(row, "price", cause)


def import_prices(batch: Batch) -> None:
    (_import_offers if batch.choices.offers else _import_own_prices)(batch)


def _import_own_prices(batch: Batch) -> None:
    """An item's rows replace its breaks. A row from 0, or else from 1, is its list price."""
    tx, summary = batch.tx, batch.summary
    quantities, terms_of = batch.quantities(), item_terms(batch)
    items = read_items(batch)
    stored = terms_from(tx.connection, tx.today, {item.id for item in items if item})
    quotes: dict[Item, _Quote] = defaultdict(_Quote)
    foreign: dict[str, None] = {}
    for row in batch.good_rows(items, quantities):
        item, stated = items[row], terms_of(row)
        quotes[item].take(batch, row, item, quantities[row], stated)
        if stated.get("supplier") and key_of(stated["supplier"]) != key_of(stored[item.id][0].supplier):
            foreign[f"{stated['supplier']} for {item.code}"] = None
        elif "supplier_code" in stated:
            quotes[item].note(batch, row, item, "supplier_code", stated["supplier_code"])
    unread, edits = {item for row, item in enumerate(items) if not batch.is_good(row)}, []
    for item, quote in quotes.items():
        if item in unread:
            _blame(batch, quote, _PARTLY_READ, is_told=True)
        elif quote.prices:
            given = quote.terms(has_list_price=min(quote.prices) in (0, ONE))
            try:
                edits.append(draft_edit(item, stored[item.id], given, tx.settings))
            except InputError as error:
                _blame(batch, quote, error.notice)
    if foreign:
        text = f"Rows name another supplier than their item's own: {values.first_few(list(foreign))}."
        notice = Notice(f"{text} Their prices are read as the item's own.", "other_supplier", "offers")
        tx.warnings.append(notice)
        batch.hints.append(notice)  # for a refusal, which has no warnings
    batch.stop_if_unclear()
    store_edits(tx, edits)
    read_back_terms(batch, edits)
    changed = [edit for edit in edits if edit.changed]
    summary.added = sum(not stored[edit.item.id][0].price_breaks and bool(edit.terms.price_breaks) for edit in changed)
    summary.changed, summary.unchanged = len(changed) - summary.added, len(edits) - len(changed)
    summary.show(f"change {edit.item.code}: {', '.join(edit.changed)}" for edit in changed)


def _import_offers(batch: Batch) -> None:
    """Without a column of quantities, each price holds from its row's minimum."""
    tx, summary = batch.tx, batch.summary
    quantities, terms_of = batch.quantities(), item_terms(batch)
    items = read_items(batch)
    suppliers = _read_suppliers(batch)
    by_minimum = "quantity" not in batch.table.columns
    quotes: dict[tuple[Item, Supplier], _Quote] = defaultdict(_Quote)
    for row in batch.good_rows(items, suppliers):
        item, stated = items[row], terms_of(row)
        quote = quotes[item, suppliers[row]]
        minimum = stated.pop("min_qty", None) if by_minimum else None
        quote.take(batch, row, item, minimum or quantities[row] or 0, stated)
        if minimum is not None:
            quote.others["min_qty"] = min(quote.prices, default=minimum)
        for name in filter(stated.__contains__, _BESIDE_THE_PRICE):
            quote.note(batch, row, item, name, stated[name])
    unread = {pair for row, pair in enumerate(zip(items, suppliers, strict=True)) if not batch.is_good(row)}
    ids = {item.id for item, _ in quotes}
    stored, offers, drafts = terms_from(tx.connection, tx.today, ids), all_offers(tx, ids), []
    for (item, supplier), quote in quotes.items():
        if (item, supplier) in unread:
            _blame(batch, quote, _PARTLY_READ, is_told=True)
        elif quote.prices:
            given = _offered_terms(quote, offer_from(offers[item.id], supplier.id))
            try:
                drafts.append(draft_offer(item, stored[item.id], offers[item.id], supplier, given, tx.settings))
            except InputError as error:
                _blame(batch, quote, error.notice)
    batch.stop_if_unclear()
    store_offers(tx, drafts)
    read_back_terms(batch, [draft.edit for draft in drafts])
    new = [draft.edit for draft in drafts if draft.is_new]
    changed = [draft.edit for draft in drafts if draft.edit.changed and not draft.is_new]
    summary.added, summary.changed, summary.unchanged = len(new), len(changed), len(drafts) - len(new) - len(changed)
    summary.show(f"add {edit.item.code} from {edit.terms.supplier}" for edit in new)
    summary.show(f"change {edit.item.code} from {edit.terms.supplier}: {', '.join(edit.changed)}" for edit in changed)


def _offered_terms(quote: _Quote, known: Offer | None) -> dict[str, Any]:
    """Where no price is known for less than its first quantity, that is the offer's minimum."""
    least, minimum = min(quote.prices), quote.others.get("min_qty", known.min_qty if known else 0)
    if least <= max(ONE, minimum):
        return quote.terms(has_list_price=True)
    if known and known.min_qty < least:
        return quote.terms(has_list_price=False)
    return quote.terms(has_list_price=True) | {"min_qty": least}


def _read_suppliers(batch: Batch) -> list[Any]:
    stored = suppliers_by_key(batch.tx.connection)
    known = Spellings(stored, batch.table.column("supplier"))

    def find(name: str) -> Supplier:
        if supplier := known.get(name):
            return supplier
        raise unknown("supplier", name, near_matches(name, (one.name for one in stored.values())))

    return batch.parsed("supplier", find)
