"""What a site manager is told about an entry: what was stored, and whether its date can be met."""

from typing import NamedTuple

from sqlalchemy import select

from planner.planning.advice import arrivals, net_demand
from planner.service.orders import order_number
from planner.service.session import Row, Work, log
from planner.store import tables as t
from planner.store.bulk import among, fetch
from planner.store.catalogue import point_names, project_names
from planner.store.demands import Demand
from planner.units import Day, show, to_date, to_decimal


class Answer(NamedTuple):
    demand: Row
    message: str
    warnings: list[str]


def answer(work: Work, demand: Demand, verb: str, warnings: list[str]) -> Answer:
    names = point_names(work.connection, [demand.stock_point_id])[demand.stock_point_id]
    project = project_names(work.connection).get(demand.project_id)
    amount = f"{show(demand.quantity)} {names.unit}".strip()
    message = f"{verb} {demand.ref}: {amount} of {names}, due {to_date(demand.due):%a %Y-%m-%d}"
    message += f", for {project}." if project else "."
    expected, delay = _expected(work, demand)
    if delay:
        warnings.append(delay)
    elif not demand.is_history:
        message += " The date can be met."
    row = {
        "ref": demand.ref,
        "item": names.item,
        "quantity": to_decimal(demand.quantity),
        "due": to_date(demand.due),
        "project": project,
        "location": names.location,
        "on_time": expected <= demand.due,
        "expected": to_date(expected),
    }
    return Answer(row, message, warnings)


def _expected(work: Work, demand: Demand) -> tuple[Day, str | None]:
    """When all of it can be there, from stock, open orders and the next run; and if that is late, why."""
    (point,) = work.points_this_morning([demand.stock_point_id])
    if not any(line.id == demand.id and line.issued < line.quantity for line in point.lines):
        return demand.due, None
    terms, run_is_done = point.terms_on(work.today), work.books.last_run_day == work.today
    netting = net_demand(point, work.today, terms, work.policy)
    netting.earliest = work.policy.calendar.earliest_delivery(work.today + run_is_done, terms.lead_days)
    held, covering = ([c.order for c in part if c.line.id == demand.id] for part in (netting.held, netting.covers))
    parts = [day for line, _, day in arrivals(netting, work.today) if line.id == demand.id]
    expected = max(demand.due, work.today, *parts)
    day = to_date(expected)
    if held:
        number = order_number(held[0].id)
        return (
            expected,
            f"Tell the buyer: nothing is ordered for this until {number}, due {day}, is moved or cancelled.",
        )
    if expected == demand.due:
        return expected, None
    if not parts:
        return expected, "That date has passed, so it is issued from stock today."
    if covering and expected > netting.earliest:
        number = order_number(covering[-1].id)
        return expected, f"It will be late: it comes with {number} on {day}, unless the buyer expedites that."
    hint = " Today's run is done; if it is urgent, tell the buyer." if run_is_done else ""
    return expected, f"It will be late: {day} is the earliest delivery.{hint}"


def warn_of_counts(work: Work, demands: list[Demand]) -> None:
    """An entry about a day before a count may book again what the count has settled."""
    past = [demand for demand in demands if demand.due <= work.today and not demand.is_history]
    if not past:
        return
    points = t.stock_points.c
    wanted = among(work.connection, points.id, {demand.stock_point_id for demand in past})
    counted: dict[int, Day] = dict(fetch(work.connection, select(points.id, points.counted_through).where(wanted)))
    touched = {demand.stock_point_id for demand in past if demand.due <= counted[demand.stock_point_id]}
    if names := sorted(map(str, point_names(work.connection, touched).values())):
        log.warning(
            "This concerns a day before the last count of %s. Look at `planner stock`, and count again if it is wrong.",
            ", ".join(names[:10]),
        )
