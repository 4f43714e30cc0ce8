"""What goes into the reader and what comes out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from planner.errors import InputError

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

    def __post_init__(self) -> None:
        if self.date_order not in (None, *DATE_ORDERS):
            raise InputError(f"--date-order must be dmy, mdy or ymd, not {self.date_order!r}.")
        if self.decimal_mark not in (None, *DECIMAL_MARKS):
            raise InputError(f"--decimal must be point or comma, not {self.decimal_mark!r}.")


class Problem(NamedTuple):
    line: int
    column: str  # empty when the whole row is at fault
    cause: str


@dataclass
class Table:
    """A file's data rows, column by column. A blank or bad cell is None."""

    lines: Sequence[int]
    columns: dict[str, list[Any]]
    # In the wide form, the header of a quantity differs from row to row.
    headers: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    wide_projects: set[str | None] = field(default_factory=set)  # also those whose rows hold no demand

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, field: str) -> list[Any]:
        return self.columns[field] if field in self.columns else [None] * len(self)

    def problem(self, row_index: int, field: str, cause: str) -> Problem:
        header = self.headers.get(field, field)
        return Problem(self.lines[row_index], header if isinstance(header, str) else header[row_index], cause)


def refuse(problems: Iterable[Problem]) -> InputError:
    # A wide row becomes many rows, which would all repeat a fault in its item.
    distinct = sorted(dict.fromkeys(problems), key=lambda problem: problem.line)
    report = [f"Nothing was stored. The file has {counted(len(distinct), 'problem')}:"]
    for line, column, cause in distinct[:_PROBLEMS_SHOWN]:
        report.append(f"  line {line}, column {column}: {cause}" if column else f"  line {line}: {cause}")
    if len(distinct) > _PROBLEMS_SHOWN:
        report.append(f"  and {len(distinct) - _PROBLEMS_SHOWN:,} more")
    return InputError("\n".join(report))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(value: object) -> str:
    """A cell as a message shows it: short, on one line, and without control characters."""
    text = str(value).strip()
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def listed(values: Sequence[object], most: int = 12) -> str:
    shown = ", ".join(map(str, values[:most]))
    return shown if len(values) <= most else f"{shown} and {len(values) - most:,} more"


def on_lines(lines: Sequence[int]) -> str:
    return f"line{'' if len(lines) == 1 else 's'} {listed(lines, most=5)}"
