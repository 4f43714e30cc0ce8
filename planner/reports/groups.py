"""What the reports share: the period and the groupings."""

from datetime import date
from typing import Any

import pandas as pd

from planner.errors import InputError
from planner.service.actor import Transaction
from planner.store.catalogue import location_of_each_point, project_names
from planner.store.terms import label_of_each_terms
from planner.units import Day, to_date

GROUPINGS = ("item", "project", "supplier", "location", "rule", "month", "day")
BY_TIME = ("month", "day")


def period(tx: Transaction, since: date | str | None, until: date | str | None, by: str | None) -> tuple[Day, Day]:
    if by not in (None, *GROUPINGS):
        raise InputError(
            f"A report cannot be grouped by {by!r}. Choose one of: {', '.join(GROUPINGS)}.",
            code="bad_choice",
            field="by",
            choices=GROUPINGS,
        )
    first, last = tx.period(since, until)
    if first > last:
        raise InputError(
            f"The period starts on {to_date(first)}, after its end. Check its dates.",
            code="empty_period",
            field="since",
        )
    return first, last


def group_names(tx: Transaction, rows: pd.DataFrame, by: str) -> "pd.Series[Any]":
    """Each row's group, from its terms_id, stock_point_id, project_id or day. What has none gets ""."""
    if by in BY_TIME:
        return rows["day"].map({day: time_label(day, by) for day in rows["day"].unique()})
    if by == "project":
        return rows["project_id"].map((project_names(tx.connection) | {None: "", 0: ""}).__getitem__)
    if by == "location":
        return rows["stock_point_id"].map(location_of_each_point(tx.connection))
    return rows["terms_id"].map(label_of_each_terms(tx.connection, by))


def time_label(day: Day, by: str) -> date | str:
    return to_date(day) if by == "day" else f"{to_date(day):%Y-%m}"
