"""Importing orders. A row with our number, or with a known ref for its item, is that order."""

from collections import defaultdict
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.model import Order, Status
from planner.service.importing.batch import Batch
from planner.service.orders import OUR_NUMBER, amending, apply_change, enter_order, order_number, save_entries
from planner.store import tables as t
from planner.store.bulk import among
from planner.store.catalogue import points_of_items
from planner.store.points import load_orders
from planner.units import Day, Quantity, show, to_date

_ENDED = ("received", "closed", "cancelled", "canceled")


class OrderRow(NamedTuple):
    index_: int
    point_id: int
    quantity: Quantity
    due: Day
    number: int | None  # ours
    ref: str | None
    ended: bool


def import_orders(batch: Batch) -> None:
    rows, item_of = _read_rows(batch)
    seen_before = batch.was_imported_before(row[1:] for row in rows)
    pairs, new = _match(batch, rows, item_of, seen_before)
    batch.stop_on_problems()
    if seen_before and not batch.choices.replace:
        batch.summary.unchanged = len(rows)
        batch.summary.notes.append("These orders were imported before. Add --replace to undo changes made since.")
        return
    today = batch.work.today
    batch.require_word_on_the_past(
        [row.index_ for row in new if row.due < today],
        "Say --overdue if they are still to come, or --history to leave them out because they came.",
    )
    new = [row for row in new if row.due >= today or batch.choices.overdue]
    for row, order in pairs:
        _update(batch, row, order)
    _add(batch, new)
    batch.summary.unchanged = len(rows) - batch.summary.added - batch.summary.changed


def _read_rows(batch: Batch) -> tuple[list[OrderRow], dict[int, int]]:
    """The rows, and the item of every stock point that these items have."""
    items, quantities, dues, refs = batch.items(), batch.quantities(), batch.days("due"), batch.refs()
    locations = batch.parsed("location", batch.places.location)
    batch.stop_on_problems()
    rows = []
    given = zip(batch.points(items, locations), batch.table.column("order"), refs, strict=True)
    for index, (point_id, order, ref) in enumerate(given):
        # Either column may hold our number, and either may hold the supplier's.
        ours = next(filter(None, (OUR_NUMBER.fullmatch(text) for text in (order, ref) if text)), None)
        theirs = next((text for text in (ref, order) if text and not OUR_NUMBER.fullmatch(text)), None)
        status = batch.table.columns["status"][index] if "status" in batch.table.columns else None
        ended = (status or "").lower() in _ENDED
        rows.append(OrderRow(index, point_id, quantities[index], dues[index], ours and int(ours[1]), theirs, ended))
    points = points_of_items(batch.work.connection, {item.id for item in items})
    return rows, {point_id: item_id for (item_id, _), point_id in points.items()}


def _match(
    batch: Batch, rows: list[OrderRow], item_of: dict[int, int], seen_before: bool
) -> tuple[list[tuple[OrderRow, Order]], list[OrderRow]]:
    stored = load_orders(batch.work.connection, among(batch.work.connection, t.orders.c.stock_point_id, item_of))
    by_id = {order.id: (point_id, order) for point_id, order in stored}
    by_ref = {(point_id, order.ref): order for point_id, order in stored if order.ref}
    pairs, unknown, claimed = [], [], dict[object, OrderRow]()
    for row in rows:
        order = by_ref.get((row.point_id, row.ref or ""))
        if row.number is not None:
            point_id, order = by_id.get(row.number, (0, None))
            located = batch.table.columns.get("location") and batch.table.columns["location"][row.index_]
            if item_of.get(point_id) != item_of[row.point_id] or (located and point_id != row.point_id):
                cause = f"{order_number(row.number)} is not an order of ours for this item and location. Check it."
                batch.complain(row.index_, "item", cause)
                continue
        identity = order.id if order else (row.point_id, row.ref or row.index_)
        if (first := claimed.setdefault(identity, row)) is not row:
            cause = f"This order is also on line {batch.table.lines[first.index_]}. Give each delivery its own ref."
            batch.complain(row.index_, "ref", cause)
        elif order:
            pairs.append((row, order))
        elif not row.ended:
            unknown.append(row)
    others = defaultdict(list)
    for point_id, order in stored:
        if order.id not in claimed and order.status is Status.OPEN:
            others[point_id].append(order)
    return pairs, _really_new(batch, unknown, others, seen_before)


def _really_new(
    batch: Batch, rows: list[OrderRow], others: dict[int, list[Order]], seen_before: bool
) -> list[OrderRow]:
    """A row that looks like an open order may be that order, typed into another system."""
    if seen_before:
        return [row for row in rows if row.ref]
    for row in rows if not batch.choices.add else ():
        for order in others[row.point_id]:
            if not row.ref or (not order.ref and (order.quantity, order.due) == (row.quantity, row.due)):
                cause = (
                    f"This may be the open order {order_number(order.id)}. If so, put that number in an "
                    "`order` column; if not, say --add."
                )
                batch.complain(row.index_, "item", cause)
                break
    return rows


def _update(batch: Batch, row: OrderRow, order: Order) -> None:
    differs = (row.quantity, row.due) != (order.quantity, order.due)
    if row.ended and order.status is Status.OPEN:
        batch.summary.notes.append(
            f"{order_number(order.id)} has ended in the file but is open here. Use `receive` or `cancel-order`."
        )
    if row.ended or not (differs or (row.ref and row.ref != order.ref)):
        return
    try:
        with amending(batch.work, order_number(order.id)) as it:
            if differs:
                apply_change(batch.work, it, row.quantity, row.due)
            it.order.ref = row.ref or order.ref
            it.point.journal.orders[it.order.sequence] = it.order
    except InputError as error:
        batch.complain(row.index_, "quantity", error)
    batch.summary.changed += 1
    if batch.summary.changed <= 20:
        batch.summary.show([f"change {order_number(order.id)} to {show(row.quantity)} due {to_date(row.due)}"])


def _add(batch: Batch, rows: list[OrderRow]) -> None:
    if not rows:
        return
    work = batch.work
    points = {point.id: point for point in work.points_this_morning({row.point_id for row in rows})}
    orders = [enter_order(work, points[row.point_id], row.quantity, row.due, row.ref) for row in rows]
    for order in orders:
        order.needs_confirmation = order.due < work.today  # we were told that it has not come
    save_entries(work, list(points.values()))
    texts = [f"{order_number(o.id)} imported: {show(o.quantity)} due {to_date(o.due)}" for o in orders]
    work.record((row.point_id, order.id, text) for row, order, text in zip(rows, orders, texts, strict=True))
    batch.summary.added = len(rows)
    batch.summary.show(f"add {text}" for text in texts)
