"""The nightly run over a whole company. `planning.night` holds what it does at each stock point."""

import time
from collections import deque
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cache
from importlib.metadata import version

from sqlalchemy import func, select

from planner import __version__
from planner.errors import InputError, PlannerError
from planner.planning.model import StockPoint
from planner.planning.night import LookAhead, Night, run_night
from planner.planning.outlook import Entry, ExperienceByMonth, known_lines
from planner.rules.adaptive import Outlook
from planner.rules.registry import RULES
from planner.service.run_log import Tally, close_run, log_plans, open_run
from planner.service.session import Progress, Session, Work, log, no_progress
from planner.store import tables as t
from planner.store.books import update_books
from planner.store.catalogue import point_names
from planner.store.demands import load_histories
from planner.store.points import awake_points, load_points, save_points, wake_points
from planner.units import Day, to_date

# A run writes in short transactions, so that a site manager's entry never waits long.
_FIRST_BATCH_POINTS = 500
_BATCH_POINTS = 2000
_BATCH_SECONDS = 0.6


class Runner:
    """Its caller holds the run lock."""

    def __init__(self, session: Session, started_by: str) -> None:
        self.session, self.started_by = session, started_by
        self.experience = ExperienceByMonth(self._all_histories)
        with session.reading() as work:
            self._learns = _anything_buys_ahead(work)

    def run(self, today: Day, progress: Progress = no_progress, everything: bool = False) -> Tally:
        session = replace(self.session, today=today)
        if self._learns:
            # Slow, so not while others wait to write. A fault comes again at the stock points it concerns.
            with suppress(Exception):
                self.experience(today)
        with session.writing() as work:
            tally = open_run(work, self.started_by, today)
            _wake_all_if_due(work, everything)
            waiting = deque(awake_points(work.connection, today))
            total = len(waiting)
            done = self._plan_batch(work, waiting, _FIRST_BATCH_POINTS, tally)
        while waiting:
            progress(total - len(waiting), total)
            session.database.give_way()
            with session.database.writing() as connection:
                done = self._plan_batch(Work(connection, session), waiting, min(_BATCH_POINTS, 2 * done), tally)
        progress(total, total)
        return tally

    def _plan_batch(self, work: Work, waiting: deque[int], size: int, tally: Tally) -> int:
        """Returns how many it got through. The last batch closes the run."""
        ids = [waiting[place] for place in range(min(size, len(waiting)))]
        look_ahead, deadline = self._look_ahead(work), time.monotonic() + _BATCH_SECONDS
        nights: list[tuple[StockPoint, Night]] = []
        done = 0
        for point in load_points(work.connection, ids, work.books.settled_through):
            try:
                if point.settled_through < tally.day:  # else an entry past midnight has taken it further
                    nights.append((point, run_night(point, tally.day, work.policy, look_ahead)))
            except Exception as error:  # one stock point's fault must not stop the others' orders
                tally.failures.append(_describe_failure(work, point, error))
            waiting.popleft()
            done += 1
            if time.monotonic() > deadline:
                break
        log_plans(work, tally, nights)
        save_points(work.connection, [point for point, _ in nights], tally.run_id)
        if not waiting:
            close_run(work, tally)
        return done

    def _look_ahead(self, work: Work) -> LookAhead:
        def outlook(point: StockPoint, today: Day) -> Outlook:
            history = load_histories(work.connection, [point.id])[point.id]
            return Outlook(today, known_lines(history, today), self.experience(today), work.policy.project_ends)

        return outlook

    def _all_histories(self) -> list[list[Entry]]:
        with self.session.database.reading() as connection:
            return list(load_histories(connection).values())


def run(session: Session, progress: Progress = no_progress, *, everything: bool = False) -> Tally:
    """`everything` also plans the stock points that have no reason to change."""
    with session.database.run_lock(wait=True):
        return Runner(session, "hand").run(session.today, progress, everything)


def replay(session: Session, to: date | str, progress: Progress = no_progress) -> list[Tally]:
    """A real run for each day not yet run, stopping at one that fails."""
    with session.database.run_lock(wait=True):
        with session.reading() as work:
            first, last = _first_day_to_replay(work), work.day(to)
            if last < (work.books.last_run_day or first):
                raise InputError(f"The replay would start on {to_date(first)}, after --to. Give a later date.")
        runner, tallies = Runner(replace(session, force=True), "replay"), []
        for day in range(first, last + 1):
            tallies.append(runner.run(day))
            progress(len(tallies), last - first + 1)
            if tallies[-1].failures:
                break
        return tallies


def _first_day_to_replay(work: Work) -> Day:
    runs = t.runs.c
    if last_good := work.connection.scalar(select(func.max(runs.day)).where(runs.status == "ok")):
        return max(int(last_good) + 1, work.books.open_day or 0)
    first = work.connection.scalar(select(func.min(t.demands.c.active_from)).where(~t.demands.c.is_history))
    if first is None:
        raise InputError("There is no demand to replay. Import it with --today set to its first known_on.")
    return max(int(first), work.books.open_day or 0)


def _wake_all_if_due(work: Work, everything: bool) -> None:
    """New code or new holiday data may plan differently, without any news to wake a stock point."""
    planned_with = _versions()
    if everything or work.books.planned_with != planned_with:
        wake_points(work.connection, work.today)
        update_books(work.connection, planned_with=planned_with)


@cache
def _versions() -> str:
    return f"planner {__version__}, holidays {version('holidays')}"


def _anything_buys_ahead(work: Work) -> bool:
    rules = [name for name, rule in RULES.items() if rule.buys_ahead]
    query = select(t.terms.c.id).where(t.terms.c.rule.in_(rules), t.terms.c.replaced_on.is_(None)).limit(1)
    return work.connection.scalar(query) is not None


def _describe_failure(work: Work, point: StockPoint, error: Exception) -> str:
    name = point_names(work.connection, [point.id])[point.id]
    log.debug("Planning %s failed", name, exc_info=error)
    return f"{name}: {error if isinstance(error, PlannerError) else repr(error)}"
