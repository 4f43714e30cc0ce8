"""Counting stock, and moving it between locations."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.agreement import assumable
from planner.planning.correcting import past_of, record
from planner.planning.model import Fact, Kind, StockPoint
from planner.planning.timeline import Timeline, stands_on
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.doubts import doubt_quantity
from planner.service.names import Places, find_item
from planner.service.packs import Packing
from planner.service.results import Result
from planner.store.catalogue import point_names
from planner.store.events import Event
from planner.store.orders import order_number
from planner.units import Day, Quantity, show, to_date, to_decimal

_MOMENTS = ("start", "end")
_PAPERWORK_DAYS = 31  # how long ago assumed use may still turn out not to have happened


class Counted(NamedTuple):
    item: str
    location: str
    quantity: Decimal
    difference: Decimal  # more than the records had at the time
    day: date
    on_hand: Decimal  # now


class TransferRow(NamedTuple):
    item: str
    quantity: Decimal
    from_location: str
    to_location: str


class Transferred(NamedTuple):
    transfer: TransferRow
    left: Decimal  # in stock where it came from
    there: Decimal


def count(
    actor: Actor,
    item: str,
    quantity: values.Number,
    *,
    location: str | None = None,
    at: str | None = None,
    on: date | str | None = None,
) -> Result[Counted]:
    if at not in (None, *_MOMENTS):
        text = f"A count is at the start or the end of the day, not {at!r}."
        raise InputError(text, code="bad_choice", field="at", choices=_MOMENTS)
    with actor.writing() as tx:
        counted_item = find_item(tx, item)
        counted = Packing.of(counted_item).number(quantity)
        places, fact = Places(tx), Fact(Kind.COUNT, tx.past_day(on), counted, at)
        point = tx.point_with_past(places.point(counted_item, places.location(location)))
        doubt_quantity(tx, point.id, counted)
        before = unaccounted(tx, point)
        found = book_count(tx, point, fact)
        warn_of_contradiction(tx, point, before)
        save_counts(tx, {point.id: fact}, [point])
        name = point_names(tx.connection, [point.id])[point.id]
    if point.on_hand and (
        owed := sum(demand.quantity - demand.issued for demand in point.demands if demand.on_time is not None)
    ):
        tx.warn(f"{show(owed)} is still owed, and will be issued from this stock.", "still_owed")
    return tx.result(
        Counted(
            item=name.item,
            location=name.location,
            quantity=to_decimal(counted),
            difference=to_decimal(found),
            day=to_date(fact.day),
            on_hand=to_decimal(point.on_hand),
        )
    )


def book_count(tx: Transaction, point: StockPoint, count: Fact) -> Quantity:
    """Returns what it found beyond the records."""
    if count.at is None and _moves_on(tx, point, count.day):
        day = "Today" if count.day == tx.today else to_date(count.day)
        text = f"{day} has receipts or issues. Say whether the count is from before them or after them."
        raise InputError(text, code="count_time_unclear", field="at", choices=_MOMENTS)
    doubted = [order for order in point.orders if order.doubt]
    timeline = record(point, tx.today, count, tx.policy)
    for order in (order for order in point.orders if order.doubt and order not in doubted):
        number, what = order_number(order.id), "has come" if timeline.doubts[order].difference > 0 else "never came"
        tx.warn(
            f"It looks as if {number} {what}. It stays open until that is confirmed.", "order_in_doubt", order=number
        )
    return timeline.differences.get(count.through, 0)


def save_counts(tx: Transaction, counts: Mapping[int, Fact], points: list[StockPoint]) -> None:
    tx.save_entries(points)
    tx.record(
        Event(f"stock counted: {show(fact.quantity)}{dated(tx, fact.day)}", point) for point, fact in counts.items()
    )


def dated(tx: Transaction, day: Day) -> str:
    return "" if day == tx.today else f" on {to_date(day)}"


def _moves_on(tx: Transaction, point: StockPoint, day: Day) -> bool:
    past = past_of(point)
    if day == tx.today and (
        any(demand.due <= day and demand.issued < demand.quantity for demand in point.demands)
        or any((coming := assumable(order, tx.policy)) and coming.due <= day for order in point.orders)
    ):
        return True
    return (
        any(demand.due == day and stands_on(demand, tx.today) for demand in past.demands)
        or any(order.due == day and (order.outstanding or order.assumed) for order in past.orders)
        or any(receipt.day == day for order in past.orders for receipt in order.receipts)
        or any(fact.day == day and (fact.kind is not Kind.COUNT or fact.at == "end") for fact in past.facts)
    )


def transfer(
    actor: Actor,
    item: str,
    quantity: values.Number,
    from_location: str,
    to_location: str,
    *,
    on: date | str | None = None,
) -> Result[Transferred]:
    with actor.writing() as tx:
        found, places, day = find_item(tx, item), Places(tx), tx.past_day(on)
        amount = Packing.of(found).quantity(quantity)
        giver_id = places.point(found, places.existing_location(from_location))
        taker_id = places.point(found, places.location(values.name(to_location, "target")))
        if giver_id == taker_id:
            raise InputError("A transfer is between two locations. Name another.", code="same_location", field="target")
        names = point_names(tx.connection, [giver_id, taker_id])
        moved = TransferRow(found.code, to_decimal(amount), names[giver_id].location, names[taker_id].location)
        giver, taker = tx.point_with_past(giver_id), tx.point_with_past(taker_id)
        before = unaccounted(tx, giver)
        timeline = record(giver, tx.today, Fact(Kind.TRANSFER, day, -amount), tx.policy)
        if timeline.counted_through < day and timeline.differences.get(timeline.counted_through) == -amount:
            text = (
                f"The last count at {moved.from_location} found just this much missing. "
                "If it was moved before that, transfer it back, and enter it again with its day."
            )
            tx.warn(text, "maybe_counted", "on")
        check_cover(tx, giver, day, before)
        record(taker, tx.today, Fact(Kind.TRANSFER, day, amount), tx.policy)
        tx.save_entries([giver, taker])
        text = f"{show(amount)} transferred from {moved.from_location} to {moved.to_location}{dated(tx, day)}"
        tx.record([Event(text, giver_id), Event(text, taker_id)])
    return tx.result(Transferred(moved, left=to_decimal(giver.on_hand), there=to_decimal(taker.on_hand)))


def unaccounted(tx: Transaction, point: StockPoint) -> Quantity:
    past = past_of(point)
    has_moves = any(fact.kind is not Kind.COUNT for fact in past.facts)
    return Timeline(point, past, tx.today, tx.policy).unaccounted if has_moves else 0


def warn_of_contradiction(tx: Transaction, point: StockPoint, unaccounted_before: Quantity) -> None:
    if (missing := unaccounted(tx, point) - unaccounted_before) > 0:
        text = f"So {show(missing)} more was returned or transferred than was there. Check the dates and quantities."
        tx.warn(text, "not_in_stock")


def check_cover(tx: Transaction, point: StockPoint, day: Day, unaccounted_before: Quantity) -> None:
    """Goods may leave that the records lack, but only as much as paperwork still to come could explain."""
    if (missing := unaccounted(tx, point) - unaccounted_before) <= 0:
        return
    past = past_of(point)
    since = max([day - _PAPERWORK_DAYS, *(f.through for f in past.facts if f.kind is Kind.COUNT and f.through < day)])
    maybe_unused = sum(demand.issued for demand in past.demands if since < demand.due < day)
    maybe_came = sum(
        order.quantity - order.received + order.assumed
        for order in past.orders
        if order.awaited_through < day and (order.outstanding or (order.assumed and order.due > day))
    )
    lack = f"The records have {show(missing)} too little in stock for that{dated(tx, day)}."
    # What only later transfers and returns would lack is no reason to refuse: the goods may have come back between.
    *earlier, newest = (fact for fact in past.facts if fact.kind is Kind.COUNT or fact.day <= day)
    with_it, without = (
        Timeline(point, replace(past, facts=facts), tx.today, tx.policy).unaccounted
        for facts in ([*earlier, newest], earlier)
    )
    if with_it - without > maybe_unused + maybe_came:
        raise InputError(f"{lack} Check the quantity, or count the stock.", code="not_in_stock", field="quantity")
    tx.warn(f"{lack} A delivery, or work that slipped, may be unreported.", "not_in_stock", "quantity")
