"""A file that is made for one request."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from planner.files import write_rows


@dataclass(frozen=True)
class Download:
    name: str
    data: bytes


def as_download(name: str, write: Callable[[Path], None]) -> Download:
    with TemporaryDirectory() as folder:
        file = Path(folder) / name
        write(file)
        return Download(name, file.read_bytes())


def rows_as_download(name: str, form: str, columns: Sequence[str], rows: list[dict[str, Any]]) -> Download:
    return as_download(f"{name}.{'xlsx' if form == 'xlsx' else 'csv'}", lambda file: write_rows(file, columns, rows))
