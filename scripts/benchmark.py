"""Measure the planner against its speed and memory targets. See docs/performance.md."""

import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

sys.path.insert(1, str(Path(__file__).parents[1]))  # for the tests' private PostgreSQL server

import click
from benchmarks import (
    correcting,
    histories,
    importing,
    margins,
    nights,
    schedules,
    serving,
    short_notice,
    solving,
    unsent,
    year,
)
from benchmarks.measuring import Results

SIDE_BY_SIDE = ("nights", "groups")
PARTS: dict[str, Callable[..., None]] = {
    "nights": nights.measure,
    "imports": importing.measure,
    "schedules": schedules.measure,
    "web": serving.measure,
    "ww": solving.measure,
    "corrections": correcting.measure,
    "year": year.measure,
    "histories": histories.measure,
    "joint": histories.measure_joint,
    "groups": nights.measure_groups,
    "damping": histories.measure_damping,
    "margins": margins.measure,
    "notice": short_notice.measure,
    "waiting": nights.measure_waiting,
    "unsent": unsent.measure,
}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option(
    "--beside",
    metavar="PYTHON",
    type=click.Path(exists=True, dir_okay=False),
    help="The interpreter of an install of an earlier release, to measure in turn with this one in nights and groups.",
)
def main(parts: tuple[str, ...], beside: str | None) -> None:
    results = Results()
    for part in parts or PARTS:
        measure = partial(PARTS[part], beside=beside) if part in SIDE_BY_SIDE else PARTS[part]
        with tempfile.TemporaryDirectory() as folder:
            measure(Path(folder), results)
    click.echo(f"{results.missed} target(s) missed.")
    sys.exit(1 if results.missed else 0)


if __name__ == "__main__":
    main()
