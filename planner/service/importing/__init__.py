"""Importing a file that has been read: all of it or nothing, and never twice."""

from contextlib import suppress

from planner.files import Table
from planner.service.importing.batch import Batch, Choices, Summary
from planner.service.importing.demands import import_demands
from planner.service.importing.items import import_items
from planner.service.importing.orders import import_orders
from planner.service.importing.stock import import_stock
from planner.service.session import Progress, Session, no_progress
from planner.store import tables as t
from planner.store.bulk import refresh_statistics

__all__ = ["Choices", "Summary", "import_table"]

_IMPORTERS = {
    "items": import_items,
    "demands": import_demands,
    "stock": import_stock,
    "orders": import_orders,
}
_LARGE_IMPORT = 1000


class _DryRunError(Exception):
    """Rolls back a dry run, which so goes through every check of a real one."""


def import_table(
    session: Session, kind: str, table: Table, choices: Choices, progress: Progress = no_progress
) -> Summary:
    with suppress(_DryRunError), session.writing() as work:
        batch = Batch(work, kind, table, choices, progress)
        _IMPORTERS[kind](batch)
        batch.stop_on_problems()
        batch.summary.notes.extend(batch.places.news[:10])
        if len(batch.places.news) > 10:
            batch.summary.notes.append(f"{len(batch.places.news) - 10} more projects or locations are new.")
        if choices.dry_run:
            raise _DryRunError
        if len(table) > _LARGE_IMPORT:
            refresh_statistics(work.connection, t.items, t.terms, t.stock_points, t.demands, t.orders)
    return batch.summary
