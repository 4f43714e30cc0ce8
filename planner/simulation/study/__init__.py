"""The simulation study: every rule on the same generated demand, planned night by night."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile

from planner.errors import InputError
from planner.rules.registry import ITEM_RULES, rule_name
from planner.simulation.study.design import all_trials
from planner.simulation.study.trials import run_trials

__all__ = ["DAYS", "REPLICATIONS", "run_study"]

REPLICATIONS = 3
DAYS = 365
FEWEST_DAYS, MOST_DAYS = 30, 3650
MOST_REPLICATIONS = 1000


def run_study(
    folder: Path,
    *,
    seed: int = 1,
    replications: int = REPLICATIONS,
    days: int = DAYS,
    rules: Sequence[str] | None = None,
    workers: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[dict[str, object]]:
    """Write the study's tables and charts into `folder`, and return a row for each rule, cheapest first.

    `progress` is told how many histories are done, and of how many. Without `workers`, all cores are used.
    """
    names = list(dict.fromkeys(map(rule_name, rules or ITEM_RULES)))
    if not 2 <= replications <= MOST_REPLICATIONS:
        raise InputError(
            f"Give 2 to {MOST_REPLICATIONS} replications: a confidence interval needs two.",
            code="out_of_range",
            field="replications",
        )
    if not FEWEST_DAYS <= days <= MOST_DAYS:
        raise InputError(f"Give {FEWEST_DAYS} to {MOST_DAYS} days of demand.", code="out_of_range", field="days")
    if workers is not None and workers < 1:
        raise InputError(
            "Give at least 1 worker, or leave it out to use all cores.", code="out_of_range", field="workers"
        )
    with _writing_to(folder):  # found out now, not after minutes of work
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()

    rows = run_trials(all_trials(replications), names, seed, days, workers, progress)

    # Loaded here so that the worker processes are spared pandas, statsmodels and matplotlib.
    from planner.simulation.study.files import write_study

    with _writing_to(folder):
        return write_study(rows, folder)


@contextmanager
def _writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write the study into {folder}: {error.strerror or error}. "
            "Choose another folder, or close the program that has its files open.",
            code="cannot_write",
            field="folder",
        ) from error
