"""How much the plans have changed, and why."""

from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import func, select

from planner.reports.frames import BY_TIME, frame, group_names, period
from planner.service.session import Listing, Session, Work
from planner.service.stock import of_item
from planner.store import tables as t
from planner.store.bulk import fetch
from planner.store.catalogue import POINTS
from planner.units import NEVER, Day, to_date, to_decimal

COLUMNS = ("plans_changed", "setups_changed", "quantity_changed", "instability")
_PLANS = t.plans.c
_NOTE = "Instability runs from 0 (no plan ever changed) to 1 (every plan changed wholly every night)."


def nervousness_report(
    session: Session, since: date | str | None = None, until: date | str | None = None, by: str | None = None
) -> Listing:
    with session.reading() as work:
        return nervousness(work, *period(work, since, until, by), by)


def nervousness(work: Work, first: Day, last: Day, by: str | None) -> Listing:
    """Instability is the mean over all nights of all stock points, the quiet ones included."""
    query = select(*_PLANS["stock_point_id", "terms_id", "project_id", "day", *COLUMNS[1:]])
    changes = frame(work, query.where(_PLANS.day.between(first, last), _PLANS.quantity_changed > 0))
    instability = changes["instability"].astype(float)
    # Several runs on one day may not take that night past 1.
    nightly = instability.groupby([changes["stock_point_id"], changes["day"]]).transform("sum")
    changes = changes.assign(plans_changed=1, instability=instability / nightly.clip(lower=1))
    groups = group_names(work, changes, by) if by else pd.Series("", index=changes.index)
    totals = {key: row for key, *row in changes[list(COLUMNS)].groupby(groups).sum().itertuples(name=None)}
    nights = _nights(work, first, last, by)
    keys = sorted({*totals, *(nights if by in BY_TIME else ())}) if by else [""]
    rows = []
    for key in keys:
        count, setups, quantity, total = totals.get(key, (0, 0, 0, 0.0))
        mean = total / max(1, total, nights.get("" if by == "project" else key, 0))
        figures = (int(count), int(setups), to_decimal(int(quantity)), Decimal(f"{mean:.6f}"))
        rows.append((key or None, *figures) if by else figures)
    listing = Listing.of((by, *COLUMNS) if by else COLUMNS, rows, [_NOTE])
    if by not in BY_TIME:
        listing.rows.sort(key=lambda row: (-row["instability"], -row["setups_changed"]))
    return listing


def _nights(work: Work, first: Day, last: Day, by: str | None) -> dict[Any, int]:
    """For each group, the stock points there were, added up over the nights with a run."""
    runs, terms, points = t.runs.c, t.terms.c, t.stock_points.c
    query = select(runs.day, func.max(runs.id)).where(runs.day.between(first, last)).group_by(runs.day)
    days, run_ids = np.array(sorted(fetch(work.connection, query)), dtype=np.int64).reshape(-1, 2).T
    spans = frame(
        work,
        select(points.id.label("stock_point_id"), terms.id.label("terms_id"), points.created_after_run)
        .add_columns(terms.valid_from, func.coalesce(terms.replaced_on, NEVER).label("until"))
        .join_from(t.stock_points, t.terms, terms.item_id == points.item_id),
    ).astype(np.int64)
    starts = np.maximum(
        np.searchsorted(days, spans["valid_from"]),
        np.searchsorted(run_ids, spans["created_after_run"], "right"),
    )
    ends = np.maximum(starts, np.searchsorted(days, spans["until"]))
    if by in BY_TIME:
        size = len(days) + 1
        counts = np.cumsum(np.bincount(starts, minlength=size) - np.bincount(ends, minlength=size))[:-1]
        spans = pd.DataFrame({"day": days.tolist()}, dtype=object)
    else:
        counts = ends - starts
    if by in (None, "project"):
        return {"": int(counts.sum())}
    totals = pd.Series(counts).groupby(group_names(work, spans, str(by))).sum()
    return {key: int(total) for key, total in totals.items()}


def change_report(
    session: Session,
    since: date | str | None = None,
    until: date | str | None = None,
    item: str | None = None,
) -> Listing:
    with session.reading() as work:
        return changes(work, *period(work, since, until, None), item)


def changes(work: Work, first: Day, last: Day, item: str | None = None, latest: int | None = None) -> Listing:
    """Each change of plan with the news that caused it, oldest first."""
    query = (
        select(_PLANS.day, t.items.c.code, t.locations.c.name, *_PLANS[*COLUMNS[1:], "cause"])
        .select_from(POINTS.join(t.plans))
        .where(_PLANS.day.between(first, last), _PLANS.quantity_changed > 0, of_item(work, item))
    )
    stored = fetch(work.connection, query.order_by(_PLANS.id.desc()).limit(latest))
    rows = [
        (to_date(day), code, location, setups, to_decimal(quantity), Decimal(f"{instability:.6f}"), cause)
        for day, code, location, setups, quantity, instability, cause in reversed(stored)
    ]
    return Listing.of(("day", "item", "location", *COLUMNS[1:], "cause"), rows)
