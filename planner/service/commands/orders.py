"""Entering an order by hand, and changing or cancelling one or a whole purchase order."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.planning import changing
from planner.planning.model import Order, Status, StockPoint
from planner.planning.netting import net_needs
from planner.planning.ordering import place_order, take_needs
from planner.planning.purchase_orders import still_open
from planner.planning.receiving import count_that_found
from planner.planning.sizing import round_up
from planner.planning.terms import Terms
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.amending import AmendedOrder, Amendment, amending, delivery_date, packing_for, to_send
from planner.service.commands.own_terms import has_offer, own_terms
from planner.service.doubts import doubt_price, doubt_quantity
from planner.service.names import OUR_NUMBER, Places, find_item, find_purchase_order, find_supplier
from planner.service.packs import Packing, StatedPrice
from planner.service.queries.papers import load_sheet, notes_of
from planner.service.results import Result
from planner.store.events import Event
from planner.store.orders import order_number, orders_at
from planner.store.suppliers import Supplier
from planner.store.terms import terms_by_id
from planner.units import Day, Quantity, show, to_date, to_decimal


class EnteredOrder(NamedTuple):
    order: str
    item: str
    quantity: Decimal
    due: date
    is_new: bool
    to_send: tuple[str, ...] = ()


@dataclass(frozen=True)
class Change:
    """None leaves a thing as it is."""

    quantity: Quantity | None = None
    due: Day | None = None
    price: StatedPrice | None = None
    supplier: Supplier | None = None
    note: str | None = None
    split: Quantity | None = None  # the change is to only this much of the order
    by_supplier: bool = False
    can_state_price: bool = True  # not for a whole purchase order


def add_order(
    actor: Actor,
    item: str,
    quantity: values.Number,
    due: date | str,
    *,
    location: str | None = None,
    ref: str | None = None,
    price: values.Number | None = None,
    supplier: str | None = None,
    unsent: bool = False,
) -> Result[EnteredOrder]:
    """It counts as placed, unless it is `unsent`."""
    ref = values.name(ref, "ref") if ref else None
    if ref and OUR_NUMBER.fullmatch(ref):
        text = f"The ref {ref} looks like one of our own numbers. Change that order instead."
        raise InputError(text, code="order_ref_taken", field="ref")
    with actor.writing() as tx:
        found, places, day = find_item(tx, item), Places(tx), delivery_date(tx, due)
        packing = Packing.of(found)
        amount, stated = packing.quantity(quantity), None if price is None else packing.price(price)
        point = tx.point_with_past(places.point(found, places.location(location)))
        entered = EnteredOrder("", found.code, to_decimal(amount), to_date(day), is_new=True)
        if ref and (earlier := _entered_before(tx, point, ref, amount, day)):
            return tx.result(entered._replace(order=earlier, is_new=False))
        if twin := next((order for order in point.orders if (order.quantity, order.due) == (amount, day)), None):
            text = f"{order_number(twin.id)} is for the same quantity and date."
            tx.warn(f"{text} Cancel one if this is a repeat.", "twin_order", question=f"{text} This comes on top.")
        doubt_quantity(tx, point.id, amount)
        if stated:
            doubt_price(tx, stated.price, point.terms_on(tx.today).price)
        seller = find_supplier(tx, supplier) if supplier else None
        terms = own_terms(tx, point.terms_on(tx.today).id, stated, seller)
        if seller and not stated and not has_offer(tx, terms.id, seller):
            text = f"{seller.name} has no offer for {found.code}, so the order has the item's price. Check that."
            tx.warn(text, "price_kept", "price")
        order = enter_order(tx, point, amount, day, ref, terms)
        order.line.placed_elsewhere, order.line.stays_confirmed = not unsent, unsent
        count = None if unsent else count_that_found(point, tx.today, tx.policy, order)
        order.needs_confirmation = count is not None
        tx.save_entries([point])
        number = order_number(order.id)
        tx.record([Event(f"{number} entered: {show(amount)} due {to_date(day)}", point.id, order.id)])
        if count:
            text = (
                f"The count of {to_date(count.day)} found about this much more than the records had, so {number} "
                "is not assumed to come on top of it. Receive it with the day it came."
            )
            tx.warn(text, "maybe_counted", "on")
        _warn_of_odd_quantity(tx, amount, terms, found.code)
        if unsent:
            _warn_of_odd_day(tx, day, terms, is_sooner=True)
    return tx.result(entered._replace(order=number, to_send=to_send(tx, [order])))


def _entered_before(tx: Transaction, point: StockPoint, ref: str, quantity: Quantity, due: Day) -> str | None:
    """The number of the order that has this ref, if it is the same order."""
    order = next((order for _, order in orders_at(tx.connection, [point.id]) if order.ref == ref), None)
    if order and ((order.ordered, order.due) != (quantity, due) or order.status is Status.CANCELLED):
        text = f"The ref {ref} belongs to {order_number(order.id)}. Change that order, or give a new ref."
        raise InputError(text, code="order_ref_taken", field="ref")
    return order_number(order.id) if order else None


def enter_order(
    tx: Transaction, point: StockPoint, quantity: Quantity, due: Day, ref: str | None, terms: Terms
) -> Order:
    """One placed elsewhere. Its cost is shared by the needs that nothing else covers and that it comes in time for."""
    netting = net_needs(point, tx.today, point.terms_on(tx.today), tx.policy)
    in_time = due - tx.policy.expedite_days if due > netting.earliest else 0
    needs = deque((demand, wanted) for demand, wanted in netting.uncovered if demand.due >= in_time)
    order = place_order(point, tx.today, quantity, due, take_needs(needs, quantity), terms)
    order.ref, order.line.placed_elsewhere = ref, True
    return order


def change_order(
    actor: Actor,
    order: str,
    *,
    quantity: values.Number | None = None,
    due: date | str | None = None,
    price: values.Number | None = None,
    supplier: str | None = None,
    note: str | None = None,
    split: values.Number | None = None,
    by_supplier: bool = False,
) -> Result[AmendedOrder]:
    if all(given is None for given in (quantity, due, price, supplier, note)):
        text = "Nothing to change. Give a quantity, a due date, a price, a supplier or a note."
        raise InputError(text, code="nothing_to_change")
    with actor.writing() as tx:
        packing = packing_for(tx, order)
        change = Change(
            quantity=None if quantity is None else packing.quantity(quantity),
            due=None if due is None else delivery_date(tx, due),
            price=None if price is None else packing.price(price),
            supplier=None if supplier is None else find_supplier(tx, supplier),
            note=None if note is None else values.text(note, "note"),
            split=None if split is None else packing.quantity(split, "split"),
            by_supplier=by_supplier,
        )
        return tx.result(_change(tx, order, change))


def _change(tx: Transaction, number: str, change: Change) -> AmendedOrder:
    with amending(tx, number) as amended:
        was_due = amended.order.due
        if change.quantity:
            doubt_quantity(tx, amended.point.id, change.quantity)
        if change.price:
            doubt_price(tx, change.price.price, amended.order.line.price)
        apply_change(tx, amended, change)
    if not change.by_supplier:
        order = amended.new_order or amended.order
        if change.quantity or change.split:
            for sized in dict.fromkeys([amended.order, order]):
                if sized.outstanding:
                    terms = terms_by_id(tx.connection, sized.terms_id)
                    _warn_of_odd_quantity(tx, sized.ordered, terms, order_number(sized.id))
        if change.due:
            terms = terms_by_id(tx.connection, order.terms_id)
            _warn_of_odd_day(tx, change.due, terms, is_sooner=change.due < was_due or change.supplier is not None)
    return amended.outcome(tx)


def apply_change(tx: Transaction, amended: Amendment, change: Change) -> None:
    point, order = amended.point, amended.order
    if change.due and order.doubt and order.doubt.difference > 0:
        text = "So it is still to come, on top of what was counted. If it has come, receive it instead."
        tx.warn(text, "not_counted")
    was, was_price = _in_words(order), order.line.price
    if change.supplier and change.supplier.id != order.line.supplier_id:
        target = amended.new_order = _move_to_supplier(tx, amended, change, change.supplier)
    elif change.split:
        order.line.note = notes_of(tx, [order])[order] or None
        terms = terms_by_id(tx.connection, order.terms_id)
        target = amended.new_order = changing.split_order(
            point, tx.today, tx.policy, order, terms, change.split, by_supplier=change.by_supplier
        )
        _amend(tx, point, target, change)
    else:
        target = order
        _amend(tx, point, target, change)
    if change.note is not None:
        target.line.note = change.note
    details = f" at {show(target.line.price)}" if target.line.price != was_price else ""
    details += f" from {change.supplier.name}" if change.supplier and target is not order else ""
    details += ", with a new note" if change.note is not None else ""
    details += ", by the supplier" if change.by_supplier else ""
    amended.event = f"changed from {was} to {_in_words(order)}" if order.outstanding or order.assumed else _ended(order)
    if target is order:
        amended.event += details
    else:
        amended.new_event = _in_words(target) + details


def _amend(tx: Transaction, point: StockPoint, order: Order, change: Change) -> None:
    """A supplier who sends less keeps to its price, so only our own new quantity meets the price breaks again."""
    quantity, terms = change.quantity, None
    if change.price is not None:
        terms = own_terms(tx, order.terms_id, change.price, None)
    elif quantity and quantity != order.ordered and not change.by_supplier:
        terms = terms_by_id(tx.connection, order.terms_id)
        if (rebate := terms.rebate(quantity)) != order.rebate:
            tx.warn(f"At that quantity its price is {show(terms.price - rebate)}.", "price_changed", "quantity")
    changing.change_order(
        point, tx.today, tx.policy, order, quantity, change.due, terms, by_supplier=change.by_supplier
    )


def _move_to_supplier(tx: Transaction, amended: Amendment, change: Change, supplier: Supplier) -> Order:
    point, order = amended.point, amended.order
    if change.by_supplier:
        text = (
            "A change of supplier is ours to make. If they cannot deliver, cancel it as their news, and add an order."
        )
        raise InputError(text, code="not_their_news", field="by_supplier")
    is_offered = has_offer(tx, order.terms_id, supplier)
    if change.price is None and not is_offered:
        number = order_number(order.id)
        text = f"{supplier.name} has no offer for the item of {number}"
        if change.can_state_price:
            raise InputError(f"{text}. Give its price, or add one.", code="no_offer", field="price", order=number)
        tx.warn(f"{text}, so it moves at the item's price. Check that before you send it.", "price_assumed")
    order.line.note = notes_of(tx, [order])[order] or None
    terms = own_terms(tx, order.terms_id, change.price, supplier)
    quantity, moved = change.quantity, change.split or order.outstanding
    if is_offered and moved and not quantity and round_up(moved, terms) != moved:
        quantity = round_up(moved, terms)
        text = f"{show(moved)} is raised to {show(quantity)}, to fit the minimum and multiple of {supplier.name}."
        tx.warn(text, "quantity_raised", "quantity")
    return changing.change_supplier(point, tx.today, tx.policy, order, terms, change.due, change.split, quantity)


def _in_words(order: Order) -> str:
    return f"{show(order.ordered)} due {to_date(order.due)}"


def _ended(order: Order) -> str:
    return f"closed short at {show(order.received)}" if order.received else "cancelled"


def _warn_of_odd_quantity(tx: Transaction, quantity: Quantity, terms: Terms, what: str) -> None:
    if round_up(quantity, terms) != quantity or quantity > (terms.largest_load or quantity):
        tx.warn(f"That quantity does not fit the minimum, multiple or maximum of {what}.", "odd_quantity", "quantity")


def _warn_of_odd_day(tx: Transaction, day: Day, terms: Terms, *, is_sooner: bool) -> None:
    calendar = tx.policy.calendar_of(terms)
    if not calendar.is_working(day):
        tx.doubt(f"{to_date(day):%A %Y-%m-%d} is closed, or not a delivery day.", "closed_day", "due")
    if is_sooner and day < (earliest := calendar.earliest_delivery(tx.today, terms.lead_days)):
        text = f"{to_date(day)} is inside the lead time: the earliest is {to_date(earliest)}."
        question = f"{text} Go on only if the supplier can make it, since the site will count on it."
        tx.warn(f"{text} Ask the supplier.", "short_lead_time", "due", question=question)


def cancel_order(actor: Actor, order: str, *, by_supplier: bool = False) -> Result[AmendedOrder]:
    with actor.writing() as tx:
        return tx.result(_cancel(tx, order, by_supplier))


def _cancel(tx: Transaction, number: str, by_supplier: bool) -> AmendedOrder:
    with amending(tx, number) as amended:
        changing.cancel_order(amended.point, tx.today, tx.policy, amended.order, by_supplier=by_supplier)
        amended.event = _ended(amended.order) + (", by the supplier" if by_supplier else "")
    return amended.outcome(tx)


def change_delivery(
    actor: Actor,
    delivery: str,
    *,
    due: date | str | None = None,
    supplier: str | None = None,
    cancel: bool = False,
    by_supplier: bool = False,
) -> Result[list[AmendedOrder]]:
    """For all the open lines of a purchase order. The supplier's news is only of those that it has."""
    if cancel == (due is not None or supplier is not None):
        text = "Give a due date or a supplier; or else cancel it."
        raise InputError(text, code="change_or_cancel" if cancel else "nothing_to_change")
    with actor.writing() as tx:
        sheet = load_sheet(tx, find_purchase_order(tx, delivery))
        lines = sheet.orders
        if by_supplier and sheet.overview.paper.copies:
            lines = [order for order in lines if not order.line.is_untold]
        if not (numbers := [order_number(order.id) for order in still_open(lines)]):
            text = f"Nothing is still to come on {sheet.number}. To correct one of its orders, name that."
            raise InputError(text, code="delivery_received", field="delivery")
        change = Change(
            due=None if due is None else delivery_date(tx, due),
            supplier=None if supplier is None else find_supplier(tx, supplier),
            by_supplier=by_supplier,
            can_state_price=False,
        )
        changed = [_cancel(tx, number, by_supplier) if cancel else _change(tx, number, change) for number in numbers]
    return Result(changed, list(dict.fromkeys(tx.warnings)))


def mark_placed(actor: Actor, numbers: Sequence[str]) -> Result[int]:
    """For orders without a supplier, which are on no purchase order that could be sent."""
    with actor.writing() as tx:
        for number in numbers:
            with amending(tx, number) as amended:
                if amended.order.line.purchase_order_id:
                    text = f"{number} is on a purchase order. Send that, or record it as placed by hand."
                    raise InputError(text, code="on_a_purchase_order", field="order")
                amended.order.line.placed_elsewhere = True
                amended.point.journal.orders[amended.order.sequence] = amended.order
                amended.event = "placed by hand"
    return tx.result(len(numbers))
