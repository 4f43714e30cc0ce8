"""Recording what came, and what went back."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from operator import attrgetter

from planner.errors import InputError, renaming_fields
from planner.planning import receiving, returning
from planner.planning.agreement import awaited, is_unplaced
from planner.planning.correcting import past_of
from planner.planning.model import Order, Status, StockPoint
from planner.planning.plausibility import is_far_beyond_order
from planner.planning.progress import missed_lorry
from planner.planning.purchase_orders import unloading
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.amending import AmendedOrder, Amendment, amending, delivery_date, packing_for
from planner.service.commands.receipt_entries import Remarks, entering, subject_of
from planner.service.commands.stock import check_cover, dated, unaccounted, warn_of_contradiction
from planner.service.names import DELIVERY_NUMBER, find_order, find_purchase_order
from planner.service.queries.papers import load_sheet
from planner.service.results import Result
from planner.store.catalogue import point_names
from planner.store.orders import basis_of, order_number, orders_called
from planner.store.stock import drop_last_return
from planner.units import Day, Quantity, show, spaced, to_date


def receive(
    actor: Actor,
    order: str,
    quantity: values.Number | None = None,
    *,
    close: bool = False,
    on: date | str | None = None,
    by_supplier: bool = False,
    delivery_note: str | None = None,
    damage: str | None = None,
    nothing_came: bool = False,
) -> Result[list[AmendedOrder]]:
    """`order` may be a purchase order: then what is agreed of its lines that are due has come."""
    if by_supplier and not close:
        text = "The supplier's news is that no more will come, so it goes with closing the order."
        raise InputError(text, code="not_their_news", field="by_supplier")
    if nothing_came and (quantity is not None or close):
        text = "If nothing came, it has no quantity and is still to come. Say one or the other."
        raise InputError(text, code="came_or_not", field="nothing_came")
    remarks = Remarks(delivery_note, damage, nothing_came)
    with actor.writing() as tx:
        amounts: Mapping[str, Quantity | None]
        if DELIVERY_NUMBER.fullmatch(str(order).strip()) and not orders_called(tx.connection, str(order)):
            is_whole = quantity is None and not close
            amounts = _missed(tx, order) if nothing_came else _unload(tx, order, on, is_whole=is_whole)
        elif quantity is None:
            amounts = {order: None}
        else:
            packing = packing_for(tx, order)
            amounts = {order: packing.number(quantity) if close else packing.quantity(quantity)}
        with entering(tx, [find_order(tx, number).order.id or 0 for number in amounts], remarks):
            amended = [
                _nothing_came(tx, number) if nothing_came else _receive(tx, number, amount, close, on, by_supplier)
                for number, amount in amounts.items()
            ]
    return Result(amended, list(dict.fromkeys(tx.warnings)))


def _with_split_parts(tx: Transaction, amounts: Mapping[str, Quantity]) -> dict[str, Quantity]:
    """A site sees the lines as they were sent, and knows of no split. By order: what came of it."""
    spread = Counter(amounts)
    for number, amount in amounts.items():
        point_id, stored = find_order(tx, number)
        if not stored.line.agreed or stored.line.agreed.quantity <= stored.quantity:
            continue
        point = tx.point_with_past(point_id)
        order = next(order for order in past_of(point).orders if order.id == stored.id)
        if shares := receiving.share_with_split_parts(point, order, amount):
            tx.save_entries([point])
            spread[number] -= sum(shares.values())
            spread.update({order_number(part.id): share for part, share in shares.items()})
    return spread


def _missed(tx: Transaction, typed: str) -> dict[str, None]:
    """The lines that were due, and that no person has seen."""
    sheet = load_sheet(tx, find_purchase_order(tx, typed))
    if missed := missed_lorry(sheet.orders, tx.today, tx.policy):
        return dict.fromkeys(order_number(order.id) for order in missed)
    text = f"Nothing on {sheet.number} is due and unconfirmed. To correct a receipt, undo it."
    raise InputError(text, code="delivery_received", field="order")


def _nothing_came(tx: Transaction, number: str) -> AmendedOrder:
    with amending(tx, number) as amended:
        receiving.nothing_came(amended.point, tx.today, tx.policy, amended.order)
        amended.event = f"did not come: {show(amended.order.outstanding)} to come"
    return amended.outcome(tx)


def _unload(tx: Transaction, typed: str, on: date | str | None, *, is_whole: bool) -> dict[str, Quantity]:
    """By order. Tells of the lines that it leaves."""
    sheet = load_sheet(tx, find_purchase_order(tx, typed))
    found = unloading(sheet.orders, tx.past_day(on), has_copy=bool(sheet.overview.paper.copies))
    reasons = {
        "has a receipt for that day already": found.recorded,
        "has more on order than the supplier was told of": found.unsent,
        "is due later": found.later,
    }
    left = [f"{order_number(order.id)} {reason}" for reason, orders in reasons.items() for order in orders]
    taken = {order_number(order.id): quantity for order, quantity in found.taken.items()}
    if not taken:
        text = f"Nothing is still to come on {sheet.number}. To correct a receipt, name its order."
        if left:
            text = (
                f"Nothing on {sheet.number} is to be received now: {values.first_few(left)}. Name the order that came."
            )
        raise InputError(text, code="delivery_received", field="order")
    if not is_whole:
        numbers = ", ".join(list(taken)[:10])
        text = f"A delivery is received whole. First receive the orders that came short, on the same day: {numbers}."
        raise InputError(text, code="part_of_delivery", field="quantity", choices=taken)
    if left:
        tx.warn(f"Left open: {values.first_few(left, 20)}.", "lines_left")
    return taken


def receive_parts(
    actor: Actor,
    delivery: str,
    parts: Mapping[str, str],
    *,
    close: bool = False,
    on: date | str | None = None,
    by_supplier: bool = False,
    delivery_note: str | None = None,
    damage: str | None = None,
) -> Result[None]:
    """`parts` is what came of a purchase order's lines, by number. An error names the order as its field."""
    with actor.writing() as tx:
        sheet = load_sheet(tx, find_purchase_order(tx, delivery))
        lines = {order_number(order.id): order for order in sheet.orders if order_number(order.id) in parts}
        if not lines:
            raise InputError(f"Those lines are not on {sheet.number}. Look at it again.", code="changed_meanwhile")
        typed = {}
        for number in lines:
            with renaming_fields({"quantity": number}):
                typed[number] = packing_for(tx, number).number(parts[number])
        amounts = _with_split_parts(tx, typed)
        lines = {number: find_order(tx, number).order for number in amounts}
        remarks = Remarks(delivery_note, damage, nothing_came=not (close or any(amounts.values())))
        with entering(tx, [order.id or 0 for order in lines.values()], remarks):
            for number, order in lines.items():
                with renaming_fields({"quantity": number}):
                    if amounts[number] or (close and order.stands):
                        _receive(tx, number, amounts[number], close, on, by_supplier and close)
                    elif missed_lorry([order], tx.today, tx.policy):
                        _nothing_came(tx, number)
    return Result(None, list(dict.fromkeys(tx.warnings)))


def _receive(
    tx: Transaction, number: str, amount: Quantity | None, close: bool, on: date | str | None, by_supplier: bool = False
) -> AmendedOrder:
    with amending(tx, number) as amended:
        point, order = amended.point, amended.order
        day = _day_since_ordering(tx, point, order, on) if on else None
        earlier, before = len(order.receipts), unaccounted(tx, point)
        was_due, was_unplaced = awaited(order).due, is_unplaced(order, tx.policy)
        receiving.receive(point, tx.today, tx.policy, order, amount, close, day, by_supplier=by_supplier)
        is_guess = not on and len(order.receipts) > earlier
        if is_guess and (count := receiving.count_that_may_include(point, tx.today, tx.policy, order)):
            text = (
                f"The count of {to_date(count.day)} found more than the records had, and may include "
                f"{order_number(order.id)}. Give the day it came."
            )
            raise InputError(text, code="receipt_day_unclear", field="on")
        warn_of_contradiction(tx, point, before)
        received = order.received - order.line.replaced
        if len(order.receipts) > earlier:
            _doubt_receipt(tx, amended, was_due, was_unplaced)
        amended.event = f"received: {show(received)} of {show(order.ordered)}{dated(tx, day or tx.today)}"
        if order.status is Status.CLOSED:
            amended.event += ", closed short by the supplier" if by_supplier else ", closed short"
        elif received != order.ordered:
            rest = "too many" if received > order.ordered else "still to come"
            amended.event += f", {show(abs(order.ordered - received))} {rest}"
    return amended.outcome(tx, order.receipts[-1].day if is_guess else None)


def _doubt_receipt(tx: Transaction, amended: Amendment, was_due: Day, was_unplaced: bool) -> None:
    order, paper = amended.order, subject_of(amended.order)
    if was_unplaced:
        tx.doubt(f"{paper} has not been sent to the supplier.", "unsent_delivery", "order")
    if order.received > order.quantity and (parts := receiving.untold_parts(amended.point, order)):
        number, part = order_number(order.id), order_number(parts[0].id)
        text = f"More came than {number} is for now, and {part} asks for the same item."
        tx.doubt(f"{text} Reduce or cancel that before {paper} is sent again.", "split_part", "quantity")
    if order.receipts[-1].day < was_due:
        tx.doubt(f"{paper} is not due until {to_date(was_due)}.", "early_delivery", "on")
    if is_far_beyond_order(order.received, max(order.quantity, order.line.agreed.quantity if order.line.agreed else 0)):
        name = point_names(tx.connection, [amended.point.id])[amended.point.id]
        amount = f"{spaced(order.received - order.line.replaced)} {name.unit}".strip()
        text = f"That makes {amount} of {name.name or name.item}, where {spaced(order.ordered)} was ordered."
        tx.doubt(text, "far_beyond_order", "quantity")


def _day_since_ordering(tx: Transaction, point: StockPoint, order: Order, on: date | str | None) -> Day:
    """An order that a person entered may have been placed long before, unless it was still to be sent."""
    day, first = tx.past_day(on), order
    if not (
        order.line.placed_elsewhere or basis_of(tx.connection, order.id)
    ):  # it may have been split from an older line
        lines = (one for one in past_of(point).orders if one.line.purchase_order_id == order.line.purchase_order_id)
        first = min(lines, key=attrgetter("ordered_on"))
    was_unsent = first.line.stays_confirmed and not first.line.placed_elsewhere
    if day < first.ordered_on and (was_unsent or basis_of(tx.connection, first.id)):
        text = f"{order_number(order.id)} was ordered only on {to_date(first.ordered_on)}. Check the date."
        raise InputError(text, code="before_ordering", field="on")
    return day


def undo_receipt(actor: Actor, order: str) -> Result[AmendedOrder]:
    with actor.writing() as tx:
        return tx.result(_undo_receipt(tx, order))


def _undo_receipt(tx: Transaction, order: str) -> AmendedOrder:
    with amending(tx, order) as amended:
        receiving.undo_receipt(amended.point, tx.today, tx.policy, amended.order)
        amended.event = f"receipt undone: {show(amended.order.outstanding)} to come"
    return amended.outcome(tx)


def return_goods(
    actor: Actor,
    order: str,
    quantity: values.Number,
    *,
    on: date | str | None = None,
    replace_by: date | str | None = None,
    still_needed: bool = False,
) -> Result[AmendedOrder]:
    """With neither `replace_by` nor `still_needed`, the goods were surplus."""
    if replace_by and still_needed:
        text = "Returned goods are either replaced by the supplier or bought anew. Choose one."
        raise InputError(text, code="conflicting_choices", field="replace_by", choices=("replace-by", "still-needed"))
    with actor.writing() as tx, amending(tx, order) as amended:
        amount = packing_for(tx, order).quantity(quantity)
        point, day = amended.point, _day_since_ordering(tx, amended.point, amended.order, on)
        due, before = delivery_date(tx, replace_by, "replace_by") if replace_by else None, unaccounted(tx, point)
        returning.return_goods(
            point, tx.today, tx.policy, amended.order, amount, day, replace_by=due, still_needed=still_needed
        )
        check_cover(tx, point, day, before)
        amended.event = f"returned: {show(amount)}{dated(tx, day)}"
        if due:
            amended.event += f", to be replaced by {to_date(amended.order.due)}"
        elif still_needed:
            amended.event += ", and still needed"
    return tx.result(amended.outcome(tx))


def undo_return(actor: Actor, order: str) -> Result[AmendedOrder]:
    with actor.writing() as tx, amending(tx, order) as amended:
        returned = returning.undo_return(amended.point, tx.today, tx.policy, amended.order)
        drop_last_return(tx.connection, amended.order.id)
        amended.event = f"return undone: {show(-returned.quantity)} of {to_date(returned.day)}"
    return tx.result(amended.outcome(tx))
