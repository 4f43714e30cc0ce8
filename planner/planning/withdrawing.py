"""What becomes of a line's material when the line is changed or cancelled."""

from planner.planning.model import EarlyIssue, Line, StockPoint
from planner.planning.stock import issue, issues_of, offset_counts
from planner.units import Day


def withdraw(point: StockPoint, day: Day, line: Line, still_past: list[Line]) -> None:
    """Its issues return to stock. A revision whose date has passed too takes them over: they were used all the same."""
    parts = issues_of(point, line)
    if line.issued:
        issue(point, day, line, -line.issued)
    heirs = [revision for revision in still_past if revision.due == line.due]
    for revision, part in _hand_over(point, day, parts, still_past):
        if quantity := min(part.quantity, point.on_hand):
            issue(point, day, revision, quantity)
            revision.issued_on = max(part.day, revision.due)
            if revision.issued_on <= point.counted_through:
                point.early_issues.append(EarlyIssue(revision.id, revision.issued_on, quantity))
            heirs.append(revision)
    # The share met on time counts a demand once, however often it is revised.
    for revision in [revision for revision in heirs if revision.on_time is None][:1]:
        revision.on_time = line.on_time
        point.journal.lines[revision.id] = revision


def _hand_over(
    point: StockPoint, day: Day, parts: list[EarlyIssue], still_past: list[Line]
) -> list[tuple[Line, EarlyIssue]]:
    """Share out the returned parts, and take back from the counts whatever the change explains."""
    wanted = {revision: revision.quantity - revision.issued for revision in still_past}
    taken = []
    for part in parts:
        left = part.quantity
        for revision in still_past:
            if quantity := min(left, wanted[revision]):
                # A count between the two dates found the material still there, and a later one found it gone.
                unused = offset_counts(point, day, quantity, part.day, before=revision.due)
                offset_counts(point, day, -unused, revision.due)
                taken.append((revision, part._replace(quantity=quantity)))
                wanted[revision] -= quantity
                left -= quantity
        offset_counts(point, day, left, part.day)
    return taken
