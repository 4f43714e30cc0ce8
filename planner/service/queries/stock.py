"""What is in stock, and how it came to be."""

from collections import Counter
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.service.actor import Actor
from planner.service.names import find_item, item_id_if_given
from planner.service.results import Listing
from planner.store.catalogue import item_of_each_point, point_names
from planner.store.demands import demands_by_id
from planner.store.orders import order_number
from planner.store.stock import LedgerEntry, ledger_of, stock_levels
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
    on: date  # when it happened, as far as was known on the day it was booked


def list_stock(actor: Actor, item: str | None = None, point_ids: Collection[int] | None = None) -> Listing[StockRow]:
    """As of this morning, plus what people have recorded today."""
    with actor.reading() as tx:
        stored = stock_levels(tx.connection, item_id_if_given(tx, item), point_ids)
        levels = {level.point_id: (level.on_hand, level.on_order, 0) for level in stored}
        # A stock point that sleeps past tomorrow has nothing unsettled and owes nothing.
        for point in tx.points_this_morning([level.point_id for level in stored if level.wake_on <= tx.today + 1]):
            owed = sum(demand.quantity - demand.issued for demand in point.demands if demand.due < tx.today)
            levels[point.id] = (point.on_hand, sum(order.outstanding for order in point.orders), owed)
        names = point_names(tx.connection, levels)
    rows = [
        StockRow(name.item, name.name or None, name.location, name.unit or None, *map(to_decimal, levels[point_id]))
        for point_id, name in sorted(names.items(), key=lambda pair: pair[1])
    ]
    return Listing(StockRow, rows)


def list_ledger(actor: Actor, item: str) -> Listing[LedgerRow]:
    """Up to this morning, like the stock, whether or not a run has settled yesterday."""
    with actor.reading() as tx:
        item_id = find_item(tx, item).id
        entries, names = (
            ledger_of(tx.connection, item_id),
            point_names(tx.connection, item_of_each_point(tx.connection, [item_id])),
        )
        unsettled = [(point.id, one) for point in tx.points_this_morning(names) for one in point.journal.movements]
        refs = {
            demand.id: demand.ref
            for demand in demands_by_id(tx.connection, [one.demand.id for _, one in unsettled if one.demand])
        }
    for point_id, (day, kind, quantity, order, demand, happened_on) in sorted(unsettled, key=lambda pair: pair[1].day):
        order_id, ref = order.id if order else None, refs[demand.id] if demand else None
        entries.append(LedgerEntry(day, kind.value, quantity, order_id, ref, point_id, happened_on))
    balance: Counter[int] = Counter()
    rows = []
    for day, what, quantity, order_id, ref, point_id, happened_on in entries:
        balance[point_id] += quantity
        amounts, number = (
            (to_decimal(quantity), to_decimal(balance[point_id])),
            order_number(order_id) if order_id else None,
        )
        rows.append(
            LedgerRow(to_date(day), names[point_id].location, what, *amounts, number, ref, to_date(happened_on or day))
        )
    return Listing(LedgerRow, rows)
