"""What the planner says: its alerts and its plans, and making them anew."""

from typing import NamedTuple

from planner.access import site
from planner.access.desk import BUYERS, THE_OFFICE, Desk, UseCase, Work, use_case
from planner.progress import Progress, no_progress
from planner.service.cursors import page_of
from planner.service.nightly import run as nightly
from planner.service.queries import alerts, deliveries, plans, readiness, stock
from planner.service.queries.alerts import Alert
from planner.service.queries.browsing import orders as order_lists
from planner.service.queries.coming_weeks import ComingWeeks
from planner.service.queries.problems import Problem, problem_page
from planner.service.queries.runs import RunRow, run_row
from planner.service.results import Page, Result

orders_without_a_supplier = UseCase(THE_OFFICE, order_lists.orders_without_a_supplier)
purchase_orders_to_send = UseCase(THE_OFFICE, order_lists.purchase_orders_to_send)
projection = UseCase(THE_OFFICE, plans.list_projection)
ledger = UseCase(THE_OFFICE, stock.list_ledger)
how_ready = UseCase(THE_OFFICE, readiness.readiness)
is_behind = UseCase(THE_OFFICE, readiness.is_plan_behind)
addresses = UseCase(THE_OFFICE, deliveries.addresses_by_name)
currency = UseCase(THE_OFFICE, readiness.currency)
can_mail = UseCase(THE_OFFICE, readiness.can_mail)


class Problems(NamedTuple):
    page: Page[Problem]
    total: int  # on all pages
    percent: int  # of the company that has been looked at


@use_case(THE_OFFICE)
def plan(desk: Desk, item: str) -> list[plans.LotRow]:
    return plans.list_plan(desk, site.item(desk, item).item).rows


@use_case(THE_OFFICE)
def coming_weeks(desk: Desk) -> ComingWeeks:
    return desk.office.recall("lots", readiness.edition(desk, of_plans=True), lambda: ComingWeeks(desk))


@use_case(THE_OFFICE)
def list_alerts(desk: Desk, cursor: str | None = None, size: int = 100, *, item: str | None = None) -> Page[Alert]:
    found = desk.office.board.survey(desk).alerts
    if item:
        code = site.item(desk, item).item
        found = [alert for alert in found if alert.row.item == code]
    return page_of(alerts.for_a_program(desk, found, item), cursor, size)


@use_case(THE_OFFICE)
def problems(desk: Desk, cursor: str | None, size: int, *, seconds: float) -> Problems:
    """Those that can be found within so many seconds."""
    survey = desk.office.board.survey(desk, seconds)
    items = len({alert.row.item for alert in survey.alerts})
    return Problems(problem_page(desk, survey.alerts, cursor, size), items, survey.percent)


@use_case(THE_OFFICE)
def late_demand_ids(desk: Desk) -> set[int]:
    return {demand_id for alert in desk.office.board.survey(desk).alerts for demand_id in alert.demand_ids}


@use_case(THE_OFFICE)
def count_pressing(desk: Desk) -> int:
    """Requests that are late or about to be, those in free text, and trouble with deliveries."""
    found = desk.office.board.survey(desk, 0).alerts
    late = {demand_id for alert in found for demand_id in alert.demand_ids}
    questions, troubles = site.list_text_requests(desk, only_open=True), site.list_receipts(desk, for_buyer=True)
    return len(late) + len(questions) + len(troubles)


@use_case(BUYERS)
def plan_now(desk: Desk, key: str | None, progress: Progress = no_progress) -> Work[RunRow]:
    """A run like the night's. It has its own transactions, so it is made at once, unless this key has its answer."""
    result = None if key and desk.answer_to(key) else nightly.run(desk, progress)

    def work(desk: Desk) -> Result[RunRow]:
        assert result is not None
        return desk.done("started", f"run {result.value.id}", result, run_row(result.value))

    return work
