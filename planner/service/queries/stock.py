"""What is in stock, and how it came to be."""

from collections import Counter
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.service.actor import Actor
from planner.service.names import find_item, item_id_if_given
from planner.service.results import Listing
from planner.store.catalogue import point_names
from planner.store.orders import order_number
from planner.store.stock import ledger_of, stock_levels
from planner.units import to_date, to_decimal


class StockRow(NamedTuple):
    item: str
    name: str | None
    location: str
    unit: str | None
    on_hand: Decimal
    on_order: Decimal
    owed: Decimal


class LedgerRow(NamedTuple):
    day: date
    location: str
    kind: str
    quantity: Decimal
    on_hand: Decimal
    order: str | None
    ref: str | None


def list_stock(actor: Actor, item: str | None = None) -> Listing[StockRow]:
    """As of this morning, plus what people have recorded today."""
    with actor.reading() as tx:
        stored = stock_levels(tx.connection, item_id_if_given(tx, item))
        levels = {level.point_id: (level.on_hand, level.on_order, 0) for level in stored}
        # A stock point that sleeps past tomorrow has nothing unsettled and owes nothing.
        for point in tx.points_this_morning([level.point_id for level in stored if level.wake_on <= tx.today + 1]):
            owed = sum(line.quantity - line.issued for line in point.lines if line.due < tx.today)
            levels[point.id] = (point.on_hand, sum(order.outstanding for order in point.orders), owed)
        names = point_names(tx.connection, levels)
    rows = [
        StockRow(name.item, name.name or None, name.location, name.unit or None, *map(to_decimal, levels[point_id]))
        for point_id, name in sorted(names.items(), key=lambda pair: pair[1])
    ]
    return Listing(StockRow, rows)


def list_ledger(actor: Actor, item: str) -> Listing[LedgerRow]:
    with actor.reading() as tx:
        stored = ledger_of(tx.connection, find_item(tx, item).id)
    balance: Counter[str] = Counter()
    rows = []
    for day, kind, quantity, order_id, ref, location in stored:
        balance[location] += quantity
        amounts = to_decimal(quantity), to_decimal(balance[location])
        rows.append(
            LedgerRow(to_date(day), location, kind, *amounts, order_number(order_id) if order_id else None, ref)
        )
    return Listing(LedgerRow, rows)
