"""What a run leaves on record: itself, the plans that changed and why, and the cost of the days it settled."""

import json
from collections import defaultdict
from datetime import UTC, datetime

from planner.errors import InputError
from planner.planning.costing import Account, to_cents
from planner.planning.model import Posting, StockPoint
from planner.planning.night import Night
from planner.service.actor import Transaction
from planner.service.values import moment
from planner.store.books import update_books
from planner.store.catalogue import project_names
from planner.store.plans import Change, demands_since_planned, events_since_planned, record_plans
from planner.store.postings import charges_between
from planner.store.runs import Run, start_run
from planner.store.terms import load_prices
from planner.units import Day, show, to_date

_MOST_CAUSES = 5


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
    changes = (
        (
            Change(point.id, run.day, point.terms_on(run.day).id, *nervous, *causes.get(point.id, (None, None))),
            point.plan,
        )
        for point, (_, nervous, plan_changed) in nights
        if plan_changed or nervous.quantity_changed
    )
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
    for terms_id, day, ordering_cost, held in charges:
        added.book(Posting(ordering_cost=ordering_cost, held=held), prices[terms_id], through - day + 1)
        daily_holding += held * prices[terms_id].daily_holding
    totals = [ordering + added.ordering_cost, holding + added.holding_cost, daily_holding]
    update_books(tx.connection, settled_through=through, running_costs=json.dumps(totals))
    return to_cents(totals[0]) - to_cents(ordering), to_cents(totals[1]) - to_cents(holding)


def _causes(tx: Transaction, today: Day, points: list[StockPoint]) -> dict[int, tuple[int | None, str]]:
    """For each stock point, the news since it was last planned, and the project with the largest."""
    if not (point_ids := [point.id for point in points]):
        return {}
    news: dict[int, list[str]] = defaultdict(list)
    project_of: dict[int, int | None] = {}
    names = project_names(tx.connection)
    for point_id, ref, revision, cancelled, quantity, due, project in demands_since_planned(
        tx.connection, point_ids, today
    ):
        project_of.setdefault(point_id, project)
        what = "cancelled" if cancelled else "changed to" if revision > 1 else "entered:"
        owner = f" for {names[project]}" if project else ""
        news[point_id].append(f"{ref} {what} {show(quantity)} due {to_date(due)}{owner}")
    for point_id, text in events_since_planned(tx.connection, point_ids, today):
        news[point_id].append(text)
    for point in (point for point in points if point.terms_on(today).is_joint and not news[point.id]):
        news[point.id].append("news for an item that shares its deliveries")
    return {point_id: (project_of.get(point_id), _summary(news[point_id])) for point_id in point_ids}


def _summary(news: list[str]) -> str:
    if not news:
        return "no entry: time passed, bringing a need within the horizon or past its release date"
    more = [f"and {len(news) - _MOST_CAUSES} more"] if len(news) > _MOST_CAUSES else []
    return "; ".join(news[:_MOST_CAUSES] + more)
