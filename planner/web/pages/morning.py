"""The buyer's morning: what needs attention, what is to be sent, and what is planned."""

from starlette.responses import JSONResponse, Response

from planner.access import buying, oversight, plans, site
from planner.access.desk import Desk
from planner.errors import InputError, Notice
from planner.service.queries.coming_weeks import WEEKS_AHEAD
from planner.service.results import Result
from planner.web.lists import in_memory, show_list
from planner.web.pages.catalogue import supplier_names
from planner.web.pages.purchase_orders import for_sending
from planner.web.pages.routes import ROWS, action, page, submission
from planner.web.visit import Then, Visit
from planner.web.wording import counted

_PATIENCE_SECONDS = 0.2  # for the alerts of a large company, after which the page shows those found so far


@page("/morning", plans.problems)
def morning(visit: Visit) -> Response:
    desk = visit.desk
    return visit.show(
        "morning.html",
        night=oversight.last_night(desk),
        ready=plans.how_ready(desk),
        is_behind=plans.is_behind(desk),
        in_words=site.list_text_requests(desk, only_open=True),
        troubles=site.list_receipts(desk, for_buyer=True),
        problems=plans.problems(desk, visit["cursor"], ROWS, seconds=_PATIENCE_SECONDS),
        unsent=plans.purchase_orders_to_send(desk, visit["after"], ROWS),
        loose=plans.orders_without_a_supplier(desk, visit["loose"], ROWS),
        **for_sending(desk),
    )


@page("/morning/count", plans.count_pressing)
def count_pressing(visit: Visit) -> Response:
    return JSONResponse(plans.count_pressing(visit.desk))


@submission("/plan/now", plans.plan_now, morning)
def plan_now(visit: Visit) -> Response:
    work = plans.plan_now(visit.desk, visit.key, visit.stage("Planning"))

    def planned(desk: Desk) -> Then:
        result = work(desk)
        run = result.value
        failures = [Notice(f"Not planned: {run.failures}", "run_failed")] if run.failures else []
        made = f"It made {counted(run.orders, 'order')}." if run.orders else "Nothing more needs ordering today."
        return Then("/morning", f"The plan is up to date. {made}", Result(run, [*result.warnings, *failures]))

    return visit.once(planned)


@action("/receipt/dealt-with", buying.deal_with, morning)
def deal_with(desk: Desk, visit: Visit) -> Then:
    return Then("/morning", "That is off the list.", buying.deal_with(desk, visit["receipt"]))


@action("/orders/placed", buying.mark_placed, morning)
def mark_placed(desk: Desk, visit: Visit) -> Then:
    if not (numbers := visit.all("placed")):
        raise InputError("Tick the orders that you have placed.", code="missing_value", field="placed")
    return Then("/morning", f"Recorded {counted(len(numbers), 'order')} as placed.", buying.mark_placed(desk, numbers))


@action("/offer/take", buying.take_offer, morning)
def take_offer(desk: Desk, visit: Visit) -> Then:
    supplier, order = visit["supplier"], visit["order"] or None
    result = buying.take_offer(desk, visit["item"], visit["location"], supplier, order, visit.seen)
    return Then("/morning", f"Made {', '.join(result.value)} with {supplier}, who has yet to be told.", result)


@page("/plan", plans.coming_weeks, slow="Adding up the plans")
def plan_page(visit: Visit) -> Response:
    desk, coming, supplier = visit.desk, plans.coming_weeks(visit.desk), visit["supplier"] or None
    weeks = coming.weeks(supplier)
    chosen = next((week.week for week in weeks if str(week.week) == visit["week"]), None)
    return show_list(
        visit,
        "plan.html",
        in_memory(visit, coming.lots(supplier, chosen), ("item", "supplier", "location")),
        weeks=weeks,
        total=sum(week.value for week in weeks),
        currency=plans.currency(desk),
        weeks_ahead=WEEKS_AHEAD,
        suppliers=supplier_names(desk),
        is_behind=plans.is_behind(desk),
    )
