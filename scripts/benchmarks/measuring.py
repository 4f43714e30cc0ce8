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


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    def rows(self) -> list[dict[str, Any]]:
        return list(json.loads(self.output))


class Results:
    def __init__(self) -> None:
        self.missed = 0

    def show(
        self, what: str, value: float, unit: str, *, most: float | None = None, least: float | None = None
    ) -> None:
        verdict = ""
        if most is not None or least is not None:
            met = value <= most if most is not None else value >= (least or 0)
            self.missed += not met
            target = f"at least {least:,.2f}" if most is None else f"at most {most:,.2f}"
            verdict = f"{target}: {'met' if met else 'MISSED'}"
        print(f"{what:58}{value:12,.2f} {unit:8}{verdict}", flush=True)


def command_line(database: str | Path, today: date, *arguments: object) -> list[str]:
    return [sys.executable, "-m", "planner", "--db", str(database), "--today", str(today), *map(str, arguments)]


def planner(database: str | Path, today: date, *arguments: object) -> Measured:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        process = subprocess.Popen(command_line(database, today, *arguments), stdout=output, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        messages.seek(0)
        if status:
            raise RuntimeError(f"planner {arguments} failed: {messages.read()}")
        return Measured(seconds, usage.ru_maxrss / 1024, output.read())
