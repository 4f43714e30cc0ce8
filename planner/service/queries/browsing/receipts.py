"""What people have recorded of deliveries."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.service import values
from planner.service.actor import Transaction
from planner.service.cursors import LARGEST_KEY
from planner.service.names import unknown
from planner.service.viewer import Viewer
from planner.store.orders import named_orders, order_number
from planner.store.receipt_entries import ReceiptEntry, receipt_entries
from planner.units import to_date, to_decimal

_MOST = 200


class ReceivedLine(NamedTuple):
    order: str
    item: str
    name: str | None
    quantity: Decimal
    unit: str | None


class ReceiptRow(NamedTuple):
    receipt: int
    delivery: str | None
    supplier: str | None
    location: str
    day: date  # when it was entered
    entered_by: str
    lines: list[ReceivedLine]
    delivery_note: str | None
    damage: str | None
    nothing_came: bool
    undone: bool
    for_buyer: bool  # it reports trouble, and no buyer has dealt with it
    can_undo: bool  # for whoever is asking


def list_receipts(
    viewer: Viewer, *, subject: str | None = None, today: bool = False, for_buyer: bool = False
) -> list[ReceiptRow]:
    """The latest first. `subject` is the number of a purchase order, or of an order that is on none."""
    locations = viewer.location_ids()
    with viewer.together() as moment, moment.reading() as tx:
        chosen = {"subject": subject, "day": tx.today if today else None, "for_buyer": for_buyer or None}
        return receipt_rows(moment, tx, receipt_entries(tx.connection, locations, _MOST, **chosen))


def own_entry(viewer: Viewer, tx: Transaction, receipt: values.Number) -> ReceiptEntry:
    number = values.whole(receipt, "receipt", most=LARGEST_KEY)
    if found := receipt_entries(tx.connection, viewer.location_ids(), 1, id=number):
        return found[0]
    raise unknown("receipt", str(number))


def is_theirs_to_undo(viewer: Viewer, tx: Transaction, entry: ReceiptEntry) -> bool:
    """A site may mend its own slip on the day. Later, others have built on it."""
    return not viewer.is_limited or (entry.entered_by, entry.day) == (viewer.user, tx.today)


def receipt_rows(viewer: Viewer, tx: Transaction, entries: list[ReceiptEntry]) -> list[ReceiptRow]:
    ids = {line.order_id for entry in entries for line in entry.lines}
    orders = {order.id: order for order in named_orders(tx.connection, ids=ids)} if ids else {}
    rows = []
    for entry in entries:
        named = [(orders[line.order_id], to_decimal(line.came)) for line in entry.lines]
        has_come = any(line.came for line in entry.lines)
        rows.append(
            ReceiptRow(
                receipt=entry.id,
                delivery=entry.subject if entry.subject.startswith("DL-") else None,
                supplier=next((order.supplier for order, _ in named), None) or None,
                location=viewer.locations[entry.location_id],
                day=to_date(entry.day),
                entered_by=entry.entered_by,
                lines=[
                    ReceivedLine(order_number(order.id), order.item, order.name or None, came, order.unit or None)
                    for order, came in named
                ],
                delivery_note=entry.delivery_note,
                damage=entry.damage,
                nothing_came=entry.nothing_came,
                undone=entry.undone,
                for_buyer=entry.for_buyer,
                can_undo=has_come and not entry.undone and is_theirs_to_undo(viewer, tx, entry),
            )
        )
    return rows
