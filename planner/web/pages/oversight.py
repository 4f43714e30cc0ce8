"""The reports, and the runs."""

from calendar import monthrange
from datetime import date
from typing import Any

from starlette.responses import Response

from planner.access import oversight
from planner.access.downloads import rows_as_download
from planner.errors import InputError
from planner.service.results import ChartedReport, Listing
from planner.web.lists import in_memory, show_list, sorted_rows
from planner.web.pages.routes import page
from planner.web.problems import diagnose
from planner.web.rendering import attachment, url
from planner.web.visit import Visit

_MOST_ROWS = 100
_MOST_RUNS, _MOST_CHANGES = 400, 2000
_GROUPINGS = ("month", "project", "supplier", "item", "location", "rule", "day")
_LEFT_TO_THE_DOWNLOAD = ("settled_through", "shortage_unit_days")
_KINDS = {
    "costs": "Costs",
    "saving": "Saving against lot for lot",
    "suppliers": "Suppliers' delays",
    "nervousness": "Changes of plan",
}


def _kind(visit: Visit) -> str:
    return visit["report"] if visit["report"] in _KINDS else "costs"


def _report(visit: Visit, *, with_chart: bool = False) -> ChartedReport:
    desk, kind, period = visit.desk, _kind(visit), (visit["since"] or None, visit["until"] or None)
    if kind == "suppliers":
        return oversight.supplier_report(desk, *period, with_chart=with_chart)
    if kind == "saving":
        return ChartedReport(oversight.saving_report(desk, *period), None)
    if with_chart:
        return oversight.charted_report(desk, kind, *period, visit["by"] or "month")
    return ChartedReport(oversight.report(desk, kind, *period, visit["by"] or "month"), None)


@page("/reports", oversight.report, slow="Working out the report")
def reports(visit: Visit) -> Response:
    kind, by = _kind(visit), visit["by"] or "month"
    try:
        report = _laid_out(visit, _report(visit, with_chart=True), by)
    except InputError as error:
        visit.status, visit.failure = diagnose(visit.request, error)
        report = None
    return visit.show("reports.html", kind=kind, kinds=_KINDS, by=by, groupings=_GROUPINGS, report=report)


def _laid_out(visit: Visit, report: ChartedReport, by: str) -> dict[str, Any]:
    listing, is_costs = report.listing, _kind(visit) == "costs"
    shown = listing if visit["sort"] else Listing(listing.kind, listing.rows[:_MOST_ROWS], renamed=listing.renamed)
    rows = sorted_rows(visit, shown.as_dicts())[:_MOST_ROWS]
    summed = ("orders", "total_cost", "purchase_value", "late_days", "late_cost") if is_costs and rows else ()
    return {
        "columns": [column for column in listing.columns if column not in _LEFT_TO_THE_DOWNLOAD],
        "rows": [row | {"link_of_orders": _orders_behind(visit, by, row[by])} for row in rows] if is_costs else rows,
        "count": len(listing.rows),
        "totals": {name: sum(getattr(row, name) for row in listing.rows) for name in summed},
        "saved": _saved(listing) if _kind(visit) == "saving" and rows else None,
        "all_orders": url("/orders", status="all", behind="yes", **visit.filled("since", "until")),
        "chart": report.chart,
        "notes": listing.warnings,
    }


def _saved(listing: Listing[Any]) -> Any:
    _lot_for_lot, ours, _hindsight = listing.rows
    return ours.saved


def _orders_behind(visit: Visit, by: str, group: Any) -> str | None:
    """The list of those that were made in the period, for that group."""
    chosen: dict[str, object] = visit.filled("since", "until")
    if by == "rule" or not group:
        return None
    if by == "day":
        chosen = {"since": group, "until": group}
    elif by == "month":
        first = date.fromisoformat(f"{group}-01")
        whole = {"since": first, "until": first.replace(day=monthrange(first.year, first.month)[1])}
        chosen = whole | {end: typed for end, typed in chosen.items() if str(typed).startswith(group)}
    else:
        chosen[by] = group
    return url("/orders", status="all", behind="yes", **chosen)


@page("/reports/download", oversight.report)
def download(visit: Visit) -> Response:
    listing = _report(visit).listing
    rows = sorted_rows(visit, listing.as_dicts())
    return attachment(rows_as_download(_kind(visit), visit["form"], listing.columns, rows))


@page("/runs", oversight.list_runs)
def runs(visit: Visit) -> Response:
    desk = visit.desk
    find = in_memory(visit, oversight.list_runs(desk, _MOST_RUNS).as_dicts()[::-1], ("status", "started_by"))
    return show_list(visit, "runs.html", find, night=oversight.last_night(desk))


@page("/changes", oversight.latest_changes)
def changes(visit: Visit) -> Response:
    rows = [change._asdict() for change in oversight.latest_changes(visit.desk, _MOST_CHANGES)]
    return show_list(visit, "changes.html", in_memory(visit, rows, ("user", "what", "subject")), most=_MOST_CHANGES)
