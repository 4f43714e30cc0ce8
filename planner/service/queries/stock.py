"""What is in stock, and how it came to be."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from planner.planning.agreement import on_its_way
from planner.service.actor import Actor, Transaction
from planner.service.names import find_item, item_id_if_given
from planner.service.packs import in_packs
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
    in_packs: str | None  # what is on hand


class LedgerRow(NamedTuple):
    day: date
    location: str
    kind: str
    quantity: Decimal
    on_hand: Decimal
    order: str | None
    ref: str | None
    on: date  # when it happened, as far as was known on the day it was booked


def list_stock(
    actor: Actor,
    item: str | None = None,
    point_ids: Sequence[int] | None = None,
    *,
    only_placed: bool = False,
    as_given: bool = False,
) -> Listing[StockRow]:
    """As of this morning, plus what people have recorded today. `only_placed` leaves out what is still to be sent.

    By item, or `as_given` in the order of `point_ids`.
    """
    with actor.reading() as tx:
        stored = stock_levels(tx.connection, item_id_if_given(tx, item), point_ids)
        levels = {level.point_id: level for level in stored}
        owed: Counter[int] = Counter()
        # A stock point that sleeps past tomorrow has nothing unsettled and owes nothing.
        to_load = [
            level.point_id for level in stored if level.wake_on <= tx.today + 1 or (only_placed and level.on_order)
        ]
        for point in tx.points_this_morning(to_load):
            if only_placed:
                on_order = sum(coming.quantity for order in point.orders if (coming := on_its_way(order, tx.policy)))
            else:
                on_order = sum(order.outstanding for order in point.orders)
            levels[point.id] = levels[point.id]._replace(on_hand=point.on_hand, on_order=on_order)
            owed[point.id] = sum(demand.quantity - demand.issued for demand in point.demands if demand.due < tx.today)
        names = point_names(tx.connection, levels)
    rows = {
        point_id: StockRow(
            item=name.item,
            name=name.name or None,
            location=name.location,
            unit=name.unit or None,
            on_hand=to_decimal(levels[point_id].on_hand),
            on_order=to_decimal(levels[point_id].on_order),
            owed=to_decimal(owed[point_id]),
            in_packs=in_packs(levels[point_id].on_hand, name.unit, name.packs),
        )
        for point_id, name in names.items()
    }
    if as_given:
        return Listing(StockRow, [rows[point_id] for point_id in point_ids or ()])
    return Listing(StockRow, sorted(rows.values(), key=attrgetter("item", "location")))


def list_ledger(actor: Actor, item: str) -> Listing[LedgerRow]:
    """Up to this morning, like the stock, whether or not a run has settled yesterday."""
    with actor.reading() as tx:
        item_id = find_item(tx, item).id
        names = point_names(tx.connection, item_of_each_point(tx.connection, [item_id]))
        entries = ledger_of(tx.connection, item_id) + _unsettled_entries(tx, names)
    balance: Counter[int] = Counter()
    rows = []
    for entry in entries:
        balance[entry.stock_point_id] += entry.quantity
        rows.append(
            LedgerRow(
                day=to_date(entry.day),
                location=names[entry.stock_point_id].location,
                kind=entry.kind,
                quantity=to_decimal(entry.quantity),
                on_hand=to_decimal(balance[entry.stock_point_id]),
                order=order_number(entry.order_id) if entry.order_id else None,
                ref=entry.ref,
                on=to_date(entry.happened_on or entry.day),
            )
        )
    return Listing(LedgerRow, rows)


def _unsettled_entries(tx: Transaction, point_ids: Collection[int]) -> list[LedgerEntry]:
    moved = [
        (point.id, movement) for point in tx.points_this_morning(point_ids) for movement in point.journal.movements
    ]
    demands = demands_by_id(tx.connection, [movement.demand.id for _, movement in moved if movement.demand])
    refs = {demand.id: demand.ref for demand in demands}
    entries = [
        LedgerEntry(
            day=movement.day,
            kind=movement.kind.value,
            quantity=movement.quantity,
            order_id=movement.order.id if movement.order else None,
            ref=refs[movement.demand.id] if movement.demand else None,
            stock_point_id=point_id,
            happened_on=movement.happened_on,
        )
        for point_id, movement in moved
    ]
    return sorted(entries, key=attrgetter("day"))
