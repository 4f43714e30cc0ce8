"""Which rows of a demand file are lines we already have.

A row with a ref is that line. A row without one is matched to a line from an earlier import with the
same item, location, project and due date: first those of equal quantity, then by position.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from planner.errors import InputError
from planner.service.commands.demands import still_open
from planner.service.commands.importing.batch import MERGE, Batch, Mark
from planner.store.catalogue import Item, item_of_each_point
from planner.store.demands import Demand, has_demands, imported_refs, revisions_of
from planner.units import Day, Quantity, to_date

_RECENT_DAYS = 31

Key = tuple[int, int | None, Day]


class DemandRows(NamedTuple):
    """Column by column, since a file may have millions of rows."""

    refs: list[str | None]
    items: list[Item]
    points: list[int]
    projects: list[int | None]
    quantities: list[Quantity]
    dues: list[Day]
    notes: list[str | None]
    known_on: list[Day | None]
    marks: list[Mark | None]

    def key(self, row: int) -> Key:
        return self.points[row], self.projects[row], self.dues[row]

    def says(self, row: int, demand: Demand | None) -> bool:
        return (
            demand is not None
            and not demand.cancelled
            and (self.key(row), self.quantities[row]) == (_key(demand), demand.quantity)
            and self.notes[row] in (None, demand.note)
        )


@dataclass(slots=True)
class Stored:
    current: Demand
    imported: Demand | None = None  # what a file last said of it
    claimed: bool = False


@dataclass
class News:
    added: list[int] = field(default_factory=list)
    revised: list[tuple[int, Demand]] = field(default_factory=list)
    cancelled: list[Demand] = field(default_factory=list)
    unchanged: int = 0
    overruled: int = 0  # unchanged in the file, but changed by a person since
    kept: dict[int, Demand] = field(default_factory=dict)  # by row

    def keep(self, rows: DemandRows, row: int, line: Stored) -> None:
        """The row is no news. One that has not changed never undoes a person's change."""
        self.unchanged += 1
        self.overruled += not rows.says(row, line.current)
        self.kept[row] = line.current
        line.claimed = True


def find_news(batch: Batch, rows: DemandRows) -> News:
    stored, news = _load(batch, rows), News()
    item_of = item_of_each_point(batch.tx.connection, {item.id for item in rows.items}) if stored else {}
    _match_by_ref(batch, rows, stored, item_of, news)
    batch.stop_on_problems()
    earlier = [line for line in stored.values() if line.imported]
    _keep_locations(batch, rows, earlier, item_of)
    _match_the_rest(batch, rows, earlier, news)
    news.added.sort()
    batch.note(news.overruled, "line(s) were changed by hand since their import, and stay so.", "changed_by_hand")
    if batch.choices.overdue:
        batch.note(
            sum(line.is_history for line in news.kept.values()),
            "row(s) are stored as history, and stay so. Enter any that is owed as a new demand.",
            "stays_history",
        )
    elif batch.choices.history:
        planned = (line for line in news.kept.values() if not (line.is_history or line.cancelled))
        past = [line for line in planned if line.due < batch.tx.today]
        batch.note(
            len(still_open(batch.tx, past)),
            "row(s) are stored as owed, and stay so. Cancel any that was met.",
            "stays_owed",
        )
    return news


def _load(batch: Batch, rows: DemandRows) -> dict[str, Stored]:
    """The lines with the file's refs, and those that earlier imports stored for its projects."""
    connection = batch.tx.connection
    if not has_demands(connection):
        return {}
    only_ours = all(rows.refs) and not batch.choices.replace  # then only lines that had no ref can be in doubt
    refs = {*imported_refs(connection, _projects(batch, rows), only_ours=only_ours), *filter(None, rows.refs)}
    stored: dict[str, Stored] = {}
    for demand in revisions_of(connection, refs):
        line = stored.setdefault(demand.ref, Stored(demand))
        line.current = demand
        if demand.imported:
            line.imported = demand
    return stored


def _projects(batch: Batch, rows: DemandRows) -> set[int | None]:
    """Those that the file speaks for, if only to say that they need nothing."""
    names = batch.table.wide_projects
    known = (batch.places.known_project(name) for name in names if name)
    return {*rows.projects, *(project.id for project in known if project), *([None] if None in names else [])}


def _match_by_ref(
    batch: Batch, rows: DemandRows, stored: dict[str, Stored], item_of: dict[int, int], news: News
) -> None:
    first_rows: dict[str, int] = {}
    for row, ref in enumerate(rows.refs):
        if ref is None:
            continue
        line = stored.get(ref)
        if line:
            _fill_in(batch, rows, row, line.current, item_of)
        if (first := first_rows.setdefault(ref, row)) != row:
            _check_repeat(batch, rows, row, first)
            news.unchanged += 1
        elif rows.marks[row] is Mark.CANCELLED and line and not line.current.cancelled:
            news.cancelled.append(line.current)
            line.claimed = True
        elif rows.marks[row] is Mark.CANCELLED:
            news.unchanged += 1
        elif line is None:
            news.added.append(row)
        elif rows.says(row, line.current) or rows.says(row, line.imported):
            news.keep(rows, row, line)
        else:
            if line.current.cancelled and not line.current.imported:
                cause = f"{ref} was cancelled on {to_date(line.current.known_on)}. Remove the row, or use a new ref."
                batch.complain(row, "ref", cause)
            news.revised.append((row, line.current))
            line.claimed = True


def _fill_in(batch: Batch, rows: DemandRows, row: int, current: Demand, item_of: dict[int, int]) -> None:
    """What the file does not say of a known line stays as it is."""
    columns = batch.table.columns
    if "project" not in columns:
        rows.projects[row] = current.project_id
    same_owner = (rows.items[row].id, rows.projects[row]) == (
        item_of.get(current.stock_point_id),
        current.project_id,
    )
    if same_owner and not ("location" in columns and columns["location"][row]):
        rows.points[row] = current.stock_point_id


def _keep_locations(batch: Batch, rows: DemandRows, earlier: list[Stored], item_of: dict[int, int]) -> None:
    """A row that leaves its location to its project is the same line after the project has moved."""
    stored = {_key(line.imported or line.current) for line in earlier if not line.claimed}
    if not stored:
        return
    in_file = {rows.key(row) for row in range(len(rows.refs))}
    elsewhere = {(item_of.get(point), project, due): point for point, project, due in stored - in_file}
    for row, location in enumerate(batch.table.column("location") if elsewhere else ()):
        if rows.projects[row] and not (location or rows.refs[row] or rows.key(row) in stored):
            rows.points[row] = elsewhere.get((rows.items[row].id, *rows.key(row)[1:]), rows.points[row])


def _check_repeat(batch: Batch, rows: DemandRows, row: int, first: int) -> None:
    if any(
        column[row] != column[first] for column in (rows.points, rows.projects, rows.quantities, rows.dues, rows.marks)
    ):
        cause = (
            f"{rows.refs[row]} is also on line {batch.table.lines[first]}, with other values. Give each its own ref."
        )
        batch.complain(row, "ref", cause)


def _match_the_rest(batch: Batch, rows: DemandRows, earlier: list[Stored], news: News) -> None:
    by_key: dict[Key, list[Stored]] = defaultdict(list)
    for line in earlier:
        for key in () if line.claimed else {_key(line.current), _key(line.imported or line.current)}:
            by_key[key].append(line)

    def free(row: int) -> Iterator[Stored]:
        return (line for line in by_key.get(rows.key(row), ()) if not line.claimed)

    refless = [row for row, ref in enumerate(rows.refs) if ref is None]
    wanted = [row for row in refless if rows.marks[row] is not Mark.CANCELLED]
    repeated = bool(wanted) and batch.was_imported_before((*rows.key(row), rows.quantities[row]) for row in wanted)
    # An old file speaks of lines as they were imported, a new one more likely of lines as they are now.
    unmatched = wanted
    for version in ("imported", "current") if repeated else ("current", "imported"):
        rest = []
        for row in unmatched:
            if same := next((line for line in free(row) if rows.says(row, getattr(line, version))), None):
                news.keep(rows, row, same)
            else:
                rest.append(row)
        unmatched = rest
    for row in (row for row in refless if rows.marks[row] is Mark.CANCELLED):
        if same := next((line for line in free(row) if rows.says(row, line.current)), None):
            news.cancelled.append(same.current)
            same.claimed = True
    for row in unmatched:
        if batch.choices.replace and (same := next((line for line in free(row) if not line.current.cancelled), None)):
            news.revised.append((row, same.current))
            same.claimed = True
        else:
            news.added.append(row)

    projects = _projects(batch, rows)
    left = [line.current for line in earlier if not line.claimed and line.current.project_id in projects]
    left = [line for line in left if not (line.cancelled or line.is_history)]
    missing = still_open(batch.tx, left)
    if batch.choices.replace:
        news.cancelled += missing
    elif not batch.choices.add:
        overlaps = len(unmatched) < len(wanted) or bool(missing)
        changed = bool(unmatched) or (bool((wanted or batch.table.wide_projects) and missing) and not repeated)
        lookalike = bool(by_key) and any(not line.current.cancelled for row in news.added for line in free(row))
        if lookalike or (changed and overlaps):
            raise InputError(
                "Nothing was stored: an earlier import has lines for the same projects, and this file differs. "
                "Say whether it replaces them (revises them, and cancels open lines no longer there) or comes on top.",
                code="file_differs",
                field="merge",
                choices=MERGE,
            )
    _note_possible_slips(batch, rows, unmatched, set(left) - set(missing))


def _note_possible_slips(batch: Batch, rows: DemandRows, new: list[int], issued: set[Demand]) -> None:
    """Without refs, work that slipped after its date looks just like more tx."""
    recent = {line[2:5]: line.ref for line in issued if line.due >= batch.tx.today - _RECENT_DAYS}
    keys = ((rows.points[row], rows.projects[row], rows.quantities[row]) for row in new if recent)
    refs = sorted({recent[key] for key in keys if key in recent})
    batch.note(
        len(refs),
        f"line(s) assumed issued have left the file, which has the same again later: {', '.join(refs[:10])}. "
        "If that work slipped, cancel them, so that their material is not bought twice.",
        "possible_slip",
    )


def _key(demand: Demand) -> Key:
    return demand.stock_point_id, demand.project_id, demand.due
