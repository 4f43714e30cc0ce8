"""The record of each nightly run."""

from typing import NamedTuple

from sqlalchemy import Connection, bindparam, func, select

from planner.store import tables as t
from planner.store.bulk import (
    equal_if_given,
    fetch,
    fetch_number,
    from_json,
    next_id,
    select_record,
    to_json,
)
from planner.units import Day, Quantity

_RUN = t.runs.c
_UPDATE_RUNNING = t.runs.update().where(_RUN.id == bindparam("run"), _RUN.status == "running")


class Run(NamedTuple):
    id: int
    day: Day
    started_by: str
    started_at: str
    status: str = "running"
    finished_at: str | None = None
    planned: int = 0
    orders: int = 0
    setups_changed: int = 0
    quantity_changed: Quantity = 0
    settled_through: Day | None = None
    ordering_cents: int = 0  # of the days that it settled
    holding_cents: int = 0
    failures: tuple[str, ...] = ()


def start_run(connection: Connection, day: Day, started_by: str, started_at: str) -> Run:
    """The caller holds the run lock, so an earlier run that seems to be going on has died."""
    run = Run(next_id(connection, t.runs), day, started_by, started_at)
    connection.execute(_UPDATE_RUNNING, {"run": run.id - 1, "status": "interrupted"})
    connection.execute(t.runs.insert(), {"id": run.id, **_stored(run)})
    return run


def save_run(connection: Connection, run: Run) -> None:
    connection.execute(_UPDATE_RUNNING, {"run": run.id, **_stored(run)})


def _stored(run: Run) -> dict[str, object]:
    """Its columns but the id. Cents are text, since they may not fit 64 bits."""
    return {name: value for name, value in run._asdict().items() if name != "id"} | {
        "ordering_cents": str(run.ordering_cents),
        "holding_cents": str(run.holding_cents),
        "failures": to_json(run.failures) if run.failures else None,
    }


def latest_runs(connection: Connection, most: int | None = None, run_id: int | None = None) -> list[Run]:
    """The latest first."""
    query = select_record(Run, t.runs).where(equal_if_given(_RUN.id, run_id)).order_by(_RUN.id.desc()).limit(most)
    return [
        Run._make(row)._replace(
            ordering_cents=int(row.ordering_cents or 0),
            holding_cents=int(row.holding_cents or 0),
            failures=tuple(from_json(row.failures or "[]")),
        )
        for row in connection.execute(query)
    ]


def first_run_day(connection: Connection) -> Day | None:
    return fetch_number(connection, select(func.min(_RUN.day)))


def last_good_run_day(connection: Connection) -> Day | None:
    return fetch_number(connection, select(func.max(_RUN.day)).where(_RUN.status == "ok"))


def last_run_of_each_day(connection: Connection, first: Day, last: Day) -> dict[Day, int]:
    query = select(_RUN.day, func.max(_RUN.id)).where(_RUN.day.between(first, last)).group_by(_RUN.day)
    return dict(sorted(fetch(connection, query)))


def redate_runs(connection: Connection, today: Day) -> int:
    """Move the runs of later days to today, as having settled nothing. Returns how many."""
    nothing = {"settled_through": None, "ordering_cents": "0", "holding_cents": "0"}
    connection.execute(t.plans.update().where(t.plans.c.day > today).values(day=today))
    return connection.execute(t.runs.update().where(_RUN.day > today).values(day=today, **nothing)).rowcount
