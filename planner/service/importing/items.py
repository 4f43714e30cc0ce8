"""Importing items. A blank cell leaves a term as it is."""

from functools import partial
from typing import Any

from planner.errors import InputError
from planner.service import values
from planner.service.importing.batch import Batch
from planner.service.items import FIELDS, ItemEdit, draft_edit, parse_field, store_edits
from planner.store.catalogue import items_by_key, key_of
from planner.store.terms import current_terms

_ZERO_MEANS_NONE = ("multiple", "max_qty", "max_cover_days")  # as ERP exports write "no limit"


def import_items(batch: Batch) -> None:
    work, summary = batch.work, batch.summary
    codes = batch.parsed("item", lambda code: values.name(code, "item code"))
    columns = {field: batch.parsed(field, partial(_cell, field)) for field in FIELDS if field in batch.table.columns}
    known, terms = items_by_key(work.connection), current_terms(work.connection)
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
            item = known.get(key_of(code))
            try:
                edits.append(draft_edit(code, item, terms[item.id] if item else None, given, work.settings))
            except InputError as error:
                missing = [field for field in ("price", "order_cost") if not item and given.get(field) is None]
                batch.complain(row, missing[0] if missing else "max_qty", error)
    batch.stop_on_problems()
    store_edits(work, edits)
    changed = [edit for edit in edits if edit.item and edit.changed]
    summary.added, summary.changed = sum(edit.item is None for edit in edits), len(changed)
    summary.unchanged = len(edits) - summary.added - summary.changed
    summary.show(f"add {edit.code}" for edit in edits if edit.item is None)
    summary.show(f"change {edit.code}: {', '.join(f for f in edit.changed if f != 'own')}" for edit in changed)


def _cell(field: str, cell: object) -> tuple[Any]:
    """Wrapped, so that a cell which clears a term differs from a blank one."""
    return (None if field in _ZERO_MEANS_NONE and cell == 0 else parse_field(field, cell),)
