"""Which stored demands a file's rows are or may be, and which have left the file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.demand_rows import DemandRows
from planner.service.commands.importing.identity import find_doubtful, find_sure
from planner.service.commands.importing.matching import Key, Matcher, Record, Row, Says, Tie, same
from planner.service.commands.importing.options import MERGE, PAST
from planner.service.commands.importing.spellings import Spellings, ref_key
from planner.service.ties import due_for
from planner.service.unissued import still_open
from planner.service.values import first_few
from planner.store.catalogue import item_of_points, point_names, projects_by_key
from planner.store.demands import OUR_REF, StoredDemand, demands_like, imported_open_demands
from planner.store.tasks import tasks_by_id
from planner.units import show, to_date

_RECENT_DAYS = 31
_MOST_NAMED = 10
# The share of its rows that makes a file another project's list again: more where its own projects have a list.
_SAME_LIST_ONE_IN, _SAME_LIST_BESIDE_OWN_ONE_IN = 3, 2

Projects = set[int | None]  # None for the demands without one


class Versions(NamedTuple):
    current: StoredDemand
    imported: StoredDemand | None  # the last revision that came from a file


def tie_of(demand: StoredDemand) -> Tie | None:
    return Tie(demand.task_id, demand.days_before) if demand.task_id else None


def load_demands(batch: Batch, rows: DemandRows, distinct: Sequence[int]) -> dict[str, Versions]:
    """Those that the file could concern, by handle."""
    refs, items = set(filter(None, rows.refs)), {rows.items[row].id for row in distinct}
    stored: dict[str, Versions] = {}
    for revision in demands_like(batch.tx.connection, refs, items):
        if revision.imported:
            stored[revision.ref] = Versions(revision, revision)
        else:
            earlier = stored.get(revision.ref)
            stored[revision.ref] = Versions(revision, earlier.imported if earlier else None)
    return stored


def match_demands(
    batch: Batch, rows: DemandRows, distinct: Sequence[int], stored: dict[str, Versions], *, is_old_file: bool
) -> tuple[Matcher[Versions], Projects]:
    """Also returns the projects that the file speaks for."""
    projects = _projects_named(batch, rows, distinct)
    records = list(_records(batch, stored, set(filter(None, rows.refs))))
    matcher = Matcher(_rows_to_match(batch, rows, distinct), records)
    find_sure(matcher, knows_projects="project" in batch.table.columns, is_old_file=is_old_file)
    find_doubtful(matcher, ref_names_one_item=True)
    if not batch.choices.add:
        _suspect_slips(batch, matcher)
        listed_and_open = [record for record in matcher.listed() if record.is_open]
        matcher.suspect(listed_and_open, same("item", "project"), without_history=True)
        has_own_list = any(record.imported and record.is_live and record.now.project in projects for record in records)
        one_in = _SAME_LIST_BESIDE_OWN_ONE_IN if has_own_list else _SAME_LIST_ONE_IN
        projects |= _suspect_across_projects(matcher, enough=len(distinct) / one_in)
    return matcher, projects | {record.now.project for record in matcher.sure.values()}


def _projects_named(batch: Batch, rows: DemandRows, distinct: Sequence[int]) -> Projects:
    """A wide file may name one only to say that it needs nothing."""
    projects = {rows.projects[row] for row in distinct}
    known = Spellings(projects_by_key(batch.tx.connection), batch.table.wide_projects)
    for name in batch.table.wide_projects:
        if name is None:
            projects.add(None)
        elif project := known.get(name):
            projects.add(project.id)
    return projects


def _rows_to_match(batch: Batch, rows: DemandRows, distinct: Sequence[int]) -> Iterator[Row]:
    locations, today = batch.table.column("location"), batch.tx.today
    for row in distinct:
        ref = rows.refs[row]
        yield Row(
            row,
            rows.says(row),
            ref=ref and ref_key(ref),
            is_placed=bool(locations[row]),
            has_ended=bool(rows.marks[row]),
            is_history=rows.dues[row] < today and not batch.choices.overdue,
        )


def _records(batch: Batch, stored: dict[str, Versions], refs_in_file: set[str]) -> Iterator[Record[Versions]]:
    tx = batch.tx
    current = [versions.current for versions in stored.values()]
    revisions = current + [versions.imported for versions in stored.values() if versions.imported]
    item_of = item_of_points(tx.connection, {revision.stock_point_id for revision in revisions})
    tasks = tasks_by_id(tx.connection, {revision.task_id for revision in revisions if revision.task_id})
    standing = (demand for demand in current if not (demand.cancelled or demand.is_history))
    owed = [demand for demand in standing if demand.issued < demand.quantity]
    open_handles = {demand.ref for demand in still_open(tx, owed)}

    def says(revision: StoredDemand) -> Says:
        due = due_for(tx, tasks[revision.task_id], revision.days_before) if revision.task_id else revision.due
        point = revision.stock_point_id
        return Says(item_of[point], revision.project_id, point, due, revision.quantity, tie_of(revision))

    for handle, versions in stored.items():
        demand, imported = versions.current, versions.imported
        is_named = handle in refs_in_file and bool(OUR_REF.fullmatch(handle))  # our own numbers cross sources
        if not (is_named or batch.compares_with(demand.source_id)):
            continue
        record = Record(
            versions,
            says(demand),
            handle=ref_key(handle),
            their_ref=demand.their_ref and ref_key(demand.their_ref),
            has_ref=demand.has_ref,
            is_live=not demand.cancelled,
            is_open=handle in open_handles,
            is_foreign=demand.source_id != batch.source_id and not is_named,
        )
        if imported and not imported.cancelled:
            record.imported = record.now if imported is demand else says(imported)
        yield record


def _suspect_slips(batch: Batch, matcher: Matcher[Versions]) -> None:
    """A demand assumed used that has left the file, while the same comes later, is work that slipped."""
    today = batch.tx.today
    keeps_its_past = any(not record.is_open and record.now.due < today for record in matcher.sure.values())
    if batch.choices.history and not keeps_its_past:
        return
    used = [record for record in matcher.listed() if not (record.is_open or record.stored.current.is_history)]
    recent = [record for record in used if record.now.due >= today - _RECENT_DAYS]
    same_work = same("item", "project", "quantity")
    slipped = matcher.suspect(recent, same_work, without_history=True)
    if keeps_its_past:
        matcher.suspect(recent, same("item", "project"), without_history=True)
    elif slipped and not batch.choices.overdue:
        # Where the same work recurs, a later row may as well be the next in its series.
        series = Counter(same_work(row.says) for row in chain(matcher.rows, matcher.sure, matcher.doubtful))
        if refs := [record.stored.current.ref for row, record in slipped.items() if series[same_work(row.says)] > 1]:
            named = ", ".join(refs[:_MOST_NAMED])
            text = (
                f"Lines assumed used have left the file, which has the same again later: {named}. "
                "Say whether they are history (used, and this is further work) or overdue (the work slipped)."
            )
            batch.ask(text, "past_rows", "past", PAST)


def _suspect_across_projects(matcher: Matcher[Versions], enough: float) -> Projects:
    """A file may gain or lose its project column. If `enough` rows show that, it speaks for their old projects too."""

    def suspect(key: Key, *, only_open: bool) -> list[Record[Versions]]:
        found: list[Record[Versions]] = []
        for has_project in (False, True):
            rows = [row for row in matcher.rows if bool(row.says.project) == has_project]
            others = [record for record in matcher.listed() if bool(record.now.project) != has_project]
            if only_open:
                others = [record for record in others if record.is_open]
            found += matcher.suspect(others, key, rows, without_history=only_open).values()
        return found

    suspect(same("item", "due", "quantity"), only_open=False)
    suspect(same("item", "due"), only_open=False)
    crossed = [record for row, record in matcher.doubtful.items() if bool(row.says.project) != bool(record.now.project)]
    if len(crossed) < enough:
        return set()
    # It is that list again, so its other rows have been changed.
    crossed += suspect(same("item", "quantity"), only_open=True)
    crossed += suspect(same("item"), only_open=True)
    return {record.now.project for record in crossed}


def find_gone(batch: Batch, rows: DemandRows, matcher: Matcher[Versions], projects: Projects) -> list[StoredDemand]:
    """The open demands that an earlier version of the file had, unless they may be in a row that could not be read."""
    tx, unread_items = batch.tx, _unread_items(batch, rows)
    if unread_items is None:
        return []
    matched = {record.stored.current.ref for record in chain(matcher.sure.values(), matcher.doubtful.values())}
    listed = imported_open_demands(tx.connection, projects, batch.source_id)
    gone = [demand for demand in listed if demand.ref not in matched]
    if rows.good and all(rows.dues[row] < tx.today for row in rows.good):  # so it says nothing of the future
        gone = [demand for demand in gone if demand.due < tx.today and not batch.choices.history]
    if unread_items:
        item_of = item_of_points(tx.connection, {demand.stock_point_id for demand in gone})
        gone = [demand for demand in gone if item_of[demand.stock_point_id] not in unread_items]
    return still_open(tx, gone)


def _unread_items(batch: Batch, rows: DemandRows) -> set[int] | None:
    """The items of the bad rows, or None if a bad row could be of any item."""
    if not batch.bad_line_numbers:
        return set()
    items = [item for row, item in enumerate(rows.items) if not batch.is_good(row)]
    if not all(items) or not batch.bad_line_numbers <= set(batch.table.line_numbers):
        return None
    return {item.id for item in items}


def ask_how_to_merge(batch: Batch, matcher: Matcher[Versions], gone: list[StoredDemand]) -> None:
    meaning = "Say whether it replaces them (revises them, and cancels open lines no longer there) or comes on top."
    doubts = {row.index: _describe(record.stored.current) for row, record in matcher.doubtful.items()}
    batch.ask_which(list(doubts.items()), f"So it differs from what is stored. {meaning}")
    if gone and not (doubts or batch.choices.replace or batch.choices.add):
        text = f"An earlier import has {len(gone):,} open line(s) for the same projects that this file lacks"
        names = point_names(batch.tx.connection, {demand.stock_point_id for demand in gone[:6]})
        text += f": {first_few([f'{names[demand.stock_point_id].item} {_describe(demand)}' for demand in gone[:6]])}."
        batch.ask(f"{text} {meaning}", "file_differs", "merge", MERGE)


def _describe(demand: StoredDemand) -> str:
    return f"{demand.their_ref or demand.ref} ({show(demand.quantity)} due {to_date(demand.due)})"
