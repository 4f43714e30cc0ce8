"""Importing a file that has been read: all of it or nothing, and never twice."""

from contextlib import suppress

from planner.files import Table
from planner.progress import Progress, no_progress
from planner.service.actor import Actor
from planner.service.commands.importing.batch import Batch, Choices, Summary
from planner.service.commands.importing.demands import import_demands
from planner.service.commands.importing.items import import_items
from planner.service.commands.importing.orders import import_orders
from planner.service.commands.importing.stock import import_stock
from planner.service.results import Result
from planner.store.books import note_large_import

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
    actor: Actor, kind: str, table: Table, choices: Choices, progress: Progress = no_progress
) -> Result[Summary]:
    with suppress(_DryRunError), actor.writing() as tx:
        batch = Batch(tx, kind, table, choices, progress)
        _IMPORTERS[kind](batch)
        batch.stop_on_problems()
        if choices.dry_run:
            raise _DryRunError
        if len(table) > _LARGE_IMPORT:
            note_large_import(tx.connection)
    return tx.result(batch.summary)
