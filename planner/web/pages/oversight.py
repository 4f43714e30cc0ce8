"""The controller's reports, and the runs."""

from typing import Any

from starlette.responses import Response

from planner.access import oversight
from planner.errors import InputError
from planner.service.results import Listing
from planner.web.pages.routes import page
from planner.web.problems import diagnose
from planner.web.visit import Visit, attachment

_MOST_ROWS = 400
_GROUPINGS = ("month", "project", "supplier", "item", "location", "rule", "day")
_LEFT_TO_THE_DOWNLOAD = ("settled_through", "shortage_unit_days")
_CHARTED = {
    "costs": ("cost", {"Ordering": "ordering_cost", "Holding": "holding_cost"}),
    "nervousness": ("delivery dates changed", {"Dates": "setups_changed"}),
}


def _kind(visit: Visit) -> str:
    return "nervousness" if visit["report"] == "nervousness" else "costs"


def _report(visit: Visit) -> Listing[Any]:
    since, until = visit["since"] or None, visit["until"] or None
    return oversight.report(visit.desk, _kind(visit), since, until, visit["by"] or "month")


@page("/reports", oversight.report)
def reports(visit: Visit) -> Response:
    kind, by = _kind(visit), visit["by"] or "month"
    try:
        report = _laid_out(_report(visit), kind, by)
    except InputError as error:
        visit.status, visit.failure = diagnose(visit.request, error)
        report = None
    return visit.show("reports.html", kind=kind, by=by, groupings=_GROUPINGS, report=report)


def _laid_out(listing: Listing[Any], kind: str, by: str) -> dict[str, Any]:
    summed = ("total_cost", "purchase_value") if kind == "costs" and listing.rows else ()
    return {
        "columns": [column for column in listing.columns if column not in _LEFT_TO_THE_DOWNLOAD],
        "rows": listing.as_dicts()[:_MOST_ROWS],
        "count": len(listing.rows),
        "totals": {name: sum(getattr(row, name) for row in listing.rows) for name in summed},
        "chart": _chart(listing, kind, by),
        "notes": listing.warnings,
    }


def _chart(listing: Listing[Any], kind: str, by: str) -> str | None:
    from planner.reports import charts  # matplotlib is slow to import

    unit, columns = _CHARTED[kind]
    series = {label: [getattr(row, column) for row in listing.rows] for label, column in columns.items()}
    if not any(map(any, series.values())):
        return None
    labels = [str(row.group or "None") for row in listing.rows]
    if by in ("month", "day"):
        return charts.monthly_bars(labels, series, unit, charts.WIDE)
    return charts.ranked_bars(labels, series, unit)


@page("/reports/download", oversight.report)
def download(visit: Visit) -> Response:
    suffix = "xlsx" if visit["form"] == "xlsx" else "csv"
    return attachment(oversight.report_file(_report(visit), f"{_kind(visit)}.{suffix}"))


@page("/runs", oversight.list_runs)
def runs(visit: Visit) -> Response:
    desk = visit.desk
    return visit.show(
        "runs.html",
        runs=oversight.list_runs(desk, 14).rows[::-1],
        night=oversight.last_night(desk),
        changes=oversight.latest_changes(desk, 50),
    )
