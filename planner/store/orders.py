"""Orders: as `planning` works on them, and with their names and prices for a reader."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, func, select

from planner.planning.model import Doubt, Order, Receipt, Status, StockPoint
from planner.store import tables as t
from planner.store.bulk import Row, among, append_rows, equal_if_given, fetch, from_json, to_json, update_rows
from planner.store.catalogue import POINTS, of_item
from planner.store.deliveries import NOT_BY_US
from planner.units import BEGINNING, NEVER, Day, Money, Quantity

_ORDER = t.orders.c
_FIXED = ("stock_point_id", "sequence", "terms_id", "run_id", "ordered_on", "shares", "late", "ahead", "meant_for")
_STATE = (
    *("quantity", "due", "status", "received", "received_on"),
    *("receipts", "needs_confirmation", "ref", "imported"),
    *("assumed_on", "assumed", "awaited_through", "doubt", "returned", "source_id", "rebate", "delivery_id"),
)
_ORDERS: Select[Any] = select(*_ORDER["id", *_FIXED, *_STATE])
IS_OPEN = _ORDER.status == Status.OPEN.value
# An assumed receipt does not show that anyone has placed the order.
_TO_PLACE = (
    _ORDER.run_id.is_not(None)
    & (IS_OPEN | (_ORDER.assumed > 0))
    & _ORDER.receipts.is_(None)
    & _ORDER.ref.is_(None)
    & (func.coalesce(_ORDER.placed_with, NOT_BY_US) == NOT_BY_US)
)


class PlacedOrder(NamedTuple):
    point_id: int
    order: Order


class NamedOrder(NamedTuple):
    id: int
    quantity: Quantity
    ordered_on: Day
    due: Day
    status: str
    received: Quantity
    late: bool
    ref: str | None
    returned: Quantity
    rebate: Money
    delivery_id: int | None
    placed_with: int | None
    assumed: Quantity
    item: str
    name: str
    unit: str
    supplier: str
    price: Money
    multiple: Quantity | None
    location: str

    @property
    def paid(self) -> Money:
        return self.price - self.rebate


def order_number(order_id: int | None) -> str:
    return f"PL-{order_id:06d}"


def orders_at(connection: Connection, point_ids: Collection[int], *, only_open: bool = False) -> list[PlacedOrder]:
    return _load(connection, among(connection, _ORDER.stock_point_id, point_ids), *[IS_OPEN] * only_open)


def orders_called(connection: Connection, ref: str, order_id: int | None = None) -> list[PlacedOrder]:
    """Those with this ref, and the one with this id."""
    return _load(connection, (_ORDER.ref == ref) | (_ORDER.id == order_id))


def _load(connection: Connection, *conditions: ColumnElement[bool]) -> list[PlacedOrder]:
    """Oldest first."""
    orders = []
    for row in sorted(fetch(connection, _ORDERS.where(*conditions))):
        order_id, point_id, sequence, terms_id, _, ordered_on, shares, late, ahead, meant_for = row[:10]
        quantity, due, status, _, _, receipts, needs_confirmation, ref, imported = row[10:19]
        order = Order(quantity, due, ordered_on, terms_id, dict(from_json(shares)), sequence, order_id)
        order.status, order.needs_confirmation = Status(status), bool(needs_confirmation)
        order.late, order.ahead, order.ref = bool(late), ahead, ref
        order.imported = imported and tuple(from_json(imported))
        if receipts:
            order.receipts = [Receipt(*receipt) for receipt in from_json(receipts)]
        order.assumed_on, order.assumed, order.awaited_through, doubt, order.returned, order.source_id = row[19:25]
        order.meant_for, order.rebate, order.delivery_id = meant_for, *row[25:]
        order.as_stored = order.on_delivery
        order.doubt = doubt and Doubt(*from_json(doubt))
        orders.append(PlacedOrder(point_id, order))
    return orders


def basis_of(connection: Connection, order_id: int | None) -> dict[str, Any] | None:
    """See `planning.basis`. An order that a person entered has none."""
    stored = connection.scalar(select(_ORDER.basis).where(_ORDER.id == order_id))
    return dict(from_json(stored)) if stored else None


def save_orders(connection: Connection, points: Sequence[StockPoint], run_id: int | None) -> None:
    """Those in the stock points' journals. New ones get their ids."""
    new: list[Order] = []
    inserts: list[Row] = []
    updates: list[Row] = []
    for point in points:
        for order in point.journal.orders.values():
            received_on = max(receipt.day for receipt in order.receipts) if order.receipts else None
            received_on = order.assumed_on if order.assumed else received_on
            receipts = to_json(order.receipts) if order.receipts else None
            state = (order.quantity, order.due, order.status.value, order.received, received_on, receipts)
            more = (
                *(order.needs_confirmation, order.ref, order.imported and to_json(order.imported), order.assumed_on),
                *(
                    order.assumed,
                    order.awaited_through,
                    order.doubt and to_json(order.doubt),
                    order.returned,
                    order.source_id,
                ),
                *(order.rebate, order.delivery_id),
            )
            order.as_stored = order.on_delivery
            if order.id is not None:
                updates.append((*state, *more, order.id))
                continue
            shares = to_json([*order.shares.items()])
            fixed = (point.id, order.sequence, order.terms_id, run_id, order.ordered_on, shares)
            origin = (to_json(order.basis), None) if order.basis else (None, NOT_BY_US)
            inserts.append((*fixed, order.late, order.ahead, order.meant_for, *state, *more, *origin))
            new.append(order)
    update_rows(connection, t.orders, _STATE, updates)
    ids = append_rows(connection, t.orders, (*_FIXED, *_STATE, "basis", "placed_with"), inserts)
    for order, order_id in zip(new, ids, strict=True):
        order.id = order_id


def mark_imported(
    connection: Connection, rows: Iterable[tuple[Order, str | None, tuple[Quantity, Day]]], source_id: int | None
) -> None:
    """Remember the ref, quantity and date that a file gave each order."""
    changes = [(order.ref or ref, to_json(said), source_id or order.source_id, order.id) for order, ref, said in rows]
    update_rows(connection, t.orders, ("ref", "imported", "source_id"), changes)


def named_orders(
    connection: Connection,
    *,
    item_id: int | None = None,
    status: str | None = None,
    ordered: tuple[Day, Day] = (BEGINNING, NEVER),
    ids: Collection[int] | None = None,
    delivery_ids: Collection[int] | None = None,
    to_place: bool = False,
    awaited: bool = False,
    loose: bool = False,
) -> list[NamedOrder]:
    """Oldest first. `to_place` keeps those that a run committed and that nobody is known to have placed or dropped."""
    query = (
        select(*_ORDER[NamedOrder._fields[:13]], *t.items.c["code", "name", "unit"])
        .add_columns(*t.terms.c["supplier", "price", "multiple"], t.locations.c.name)
        .select_from(POINTS.join(t.orders).join(t.terms, t.terms.c.id == _ORDER.terms_id))
        .where(of_item(item_id), equal_if_given(_ORDER.status, status), _ORDER.ordered_on.between(*ordered))
    )
    if isinstance(ids, range):
        query = query.where(_ORDER.id >= ids.start, _ORDER.id < ids.stop)
    elif ids is not None:
        query = query.where(among(connection, _ORDER.id, ids))
    if delivery_ids is not None:
        query = query.where(among(connection, _ORDER.delivery_id, delivery_ids))
    if awaited:  # or only assumed to have come
        query = query.where(IS_OPEN | (_ORDER.assumed > 0))
    if loose:
        query = query.where(_ORDER.delivery_id.is_(None))
    if to_place:
        query = query.where(_TO_PLACE)
    return list(map(NamedOrder._make, connection.execute(query.order_by(_ORDER.id))))


def points_of_orders(connection: Connection, order_ids: Collection[int]) -> dict[int, int]:
    return dict(
        fetch(connection, select(_ORDER.id, _ORDER.stock_point_id).where(among(connection, _ORDER.id, order_ids)))
    )
