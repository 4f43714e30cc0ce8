"""Whether the last run that was due has been made."""

import json
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import select

from planner.service.delivering import is_wanted
from planner.service.session import Listing, Session, Work
from planner.store import tables as t
from planner.units import BEGINNING, Day, to_date


def due_day(session: Session, work: Work, now: datetime) -> Day:
    """The latest business date whose `run_at` has come."""
    if session.dated_by_hand:
        return session.today
    # Compared in UTC: a time that the clocks skip comes an hour later, and one they repeat comes once.
    run_at = datetime.combine(to_date(session.today), work.settings["run_at"], work.settings["timezone"])
    return session.today if run_at.astimezone(UTC) <= now else session.today - 1


def last_run_since(work: Work, day: Day) -> Any:
    return work.connection.execute(
        select(t.runs).where(t.runs.c.id == work.books.last_run_id, t.runs.c.day >= day)
    ).first()


def failures_of_last_run(work: Work) -> list[str]:
    run = last_run_since(work, BEGINNING)
    return list(json.loads(run.failures)) if run and run.failures else []


def status(session: Session, now: datetime) -> Listing:
    """One row. A delivery that has failed counts as trouble: the buyer has not seen those orders."""
    with session.reading() as work:
        due = due_day(session, work, now)
        run = last_run_since(work, due)
        deliveries = t.deliveries.c
        failing = select(*deliveries["channel", "day", "error"]).where(
            deliveries.delivered_at.is_(None), deliveries.error.is_not(None)
        )
        undelivered = [
            f"The {channel} delivery of {to_date(day)} failed: {error}"
            for channel, day, error in work.connection.execute(failing.order_by(deliveries.id))
            if is_wanted(work.settings, channel)
        ]
        books, failures = work.books, failures_of_last_run(work)
    state = run.status if run else "missing"
    if state == "running" and _nobody_runs(session, run.id):
        state = "interrupted"
    day = to_date(run.day if run else due)
    message = {
        "ok": f"The run of {day} is done.",
        "running": f"The run of {day} is going on.",
        "missing": f"The run of {day} is missing. Start `planner schedule`, or use `planner run`.",
        "interrupted": f"The run of {day} did not finish. Use `planner run` to finish it.",
        "failed": f"The run of {day} failed for {'; '.join(failures)}",
    }[state]
    row = (
        *(state in ("ok", "running") and not undelivered, state, to_date(due)),
        books.last_run_day and to_date(books.last_run_day),
        to_date(books.settled_through) if books.settled_through > BEGINNING else None,
        *(len(undelivered), " ".join([message, *undelivered[:3]])),
    )
    return Listing.of(("ok", "status", "due", "last_run", "settled_through", "failed_deliveries", "message"), [row])


def _nobody_runs(session: Session, run_id: int) -> bool:
    with session.database.run_lock(wait=False) as free, session.reading() as work:
        # Read again: the run may have ended well just now.
        return free and work.connection.scalar(select(t.runs.c.status).where(t.runs.c.id == run_id)) == "running"
