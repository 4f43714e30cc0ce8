"""Importing orders: new ones, and news of those that are stored."""

from functools import cache, partial

from planner.errors import InputError, Notice
from planner.planning import changing, receiving
from planner.planning.model import Order, Status
from planner.service.commands.amending import amending
from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.order_rows import OrderRow, match_orders, read_rows
from planner.service.commands.orders import Change, apply_change, enter_order
from planner.service.commands.own_terms import own_terms
from planner.service.commands.terms import named_suppliers
from planner.service.packs import StatedPrice
from planner.store.catalogue import key_of
from planner.store.events import Event
from planner.store.orders import mark_imported, order_number
from planner.store.suppliers import suppliers_by_key
from planner.units import Quantity, show, to_date


def import_orders(batch: Batch) -> None:
    summary, today = batch.summary, batch.tx.today
    rows = read_rows(batch)
    match_orders(batch, rows)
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
    mark_imported(batch.tx.connection, [(order, row.ref, row.as_imported) for row, order in stored], batch.source_id)

    summary.unchanged += len(live) - len(news)
    ended = len(left_out) + sum(bool(row.mark) and not row.order for row in rows)
    batch.note(ended, "row(s) have ended, and are left out.", "rows_skipped")
    _note_disagreements(batch, stored)


def _note_disagreements(batch: Batch, known: list[tuple[OrderRow, Order]]) -> None:
    overruled, suppliers = 0, suppliers_by_key(batch.tx.connection)
    for row, order in known:
        named = suppliers.get(key_of(row.supplier or ""))
        if row.supplier and order.outstanding and not (named and named.id == order.line.supplier_id):
            text = f"{order_number(order.id)} is from {row.supplier} in the file, but not here."
            batch.tx.warn(f"{text} Change its supplier if the file is right.", "order_differs")
        if row.to_come and row.to_come != order.outstanding:
            number, here = order_number(order.id), show(order.outstanding)
            text = f"{number} has {show(row.to_come)} to come in the file but {here} here."
            batch.tx.warn(f"{text} Receive or change it if the file is right.", "order_differs")
        elif row.due != order.due or (row.to_come is None and row.quantity != order.ordered):
            overruled += 1
    batch.note(overruled, "order(s) differ from rows that are as last imported, and stay so.", "buyer_changed")


def _end(batch: Batch, row: OrderRow, order: Order) -> None:
    """The file calls it cancelled or done, so it is no longer expected."""
    stated = order.received - order.assumed
    came = row.came
    if came is None:
        came = order.quantity if row.mark is Mark.DONE else stated
    if not (order.status is Status.OPEN or (order.assumed and came != order.assumed)):
        batch.summary.unchanged += 1
        return
    tx = batch.tx
    try:
        with amending(tx, order_number(order.id)) as amendment:
            if came > stated:
                receiving.receive(amendment.point, tx.today, tx.policy, amendment.order, came - stated, True, None)
            else:
                changing.cancel_order(amendment.point, tx.today, tx.policy, amendment.order)
            amendment.event = (
                f"{amendment.order.status.value}, with {show(amendment.order.received)} received, as a file says"
            )
    except InputError as error:
        batch.complain(row.index, "status", error.notice)
        return
    if amendment.order.status is Status.CANCELLED:
        batch.summary.cancelled += 1
    else:
        batch.summary.changed += 1
    batch.summary.show([f"{order_number(order.id)} {amendment.event}"])


def _is_news(batch: Batch, row: OrderRow, order: Order) -> bool:
    """A row that has not changed since it was last imported never undoes the buyer's change."""
    return _has_new_quantity_or_date(batch, row, order) or _new_price(batch, row, order) is not None


def _has_new_quantity_or_date(batch: Batch, row: OrderRow, order: Order) -> bool:
    last = order.imported
    is_as_last = last is not None and (row.quantity, row.due) == (last.quantity, last.due)
    differs = (_new_quantity(batch, row, order), row.due) != (order.ordered, order.due)
    return differs and (batch.choices.replace or not is_as_last)


def _new_price(batch: Batch, row: OrderRow, order: Order) -> StatedPrice | None:
    is_as_last = order.imported is not None and row.price == order.imported.price
    if row.price == order.line.price or (is_as_last and not batch.choices.replace):
        return None
    return row.stated_price if order.outstanding or order.assumed else None


def _new_quantity(batch: Batch, row: OrderRow, order: Order) -> Quantity:
    """An order's quantity includes what has been received here; a file's open quantity does not."""
    if order.imported and row.quantity == order.imported.quantity and not batch.choices.replace:
        return order.ordered
    if row.to_come is None or row.quantity == order.ordered:
        return row.quantity
    with_receipts = row.to_come + order.received - order.assumed - order.line.replaced
    return min(row.quantity, with_receipts) if "quantity" in batch.table.columns else with_receipts


def _change(batch: Batch, row: OrderRow, order: Order) -> None:
    quantity, due = order.ordered, None
    if _has_new_quantity_or_date(batch, row, order):
        quantity, due = _new_quantity(batch, row, order), row.due if row.due != order.due else None
    is_plain_cut = "quantity" in batch.table.columns and quantity == row.quantity
    if quantity < order.ordered and not (is_plain_cut or batch.choices.replace):
        number, less = order_number(order.id), show(order.ordered - quantity)
        cause = f"{number} has {less} less to come. Say whether that came or was cut."
        facts = {"order": number, "quantity": less}
        batch.complain(row.index, "outstanding", Notice(cause, "came_or_cut", "merge", ("replace",), facts=facts))
        return
    try:
        with amending(batch.tx, order_number(order.id)) as amendment:
            apply_change(batch.tx, amendment, Change(quantity, due, _new_price(batch, row, order)))
            if due and due < batch.tx.today:  # it was said to be overdue
                amendment.order.needs_confirmation = True
    except InputError as error:
        batch.complain(row.index, "quantity", error.notice)
        return
    batch.summary.changed += 1
    row.order = amendment.order
    batch.summary.show([f"{order_number(order.id)} {amendment.event}"])


def _add(batch: Batch, rows: list[OrderRow]) -> None:
    if not rows:
        return
    tx = batch.tx
    points = {point.id: point for point in tx.points_this_morning({row.point for row in rows})}
    suppliers, terms_for = (
        named_suppliers(tx, [row.supplier for row in rows if row.supplier]),
        cache(partial(own_terms, tx)),
    )
    orders = []
    for row in rows:
        point = points[row.point]
        terms = point.terms_on(tx.today)
        if row.supplier or row.price is not None:
            terms = terms_for(terms.id, row.stated_price, suppliers[row.supplier] if row.supplier else None)
        orders.append(enter_order(tx, point, row.to_come or row.quantity, row.due, row.ref, terms))
    for row, order in zip(rows, orders, strict=True):
        order.imported, order.source_id = row.as_imported, batch.source_id
        order.needs_confirmation = order.due < tx.today  # it was said to be overdue
    tx.save_entries(list(points.values()))
    tx.record(
        Event(
            f"{order_number(order.id)} imported: {show(order.quantity)} due {to_date(order.due)}", row.point, order.id
        )
        for row, order in zip(rows, orders, strict=True)
    )
    batch.summary.added = len(rows)
    codes = batch.table.columns["item"]
    batch.summary.show(
        f"add {show(order.quantity)} of {codes[row.index]} due {to_date(row.due)}"
        + (f" as {row.ref}" if row.ref else "")
        for row, order in zip(rows, orders, strict=True)
    )
