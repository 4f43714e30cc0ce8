"""What must hold in any database, whatever has happened to it."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from sqlalchemy import ColumnElement, Connection, Executable, case, func, select

from planner.planning.deliveries import rebook
from planner.planning.model import Kind, Status
from planner.store import tables as t
from planner.store.books import read_books
from planner.store.bulk import fetch, is_sqlite
from planner.store.catalogue import point_names
from planner.store.deliveries import cargo_of, deliveries_by_id
from planner.store.orders import order_number, orders_unlike_their_news
from planner.store.purchase_orders import purchase_order_number, with_a_wrong_due
from planner.units import to_date

_POINT = t.stock_points.c
_MOVE = t.movements.c
_ORDER = t.orders.c
_DEMAND = t.demands.c
_POST = t.postings.c


def find_faults(connection: Connection) -> dict[str, list[str]]:
    """For each check, whatever breaks it."""
    return {check: list(faults(connection)) for check, faults in _CHECKS.items()}


def _totals(connection: Connection, query: Executable) -> dict[int, int]:
    return {key: int(total) for key, total in fetch(connection, query) if key is not None and total}


def _differing(left: dict[int, int], right: dict[int, int]) -> list[int]:
    return sorted(key for key in left | right if left.get(key, 0) != right.get(key, 0))


def _sum_by(connection: Connection, key: ColumnElement[Any], value: ColumnElement[Any] | int) -> dict[int, int]:
    return _totals(connection, select(key, func.sum(value)).group_by(key))


def _posted(connection: Connection, value: ColumnElement[Any]) -> dict[int, int]:
    return _sum_by(connection, _POST.stock_point_id, value)


def _named(connection: Connection, point_ids: list[int]) -> Iterator[str]:
    return map(str, point_names(connection, point_ids).values())


def _file_is_sound(connection: Connection) -> Iterator[str]:
    if is_sqlite(connection):
        yield from (text for (text,) in connection.exec_driver_sql("PRAGMA quick_check") if text != "ok")
        yield from (f"{row.table} {row.rowid}" for row in connection.exec_driver_sql("PRAGMA foreign_key_check"))


def _stock_equals_ledger(connection: Connection) -> Iterator[str]:
    ledger = _sum_by(connection, _MOVE.stock_point_id, _MOVE.quantity)
    return _named(connection, _differing(ledger, _sum_by(connection, _POINT.id, _POINT.on_hand)))


def _stock_never_negative(connection: Connection) -> Iterator[str]:
    balance = func.sum(_MOVE.quantity).over(partition_by=_MOVE.stock_point_id, order_by=_MOVE.id)
    running = select(_MOVE.stock_point_id, balance.label("balance")).subquery()
    return _named(connection, list(connection.scalars(select(running.c.stock_point_id).where(running.c.balance < 0))))


def _issues_equal_ledger(connection: Connection) -> Iterator[str]:
    ledger = _sum_by(connection, _MOVE.demand_id, -_MOVE.quantity)
    issued = _totals(connection, select(_DEMAND.id, _DEMAND.issued).where(_DEMAND.issued != 0))
    return (f"demand row {row_id}" for row_id in _differing(ledger, issued))


def _demand_is_issued_or_open(connection: Connection) -> Iterator[str]:
    stands = _DEMAND.withdrawn_on.is_(None) & ~_DEMAND.cancelled & ~_DEMAND.is_history
    expected = case((stands, _DEMAND.quantity), else_=0)
    return iter(connection.scalars(select(_DEMAND.ref).where(~_DEMAND.active, _DEMAND.issued != expected)).all())


def _one_current_revision(connection: Connection) -> Iterator[str]:
    current = func.sum(case((_DEMAND.withdrawn_on.is_(None), 1), else_=0))
    broken = (current != 1) | (func.count() != func.max(_DEMAND.revision))
    return iter(connection.scalars(select(_DEMAND.ref).group_by(_DEMAND.ref).having(broken)).all())


def _receipts_equal_ledger(connection: Connection) -> Iterator[str]:
    ledger = _sum_by(connection, _MOVE.order_id, _MOVE.quantity)
    return map(order_number, _differing(ledger, _sum_by(connection, _ORDER.id, _ORDER.received - _ORDER.returned)))


def _orders_are_booked_once(connection: Connection) -> Iterator[str]:
    stored = _sum_by(connection, _ORDER.stock_point_id, 1)
    bought = case((_ORDER.status == Status.OPEN.value, _ORDER.quantity), else_=_ORDER.received) - _ORDER.returned
    pairs = (
        (stored, _sum_by(connection, _POINT.id, _POINT.orders_placed)),
        (stored, _posted(connection, _POST.orders)),
        (_sum_by(connection, _ORDER.stock_point_id, bought), _posted(connection, _POST.purchased)),
    )
    return _named(connection, [point_id for pair in pairs for point_id in _differing(*pair)])


def _deliveries_are_booked_once(connection: Connection) -> Iterator[str]:
    deliveries = deliveries_by_id(connection, None)
    cargo = cargo_of(connection, [delivery.id for delivery in deliveries])
    booked: Counter[int] = Counter()
    for delivery in deliveries:
        charges = delivery.charges()
        for (point_id, _, _), amount in charges.booked.items():
            booked[point_id] += amount
        if any(cost.delivery_cost for _, cost in rebook(charges, [load for load, _ in cargo[delivery.id]])):
            yield purchase_order_number(delivery.shown_on) if delivery.shown_on else f"that of {to_date(delivery.due)}"
    yield from _named(connection, _differing(booked, _posted(connection, _POST.delivery_cost)))


def _purchase_orders_follow_their_lines(connection: Connection) -> Iterator[str]:
    yield from map(purchase_order_number, with_a_wrong_due(connection))
    yield from map(order_number, orders_unlike_their_news(connection))


def _costs_follow_stock(connection: Connection) -> Iterator[str]:
    held: Counter[int] = Counter()
    owed: Counter[int] = Counter()
    for point_id, text in fetch(connection, select(_POINT.id, _POINT.levels).where(_POINT.levels.is_not(None))):
        held[point_id], owed[point_id] = (sum(dict(level).values()) for level in json.loads(text))
    through = read_books(connection).settled_through
    settled_stock = _sum_by(connection, _MOVE.stock_point_id, case((_MOVE.day <= through, _MOVE.quantity), else_=0))
    issues = case((_MOVE.kind.in_([Kind.ISSUE.value, Kind.RETURN.value]), -_MOVE.quantity), else_=0)
    pairs = (
        (held, _posted(connection, _POST.held)),
        (owed, _posted(connection, _POST.owed)),
        (settled_stock, _posted(connection, case((_POST.day <= through, _POST.held), else_=0))),
        (_sum_by(connection, _MOVE.stock_point_id, issues), _posted(connection, _POST.issued)),
    )
    return _named(connection, [point_id for pair in pairs for point_id in _differing(*pair)])


def _waiting_is_booked_once(connection: Connection) -> Iterator[str]:
    pairs = (
        (_sum_by(connection, _DEMAND.stock_point_id, _DEMAND[name]), _posted(connection, _POST[name]))
        for name in ("late_days", "late_cost")
    )
    return _named(connection, [point_id for pair in pairs for point_id in _differing(*pair)])


def _nothing_due_is_forgotten(connection: Connection) -> Iterator[str]:
    """Each open demand's stock point is to be visited by the day after it falls due."""
    overslept = (_POINT.wake_on > _DEMAND.due + 1) & (
        _POINT.wake_on > func.coalesce(_DEMAND.withdrawn_on, _DEMAND.active_from)
    )
    books = read_books(connection)
    tomorrow = max((books.last_run_day or 0) + 1, books.open_day or 0)
    query = select(_DEMAND.ref).join_from(t.demands, t.stock_points)
    return iter(connection.scalars(query.where(_DEMAND.active, overslept, _POINT.wake_on > tomorrow)).all())


_CHECKS = {
    "the file and its links are sound": _file_is_sound,
    "stock equals the ledger": _stock_equals_ledger,
    "stock was never negative": _stock_never_negative,
    "issues equal the ledger": _issues_equal_ledger,
    "each unit of demand is issued once or still open": _demand_is_issued_or_open,
    "each demand has one current revision": _one_current_revision,
    "receipts equal the ledger": _receipts_equal_ledger,
    "each order is booked once": _orders_are_booked_once,
    "each delivery is booked once": _deliveries_are_booked_once,
    "purchase orders follow their lines": _purchase_orders_follow_their_lines,
    "costs follow the stock": _costs_follow_stock,
    "each day of waiting is booked once": _waiting_is_booked_once,
    "no open demand is left out of the runs": _nothing_due_is_forgotten,
}
