"""What may follow an entry about a delivery: it is undone, it gets a remark, or the buyer deals with its trouble."""

from planner.errors import InputError
from planner.planning.model import Status
from planner.service import values
from planner.service.commands.receipt_entries import Remarks, checked, record_remarks, state_of
from planner.service.commands.receipts import undo_receipt
from planner.service.queries.browsing.receipts import ReceiptRow, is_theirs_to_undo, own_entry, receipt_rows
from planner.service.results import Result
from planner.service.viewer import Viewer
from planner.store.orders import order_number, orders_by_id
from planner.store.receipt_entries import save_entry


def undo_entry(viewer: Viewer, receipt: values.Number) -> Result[ReceiptRow]:
    """All that was recorded at once. Its orders are then still to come."""
    with viewer.together(writing=True) as moment, moment.writing() as tx:
        entry = own_entry(moment, tx, receipt)
        if not is_theirs_to_undo(moment, tx, entry):
            text = "You can undo only your own receipts, on the day that you enter them. Ask the buyer."
            raise InputError(text, code="too_late_to_undo", field="receipt")
        now = {order.id: order for _, order in orders_by_id(tx.connection, [line.order_id for line in entry.lines])}
        is_intact = all(line.can_be_undone and state_of(now[line.order_id]) == line.left_as for line in entry.lines)
        if entry.undone or not is_intact:
            text = "That is undone already, or other entries are mixed up with it. A buyer can correct each order."
            raise InputError(text, code="changed_meanwhile", field="receipt")
        for line in entry.lines:
            if line.came or now[line.order_id].status is not Status.OPEN:
                tx.warnings += undo_receipt(moment, order_number(line.order_id)).warnings
        save_entry(tx.connection, entry := entry._replace(undone=True, for_buyer=False))
        return tx.result(receipt_rows(moment, tx, [entry])[0])


def add_remarks(
    viewer: Viewer, receipt: values.Number, delivery_note: str | None = None, damage: str | None = None
) -> Result[ReceiptRow]:
    """For what is found only afterwards. It changes no quantity."""
    remarks = checked(Remarks(delivery_note, damage))
    if remarks == Remarks():
        raise InputError(
            "Give the delivery note's number, or say what is damaged.", code="missing_value", field="damage"
        )
    with viewer.together(writing=True) as moment, moment.writing() as tx:
        entry = own_entry(moment, tx, receipt)
        entry = entry._replace(
            delivery_note=remarks.delivery_note or entry.delivery_note,
            damage="; ".join(filter(None, (entry.damage, remarks.damage))) or None,
            for_buyer=entry.for_buyer or bool(remarks.damage),
        )
        save_entry(tx.connection, entry)
        record_remarks(tx, orders_by_id(tx.connection, [line.order_id for line in entry.lines]), remarks)
        return tx.result(receipt_rows(moment, tx, [entry])[0])


def deal_with(viewer: Viewer, receipt: values.Number) -> Result[ReceiptRow]:
    """The buyer has seen to the trouble that it reports."""
    with viewer.together(writing=True) as moment, moment.writing() as tx:
        save_entry(tx.connection, entry := own_entry(moment, tx, receipt)._replace(for_buyer=False))
        return tx.result(receipt_rows(moment, tx, [entry])[0])
