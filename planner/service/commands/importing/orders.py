"""Importing orders. A row with our number, or with a known ref for its item, is that order."""

from collections import defaultdict
from dataclasses import dataclass

from planner.errors import InputError, Notice
from planner.planning.model import Order, Status
from planner.service import values
from planner.service.commands.importing.batch import Batch
from planner.service.commands.orders import amending, apply_change, enter_order
from planner.service.names import OUR_NUMBER
from planner.store.catalogue import item_of_each_point, key_of
from planner.store.events import Event
from planner.store.orders import mark_imported, order_number, orders_at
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
    rows, summary, today = _read_rows(batch), batch.summary, batch.tx.today
    _match(batch, rows)
    batch.stop_on_problems()
    live = [row for row in rows if not row.ended]
    news = [row for row in live if row.order is None or _is_news(batch, row, row.order)]
    past = [row for row in news if row.due < today and not (row.order and row.order.due == row.due)]
    batch.require_word_on_the_past(
        [row.index for row in past],
        "Say whether they are history (they came, and are left out) or overdue (still to come).",
    )
    left_out = {row.index for row in past if batch.choices.history}
    for row in news:
        if row.order and row.index not in left_out:
            _change(batch, row, row.order)
    _add(batch, [row for row in news if row.order is None and row.index not in left_out])
    matched = [row for row in live if row.order and row.index not in left_out]
    mark_imported(batch.tx.connection, [(row.order, row.ref, row.says) for row in matched if row.order])

    summary.unchanged = len(live) - len(news)
    batch.note(
        len(left_out) + sum(row.ended and not row.order for row in rows),
        "row(s) have ended, and are left out.",
        "done_left_out",
    )
    summary.unchanged += sum(bool(row.ended and row.order) for row in rows)
    _note_disagreements(batch, [(row, row.order) for row in rows if row.order and row.index not in left_out])


def _note_disagreements(batch: Batch, known: list[tuple[OrderRow, Order]]) -> None:
    overruled = 0
    for row, order in known:
        number, open_here = order_number(order.id), order.outstanding
        if row.ended:
            if open_here:
                batch.tx.warn(
                    f"{number} has ended in the file but is open here. Receive or cancel it.", "order_differs"
                )
        elif row.to_come and row.to_come != open_here:
            batch.tx.warn(
                f"{number} has {show(row.to_come)} to come in the file but {show(open_here)} here. "
                "Receive or change it if the file is right.",
                "order_differs",
            )
        else:
            overruled += row.due != order.due or (row.to_come is None and row.says[0] != order.quantity)
    batch.note(overruled, "order(s) differ from rows that are as last imported, and stay so.", "buyer_changed")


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
            batch.complain(
                index,
                "outstanding",
                Notice(
                    "It is more than was ordered. If it is money, ignore the column.", "ignore_column", "outstanding"
                ),
            )
        says = (quantities[index] or to_come or 0, dues[index])
        rows.append(OrderRow(index, *place, says, to_come, ours, theirs, marks[index] is not None or to_come == 0))
    return rows


def _match(batch: Batch, rows: list[OrderRow]) -> None:
    connection = batch.tx.connection
    item_of = item_of_each_point(connection, {row.item_id for row in rows})
    by_name: dict[tuple[int, object], list[tuple[int, Order]]] = defaultdict(list)
    at_point: dict[int, list[Order]] = defaultdict(list)
    open_for_item: dict[int, list[Order]] = defaultdict(list)
    for point_id, order in orders_at(connection, item_of):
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
            cause = f"This may be {order_number(twin.id)}. If so, put that in an `order` column."
            batch.complain(row.index, "item", Notice(cause, "maybe_known", "merge", ("add",)))
        elif twin := next((o for o in open_for_item[row.item_id] if o not in claimed and _is_misplaced(row, o)), None):
            cause = (
                f"This may be {order_number(twin.id)}, which is for another location. "
                "If so, cancel that one and import again."
            )
            batch.complain(row.index, "item", Notice(cause, "maybe_known", "merge", ("add",)))


def _may_be(row: OrderRow, order: Order) -> bool:
    """Whether a row that seems new could be an order of ours, typed into another system."""
    if _share_a_ref(row, order):
        return True
    alike = (order.quantity, order.due) == row.says
    if order.status is Status.OPEN:
        return not row.ref or (alike and not order.ref)
    return bool(order.assumed) and alike and not order.ref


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
    with_receipts = row.to_come + order.received - order.assumed
    return min(quantity, with_receipts) if "quantity" in batch.table.columns else with_receipts


def _change(batch: Batch, row: OrderRow, order: Order) -> None:
    quantity = _new_quantity(batch, row, order)
    is_plain_cut = "quantity" in batch.table.columns and quantity == row.says[0]
    if quantity < order.quantity and not (is_plain_cut or batch.choices.replace):
        number, less = order_number(order.id), show(order.quantity - quantity)
        cause = f"{number} has {less} less to come. Say whether that came or was cut."
        facts = {"order": number, "quantity": less}
        batch.complain(row.index, "outstanding", Notice(cause, "came_or_cut", "merge", ("replace",), facts=facts))
        return
    try:
        with amending(batch.tx, order_number(order.id)) as it:
            apply_change(batch.tx, it, quantity, row.due if row.due != order.due else None)
            it.order.needs_confirmation |= order.due != row.due < batch.tx.today  # it was said to be overdue
    except InputError as error:
        batch.complain(row.index, "quantity", error.notice)
        return
    batch.summary.changed += 1
    row.order = it.order
    batch.summary.show([f"{order_number(order.id)} {it.event}"])


def _add(batch: Batch, rows: list[OrderRow]) -> None:
    if not rows:
        return
    tx = batch.tx
    points = {point.id: point for point in tx.points_this_morning({row.point_id for row in rows})}
    orders = [enter_order(tx, points[row.point_id], row.to_come or row.says[0], row.due, row.ref) for row in rows]
    for row, order in zip(rows, orders, strict=True):
        order.imported = row.says
        order.needs_confirmation = order.due < tx.today  # it was said to be overdue
    tx.save_entries(list(points.values()))
    texts = [f"{order_number(o.id)} imported: {show(o.quantity)} due {to_date(o.due)}" for o in orders]
    tx.record(Event(text, row.point_id, order.id) for row, order, text in zip(rows, orders, texts, strict=True))
    batch.summary.added = len(rows)
    codes = batch.table.columns["item"]
    batch.summary.show(
        f"add {show(order.quantity)} of {codes[row.index]} due {to_date(row.due)}"
        + (f" as {row.ref}" if row.ref else "")
        for row, order in zip(rows, orders, strict=True)
    )
