"""Keeping what was entered of a delivery, so that the buyer hears of trouble and a slip can be undone."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from planner.planning.model import Order
from planner.service import values
from planner.service.actor import Transaction
from planner.store.catalogue import location_of_point
from planner.store.events import Event
from planner.store.orders import PlacedOrder, order_number, orders_by_id
from planner.store.purchase_orders import purchase_order_number
from planner.store.receipt_entries import EntryLine, ReceiptEntry, add_entry, receipt_entries, save_entry


class Remarks(NamedTuple):
    delivery_note: str | None = None
    damage: str | None = None
    nothing_came: bool = False


def state_of(order: Order) -> str:
    return f"{order.status} {order.returned} {[(receipt.day, receipt.quantity) for receipt in order.receipts]}"


def subject_of(order: Order) -> str:
    """The number of its purchase order; or its own, if it is on none."""
    paper_id = order.line.purchase_order_id
    return purchase_order_number(paper_id) if paper_id else order_number(order.id)


def checked(remarks: Remarks) -> Remarks:
    return remarks._replace(
        delivery_note=values.text(remarks.delivery_note or "", "delivery_note", 200) or None,
        damage=values.text(remarks.damage or "", "damage") or None,
    )


@contextmanager
def entering(tx: Transaction, order_ids: Collection[int], remarks: Remarks) -> Iterator[None]:
    """Around the receipts for these orders, which are on one purchase order if they are several."""
    remarks = checked(remarks)
    before = {order.id: order for _, order in orders_by_id(tx.connection, order_ids)}
    yield
    after = orders_by_id(tx.connection, order_ids)
    lines = [_line(before[order.id], order) for _, order in after]
    point_id, first = after[0]
    subject, has_come = subject_of(first), any(line.came for line in lines)
    if has_come or remarks.nothing_came:  # an earlier word that nothing came is out of date
        for earlier in receipt_entries(tx.connection, None, 100, subject=subject, nothing_came=True, for_buyer=True):
            save_entry(tx.connection, earlier._replace(for_buyer=False))
    _doubt_a_repeat(tx, subject, {line.order_id for line in lines if line.came})
    entry = ReceiptEntry(
        subject=subject,
        location_id=location_of_point(tx.connection, point_id),
        day=tx.today,
        entered_by=tx.author.entered_by,
        lines=[line for line in lines if line.left_as != state_of(before[line.order_id]) or remarks.nothing_came],
        **remarks._asdict(),
        for_buyer=bool(remarks.damage) or remarks.nothing_came,
    )
    add_entry(tx.connection, entry)
    record_remarks(tx, after, remarks)


def record_remarks(tx: Transaction, orders: list[PlacedOrder], remarks: Remarks) -> None:
    """In each order's history."""
    parts = {"delivery note": remarks.delivery_note, "damage": remarks.damage}
    said = [f"{what}: {text}" for what, text in parts.items() if text]
    tx.record(Event(f"{order_number(one.id)} {text}", point, one.id) for point, one in orders for text in said)


def _doubt_a_repeat(tx: Transaction, subject: str, order_ids: set[int]) -> None:
    for earlier in receipt_entries(tx.connection, None, 100, subject=subject, day=tx.today, undone=False):
        if any(line.came and line.order_id in order_ids for line in earlier.lines):
            text = f"{earlier.entered_by} has recorded goods for {subject} today already. This comes on top of those."
            tx.doubt(text, "second_receipt", "quantity")
            return


def _line(before: Order, after: Order) -> EntryLine:
    came = max(0, after.stated - before.stated)
    # Undoing takes back the last receipt, which must not be an earlier one.
    return EntryLine(after.id or 0, came, state_of(after), can_be_undone=bool(came) or not after.receipts)
