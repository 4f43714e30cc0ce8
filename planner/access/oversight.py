"""A controller's reports, and how the nights went."""

from datetime import UTC, date, datetime
from typing import Any, NamedTuple

from planner.access.desk import CONTROLLERS, THE_OFFICE, Desk, UseCase, use_case
from planner.access.downloads import Download, as_download
from planner.files import write_rows
from planner.service.commands import requests
from planner.service.nightly.status import status
from planner.service.queries import runs
from planner.service.results import ChartedReport, Listing

list_runs = UseCase(CONTROLLERS, runs.list_runs)
latest_changes = UseCase(CONTROLLERS, requests.latest_changes)


class Status(NamedTuple):
    ok: bool
    status: str
    due: date
    last_run: date | None
    troubles: list[str]


@use_case(THE_OFFICE)
def last_night(desk: Desk) -> Status:
    found = status(desk, datetime.now(UTC))
    troubles = [*found.failures, *map(str, found.failed_dispatches)]
    return Status(found.ok, found.status, found.due, found.last_run, troubles)


@use_case(CONTROLLERS)
def report(desk: Desk, kind: str, since: str | None, until: str | None, by: str | None) -> Listing[Any]:
    from planner.reports.costs import cost_report  # pandas is slow to import
    from planner.reports.nervousness import nervousness_report

    make = cost_report if kind == "costs" else nervousness_report
    with desk.office.heavy_work:
        return make(desk, since, until, by)


@use_case(CONTROLLERS)
def supplier_report(desk: Desk, since: str | None, until: str | None, *, with_chart: bool = False) -> ChartedReport:
    from planner.reports import suppliers  # numpy is slow to import

    with desk.office.heavy_work:
        if with_chart:
            return suppliers.charted_report(desk, since, until)
        return ChartedReport(suppliers.supplier_report(desk, since, until), None)


def report_file(listing: Listing[Any], name: str) -> Download:
    return as_download(name, lambda file: write_rows(file, listing.columns, listing.as_dicts()))
