"""Movements of stock. Each goes into the ledger, and none leaves the stock negative."""

from collections.abc import Iterable
from operator import attrgetter

from planner.planning.model import EarlyIssue, Kind, Line, Movement, Order, StockPoint
from planner.units import NEVER, Day, Quantity

oldest_first = attrgetter("due", "id")


def move(
    point: StockPoint,
    day: Day,
    kind: Kind,
    quantity: Quantity,
    order: Order | None = None,
    line: Line | None = None,
) -> None:
    point.on_hand += quantity
    point.journal.movements.append(Movement(day, kind, quantity, order, line))


def issue(point: StockPoint, day: Day, line: Line, quantity: Quantity) -> None:
    """Issue to a demand line, or take back from it with a negative quantity."""
    move(point, day, Kind.ISSUE if quantity > 0 else Kind.RETURN, -quantity, line=line)
    line.issued += quantity
    if quantity > 0:
        line.issued_on = day
    point.journal.lines[line.id] = line
    point.posting(day, line.project, point.terms_on(day).id).issued += quantity


def issues_of(point: StockPoint, line: Line) -> list[EarlyIssue]:
    """What the line has been issued, in parts with a count between them, oldest first."""
    parts, left = [], line.issued
    for part in point.early_issues:
        if part.line_id == line.id and left:
            parts.append(part._replace(quantity=min(part.quantity, left)))
            left -= parts[-1].quantity
    return [*parts, EarlyIssue(line.id, line.issued_on, left)] if left and line.issued_on else parts


def offset_counts(point: StockPoint, day: Day, correction: Quantity, of_day: Day, before: Day = NEVER) -> Quantity:
    """Counts since `of_day` may have found this correction to that day already: do not book it twice.

    Returns how much of it they had found.
    """
    offset = 0
    for place, count in enumerate(point.counts):
        if of_day <= count.through < before:
            point.counts[place] = updated = count._replace(corrected=count.corrected + correction - offset)
            offset += updated.explained - count.explained
    if offset:
        move(point, day, Kind.COUNT, -offset)
    return offset


def take_back_issues(point: StockPoint, day: Day, shortfall: Quantity, finished: Iterable[Line]) -> None:
    """Issues that lose their cover are owed again, the latest first."""
    lines = {line.id: line for line in (*finished, *point.lines) if line.issued}
    for line in sorted(lines.values(), key=attrgetter("issued_on", "due", "id"), reverse=True):
        if shortfall <= 0:
            break
        if line not in point.lines:
            point.lines.append(line)
        quantity = min(line.issued, shortfall)
        issue(point, day, line, -quantity)
        shortfall -= quantity
        if line.on_time:
            line.on_time = False
            point.posting(day, line.project, point.terms_on(day).id).lines_late += 1
    point.lines.sort(key=oldest_first)
    if shortfall > 0:  # only a count can have removed the rest
        move(point, day, Kind.COUNT, shortfall)
