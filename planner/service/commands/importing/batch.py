"""What all imports share: checking columns, collecting problems and questions, and counting changes."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from itertools import islice
from typing import Any, TypeVar

from planner.errors import InputError, Notice
from planner.files import Problem, Table, refuse
from planner.progress import Progress
from planner.service import values
from planner.service.actor import Transaction
from planner.service.commands.importing.options import MERGE, PAST, Choices
from planner.store.imports import note_import
from planner.units import Day

Value = TypeVar("Value")
_MOST_EXAMPLES, _MOST_EXAMPLES_OF_A_KIND = 60, 20
_MOST_DOUBTS = 5


class Mark(Enum):
    CANCELLED = "cancelled"
    DONE = "done"


_MARKS = {
    **dict.fromkeys(("open", "owed", "new", "active", "planned", "confirmed", "ordered", "released", "approved")),
    **dict.fromkeys(("cancelled", "canceled", "deleted", "void", "voided", "replaced", "rejected"), Mark.CANCELLED),
    **dict.fromkeys(("issued", "history", "received", "delivered", "closed", "complete", "completed"), Mark.DONE),
    **dict.fromkeys(("done", "finished", "fulfilled", "fully received", "fully delivered"), Mark.DONE),
}


@dataclass
class Summary:
    added: int = 0
    changed: int = 0
    cancelled: int = 0
    unchanged: int = 0
    skipped: int = 0  # bad rows
    new_items: list[str] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)  # the first changes, in words
    read_back: list[str] = field(default_factory=list)  # what was understood, to hold against the file

    def show(self, descriptions: Iterable[str]) -> None:
        """Takes only a few, so pass a generator."""
        room = _MOST_EXAMPLES - len(self.examples)
        self.examples.extend(islice(descriptions, min(room, _MOST_EXAMPLES_OF_A_KIND)))


class Batch:
    """An import goes on past bad rows and open questions, so that one refusal can name them all."""

    def __init__(
        self, tx: Transaction, kind: str, table: Table, choices: Choices, source_id: int | None, progress: Progress
    ) -> None:
        self.tx = tx
        self.kind = kind
        self.table = table
        self.choices = choices
        self.source_id = source_id
        self.progress = progress
        self.summary = Summary()
        self.problems = list(table.problems)
        self.bad_line_numbers = {problem.line_number for problem in self.problems}
        self.left_out: dict[str, int] = {}  # how many good rows, by reason
        self.questions = list(table.questions)
        self.hints: list[Notice] = []  # other ways than mending the bad rows
        if table.sign_hint and table.sign_hint.code == "other_movements":
            self.hints.append(table.sign_hint)
        elif table.sign_hint:  # passing over the negative rows would keep only the receipts
            self.questions.append(table.sign_hint)

    def add_problem(self, problem: Problem) -> None:
        self.problems.append(problem)
        self.bad_line_numbers.add(problem.line_number)

    def complain(self, row: int, column: str, cause: str | Notice) -> None:
        self.add_problem(self.table.problem(row, column, cause))

    def ask(self, text: str, code: str, field: str, choices: Iterable[str] = (), **facts: object) -> None:
        self.questions.append(Notice(text, code, field, tuple(choices), facts=facts))

    def ask_which(self, doubts: Sequence[tuple[int, str]], meaning: str) -> None:
        """About rows that may be stored records, each with what it may be."""
        if doubts and not (self.choices.replace or self.choices.add):
            told = [f"line {self.table.line_numbers[row]} may be {what}" for row, what in sorted(doubts)[:_MOST_DOUBTS]]
            more = f", and {len(doubts) - _MOST_DOUBTS:,} more" if len(doubts) > _MOST_DOUBTS else ""
            self.ask(f"In the file, {'; '.join(told)}{more}. {meaning}", "file_differs", "merge", MERGE)

    def ask_about_the_past(self, rows: list[int], meaning: str) -> None:
        if rows and not (self.choices.history or self.choices.overdue):
            text = (
                f"{len(rows):,} row(s) are past due, the first on line {self.table.line_numbers[min(rows)]}. {meaning}"
            )
            self.ask(text, "past_rows", "past", PAST)

    def note(self, count: int, what: str, code: str) -> None:
        if count:
            self.tx.warn(f"{count:,} {what}", code)

    def good_rows(self, *needed: list[Any]) -> Sequence[int]:
        """Those without a problem. While a column is in question, it may lack values too."""
        rows: Sequence[int] = range(len(self.table))
        if self.bad_line_numbers or self.questions:
            rows = [row for row in rows if self.is_good(row) and all(column[row] is not None for column in needed)]
        return rows

    def is_good(self, row: int) -> bool:
        return self.table.line_numbers[row] not in self.bad_line_numbers

    def is_history(self, due: Day) -> bool:
        return self.choices.history and due < self.tx.today

    def stop_if_unclear(self) -> None:
        if self.questions or (self.problems and not self.choices.skip_bad):
            skip = Notice("Mend those rows, or have them passed over.", "rows_can_be_skipped", "skip_bad")
            last = [*self.hints, skip] if self._rows_are_at_fault() else self.hints
            raise refuse([] if self.choices.skip_bad else self.problems, self.questions, last)

    def _rows_are_at_fault(self) -> bool:
        """And not the reading, which an answer or an option would mend."""
        share = len(self.bad_line_numbers) / max(1, len(self.table))
        has_option = bool(self.hints) or any(
            isinstance(one.cause, Notice) and one.cause.choices for one in self.problems
        )
        return not self.questions and share < (1 / 5 if has_option else 1)

    def parsed(self, column: str, parse: Callable[[Any], Value]) -> list[Value | None]:
        """The column's cells, each distinct one parsed once. A blank or bad cell is None."""
        if column not in self.table.columns:
            return [None] * len(self.table)
        cells = self.table.columns[column]
        results: dict[object, Value | None] = dict.fromkeys(cells)
        errors = {}
        for cell in results:
            try:
                if cell is not None:
                    results[cell] = parse(cell)
            except InputError as error:
                errors[cell] = error.notice
        if errors:
            for row, cell in enumerate(cells):
                if cell in errors:
                    self.complain(row, column, errors[cell])
        return list(map(results.__getitem__, cells))

    def quantities(self, column: str = "quantity") -> list[Any]:
        """From zero up. What is outstanding falls below zero where too much has come."""
        return self.parsed(
            column, lambda cell: values.number(cell if column == "quantity" else max(cell, 0), "quantity")
        )

    def ordered_and_open(self) -> tuple[list[Any], list[Any]]:
        """The quantity and outstanding columns, of which one is enough."""
        quantities, outstanding = self.quantities(), self.quantities("outstanding")
        if "outstanding" not in self.table.columns:
            return quantities, outstanding
        for row, (quantity, left) in enumerate(zip(quantities, outstanding, strict=True)):
            if quantity is None and left is None and self.is_good(row):
                self.complain(row, "outstanding", "the quantity is missing")
            elif left and quantity and left > quantity:
                cause = "It is more than was ordered. If it is money, ignore the column."
                self.complain(row, "outstanding", Notice(cause, "ignore_column", "outstanding"))
            elif quantity is None:
                quantities[row] = left
        return quantities, outstanding

    def days(self, column: str) -> list[Any]:
        return self.parsed(column, lambda day: values.plausible_day(day.toordinal(), column, self.tx.today))

    def marks(self) -> list[Mark | None]:
        """What the status column says of each row, where it says anything but open."""
        strange = {text for text in set(self.table.columns.get("status", ())) if text and text.lower() not in _MARKS}
        if strange:
            self.tx.warn(
                f"Rows with these statuses are read as open: {', '.join(sorted(strange)[:10])}.", "unknown_status"
            )
        return self.parsed("status", lambda text: _MARKS.get(text.lower()))

    def was_imported_before(self, rows: Iterable[tuple[int | str | None, ...]]) -> bool:
        """Whether these very rows, in any order, have been imported. From now on they have."""
        content = sum(int.from_bytes(hashlib.blake2b(repr(row).encode(), digest_size=16).digest()) for row in rows)
        source = f" {self.source_id}" if self.source_id else ""
        return note_import(self.tx.connection, self.kind, f"{content:x}{source}", self.tx.today)

    def compares_with(self, source_id: int | None) -> bool:
        """Two sources are never compared with each other."""
        return not (source_id and self.source_id) or source_id == self.source_id
