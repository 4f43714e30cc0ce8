"""What the entries about an order share: loading it as it stands, and storing it with its event."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.agreement import has_news, must_be_sent
from planner.planning.amending import OrderStateError
from planner.planning.correcting import past_of
from planner.planning.model import Order, Status, StockPoint
from planner.service.actor import Transaction
from planner.service.names import find_order
from planner.service.packs import Packing
from planner.store.catalogue import point_names
from planner.store.events import Event
from planner.store.orders import order_number
from planner.store.past_receipts import forget_past_receipts_of
from planner.store.purchase_orders import purchase_order_number
from planner.units import Day, to_date, to_decimal


class AmendedOrder(NamedTuple):
    order: str
    event: str  # as the order's history has it
    on_hand: Decimal
    is_open: bool
    guessed_day: date | None  # taken for a receipt that was given no date
    new_order: str | None = None  # that was split from it, or takes its place
    to_send: tuple[str, ...] = ()  # the purchase orders that it has given news


@dataclass
class Amendment:
    point: StockPoint
    order: Order
    event: str = ""
    new_order: Order | None = None
    new_event: str = ""

    def outcome(self, tx: Transaction, guessed_day: Day | None = None) -> AmendedOrder:
        return AmendedOrder(
            order=order_number(self.order.id),
            event=self.event,
            on_hand=to_decimal(self.point.on_hand),
            is_open=self.order.status is Status.OPEN,
            guessed_day=to_date(guessed_day) if guessed_day else None,
            new_order=order_number(self.new_order.id) if self.new_order else None,
            to_send=to_send(tx, [self.order, self.new_order] if self.new_order else [self.order]),
        )


def to_send(tx: Transaction, orders: list[Order]) -> tuple[str, ...]:
    with_news = [
        order.line for order in orders if has_news(order) and (order.line.agreed or must_be_sent(order.line, tx.policy))
    ]
    return tuple(dict.fromkeys(purchase_order_number(line.purchase_order_id or 0) for line in with_news))


@contextmanager
def amending(tx: Transaction, typed: str) -> Iterator[Amendment]:
    point_id, found = find_order(tx, typed)
    point, number = tx.point_with_past(point_id), order_number(found.id)
    amended = Amendment(point, next(order for order in past_of(point).orders if order.id == found.id))
    try:
        yield amended
    except OrderStateError as error:
        raise InputError(f"{number} {error}", code=error.code, field=error.field) from None
    tx.save_entries([point])
    if amended.order.stated and not found.stated:  # or its delay would count twice
        forget_past_receipts_of(tx.connection, found.id or 0)
    if (paper_id := amended.order.line.purchase_order_id) != found.line.purchase_order_id:
        amended.event += f", and is now on {purchase_order_number(paper_id or 0)}"
    if new := amended.new_order:
        paper = f" on {purchase_order_number(new.line.purchase_order_id)}" if new.line.purchase_order_id else ""
        amended.event += f"; {order_number(new.id)}{paper} is for {amended.new_event}"
        tx.record([Event(f"{order_number(new.id)} made from {number}: {amended.new_event}", point_id, new.id)])
    tx.record([Event(f"{number} {amended.event}", point_id, found.id)])


def packing_for(tx: Transaction, order: str) -> Packing:
    point_id, _ = find_order(tx, order)
    return Packing.of(point_names(tx.connection, [point_id])[point_id])


def delivery_date(tx: Transaction, due: date | str, field: str = "due") -> Day:
    day = tx.day(due, field)
    if day < tx.today:
        raise InputError(
            f"{to_date(day)} has passed. Give today or later; if it has come, then receive it with the day it came.",
            code="delivery_in_past",
            field=field,
        )
    return day
