"""Receipts as evidence of suppliers' delays, and what was last learnt from them."""

from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import msgspec
from sqlalchemy import Connection, select

from planner.planning.delays import Delays
from planner.planning.evidence import ReceivedLine, stated_receipts
from planner.planning.lines import Agreed, Asked
from planner.planning.model import Receipt
from planner.store import tables as t
from planner.store.bulk import (
    append_rows,
    fetch,
    fetch_as_text,
    fetch_records,
    from_json,
    next_id,
    select_record,
    to_json,
)
from planner.units import Day, Quantity

if TYPE_CHECKING:
    from planner.planning.lateness import Receipts

_ORDER, _PAST = t.orders.c, t.past_receipts.c
_ORDERS_AT_ONCE = 50_000
_read_receipts = msgspec.json.Decoder(list[Receipt]).decode
_read_asked = msgspec.json.Decoder(Asked).decode
_read_agreed = msgspec.json.Decoder(Agreed).decode


class OrderSize(NamedTuple):
    supplier_id: int
    terms_id: int
    perishable: bool
    quantity: Quantity


def load_receipts(connection: Connection, first: Day, last: Day) -> "Receipts":
    """Those that a person or a file has stated for these days."""
    import numpy as np

    from planner.planning.lateness import Receipts

    parts = [np.empty((len(Receipts._fields), 0), dtype=np.int64)]
    columns = _PAST["supplier_id", "due", "received_on"]
    for texts in fetch_as_text(connection, t.past_receipts, list(columns), _PAST.received_on.between(first, last)):
        parts.append(np.array([np.fromstring(text, dtype=np.int64, sep=",") for text in texts]))
    for start in range(1, next_id(connection, t.orders), _ORDERS_AT_ONCE):
        if own := _own_receipts(connection, range(start, start + _ORDERS_AT_ONCE), first, last):
            parts.append(np.array(own, dtype=np.int64).T)
    return Receipts(*np.concatenate(parts, axis=1))


def _own_receipts(connection: Connection, order_ids: range, first: Day, last: Day) -> list[tuple[int, Day, Day]]:
    query = select(
        _ORDER.quantity - _ORDER.replaced,
        *_ORDER["supplier_id", "due", "receipts", "asked", "agreed", "stays_confirmed"],
    ).where(_ORDER.id >= order_ids.start, _ORDER.id < order_ids.stop, _ORDER.receipts.is_not(None))
    found = []
    for ordered, supplier_id, due, receipts, asked, agreed, stays_confirmed in fetch(connection, query):
        if supplier_id and asked:
            line = ReceivedLine(
                due,
                ordered,
                _read_receipts(receipts),
                _read_asked(asked),
                agreed and _read_agreed(agreed),
                stays_confirmed,
            )
            found += [(supplier_id, asked_for, day) for asked_for, day in stated_receipts(line) if first <= day <= last]
    return found


def latest_orders(connection: Connection, most: int) -> list[OrderSize]:
    """Those of them that have a supplier."""
    perishable = select(t.terms.c.perishable).where(t.terms.c.id == _ORDER.terms_id).scalar_subquery()
    query = select_record(OrderSize, t.orders, perishable=perishable)
    query = query.where(_ORDER.id >= next_id(connection, t.orders) - most)
    return fetch_records(connection, OrderSize, query.where(_ORDER.supplier_id.is_not(None)))


def rows_of_evidence(connection: Connection) -> int:
    """How many `load_receipts` has to look through."""
    return next_id(connection, t.orders) + next_id(connection, t.past_receipts)


def load_delays(connection: Connection) -> dict[int | None, Delays]:
    rows = fetch(connection, select(*t.delays.c["supplier_id", "chances"]))
    return {supplier_id: _read_delays(chances) for supplier_id, chances in rows}


@lru_cache(maxsize=20_000)  # every transaction loads them
def _read_delays(chances: str) -> Delays:
    return Delays(tuple(from_json(chances)))


def save_delays(connection: Connection, delays: Mapping[int | None, Delays]) -> None:
    connection.execute(t.delays.delete())
    rows = [(supplier_id, to_json(own.chances)) for supplier_id, own in delays.items()]
    append_rows(connection, t.delays, ("supplier_id", "chances"), rows)
