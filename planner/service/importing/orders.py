"""Importing orders. A row with our number, or with a known ref for its item, is that order."""

from collections import defaultdict
from dataclasses import dataclass

from planner.errors import InputError
from planner.planning.model import Order, Status
from planner.service import values
from planner.service.importing.batch import Batch
from planner.service.orders import OUR_NUMBER, amending, apply_change, enter_order, order_number, save_entries
from planner.store import tables as t
from planner.store.bulk import among
from planner.store.catalogue import item_of_each_point, key_of
from planner.store.points import load_orders, mark_imported
from planner.units import Day, Quantity, show, to_date


@dataclass
class OrderRow:
    index: int
    item_id: int
    point_id: int
    located: bool
    says: tuple[Quantity, Day]
    to_come: Quantity | None  # where the file tells what is left after deliveries
    number: int | None  # ours
    ref: str | None
    ended: bool
    order: Order | None = None  # the stored order that it is

    @property
    def due(self) -> Day:
        return self.says[1]


def import_orders(batch: Batch) -> None:
    rows, summary, today = _read_rows(batch), batch.summary, batch.work.today
    _match(batch, rows)
    batch.stop_on_problems()
    live = [row for row in rows if not row.ended]
    news = [row for row in live if row.order is None or _is_news(batch, row, row.order)]
    past = [row for row in news if row.due < today and not (row.order and row.order.due == row.due)]
    batch.require_word_on_the_past(
        [row.index for row in past],
        "Say --overdue if they are still to come, or --history to leave them out because they came.",
    )
    left_out = {row.index for row in past if batch.choices.history}
    for row in news:
        if row.order and row.index not in left_out:
            _change(batch, row, row.order)
    _add(batch, [row for row in news if row.order is None and row.index not in left_out])
    matched = [row for row in live if row.order and row.index not in left_out]
    mark_imported(batch.work.connection, [(row.order, row.ref, row.says) for row in matched if row.order])

    summary.unchanged = len(live) - len(news)
    summary.note(
        len(left_out) + sum(row.ended and not row.order for row in rows), "row(s) have ended, and are left out."
    )
    summary.unchanged += sum(bool(row.ended and row.order) for row in rows)
    _note_disagreements(batch, [(row, row.order) for row in rows if row.order and row.index not in left_out])


def _note_disagreements(batch: Batch, known: list[tuple[OrderRow, Order]]) -> None:
    notes, overruled = batch.summary.notes, 0
    for row, order in known:
        number, open_here = order_number(order.id), order.outstanding
        if row.ended:
            if open_here:
                notes.append(f"{number} has ended in the file but is open here. Use `receive` or `cancel-order`.")
        elif row.to_come and row.to_come != open_here:
            notes.append(
                f"{number} has {show(row.to_come)} to come in the file but {show(open_here)} here. "
                "Use `receive` or `change-order` if the file is right."
            )
        else:
            overruled += row.due != order.due or (row.to_come is None and row.says[0] != order.quantity)
    batch.summary.note(
        overruled, "order(s) differ from rows that are as last imported, and stay so. --replace takes the file's word."
    )


def _read_rows(batch: Batch) -> list[OrderRow]:
    items, quantities, dues, marks = batch.items(), batch.quantities(), batch.days("due"), batch.marks()
    numbers, refs = (batch.parsed(column, lambda text: values.name(text, "ref")) for column in ("order", "ref"))
    locations = batch.parsed("location", batch.places.location)
    outstanding, received = (
        batch.parsed(column, lambda cell: values.number(max(cell, 0), "quantity"))
        for column in ("outstanding", "received")
    )
    if "quantity" not in batch.table.columns:
        faulty = batch.faulty_lines()
        for index, line in enumerate(batch.table.lines):
            if outstanding[index] is None and line not in faulty:
                batch.complain(index, "outstanding", "the quantity is missing")
    batch.stop_on_problems()
    rows = []
    for index, point_id in enumerate(batch.points(items, locations)):
        # Either column may hold our number, and either may hold the supplier's.
        given = [text for text in (refs[index], numbers[index]) if text]
        ours = next((int(match[1]) for text in given if (match := OUR_NUMBER.fullmatch(text))), None)
        theirs = next((text for text in given if not OUR_NUMBER.fullmatch(text)), None)
        place = (items[index].id, point_id, locations[index] is not None)
        to_come = outstanding[index]
        if to_come is None and received[index]:
            to_come = max(0, quantities[index] - received[index])
        if to_come and to_come > (quantities[index] or to_come):
            batch.complain(index, "outstanding", "It is more than was ordered. If it is money, say --map outstanding=")
        says = (quantities[index] or to_come or 0, dues[index])
        rows.append(OrderRow(index, *place, says, to_come, ours, theirs, marks[index] is not None or to_come == 0))
    return rows


def _match(batch: Batch, rows: list[OrderRow]) -> None:
    connection = batch.work.connection
    item_of = item_of_each_point(connection, {row.item_id for row in rows})
    by_name: dict[tuple[int, object], list[tuple[int, Order]]] = defaultdict(list)
    at_point: dict[int, list[Order]] = defaultdict(list)
    open_for_item: dict[int, list[Order]] = defaultdict(list)
    for point_id, order in load_orders(connection, among(connection, t.orders.c.stock_point_id, item_of)):
        for name in (order.id, key_of(order.ref)) if order.ref else (order.id,):
            by_name[item_of[point_id], name].append((point_id, order))
        at_point[point_id].append(order)
        if order.status is Status.OPEN:
            open_for_item[item_of[point_id]].append(order)

    claimed: dict[object, OrderRow] = {}
    for row in (row for row in rows if row.number or row.ref):
        named = by_name[row.item_id, row.number or key_of(row.ref or "")]
        here = [order for point_id, order in named if point_id == row.point_id]
        found = here or [order for _, order in named if not row.located]
        row.order = found[0] if found else None
        if row.number and not found:
            cause = f"{order_number(row.number)} is not an order of ours for this item and location. Check it."
        elif len(found) > 1:
            cause = f"{row.ref} is on order for several locations. Say which in a location column."
        elif (first := claimed.setdefault(row.order or (row.point_id, key_of(row.ref or "")), row)) is not row:
            cause = f"This order is also on line {batch.table.lines[first.index]}. Give each delivery its own ref."
        else:
            continue
        batch.complain(row.index, "ref", cause)
    for row in (row for row in rows if not (row.number or row.ref)):
        row.order = next((o for o in at_point[row.point_id] if o not in claimed and o.imported == row.says), None)
        claimed[row.order] = row
    for row in (row for row in rows if not (row.order or row.ended or batch.choices.add)):
        if twin := next((o for o in at_point[row.point_id] if o not in claimed and _may_be(row, o)), None):
            cause = f"This may be {order_number(twin.id)}. If so, put that in an `order` column; if not, say --add."
            batch.complain(row.index, "item", cause)
        elif twin := next((o for o in open_for_item[row.item_id] if o not in claimed and _is_misplaced(row, o)), None):
            cause = (
                f"This may be {order_number(twin.id)}, which is for another location. "
                "If so, cancel that one and import again; if not, say --add."
            )
            batch.complain(row.index, "item", cause)


def _may_be(row: OrderRow, order: Order) -> bool:
    """Whether a row that seems new could be an order of ours, typed into another system."""
    if _share_a_ref(row, order):
        return True
    alike = (order.quantity, order.due) == row.says
    if order.status is Status.OPEN:
        return not row.ref or (alike and not order.ref)
    return order.was_assumed and alike and not order.ref


def _share_a_ref(row: OrderRow, order: Order) -> bool:
    """Leading zeros aside: saving a CSV file from a spreadsheet turns the ref 001 into 1."""
    return bool(row.ref and order.ref and key_of(row.ref).lstrip("0") == key_of(order.ref).lstrip("0"))


def _is_misplaced(row: OrderRow, order: Order) -> bool:
    return _share_a_ref(row, order) or (not (row.ref or order.ref) and order.imported == row.says)


def _is_news(batch: Batch, row: OrderRow, order: Order) -> bool:
    """A row that has not changed since it was last imported never undoes the buyer's change."""
    differs = (_new_quantity(batch, row, order), row.due) != (order.quantity, order.due)
    return differs and (row.says != order.imported or batch.choices.replace)


def _new_quantity(batch: Batch, row: OrderRow, order: Order) -> Quantity:
    """An order's quantity includes what has been received here; a file's open quantity does not."""
    quantity = row.says[0]
    if order.imported and quantity == order.imported[0] and not batch.choices.replace:
        return order.quantity
    if row.to_come is None or quantity == order.quantity:
        return quantity
    with_receipts = row.to_come + (0 if order.was_assumed else order.received)
    return min(quantity, with_receipts) if "quantity" in batch.table.columns else with_receipts


def _change(batch: Batch, row: OrderRow, order: Order) -> None:
    quantity = _new_quantity(batch, row, order)
    is_plain_cut = "quantity" in batch.table.columns and quantity == row.says[0]
    if quantity < order.quantity and not (is_plain_cut or batch.choices.replace):
        number, less = order_number(order.id), show(order.quantity - quantity)
        cause = (
            f"{number} has {less} less to come. If that came, `receive {number} {less}` first; if not, say --replace."
        )
        batch.complain(row.index, "outstanding", cause)
        return
    try:
        with amending(batch.work, order_number(order.id)) as it:
            apply_change(batch.work, it, quantity, row.due)
            it.order.needs_confirmation |= order.due != row.due < batch.work.today  # it was said to be overdue
    except InputError as error:
        batch.complain(row.index, "quantity", error)
        return
    batch.summary.changed += 1
    row.order = it.order
    batch.summary.show([f"{order_number(order.id)} {it.event}"])


def _add(batch: Batch, rows: list[OrderRow]) -> None:
    if not rows:
        return
    work = batch.work
    points = {point.id: point for point in work.points_this_morning({row.point_id for row in rows})}
    orders = [enter_order(work, points[row.point_id], row.to_come or row.says[0], row.due, row.ref) for row in rows]
    for row, order in zip(rows, orders, strict=True):
        order.imported = row.says
        order.needs_confirmation = order.due < work.today  # it was said to be overdue
    save_entries(work, list(points.values()))
    texts = [f"{order_number(o.id)} imported: {show(o.quantity)} due {to_date(o.due)}" for o in orders]
    work.record((row.point_id, order.id, text) for row, order, text in zip(rows, orders, texts, strict=True))
    batch.summary.added = len(rows)
    codes = batch.table.columns["item"]
    batch.summary.show(
        f"add {show(order.quantity)} of {codes[row.index]} due {to_date(row.due)}"
        + (f" as {row.ref}" if row.ref else "")
        for row, order in zip(rows, orders, strict=True)
    )
