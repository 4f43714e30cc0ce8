"""The controller's reports, and the runs."""

from typing import Any

from starlette.responses import Response

from planner.access import oversight
from planner.errors import InputError
from planner.service.results import ChartedReport, Listing
from planner.web.pages.routes import page
from planner.web.problems import diagnose
from planner.web.visit import Visit, attachment

_MOST_ROWS = 400
_GROUPINGS = ("month", "project", "supplier", "item", "location", "rule", "day")
_LEFT_TO_THE_DOWNLOAD = ("settled_through", "shortage_unit_days")
_KINDS = ("costs", "suppliers", "nervousness")


def _kind(visit: Visit) -> str:
    return visit["report"] if visit["report"] in _KINDS else "costs"


def _report(visit: Visit, *, with_chart: bool = False) -> ChartedReport:
    kind, since, until, by = _kind(visit), visit["since"] or None, visit["until"] or None, visit["by"] or "month"
    if kind == "suppliers":
        return oversight.supplier_report(visit.desk, since, until, with_chart=with_chart)
    listing = oversight.report(visit.desk, kind, since, until, by)
    return ChartedReport(listing, _chart(listing, kind, by) if with_chart else None)


@page("/reports", oversight.report)
def reports(visit: Visit) -> Response:
    kind, by = _kind(visit), visit["by"] or "month"
    try:
        report = _laid_out(_report(visit, with_chart=True), kind)
    except InputError as error:
        visit.status, visit.failure = diagnose(visit.request, error)
        report = None
    return visit.show("reports.html", kind=kind, kinds=_KINDS, by=by, groupings=_GROUPINGS, report=report)


def _laid_out(report: ChartedReport, kind: str) -> dict[str, Any]:
    listing = report.listing
    summed = ("total_cost", "purchase_value", "late_days", "late_cost") if kind == "costs" and listing.rows else ()
    return {
        "columns": [column for column in listing.columns if column not in _LEFT_TO_THE_DOWNLOAD],
        "rows": listing.as_dicts()[:_MOST_ROWS],
        "count": len(listing.rows),
        "totals": {name: sum(getattr(row, name) for row in listing.rows) for name in summed},
        "chart": report.chart,
        "notes": listing.warnings,
    }


def _chart(listing: Listing[Any], kind: str, by: str) -> str | None:
    from planner.reports import charts  # matplotlib is slow to import
    from planner.reports.costs import charted_costs

    unit, columns = "delivery dates changed", {"Dates": "setups_changed"}
    if kind == "costs":
        unit, columns = "cost", charted_costs(listing.rows)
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
    return attachment(oversight.report_file(_report(visit).listing, f"{_kind(visit)}.{suffix}"))


@page("/runs", oversight.list_runs)
def runs(visit: Visit) -> Response:
    desk = visit.desk
    return visit.show(
        "runs.html",
        runs=oversight.list_runs(desk, 14).rows[::-1],
        night=oversight.last_night(desk),
        changes=oversight.latest_changes(desk, 50),
    )
