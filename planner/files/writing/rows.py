"""Writing rows to CSV, TSV and xlsx, so that they read back as the same values."""

import csv
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import TextIO

from planner.errors import InputError
from planner.files.formats.formulas import guard
from planner.files.table import RawRows

Rows = Iterable[Mapping[str, object]]


def write_rows(path: Path, columns: Sequence[str], rows: Rows) -> None:
    if path.suffix.lower() not in (".csv", ".tsv", ".xlsx"):
        text = f"Cannot write {path}: the name must end in .csv, .tsv or .xlsx."
        raise InputError(text, code="cannot_write", field="output")
    _write_file(path, columns, _cells(columns, rows), ",")


def write_raw_rows(path: Path, raw: RawRows) -> None:
    """Text keeps its file's delimiter, by which its decimal mark is told."""
    _write_file(path, raw.header, raw.rows, raw.delimiter or ",")


def _write_file(path: Path, columns: Sequence[str], rows: Iterable[list[object]], csv_delimiter: str) -> None:
    suffix = path.suffix.lower()
    with replacing(path) as draft:
        if suffix == ".xlsx":
            from planner.files.writing.xlsx import write_xlsx

            write_xlsx(draft, columns, rows)
        else:
            # Without the byte-order mark, Excel takes UTF-8 for the local code page.
            with draft.open("w", encoding="utf-8-sig", newline="") as stream:
                _write_delimited(stream, columns, rows, "\t" if suffix == ".tsv" else csv_delimiter)


def write_page(path: Path, page: str) -> None:
    with replacing(path) as draft:
        draft.write_text(page, encoding="utf-8")


def write_csv(stream: TextIO, columns: Sequence[str], rows: Rows) -> None:
    _write_delimited(stream, columns, _cells(columns, rows), ",")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft beside `path` that takes its place only once it is complete."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".planner-{os.urandom(6).hex()}.tmp")
    try:
        draft.touch(exist_ok=False)
        if target.exists():
            draft.chmod(target.stat().st_mode & 0o777)
        yield draft
        draft.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_why(error, path)}", code="cannot_write", field="output") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _why(error: OSError, path: Path) -> str:
    if isinstance(error, FileNotFoundError):
        return f"there is no folder {path.parent}."
    if isinstance(error, PermissionError):
        return "permission denied. Is it open in another program?"
    return f"{error.strerror or error}."


def _cells(columns: Sequence[str], rows: Rows) -> Iterator[list[object]]:
    return ([row.get(column) for column in columns] for row in rows)


def _write_delimited(stream: TextIO, columns: Sequence[str], rows: Iterable[list[object]], delimiter: str) -> None:
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerow(map(guard, columns))
    writer.writerows([_as_text(cell, delimiter) for cell in row] for row in rows)


def _as_text(value: object, delimiter: str) -> str:
    if isinstance(value, str):
        # The csv module quotes only the line ending that it writes itself.
        return guard(value.replace("\r\n", "\n").replace("\r", "\n"))
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal | float):
        text = format(Decimal(str(value)), "f")
        # Only a comma-separated file shows by itself that 1.125 is not a thousand and more.
        return f"{text}0" if delimiter != "," and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    return str(value)
