"""The service that makes one run for each business date.

Cron triggers fire twice or not at all when the clocks change, and forget the nights that were
missed. So the service wakes on a plain interval, and the database says whether a run is due.
"""

import logging
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from planner.errors import PlannerError
from planner.service.actor import Actor
from planner.service.nightly.dispatching import Render, dispatch_orders
from planner.service.nightly.run import Runner
from planner.service.nightly.status import due_day, last_run_since
from planner.store.database import Database
from planner.units import to_date

log = logging.getLogger("planner")  # the service's own record, for whoever runs it

_FIRST_RETRY = timedelta(seconds=15)
_LONGEST_RETRY = timedelta(minutes=30)


class _StoppedError(Exception):
    """The service was told to stop in the middle of a run."""


@dataclass
class Backoff:
    failures: int = 0
    not_before: datetime | None = None

    def allows(self, now: datetime) -> bool:
        return self.not_before is None or now >= self.not_before

    def note(self, now: datetime, succeeded: bool) -> None:
        if succeeded:
            self.failures = 0
            self.not_before = None
        else:
            self.not_before = now + min(_LONGEST_RETRY, _FIRST_RETRY * 2 ** min(self.failures, 10))
            self.failures += 1


class Scheduler:
    def __init__(self, database: Database, render: Render, fixed_day: date | None = None) -> None:
        self.database = database
        self.render = render
        self.fixed_day = fixed_day
        self.stopping = threading.Event()
        self._runs, self._dispatches = Backoff(), Backoff()
        self._due = 0

    def tick(self, now: datetime) -> None:
        """Do whatever is due. Never raises: the next tick tries again."""
        try:
            self.database.require_current_format()
            with self.database.run_lock(wait=False) as alone:
                if alone:
                    actor = Actor.begin(self.database, self.fixed_day, now)
                    self._run_if_due(actor, now)
                    if self._dispatches.allows(now) and not self.stopping.is_set():
                        self._dispatches.note(now, dispatch_orders(actor, self.render, self.stopping))
        except _StoppedError:
            log.info("Stopped in the middle of a run. What it committed stands; the next start finishes it.")
        except PlannerError as error:
            log.error("%s Will try again.", error)
        except Exception:
            log.exception("Unexpected fault. Will try again.")

    def _run_if_due(self, actor: Actor, now: datetime) -> None:
        with actor.reading() as tx:
            due = due_day(actor, tx, now)
            last = last_run_since(tx, due)
        if due != self._due:  # a new night never waits out the last one's failures
            self._due = due
            self._runs = Backoff()
        if (last and last.status == "ok") or not self._runs.allows(now):
            return
        # Dated today even when it makes up for last night, since no order is back-dated.
        log.info("Starting the run of %s.", to_date(actor.today))
        succeeded = False
        try:
            run = Runner(actor, "schedule").run(actor.today, self._stop_if_asked).value
            succeeded = not run.failures
        finally:
            self._runs.note(now, succeeded)
        for failure in run.failures:
            log.error("Not planned, and will be tried again: %s", failure)
        log.info(
            "Run of %s %s: %d stock point(s) planned, %d order(s), %d delivery date(s) changed.",
            to_date(run.day),
            "done" if succeeded else "failed",
            run.planned,
            run.orders,
            run.setups_changed,
        )
        self._dispatches = Backoff()

    def _stop_if_asked(self, done: int, total: int) -> None:
        if self.stopping.is_set() and done < total:
            raise _StoppedError


def serve(scheduler: Scheduler, interval_seconds: float, clock: Callable[[], datetime]) -> None:
    """Tick until SIGTERM or SIGINT."""
    for stop_signal in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop_signal, lambda *_: scheduler.stopping.set())
    with ticking(scheduler, interval_seconds, clock):
        while not scheduler.stopping.wait(1):  # with a timeout, so that Windows delivers signals too
            pass


@contextmanager
def ticking(scheduler: Scheduler, interval_seconds: float, clock: Callable[[], datetime]) -> Iterator[None]:
    """Tick in the background. On leaving, let the transaction under way finish."""
    from apscheduler.schedulers.background import BackgroundScheduler

    timer = BackgroundScheduler(timezone=UTC)
    timer.add_job(
        lambda: scheduler.tick(clock()),
        "interval",
        seconds=interval_seconds,
        next_run_time=datetime.now(UTC),
        coalesce=True,
        misfire_grace_time=None,
    )
    log.info("Scheduler started on %s.", scheduler.database.name)
    timer.start()
    try:
        yield
    finally:
        scheduler.stopping.set()
        timer.shutdown(wait=True)
        log.info("Scheduler stopped.")
