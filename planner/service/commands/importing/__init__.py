"""Importing a file: all of it or nothing, and never twice. Where it cannot tell, it stops and asks."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from planner.files import (
    Layout,
    ReadOptions,
    Table,
    read_table,
    refuse,
    rows_passed_over,
    with_item_columns,
    write_raw_rows,
)
from planner.progress import Progress, no_progress
from planner.service import values
from planner.service.actor import Actor
from planner.service.commands.importing.batch import Batch, Summary
from planner.service.commands.importing.demands import import_demands
from planner.service.commands.importing.item_column import (
    item_question,
    may_number_lines,
    question_about_line_numbers,
    with_best_choices,
)
from planner.service.commands.importing.items import import_items
from planner.service.commands.importing.options import Choices, how_to_read, with_remembered
from planner.service.commands.importing.orders import import_orders
from planner.service.commands.importing.packs import convert_packs
from planner.service.commands.importing.prices import import_prices
from planner.service.commands.importing.read_back import rows_in_words
from planner.service.commands.importing.receipts import import_receipts
from planner.service.commands.importing.stock import import_stock
from planner.service.commands.importing.suppliers import import_suppliers
from planner.service.commands.importing.unit_column import question_about_units, unread_unit_column
from planner.service.results import Result
from planner.store.catalogue import Item, items_by_key
from planner.store.imports import note_large_import, remember_options

__all__ = ["Choices", "ReadFile", "Summary", "import_file", "read_file"]

IMPORTERS = {
    "items": import_items,
    "demands": import_demands,
    "stock": import_stock,
    "orders": import_orders,
    "suppliers": import_suppliers,
    "prices": import_prices,
    "receipts": import_receipts,
}
_LARGE_IMPORT = 1000


class ReadFile(NamedTuple):
    kind: str
    choices: Choices  # with what the source remembers
    layout: Layout
    reading: ReadOptions
    table: Table
    data: bytes  # kept only where bad rows are to be written out


class _DryRunError(Exception):
    """Rolls back a dry run, which so goes through every check of a real one."""


def read_file(actor: Actor, kind: str, data: bytes, choices: Choices, progress: Progress = no_progress) -> ReadFile:
    """Apart from storing it, so that other writers need not wait meanwhile."""
    with actor.reading() as tx:
        choices = with_remembered(tx, kind, choices)
        layout, reading = how_to_read(tx, kind, choices)
    table = read_table(data, layout, reading, progress)
    _settle_item_and_unit(actor, data, layout, reading, table)
    return ReadFile(kind, choices, layout, reading, table, data if choices.skip_bad else b"")


def _settle_item_and_unit(actor: Actor, data: bytes, layout: Layout, reading: ReadOptions, table: Table) -> None:
    """By the company's items, which the reader does not know."""

    def read_with(layout: Layout, **columns: str) -> Table:
        return read_table(data, layout, replace(reading, mapping={**reading.mapping, **columns}))

    def read_as(item: str) -> Table:
        """With prices, whatever their column is called, since they tell things apart."""
        read = read_with(with_item_columns(layout), item=item)
        field, headers = read.likely_prices
        if not headers or read.headers.keys() & {"price", "value"}:
            return read
        return read_with(with_item_columns(layout), item=item, **{field: headers[0]})

    def known() -> dict[str, Item]:
        with actor.reading() as tx:
            return items_by_key(tx.connection, tx.today)

    if question := item_question(table):  # whatever else is wrong may follow from it
        raise refuse([], [with_best_choices(question, table, known(), read_as)])
    if may_number_lines(table) and (question := question_about_line_numbers(table, known())):
        raise refuse([], [question])
    column = unread_unit_column(table) if layout.counts_goods else None
    if (
        column
        and "unit" not in reading.mapping
        and (question := question_about_units(read_with(layout, unit=column), known()))
    ):
        table.questions.append(question)


def import_file(
    actor: Actor, file: ReadFile, progress: Progress = no_progress, bad_rows: Path | None = None
) -> Result[Summary]:
    """`bad_rows` is where they go, if not where the choices say."""
    choices = file.choices
    if file.table.comes_on_top:  # replacing a list with the few rows that it passed over would cancel the rest
        choices = replace(choices, add=True, replace=False)
    with suppress(_DryRunError), actor.writing() as tx:
        source = values.name(choices.source, "source") if choices.source else None
        source_id = remember_options(tx.connection, source, file.kind, choices.to_remember()) if source else None
        batch = Batch(tx, file.kind, file.table, choices, source_id, progress)
        convert_packs(batch)
        IMPORTERS[file.kind](batch)
        batch.stop_if_unclear()
        batch.summary.skipped = len(batch.bad_line_numbers)
        batch.summary.read_back.insert(0, rows_in_words(batch))
        if choices.dry_run:
            raise _DryRunError
        if batch.problems and choices.skip_bad:  # before the commit, so that no row can be lost
            write_raw_rows(
                bad_rows or choices.skip_bad, rows_passed_over(file.data, file.layout, file.reading, batch.problems)
            )
        if len(file.table) > _LARGE_IMPORT:
            note_large_import(tx.connection)
    return tx.result(batch.summary)
