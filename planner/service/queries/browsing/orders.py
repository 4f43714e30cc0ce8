"""Orders and deliveries, and what of them no person has seen come."""

from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.model import Status
from planner.planning.progress import is_overdue, to_confirm, watch_on
from planner.service import values
from planner.service.actor import Transaction
from planner.service.cursors import LARGEST_KEY, cursor_after, key_in
from planner.service.names import OUR_NUMBER, find_delivery, find_order, unknown
from planner.service.queries.browsing.choice import choose, window
from planner.service.queries.deliveries import DeliveryRow, delivery_rows
from planner.service.queries.orders import OrderRow, order_row
from planner.service.results import Page
from planner.service.viewer import Viewer
from planner.store import paging
from planner.store.deliveries import load_deliveries
from planner.store.orders import NamedOrder, named_orders
from planner.store.paging import Window
from planner.units import to_decimal

_KEY_PARTS = 2  # a due date and an id
_ENDED = (LARGEST_KEY,) * _KEY_PARTS


class ReceivedOrder(NamedTuple):
    row: OrderRow
    on_hand: Decimal


class AwaitedLine(NamedTuple):
    row: OrderRow
    to_come: Decimal


class Awaited(NamedTuple):
    """A delivery, or an order that is on none."""

    row: DeliveryRow | OrderRow
    awaited: list[AwaitedLine]
    awaited_lines: int
    awaited_quantity: Decimal
    is_late: bool


def order_page(
    viewer: Viewer,
    cursor: str | None = None,
    size: int = 100,
    *,
    item: str | None = None,
    search: str | None = None,
    status: str | None = None,
) -> Page[OrderRow]:
    choice = choose(viewer, item=item, search=search)
    with viewer.reading() as tx:
        found = paging.order_page(tx.connection, choice, window(cursor, size), status)
        return Page(_order_rows(tx, found.ids), cursor_after(found.last))


def own_order(viewer: Viewer, typed: str) -> OrderRow:
    none_such = unknown("order", values.name(typed, "order"))
    try:
        with viewer.reading() as tx:
            (row,) = _order_rows(tx, [find_order(tx, typed).order.id or 0])
    except InputError as error:
        if viewer.is_limited and error.code == "shared_ref":  # its choices may be others' orders
            raise none_such from None
        raise
    if row.location not in viewer.locations.values():
        raise none_such
    return row


def orders_numbered(viewer: Viewer, numbers: Collection[str]) -> dict[str, OrderRow]:
    ids = [int(match[1]) for match in map(OUR_NUMBER.fullmatch, numbers) if match]
    with viewer.reading() as tx:
        return {row.order: row for row in _order_rows(tx, ids)}


def orders_without_a_supplier(viewer: Viewer) -> list[OrderRow]:
    """Today's that are still to be placed."""
    with viewer.reading() as tx:
        orders = named_orders(tx.connection, ordered=(tx.today, tx.today), to_place=True, loose=True)
    return list(map(order_row, orders))


def _order_rows(tx: Transaction, ids: Collection[int]) -> list[OrderRow]:
    return list(map(order_row, named_orders(tx.connection, ids=ids)))


def delivery_page(
    viewer: Viewer,
    cursor: str | None = None,
    size: int = 100,
    *,
    unsent: bool = False,
    since: str | None = None,
    until: str | None = None,
) -> Page[DeliveryRow]:
    choice = choose(viewer)
    with viewer.reading() as tx:
        due = tx.period(since, until)
        found = paging.delivery_page(tx.connection, choice, window(cursor, size), unsent=unsent, due=due)
        return Page(_delivery_rows(tx, found.ids), cursor_after(found.last))


def own_delivery(viewer: Viewer, typed: str) -> DeliveryRow:
    with viewer.together() as moment, moment.reading() as tx:
        return _delivery_rows(tx, [_own_delivery_id(moment, tx, typed)])[0]


def delivery_lines(viewer: Viewer, typed: str) -> list[OrderRow]:
    with viewer.together() as moment, moment.reading() as tx:
        orders = named_orders(tx.connection, delivery_ids=[_own_delivery_id(moment, tx, typed)])
    return [order_row(order) for order in orders if order.status != Status.CANCELLED]


def awaited_on(viewer: Viewer, typed: str) -> Awaited:
    with viewer.together() as moment, moment.reading() as tx:
        return _awaited_deliveries(tx, [_own_delivery_id(moment, tx, typed)])[0]


def _own_delivery_id(viewer: Viewer, tx: Transaction, typed: str) -> int:
    delivery = find_delivery(tx, typed)
    if delivery.location_id not in viewer.locations:
        raise unknown("delivery", values.name(typed, "delivery"))
    return delivery.id


def _delivery_rows(tx: Transaction, ids: list[int]) -> list[DeliveryRow]:
    return delivery_rows(tx, load_deliveries(tx.connection, ids=ids))


def arriving(viewer: Viewer, cursor: str | None, size: int) -> Page[Awaited]:
    """The week's deliveries, and the orders that have no supplier, by day. The cursor holds a key for each."""
    choice, keys = choose(viewer), key_in(cursor)
    with viewer.reading() as tx:
        watch = watch_on(tx.today)
        lorries = paging.awaited_deliveries(tx.connection, choice, Window(size, keys[:_KEY_PARTS]), watch)
        loose = paging.awaited_orders(tx.connection, choice, Window(size, keys[_KEY_PARTS:]), watch)
        rows = _awaited_deliveries(tx, lorries.ids)
        rows += [_awaited(tx, order_row(order), [order]) for order in named_orders(tx.connection, ids=loose.ids)]
    rows.sort(key=lambda awaited: awaited.row.due)
    if not (lorries.last or loose.last):
        return Page(rows)
    return Page(rows, cursor_after((*(lorries.last or _ENDED), *(loose.last or _ENDED))))


def _awaited_deliveries(tx: Transaction, ids: list[int]) -> list[Awaited]:
    lines = defaultdict(list)
    for order in named_orders(tx.connection, delivery_ids=ids, awaited=True):
        lines[order.delivery_id].append(order)
    deliveries = load_deliveries(tx.connection, ids=ids)
    rows = delivery_rows(tx, deliveries)
    return [_awaited(tx, row, lines[delivery.id]) for delivery, row in zip(deliveries, rows, strict=True)]


def _awaited(tx: Transaction, row: DeliveryRow | OrderRow, orders: list[NamedOrder]) -> Awaited:
    quantities = [to_confirm(order.quantity, order.received, order.status) for order in orders]
    lines = [AwaitedLine(order_row(order), to_decimal(left)) for order, left in zip(orders, quantities, strict=True)]
    is_late = any(is_overdue(order.due, order.status, tx.today) for order in orders)
    return Awaited(row, lines, len(lines), to_decimal(sum(quantities)), is_late)
