"""What the rows of a demand file say, before anything stored is looked at."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from planner.fields import ITEM_FIELDS
from planner.service import values
from planner.service.commands.demands import read_ref
from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.matching import Says, Tie, same
from planner.service.commands.importing.naming import check_names, read_items, read_places
from planner.service.commands.importing.tasks import read_ties
from planner.store.catalogue import Item
from planner.units import Day, Quantity

_SAME_NEED = same("item", "project", "point", "due", "tie")


class DemandRows(NamedTuple):
    """Column by column, since a file may have millions of rows."""

    good: Sequence[int]  # the rows that could be read; the others may have None in any column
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
        item, project, point = self.items[row].id, self.projects[row], self.points[row]
        return Says(item, project, point, self.dues[row], self.quantities[row], self.ties[row])


def read_rows(batch: Batch) -> DemandRows:
    quantities, outstanding = batch.ordered_and_open()
    dues = batch.days("due")
    marks = batch.marks()
    refs = batch.parsed("ref", read_ref)
    known_on = batch.days("known_on")
    notes = batch.parsed("note", lambda note: values.text(note, "note"))
    check_names(batch)
    ties = read_ties(batch, dues)
    items = read_items(batch, dues)
    good = batch.good_rows(items, quantities, dues)
    if "outstanding" in batch.table.columns:  # only that much is needed, though history used it all
        for row in good:
            if outstanding[row] is None or batch.is_history(dues[row]):
                continue
            if outstanding[row]:
                quantities[row] = outstanding[row]
            else:
                marks[row] = Mark.DONE
    if 0 in quantities:
        zeros = [row for row in good if not quantities[row] and not marks[row]]
        batch.note(len(zeros), "row(s) have the quantity 0, which is no demand.", "rows_skipped")
        for row in zeros:
            marks[row] = Mark.CANCELLED
    projects, points = read_places(batch, good, items)
    return DemandRows(
        good=good,
        refs=refs,
        items=items,
        points=points,
        projects=projects,
        quantities=quantities,
        dues=dues,
        notes=notes,
        known_on=known_on,
        marks=marks,
        ties=ties,
    )


def without_repeats(batch: Batch, rows: DemandRows) -> tuple[Sequence[int], int]:
    """The distinct rows, and how many only repeat one of those.

    A ref's rows are told apart by item, project, location and date, or by any other column. History may differ in
    its quantity alone.
    """
    refs = list(filter(None, rows.refs))
    if len(set(refs)) == len(refs):
        return rows.good, 0
    terms = [column for field, column in batch.table.columns.items() if field in ITEM_FIELDS or field == "value"]
    first_rows: dict[Hashable, int] = {}
    distinct, repeats, unread = [], 0, batch.table.unread
    for row in rows.good:
        ref = rows.refs[row]
        others = (
            rows.marks[row],
            rows.notes[row],
            rows.known_on[row],
            unread[row] if unread else None,
            *(column[row] for column in terms),
        )
        first = first_rows.setdefault((ref, _SAME_NEED(rows.says(row)), others), row) if ref else row
        if first != row and rows.quantities[first] == rows.quantities[row]:
            repeats += 1
        elif first == row or batch.is_history(rows.dues[row]):
            distinct.append(row)
        else:
            cause = f"{ref} is also on line {batch.table.line_numbers[first]}, with another quantity."
            batch.complain(row, "ref", f"{cause} Give each its own ref.")
    batch.note(repeats, "row(s) repeat another with the same ref, and count once.", "rows_skipped")
    return distinct, repeats


def fingerprint(rows: DemandRows, row: int) -> tuple[int | None, ...]:
    """Databases hold digests of these tuples, so their form must never change."""
    if tie := rows.ties[row]:
        return rows.points[row], rows.projects[row], tie.task_id, tie.days_before, rows.quantities[row]
    return rows.points[row], rows.projects[row], rows.dues[row], rows.quantities[row]
