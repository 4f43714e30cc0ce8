"""What goes into the reader and what comes out."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, tzinfo
from operator import attrgetter
from typing import Any, NamedTuple

from planner.errors import InputError, Notice
from planner.files.phrases import counted

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("point", "comma")
_PROBLEMS_SHOWN = 50


@dataclass(frozen=True)
class ReadOptions:
    sheet: str | None = None
    mapping: Mapping[str, str] = field(default_factory=dict)
    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    usual_mark: str | None = None  # the company's setting, where no `decimal_mark` is given
    defaults: Mapping[str, str] = field(default_factory=dict)  # for a field that the file lacks or leaves blank
    only: Mapping[str, str] = field(default_factory=dict)  # by header: the values to keep, parted by commas
    negate: bool = False
    today: date | None = None  # for weeks without a year
    workdays: int = 5  # in a week
    currency: str | None = None  # the company's
    zone: tzinfo = UTC  # for Unix times

    def __post_init__(self) -> None:
        if self.date_order not in (None, *DATE_ORDERS):
            raise InputError(
                f"The date order must be dmy, mdy or ymd, not {self.date_order!r}.",
                code="bad_choice",
                field="date_order",
                choices=DATE_ORDERS,
            )
        if self.decimal_mark not in (None, *DECIMAL_MARKS):
            raise InputError(
                f"The decimal mark must be point or comma, not {self.decimal_mark!r}.",
                code="bad_choice",
                field="decimal",
                choices=DECIMAL_MARKS,
            )


class RawRows(NamedTuple):
    header: list[str]
    rows: list[list[object]]
    delimiter: str | None  # of the file they came from


class Heading(NamedTuple):
    """A row that was passed over as the heading of a section."""

    line_number: int
    item: str  # what it has in the item's column
    text: str


class LikelyPrices(NamedTuple):
    """Columns to suggest where no header names the price."""

    field: str = "price"  # or "value", for the amounts of whole rows
    headers: Sequence[str] = ()


class Problem(NamedTuple):
    line_number: int
    column: str  # empty when the whole row is at fault
    cause: str | Notice  # a notice where an option would let the row in


@dataclass
class Table:
    """A file's data rows, column by column. A blank or bad cell is None."""

    line_numbers: Sequence[int]
    columns: dict[str, list[Any]]
    # In the wide form, the header of a quantity differs from row to row.
    headers: dict[str, str | Sequence[str]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    wide_projects: set[str | None] = field(default_factory=set)  # also those whose rows hold no demand
    questions: list[Notice] = field(default_factory=list)  # until they are answered, the columns are only guesses
    headings: list[Heading] = field(default_factory=list)
    sign_hint: Notice | None = None  # how the negative quantities might be meant
    could_give: set[str] = field(default_factory=set)  # the item terms that its headers name, read or not
    likely_prices: LikelyPrices = field(default_factory=LikelyPrices)
    comes_on_top: bool = False  # it holds rows that an earlier import passed over
    named: Collection[str] = ()  # the fields whose column a person chose
    first_cells: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by header
    kinds: Mapping[str, Collection[str]] = field(default_factory=dict)  # the values of unread columns that have few
    title_dates: Collection[date] = ()  # each reading of those above the header
    passed_over: Mapping[str, int] = field(default_factory=dict)  # how many rows, by reason
    unread: Sequence[int] = ()  # a hash of each row's cells in the columns that are not read, where rows have refs

    def __len__(self) -> int:
        return len(self.line_numbers)

    def column(self, field: str) -> list[Any]:
        return self.columns[field] if field in self.columns else [None] * len(self)

    def heading_above(self, row: int) -> str:
        above = bisect_left(self.headings, self.line_numbers[row], key=attrgetter("line_number"))
        return self.headings[above - 1].text if above else ""

    def problem(self, row_index: int, field: str, cause: str | Notice) -> Problem:
        header = self.headers.get(field, field)
        return Problem(self.line_numbers[row_index], header if isinstance(header, str) else header[row_index], cause)


def refuse(problems: Iterable[Problem], questions: Sequence[Notice] = (), last: Sequence[Notice] = ()) -> InputError:
    """Everything at once, so that the next try can succeed. `last` follows the rows."""
    # A wide row becomes many rows, which would all repeat a fault in its item.
    distinct = sorted(dict.fromkeys(problems), key=lambda problem: problem.line_number)
    details = [_located(problem) for problem in distinct[:_PROBLEMS_SHOWN]]
    if len(distinct) > _PROBLEMS_SHOWN:
        details.append(Notice(f"and {len(distinct) - _PROBLEMS_SHOWN:,} more", "more"))
    if len(questions) == 1 and not distinct:
        return InputError.of(replace(questions[0], text=f"Nothing was stored. {questions[0].text}"))
    parts = [counted(len(found), noun) for found, noun in ((questions, "question"), (distinct, "problem")) if found]
    text = f"Nothing was stored. The file has {' and '.join(parts)}:"
    return InputError(text, code="bad_rows", field="file", details=[*questions, *details, *(last if distinct else ())])


def _located(problem: Problem) -> Notice:
    notice = problem.cause if isinstance(problem.cause, Notice) else Notice(problem.cause, "bad_cell")
    column = f", column {problem.column}" if problem.column else ""
    return replace(notice, text=f"line {problem.line_number}{column}: {notice.text}")
