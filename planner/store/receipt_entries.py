"""What one person recorded at once of a delivery: its papers, any trouble, and enough to undo it."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection

from planner.store import tables as t
from planner.store.bulk import (
    among,
    append_records,
    equal_if_given,
    from_json,
    select_record,
    to_json,
    update_records,
)
from planner.units import Day, Quantity

_ENTRY = t.receipt_entries.c


class EntryLine(NamedTuple):
    order_id: int
    came: Quantity
    left_as: str  # the order's receipts and status after it, to tell whether anything has happened since
    can_be_undone: bool


class ReceiptEntry(NamedTuple):
    subject: str
    location_id: int
    day: Day
    entered_by: str
    lines: list[EntryLine]
    delivery_note: str | None
    damage: str | None
    nothing_came: bool
    for_buyer: bool
    undone: bool = False
    id: int = 0


def add_entry(connection: Connection, entry: ReceiptEntry) -> None:
    append_records(connection, t.receipt_entries, [entry], lines=lambda new: to_json(new.lines))


def save_entry(connection: Connection, entry: ReceiptEntry) -> None:
    update_records(connection, t.receipt_entries, [entry], only=("undone", "for_buyer", "delivery_note", "damage"))


def receipt_entries(
    connection: Connection, location_ids: Collection[int] | None, most: int, **equal: object
) -> list[ReceiptEntry]:
    """The latest first. `equal` gives columns their values; None is any."""
    query = select_record(ReceiptEntry, t.receipt_entries)
    query = query.where(*(equal_if_given(_ENTRY[name], value) for name, value in equal.items()))
    if location_ids is not None:
        query = query.where(among(connection, _ENTRY.location_id, location_ids))
    return [
        ReceiptEntry._make(row)._replace(lines=[EntryLine(*line) for line in from_json(row.lines)])
        for row in connection.execute(query.order_by(_ENTRY.id.desc()).limit(most))
    ]
