"""What buyers do: record what became of an order, or enter one of their own."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from planner.errors import InputError
from planner.planning import receiving
from planner.planning.model import Line, Order, Status, StockPoint
from planner.planning.netting import net_needs
from planner.planning.ordering import place_order, take_needs
from planner.planning.sizing import largest_load, round_up
from planner.service import values
from planner.service.names import Places, find_item
from planner.service.session import Session, Work, log
from planner.store import tables as t
from planner.store.points import load_finished_lines, load_orders, save_points
from planner.units import Day, Quantity, show, to_date

OUR_NUMBER = re.compile(r"PL-?(\d{1,15})", re.IGNORECASE)


def order_number(order_id: int | None) -> str:
    return f"PL-{order_id:06d}"


def find_order(work: Work, typed: str) -> tuple[int, Order]:
    """By our number, with or without its PL-, or by the ref it was given. Returns its stock point too."""
    typed = values.name(str(typed), "order")
    found = load_orders(work.connection, t.orders.c.ref == typed)
    if number := OUR_NUMBER.fullmatch(typed) or re.fullmatch(r"(\d{1,15})", typed):
        ours = load_orders(work.connection, t.orders.c.id == int(number[1]))
        found = list({order.id: (point, order) for point, order in found + ours}.values())
    if not found:
        raise InputError(f"There is no order {typed!r}. `planner orders` lists them.")
    if len(found) > 1:
        numbers = ", ".join(order_number(order.id) for _, order in found[:10])
        raise InputError(f"{typed} could mean several orders. Give one of their numbers: {numbers}.")
    return found[0]


def save_entries(work: Work, points: list[StockPoint]) -> None:
    """Store what a person has booked today, and have the next run plan for it."""
    for point in points:
        point.wake_on = min(point.wake_on, work.today)
    save_points(work.connection, points)
    work.close_earlier_days()


@dataclass
class Amendment:
    point: StockPoint
    order: Order
    finished: list[Line]
    event: str = ""


@contextmanager
def amending(work: Work, typed: str) -> Iterator[Amendment]:
    """An order as it stands this morning; what is done to it is stored, with the event that says so."""
    point_id, order = find_order(work, typed)
    (point,) = work.points_this_morning([point_id])
    order = next((o for o in (*point.orders, *point.journal.orders.values()) if o.id == order.id), order)
    save_points(work.connection, [point])  # so that lines issued in the days just settled are found
    finished = load_finished_lines(work.connection, point_id, order.receipts[0].day) if order.receipts else []
    amendment, on_hand = Amendment(point, order, finished), point.on_hand
    counted_since = bool(order.receipts) and order.receipts[-1].day <= point.counted_through
    received = order.received
    try:
        yield amendment
    except receiving.OrderStateError as error:
        raise InputError(f"{order_number(order.id)} {error}") from None
    if counted_since and order.received != received and point.on_hand != on_hand:
        log.warning("This changes stock that was counted after the delivery. If the count was right, count again.")
    save_entries(work, [point])
    work.record([(point_id, order.id, f"{order_number(order.id)} {amendment.event}")] if amendment.event else [])


def add_order(
    session: Session,
    item: str,
    quantity: values.Number,
    due: date | str,
    *,
    location: str | None = None,
    ref: str | None = None,
) -> tuple[str, str]:
    """Returns the order's number, and an answer for the buyer."""
    amount = values.quantity(quantity)
    ref = values.name(ref, "ref") if ref else None
    if ref and OUR_NUMBER.fullmatch(ref):
        raise InputError(f"The ref {ref} looks like one of our own numbers. Use `planner change-order` for that order.")
    with session.writing() as work:
        found, places, day = find_item(work, item), Places(work), _delivery_date(work, due)
        (point,) = work.points_this_morning([places.point(found, places.location(location))])
        same_ref = (t.orders.c.stock_point_id == point.id, t.orders.c.ref == ref)
        for _, order in load_orders(work.connection, *same_ref) if ref else []:
            number = order_number(order.id)
            if (order.quantity, order.due) != (amount, day) or order.status is Status.CANCELLED:
                raise InputError(f"The ref {ref} belongs to {number}. Use `planner change-order`, or a new ref.")
            return number, f"Already stored as {number}."
        for twin in [order for order in point.orders if (order.quantity, order.due) == (amount, day)][:1]:
            log.warning("%s is for the same quantity and date. Cancel one if this is a repeat.", order_number(twin.id))
        order = enter_order(work, point, amount, day, ref)
        save_entries(work, [point])
        number = order_number(order.id)
        work.record([(point.id, order.id, f"{number} entered: {show(amount)} due {to_date(day)}")])
    terms = point.terms_on(work.today)
    if round_up(amount, terms) != amount or amount > (largest_load(terms) or amount):
        log.warning("That quantity does not fit the minimum, multiple or maximum of %s.", found.code)
    answer = f"Stored {number}: {show(amount)} of {found.code}, due {to_date(day)}."
    return number, " ".join([answer, *places.news])


def enter_order(work: Work, point: StockPoint, quantity: Quantity, due: Day, ref: str | None) -> Order:
    """Its cost is shared by the needs that nothing else covers and that it comes in time for."""
    netting = net_needs(point, work.today, point.terms_on(work.today), work.policy)
    in_time = due - work.policy.expedite_days if due > netting.earliest else 0
    needs = deque(need for need in netting.uncovered if need[0].due >= in_time)
    order = place_order(point, work.today, quantity, due, take_needs(needs, quantity))
    order.ref = ref
    return order


def receive(session: Session, order: str, quantity: values.Number | None = None, *, close: bool = False) -> str:
    amount = None if quantity is None else values.number(quantity, "quantity") if close else values.quantity(quantity)
    with session.writing() as work, amending(work, order) as it:
        _warn_of_counted_surplus(it, work.today)
        receiving.receive(it.point, work.today, it.order, amount, close, it.finished)
        received, ordered = it.order.received, it.order.quantity
        it.event = f"received: {show(received)} of {show(ordered)}"
        if it.order.status is Status.CLOSED:
            it.event += ", closed short"
        elif received != ordered:
            it.event += f", {show(abs(ordered - received))} {'too many' if received > ordered else 'still to come'}"
    return _answer(it)


def _warn_of_counted_surplus(it: Amendment, today: Day) -> None:
    """Paperwork that comes after a count would add what the count has already found."""
    since = [count for count in it.point.counts if it.order.ordered_on <= count.through < today]
    surplus = sum(count.found - count.explained for count in since)
    if surplus > 0 and it.order.status is Status.OPEN:
        log.warning(
            "A count since it was ordered found %s extra. If that was this delivery, count again.", show(surplus)
        )


def undo_receipt(session: Session, order: str) -> str:
    with session.writing() as work, amending(work, order) as it:
        receiving.undo_receipt(it.point, work.today, it.order, it.finished)
        it.event = f"receipt undone: {show(it.order.outstanding)} to come"
    return _answer(it) + " It now comes in only through `planner receive`."


def change_order(
    session: Session, order: str, *, quantity: values.Number | None = None, due: date | str | None = None
) -> str:
    if quantity is None and due is None:
        raise InputError("Nothing to change. Give --quantity or --due.")
    with session.writing() as work, amending(work, order) as it:
        amount = it.order.quantity if quantity is None else values.quantity(quantity)
        apply_change(work, it, amount, it.order.due if due is None else _delivery_date(work, due))
    return _answer(it)


def apply_change(work: Work, it: Amendment, quantity: Quantity, due: Day) -> None:
    was = f"{show(it.order.quantity)} due {to_date(it.order.due)}"
    receiving.change_order(it.point, work.today, it.order, quantity, due, it.finished)
    it.event = f"changed from {was} to {show(quantity)} due {to_date(due)}"


def cancel_order(session: Session, order: str) -> str:
    with session.writing() as work, amending(work, order) as it:
        receiving.cancel_order(it.point, work.today, it.order, it.finished)
        it.event = f"closed short at {show(it.order.received)}" if it.order.received else "cancelled"
    return _answer(it) + " The next run orders whatever is still needed."


def _delivery_date(work: Work, due: date | str) -> Day:
    day = work.day(due)
    if day < work.today:
        raise InputError(f"{to_date(day)} has passed. Give today or later; `planner receive` records what has come.")
    return day


def _answer(it: Amendment) -> str:
    return f"{order_number(it.order.id)} {it.event}. In stock: {show(it.point.on_hand)}."
