"""Messages and progress. Users' text is shown, never obeyed, and no password is shown at all."""

import logging
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from planner.cli.wording import worded
from planner.errors import Notice, PlannerError
from planner.progress import Progress

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_PASSWORD = re.compile(r"(://[^:/\s]*:)\S+(?=@)|(password\s*=\s*)[^\s&]+", re.IGNORECASE)


def printable(text: str) -> str:
    """With control characters spelled out, and what the terminal cannot encode too."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    spelled = _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)
    return spelled.encode(encoding, "backslashreplace").decode(encoding)


def say(answer: str) -> None:
    click.echo(printable(answer))


def tell(message: str) -> None:
    """To standard error. A mistyped command line can put a database URL into any message."""
    click.echo(printable(_PASSWORD.sub(lambda match: f"{match[1] or match[2]}***", message)), err=True)


def warn(notices: Iterable[Notice]) -> None:
    for notice in notices:
        tell(worded(notice))


class _Teller(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if isinstance(record.args, tuple):
            args = (arg.notice if isinstance(arg, PlannerError) else arg for arg in record.args)
            record.args = tuple(worded(arg) if isinstance(arg, Notice) else arg for arg in args)
        tell(self.format(record))


def show_log_messages(*, as_service: bool = False) -> None:
    handler = _Teller()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s" if as_service else "%(message)s"))
    logger = logging.getLogger("planner")
    logger.handlers = [handler]
    logger.setLevel(logging.INFO if as_service else logging.WARNING)
    # It warns of every tick that it skips during a long run, which is just what we want it to do.
    logging.getLogger("apscheduler").setLevel(logging.ERROR)


@contextmanager
def progress_bar(label: str, after_seconds: float = 1.0) -> Iterator[Progress]:
    """Shows nothing for work that is done within `after_seconds`."""
    start = time.monotonic() + after_seconds
    bars: list[Any] = []

    def advance(done: int, total: int) -> None:
        if not bars and time.monotonic() >= start:
            from tqdm import tqdm

            layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
            interval = 0.1 if sys.stderr.isatty() else 5  # a log needs few updates
            bar = tqdm(desc=label, total=total, initial=done, mininterval=interval, bar_format=layout)
            bars.append(stack.enter_context(bar))
        if bars:
            bars[0].total = total
            bars[0].update(done - bars[0].n)

    with ExitStack() as stack:
        yield advance
