"""A controller's reports, and how the nights went."""

from collections.abc import Callable, Hashable
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

from planner.access.desk import CONTROLLERS, THE_OFFICE, Desk, UseCase, Value, use_case
from planner.service.commands import requests
from planner.service.nightly.status import status
from planner.service.queries import runs
from planner.service.queries.readiness import edition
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


@use_case(THE_OFFICE)
def report(desk: Desk, kind: str, since: str | None, until: str | None, by: str | None) -> Listing[Any]:
    from planner.reports.costs import cost_report  # pandas is slow to import
    from planner.reports.nervousness import nervousness_report

    make = cost_report if kind == "costs" else nervousness_report
    return _recall(desk, (kind, since, until, by), lambda: make(desk, since, until, by))


@use_case(THE_OFFICE)
def charted_report(desk: Desk, kind: str, since: str | None, until: str | None, by: str) -> ChartedReport:
    from planner.reports.report_charts import chart_of  # matplotlib is slow to import

    listing = report(desk, kind, since, until, by)
    return ChartedReport(listing, _recall(desk, ("chart", kind, since, until, by), lambda: chart_of(listing, kind, by)))


@use_case(THE_OFFICE)
def supplier_report(desk: Desk, since: str | None, until: str | None, *, with_chart: bool = False) -> ChartedReport:
    from planner.reports import suppliers  # numpy is slow to import

    def work_out() -> ChartedReport:
        if with_chart:
            return suppliers.charted_report(desk, since, until)
        return ChartedReport(suppliers.supplier_report(desk, since, until), None)

    return _recall(desk, ("suppliers", since, until, with_chart), work_out)


@use_case(THE_OFFICE)
def saving_report(desk: Desk, since: str | None, until: str | None) -> Listing[Any]:
    from planner.reports.comparison import saving_report

    return _recall(desk, ("saving", since, until), lambda: saving_report(desk, since, until))


def _recall(desk: Desk, question: Hashable, work_out: Callable[[], Value]) -> Value:
    return desk.office.recall(question, edition(desk), work_out)
