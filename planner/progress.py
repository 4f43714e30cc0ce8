"""How long work reports its progress."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[int, int], None]  # done, total
Stages: TypeAlias = Callable[[str], Progress]  # for work in several parts: given the title of the one that begins


def no_progress(done: int, total: int) -> None:
    pass


def no_stages(title: str) -> Progress:
    return no_progress
