"""What a run leaves on record: itself, the plans that changed and why, and the cost of the days it settled."""

import json
from collections import defaultdict
from datetime import UTC, datetime
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.costing import Account, to_cents
from planner.planning.model import Posting, StockPoint
from planner.planning.night import Night
from planner.service.actor import Transaction
from planner.service.values import moment
from planner.store.books import update_books
from planner.store.catalogue import project_names
from planner.store.plans import Change, DemandNews, demands_since_planned, events_since_planned, record_plans
from planner.store.postings import charges_between
from planner.store.runs import Run, start_run
from planner.store.terms import load_prices
from planner.units import Day, show, to_date

_MOST_CAUSES = 5


class _Cause(NamedTuple):
    """Why a plan changed."""

    project_id: int | None = None  # whose news weighed most
    text: str | None = None


_NO_CAUSE = _Cause()


def open_run(tx: Transaction, started_by: str, today: Day) -> Run:
    if tx.today > today:
        text = f"The records have reached {to_date(tx.today)}, so a run cannot be dated {to_date(today)}."
        raise InputError(text, code="run_is_later", field="today")
    run = start_run(tx.connection, today, started_by, tx.author.entered_at)
    update_books(tx.connection, open_day=today, last_run_day=today, last_run_id=run.id)
    return run


def log_plans(tx: Transaction, run: Run, nights: list[tuple[StockPoint, Night]]) -> Run:
    """Call before the stock points are saved, while they still say which run last planned them."""
    causes = _causes(tx, run.day, [point for point, night in nights if night.nervousness.quantity_changed])
    changes = []
    for point, night in nights:
        nervousness = night.nervousness
        if night.plan_changed or nervousness.quantity_changed:
            cause = causes.get(point.id, _NO_CAUSE)
            change = Change(
                stock_point_id=point.id,
                day=run.day,
                terms_id=point.terms_on(run.day).id,
                setups_changed=nervousness.setups_changed,
                quantity_changed=nervousness.quantity_changed,
                instability=nervousness.instability,
                project_id=cause.project_id,
                cause=cause.text,
            )
            changes.append((change, point.plan))
    record_plans(tx.connection, run.id, changes)
    return run._replace(
        planned=run.planned + len(nights),
        orders=run.orders + sum(len(night.orders) for _, night in nights),
        setups_changed=run.setups_changed + sum(night.nervousness.setups_changed for _, night in nights),
        quantity_changed=run.quantity_changed + sum(night.nervousness.quantity_changed for _, night in nights),
    )


def close_run(tx: Transaction, run: Run) -> Run:
    # A stock point that failed has days left to settle, so the company's costs wait for it.
    settled = tx.books.settled_through if run.failures else run.day - 1
    ordering, holding = settle_costs(tx, settled)
    return run._replace(
        status="failed" if run.failures else "ok",
        finished_at=moment(datetime.now(UTC)),
        settled_through=settled,
        ordering_cents=ordering,
        holding_cents=holding,
    )


def settle_costs(tx: Transaction, through: Day) -> tuple[int, int]:
    """Carry the running totals forward from the new postings alone. Returns the cents added."""
    since = tx.books.settled_through
    if through <= since:
        return 0, 0
    ordering, holding, daily_holding = json.loads(tx.books.running_costs)
    charges = charges_between(tx.connection, since + 1, through)
    prices = load_prices(tx.connection, {charge.terms_id for charge in charges}) if charges else {}
    added = Account(holding_cost=daily_holding * (through - since))
    for charge in charges:
        price = prices[charge.terms_id]
        added.book(Posting(ordering_cost=charge.ordering_cost, held=charge.held), price, through - charge.day + 1)
        daily_holding += charge.held * price.daily_holding
    new_ordering, new_holding = ordering + added.ordering_cost, holding + added.holding_cost
    running_costs = json.dumps([new_ordering, new_holding, daily_holding])
    update_books(tx.connection, settled_through=through, running_costs=running_costs)
    return to_cents(new_ordering) - to_cents(ordering), to_cents(new_holding) - to_cents(holding)


def _causes(tx: Transaction, today: Day, points: list[StockPoint]) -> dict[int, _Cause]:
    """For each stock point, the news since it was last planned, and the project with the largest."""
    if not (point_ids := [point.id for point in points]):
        return {}
    news: dict[int, list[str]] = defaultdict(list)
    project_of: dict[int, int | None] = {}
    names = project_names(tx.connection)
    for demand in demands_since_planned(tx.connection, point_ids, today):
        project_of.setdefault(demand.stock_point_id, demand.project_id)
        news[demand.stock_point_id].append(_describe(demand, names))
    for point_id, text in events_since_planned(tx.connection, point_ids, today):
        news[point_id].append(text)
    for point in points:
        if point.terms_on(today).is_joint and not news[point.id]:
            news[point.id].append("news for an item that shares its deliveries")
    return {point_id: _Cause(project_of.get(point_id), _summary(news[point_id])) for point_id in point_ids}


def _describe(demand: DemandNews, project_names: dict[int | None, str]) -> str:
    if demand.cancelled:
        what = "cancelled"
    elif demand.revision > 1:
        what = "changed to"
    else:
        what = "entered:"
    owner = f" for {project_names[demand.project_id]}" if demand.project_id else ""
    return f"{demand.ref} {what} {show(demand.quantity)} due {to_date(demand.due)}{owner}"


def _summary(news: list[str]) -> str:
    if not news:
        return "no entry: time passed, bringing a need within the horizon or past its release date"
    more = [f"and {len(news) - _MOST_CAUSES} more"] if len(news) > _MOST_CAUSES else []
    return "; ".join(news[:_MOST_CAUSES] + more)
