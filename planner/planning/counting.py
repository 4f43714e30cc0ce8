"""A stock count, which replaces what the ledger assumed."""

from collections.abc import Sequence

from planner.errors import InputError
from planner.planning.model import Count, Kind, Line, StockPoint
from planner.planning.settling import is_assumed, receive_and_issue
from planner.planning.stock import issues_of, move, take_back_issues
from planner.planning.terms import Policy
from planner.units import Day, Quantity

_COUNTS_REMEMBERED = 20


def count_stock(
    point: StockPoint,
    today: Day,
    counted: Quantity,
    at: str | None,
    received_today: Quantity,
    finished: Sequence[Line],
    policy: Policy,
) -> Quantity:
    """Book the count, `at` the "start" or "end" of today, and return the difference it found.

    `finished` holds the lines that an earlier count today saw fully issued.
    """
    counted_at_end = point.counted_through >= today
    if at is None and (received_today or counted_at_end or _moves_today(point, today, policy)):
        raise InputError(
            "Today has receipts or issues due. Say whether the count is from before them or after them.",
            code="count_time_unclear",
            field="at",
            choices=("start", "end"),
        )
    used = 0
    if at == "end":
        if counted_at_end and point.counts and point.counts[-1].through == today:
            _reconsider_use(point, today, counted, finished)
        if used := _used_unrecorded(point, today, counted, policy):
            move(point, today, Kind.COUNT, used)
        receive_and_issue(point, today, policy)
        difference = counted - point.on_hand
    elif counted_at_end:
        raise InputError(
            "This stock was already counted at the end of today. Give another count from then.",
            code="counted_at_end",
            field="at",
            choices=["end"],
        )
    else:
        difference = counted + received_today - point.on_hand
    move(point, today, Kind.COUNT, difference)
    difference += used
    point.counted_through = today if at == "end" else today - 1
    _remember(point, Count(point.counted_through, difference, used=used))
    return difference


def _remember(point: StockPoint, count: Count) -> None:
    if point.counts and point.counts[-1].through == count.through and not point.counts[-1].corrected:
        again = point.counts.pop()
        count = count._replace(found=count.found + again.found, used=count.used + again.used)
    point.counts = [kept for kept in (*point.counts, count) if kept.found][-_COUNTS_REMEMBERED:]
    still_open = {line.id for line in point.lines}
    finished = [part for part in point.early_issues if part.line_id not in still_open]
    point.early_issues = finished[-_COUNTS_REMEMBERED:] + [p for line in point.lines for p in issues_of(point, line)]


def _used_unrecorded(point: StockPoint, today: Day, counted: Quantity, policy: Policy) -> Quantity:
    """What today's demand took beyond the records, if more than that is left after it. Else it stays owed."""
    arriving = sum(order.quantity for order in point.orders if order.due <= today and is_assumed(order, policy))
    due = [(line.due, line.quantity - line.issued) for line in point.lines if line.due <= today]
    short = sum(wanted for _, wanted in due) - point.on_hand - arriving
    return short if 0 < short <= min(counted, sum(wanted for day, wanted in due if day == today)) else 0


def _reconsider_use(point: StockPoint, today: Day, counted: Quantity, finished: Sequence[Line]) -> None:
    """The count that made today's demand seem met was mistyped, so that demand is owed again."""
    earlier = point.counts[-1]
    if counted < earlier.used:
        on_hand = point.on_hand
        take_back_issues(point, today, earlier.used, finished)
        move(point, today, Kind.COUNT, -point.on_hand)
        point.counts[-1] = earlier._replace(found=earlier.found - earlier.used - on_hand, used=0)


def _moves_today(point: StockPoint, today: Day, policy: Policy) -> bool:
    return any(line.due <= today and line.issued < line.quantity for line in point.lines) or any(
        order.due == today or (order.due < today and is_assumed(order, policy)) for order in point.orders
    )
