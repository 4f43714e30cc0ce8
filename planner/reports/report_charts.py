"""The chart above a report of costs or of plan changes."""

from datetime import date
from typing import Any

from planner.reports import charts
from planner.reports.costs import charted_costs
from planner.reports.groups import BY_TIME
from planner.service.results import Listing


def chart_of(listing: Listing[Any], kind: str, by: str) -> str | None:
    unit, columns = "delivery dates changed", {"Dates": "setups_changed"}
    if kind == "costs":
        unit, columns = "cost", charted_costs(listing.rows)
    series = {label: [getattr(row, column) for row in listing.rows] for label, column in columns.items()}
    if not any(map(any, series.values())):
        return None
    labels = [_label(row.group, by) for row in listing.rows]
    if by in BY_TIME:
        return charts.monthly_bars(labels, series, unit, charts.WIDE)
    return charts.ranked_bars(labels, series, unit)


def _label(group: Any, by: str) -> str:
    if by == "month":
        return f"{date.fromisoformat(f'{group}-01'):%b %Y}"
    return f"{group.day} {group:%b %Y}" if by == "day" else str(group or "None")
