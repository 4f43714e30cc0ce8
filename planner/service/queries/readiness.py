"""What a company has set up, and whether its plans are up to date."""

from typing import NamedTuple

from planner.service.actor import Actor
from planner.store.census import census, has_unplanned_news, last_ids
from planner.store.runs import latest_runs
from planner.store.users import all_users

_PLANS_REST_ON = ("plans", "terms")
_REPORTS_REST_ON = (*_PLANS_REST_ON, "postings", "demands", "events", "orders", "past_receipts", "changes")


class Readiness(NamedTuple):
    has_name: bool
    has_routine: bool  # it has said how orders are placed
    has_items: bool
    has_suppliers: bool
    has_projects: bool
    has_demand: bool
    has_counts: bool
    has_colleagues: bool
    has_planned: bool
    has_orders: bool
    has_sent: bool


def readiness(actor: Actor) -> Readiness:
    with actor.reading() as tx:
        has = census(tx.connection)
        return Readiness(
            has_name=bool(tx.settings["company_name"]),
            has_routine=bool(tx.settings["placing"]),
            has_items=has.items,
            has_suppliers=has.suppliers,
            has_projects=has.projects,
            has_demand=has.demands,
            has_counts=has.stock_facts,
            has_colleagues=len(all_users(tx.connection)) > 1,
            # A run whose needs are all in stock leaves neither.
            has_planned=has.plans or has.orders or (has.demands and not has_unplanned_news(tx.connection, tx.today)),
            has_orders=has.orders,
            has_sent=has.copies,
        )


def is_plan_behind(actor: Actor) -> bool:
    """Something has been entered, or a day has begun, that no run has seen."""
    with actor.reading() as tx:
        return has_unplanned_news(tx.connection, tx.today)


def can_mail(actor: Actor) -> bool:
    with actor.reading() as tx:
        return tx.settings.can_mail


def currency(actor: Actor) -> str:
    with actor.reading() as tx:
        return tx.settings.texts["currency"]


def edition(actor: Actor, *, of_plans: bool = False) -> object:
    """It changes whenever a report may; or only whenever the plans may."""
    with actor.reading() as tx:
        lasts = last_ids(tx.connection, *(_PLANS_REST_ON if of_plans else _REPORTS_REST_ON))
        return tx.today, latest_runs(tx.connection, 1), tx.settings.texts, tx.policy.project_late_costs, lasts
