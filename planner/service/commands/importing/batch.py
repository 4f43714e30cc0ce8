"""What the four imports share: checking columns, collecting problems, and counting changes."""

import hashlib
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from itertools import islice
from typing import Any, TypeVar

from planner.errors import InputError, Notice
from planner.files import Table, refuse
from planner.progress import Progress
from planner.service import values
from planner.service.actor import Transaction
from planner.service.names import Places, unknown
from planner.service.suggestions import near_matches
from planner.store.books import note_import
from planner.store.catalogue import MAIN, Item, ensure_points, items_by_key, key_of

Value = TypeVar("Value")
PAST, MERGE = ("history", "overdue"), ("replace", "add")  # the answers that an import may ask for
_MOST_EXAMPLES = 20
_UNIT_SPELLINGS = {
    **dict.fromkeys(("pc", "piece", "ea", "each", "st"), "pc"),
    **dict.fromkeys(("tonne", "ton"), "t"),
    **dict.fromkeys(("litre", "liter"), "l"),
    **dict.fromkeys(("metre", "meter"), "m"),
    "boxe": "box",
}


class Mark(Enum):
    CANCELLED = "cancelled"
    DONE = "done"


_MARKS = {
    **dict.fromkeys(("open", "owed", "new", "active", "planned", "confirmed", "ordered")),
    **dict.fromkeys(("cancelled", "canceled", "deleted", "void", "replaced"), Mark.CANCELLED),
    **dict.fromkeys(
        ("issued", "history", "received", "delivered", "closed", "complete", "completed", "done"), Mark.DONE
    ),
}


@dataclass(frozen=True)
class Choices:
    dry_run: bool = False
    history: bool = False
    overdue: bool = False
    replace: bool = False
    add: bool = False
    notice_days: int | None = None
    at: str | None = None

    def __post_init__(self) -> None:
        if self.history and self.overdue:
            raise InputError(
                "Rows past due are either history or overdue. Choose one.",
                code="conflicting_choices",
                field="past",
                choices=PAST,
            )
        if self.replace and self.add:
            raise InputError(
                "A file either replaces earlier imports or adds to them. Choose one.",
                code="conflicting_choices",
                field="merge",
                choices=MERGE,
            )
        if self.notice_days is not None:
            values.whole(self.notice_days, "notice_days")


@dataclass
class Summary:
    added: int = 0
    changed: int = 0
    cancelled: int = 0
    unchanged: int = 0
    examples: list[str] = field(default_factory=list)  # the first changes, in words

    def show(self, descriptions: Iterable[str]) -> None:
        """Takes only a few, so pass a generator."""
        self.examples.extend(islice(descriptions, max(0, min(_MOST_EXAMPLES, 3 * _MOST_EXAMPLES - len(self.examples)))))


class Batch:
    def __init__(self, tx: Transaction, kind: str, table: Table, choices: Choices, progress: Progress) -> None:
        self.tx, self.kind, self.table, self.choices, self.progress = tx, kind, table, choices, progress
        self.places = Places(tx)
        self.summary = Summary()
        self._problems = list(table.problems)

    def complain(self, row: int, column: str, cause: str | Notice) -> None:
        self._problems.append(self.table.problem(row, column, cause))

    def note(self, count: int, what: str, code: str) -> None:
        if count:
            self.tx.warn(f"{count:,} {what}", code)

    def faulty_lines(self) -> set[int]:
        return {problem.line for problem in self._problems}

    def stop_on_problems(self) -> None:
        if self._problems:
            raise refuse(self._problems)

    def parsed(self, column: str, parse: Callable[[Any], Value]) -> list[Value | None]:
        """The column's cells, each distinct one parsed once. A blank or bad cell is None."""
        cells = self.table.column(column)
        results: dict[object, Value | None] = {None: None}
        errors = {}
        for cell in dict.fromkeys(cells):
            try:
                if cell is not None:
                    results[cell] = parse(cell)
            except InputError as error:
                results[cell], errors[cell] = None, error.notice
        if errors:
            for row, cell in enumerate(cells):
                if cell in errors:
                    self.complain(row, column, errors[cell])
        return [results[cell] for cell in cells]

    def items(self) -> list[Any]:
        """Each row's item, with the unit column checked against it."""
        known = items_by_key(self.tx.connection, self.tx.today)
        strangers: list[str] = []

        def find(code: str) -> Item:
            if item := known.get(key_of(code)):
                return item
            strangers.append(code)
            # Comparing is slow, and in a file of strangers no hint helps.
            codes = (item.code for item in known.values()) if len(strangers) <= 5 else ()
            raise unknown("item", code, near_matches(code, codes))

        items = self.parsed("item", find)
        for row, (item, unit) in enumerate(zip(items, self.table.columns.get("unit", ()), strict=False)):
            if item and unit and item.unit and unit != item.unit and _unit(unit) != _unit(item.unit):
                cause = f"{item.code} is counted in {item.unit}, not {unit}. Convert the quantity to {item.unit}."
                self.complain(row, "unit", cause)
        return items

    def quantities(self) -> list[Any]:
        return self.parsed("quantity", values.quantity)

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

    def points(self, items: list[Item], locations: Iterable[int | None]) -> list[int]:
        places = [(item.id, location or MAIN) for item, location in zip(items, locations, strict=True)]
        points = ensure_points(self.tx.connection, places)
        return [points[place] for place in places]

    def require_word_on_the_past(self, rows: list[int], meaning: str) -> None:
        if rows and not (self.choices.history or self.choices.overdue):
            raise InputError(
                f"Nothing was stored: {len(rows):,} row(s) are past due, the first on line "
                f"{self.table.lines[rows[0]]}. {meaning}",
                code="past_rows",
                field="past",
                choices=PAST,
            )

    def was_imported_before(self, rows: Iterable[tuple[int | str | None, ...]]) -> bool:
        """Whether these very rows, in any order, have been imported. From now on they have."""
        content = sum(int.from_bytes(hashlib.blake2b(repr(row).encode(), digest_size=16).digest()) for row in rows)
        return note_import(self.tx.connection, self.kind, f"{content:x}", self.tx.today)


def _unit(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold().strip(". ")  # m² is m2
    singular = plain.removesuffix("s") if len(plain) > 2 else plain
    return _UNIT_SPELLINGS.get(singular, singular)
