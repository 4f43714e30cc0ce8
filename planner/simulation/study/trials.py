"""Plan each generated history under each rule, on as many cores as there are."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from multiprocessing import get_context
from signal import SIG_IGN, SIGINT, signal
from typing import TypeAlias

from planner.errors import PlannerError
from planner.planning.costing import EXACT
from planner.planning.terms import Policy
from planner.simulation.hindsight import hindsight
from planner.simulation.rolling import experience_of, simulate
from planner.simulation.study.design import Trial

Row: TypeAlias = dict[str, object]
_MOST_WORKERS = 61  # the limit on Windows


def run_trials(
    trials: Sequence[Trial],
    rules: Sequence[str],
    seed: int,
    days: int,
    workers: int | None,
    progress: Callable[[int, int], None] | None,
) -> list[Row]:
    run = partial(run_trial, rules=rules, seed=seed, days=days)
    workers = min(workers or _usable_cores(), len(trials))
    results = map(run, trials) if workers == 1 else _in_processes(run, trials, workers)
    rows = []
    for done, result in enumerate(results, 1):
        rows += result
        if progress:
            progress(done, len(trials))
    return rows


def run_trial(trial: Trial, rules: Sequence[str], seed: int, days: int) -> list[Row]:
    history = trial.history(seed, days)
    first_day, last_day = history[0].known_on, trial.last_day(days)
    best = hindsight(history, trial.terms("ww"), Policy(), first_day, last_day).score
    # The item has no company to learn from, which keeps the histories independent of each other.
    experience = experience_of([history])
    rows: list[Row] = []
    for rule in rules:
        outcome = simulate(history, trial.terms(rule), Policy(), first_day, last_day, experience)
        figures = {
            "rule": rule,
            "orders": outcome.account.orders,
            "total_cost": round(outcome.account.total_cost / EXACT, 2),
            "dead_stock_value": round(outcome.dead_stock_value / EXACT, 2),
            "leftover_value": round(outcome.leftover_value / EXACT, 2),
            "hindsight_cost": round(best / EXACT, 2),
            "gap_pct": round(100 * (outcome.score - best) / best, 4),
            "instability": round(outcome.instability, 6),
        }
        rows.append(trial._asdict() | figures)
    return rows


def _in_processes(run: Callable[[Trial], list[Row]], trials: Sequence[Trial], workers: int) -> Iterator[list[Row]]:
    # The workers leave Ctrl-C to this process, which then drops the trials not yet begun.
    pool = ProcessPoolExecutor(min(workers, _MOST_WORKERS), get_context("spawn"), signal, (SIGINT, SIG_IGN))
    try:
        yield from pool.map(run, trials)
    except BrokenProcessPool as error:
        raise PlannerError(
            "A worker process of the study stopped. Try with one worker; "
            'in a script, call the study under `if __name__ == "__main__":`.',
            code="worker_stopped",
            field="workers",
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1
