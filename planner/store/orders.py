"""Orders: as `planning` works on them, and with their names and prices for a reader.

A field of `Order` or `Line` is stored in the column of its name. One that is not a plain value needs a
line in `_ENCODED`.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import fields
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, select

from planner.planning.agreement import has_news
from planner.planning.lines import Agreed, Asked, Line
from planner.planning.model import Doubt, Imported, Order, Receipt, Status, StockPoint
from planner.store import tables as t
from planner.store.bulk import (
    Row,
    among,
    append_rows,
    equal_if_given,
    fetch,
    fetch_records,
    from_json,
    select_record,
    to_json,
    update_rows,
)
from planner.store.catalogue import POINTS, of_item
from planner.store.pack_prices import read_pack_prices, write_pack_prices
from planner.units import BEGINNING, NEVER, Day, Money, Quantity


class _Encoding(NamedTuple):
    write: Callable[[Any], object]
    read: Callable[[Any], object]


def _json_or_null(value: object) -> str | None:
    return to_json(value) if value else None


_ENCODED = {
    "shares": _Encoding(lambda shares: to_json(list(shares.items())), lambda text: dict(from_json(text))),
    "status": _Encoding(str, Status),
    "receipts": _Encoding(_json_or_null, lambda text: [Receipt(*cells) for cells in from_json(text or "[]")]),
    "doubt": _Encoding(_json_or_null, lambda text: text and Doubt(*from_json(text))),
    "imported": _Encoding(_json_or_null, lambda text: text and Imported(*from_json(text))),
    "asked": _Encoding(_json_or_null, lambda text: text and Asked(*from_json(text))),
    "agreed": _Encoding(_json_or_null, lambda text: text and Agreed(*from_json(text))),
    "pack_prices": _Encoding(write_pack_prices, read_pack_prices),
    **dict.fromkeys(("late", "needs_confirmation", "placed_elsewhere", "stays_confirmed"), _Encoding(bool, bool)),
}
_ORDER = t.orders.c
_OWN_FIELDS = [field.name for field in fields(Order) if field.name in _ORDER and field.name != "basis"]
_LINE_FIELDS = [field.name for field in fields(Line)]
_FIELDS = [*_OWN_FIELDS, *_LINE_FIELDS]
_NEVER_UPDATED = {"id", "sequence", "ordered_on", "shares", "late", "ahead", "meant_for", "supplier_id"}
_UPDATED = [*(name for name in _FIELDS if name not in _NEVER_UPDATED), "received", "received_on", "has_news"]
_INSERTED = [column.name for column in t.orders.c if column.name != "id"]
_ORDERS = select(_ORDER.stock_point_id, *_ORDER[*_FIELDS])
_field_values = attrgetter(*_OWN_FIELDS, *(f"line.{name}" for name in _LINE_FIELDS))
_line_values = itemgetter(*_LINE_FIELDS)
IS_OPEN = _ORDER.status == Status.OPEN.value
STANDS = IS_OPEN | (_ORDER.received > 0)
IS_UNTOLD = _ORDER.supplier_id.is_not(None) & _ORDER.agreed.is_(None) & ~_ORDER.placed_elsewhere
# An assumed receipt does not show that anyone has placed the order.
TO_PLACE = (
    ~_ORDER.placed_elsewhere
    & _ORDER.agreed.is_(None)
    & (IS_OPEN | (_ORDER.assumed > 0))
    & _ORDER.receipts.is_(None)
    & _ORDER.ref.is_(None)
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
    purchase_order_id: int | None
    replaced: Quantity
    assumed: Quantity
    note: str | None
    has_news: bool
    item: str
    name: str
    unit: str
    supplier: str
    price: Money
    multiple: Quantity | None
    location: str
    packs: str | None
    pack_prices: str | None


def order_number(order_id: int | None) -> str:
    return f"PL-{order_id:06d}"


def orders_at(connection: Connection, point_ids: Collection[int], *, only_open: bool = False) -> list[PlacedOrder]:
    at_points = among(connection, _ORDER.stock_point_id, point_ids)
    return _load(connection, at_points & IS_OPEN if only_open else at_points)


def assumed_orders(connection: Connection, point_ids: Collection[int], due_since: Day) -> list[PlacedOrder]:
    at_points = among(connection, _ORDER.stock_point_id, point_ids)
    return _load(connection, at_points & (_ORDER.assumed > 0) & (_ORDER.due >= due_since))


def orders_called(connection: Connection, ref: str, order_id: int | None = None) -> list[PlacedOrder]:
    """Those with this ref, and the one with this id."""
    return _load(connection, (_ORDER.ref == ref) | (_ORDER.id == order_id))


def orders_by_id(connection: Connection, ids: Collection[int]) -> list[PlacedOrder]:
    return _load(connection, among(connection, _ORDER.id, ids))


def lines_of(connection: Connection, purchase_order_ids: Collection[int]) -> list[PlacedOrder]:
    return _load(connection, among(connection, _ORDER.purchase_order_id, purchase_order_ids))


def orders_unlike_their_news(connection: Connection) -> list[int]:
    """For `check`. One that is neither flagged, open nor agreed cannot have news."""
    flagged = set(connection.scalars(select(_ORDER.id).where(_ORDER.has_news)))
    orders = _load(connection, _ORDER.has_news | IS_OPEN | _ORDER.agreed.is_not(None))
    return [order.id or 0 for _, order in orders if has_news(order) != (order.id in flagged)]


def _load(connection: Connection, condition: ColumnElement[bool]) -> list[PlacedOrder]:
    """Oldest first."""
    orders = []
    for point_id, *cells in fetch(connection, _ORDERS.where(condition)):
        values = dict(zip(_FIELDS, cells, strict=True))
        for name, encoding in _ENCODED.items():
            values[name] = encoding.read(values[name])
        order = Order(**{name: values[name] for name in _OWN_FIELDS}, line=Line(*_line_values(values)))
        order.as_stored = order.footing
        orders.append(PlacedOrder(point_id, order))
    return sorted(orders, key=attrgetter("order.id"))


def basis_of(connection: Connection, order_id: int | None) -> dict[str, Any] | None:
    return bases_of(connection, [order_id or 0]).get(order_id or 0)


def bases_of(connection: Connection, ids: Collection[int]) -> dict[int, dict[str, Any]]:
    """See `planning.basis`. An order that a person entered has none."""
    query = select(_ORDER.id, _ORDER.basis).where(among(connection, _ORDER.id, ids), _ORDER.basis.is_not(None))
    return {order_id: from_json(basis) for order_id, basis in fetch(connection, query)}


def save_orders(connection: Connection, points: Sequence[StockPoint], run_id: int | None) -> None:
    """Those in the stock points' journals. New ones get their ids."""
    new: list[Order] = []
    inserts: list[Row] = []
    updates: list[Row] = []
    to_insert, to_update = itemgetter(*_INSERTED), itemgetter(*_UPDATED, "id")
    for point in points:
        for order in point.journal.orders.values():
            order.as_stored = order.footing
            cells = _cells(order)
            if order.id is not None:
                updates.append(to_update(cells))
                continue
            cells["stock_point_id"] = point.id
            cells["run_id"] = run_id
            cells["basis"] = _json_or_null(order.basis)
            inserts.append(to_insert(cells))
            new.append(order)
    update_rows(connection, t.orders, _UPDATED, updates)
    ids = append_rows(connection, t.orders, _INSERTED, inserts)
    for order, order_id in zip(new, ids, strict=True):
        order.id = order_id


def _cells(order: Order) -> dict[str, object]:
    cells = dict(zip(_FIELDS, _field_values(order), strict=True))
    for name, encoding in _ENCODED.items():
        cells[name] = encoding.write(cells[name])
    cells["received"], cells["has_news"] = order.received, has_news(order)
    last_receipt_on = max(receipt.day for receipt in order.receipts) if order.receipts else None
    cells["received_on"] = order.assumed_on if order.assumed else last_receipt_on
    return cells


def mark_imported(
    connection: Connection, rows: Iterable[tuple[Order, str | None, Imported]], source_id: int | None
) -> None:
    """Remember the ref, and all else that a file gave each order."""
    changes = [(order.ref or ref, to_json(said), source_id or order.source_id, order.id) for order, ref, said in rows]
    update_rows(connection, t.orders, ("ref", "imported", "source_id"), changes)


def named_orders(
    connection: Connection,
    *,
    item_id: int | None = None,
    status: str | None = None,
    ordered: tuple[Day, Day] = (BEGINNING, NEVER),
    ids: Collection[int] | None = None,
    purchase_order_ids: Collection[int] | None = None,
    to_place: bool = False,
) -> list[NamedOrder]:
    """Oldest first. `to_place` keeps those that nobody is known to have placed or dropped."""
    query = (
        select_record(
            NamedOrder,
            t.orders,
            item=t.items.c.code,
            name=t.items.c.name,
            unit=t.items.c.unit,
            packs=t.items.c.packs,
            supplier=t.terms.c.supplier,
            multiple=t.terms.c.multiple,
            location=t.locations.c.name,
        )
        .select_from(POINTS.join(t.orders).join(t.terms, t.terms.c.id == _ORDER.terms_id))
        .where(of_item(item_id), equal_if_given(_ORDER.status, status), _ORDER.ordered_on.between(*ordered))
    )
    if isinstance(ids, range):
        query = query.where(_ORDER.id >= ids.start, _ORDER.id < ids.stop)
    elif ids is not None:
        query = query.where(among(connection, _ORDER.id, ids))
    if purchase_order_ids is not None:
        query = query.where(among(connection, _ORDER.purchase_order_id, purchase_order_ids))
    if to_place:
        query = query.where(TO_PLACE)
    return fetch_records(connection, NamedOrder, query.order_by(_ORDER.id))
