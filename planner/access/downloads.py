"""A file that is made for one request."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory


@dataclass(frozen=True)
class Download:
    name: str
    data: bytes


def as_download(name: str, write: Callable[[Path], None]) -> Download:
    with TemporaryDirectory() as folder:
        file = Path(folder) / name
        write(file)
        return Download(name, file.read_bytes())
