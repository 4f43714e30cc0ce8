"""What a demand file says that is not stored yet: new rows, changed ones, and lines that have left it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.identity import Key, Known, Matcher, Row, Says, Tie, ref_key
from planner.service.commands.importing.naming import Spellings
from planner.service.commands.importing.options import MERGE
from planner.service.ties import due_for
from planner.service.unissued import still_open
from planner.store.catalogue import Item, item_of_points, projects_by_key
from planner.store.demands import OUR_REF, StoredDemand, demands_like, has_demands, imported_open_demands
from planner.store.tasks import tasks_by_id
from planner.units import Day, Quantity, show, to_date

_RECENT_DAYS = 31


class DemandRows(NamedTuple):
    """Column by column, since a file may have millions of rows."""

    good: Sequence[int]
    refs: list[str | None]
    items: list[Item]
    points: list[int]
    projects: list[int | None]
    quantities: list[Quantity]
    dues: list[Day]
    notes: list[str | None]
    known_on: list[Day | None]
    marks: list[Mark | None]
    ties: list[Tie | None]

    def says(self, row: int) -> Says:
        return Says(
            self.items[row].id,
            self.projects[row],
            self.points[row],
            self.dues[row],
            self.quantities[row],
            self.ties[row],
        )


@dataclass
class News:
    added: list[int] = field(default_factory=list)
    revised: list[tuple[int, StoredDemand]] = field(default_factory=list)
    cancelled: list[StoredDemand] = field(default_factory=list)
    done: list[StoredDemand] = field(default_factory=list)
    kept: list[StoredDemand] = field(default_factory=list)
    unchanged: int = 0
    handles: set[str] = field(default_factory=set)  # of the stored lines that the file could concern
    refs_in_use: set[str | None] = field(default_factory=set)  # likewise, with the refs that they share


class Versions(NamedTuple):
    current: StoredDemand
    imported: StoredDemand | None


def tie_of(line: StoredDemand) -> Tie | None:
    return Tie(line.task_id, line.days_before) if line.task_id else None


def find_news(batch: Batch, rows: DemandRows) -> News:
    news = News()
    distinct = _without_repeats(batch, rows, news)
    plain = [row for row in distinct if not rows.refs[row] and rows.marks[row] is not Mark.CANCELLED]
    prints = (
        (rows.points[row], rows.projects[row], *(rows.ties[row] or [rows.dues[row]]), rows.quantities[row])
        for row in plain
    )
    is_old_file = bool(plain) and batch.was_imported_before(prints)
    scope = _projects(batch, rows, distinct)
    speaks_for_all = bool(plain or batch.table.wide_projects) or not any(rows.refs) or batch.choices.replace
    has_lines = has_demands(batch.tx.connection)
    if not has_lines:
        news.added = [row for row in distinct if rows.marks[row] is not Mark.CANCELLED]
        news.unchanged += len(distinct) - len(news.added)
        return news

    lines = _load(batch, rows, distinct, news)
    today, placed = batch.tx.today, batch.table.column("location")
    matcher = Matcher(
        (
            Row(
                row,
                rows.says(row),
                ref and ref_key(ref),
                bool(placed[row]),
                bool(rows.marks[row]),
                rows.dues[row] < today and not batch.choices.overdue,
            )
            for row in distinct
            for ref in [rows.refs[row]]
        ),
        lines,
    )
    matcher.find_sure(knows_projects="project" in batch.table.columns, is_old_file=is_old_file)
    matcher.find_doubtful(refs_name_lines=True)
    if not batch.choices.add:
        _suspect_slips(batch, matcher)
        matcher.suspect([line for line in matcher.listed() if line.is_open], lambda says: says[:2], planned=True)
        scope |= _suspect_across_projects(matcher, lines, scope, len(distinct))
    scope |= {line.now.project for line in matcher.sure.values()}
    gone = _gone(batch, rows, matcher, scope) if speaks_for_all else []
    _ask(batch, matcher, [] if is_old_file else gone)
    _sort_out(batch, rows, matcher, news)
    news.cancelled += gone if batch.choices.replace else []
    return news


def _without_repeats(batch: Batch, rows: DemandRows, news: News) -> Sequence[int]:
    """A ref's lines are told apart by item, project, location and date. History may repeat even those."""
    if len(numbered := set(rows.refs) - {None}) in (0, len(rows.refs) - rows.refs.count(None)):
        return rows.good
    first_rows: dict[object, int] = {}
    distinct = []
    for row in rows.good:
        ref, is_history = rows.refs[row], batch.choices.history and rows.dues[row] < batch.tx.today
        first = (
            first_rows.setdefault((ref, rows.says(row)[:4], rows.ties[row], rows.marks[row]), row)
            if ref in numbered
            else row
        )
        if first != row and rows.quantities[first] == rows.quantities[row]:
            news.unchanged += 1
        elif first == row or is_history:
            distinct.append(row)
        else:
            line_number = batch.table.line_numbers[first]
            cause = f"{ref} is also on line {line_number}, with another quantity. Give each its own ref."
            batch.complain(row, "ref", cause)
    batch.note(news.unchanged, "row(s) repeat another with the same ref, and count once.", "rows_skipped")
    return distinct


def _projects(batch: Batch, rows: DemandRows, distinct: Sequence[int]) -> set[int | None]:
    """Those that the file speaks for, if only to say that they need nothing."""
    names = batch.table.wide_projects
    known = Spellings(projects_by_key(batch.tx.connection), names)
    empty = (project.id for name in names if name and (project := known.get(name)))
    return {*(rows.projects[row] for row in distinct), *empty, *[None] * (None in names)}


def _load(batch: Batch, rows: DemandRows, distinct: Sequence[int], news: News) -> list[Known[Versions]]:
    tx = batch.tx
    refs = set(filter(None, rows.refs))
    stored: dict[str, Versions] = {}
    for demand in demands_like(tx.connection, refs, {rows.items[row].id for row in distinct}):
        earlier = stored.get(demand.ref)
        stored[demand.ref] = Versions(demand, demand if demand.imported else earlier and earlier.imported)
    news.handles = set(stored)
    news.refs_in_use = {*stored, *(line.current.their_ref for line in stored.values())} - {None}

    item_of = item_of_points(tx.connection, {one.stock_point_id for line in stored.values() for one in line if one})
    standing = (line.current for line in stored.values() if not (line.current.cancelled or line.current.is_history))
    open_refs = {line.ref for line in still_open(tx, [line for line in standing if line.issued < line.quantity])}

    tasks = tasks_by_id(tx.connection, {one.task_id for line in stored.values() for one in line if one and one.task_id})

    def says(line: StoredDemand) -> Says:
        due = due_for(tx, tasks[line.task_id], line.days_before) if line.task_id else line.due
        point = line.stock_point_id
        return Says(item_of[point], line.project_id, point, due, line.quantity, tie_of(line))

    return [
        Known(
            stored=Versions(now, imported),
            now=says(now),
            imported=says(imported) if imported and not imported.cancelled else None,
            refs=tuple(ref_key(ref) for ref in (now.ref, now.their_ref) if ref),
            has_ref=now.has_ref,
            is_live=not now.cancelled,
            is_open=now.ref in open_refs,
            is_foreign=now.source_id != batch.source_id and not is_named,
        )
        for now, imported in stored.values()
        for is_named in [now.ref in refs and bool(OUR_REF.fullmatch(now.ref))]
        if is_named or batch.compares_with(now.source_id)
    ]


def _suspect_slips(batch: Batch, matcher: Matcher[Versions]) -> None:
    """A line assumed used that has left the file, while the same comes later, is work that slipped."""
    today, choices = batch.tx.today, batch.choices
    keeps_its_past = any(not line.is_open and line.now.due < today for line in matcher.sure.values())
    if choices.history and not keeps_its_past:
        return
    used = [line for line in matcher.listed() if not (line.is_open or line.stored.current.is_history)]
    recent = [line for line in used if line.now.due >= today - _RECENT_DAYS]
    series = Counter((row.says[:2], row.says.quantity) for row in (*matcher.rows, *matcher.sure, *matcher.doubtful))
    slipped = matcher.suspect(recent, lambda says: (says[:2], says.quantity), planned=True)
    if keeps_its_past:
        matcher.suspect(recent, lambda says: says[:2], planned=True)
    elif not choices.overdue and (
        refs := [
            line.stored.current.ref for row, line in slipped.items() if series[row.says[:2], row.says.quantity] > 1
        ]
    ):
        text = (
            f"Lines assumed used have left the file, which has the same again later: {', '.join(refs[:10])}. "
            "Say whether they are history (used, and this is further work) or overdue (the work slipped)."
        )
        batch.ask(text, "past_rows", "past", ("history", "overdue"))


def _suspect_across_projects(
    matcher: Matcher[Versions], lines: list[Known[Versions]], scope: set[int | None], row_count: int
) -> set[int | None]:
    """A file may gain or lose its project column. Returns the projects that it then speaks for too."""

    def suspect(key: Key, *, loosely: bool) -> list[Known[Versions]]:
        found: list[Known[Versions]] = []
        for has_project in (False, True):
            others = [line for line in matcher.listed() if bool(line.now.project) != has_project]
            rows = [row for row in matcher.rows if bool(row.says.project) == has_project]
            found += matcher.suspect(
                [line for line in others if line.is_open or not loosely], key, rows, planned=loosely
            ).values()
        return found

    suspect(lambda says: (says.item, *says[3:5]), loosely=False)
    suspect(lambda says: (says.item, says.due), loosely=False)
    crossed = [line for row, line in matcher.doubtful.items() if bool(row.says.project) != bool(line.now.project)]
    has_own_list = any(line.imported and line.is_live and line.now.project in scope for line in lines)
    if len(crossed) < row_count / (2 if has_own_list else 3):
        return set()
    # It is that list again, so its other rows have been changed.
    crossed += suspect(lambda says: (says.item, says.quantity), loosely=True) + suspect(
        lambda says: says.item, loosely=True
    )
    return {line.now.project for line in crossed}


def _gone(batch: Batch, rows: DemandRows, matcher: Matcher[Versions], scope: set[int | None]) -> list[StoredDemand]:
    """The open lines that an earlier version of the file had. A line may be in a row that could not be read."""
    unread = (
        {item.id if item else None for row, item in enumerate(rows.items) if not batch.is_good(row)}
        if batch.bad_line_numbers
        else set()
    )
    if None in unread or not batch.bad_line_numbers <= set(batch.table.line_numbers if batch.bad_line_numbers else ()):
        return []
    today = batch.tx.today
    is_past = bool(rows.good) and all(rows.dues[row] < today for row in rows.good)  # so it says nothing of the future
    spoken_for = {line.stored.current.ref for line in (*matcher.sure.values(), *matcher.doubtful.values())}
    others = imported_open_demands(batch.tx.connection, scope, batch.source_id)
    others = [
        line
        for line in others
        if line.ref not in spoken_for and not (is_past and (line.due >= today or batch.choices.history))
    ]
    item_of = item_of_points(batch.tx.connection, {line.stock_point_id for line in others}) if unread else {}
    return still_open(batch.tx, [line for line in others if not unread or item_of[line.stock_point_id] not in unread])


def _ask(batch: Batch, matcher: Matcher[Versions], gone: list[StoredDemand]) -> None:
    meaning = "Say whether it replaces them (revises them, and cancels open lines no longer there) or comes on top."
    doubts = [(row.index, _describe(line.stored.current)) for row, line in matcher.doubtful.items()]
    batch.ask_which(doubts, f"So it differs from what is stored. {meaning}")
    if gone and not (doubts or batch.choices.replace or batch.choices.add):
        text = f"An earlier import has {len(gone):,} open line(s) for the same projects that this file lacks."
        batch.ask(f"{text} {meaning}", "file_differs", "merge", MERGE)


def _describe(line: StoredDemand) -> str:
    return f"{line.their_ref or line.ref} ({show(line.quantity)} due {to_date(line.due)})"


def _sort_out(batch: Batch, rows: DemandRows, matcher: Matcher[Versions], news: News) -> None:
    overruled = 0
    for row, line in matcher.sure.items():
        (current, imported), index = line.stored, row.index
        _fill_in(batch, rows, row, line)
        is_as = [
            says == rows.says(index) and rows.notes[index] in (None, one and one.note)
            for says, one in ((line.now, current), (line.imported, imported))
        ]
        is_as[0] = is_as[0] or _only_repeats_its_date(rows, index, line)
        if rows.marks[index] is Mark.CANCELLED and line.is_live:
            news.cancelled.append(current)
        elif rows.marks[index] is Mark.DONE and line.is_open:
            news.done.append(current)
        elif rows.marks[index] or (is_as[0] and line.is_live) or is_as[1] or _was_partly_used(batch, row, current):
            # A row that has not changed never undoes a person's change.
            overruled += not rows.marks[index] and not (is_as[0] and line.is_live)
            news.unchanged += 1
            news.kept.append(current)
        elif not line.is_live and not current.imported:
            cause = f"{current.ref} was cancelled on {to_date(current.known_on)}. Remove the row, or use a new ref."
            batch.complain(index, "ref", cause)
        else:
            news.revised.append((index, current))
    for row, line in matcher.doubtful.items() if batch.choices.replace else ():
        if row.says[:2] == line.now[:2] and not row.is_placed and row.says.project:
            rows.points[row.index] = line.now.point
        if _only_repeats_its_date(rows, row.index, line) and not row.ref:
            news.unchanged += 1
        else:
            news.revised.append((row.index, line.stored.current))
    for index, old in news.revised:
        if old.task_id and rows.ties[index] == tie_of(old):  # only its schedule moves it
            rows.dues[index] = old.due
    split_from = {(row.ref, row.says.item): line for row, line in matcher.sure.items() if row.ref}
    for row in matcher.rows if split_from and "project" not in batch.table.columns else ():
        if whole := split_from.get((row.ref or "", row.says.item)):
            _fill_in(batch, rows, row, whole)
    fresh = sorted(row.index for row in (*matcher.rows, *(() if batch.choices.replace else matcher.doubtful)))
    news.added = [row for row in fresh if rows.marks[row] is not Mark.CANCELLED]
    news.unchanged += len(fresh) - len(news.added)
    batch.note(overruled, "line(s) were changed here since their import, and stay so.", "changed_by_hand")


def _only_repeats_its_date(rows: DemandRows, index: int, line: Known[Versions]) -> bool:
    """Which is no reason to free a line from its task."""
    current = line.stored.current
    if not current.task_id or rows.ties[index] or rows.notes[index] not in (None, current.note):
        return False
    return rows.says(index) == line.now._replace(due=current.due, tie=None)


def _fill_in(batch: Batch, rows: DemandRows, row: Row, line: Known[Versions]) -> None:
    """What the file does not say of a known line stays as it is."""
    if "project" not in batch.table.columns:
        rows.projects[row.index] = line.now.project
    if not row.is_placed:
        rows.points[row.index] = line.now.point


def _was_partly_used(batch: Batch, row: Row, line: StoredDemand) -> bool:
    """Less is outstanding after its day, so the rest was used. Cutting the line would put that back in stock."""
    is_same_day = row.says.tie == tie_of(line) if row.says.tie else row.says.due == line.due
    is_less = is_same_day and line.due < batch.tx.today and row.says.quantity < line.quantity
    return is_less and "outstanding" in batch.table.columns and not line.is_history
