"""Demand rows that count as new, but are probably lines we have under another name."""

from collections import defaultdict

from planner.errors import InputError, Notice
from planner.service.commands.importing.batch import MERGE, Batch
from planner.service.commands.importing.identity import DemandRows, News
from planner.store.catalogue import item_of_each_point
from planner.store.demands import Demand, active_demands, demands_numbered, has_demands, imported_without_refs
from planner.units import Day


def restore_refs(batch: Batch, rows: DemandRows) -> None:
    """Saving a CSV file from a spreadsheet turns the ref 001 into 1."""
    numbered = {ref.lstrip("0"): row for row, ref in enumerate(rows.refs) if ref and ref.isdigit()}
    connection = batch.tx.connection
    if batch.choices.add or not numbered or not has_demands(connection):
        return
    alike, given = demands_numbered(connection, numbered), set(rows.refs)
    stored = {line.ref for line in alike}
    for line in (line for line in alike if line.ref not in given):
        row = numbered[line.ref.lstrip("0")]
        if line.stock_point_id != rows.points[row] or rows.refs[row] in stored:
            continue
        if batch.choices.replace:
            rows.refs[row] = line.ref
        else:
            cause = f"{rows.refs[row]} may be the stored {line.ref}. Say whether it replaces that or comes on top."
            batch.complain(row, "ref", Notice(cause, "file_differs", "merge", MERGE))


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
            "Say whether they replace those or come on top.",
            code="file_differs",
            field="merge",
            choices=MERGE,
        )
    news.added = [row for row in news.added if row not in same]
    news.revised += same.items()
    doubtful = [line.ref for row, line in twins.items() if row not in same]
    batch.note(
        len(doubtful),
        f"row(s) may repeat a line but for its project; cancel any that is double: {', '.join(doubtful[:10])}.",
        "possible_double",
    )


def _twins_across_projects(batch: Batch, rows: DemandRows, news: News) -> dict[int, Demand]:
    """For new rows, lines imported without a ref that have their item and date, where only one has a project."""
    connection = batch.tx.connection
    if not news.added or not has_demands(connection):
        return {}
    item_ids = {rows.items[row].id for row in news.added}
    imported = imported_without_refs(connection, item_ids, no_project=all(rows.projects[row] for row in news.added))
    item_of = item_of_each_point(connection, item_ids) if imported else {}
    spoken_for = {line.ref for line in (*news.kept.values(), *news.cancelled, *(old for _, old in news.revised))}
    lines: dict[tuple[int | None, Day, bool], list[Demand]] = defaultdict(list)
    for line in imported:
        if line.ref not in spoken_for:
            lines[item_of.get(line.stock_point_id), line.due, not line.project_id].append(line)
    twins = {}
    for row in news.added:
        if free := lines.get((rows.items[row].id, rows.dues[row], bool(rows.projects[row]))):
            twins[row] = min(free, key=lambda line: line.quantity != rows.quantities[row])
            free.remove(twins[row])
    return twins


def _note_lines_entered_by_hand(batch: Batch, rows: DemandRows, added: list[int]) -> None:
    by_hand = active_demands(batch.tx.connection, {rows.points[row] for row in added}, by_hand=True)
    typed = {((line.stock_point_id, line.project_id, line.due), line.quantity): line.ref for line in by_hand}
    twins = [ref for row in added if (ref := typed.get((rows.key(row), rows.quantities[row])))] if typed else []
    batch.note(
        len(twins),
        f"row(s) repeat a line entered by hand; cancel any that is double: {', '.join(twins[:10])}.",
        "possible_double",
    )
