"""Timing whole `planner` processes, and comparing with targets."""

import json
import os
import subprocess
import sys
import tempfile
import time
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

DATA = Path(__file__).parents[3] / "shared" / "data"


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    cpu_seconds: float = 0

    def rows(self) -> list[dict[str, Any]]:
        return list(json.loads(self.output))


class Results:
    def __init__(self) -> None:
        self.missed = 0

    def show(
        self,
        what: str,
        value: float,
        unit: str,
        *,
        most: float | None = None,
        least: float | None = None,
        beside: float | None = None,
    ) -> None:
        """`beside` is the same figure for another release."""
        verdict = ""
        if most is not None or least is not None:
            met = value <= most if most is not None else value >= (least or 0)
            self.missed += not met
            target = f"at least {least:,.2f}" if most is None else f"at most {most:,.2f}"
            verdict = f"{target}: {'met' if met else 'MISSED'}"
        other = "" if beside is None else f"(beside {beside:,.2f})"
        print(f"{what:58}{value:12,.2f} {unit:8}{other:20}{verdict}", flush=True)


def command_line(database: str | Path, today: date, *arguments: object, python: str | None = None) -> list[str]:
    """`python` is the interpreter of another install. It is isolated, or it could import the planner from here."""
    interpreter = [python, "-I"] if python else [sys.executable]
    return [*interpreter, "-m", "planner", "--db", str(database), "--today", str(today), *map(str, arguments)]


def planner(database: str | Path, today: date, *arguments: object, python: str | None = None) -> Measured:
    command = command_line(database, today, *arguments, python=python)
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        messages.seek(0)
        if status:
            raise RuntimeError(f"planner {arguments} failed: {messages.read()}")
        return Measured(seconds, usage.ru_maxrss / 1024, output.read(), usage.ru_utime + usage.ru_stime)
