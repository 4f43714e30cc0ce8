"""Demand rows that count as new, but are probably lines we have under another name."""

from collections import defaultdict

from sqlalchemy import Text, func, select

from planner.errors import InputError
from planner.service.importing.batch import Batch
from planner.service.importing.identity import DemandRows, News
from planner.store import tables as t
from planner.store.bulk import among
from planner.store.catalogue import item_of_each_point
from planner.store.demands import IS_CURRENT, Demand, find_demands
from planner.units import Day

_DEMANDS = t.demands.c


def restore_refs(batch: Batch, rows: DemandRows) -> None:
    """Saving a CSV file from a spreadsheet turns the ref 001 into 1."""
    numbered = {ref.lstrip("0"): row for row, ref in enumerate(rows.refs) if ref and ref.isdigit()}
    connection = batch.work.connection
    if batch.choices.add or not numbered or connection.scalar(select(_DEMANDS.id).limit(1)) is None:
        return
    alike = among(connection, func.ltrim(_DEMANDS.ref, "0", type_=Text), numbered)
    stored = {*connection.scalars(select(_DEMANDS.ref).where(alike))}
    others = stored.difference(rows.refs)
    for line in find_demands(connection, among(connection, _DEMANDS.ref, others), IS_CURRENT):
        row = numbered[line.ref.lstrip("0")]
        if line.stock_point_id != rows.points[row] or rows.refs[row] in stored:
            continue
        if batch.choices.replace:
            rows.refs[row] = line.ref
        else:
            cause = f"{rows.refs[row]} may be the stored {line.ref}. If so, say --replace; if not, say --add."
            batch.complain(row, "ref", cause)


def catch_lookalikes(batch: Batch, rows: DemandRows, news: News) -> None:
    _match_across_projects(batch, rows, news)
    _note_lines_entered_by_hand(batch, rows, news.added)


def _match_across_projects(batch: Batch, rows: DemandRows, news: News) -> None:
    """A file may be imported once without its project column, and once with it."""
    refless = [row for row, ref in enumerate(rows.refs) if ref is None]
    needs = ((rows.items[row].id, rows.quantities[row], rows.dues[row]) for row in refless)
    repeated = bool(refless) and batch.was_imported_before(needs)
    twins = {} if batch.choices.add else _twins_across_projects(batch, rows, news)
    same = {row: line for row, line in twins.items() if repeated and rows.refs[row] is None}
    if same and not batch.choices.replace:
        raise InputError(
            "Nothing was stored: these rows were imported before, and only their projects differ. "
            "Say --replace if they are the same needs, or --add if they come on top."
        )
    news.added = [row for row in news.added if row not in same]
    news.revised += same.items()
    doubtful = [line.ref for row, line in twins.items() if row not in same]
    batch.summary.note(
        len(doubtful),
        f"row(s) may repeat a line but for its project; cancel any that is double: {', '.join(doubtful[:10])}.",
    )


def _twins_across_projects(batch: Batch, rows: DemandRows, news: News) -> dict[int, Demand]:
    """For new rows, lines imported without a ref that have their item and date, where only one has a project."""
    connection = batch.work.connection
    conditions = [_DEMANDS.imported, _DEMANDS.ref.startswith("PD-")]
    if all(rows.projects[row] for row in news.added):
        conditions.append(_DEMANDS.project_id.is_(None))
    if not news.added or connection.scalar(select(_DEMANDS.id).where(*conditions).limit(1)) is None:
        return {}
    item_of = item_of_each_point(connection, {rows.items[row].id for row in news.added})
    imported = select(_DEMANDS.ref).where(among(connection, _DEMANDS.stock_point_id, item_of), *conditions)
    spoken_for = {line.ref for line in (*news.kept.values(), *news.cancelled, *(old for _, old in news.revised))}
    lines: dict[tuple[int | None, Day, bool], list[Demand]] = defaultdict(list)
    for line in find_demands(connection, _DEMANDS.ref.in_(imported.correlate(None)), IS_CURRENT, ~_DEMANDS.cancelled):
        if line.ref not in spoken_for:
            lines[item_of.get(line.stock_point_id), line.due, not line.project_id].append(line)
    twins = {}
    for row in news.added:
        if free := lines.get((rows.items[row].id, rows.dues[row], bool(rows.projects[row]))):
            twins[row] = min(free, key=lambda line: line.quantity != rows.quantities[row])
            free.remove(twins[row])
    return twins


def _note_lines_entered_by_hand(batch: Batch, rows: DemandRows, added: list[int]) -> None:
    connection = batch.work.connection
    nearby = among(connection, _DEMANDS.stock_point_id, {rows.points[row] for row in added})
    by_hand = find_demands(connection, nearby, _DEMANDS.active, IS_CURRENT, ~_DEMANDS.imported)
    typed = {((line.stock_point_id, line.project_id, line.due), line.quantity): line.ref for line in by_hand}
    twins = [ref for row in added if (ref := typed.get((rows.key(row), rows.quantities[row])))] if typed else []
    batch.summary.note(
        len(twins), f"row(s) repeat a line entered by hand; cancel any that is double: {', '.join(twins[:10])}."
    )
