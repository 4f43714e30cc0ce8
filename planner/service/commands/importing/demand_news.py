"""What a demand file says that is not stored yet: new rows, changed ones, and demands that have left it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.demand_matching import (
    Versions,
    ask_how_to_merge,
    find_gone,
    load_demands,
    match_demands,
    tie_of,
)
from planner.service.commands.importing.demand_rows import DemandRows, fingerprint, without_repeats
from planner.service.commands.importing.matching import Matcher, Pairs, Record, Row
from planner.service.commands.importing.read_back import read_back_quantities
from planner.store.demands import StoredDemand, has_demands
from planner.units import to_date


class Change(NamedTuple):
    row: int
    old: StoredDemand


@dataclass
class News:
    added: list[int] = field(default_factory=list)  # rows
    revised: list[Change] = field(default_factory=list)
    cancelled: list[StoredDemand] = field(default_factory=list)
    done: list[StoredDemand] = field(default_factory=list)
    kept: list[StoredDemand] = field(default_factory=list)
    unchanged: int = 0
    handles: set[str] = field(default_factory=set)  # of the stored demands that the file could concern
    their_refs: set[str] = field(default_factory=set)  # the refs that those have besides


def find_news(batch: Batch, rows: DemandRows) -> News:
    distinct, repeats = without_repeats(batch, rows)
    news = News(unchanged=repeats)
    read_back_quantities(
        batch,
        [row for row in distinct if rows.marks[row] is not Mark.CANCELLED],
        rows.items,
        rows.quantities,
        rows.dues,
    )
    without_ref = [row for row in distinct if not rows.refs[row] and rows.marks[row] is not Mark.CANCELLED]
    is_old_file = bool(without_ref) and batch.was_imported_before(fingerprint(rows, row) for row in without_ref)
    if not has_demands(batch.tx.connection):
        _take_new(rows, distinct, news)
        return news

    stored = load_demands(batch, rows, distinct)
    news.handles = set(stored)
    news.their_refs = {versions.current.their_ref for versions in stored.values() if versions.current.their_ref}
    matcher, projects = match_demands(batch, rows, distinct, stored, is_old_file=is_old_file)
    # A file in which every row has a ref may be only an extract.
    is_whole_list = without_ref or batch.table.wide_projects or not any(rows.refs) or batch.choices.replace
    gone = find_gone(batch, rows, matcher, projects) if is_whole_list else []
    ask_how_to_merge(batch, matcher, [] if is_old_file else gone)

    _take_sure(batch, rows, matcher.sure, news)
    new_rows = list(matcher.rows)
    if batch.choices.replace:
        _take_replacements(rows, matcher.doubtful, news)
        news.cancelled += gone
    else:
        new_rows += matcher.doubtful
    for row, old in news.revised:
        if old.task_id and rows.ties[row] == tie_of(old):  # only its schedule moves it
            rows.dues[row] = old.due
    if "project" not in batch.table.columns:
        _fill_in_split_rows(batch, rows, matcher)
    _take_new(rows, sorted(row.index for row in new_rows), news)
    return news


def _take_new(rows: DemandRows, new_rows: Sequence[int], news: News) -> None:
    news.added = [row for row in new_rows if rows.marks[row] is not Mark.CANCELLED]
    news.unchanged += len(new_rows) - len(news.added)


def _take_sure(batch: Batch, rows: DemandRows, pairs: Pairs[Versions], news: News) -> None:
    overruled = 0
    for row, record in pairs.items():
        demand, mark = record.stored.current, rows.marks[row.index]
        _fill_in(batch, rows, row, record)
        if mark is Mark.CANCELLED and record.is_live:
            news.cancelled.append(demand)
        elif mark is Mark.DONE and record.is_open:
            news.done.append(demand)
        elif mark or (record.is_live and _is_as_stored(rows, row.index, record)):
            news.kept.append(demand)
        elif _is_as_imported(rows, row.index, record) or _was_partly_used(batch, row, demand):
            news.kept.append(demand)  # a row that has not changed never undoes a person's change
            overruled += 1
        elif not record.is_live and not demand.imported:
            cause = f"{demand.ref} was cancelled on {to_date(demand.known_on)}. Remove the row, or use a new ref."
            batch.complain(row.index, "ref", cause)
        else:
            news.revised.append(Change(row.index, demand))
    news.unchanged += len(news.kept)
    batch.note(overruled, "line(s) were changed here since their import, and stay so.", "changed_by_hand")


def _take_replacements(rows: DemandRows, pairs: Pairs[Versions], news: News) -> None:
    """The person has said that these rows are the demands that they resemble."""
    for row, record in pairs.items():
        is_same_need = (row.says.item, row.says.project) == (record.now.item, record.now.project)
        if is_same_need and row.says.project and not row.is_placed:
            rows.points[row.index] = record.now.point
        if _only_repeats_its_date(rows, row.index, record) and not row.ref:
            news.unchanged += 1
        else:
            news.revised.append(Change(row.index, record.stored.current))


def _fill_in(batch: Batch, rows: DemandRows, row: Row, record: Record[Versions]) -> None:
    """What the file does not say of a known demand stays as it is."""
    if "project" not in batch.table.columns:
        rows.projects[row.index] = record.now.project
    if not row.is_placed:
        rows.points[row.index] = record.now.point


def _fill_in_split_rows(batch: Batch, rows: DemandRows, matcher: Matcher[Versions]) -> None:
    """A further row with a known demand's ref and item was split from it, and belongs where that does."""
    wholes = {(row.ref, row.says.item): record for row, record in matcher.sure.items() if row.ref}
    for row in matcher.rows:
        if row.ref and (whole := wholes.get((row.ref, row.says.item))):
            _fill_in(batch, rows, row, whole)


def _is_as_stored(rows: DemandRows, row: int, record: Record[Versions]) -> bool:
    is_equal = rows.says(row) == record.now and rows.notes[row] in (None, record.stored.current.note)
    return is_equal or _only_repeats_its_date(rows, row, record)


def _is_as_imported(rows: DemandRows, row: int, record: Record[Versions]) -> bool:
    imported = record.stored.imported
    return imported is not None and rows.says(row) == record.imported and rows.notes[row] in (None, imported.note)


def _only_repeats_its_date(rows: DemandRows, row: int, record: Record[Versions]) -> bool:
    """A row with the date that a demand has from its task is no reason to free it from that task."""
    demand = record.stored.current
    if not demand.task_id or rows.ties[row] or rows.notes[row] not in (None, demand.note):
        return False
    return rows.says(row) == record.now._replace(due=demand.due, tie=None)


def _was_partly_used(batch: Batch, row: Row, demand: StoredDemand) -> bool:
    """Less is outstanding after its day, so the rest was used. Cutting the demand would put that back in stock."""
    is_same_day = row.says.tie == tie_of(demand) if row.says.tie else row.says.due == demand.due
    is_less = is_same_day and demand.due < batch.tx.today and row.says.quantity < demand.quantity
    return is_less and "outstanding" in batch.table.columns and not demand.is_history
