"""The nightly run over a whole company. `planning.night` holds what it does for each group of stock points."""

import time
from collections import deque
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cache
from importlib.metadata import version

from planner import __version__
from planner.errors import InputError, PlannerError
from planner.planning.model import StockPoint
from planner.planning.night import LookAhead
from planner.planning.outlook import ExperienceByMonth, Revision, known_demands
from planner.progress import Progress, no_progress
from planner.rules.adaptive import Outlook
from planner.rules.registry import RULES
from planner.service.actor import Actor, Transaction
from planner.service.booking import save_and_book
from planner.service.learning import delays_by_now, is_time_to_learn, revise_delays
from planner.service.nightly.batch import Batch
from planner.service.nightly.run_log import close_run, log_plans, open_run
from planner.service.results import Result
from planner.store.books import update_books
from planner.store.demands import first_day_of_demand, load_histories
from planner.store.groups import Group, awake_groups
from planner.store.points import wake_points
from planner.store.runs import Run, last_good_run_day, save_run
from planner.store.terms import any_item_follows
from planner.units import Day, to_date

# A run writes in short transactions, so that a site manager's entry never waits long.
_FIRST_BATCH_POINTS = 500
_BATCH_POINTS = 3000
_BATCH_SECONDS = 0.6


class Runner:
    """Its caller holds the run lock."""

    def __init__(self, actor: Actor, started_by: str) -> None:
        self.actor = actor
        self.started_by = started_by
        self.experience = ExperienceByMonth(self._all_histories)
        with actor.reading() as tx:
            self._learns = any_item_follows(tx.connection, [name for name, rule in RULES.items() if rule.buys_ahead])

    def run(self, today: Day, progress: Progress = no_progress, everything: bool = False) -> Result[Run]:
        actor = replace(self.actor, today=today)
        if self._learns:
            # Slow, so not while others wait to write. A fault comes again at the stock points it concerns.
            with suppress(Exception):
                self.experience(today)
        with actor.reading() as tx:
            delays = delays_by_now(tx) if is_time_to_learn(tx) else None
        with actor.writing() as tx:
            run = open_run(tx, self.started_by, today)
            if delays is not None:
                revise_delays(tx, delays)
            _wake_all_if_due(tx, everything)
            waiting = deque(awake_groups(tx.connection, today))
            total = len(waiting)
            run, done = self._plan_batch(tx, run, waiting, _FIRST_BATCH_POINTS)
        while waiting:
            progress(total - len(waiting), total)
            actor.database.give_way()
            with actor.database.writing() as connection:
                later_tx = Transaction(connection, actor)
                _require_latest(later_tx, run)
                run, done = self._plan_batch(later_tx, run, waiting, min(_BATCH_POINTS, 2 * done))
        progress(total, total)
        return tx.result(run)

    def _plan_batch(self, tx: Transaction, run: Run, waiting: deque[Group], size: int) -> tuple[Run, int]:
        """Whole groups of about `size` stock points in all; returns how many. The last batch closes the run."""
        deadline = time.monotonic() + _BATCH_SECONDS
        groups = _first_groups(waiting, size)
        batch = Batch(tx, groups, run.day, self._look_ahead(tx))
        done = 0
        for group in groups:
            batch.plan(waiting.popleft())
            done += len(group)
            if time.monotonic() > deadline:
                break
        run = log_plans(tx, run._replace(failures=(*run.failures, *batch.failures)), batch.nights)
        save_and_book(tx.connection, [point for point, _ in batch.nights], tx.settings, run.id)
        if not waiting:
            run = close_run(tx, run)
        save_run(tx.connection, run)
        return run, done

    def _look_ahead(self, tx: Transaction) -> LookAhead:
        def outlook(point: StockPoint, today: Day) -> Outlook:
            history = load_histories(tx.connection, [point.id])[point.id]
            return Outlook(today, known_demands(history, today), self.experience(today), tx.policy.project_ends)

        return outlook

    def _all_histories(self) -> list[list[Revision]]:
        with self.actor.database.reading() as connection:
            return list(load_histories(connection).values())


def _first_groups(waiting: deque[Group], size: int) -> list[Group]:
    groups = []
    for group in waiting:
        groups.append(group)
        size -= len(group)
        if size <= 0:
            break
    return groups


def run(actor: Actor, progress: Progress = no_progress, *, everything: bool = False) -> Result[Run]:
    """`everything` also plans the stock points that have no reason to change."""
    with actor.database.run_lock(wait=True):
        return Runner(actor, "hand").run(actor.today, progress, everything)


def replay(actor: Actor, to: date | str, progress: Progress = no_progress) -> list[Run]:
    """A real run for each day not yet run, stopping at one that fails."""
    with actor.database.run_lock(wait=True):
        with actor.reading() as tx:
            first, last = _first_day_to_replay(tx), tx.day(to, "to")
            if last < (tx.books.last_run_day or first):
                raise InputError(
                    f"The replay would start on {to_date(first)}, after its last day. Give a later date.",
                    code="empty_period",
                    field="to",
                )
        runner, runs = Runner(replace(actor, force=True), "replay"), []
        for day in range(first, last + 1):
            runs.append(runner.run(day).value)
            progress(len(runs), last - first + 1)
            if runs[-1].failures:
                break
        return runs


def _require_latest(tx: Transaction, run: Run) -> None:
    """A run lock ends unnoticed with its database session, and then another run may have begun."""
    if tx.books.last_run_id != run.id:
        raise PlannerError(
            "This run lost its lock, and a later run has taken over. What it committed stands.", code="overtaken"
        )


def _first_day_to_replay(tx: Transaction) -> Day:
    if last_good := last_good_run_day(tx.connection):
        return max(last_good + 1, tx.books.open_day or 0)
    first = first_day_of_demand(tx.connection)
    if first is None:
        raise InputError("There is no demand to replay. Import it as of its first known_on.", code="nothing_to_replay")
    return max(first, tx.books.open_day or 0)


def _wake_all_if_due(tx: Transaction, everything: bool) -> None:
    """New code or new holiday data may plan differently, without any news to wake a stock point."""
    planned_with = _versions()
    if everything or tx.books.planned_with != planned_with:
        wake_points(tx.connection, tx.today)
        update_books(tx.connection, planned_with=planned_with)


@cache
def _versions() -> str:
    return f"planner {__version__}, holidays {version('holidays')}"
