"""Purchase orders, and the frozen copies of what was sent."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, case, exists, func, select, true

from planner.store import tables as t
from planner.store.bulk import among, append_records, fetch, fetch_records, select_record, update_records
from planner.store.deliveries import Stop
from planner.store.orders import IS_OPEN, IS_UNTOLD, STANDS
from planner.units import BEGINNING, NEVER, Day, Money, Quantity

_PAPER, _COPY, _ORDER = t.purchase_orders.c, t.copies.c, t.orders.c
_IS_ITS_LINE = _ORDER.purchase_order_id == _PAPER.id
_IS_LAST_COPY = (_COPY.purchase_order_id == _PAPER.id) & (_COPY.revision == _PAPER.copies - 1)
_DUE = func.coalesce(
    select(func.min(case((IS_OPEN, _ORDER.due)))).where(_IS_ITS_LINE).scalar_subquery(),
    select(func.max(case((STANDS, _ORDER.due)))).where(_IS_ITS_LINE).scalar_subquery(),
    select(func.max(_ORDER.due)).where(_IS_ITS_LINE).scalar_subquery(),
    _PAPER.due,
)
# An empty draft is not listed.
IS_LISTED = (
    (_PAPER.copies > 0)
    | _PAPER.must_resend
    | exists().where(_IS_ITS_LINE, STANDS | _ORDER.has_news)
    | exists().where(t.deliveries.c.shown_on == _PAPER.id)
)


class PurchaseOrder(NamedTuple):
    id: int
    supplier_id: int
    location_id: int
    due: Day
    copies: int = 0
    must_resend: bool = False


class Copy(NamedTuple):
    id: int
    purchase_order_id: int
    revision: int
    sent_at: str | None
    sent_to: str | None
    sending_at: str | None
    address: str | None


class LineSummary(NamedTuple):
    purchase_order_id: int
    stands: bool
    is_open: bool
    has_news: bool
    is_only_assumed: bool  # to have been placed, and to have come
    assumed: Quantity
    quantity: Quantity  # that is paid for
    price: Money
    pack_prices: str | None


def purchase_order_number(purchase_order_id: int) -> str:
    return f"DL-{purchase_order_id:06d}"


def purchase_orders_by_id(connection: Connection, ids: Collection[int]) -> list[PurchaseOrder]:
    return _find(connection, among(connection, _PAPER.id, ids))


def listed_purchase_orders(
    connection: Connection, due: tuple[Day, Day] = (BEGINNING, NEVER), ids: Collection[int] | None = None
) -> list[PurchaseOrder]:
    chosen = true() if ids is None else among(connection, _PAPER.id, ids)
    return _find(connection, _PAPER.due.between(*due), chosen, IS_LISTED)


def _find(connection: Connection, *conditions: ColumnElement[bool]) -> list[PurchaseOrder]:
    """By due date."""
    query = select_record(PurchaseOrder, t.purchase_orders).where(*conditions).order_by(_PAPER.due, _PAPER.id)
    return fetch_records(connection, PurchaseOrder, query)


def start_drafts(connection: Connection, stops: Sequence[Stop]) -> range:
    return append_records(connection, t.purchase_orders, [PurchaseOrder(id=0, **stop._asdict()) for stop in stops])


def save_purchase_order(connection: Connection, purchase_order: PurchaseOrder) -> None:
    update_records(connection, t.purchase_orders, [purchase_order], only=("copies", "must_resend"))


def oldest_with_an_open_line(
    connection: Connection, stops: Collection[Stop], but_for: Collection[int]
) -> dict[Stop, int]:
    """The purchase order for each of these stops that has one, leaving out the orders `but_for`."""
    open_lines = (
        select(_ORDER.due, _ORDER.purchase_order_id)
        .where(
            IS_OPEN, among(connection, _ORDER.due, {stop.due for stop in stops}), ~among(connection, _ORDER.id, but_for)
        )
        .distinct()
        .subquery()
    )
    query = (
        select(_PAPER.supplier_id, _PAPER.location_id, open_lines.c.due, func.min(_PAPER.id))
        .join_from(open_lines, t.purchase_orders, open_lines.c.purchase_order_id == _PAPER.id)
        .group_by(_PAPER.supplier_id, _PAPER.location_id, open_lines.c.due)
    )
    return {Stop(supplier, location, due): oldest for supplier, location, due, oldest in fetch(connection, query)}


def refresh_dues(connection: Connection, ids: Collection[int]) -> None:
    if ids:
        connection.execute(t.purchase_orders.update().where(among(connection, _PAPER.id, ids)).values(due=_DUE))


def with_a_wrong_due(connection: Connection) -> list[int]:
    return list(connection.scalars(select(_PAPER.id).where(_PAPER.due != _DUE)))


def line_summaries(connection: Connection, ids: Collection[int]) -> Iterator[LineSummary]:
    query = select_record(
        LineSummary,
        t.orders,
        stands=STANDS,
        is_open=IS_OPEN,
        is_only_assumed=IS_UNTOLD & (_ORDER.assumed > 0) & _ORDER.receipts.is_(None),
        quantity=case((_ORDER.status == "closed", _ORDER.received), else_=_ORDER.quantity) - _ORDER.replaced,
    )
    return map(LineSummary._make, fetch(connection, query.where(among(connection, _ORDER.purchase_order_id, ids))))


def with_news_that_stays_confirmed(connection: Connection) -> set[int]:
    return set(
        connection.scalars(select(_ORDER.purchase_order_id).where(_ORDER.has_news == true(), _ORDER.stays_confirmed))
    )


def maybe_waiting(connection: Connection, addresses: dict[int, str | None]) -> set[int]:
    """Those with news in a line or of their location's address, and those whose last mail is in doubt."""
    ids = set(connection.scalars(select(_ORDER.purchase_order_id).where(_ORDER.has_news == true())))
    ids.update(connection.scalars(select(_PAPER.id).where(_PAPER.must_resend)))
    sent = select(_PAPER.id, _PAPER.location_id, _COPY.address).join_from(t.copies, t.purchase_orders, _IS_LAST_COPY)
    ids.update(row.id for row in connection.execute(sent.where(_COPY.sent_at.is_(None))))
    to_come = sent.where(_PAPER.id.in_(select(_ORDER.purchase_order_id).where(IS_OPEN)))
    ids.update(row.id for row in connection.execute(to_come) if row.address != addresses[row.location_id])
    return ids


def suppliers_sent_to(connection: Connection) -> set[int]:
    was_sent = exists().where(_PAPER.supplier_id == t.suppliers.c.id, _PAPER.copies > 0)
    return set(connection.scalars(select(t.suppliers.c.id).where(was_sent)))


def last_copies(connection: Connection, ids: Collection[int]) -> dict[int, Copy]:
    """By purchase order."""
    query = select_record(Copy, t.copies).join_from(t.purchase_orders, t.copies, _IS_LAST_COPY)
    found = fetch_records(connection, Copy, query.where(among(connection, _PAPER.id, ids)))
    return {copy.purchase_order_id: copy for copy in found}


def copy_content(connection: Connection, purchase_order_id: int, revision: int) -> str | None:
    content = connection.scalar(select(_COPY.content).filter_by(purchase_order_id=purchase_order_id, revision=revision))
    return None if content is None else str(content)


def add_copy(connection: Connection, copy: Copy, content: str) -> Copy:
    return copy._replace(id=append_records(connection, t.copies, [copy], content=lambda _: content)[0])


def save_copy(connection: Connection, copy: Copy) -> None:
    update_records(connection, t.copies, [copy], only=("sent_at", "sent_to", "sending_at"))


def drop_copy(connection: Connection, copy: Copy) -> None:
    """Only one that certainly reached nobody."""
    connection.execute(t.copies.delete().where(_COPY.id == copy.id))


def editions(connection: Connection, ids: Collection[int]) -> dict[int, str]:
    """By purchase order: a text that changes whenever a line is added or a person changes one."""
    events = t.events.c
    its_event = (events.stock_point_id == _ORDER.stock_point_id) & (events.order_id == _ORDER.id)
    query = select(_ORDER.purchase_order_id, func.max(_ORDER.id), func.max(events.id))
    query = query.outerjoin_from(t.orders, t.events, its_event).where(among(connection, _ORDER.purchase_order_id, ids))
    rows = fetch(connection, query.group_by(_ORDER.purchase_order_id))
    return {paper_id: f"{last_line}.{last_event}" for paper_id, last_line, last_event in rows}
