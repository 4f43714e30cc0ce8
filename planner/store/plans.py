"""Plans as each night left them, how they changed, and the news behind that."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, or_, select

from planner.planning.model import Lot
from planner.store import tables as t
from planner.store.bulk import among, append_rows, fetch, select_record
from planner.store.catalogue import of_item
from planner.store.points import read_lots, write_lots
from planner.units import BEGINNING, NEVER, Day, Quantity

_PLAN, _POINT, _DEMAND, _EVENT = t.plans.c, t.stock_points.c, t.demands.c, t.events.c
_LAST_PLANNED = t.stock_points.outerjoin(t.runs, t.runs.c.id == _POINT.planned_in_run)
_PLANNED_ON = func.coalesce(t.runs.c.day, BEGINNING)


class Change(NamedTuple):
    stock_point_id: int
    day: Day
    terms_id: int
    setups_changed: int
    quantity_changed: Quantity
    instability: float
    project_id: int | None = None  # whose news weighed most
    cause: str | None = None


class StoredPlan(NamedTuple):
    point_id: int
    lots: list[Lot]
    wake_on: Day


class DemandNews(NamedTuple):
    stock_point_id: int
    ref: str
    revision: int
    cancelled: bool
    quantity: Quantity
    due: Day
    project_id: int | None


class TermsSpan(NamedTuple):
    """How long one stock point has lived under one set of terms."""

    stock_point_id: int
    terms_id: int
    created_after_run: int
    valid_from: Day
    until: Day


def record_plans(connection: Connection, run_id: int, plans: Iterable[tuple[Change, list[Lot]]]) -> None:
    rows = [(*change, run_id, write_lots(lots)) for change, lots in plans]
    append_rows(connection, t.plans, (*Change._fields, "run_id", "lots"), rows)


def stored_plans(connection: Connection, item_id: int | None, on: Day | None) -> list[StoredPlan]:
    """As the last run left them, or as they stood after the run of `on`."""
    lots: Any = _POINT.plan
    if on:
        that_night = select(_PLAN.lots).where(_PLAN.stock_point_id == _POINT.id, _PLAN.day <= on)
        lots = that_night.order_by(_PLAN.id.desc()).limit(1).scalar_subquery()
    query = select(_POINT.id, lots, _POINT.wake_on).where(of_item(item_id))
    return [StoredPlan(point_id, read_lots(text), wake_on) for point_id, text, wake_on in fetch(connection, query)]


def plan_changes(
    connection: Connection, first: Day, last: Day, item_id: int | None = None, latest: int | None = None
) -> list[Change]:
    """Oldest first."""
    query = select_record(Change, t.plans).join(t.stock_points).where(of_item(item_id))
    query = query.where(_PLAN.day.between(first, last), _PLAN.quantity_changed > 0)
    return list(map(Change._make, reversed(fetch(connection, query.order_by(_PLAN.id.desc()).limit(latest)))))


def demands_since_planned(connection: Connection, point_ids: Collection[int], today: Day) -> list[DemandNews]:
    """The largest first."""
    query = (
        select_record(DemandNews, t.demands)
        .select_from(_LAST_PLANNED.join(t.demands, _DEMAND.stock_point_id == _POINT.id))
        .where(among(connection, _POINT.id, point_ids), ~_DEMAND.is_history, _DEMAND.active_from <= today)
        .where(or_(_DEMAND.after_run >= _POINT.planned_in_run, _DEMAND.active_from > _PLANNED_ON))
    )
    return list(map(DemandNews._make, fetch(connection, query.order_by(_DEMAND.quantity.desc(), _DEMAND.id))))


def events_since_planned(connection: Connection, point_ids: Collection[int], today: Day) -> list[tuple[int, str]]:
    """Each stock point's own, and then the company's."""
    is_new = (_EVENT.day <= today) & or_(_EVENT.after_run >= _POINT.planned_in_run, _EVENT.day > _PLANNED_ON)
    query = select(_POINT.id, _EVENT.text).where(among(connection, _POINT.id, point_ids), is_new).order_by(_EVENT.id)
    own = query.select_from(_LAST_PLANNED.join(t.events, _EVENT.stock_point_id == _POINT.id))
    company = query.select_from(_LAST_PLANNED.join(t.events, _EVENT.stock_point_id.is_(None)))
    return fetch(connection, own) + fetch(connection, company)


def terms_spans(connection: Connection) -> list[TermsSpan]:
    terms = t.terms.c
    query = select_record(
        TermsSpan,
        t.terms,
        stock_point_id=_POINT.id,
        terms_id=terms.id,
        created_after_run=_POINT.created_after_run,
        until=func.coalesce(terms.replaced_on, NEVER),
    )
    query = query.join_from(t.stock_points, t.terms, terms.item_id == _POINT.item_id).where(terms.made_from.is_(None))
    return list(map(TermsSpan._make, fetch(connection, query)))
