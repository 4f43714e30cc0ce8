"""A backtest straight from a file of purchases, in a company that exists only meanwhile."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from planner.errors import InputError, Notice
from planner.files import refuse
from planner.progress import Progress
from planner.service.actor import Actor
from planner.service.commands import suppliers
from planner.service.commands.company import change_settings, create_database
from planner.service.commands.importing import Choices, ReadFile, Summary, import_file, read_file
from planner.service.queries.backtest import load_backtest
from planner.service.results import Result
from planner.service.settings import Settings
from planner.simulation.backtest import Backtest
from planner.store.suppliers import suppliers_by_key

ORDER_COST, NOTICE_DAYS = 75, 14  # for want of the company's own
_SETTINGS = ("workdays", "holidays", "currency", "late_cost")
_FREIGHT = ("delivery_cost", "free_above")  # given to every supplier
# Whoever is shown the saving should know of these.
_DOUBTS = ("mixed_currencies", "price_in_doubt", "column_assumed", "amount_differs", "mixed_items", "mixed_rows")


class Assumption(NamedTuple):
    field: str
    value: str | None  # None where the file gives it
    is_given: bool


class Trial(NamedTuple):
    backtest: Backtest
    imported: Summary
    assumptions: list[Assumption]
    currency: str | None
    how_it_was_read: Sequence[str]
    price_column: str | None
    price_given: str | None
    chosen_rows: Mapping[str, str]  # by header: the values kept
    without_demand: int  # rows that were read, and are cancelled or empty
    doubts: Sequence[str]


def try_file(
    data: bytes, choices: Choices, today: date, since: str | None, until: str | None, progress: Progress
) -> Result[Trial]:
    """Every row is history, whatever its date. Its items are made from the rows."""
    defaults = dict(choices.reading.defaults)
    settings = {key: defaults.pop(key) for key in _SETTINGS if key in defaults}
    freight = {key: defaults.pop(key) for key in _FREIGHT if key in defaults}
    stand_ins = {"order_cost": str(ORDER_COST)} | ({"supplier": "(not named)"} if freight else {})
    reading = replace(choices.reading, defaults=stand_ins | defaults)
    as_history = Choices(
        reading, new_items=True, skip_bad=choices.skip_bad, history=True, notice_days=_notice_days(choices)
    )
    with TemporaryDirectory() as folder, closing(create_database(Path(folder) / "trial.db")) as database:
        actor = Actor(database, today.toordinal(), force=True)
        change_settings(actor, settings)
        file = read_file(actor, "demands", data, as_history, progress)
        dues = [due.toordinal() for due in file.table.column("due") if due and due.year < today.year + 30]
        actor = replace(actor, today=max(actor.today, max(dues, default=0) + 1))
        imported = import_file(actor, file)
        if not imported.value.added and file.table.problems:  # passing them over would hide the cause
            raise refuse(file.table.problems)
        if not imported.value.added:
            raise InputError("The file has no row with a demand to try.", code="no_history_in_file", field="file")
        with actor.writing() as tx:
            terms = suppliers.parse_terms(freight)
            suppliers.store_suppliers(tx, [one._replace(**terms) for one in suppliers_by_key(tx.connection).values()])
            assumptions = _assumptions(file, choices, tx.settings)
        table, summary = file.table, imported.value
        priced_by = next(
            (table.headers[f] for f in ("price", "value") if f in table.headers and f in table.columns), None
        )
        trial = Trial(
            backtest=load_backtest(actor, since, until),
            imported=summary,
            assumptions=assumptions,
            currency=tx.settings["currency"],
            how_it_was_read=table.notes,
            price_column=str(priced_by) if priced_by else None,
            price_given=defaults.get("price"),
            chosen_rows=reading.only,
            without_demand=max(0, len(table) - summary.added - summary.skipped),
            doubts=[warning.text for warning in (*table.warnings, *imported.warnings) if warning.code in _DOUBTS],
        )
    warnings: list[Notice] = [*file.table.warnings, *imported.warnings]
    return Result(
        trial, [warning for warning in warnings if warning.code not in ("new_name", "new_names", "past_rows_stored")]
    )


def _assumptions(file: ReadFile, choices: Choices, settings: Settings) -> list[Assumption]:
    given = choices.reading.defaults

    def term(field: str, usual: str) -> Assumption:
        return Assumption(field, None if field in file.table.headers else given.get(field, usual), field in given)

    found = [term("order_cost", str(ORDER_COST)), term("delivery_cost", "0")]
    if "free_above" in given:
        found.append(term("free_above", ""))
    percent = (Decimal(settings.texts["holding_rate"]) * 100).normalize()
    notice = None if "known_on" in file.table.columns else str(_notice_days(choices))
    return [
        *found,
        term("holding_rate", f"{percent:f}%"),
        Assumption("notice_days", notice, is_given=choices.notice_days is not None),
        term("lead_days", "0"),
        Assumption("late_cost", settings.texts["late_cost"], is_given="late_cost" in given),
        Assumption("workdays", settings.texts["workdays"], is_given="workdays" in given),
    ]


def _notice_days(choices: Choices) -> int:
    return NOTICE_DAYS if choices.notice_days is None else choices.notice_days
