"""Importing items. A blank cell leaves a term as it is."""

from collections.abc import Callable
from typing import Any, NamedTuple

from planner.errors import InputError
from planner.service import values
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.new_items import ask_for_terms, item_terms, tell_of_no_lead_time
from planner.service.commands.importing.read_back import read_back_terms
from planner.service.commands.importing.spellings import Spellings
from planner.service.commands.items import ItemEdit, draft_edit, new_item, store_edits
from planner.service.unit_names import same_unit
from planner.store.catalogue import Item, items_by_key, key_of
from planner.store.offers import offers_by_item
from planner.store.stock import items_with_quantities
from planner.store.terms import terms_from


class _ItemRow(NamedTuple):
    number: int
    code: str
    given: dict[str, Any]


def import_items(batch: Batch) -> None:
    tx, summary = batch.tx, batch.summary
    codes, terms_of = batch.parsed("item", lambda code: values.name(code, "item")), item_terms(batch)
    known, terms = Spellings(items_by_key(tx.connection, tx.today), codes), terms_from(tx.connection, tx.today)
    rows = _distinct_rows(batch, codes, known, terms_of)
    respelled = {row.number: item for row in rows if (item := known.respelled(row.code))}
    batch.ask_which(
        [(row, item.code) for row, item in respelled.items()], "Say whether it replaces that or is another item."
    )
    replaced = {} if batch.choices.add else respelled
    items = [known.known.get(key_of(row.code)) or replaced.get(row.number) for row in rows]
    stand_ins = {} if all(items) else ask_for_terms(batch)
    edits: list[ItemEdit] = []
    offers = offers_by_item(tx.connection)
    for row, item in zip(rows, items, strict=True):
        try:
            if item:
                edits.append(draft_edit(item, terms[item.id], row.given, tx.settings, offers.get(item.id, ())))
            else:
                edits.append(draft_edit(new_item(row.code), (), stand_ins | row.given, tx.settings))
        except InputError as error:
            batch.complain(row.number, error.field or "item", error.notice)
    _ask_about_units(batch, {item.id: item for item in items if item}, edits)
    batch.stop_if_unclear()
    store_edits(tx, edits)
    read_back_terms(batch, edits)
    tell_of_no_lead_time(
        batch, [row.code for row, item in zip(rows, items, strict=True) if not item and "lead_days" not in row.given]
    )
    changed = [edit for edit in edits if edit.item.id and edit.changed]
    summary.added, summary.changed = sum(not edit.item.id for edit in edits), len(changed)
    summary.unchanged = len(edits) - summary.added - summary.changed
    summary.show(f"add {edit.item.code}" for edit in edits if not edit.item.id)
    summary.show(
        f"change {edit.item.code}: {', '.join(f for f in edit.changed if f not in ('own', 'pack_prices'))}"
        for edit in changed
    )


def _distinct_rows(
    batch: Batch, codes: list[Any], known: Spellings[Item], terms_of: Callable[[int], dict[str, Any]]
) -> list[_ItemRow]:
    seen: dict[str, _ItemRow] = {}
    headings = 0
    for row in batch.good_rows(codes):
        code, given = codes[row], terms_of(row)
        is_bare = given.keys() <= batch.choices.reading.defaults.keys() and len(batch.table.headers) > 2
        if is_bare and not known.get(code):
            headings += 1
        elif (first := seen.setdefault(key_of(code), _ItemRow(row, code, given))).given != given:
            text = f"{code} is also on line {batch.table.line_numbers[first.number]}. Keep one of them."
            batch.complain(row, "item", text)
    batch.note(headings, "row(s) have nothing but a name, and are passed over as headings.", "rows_skipped")
    return list(seen.values())


def _ask_about_units(batch: Batch, stored: dict[int, Item], edits: list[ItemEdit]) -> None:
    """A new unit converts nothing, so it would turn 5 t of stock into 5 kg."""
    labels = [(stored[edit.item.id], edit.item.unit) for edit in edits if edit.item.id and "unit" in edit.changed]
    others = {item.id: (item, unit) for item, unit in labels if item.unit and not same_unit(item.unit, unit)}
    if others and not batch.choices.relabel and (used := items_with_quantities(batch.tx.connection, others)):
        told = ", ".join(f"{item.code} from {item.unit} to {unit}" for item, unit in map(others.__getitem__, used[:10]))
        text = f"The file changes the unit of items with stock, orders or demand: {told}. No quantity is converted."
        batch.ask(f"{text} Say if only the label changes.", "unit_changes", "relabel")
