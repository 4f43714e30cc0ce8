"""Orders and purchase orders, and what of them no person has seen come. A site sees only what is placed."""

from collections import defaultdict
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.agreement import awaited, is_unplaced
from planner.planning.model import Order, Status
from planner.planning.progress import as_a_site_sees, is_overdue, to_confirm, watch_on
from planner.service import values
from planner.service.actor import Transaction
from planner.service.cursors import LARGEST_KEY, cursor_after, key_in
from planner.service.names import find_order, find_purchase_order, unknown
from planner.service.queries.browsing.choice import choose, sorted_window
from planner.service.queries.deliveries import DeliveryRow, delivery_rows, waiting
from planner.service.queries.orders import OrderRow, order_row
from planner.service.queries.unsent import find_unsent
from planner.service.results import Page
from planner.service.viewer import Viewer
from planner.store import paging
from planner.store.orders import NamedOrder, lines_of, named_orders, orders_by_id
from planner.store.paging import Choice, Found, Window
from planner.store.purchase_orders import editions, purchase_orders_by_id
from planner.units import to_date, to_decimal

_LINES_SHOWN = 8
_KEY_PARTS = 2  # a due date and an id
_ENDED = (LARGEST_KEY,) * _KEY_PARTS


class ReceivedOrder(NamedTuple):
    row: OrderRow
    on_hand: Decimal


class ToSend(NamedTuple):
    row: DeliveryRow
    is_urgent: bool  # the lead time no longer allows its date
    lines: list[OrderRow]  # the first few, and those with news before the rest
    edition: str | None  # to tell that it has changed since it was shown


class AwaitedLine(NamedTuple):
    row: OrderRow
    to_come: Decimal
    is_late: bool
    is_assumed: bool  # the records take it to have come, since its day has passed
    is_next: bool = True  # it is due by today, or else on the first lorry to come


class Awaited(NamedTuple):
    """A delivery, or an order that is on none."""

    row: DeliveryRow | OrderRow
    awaited: list[AwaitedLine]
    awaited_lines: int
    awaited_quantity: Decimal
    is_late: bool
    edition: str | None = None  # as for `ToSend`


def order_page(
    viewer: Viewer,
    /,
    cursor: str | None = None,
    size: int = 100,
    *,
    status: str | None = None,
    sort: str | None = None,
    **filters: str | None,
) -> Page[OrderRow]:
    choice, window = choose(viewer, **filters), sorted_window(viewer, "orders", cursor, size, sort)
    with viewer.reading() as tx:
        found = paging.order_page(tx.connection, _placed_for_a_site(viewer, tx, choice), window, status)
        return Page(_order_rows(viewer, tx, found.ids), cursor_after(found.last))


def own_order(viewer: Viewer, typed: str) -> OrderRow:
    none_such = unknown("order", values.name(typed, "order"))
    try:
        with viewer.reading() as tx:
            rows = _order_rows(viewer, tx, [find_order(tx, typed).order.id or 0])
    except InputError as error:
        if viewer.is_limited and error.code == "shared_ref":  # its choices may be others' orders
            raise none_such from None
        raise
    if not rows or rows[0].location not in viewer.locations.values():
        raise none_such
    return rows[0]


def orders_without_a_supplier(viewer: Viewer, cursor: str | None, size: int) -> Page[OrderRow]:
    """Those that are still to be placed, by due date."""
    with viewer.reading() as tx:
        found = paging.loose_orders_to_place(tx.connection, Window(size, key_in(cursor)))
        return Page(_order_rows(viewer, tx, found.ids), cursor_after(found.last))


def purchase_orders_to_send(viewer: Viewer, cursor: str | None, size: int) -> Page[ToSend]:
    """By due date, with what the buyer should look over before sending each."""
    with viewer.together() as moment, moment.reading() as tx:
        found = _find_deliveries(moment, tx, choose(moment), Window(size, key_in(cursor)), unsent=True)
        ids, papers = found.ids, _delivery_rows(tx, found.ids)
        urgent = {unsent.number for unsent in find_unsent(tx, None, ids) if unsent.is_urgent}
        lines = defaultdict(list)
        for line in _order_rows(moment, tx, paging.first_lines(tx.connection, ids, _LINES_SHOWN)):
            lines[line.delivery].append(line)
        known = editions(tx.connection, ids)
    rows = [
        ToSend(row, row.delivery in urgent, lines[row.delivery], known.get(paper_id))
        for paper_id, row in zip(ids, papers, strict=True)
    ]
    return Page(rows, cursor_after(found.last))


def _placed_for_a_site(viewer: Viewer, tx: Transaction, choice: Choice) -> Choice:
    return choice._replace(placed_under=tx.policy) if viewer.is_limited else choice


def _order_rows(viewer: Viewer, tx: Transaction, ids: list[int]) -> list[OrderRow]:
    """In the order given."""
    by_id = {order.id: order for order in named_orders(tx.connection, ids=ids)}
    named = [by_id[order_id] for order_id in ids]
    if not viewer.is_limited:
        return list(map(order_row, named))
    placed = {order.id: order for _, order in orders_by_id(tx.connection, ids) if not is_unplaced(order, tx.policy)}
    return [_agreed_row(tx, row, placed[row.id]) for row in named if row.id in placed]


def _agreed_row(tx: Transaction, named: NamedOrder, order: Order) -> OrderRow:
    seen = as_a_site_sees(order, tx.policy)
    return order_row(named._replace(quantity=seen.quantity, due=seen.due))


def delivery_page(
    viewer: Viewer,
    /,
    cursor: str | None = None,
    size: int = 100,
    *,
    unsent: bool = False,
    since: str | None = None,
    until: str | None = None,
    only_open: bool = False,
    sort: str | None = None,
    **filters: str | None,
) -> Page[DeliveryRow]:
    choice, window = choose(viewer, **filters), sorted_window(viewer, "purchase_orders", cursor, size, sort)
    with viewer.reading() as tx:
        found = _find_deliveries(viewer, tx, choice, window, since, until, unsent=unsent, only_open=only_open)
        return Page(_delivery_rows(tx, found.ids), cursor_after(found.last))


def _find_deliveries(
    viewer: Viewer,
    tx: Transaction,
    choice: Choice,
    window: Window,
    since: str | None = None,
    until: str | None = None,
    *,
    unsent: bool,
    only_open: bool = False,
) -> Found:
    ids = [overview.paper.id for overview in waiting(tx)] if unsent else None
    choice, due = _placed_for_a_site(viewer, tx, choice), tx.period(since, until)
    return paging.purchase_order_page(tx.connection, choice, window, ids, due, only_open=only_open)


def own_delivery(viewer: Viewer, typed: str) -> DeliveryRow:
    with viewer.together() as moment, moment.reading() as tx:
        return _delivery_rows(tx, [_own_delivery_id(moment, tx, typed)])[0]


def delivery_lines(viewer: Viewer, typed: str) -> list[OrderRow]:
    with viewer.together() as moment, moment.reading() as tx:
        lines = [order for _, order in lines_of(tx.connection, [_own_delivery_id(moment, tx, typed)])]
        return _order_rows(moment, tx, [order.id or 0 for order in lines if order.status is not Status.CANCELLED])


def awaited_on(viewer: Viewer, typed: str) -> Awaited:
    with viewer.together() as moment, moment.reading() as tx:
        paper_id = _own_delivery_id(moment, tx, typed)
        return _awaited_deliveries(tx, [paper_id])[0]._replace(
            edition=editions(tx.connection, [paper_id]).get(paper_id)
        )


def _own_delivery_id(viewer: Viewer, tx: Transaction, typed: str) -> int:
    paper = find_purchase_order(tx, typed)
    is_hidden = paper.location_id not in viewer.locations
    if viewer.is_limited and not (is_hidden or paper.copies):
        is_hidden = all(is_unplaced(order, tx.policy) for _, order in lines_of(tx.connection, [paper.id]))
    if is_hidden:
        raise unknown("delivery", values.name(typed, "delivery"))
    return paper.id


def _delivery_rows(tx: Transaction, ids: list[int]) -> list[DeliveryRow]:
    """In the order given."""
    papers = {paper.id: paper for paper in purchase_orders_by_id(tx.connection, ids)}
    return delivery_rows(tx, [papers[paper_id] for paper_id in ids])


def arriving(viewer: Viewer, cursor: str | None, size: int) -> Page[Awaited]:
    """The week's deliveries, and the orders that have no supplier, by day. The cursor holds a key for each."""
    choice, keys = choose(viewer), key_in(cursor)
    with viewer.reading() as tx:
        watch, choice = watch_on(tx.today), choice._replace(placed_under=tx.policy)
        lorries = paging.awaited_purchase_orders(tx.connection, choice, Window(size, keys[:_KEY_PARTS]), watch)
        loose = paging.awaited_orders(tx.connection, choice, Window(size, keys[_KEY_PARTS:]), watch)
        rows = _awaited_deliveries(tx, lorries.ids)
        for line in _awaited_lines(tx, [order for _, order in orders_by_id(tx.connection, loose.ids)]).values():
            rows.append(_awaited(tx, line.row, [line]))
    rows = sorted((row for row in rows if row.awaited), key=lambda row: row.awaited[0].row.due)
    if not (lorries.last or loose.last):
        return Page(rows)
    return Page(rows, cursor_after((*(lorries.last or _ENDED), *(loose.last or _ENDED))))


def _awaited_deliveries(tx: Transaction, ids: list[int]) -> list[Awaited]:
    lines = defaultdict(list)
    for order, line in _awaited_lines(tx, [order for _, order in lines_of(tx.connection, ids)]).items():
        lines[order.line.purchase_order_id].append(line)
    papers = purchase_orders_by_id(tx.connection, ids)
    return [_awaited(tx, row, lines[paper.id]) for paper, row in zip(papers, delivery_rows(tx, papers), strict=True)]


def _awaited_lines(tx: Transaction, orders: list[Order]) -> dict[Order, AwaitedLine]:
    to_come = {order: quantity for order in orders if (quantity := to_confirm(order, tx.policy))}
    named = {row.id: row for row in named_orders(tx.connection, ids=[order.id or 0 for order in to_come])}
    return {
        order: AwaitedLine(
            # The lorry comes on the day that the supplier knows of, though we may want it later by now.
            row=_agreed_row(tx, named[order.id or 0], order)._replace(due=to_date(awaited(order).due)),
            to_come=to_decimal(quantity),
            is_late=is_overdue(order, tx.today),
            is_assumed=bool(order.assumed) and not order.outstanding,
        )
        for order, quantity in to_come.items()
    }


def _awaited(tx: Transaction, row: DeliveryRow | OrderRow, lines: list[AwaitedLine]) -> Awaited:
    # What was assumed to have come long ago is no part of the next lorry.
    long_ago = to_date(watch_on(tx.today).assumed_since)
    lines = [line for line in lines if line.row.status == Status.OPEN or line.row.due >= long_ago] or lines
    through = max(to_date(tx.today), min((line.row.due for line in lines), default=row.due))
    lines = sorted((line._replace(is_next=line.row.due <= through) for line in lines), key=attrgetter("row.due"))
    quantity = sum((line.to_come for line in lines), Decimal(0))
    return Awaited(row, lines, len(lines), quantity, any(line.is_late for line in lines))
