"""From a file as somebody saved it to a table of typed values."""

from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from planner.errors import InputError
from planner.files import limits
from planner.files.layouts import Layout
from planner.files.table import ReadOptions, Table

_NO_OPTIONS = ReadOptions()


def read_table(
    source: Path | BinaryIO,
    layout: Layout,
    options: ReadOptions = _NO_OPTIONS,
    progress: Callable[[int, int], None] | None = None,
) -> Table:
    """Trouble with the whole file raises InputError; bad cells are listed in the table's `problems`."""
    # Compiling the parsers' patterns would slow the start of every command that reads no file.
    from planner.files.tables.parsing import open_grid, parse_table

    grid, header = open_grid(_content(source), layout, options)
    table = parse_table(grid, header, layout, options, progress)
    if progress:
        progress(grid.size, grid.size)
    return table


def _content(source: Path | BinaryIO) -> bytes:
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
