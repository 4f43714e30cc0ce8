"""Importing orders: new ones, and news of those that are stored."""

from dataclasses import dataclass

from planner.errors import InputError, Notice
from planner.planning import receiving
from planner.planning.model import Order, Status
from planner.service import values
from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.identity import Known, Matcher, Row, Says, ref_key
from planner.service.commands.importing.naming import check_names, read_items, read_places
from planner.service.commands.orders import amending, apply_change, enter_order
from planner.service.names import OUR_NUMBER
from planner.store.catalogue import item_of_each_point
from planner.store.events import Event
from planner.store.orders import mark_imported, order_number, orders_at
from planner.units import Day, Quantity, show, to_date


@dataclass(eq=False)
class OrderRow:
    row: Row
    to_come: Quantity | None  # where the file tells what is left after deliveries
    came: Quantity | None
    number: str | None  # ours
    ref: str | None
    mark: Mark | None
    order: Order | None = None  # the stored order that it is

    @property
    def index(self) -> int:
        return self.row.index

    @property
    def says(self) -> tuple[Quantity, Day]:
        return self.row.says.quantity, self.due

    @property
    def due(self) -> Day:
        return self.row.says.due


def import_orders(batch: Batch) -> None:
    rows, summary, today = _read_rows(batch), batch.summary, batch.tx.today
    _match(batch, rows)
    rows = [row for row in rows if batch.is_good(row.index)]
    live = [row for row in rows if not row.mark]
    news = [row for row in live if row.order is None or _is_news(batch, row, row.order)]
    past = [row.index for row in news if row.due < today and not (row.order and row.order.due == row.due)]
    batch.ask_about_the_past(
        past, "Say whether they are history (they came, and are left out) or overdue (still to come)."
    )
    left_out = set(past) if batch.choices.history else set()
    for row in rows:
        if row.order and row.mark:
            _end(batch, row, row.order)
    for row in news:
        if row.order and row.index not in left_out:
            _change(batch, row, row.order)
    batch.stop_if_unclear()
    _add(batch, [row for row in news if row.order is None and row.index not in left_out])
    stored = [(row, row.order) for row in live if row.order and row.index not in left_out and batch.is_good(row.index)]
    mark_imported(batch.tx.connection, [(order, row.ref, row.says) for row, order in stored], batch.source_id)

    summary.unchanged += len(live) - len(news)
    ended = len(left_out) + sum(bool(row.mark) and not row.order for row in rows)
    batch.note(ended, "row(s) have ended, and are left out.", "rows_skipped")
    _note_disagreements(batch, stored)


def _note_disagreements(batch: Batch, known: list[tuple[OrderRow, Order]]) -> None:
    overruled = 0
    for row, order in known:
        if row.to_come and row.to_come != order.outstanding:
            number, here = order_number(order.id), show(order.outstanding)
            text = f"{number} has {show(row.to_come)} to come in the file but {here} here."
            batch.tx.warn(f"{text} Receive or change it if the file is right.", "order_differs")
        else:
            overruled += row.due != order.due or (row.to_come is None and row.says[0] != order.quantity)
    batch.note(overruled, "order(s) differ from rows that are as last imported, and stay so.", "buyer_changed")


def _read_rows(batch: Batch) -> list[OrderRow]:
    (quantities, outstanding), dues, marks = batch.ordered_and_open(), batch.days("due"), batch.marks()
    numbers, refs = (batch.parsed(column, lambda text: values.name(text, "ref")) for column in ("order", "ref"))
    received, placed = batch.quantities("received"), batch.table.column("location")
    check_names(batch)
    items = read_items(batch, dues)
    good = batch.good_rows(items, quantities, dues)
    _, points = read_places(batch, good, items)
    rows = []
    for index in good:
        # Either column may hold our number, and either may hold the supplier's.
        given = [text for text in (refs[index], numbers[index]) if text]
        ours = next((order_number(int(match[1])) for text in given if (match := OUR_NUMBER.fullmatch(text))), None)
        theirs = next((text for text in given if not OUR_NUMBER.fullmatch(text)), None)
        to_come = outstanding[index]
        if to_come is None and received[index]:
            to_come = max(0, quantities[index] - received[index])
        mark = marks[index] or (Mark.DONE if to_come == 0 else None if quantities[index] else Mark.CANCELLED)
        says = Says(items[index].id, None, points[index], dues[index], quantities[index])
        name = ours or theirs
        row = Row(index, says, name and ref_key(name), bool(placed[index]), has_ended=bool(mark))
        rows.append(OrderRow(row, to_come, received[index], ours, theirs, mark))
    return rows


def _match(batch: Batch, rows: list[OrderRow]) -> None:
    first_rows: dict[object, OrderRow] = {}
    for one in (row for row in rows if row.row.ref and not row.mark):
        if (first := first_rows.setdefault(one.number or (one.row.ref, one.row.says[:4]), one)) is not one:
            cause = (
                f"This order is also on line {batch.table.line_numbers[first.index]}. Give each delivery its own ref."
            )
            batch.complain(one.index, "ref", cause)
    of_row = {row.row: row for row in rows if batch.is_good(row.index)}
    matcher = Matcher(of_row, _known(batch, rows))
    matcher.find_sure(knows_projects=False, is_old_file=True)
    for row in [row for row in matcher.rows if of_row[row].number]:
        cause = f"{of_row[row].number} is not an order of ours for this item and location. Check it."
        batch.complain(row.index, "ref", cause)
        del matcher.rows[row]
    matcher.find_doubtful(refs_name_lines=False)
    # The buyer may have typed one of our orders into another system.
    still_open = [line for line in matcher.lines if line.is_open]
    matcher.suspect([line for line in matcher.lines if line.stored.assumed], lambda says: says)
    matcher.suspect(still_open, lambda says: says.point, [row for row in matcher.rows if not row.ref])
    matcher.suspect([line for line in still_open if line.imported], lambda says: (says.item, *says[3:]))
    for row, line in (matcher.sure | (matcher.doubtful if batch.choices.replace else {})).items():
        of_row[row].order = line.stored
    doubts = []
    for row, line in matcher.doubtful.items():
        elsewhere = row.is_placed and row.says.point != line.now.point
        doubts.append((row.index, order_number(line.stored.id) + ", which is for another location" * elsewhere))
        if elsewhere and batch.choices.replace:
            text = f"{order_number(line.stored.id)} is for another location. Cancel it, and import again."
            batch.complain(row.index, "location", text)
    batch.ask_which(doubts, "Say whether it replaces what is stored, or comes on top.")


def _known(batch: Batch, rows: list[OrderRow]) -> list[Known[Order]]:
    item_of = item_of_each_point(batch.tx.connection, {row.row.says.item for row in rows})
    numbers, lines = {row.number for row in rows}, []
    for point_id, order in orders_at(batch.tx.connection, item_of):
        number, is_named = order_number(order.id), order_number(order.id) in numbers
        if is_named or batch.compares_with(order.source_id):
            now = Says(item_of[point_id], None, point_id, order.due, order.quantity)
            line = Known(order, now, order.imported and now._replace(quantity=order.imported[0], due=order.imported[1]))
            line.refs, line.has_ref = tuple(ref_key(ref) for ref in (number, order.ref) if ref), bool(order.ref)
            line.is_live, line.is_open = order.status is not Status.CANCELLED, order.status is Status.OPEN
            line.is_foreign = order.source_id != batch.source_id and bool(order.imported) and not is_named
            lines.append(line)
    return lines


def _end(batch: Batch, row: OrderRow, order: Order) -> None:
    """The file calls it cancelled or done, so it is no longer expected."""
    stated = order.received - order.assumed
    came = row.came if row.came is not None else order.quantity if row.mark is Mark.DONE else stated
    if not (order.status is Status.OPEN or (order.assumed and came != order.assumed)):
        batch.summary.unchanged += 1
        return
    tx = batch.tx
    try:
        with amending(tx, order_number(order.id)) as it:
            if came > stated:
                receiving.receive(it.point, tx.today, tx.policy, it.order, came - stated, True, None)
            else:
                receiving.cancel_order(it.point, tx.today, tx.policy, it.order)
            it.event = f"{it.order.status.value}, with {show(it.order.received)} received, as a file says"
    except InputError as error:
        batch.complain(row.index, "status", error.notice)
        return
    batch.summary.changed += it.order.status is not Status.CANCELLED
    batch.summary.cancelled += it.order.status is Status.CANCELLED
    batch.summary.show([f"{order_number(order.id)} {it.event}"])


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
    points = {point.id: point for point in tx.points_this_morning({row.row.says.point for row in rows})}
    orders = [enter_order(tx, points[row.row.says.point], row.to_come or row.says[0], row.due, row.ref) for row in rows]
    for row, order in zip(rows, orders, strict=True):
        order.imported, order.source_id = row.says, batch.source_id
        order.needs_confirmation = order.due < tx.today  # it was said to be overdue
    tx.save_entries(list(points.values()))
    texts = [f"{order_number(o.id)} imported: {show(o.quantity)} due {to_date(o.due)}" for o in orders]
    tx.record(Event(text, row.row.says.point, order.id) for row, order, text in zip(rows, orders, texts, strict=True))
    batch.summary.added = len(rows)
    codes = batch.table.columns["item"]
    batch.summary.show(
        f"add {show(order.quantity)} of {codes[row.index]} due {to_date(row.due)}"
        + (f" as {row.ref}" if row.ref else "")
        for row, order in zip(rows, orders, strict=True)
    )
