"""Receipts that a file tells of. They are evidence of lateness, and nothing else."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from planner.planning.model import Receipt
from planner.store import tables as t
from planner.store.bulk import among, append_rows, fetch, from_json
from planner.units import Day, Quantity

_PAST, _ORDER = t.past_receipts.c, t.orders.c


class PastReceipt(NamedTuple):
    supplier_id: int
    due: Day
    received_on: Day
    item: str | None  # this and `ref` as they are compared
    quantity: Quantity | None
    ref: str | None


class OwnLine(NamedTuple):
    """An order of ours, by all that a file may call it."""

    id: int
    purchase_order_id: int | None
    ref: str | None
    supplier_id: int | None
    item_key: str
    has_stated_receipt: bool


def past_receipts_by_id(
    connection: Connection, supplier_ids: Collection[int], first: Day, last: Day
) -> dict[int, PastReceipt]:
    """Those that came from `first` to `last`."""
    query = select(_PAST.id, *_PAST[*PastReceipt._fields]).where(
        among(connection, _PAST.supplier_id, supplier_ids), _PAST.received_on.between(first, last)
    )
    return {receipt_id: PastReceipt(*cells) for receipt_id, *cells in fetch(connection, query)}


def add_past_receipts(connection: Connection, receipts: Sequence[PastReceipt], order_ids: Sequence[int | None]) -> None:
    rows = [(*receipt, order_id) for receipt, order_id in zip(receipts, order_ids, strict=True)]
    append_rows(connection, t.past_receipts, [*PastReceipt._fields, "order_id"], rows)


def delete_past_receipts(connection: Connection, ids: Collection[int]) -> None:
    connection.execute(t.past_receipts.delete().where(among(connection, _PAST.id, ids)))


def forget_past_receipts_of(connection: Connection, order_id: int) -> None:
    connection.execute(t.past_receipts.delete().where(_PAST.order_id == order_id))


def own_lines(connection: Connection, ids: Collection[int], purchase_order_ids: Collection[int]) -> list[OwnLine]:
    """Those orders, the lines of those purchase orders, and all that have a ref."""
    chosen = among(connection, _ORDER.id, ids) | among(connection, _ORDER.purchase_order_id, purchase_order_ids)
    query = (
        select(*_ORDER["id", "purchase_order_id", "ref", "supplier_id"], t.items.c.key, _ORDER.receipts)
        .select_from(t.orders.join(t.stock_points).join(t.items))
        .where(chosen | _ORDER.ref.is_not(None))
        .order_by(_ORDER.id)
    )
    return [
        OwnLine._make([*cells, any(not Receipt(*one).is_assumed for one in from_json(receipts or "[]"))])
        for *cells, receipts in fetch(connection, query)
    ]
