"""What buyers do: record what became of an order, or enter one of their own."""

from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.planning import receiving
from planner.planning.correcting import past_of
from planner.planning.model import Order, Status, StockPoint
from planner.planning.netting import net_needs
from planner.planning.ordering import place_order, take_needs
from planner.planning.sizing import round_up
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.stock import check_cover, dated, unaccounted, warn_of_contradiction
from planner.service.names import DELIVERY_NUMBER, OUR_NUMBER, Places, find_delivery, find_item, find_order
from planner.service.results import Result
from planner.store.deliveries import delivery_number
from planner.store.events import Event
from planner.store.orders import basis_of, named_orders, order_number, orders_at, orders_called
from planner.store.terms import terms_by_id
from planner.units import Day, Quantity, show, to_date, to_decimal


class EnteredOrder(NamedTuple):
    order: str
    item: str
    quantity: Decimal
    due: date
    is_new: bool


class AmendedOrder(NamedTuple):
    order: str
    event: str  # as the order's history has it
    on_hand: Decimal
    is_open: bool
    guessed_day: date | None  # taken for a receipt that was given no date


@dataclass
class Amendment:
    point: StockPoint
    order: Order
    event: str = ""

    def outcome(self, guessed_day: Day | None = None) -> AmendedOrder:
        number, on_hand = order_number(self.order.id), to_decimal(self.point.on_hand)
        is_open = self.order.status is Status.OPEN
        return AmendedOrder(number, self.event, on_hand, is_open, to_date(guessed_day) if guessed_day else None)


@contextmanager
def amending(tx: Transaction, typed: str) -> Iterator[Amendment]:
    """An order as it stands this morning; what is done to it is stored, with the event that says so."""
    point_id, found = find_order(tx, typed)
    point = tx.point_with_past(point_id)
    amendment = Amendment(point, next(order for order in past_of(point).orders if order.id == found.id))
    try:
        yield amendment
    except receiving.OrderStateError as error:
        raise InputError(f"{order_number(found.id)} {error}", code=error.code, field=error.field) from None
    tx.save_entries([point])
    tx.record([Event(f"{order_number(found.id)} {amendment.event}", point_id, found.id)])


def add_order(
    actor: Actor,
    item: str,
    quantity: values.Number,
    due: date | str,
    *,
    location: str | None = None,
    ref: str | None = None,
) -> Result[EnteredOrder]:
    amount = values.quantity(quantity)
    ref = values.name(ref, "ref") if ref else None
    if ref and OUR_NUMBER.fullmatch(ref):
        raise InputError(
            f"The ref {ref} looks like one of our own numbers. Change that order instead.",
            code="order_ref_taken",
            field="ref",
        )
    with actor.writing() as tx:
        found, places, day = find_item(tx, item), Places(tx), _delivery_date(tx, due)
        (point,) = tx.points_this_morning([places.point(found, places.location(location))])
        entered = EnteredOrder("", found.code, to_decimal(amount), to_date(day), is_new=True)
        if ref and (earlier := _entered_before(tx, point, ref, amount, day)):
            return tx.result(entered._replace(order=earlier, is_new=False))
        if twin := next((order for order in point.orders if (order.quantity, order.due) == (amount, day)), None):
            tx.warn(
                f"{order_number(twin.id)} is for the same quantity and date. Cancel one if this is a repeat.",
                "twin_order",
            )
        order = enter_order(tx, point, amount, day, ref)
        tx.save_entries([point])
        number = order_number(order.id)
        tx.record([Event(f"{number} entered: {show(amount)} due {to_date(day)}", point.id, order.id)])
    terms = point.terms_on(tx.today)
    if round_up(amount, terms) != amount or amount > (terms.largest_load or amount):
        tx.warn(
            f"That quantity does not fit the minimum, multiple or maximum of {found.code}.", "odd_quantity", "quantity"
        )
    return tx.result(entered._replace(order=number))


def _entered_before(tx: Transaction, point: StockPoint, ref: str, quantity: Quantity, due: Day) -> str | None:
    """The number of the order that has this ref, if it is the same order."""
    order = next((order for _, order in orders_at(tx.connection, [point.id]) if order.ref == ref), None)
    if order and ((order.quantity, order.due) != (quantity, due) or order.status is Status.CANCELLED):
        text = f"The ref {ref} belongs to {order_number(order.id)}. Change that order, or give a new ref."
        raise InputError(text, code="order_ref_taken", field="ref")
    return order_number(order.id) if order else None


def enter_order(tx: Transaction, point: StockPoint, quantity: Quantity, due: Day, ref: str | None) -> Order:
    """Its cost is shared by the needs that nothing else covers and that it comes in time for."""
    netting = net_needs(point, tx.today, point.terms_on(tx.today), tx.policy)
    in_time = due - tx.policy.expedite_days if due > netting.earliest else 0
    needs = deque((demand, wanted) for demand, wanted in netting.uncovered if demand.due >= in_time)
    order = place_order(point, tx.today, quantity, due, take_needs(needs, quantity))
    order.ref = ref
    return order


def receive(
    actor: Actor,
    order: str,
    quantity: values.Number | None = None,
    *,
    close: bool = False,
    on: date | str | None = None,
) -> Result[list[AmendedOrder]]:
    """`order` may be a delivery: then all of it has come that no person has recorded yet."""
    amount = None
    if quantity is not None:
        amount = values.number(quantity, "quantity") if close else values.quantity(quantity)
    with actor.writing() as tx:
        is_delivery = DELIVERY_NUMBER.fullmatch(str(order).strip()) and not orders_called(tx.connection, str(order))
        numbers = _awaited_on(tx, order, amount is None and not close) if is_delivery else [order]
        return tx.result([_receive(tx, number, amount, close, on) for number in numbers])


def receive_parts(
    actor: Actor, delivery: str, parts: Mapping[str, str], *, close: bool = False, on: date | str | None = None
) -> Result[None]:
    """`parts` is what came of each of the delivery's orders, by number. An error names the order as its field."""
    with actor.writing() as tx:
        for order in named_orders(tx.connection, delivery_ids=[find_delivery(tx, delivery).id], awaited=True):
            number = order_number(order.id)
            if number not in parts:
                continue
            try:
                if (amount := values.number(parts[number], "quantity")) or close:
                    _receive(tx, number, amount, close, on)
                elif order.assumed:
                    _undo_receipt(tx, number)
            except InputError as error:
                field = number if error.field == "quantity" else error.field
                raise InputError(str(error), code=error.code, field=field) from None
    return tx.result(None)


def _awaited_on(tx: Transaction, typed: str, is_whole: bool) -> list[str]:
    delivery = find_delivery(tx, typed)
    orders = named_orders(tx.connection, delivery_ids=[delivery.id], awaited=True)
    if not orders:
        text = f"Nothing is still to come on {delivery_number(delivery.id)}. To correct a receipt, name its order."
        raise InputError(text, code="delivery_received", field="order")
    numbers = [order_number(order.id) for order in orders]
    if not is_whole:
        text = f"A delivery is received whole. First receive the orders that came short: {', '.join(numbers[:10])}."
        raise InputError(text, code="part_of_delivery", field="quantity", choices=numbers)
    return numbers


def _receive(tx: Transaction, order: str, amount: Quantity | None, close: bool, on: date | str | None) -> AmendedOrder:
    with amending(tx, order) as amended:
        day = _day_since_ordering(tx, amended.order, on) if on else None
        earlier, before = len(amended.order.receipts), unaccounted(tx, amended.point)
        receiving.receive(amended.point, tx.today, tx.policy, amended.order, amount, close, day)
        warn_of_contradiction(tx, amended.point, before)
        received, ordered = amended.order.received, amended.order.quantity
        amended.event = f"received: {show(received)} of {show(ordered)}{dated(tx, day or tx.today)}"
        if amended.order.status is Status.CLOSED:
            amended.event += ", closed short"
        elif received != ordered:
            amended.event += (
                f", {show(abs(ordered - received))} {'too many' if received > ordered else 'still to come'}"
            )
    is_guess = not on and len(amended.order.receipts) > earlier
    return amended.outcome(amended.order.receipts[-1].day if is_guess else None)


def return_goods(
    actor: Actor, order: str, quantity: values.Number, *, on: date | str | None = None
) -> Result[AmendedOrder]:
    amount = values.quantity(quantity)
    with actor.writing() as tx, amending(tx, order) as amended:
        day, before = _day_since_ordering(tx, amended.order, on), unaccounted(tx, amended.point)
        receiving.return_goods(amended.point, tx.today, tx.policy, amended.order, amount, day)
        check_cover(tx, amended.point, day, before)
        amended.event = f"returned: {show(amount)}{dated(tx, day)}"
    return tx.result(amended.outcome())


def _day_since_ordering(tx: Transaction, order: Order, on: date | str | None) -> Day:
    """An order that a person entered may have been placed long before."""
    day = tx.past_day(on)
    if day < order.ordered_on and basis_of(tx.connection, order.id):
        text = f"{order_number(order.id)} was ordered only on {to_date(order.ordered_on)}. Check the date."
        raise InputError(text, code="before_ordering", field="on")
    return day


def undo_receipt(actor: Actor, order: str) -> Result[AmendedOrder]:
    with actor.writing() as tx:
        return tx.result(_undo_receipt(tx, order))


def _undo_receipt(tx: Transaction, order: str) -> AmendedOrder:
    with amending(tx, order) as amended:
        receiving.undo_receipt(amended.point, tx.today, tx.policy, amended.order)
        amended.event = f"receipt undone: {show(amended.order.outstanding)} to come"
    return amended.outcome()


def change_order(
    actor: Actor, order: str, *, quantity: values.Number | None = None, due: date | str | None = None
) -> Result[AmendedOrder]:
    if quantity is None and due is None:
        raise InputError("Nothing to change. Give a quantity or a due date.", code="nothing_to_change")
    with actor.writing() as tx, amending(tx, order) as amended:
        amount = amended.order.quantity if quantity is None else values.quantity(quantity)
        apply_change(tx, amended, amount, None if due is None else _delivery_date(tx, due))
    return tx.result(amended.outcome())


def apply_change(tx: Transaction, amended: Amendment, quantity: Quantity, due: Day | None) -> None:
    if due and amended.order.doubt and amended.order.doubt.difference > 0:
        tx.warn(
            "So it is still to come, on top of what was counted. If it has come, receive it instead.", "not_counted"
        )
    was = f"{show(amended.order.quantity)} due {to_date(amended.order.due)}"
    terms = terms_by_id(tx.connection, amended.order.terms_id)
    if (rebate := terms.rebate(quantity)) != amended.order.rebate:
        tx.warn(f"At that quantity its price is {show(terms.price - rebate)}.", "price_changed", "quantity")
    receiving.change_order(amended.point, tx.today, tx.policy, amended.order, quantity, due, rebate)
    amended.event = f"changed from {was} to {show(quantity)} due {to_date(amended.order.due)}"


def cancel_order(actor: Actor, order: str) -> Result[AmendedOrder]:
    with actor.writing() as tx, amending(tx, order) as amended:
        receiving.cancel_order(amended.point, tx.today, tx.policy, amended.order)
        amended.event = f"closed short at {show(amended.order.received)}" if amended.order.received else "cancelled"
    return tx.result(amended.outcome())


def _delivery_date(tx: Transaction, due: date | str) -> Day:
    day = tx.day(due, "due")
    if day < tx.today:
        raise InputError(
            f"{to_date(day)} has passed. Give today or later; if it has come, then receive it with the day it came.",
            code="delivery_in_past",
            field="due",
        )
    return day
