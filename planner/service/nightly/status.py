"""Whether the last run that was due has been made."""

from datetime import UTC, date, datetime
from typing import NamedTuple

from planner.errors import Notice
from planner.service.actor import Actor, Transaction
from planner.service.nightly.dispatching import doubt, waiting_dispatches
from planner.service.nightly.recipients import OWED, SENDING, UNKNOWN, in_state
from planner.store.dispatches import Dispatch
from planner.store.runs import Run, latest_runs
from planner.units import BEGINNING, Day, to_date


class Status(NamedTuple):
    status: str  # the run's, or "missing"
    due: date
    last_run: date | None
    settled_through: date | None
    failures: tuple[str, ...]  # of the last run
    failed_dispatches: list[Notice]

    @property
    def ok(self) -> bool:
        """A dispatch that has failed counts as trouble: the buyer has not seen those orders."""
        return self.status in ("ok", "running") and not self.failed_dispatches


def due_day(actor: Actor, tx: Transaction, now: datetime) -> Day:
    """The latest business date whose `run_at` has come."""
    if actor.dated_by_hand:
        return actor.today
    # Compared in UTC: a time that the clocks skip comes an hour later, and one they repeat comes once.
    run_at = datetime.combine(to_date(actor.today), tx.settings["run_at"], tx.settings["timezone"])
    return actor.today if run_at.astimezone(UTC) <= now else actor.today - 1


def last_run_since(tx: Transaction, day: Day) -> Run | None:
    return next((run for run in latest_runs(tx.connection, 1) if run.day >= day), None)


def status(actor: Actor, now: datetime) -> Status:
    with actor.reading() as tx:
        due = due_day(actor, tx, now)
        run = last_run_since(tx, due)
        books = tx.books
        waiting = waiting_dispatches(tx)
        failed = _troubles(tx, waiting, UNKNOWN)
    if any(SENDING in dispatch.recipients.values() for dispatch in waiting):
        with actor.database.run_lock(wait=False) as free, actor.reading() as tx:
            if free:  # whoever was sending has died
                failed = _troubles(tx, waiting_dispatches(tx), UNKNOWN, SENDING)
    state = run.status if run else "missing"
    return Status(
        status="interrupted" if run and state == "running" and _nobody_runs(actor, run.id) else state,
        due=to_date(due),
        last_run=to_date(books.last_run_day) if books.last_run_day else None,
        settled_through=to_date(books.settled_through) if books.settled_through > BEGINNING else None,
        failures=run.failures if run else (),
        failed_dispatches=failed,
    )


def _troubles(tx: Transaction, waiting: list[Dispatch], *doubtful: str) -> list[Notice]:
    """One for each dispatch at most."""
    return [trouble for dispatch in waiting if (trouble := doubt(tx, dispatch, *doubtful) or _failure(tx, dispatch))]


def _failure(tx: Transaction, dispatch: Dispatch) -> Notice | None:
    if dispatch.error is None or (dispatch.channel == "mail" and not in_state(dispatch, tx.settings, OWED)):
        return None
    return Notice(
        f"The {dispatch.channel} dispatch of {to_date(dispatch.day)} failed: {dispatch.error}", "dispatch_failed"
    )


def _nobody_runs(actor: Actor, run_id: int) -> bool:
    with actor.database.run_lock(wait=False) as free, actor.reading() as tx:
        # Read again: the run may have ended well just now.
        return free and latest_runs(tx.connection, run_id=run_id)[0].status == "running"
