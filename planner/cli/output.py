"""Printing rows as a table, CSV or JSON, or writing them to a file."""

import functools
import shutil
import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from planner.cli.terminal import printable, tell, warn

if TYPE_CHECKING:
    from planner.service.results import Listing

_NARROWEST_TEXT = 30
_ONLY_WITH_PACKS = ("in_packs", "pack_price")  # a table has them only where they say something


@dataclass(frozen=True)
class Output:
    format: str = "table"
    file: Path | None = None

    @property
    def is_table(self) -> bool:
        return self.format == "table" and self.file is None

    def show(
        self, listing: "Listing[Any]", *, hide: Collection[str] = (), empty: str = "There is nothing to list."
    ) -> None:
        """`hide` keeps a table narrow; the other formats have every column."""
        self.show_rows(listing.columns, listing.as_dicts(), hide=hide, empty=empty)
        warn(listing.warnings)

    def show_rows(
        self,
        columns: Sequence[str],
        rows: list[dict[str, Any]],
        *,
        hide: Collection[str] = (),
        empty: str = "",
    ) -> None:
        if self.file:
            from planner.files import write_rows

            write_rows(self.file, columns, rows)
            tell(f"Wrote {len(rows):,} row(s) to {self.file}.")
        elif self.format == "json":
            import json

            encode = json.JSONEncoder(default=plain).encode
            click.echo("[" + ",\n ".join(map(encode, rows)) + "]")
        elif self.format == "csv":
            from planner.files import write_csv

            if hasattr(sys.stdout, "reconfigure"):
                sys.stdout.reconfigure(encoding="utf-8", newline="")
            write_csv(sys.stdout, columns, rows)
        elif rows:
            unused = [name for name in _ONLY_WITH_PACKS if not any(row.get(name) for row in rows)]
            click.echo(_table([column for column in columns if column not in (*hide, *unused)], rows))
        else:
            tell(empty)


def plain(value: object) -> str:
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, date):
        return value.isoformat()
    return str(value)


def _table(columns: list[str], rows: list[dict[str, Any]]) -> str:
    """At a terminal it is made to fit: long text wraps, and columns that do not fit go in a table below."""
    from tabulate import tabulate

    def says_something(column: str) -> bool:
        usual = "main" if column == "location" else None
        return any(row[column] is not False and row[column] not in (None, usual) for row in rows)

    shown = [column for column in columns if column == columns[0] or says_something(column)]
    cells = {column: [_cell(column, row[column]) for row in rows] for column in shown}
    cells[shown[0]] = [cell or "(none)" for cell in cells[shown[0]]]
    headers = {column: column for column in shown}
    parts = [shown]
    if sys.stdout.isatty():
        parts = _fit(cells, headers, shutil.get_terminal_size().columns)
    return "\n\n".join(
        tabulate(
            zip(*(cells[column] for column in part), strict=True),
            [headers[column] for column in part],
            colalign=["right" if any(_is_number(row[column]) for row in rows) else "left" for column in part],
            disable_numparse=True,
        )
        for part in parts
    )


def _fit(cells: dict[str, list[str]], headers: dict[str, str], room: int) -> list[list[str]]:
    """Wraps `cells` and `headers` in place, and returns the columns of each table."""
    from textwrap import fill

    def width(column: str) -> int:  # with the header's margin and the gap to the next column
        lines = (line for cell in cells[column] for line in cell.split("\n"))
        return max(*(len(line) + 2 for line in headers[column].split("\n")), *map(len, lines)) + 2

    if sum(map(width, cells)) - 2 > room:
        for column in headers:
            headers[column] = fill(column.replace("_", " "), 9, break_long_words=False)
    widest = max(cells, key=width)
    spare = room + 2 - sum(width(column) for column in cells if column != widest)
    cells[widest] = [fill(cell, max(_NARROWEST_TEXT, spare - 2), break_on_hyphens=False) for cell in cells[widest]]
    first, *others = cells
    parts = [[first]]
    for column in others:
        if len(parts[-1]) > 1 and sum(map(width, [*parts[-1], column])) - 2 > room:
            parts.append([first])
        parts[-1].append(column)
    return parts


def _is_number(value: object) -> bool:
    return isinstance(value, Decimal | int | float) and not isinstance(value, bool)


def _cell(column: str, value: object) -> str:
    if column == "on_time_share" and value is not None:
        return f"{value:.1%}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else printable(plain(value).replace("\n", " "))


def prints_rows(function: Callable[..., None]) -> Callable[..., None]:
    """Gives a command --format and --output, as its argument `output`."""

    @click.option("--format", "form", type=click.Choice(["table", "csv", "json"]), default="table")
    @click.option("--output", "target", type=click.Path(path_type=Path), help="Write to a .csv or .xlsx file instead.")
    @functools.wraps(function)
    def with_output(form: str, target: Path | None, **arguments: Any) -> None:
        # Before the command does anything, so that a slip here does not follow a stored change.
        if target and target.suffix.lower() not in (".csv", ".tsv", ".xlsx"):
            raise click.BadParameter("its name must end in .csv, .tsv or .xlsx.", param_hint="--output")
        if target and not target.parent.is_dir():
            raise click.BadParameter(f"there is no folder {target.parent}.", param_hint="--output")
        function(output=Output(form, target), **arguments)

    return with_output


def period_options(function: Callable[..., None]) -> Callable[..., None]:
    function = click.option("--to", "until", metavar="DATE", help="The last day, included.")(function)
    return click.option("--from", "since", metavar="DATE", help="The first day.")(function)


def check_page_name(file: Path | None) -> None:
    if file and file.exists() and file.suffix.lower() not in (".html", ".htm"):  # it might be the database
        raise click.UsageError(f"{file} exists and is not a page. Give a name ending in .html.")


def unused_columns(listing: "Listing[Any]", *names: str) -> list[str]:
    return [name for name in names if not any(getattr(row, name) for row in listing.rows)]


def unused_cost_columns(listing: "Listing[Any]") -> list[str]:
    return unused_columns(listing, "deliveries", "delivery_cost", "discount", "late_days", "late_cost")
