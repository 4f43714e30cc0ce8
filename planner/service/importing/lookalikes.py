"""Demand rows that count as new, but are probably lines we have under another name."""

from collections import defaultdict

from sqlalchemy import Text, func

from planner.errors import InputError
from planner.service.importing.batch import Batch
from planner.service.importing.identity import DemandRows, News
from planner.store import tables as t
from planner.store.bulk import among
from planner.store.catalogue import points_of_items
from planner.store.demands import IS_CURRENT, Demand, find_demands
from planner.units import Day, Quantity

_DEMANDS = t.demands.c
_LIVE = (IS_CURRENT, ~_DEMANDS.cancelled)


def catch_lookalikes(batch: Batch, rows: DemandRows, news: News) -> None:
    _refuse_refs_with_other_zeros(batch, rows, news)
    _match_across_projects(batch, rows, news)
    _note_lines_entered_by_hand(batch, rows, news.added)


def _refuse_refs_with_other_zeros(batch: Batch, rows: DemandRows, news: News) -> None:
    """Saving a CSV file from a spreadsheet turns the ref 001 into 1."""
    if batch.choices.add or batch.choices.replace:
        return
    numbered = {ref.lstrip("0"): row for row in news.added if (ref := rows.refs[row]) and ref.isdigit()}
    if not numbered:
        return
    connection, in_file = batch.work.connection, set(rows.refs)
    bare_ref = func.ltrim(_DEMANDS.ref, "0", type_=Text)
    for line in find_demands(connection, among(connection, bare_ref, numbered), *_LIVE):
        row = numbered[line.ref.lstrip("0")]
        if line.stock_point_id == rows.points[row] and line.ref not in in_file:
            cause = f"{rows.refs[row]} may be the stored {line.ref}. If so, write it that way; if not, say --add."
            batch.complain(row, "ref", cause)


def _match_across_projects(batch: Batch, rows: DemandRows, news: News) -> None:
    """A file may be imported once without its project column, and once with it."""
    refless = [row for row, ref in enumerate(rows.refs) if ref is None]
    if not refless:
        return
    repeated = batch.was_imported_before((rows.items[row].id, rows.quantities[row], rows.dues[row]) for row in refless)
    twins = _twins_across_projects(batch, rows, news)
    if not twins or batch.choices.add:
        return
    if not repeated:
        refs = ", ".join(line.ref for line in list(twins.values())[:10])
        batch.summary.note(len(twins), f"row(s) repeat a line but for its project; cancel any that is double: {refs}.")
    elif batch.choices.replace:
        news.added = [row for row in news.added if row not in twins]
        news.revised += twins.items()
    else:
        raise InputError(
            "Nothing was stored: these rows were imported before, and only their projects differ. "
            "Say --replace if they are the same needs, or --add if they come on top."
        )


def _twins_across_projects(batch: Batch, rows: DemandRows, news: News) -> dict[int, Demand]:
    """For new rows, imported lines with their item, quantity and date, where just one of the two has a project."""
    new = [row for row in news.added if rows.refs[row] is None]
    if not new:
        return {}
    connection = batch.work.connection
    points = points_of_items(connection, {rows.items[row].id for row in new})
    item_of = {point: item for (item, _), point in points.items()}
    conditions = [among(connection, _DEMANDS.stock_point_id, item_of), _DEMANDS.imported, *_LIVE]
    if all(rows.projects[row] for row in new):
        conditions.append(_DEMANDS.project_id.is_(None))
    spoken_for = {line.ref for line in (*news.kept.values(), *news.cancelled, *(old for _, old in news.revised))}
    lines: dict[tuple[int, Quantity, Day, bool], list[Demand]] = defaultdict(list)
    for line in find_demands(connection, *conditions):
        if line.ref not in spoken_for:
            lines[item_of[line.stock_point_id], line.quantity, line.due, not line.project_id].append(line)
    keys = ((row, (rows.items[row].id, rows.quantities[row], rows.dues[row], bool(rows.projects[row]))) for row in new)
    return {row: lines[key].pop(0) for row, key in keys if lines.get(key)}


def _note_lines_entered_by_hand(batch: Batch, rows: DemandRows, added: list[int]) -> None:
    connection = batch.work.connection
    nearby = among(connection, _DEMANDS.stock_point_id, {rows.points[row] for row in added})
    by_hand = find_demands(connection, nearby, _DEMANDS.active, IS_CURRENT, ~_DEMANDS.imported)
    typed = {((line.stock_point_id, line.project_id, line.due), line.quantity): line.ref for line in by_hand}
    twins = [ref for row in added if (ref := typed.get((rows.key(row), rows.quantities[row])))] if typed else []
    batch.summary.note(
        len(twins), f"row(s) repeat a line entered by hand; cancel any that is double: {', '.join(twins[:10])}."
    )
