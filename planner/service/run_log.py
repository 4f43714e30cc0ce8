"""What a run leaves on record: itself, the plans that changed and why, and the cost of the days it settled."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal

from sqlalchemy import bindparam, func, or_, select

from planner.errors import InputError
from planner.planning.costing import Account, to_cents
from planner.planning.model import Posting, StockPoint
from planner.planning.night import Night
from planner.service.session import Listing, Session, Work
from planner.service.values import moment
from planner.store import tables as t
from planner.store.books import update_books
from planner.store.bulk import Row, among, append_rows, fetch, insert_one, to_json
from planner.store.catalogue import project_names
from planner.store.points import write_lots
from planner.store.terms import load_prices
from planner.units import BEGINNING, Day, from_cents, show, to_date, to_decimal

_MOST_CAUSES = 5
_PLAN_COLUMNS = (
    *("stock_point_id", "run_id", "day", "terms_id", "lots"),
    *("setups_changed", "quantity_changed", "instability", "project_id", "cause"),
)
_COUNTS = ("planned", "orders", "setups_changed", "quantity_changed")
_UPDATE_RUNNING = t.runs.update().where(t.runs.c.id == bindparam("run"), t.runs.c.status == "running")


@dataclass
class Tally:
    run_id: int
    day: Day
    planned: int = 0
    orders: int = 0
    setups_changed: int = 0
    quantity_changed: int = 0
    failures: list[str] = field(default_factory=list)


def open_run(work: Work, started_by: str, today: Day) -> Tally:
    if work.today > today:
        raise InputError(f"The records have reached {to_date(work.today)}, so a run cannot be dated {to_date(today)}.")
    # The run lock is ours, so a run that seems to be going on has died.
    work.connection.execute(_UPDATE_RUNNING, {"run": work.books.last_run_id, "status": "interrupted"})
    run_id = insert_one(
        work.connection,
        t.runs,
        day=today,
        status="running",
        started_by=started_by,
        started_at=work.author.entered_at,
        **dict.fromkeys(_COUNTS, 0),
    )
    update_books(work.connection, open_day=today, last_run_day=today, last_run_id=run_id)
    return Tally(run_id, today)


def log_plans(work: Work, tally: Tally, nights: list[tuple[StockPoint, Night]]) -> None:
    """Call before the stock points are saved, while they still say which run last planned them."""
    causes = _causes(work, tally.day, [point.id for point, night in nights if night.nervousness.quantity_changed])
    rows: list[Row] = []
    for point, (orders, nervousness, plan_changed) in nights:
        tally.orders += len(orders)
        tally.setups_changed += nervousness.setups_changed
        tally.quantity_changed += nervousness.quantity_changed
        if plan_changed or nervousness.quantity_changed:
            plan = (point.id, tally.run_id, tally.day, point.terms_on(tally.day).id, write_lots(point.plan))
            rows.append((*plan, *nervousness, *causes.get(point.id, (None, None))))
    tally.planned += len(nights)
    append_rows(work.connection, t.plans, _PLAN_COLUMNS, rows)
    _update_run(work, tally, **{name: getattr(tally, name) for name in _COUNTS})


def close_run(work: Work, tally: Tally) -> None:
    # A stock point that failed has days left to settle, so the company's costs wait for it.
    settled = work.books.settled_through if tally.failures else tally.day - 1
    ordering, holding = _settle_costs(work, settled)
    _update_run(
        work,
        tally,
        status="failed" if tally.failures else "ok",
        finished_at=moment(datetime.now(UTC)),
        settled_through=settled,
        ordering_cents=str(ordering),
        holding_cents=str(holding),
        failures=to_json(tally.failures) if tally.failures else None,
    )


def _update_run(work: Work, tally: Tally, **values: object) -> None:
    work.connection.execute(_UPDATE_RUNNING, {"run": tally.run_id, **values})


def _settle_costs(work: Work, through: Day) -> tuple[int, int]:
    """Carry the running totals forward from the new postings alone. Returns the cents added."""
    since = work.books.settled_through
    if through <= since:
        return 0, 0
    ordering, holding, daily_holding = json.loads(work.books.running_costs)
    postings = t.postings.c
    query = select(*postings["terms_id", "day", "ordering_cost", "held"]).where(
        postings.day > since, postings.day <= through, or_(postings.held != 0, postings.ordering_cost != 0)
    )
    rows = fetch(work.connection, query)
    prices = load_prices(work.connection, {row[0] for row in rows}) if rows else {}
    added = Account(holding_cost=daily_holding * (through - since))
    for terms_id, day, ordering_cost, held in rows:
        added.book(Posting(ordering_cost=ordering_cost, held=held), prices[terms_id], through - day + 1)
        daily_holding += held * prices[terms_id].daily_holding
    totals = [ordering + added.ordering_cost, holding + added.holding_cost, daily_holding]
    update_books(work.connection, settled_through=through, running_costs=json.dumps(totals))
    return to_cents(totals[0]) - to_cents(ordering), to_cents(totals[1]) - to_cents(holding)


def _causes(work: Work, today: Day, point_ids: list[int]) -> dict[int, tuple[int | None, str]]:
    """For each stock point, the news since it was last planned, and the project with the largest."""
    if not point_ids:
        return {}
    points, demands, events = t.stock_points.c, t.demands.c, t.events.c
    wanted = among(work.connection, points.id, point_ids)
    planned_on = func.coalesce(t.runs.c.day, BEGINNING)
    planned = t.stock_points.outerjoin(t.runs, t.runs.c.id == points.planned_in_run)
    revisions = (
        select(points.id, *demands["ref", "revision", "cancelled", "quantity", "due", "project_id"])
        .select_from(planned.join(t.demands, demands.stock_point_id == points.id))
        .where(wanted, ~demands.is_history, demands.active_from <= today)
        .where(or_(demands.after_run >= points.planned_in_run, demands.active_from > planned_on))
    )
    news: dict[int, list[str]] = defaultdict(list)
    project_of: dict[int, int | None] = {}
    names = project_names(work.connection)
    largest_first = revisions.order_by(demands.quantity.desc(), demands.id)
    for point_id, ref, revision, cancelled, quantity, due, project in fetch(work.connection, largest_first):
        project_of.setdefault(point_id, project)
        what = "cancelled" if cancelled else "changed to" if revision > 1 else "entered:"
        owner = f" for {names[project]}" if project else ""
        news[point_id].append(f"{ref} {what} {show(quantity)} due {to_date(due)}{owner}")
    is_new = (events.day <= today) & or_(events.after_run >= points.planned_in_run, events.day > planned_on)
    for concerns in (events.stock_point_id == points.id, events.stock_point_id.is_(None)):
        others = select(points.id, events.text).select_from(planned.join(t.events, concerns)).where(wanted, is_new)
        for point_id, text in fetch(work.connection, others.order_by(events.id)):
            news[point_id].append(text)
    return {point_id: (project_of.get(point_id), _summary(news[point_id])) for point_id in point_ids}


def _summary(news: list[str]) -> str:
    if not news:
        return "no entry: time passed, bringing a need within the horizon or past its release date"
    more = [f"and {len(news) - _MOST_CAUSES} more"] if len(news) > _MOST_CAUSES else []
    return "; ".join(news[:_MOST_CAUSES] + more)


def list_runs(session: Session, last: int | None = None, run_id: int | None = None) -> Listing:
    """Oldest first. The costs are those of the days that the run settled."""
    query = select(t.runs).order_by(t.runs.c.id.desc()).limit(last)
    with session.reading() as work:
        stored = work.connection.execute(query if run_id is None else query.where(t.runs.c.id == run_id)).all()
    columns = (
        *("run", "day", "status", "started_by", "started_at", "finished_at", *_COUNTS),
        *("settled_through", "ordering_cost", "holding_cost", "total_cost", "failures"),
    )
    rows = [
        (
            *(run.id, to_date(run.day), run.status, run.started_by, run.started_at, run.finished_at),
            *(run.planned, run.orders, run.setups_changed, to_decimal(run.quantity_changed)),
            to_date(run.settled_through) if (run.settled_through or 0) > BEGINNING else None,
            *_costs(int(run.ordering_cents or 0), int(run.holding_cents or 0)),
            "; ".join(json.loads(run.failures)) if run.failures else None,
        )
        for run in reversed(stored)
    ]
    return Listing.of(columns, rows)


def _costs(ordering: int, holding: int) -> tuple[Decimal, Decimal, Decimal]:
    return from_cents(ordering), from_cents(holding), from_cents(ordering + holding)
