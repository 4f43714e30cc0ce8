"""Recording that a copy of a purchase order has gone, or may have; and taking that back if it reached nobody."""

from typing import NamedTuple

import msgspec

from planner.files.writing.purchase_order import Paper
from planner.planning.agreement import resume_assumption, tell
from planner.planning.lines import Agreed
from planner.service.actor import Transaction
from planner.service.names import find_purchase_order
from planner.service.queries.papers import Sheet, load_sheet
from planner.store.events import Event
from planner.store.orders import order_number
from planner.store.purchase_orders import Copy, add_copy, drop_copy, save_copy, save_purchase_order
from planner.store.stock import points_awaiting
from planner.units import Day


class _Before(NamedTuple):
    agreed: Agreed | None
    assumed_on: Day | None


class Claim(NamedTuple):
    """A copy that is on its way, and how things stood before it."""

    copy: Copy
    is_new: bool
    sending_at: str | None
    must_resend: bool
    lines: dict[int | None, _Before]  # by order


def claim(tx: Transaction, sheet: Sheet, paper: Paper) -> Claim:
    """From here on the supplier may have it, so whatever follows is a revision. Nothing is assumed on it yet."""
    stored, last = sheet.overview.paper, sheet.overview.last_copy
    if last and last.revision == paper.revision:  # the one in doubt, once more
        save_copy(tx.connection, copy := last._replace(sending_at=tx.author.entered_at))
        return Claim(copy, is_new=False, sending_at=last.sending_at, must_resend=False, lines={})
    printed, before = {line.order for line in paper.lines}, {}
    for point_id, order in sheet.lines:
        if order_number(order.id) in printed:
            before[order.id] = _Before(order.line.agreed, order.assumed_on if order.assumed else None)
            tell(order, is_sure=False)
            sheet.points[point_id].journal.orders[order.sequence] = order
    tx.save(list(sheet.points.values()))
    if not tx.policy.placing and stored.supplier_id not in tx.policy.sent_to:
        # Its orders are confirmed from now on, but days that no run has settled yet keep the rule that they had.
        tx.save(list(tx.points_this_morning(points_awaiting(tx.connection, stored.supplier_id, tx.today))))
    copy = Copy(
        id=0,
        purchase_order_id=stored.id,
        revision=paper.revision,
        sent_at=None,
        sent_to=None,
        sending_at=tx.author.entered_at,
        address=paper.place.address,
    )
    copy = add_copy(tx.connection, copy, msgspec.json.encode(paper).decode())
    save_purchase_order(tx.connection, stored._replace(copies=stored.copies + 1, must_resend=False))
    return Claim(copy, is_new=True, sending_at=None, must_resend=stored.must_resend, lines=before)


def confirm(tx: Transaction, copy: Copy, paper: Paper, to: str | None) -> None:
    """The supplier has it. Without `to`, a person has seen to that."""
    sheet = load_sheet(tx, find_purchase_order(tx, paper.number))
    save_copy(tx.connection, copy._replace(sent_at=tx.author.entered_at, sent_to=to, sending_at=None))
    if sheet.overview.paper.copies == copy.revision + 1:  # or else a later copy speaks for the lines
        for point_id, order in sheet.lines:
            if (agreed := order.line.agreed) and not agreed.is_sure:
                order.line.agreed = agreed._replace(is_sure=True)
                sheet.points[point_id].journal.orders[order.sequence] = order
        tx.save(list(sheet.points.values()))
    how, printed = f"sent to {to}" if to else "placed by hand", {line.order for line in paper.lines}
    lines = [line for line in sheet.lines if order_number(line.order.id) in printed]
    tx.record(Event(f"{paper.title} {how}", point_id, order.id) for point_id, order in lines)


def withdraw(tx: Transaction, claimed: Claim, paper: Paper) -> None:
    """The mail server refused it."""
    sheet = load_sheet(tx, find_purchase_order(tx, paper.number))
    stored, last = sheet.overview.paper, sheet.overview.last_copy
    if last != claimed.copy:  # someone has since placed it by hand, or sent a revision
        return
    if not claimed.is_new:
        save_copy(tx.connection, last._replace(sending_at=claimed.sending_at))
        return
    for point_id, order in sheet.lines:
        if before := claimed.lines.get(order.id):
            order.line.agreed = before.agreed
            if before.assumed_on and not order.assumed:
                resume_assumption(order, before.assumed_on)
            sheet.points[point_id].journal.orders[order.sequence] = order
    tx.save(list(sheet.points.values()))
    drop_copy(tx.connection, last)
    save_purchase_order(tx.connection, stored._replace(copies=stored.copies - 1, must_resend=claimed.must_resend))
