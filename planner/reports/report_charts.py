"""The chart above a report of costs or of plan changes."""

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
    labels = [str(row.group or "None") for row in listing.rows]
    if by in BY_TIME:
        return charts.monthly_bars(labels, series, unit, charts.WIDE)
    return charts.ranked_bars(labels, series, unit)
