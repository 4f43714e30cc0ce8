"""The nightly run over a whole company. `planning.night` holds what it does for each group of stock points."""

import logging
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cache
from importlib.metadata import version

from planner import __version__
from planner.errors import InputError, PlannerError
from planner.planning.joint import Goods
from planner.planning.model import StockPoint
from planner.planning.night import LookAhead, Night, run_night
from planner.planning.outlook import ExperienceByMonth, Revision, known_demands
from planner.progress import Progress, no_progress
from planner.rules.adaptive import Outlook
from planner.rules.registry import RULES
from planner.service.actor import Actor, Transaction
from planner.service.nightly.run_log import close_run, log_plans, open_run
from planner.service.results import Result
from planner.store.books import update_books
from planner.store.catalogue import point_names
from planner.store.deliveries import goods_on_their_way
from planner.store.demands import first_day_of_demand, load_histories
from planner.store.points import awake_groups, load_points, save_points, wake_points
from planner.store.runs import Run, last_good_run_day, save_run
from planner.store.terms import any_item_follows
from planner.units import Day, to_date

_log = logging.getLogger("planner")

# A run writes in short transactions, so that a site manager's entry never waits long.
_FIRST_BATCH_POINTS = 500
_BATCH_POINTS = 2000
_BATCH_SECONDS = 0.6


class Runner:
    """Its caller holds the run lock."""

    def __init__(self, actor: Actor, started_by: str) -> None:
        self.actor, self.started_by = actor, started_by
        self.experience = ExperienceByMonth(self._all_histories)
        with actor.reading() as tx:
            self._learns = any_item_follows(tx.connection, [name for name, rule in RULES.items() if rule.buys_ahead])

    def run(self, today: Day, progress: Progress = no_progress, everything: bool = False) -> Result[Run]:
        actor = replace(self.actor, today=today)
        if self._learns:
            # Slow, so not while others wait to write. A fault comes again at the stock points it concerns.
            with suppress(Exception):
                self.experience(today)
        with actor.writing() as tx:
            run = open_run(tx, self.started_by, today)
            _wake_all_if_due(tx, everything)
            waiting = deque(awake_groups(tx.connection, today))
            total = len(waiting)
            run, done = self._plan_batch(tx, run, waiting, _FIRST_BATCH_POINTS)
        while waiting:
            progress(total - len(waiting), total)
            actor.database.give_way()
            with actor.database.writing() as connection:
                batch = Transaction(connection, actor)
                _require_latest(batch, run)
                run, done = self._plan_batch(batch, run, waiting, min(_BATCH_POINTS, 2 * done))
        progress(total, total)
        return tx.result(run)

    def _plan_batch(self, tx: Transaction, run: Run, waiting: deque[tuple[int, ...]], size: int) -> tuple[Run, int]:
        """Whole groups of about `size` stock points in all; returns how many. The last batch closes the run."""
        ids: list[int] = []
        for members in waiting:
            if len(ids) >= size:
                break
            ids += members
        look_ahead, deadline = self._look_ahead(tx), time.monotonic() + _BATCH_SECONDS
        loaded = {point.id: point for point in load_points(tx.connection, ids, tx.books.settled_through)}
        nights: list[tuple[StockPoint, Night]] = []
        failures = []
        charging = {terms.supplier_id or 0 for point in loaded.values() for terms in point.terms if terms.delivery_cost}
        coming = goods_on_their_way(tx.connection, charging, run.day) if charging else {}
        while loaded:
            group = [loaded.pop(point_id) for point_id in waiting.popleft()]
            try:
                if all(point.settled_through < run.day for point in group):  # else an entry past midnight is ahead
                    nights += _plan_group(tx, group, run.day, look_ahead, coming)
            except Exception as error:  # one group's fault must not stop the others' orders
                failures.append(_describe_failure(tx, group, error))
            if time.monotonic() > deadline:
                break
        run = log_plans(tx, run._replace(failures=(*run.failures, *failures)), nights)
        save_points(tx.connection, [point for point, _ in nights], run.id)
        run = run if waiting else close_run(tx, run)
        save_run(tx.connection, run)
        return run, len(ids) - len(loaded)

    def _look_ahead(self, tx: Transaction) -> LookAhead:
        def outlook(point: StockPoint, today: Day) -> Outlook:
            history = load_histories(tx.connection, [point.id])[point.id]
            return Outlook(today, known_demands(history, today), self.experience(today), tx.policy.project_ends)

        return outlook

    def _all_histories(self) -> list[list[Revision]]:
        with self.actor.database.reading() as connection:
            return list(load_histories(connection).values())


def _plan_group(
    tx: Transaction, group: list[StockPoint], today: Day, look_ahead: LookAhead, coming: Mapping[tuple[int, int], Goods]
) -> list[tuple[StockPoint, Night]]:
    """Leaves out the members that were asleep, and whose plans stay as they were."""
    asleep = [point.planned_for if point.wake_on > today else None for point in group]
    goods = coming.get((group[0].terms_on(today).supplier_id or 0, group[0].location_id), {})
    nights = zip(group, run_night(group, today, tx.policy, look_ahead, goods), asleep, strict=True)
    return [
        (point, night) for point, night, was in nights if was != point.planned_for or night.orders or night.plan_changed
    ]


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


def _describe_failure(tx: Transaction, group: list[StockPoint], error: Exception) -> str:
    culprit = error.notice.facts.get("point") if isinstance(error, PlannerError) else None
    point = next((point for point in group if point.id == culprit), group[0])
    names = str(point_names(tx.connection, [point.id])[point.id])
    if len(group) > 1:
        names += f" (and {len(group) - 1} more that share its deliveries)"
    _log.debug("Planning %s failed", names, exc_info=error)
    return f"{names}: {error if isinstance(error, PlannerError) else repr(error)}"
