"""What must hold in any database, whatever has happened to it."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from sqlalchemy import ColumnElement, Executable, case, func, select

from planner.planning.model import Kind, Status
from planner.service.orders import order_number
from planner.service.session import Listing, Session, Work
from planner.store import tables as t
from planner.store.bulk import fetch, is_sqlite
from planner.store.catalogue import point_names

_POINT, _MOVE, _ORDER, _DEMAND, _POST = (
    table.c for table in (t.stock_points, t.movements, t.orders, t.demands, t.postings)
)
_MOST_SHOWN = 5


def check(session: Session) -> Listing:
    with session.reading() as work:
        results = [(rule, list(faults(work))) for rule, faults in _CHECKS.items()]
    rows = [(rule, not faults, len(faults), ", ".join(faults[:_MOST_SHOWN]) or None) for rule, faults in results]
    return Listing.of(("check", "ok", "faults", "examples"), rows)


def _totals(work: Work, query: Executable) -> dict[int, int]:
    return {key: int(total) for key, total in fetch(work.connection, query) if key is not None and total}


def _differing(one: dict[int, int], other: dict[int, int]) -> list[int]:
    return sorted(key for key in one | other if one.get(key, 0) != other.get(key, 0))


def _sum_by(work: Work, key: ColumnElement[Any], value: ColumnElement[Any] | int) -> dict[int, int]:
    return _totals(work, select(key, func.sum(value)).group_by(key))


def _named(work: Work, point_ids: list[int]) -> Iterator[str]:
    return map(str, point_names(work.connection, point_ids).values())


def _file_is_sound(work: Work) -> Iterator[str]:
    if is_sqlite(work.connection):
        yield from (text for (text,) in work.connection.exec_driver_sql("PRAGMA quick_check") if text != "ok")
        yield from (f"{row[0]} {row[1]}" for row in work.connection.exec_driver_sql("PRAGMA foreign_key_check"))


def _stock_equals_ledger(work: Work) -> Iterator[str]:
    ledger = _sum_by(work, _MOVE.stock_point_id, _MOVE.quantity)
    return _named(work, _differing(ledger, _sum_by(work, _POINT.id, _POINT.on_hand)))


def _stock_never_negative(work: Work) -> Iterator[str]:
    balance = func.sum(_MOVE.quantity).over(partition_by=_MOVE.stock_point_id, order_by=_MOVE.id)
    running = select(_MOVE.stock_point_id, balance.label("balance")).subquery()
    return _named(work, list(work.connection.scalars(select(running.c.stock_point_id).where(running.c.balance < 0))))


def _issues_equal_ledger(work: Work) -> Iterator[str]:
    ledger = _sum_by(work, _MOVE.demand_id, -_MOVE.quantity)
    issued = _totals(work, select(_DEMAND.id, _DEMAND.issued).where(_DEMAND.issued != 0))
    return (f"demand row {row_id}" for row_id in _differing(ledger, issued))


def _demand_is_issued_or_open(work: Work) -> Iterator[str]:
    stands = _DEMAND.withdrawn_on.is_(None) & ~_DEMAND.cancelled & ~_DEMAND.is_history
    expected = case((stands, _DEMAND.quantity), else_=0)
    return iter(work.connection.scalars(select(_DEMAND.ref).where(~_DEMAND.active, _DEMAND.issued != expected)).all())


def _one_current_revision(work: Work) -> Iterator[str]:
    current = func.sum(case((_DEMAND.withdrawn_on.is_(None), 1), else_=0))
    broken = (current != 1) | (func.count() != func.max(_DEMAND.revision))
    return iter(work.connection.scalars(select(_DEMAND.ref).group_by(_DEMAND.ref).having(broken)).all())


def _receipts_equal_ledger(work: Work) -> Iterator[str]:
    ledger = _sum_by(work, _MOVE.order_id, _MOVE.quantity)
    return map(order_number, _differing(ledger, _sum_by(work, _ORDER.id, _ORDER.received)))


def _orders_are_booked_once(work: Work) -> Iterator[str]:
    stored = _sum_by(work, _ORDER.stock_point_id, 1)
    bought = case((_ORDER.status == Status.OPEN.value, _ORDER.quantity), else_=_ORDER.received)
    pairs = (
        (stored, _sum_by(work, _POINT.id, _POINT.orders_placed)),
        (stored, _sum_by(work, _POST.stock_point_id, _POST.orders)),
        (_sum_by(work, _ORDER.stock_point_id, bought), _sum_by(work, _POST.stock_point_id, _POST.purchased)),
    )
    return _named(work, [point_id for pair in pairs for point_id in _differing(*pair)])


def _costs_follow_stock(work: Work) -> Iterator[str]:
    held: Counter[int] = Counter()
    owed: Counter[int] = Counter()
    for point_id, text in fetch(work.connection, select(_POINT.id, _POINT.levels).where(_POINT.levels.is_not(None))):
        held[point_id], owed[point_id] = (sum(dict(level).values()) for level in json.loads(text))
    through = work.books.settled_through
    settled_stock = _sum_by(work, _MOVE.stock_point_id, case((_MOVE.day <= through, _MOVE.quantity), else_=0))
    issues = case((_MOVE.kind.in_([Kind.ISSUE.value, Kind.RETURN.value]), -_MOVE.quantity), else_=0)
    pairs = (
        (held, _sum_by(work, _POST.stock_point_id, _POST.held)),
        (owed, _sum_by(work, _POST.stock_point_id, _POST.owed)),
        (
            settled_stock,
            _sum_by(work, _POST.stock_point_id, case((_POST.day <= through, _POST.held), else_=0)),
        ),
        (_sum_by(work, _MOVE.stock_point_id, issues), _sum_by(work, _POST.stock_point_id, _POST.issued)),
    )
    return _named(work, [point_id for pair in pairs for point_id in _differing(*pair)])


def _nothing_due_is_forgotten(work: Work) -> Iterator[str]:
    """Each open line's stock point is due for a visit by the day after the line."""
    overslept = (_POINT.wake_on > _DEMAND.due + 1) & (_POINT.wake_on > _DEMAND.active_from)
    tomorrow = (work.books.last_run_day or 0) + 1
    query = select(_DEMAND.ref).join_from(t.demands, t.stock_points)
    return iter(work.connection.scalars(query.where(_DEMAND.active, overslept, _POINT.wake_on > tomorrow)).all())


_CHECKS = {
    "the file and its links are sound": _file_is_sound,
    "stock equals the ledger": _stock_equals_ledger,
    "stock was never negative": _stock_never_negative,
    "issues equal the ledger": _issues_equal_ledger,
    "each unit of demand is issued once or still open": _demand_is_issued_or_open,
    "each demand has one current revision": _one_current_revision,
    "receipts equal the ledger": _receipts_equal_ledger,
    "each order is booked once": _orders_are_booked_once,
    "costs follow the stock": _costs_follow_stock,
    "no open demand is left out of the runs": _nothing_due_is_forgotten,
}
