"""Items and their terms."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from planner.errors import InputError
from planner.fields import ITEM_FIELDS, Type
from planner.planning.pack_prices import PackPrices, latest_of
from planner.planning.terms import Terms
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.terms import change_terms, named_suppliers, with_inherited, with_supplier
from planner.service.doubts import doubt_price
from planner.service.field_values import is_cleared, parse_fields
from planner.service.names import Places, find_item
from planner.service.packs import Packing, edited_packs, read_packs
from planner.service.results import Result
from planner.service.settings import INHERITED, Settings
from planner.store.catalogue import MAIN, Item, add_items, ensure_points, item_like, items_by_key, key_of, relabel_items
from planner.store.offers import Offer, delete_offers, offers_by_item, save_offers
from planner.store.pack_prices import read_pack_prices, write_pack_prices
from planner.store.points import read_breaks
from planner.store.terms import ItemTerms, add_terms, terms_from
from planner.units import RATE_ONE, show, to_decimal

_LABELS = ("name", "unit", "packs")
_REQUIRED = [name for name, field in ITEM_FIELDS.items() if field.required]


class ItemEdit(NamedTuple):
    item: Item  # its id is 0 if it is new
    terms: ItemTerms
    changed: list[str]  # the fields
    later: tuple[ItemTerms, ...] = ()  # terms entered for later days, with the same changes
    left: Offer | None = None  # the terms of the supplier that it had, if that changes
    taken: Offer | None = None  # the offer that becomes its own terms


def new_item(code: str) -> Item:
    return Item(id=0, code=code, name="", unit="", retired=False)


def draft_edit(
    item: Item, stored: Sequence[ItemTerms], given: Mapping[str, Any], settings: Settings, offers: Sequence[Offer] = ()
) -> ItemEdit:
    """`stored` are its terms from today on, and `given` holds parsed values. Raises on terms that make no sense.

    A new supplier brings the terms of its offer, where none are given.
    """
    for field in _REQUIRED:
        is_missing = given[field] is None if field in given else not stored
        if is_missing:
            text = f"{item.code} has no {field.replace('_', ' ')}. Give one; 0 is allowed."
            raise InputError(text, code="missing_value", field=field)
    before, *later = stored or [ItemTerms()]
    labelled = item._replace(name=given.get("name", item.name) or "", unit=given.get("unit", item.unit) or "")
    labelled = labelled._replace(packs=given.get("packs", item.packs))
    Packing.of(labelled).check()
    blank = ItemTerms._field_defaults
    changes = {field: blank[field] if value is None else value for field, value in given.items() if field in blank}
    stated_pack_prices = changes.pop("pack_prices", None) or ()
    left = taken = None
    supplier = key_of(changes.get("supplier", before.supplier))
    if supplier != key_of(before.supplier):
        left = Offer.within(before) if before.supplier else None
        if taken := next((offer for offer in offers if key_of(offer.supplier) == supplier), None):
            changes = taken.terms() | changes
        elif left:
            changes.setdefault("supplier_code", None)
    elif not later:
        changes.pop("supplier", None)
    if given.get("holding_rate") is not None:
        changes.setdefault("holding_cost", None)  # it would override the rate just given
    cleared = {field for field, value in given.items() if value is None}

    def edited(terms: ItemTerms) -> ItemTerms:
        own = {*terms.own.split(), *given}.intersection(INHERITED) - cleared
        terms = with_inherited(terms._replace(**changes, own=" ".join(sorted(own))), settings)
        _check_terms(item.code, terms)
        return _with_pack_prices(terms, stated_pack_prices)

    new = first, *following = [edited(terms) for terms in (before, *later)]
    changed = [field for field in _LABELS if getattr(labelled, field) != getattr(item, field)]
    for old, terms in zip((before, *later), new, strict=True):
        changed += [field for field, was, now in zip(terms._fields, old, terms, strict=True) if was != now]
    return ItemEdit(labelled, first, list(dict.fromkeys(changed)), tuple(following), left, taken)


def _with_pack_prices(terms: ItemTerms, stated: PackPrices) -> ItemTerms:
    """Keeps those that one of its prices still stands for."""
    if not (stated or terms.pack_prices):
        return terms
    prices = {terms.price, *(price for _, price in read_breaks(terms.price_breaks))}
    in_use = (one for one in (*read_pack_prices(terms.pack_prices), *stated) if one.unit_price in prices)
    return terms._replace(pack_prices=write_pack_prices(latest_of(in_use)))


def parse_terms(item: Item, given: Mapping[str, Any]) -> dict[str, Any]:
    """A quantity or a price may name a pack, also one that is given with it."""
    plain = dict(given)
    if given.get("packs") is not None:
        plain["packs"] = edited_packs(item.packs, given["packs"])
    labels = parse_fields(ITEM_FIELDS, {name: plain[name] for name in _LABELS if name in plain}, "An item")
    packing = Packing.of(item._replace(unit=labels.get("unit") or item.unit, packs=labels.get("packs", item.packs)))
    packing.check()
    pack_prices: PackPrices = ()
    for name, field in ITEM_FIELDS.items():
        if name not in given or is_cleared(field, given[name]):
            continue
        if field.type is Type.QUANTITY:
            plain[name] = packing.in_units(given[name], name)
        elif field.type is Type.PRICE_BREAKS:
            plain[name], of_breaks = packing.price_breaks(given[name])
            pack_prices += of_breaks
        elif name == "price":
            stated = packing.price(given[name])
            plain[name] = to_decimal(stated.price)
            pack_prices += stated.pack_prices
    return parse_fields(ITEM_FIELDS, plain, "An item") | ({"pack_prices": pack_prices} if pack_prices else {})


def _with_suppliers(tx: Transaction, edits: list[ItemEdit]) -> list[ItemEdit]:
    names = dict.fromkeys(edit.terms.supplier for edit in edits if "supplier" in edit.changed)
    if not names:
        return edits
    by_name = named_suppliers(tx, names)

    def linked(edit: ItemEdit) -> ItemEdit:
        supplier = by_name.get(edit.terms.supplier)
        terms, *later = (with_supplier(terms, supplier, tx.settings) for terms in (edit.terms, *edit.later))
        return edit._replace(terms=terms, later=tuple(later))

    return [linked(edit) if "supplier" in edit.changed else edit for edit in edits]


def _check_terms(code: str, stored: ItemTerms) -> None:
    if stored.price_breaks:
        values.check_breaks(read_breaks(stored.price_breaks), stored.price, code)
    if stored.perishable and (stored.safety_stock or any(stored.safety_stocks().values())):
        text = f"{code} is perishable, so no safety stock can be kept. Clear one of the two."
        raise InputError(text, code="perishable_stock", field="safety_stock")
    if stored.max_qty is not None:
        terms = Terms(min_qty=stored.min_qty, multiple=stored.multiple, max_qty=stored.max_qty)
        if terms.smallest_load > (terms.largest_load or 0):
            raise InputError(
                f"No order of {code} fits: its minimum and multiple need at least {show(terms.smallest_load)}, "
                f"but its maximum is {show(stored.max_qty)}. Raise the maximum or lower the others.",
                code="no_order_fits",
                field="max_qty",
            )


def store_edits(tx: Transaction, edits: Iterable[ItemEdit]) -> None:
    edits = _with_suppliers(tx, [edit for edit in edits if edit.changed])
    new = [edit for edit in edits if not edit.item.id]
    ids = add_items(tx.connection, [edit.item for edit in new])
    # First terms reach back, so that history from before the item was entered has a price too.
    who = tx.author.entered_by
    add_terms(tx.connection, [edit.terms._replace(item_id=n, entered_by=who) for edit, n in zip(new, ids, strict=True)])
    ensure_points(tx.connection, [(item_id, MAIN) for item_id in ids])

    old = [edit for edit in edits if edit.item.id]
    relabel_items(tx.connection, [edit.item for edit in old])
    with_new_terms = [edit for edit in old if set(edit.changed).difference(_LABELS)]
    change_terms(tx, [row for edit in with_new_terms for row in (edit.terms, *edit.later)], "terms changed")
    _exchange_offers(tx, old)
    _warn_of_odd_terms(tx, edits)


def _exchange_offers(tx: Transaction, edits: list[ItemEdit]) -> None:
    """An offer that became an item's own terms gives its place to those that the item had."""
    delete_offers(tx.connection, [edit.taken.id for edit in edits if edit.taken])
    save_offers(tx.connection, [edit.left for edit in edits if edit.taken and edit.left])
    if codes := [edit.item.code for edit in edits if edit.taken]:
        text = f"{values.first_few(codes)}: the new supplier's offer is now the preferred one, with its terms."
        tx.warn(text, "offer_preferred", "supplier")
    if lost := [
        f"{edit.item.code} ({edit.left.supplier_code})"
        for edit in edits
        if edit.left and edit.left.supplier_code and not (edit.taken or edit.terms.supplier_code)
    ]:
        text = f"The old supplier's code is cleared for {values.first_few(lost)}. Give the new supplier's."
        tx.warn(text, "supplier_code_cleared", "supplier_code")


def _warn_of_odd_terms(tx: Transaction, edits: list[ItemEdit]) -> None:
    if codes := [edit.item.code for edit in edits if _has_break_above_maximum(edit.terms)]:
        text = f"{', '.join(codes[:5])}: a price break is above the maximum, so no one order reaches it."
        tx.warn(text, "break_out_of_reach", "price_breaks")
    if codes := [
        edit.item.code for edit in edits if "holding_rate" in edit.changed and edit.terms.holding_rate > RATE_ONE
    ]:
        text = f"{', '.join(codes[:5])}: the holding rate is above 100% a year. For 20% write 0.2 or 20%."
        tx.warn(text, "steep_holding_rate", "holding_rate")


def _has_break_above_maximum(terms: ItemTerms) -> bool:
    if not (terms.price_breaks and terms.max_qty):
        return False
    return any(least > terms.max_qty for least, _ in read_breaks(terms.price_breaks))


def add_item(actor: Actor, code: str, **given: object) -> Result[ItemEdit]:
    code = values.name(code, "item")
    parsed = parse_terms(new_item(code), given)
    with actor.writing() as tx:
        if taken := items_by_key(tx.connection, tx.today, [key_of(code)]).get(key_of(code)):
            raise InputError(
                f"There is an item {taken.code} already. Edit it instead.", code="item_exists", field="item"
            )
        edit = draft_edit(new_item(code), [], parsed, tx.settings)
        if twin := item_like(tx.connection, code, edit.item.name):
            tx.doubt(f"{code} is a new item (there is also {twin}).", "new_name", "item")
        store_edits(tx, [edit])
    return tx.result(edit)


def edit_item(actor: Actor, code: str, location: str | None = None, **given: object) -> Result[ItemEdit]:
    """`location` says where the safety stock is kept."""
    if not given:
        raise InputError("Nothing to change. Give at least one term, such as the price.", code="nothing_to_change")
    if location and set(given) != {"safety_stock"}:
        text = "Only safety stock differs by location. Give a location with the safety stock alone."
        raise InputError(text, code="not_by_location", field="location")
    with actor.writing() as tx:
        item = find_item(tx, code)
        parsed = parse_terms(item, given)
        stored = terms_from(tx.connection, tx.today, [item.id])[item.id]
        if (site := Places(tx).location(location)) != MAIN:
            at_site = stored[0].with_safety_stock(site, parsed["safety_stock"] or 0)
            parsed = {"site_safety_stocks": at_site.site_safety_stocks}
        offers = offers_by_item(tx.connection, [item.id]).get(item.id, [])
        edit = draft_edit(item, stored, parsed, tx.settings, offers)
        doubt_price(tx, edit.terms.price, stored[0].price)
        store_edits(tx, [edit])
    if "unit" in edit.changed and item.unit:
        tx.warn("The unit is only a label: no quantity or price was converted.", "unit_relabelled", "unit")
    if (
        edit.terms.pack_prices
        and "price" not in given
        and set(read_packs(item.packs)) - set(read_packs(edit.item.packs))
    ):
        tx.warn("Prices stay as they were for each unit. Check them against the new packs.", "price_kept", "price")
    return tx.result(edit)


def set_rules(actor: Actor, rules: Mapping[str, str]) -> Result[int]:
    """Give each item, by code, its rule. Returns how many had another one."""
    with actor.writing() as tx:
        items, terms = items_by_key(tx.connection, tx.today), terms_from(tx.connection, tx.today)
        chosen = ((items[key_of(code)], rule) for code, rule in rules.items())
        edits = [
            draft_edit(item, terms[item.id], {"rule": rule}, tx.settings)
            for item, rule in chosen
            if terms[item.id][0].rule != rule
        ]
        store_edits(tx, edits)
    return tx.result(len(edits))
