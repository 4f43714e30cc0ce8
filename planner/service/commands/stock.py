"""Counting stock."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.counting import count_stock
from planner.planning.model import Kind
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.names import Places, find_item
from planner.service.results import Result
from planner.store.catalogue import PointName, point_names
from planner.store.events import Event
from planner.store.orders import orders_received_on
from planner.store.points import load_finished_lines
from planner.units import Quantity, show, to_decimal


class Counted(NamedTuple):
    place: PointName
    quantity: Decimal
    difference: Decimal  # more than the records


def count(
    actor: Actor,
    item: str,
    quantity: values.Number,
    *,
    location: str | None = None,
    at: str | None = None,
) -> Result[Counted]:
    counted = values.number(quantity, "quantity")
    if at not in (None, "start", "end"):
        raise InputError(
            f"A count is at the start or the end of the day, not {at!r}.",
            code="bad_choice",
            field="at",
            choices=("start", "end"),
        )
    with actor.writing() as tx:
        places = Places(tx)
        point_id = places.point(find_item(tx, item), places.location(location))
        found = book_counts(tx, {point_id: counted}, at)[point_id]
        if isinstance(found, InputError):
            raise found
        name = point_names(tx.connection, [point_id])[point_id]
        (point,) = tx.points_this_morning([point_id])
    if counted and (owed := sum(line.quantity - line.issued for line in point.lines if line.on_time is not None)):
        tx.warn(f"{show(owed)} is still owed, and will be issued from this stock.", "still_owed")
    return tx.result(Counted(name, to_decimal(counted), to_decimal(found)))


def book_counts(tx: Transaction, counts: Mapping[int, Quantity], at: str | None) -> dict[int, Quantity | InputError]:
    """For each stock point the difference found, or why it cannot be counted; then the caller must roll back."""
    received_today: Counter[int] = Counter()
    for point_id, order in orders_received_on(tx.connection, counts, tx.today):
        arrived = (r.quantity for r in order.receipts if r.day == tx.today and r.kind is Kind.RECEIPT)
        received_today[point_id] += sum(arrived)
    found: dict[int, Quantity | InputError] = {}
    points = list(tx.points_this_morning(counts))
    for point in points:
        finished = load_finished_lines(tx.connection, point.id, tx.today) if point.counted_through >= tx.today else []
        try:
            found[point.id] = count_stock(
                point, tx.today, counts[point.id], at, received_today[point.id], finished, tx.policy
            )
        except InputError as error:
            found[point.id] = error
    tx.save_entries(points)
    tx.record(Event(f"stock counted: {show(counted)}", point_id) for point_id, counted in counts.items())
    return found
