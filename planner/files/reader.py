"""From a file as somebody saved it to a table of typed values."""

from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import BinaryIO

from planner.errors import InputError
from planner.files import limits
from planner.files.layouts import CAUSE_COLUMN, Layout
from planner.files.table import Problem, RawRows, ReadOptions, Table

_NO_OPTIONS = ReadOptions()


def read_table(
    source: Path | BinaryIO | bytes,
    layout: Layout,
    options: ReadOptions = _NO_OPTIONS,
    progress: Callable[[int, int], None] | None = None,
) -> Table:
    """Trouble with the whole file raises InputError; the table lists its `problems` and `questions`."""
    # Compiling the parsers' patterns would slow the start of every command that reads no file.
    from planner.files.tables.parsing import open_grid, parse_table

    grid, header = open_grid(source if isinstance(source, bytes) else read_bytes(source), layout, options)
    table = parse_table(grid, header, layout, options, progress)
    if progress:
        progress(grid.size, grid.size)
    return table


def rows_passed_over(data: bytes, layout: Layout, options: ReadOptions, problems: Iterable[Problem]) -> RawRows:
    """Those rows as the file has them, with their causes, so that the same options read them once mended."""
    from planner.files.tables.header import cell_text
    from planner.files.tables.parsing import open_grid

    causes: dict[int, dict[str, None]] = {}
    for problem in problems:
        cause = f"{problem.column}: {problem.cause}" if problem.column else str(problem.cause)
        causes.setdefault(problem.line_number, {})[cause] = None
    grid, header = open_grid(data, layout, options)
    width = rest_from = len(header.names)
    if CAUSE_COLUMN in header.names:  # the new cause takes the place of the old
        width = header.names.index(CAUSE_COLUMN)
        rest_from = width + 1
    rows: list[list[object]] = []
    for line_number, cells in grid.rows:
        if line_number in causes:
            plain = [cell if isinstance(cell, str | int | float | date) else cell_text(cell) for cell in cells]
            plain += [""] * (width - len(plain))
            rows.append([*plain[:width], "; ".join(causes[line_number]), *plain[rest_from:]])
    return RawRows([*header.names[:width], CAUSE_COLUMN], rows, grid.delimiter)


def read_bytes(source: Path | BinaryIO) -> bytes:
    name = source if isinstance(source, Path) else "the input"
    try:
        if isinstance(source, Path):
            if source.stat().st_size > limits.FILE_BYTES:
                raise _too_large()
            with source.open("rb") as stream:
                data = stream.read(limits.FILE_BYTES + 1)
        else:
            data = source.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {name}.", code="no_such_file", field="file") from None
    except OSError as error:
        raise InputError(
            f"Cannot read {name}: {error.strerror or error}.", code="unreadable_file", field="file"
        ) from None
    if len(data) > limits.FILE_BYTES:
        raise _too_large()
    return data


def _too_large() -> InputError:
    return limits.too_many("MB", limits.FILE_BYTES // limits.MEGABYTE)
