"""Importing items. A blank cell leaves a term as it is."""

from functools import partial
from typing import Any

from planner.errors import InputError
from planner.service import values
from planner.service.commands.importing.batch import Batch
from planner.service.commands.items import FIELDS, ItemEdit, draft_edit, new_item, parse_field, store_edits
from planner.store.catalogue import items_by_key, key_of
from planner.store.terms import terms_from

_ZERO_MEANS_NONE = ("multiple", "max_qty", "max_cover_days")  # as ERP exports write "no limit"


def import_items(batch: Batch) -> None:
    tx, summary = batch.tx, batch.summary
    codes = batch.parsed("item", lambda code: values.name(code, "item"))
    columns = {field: batch.parsed(field, partial(_cell, field)) for field in FIELDS if field in batch.table.columns}
    known, terms = items_by_key(tx.connection, tx.today), terms_from(tx.connection, tx.today)
    faulty = batch.faulty_lines()
    seen: dict[str, tuple[int, dict[str, Any]]] = {}
    edits: list[ItemEdit] = []
    for row, code in enumerate(codes):
        if code is None or batch.table.lines[row] in faulty:
            continue
        given = {field: cell[0] for field, cells in columns.items() if (cell := cells[row])}
        first_row, first = seen.setdefault(key_of(code), (row, given))
        if first != given:
            batch.complain(row, "item", f"{code} is also on line {batch.table.lines[first_row]}. Keep one of them.")
        elif first_row == row:
            item = known.get(key_of(code)) or new_item(code)
            try:
                edits.append(draft_edit(item, terms.get(item.id, ()), given, tx.settings))
            except InputError as error:
                batch.complain(row, error.field or "item", error.notice)
    batch.stop_on_problems()
    store_edits(tx, edits)
    changed = [edit for edit in edits if edit.item.id and edit.changed]
    summary.added, summary.changed = sum(not edit.item.id for edit in edits), len(changed)
    summary.unchanged = len(edits) - summary.added - summary.changed
    summary.show(f"add {edit.item.code}" for edit in edits if not edit.item.id)
    summary.show(f"change {edit.item.code}: {', '.join(f for f in edit.changed if f != 'own')}" for edit in changed)


def _cell(field: str, cell: object) -> tuple[Any]:
    """Wrapped, so that a cell which clears a term differs from a blank one."""
    return (None if field in _ZERO_MEANS_NONE and cell == 0 else parse_field(field, cell),)
