"""What the reports share: the period, the groupings, and queries as frames."""

from datetime import date
from typing import Any

import pandas as pd
from sqlalchemy import Select, select

from planner.errors import InputError
from planner.service.session import Work
from planner.store import tables as t
from planner.store.bulk import fetch
from planner.store.catalogue import project_names
from planner.units import BEGINNING, NEVER, Day, to_date

GROUPINGS = ("item", "project", "supplier", "location", "rule", "month", "day")
BY_TIME = ("month", "day")


def period(work: Work, since: date | str | None, until: date | str | None, by: str | None) -> tuple[Day, Day]:
    if by not in (None, *GROUPINGS):
        raise InputError(f"A report cannot be grouped by {by!r}. Choose one of: {', '.join(GROUPINGS)}.")
    first, last = work.day(since) if since else BEGINNING, work.day(until) if until else NEVER
    if first > last:
        raise InputError(f"The period starts on {to_date(first)}, after its end. Check --from and --to.")
    return first, last


def frame(work: Work, query: Select[*tuple[Any, ...]]) -> pd.DataFrame:
    """Cells stay Python objects: exact amounts do not fit 64 bits."""
    return pd.DataFrame(fetch(work.connection, query), columns=list(query.selected_columns.keys()), dtype=object)


def group_names(work: Work, rows: pd.DataFrame, by: str) -> "pd.Series[Any]":
    """Each row's group, from its terms_id, stock_point_id, project_id or day. What has none gets ""."""
    if by in BY_TIME:
        return rows["day"].map({day: time_label(day, by) for day in rows["day"].unique()})
    if by == "project":
        return rows["project_id"].map((project_names(work.connection) | {None: "", 0: ""}).__getitem__)
    if by == "location":
        query = select(t.stock_points.c.id, t.locations.c.name).join_from(t.stock_points, t.locations)
        return rows["stock_point_id"].map(dict(fetch(work.connection, query)))
    query = select(t.terms.c.id, t.items.c.code if by == "item" else t.terms.c[by]).join_from(t.terms, t.items)
    return rows["terms_id"].map(dict(fetch(work.connection, query)))


def time_label(day: Day, by: str) -> date | str:
    return to_date(day) if by == "day" else f"{to_date(day):%Y-%m}"
