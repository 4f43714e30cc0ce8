"""What needs a person's attention at a stock point. The planner advises; it never edits an order."""

from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from planner.planning.model import Line, Order, StockPoint
from planner.planning.netting import Cover, Netting, net_needs
from planner.planning.settling import is_assumed
from planner.planning.sizing import round_up
from planner.planning.terms import Policy, Terms
from planner.units import RATE_ONE, Day, Quantity


class Concern(IntEnum):
    """The most urgent first."""

    HELD = 1  # nothing is bought until the buyer moves or cancels the order
    OVERDUE_NEED = 2
    OVERDUE_ORDER = 3
    LATE_NEED = 4
    EXPEDITE = 5
    CANCEL = 6
    REDUCE = 7
    POSTPONE = 8


class Advice(NamedTuple):
    concern: Concern
    quantity: Quantity
    needed: Day | None = None
    expected: Day | None = None
    order: Order | None = None
    lines: tuple[Line, ...] = ()


def advise(point: StockPoint, today: Day, policy: Policy) -> list[Advice]:
    """Expects the stock point at the start of today."""
    terms = point.terms_on(today)
    netting = net_needs(point, today, terms, policy)
    serving = net_demand(point, today, terms, policy) if terms.safety_stock else netting
    advice = list(_unmet_needs(serving, today))
    for order in point.orders:
        too_late = [cover for cover in serving.covers if cover.order is order and cover.line.due < order.due]
        advice.extend(_on_order(order, netting, too_late, today, terms, policy))
    return advice


def net_demand(point: StockPoint, today: Day, terms: Terms, policy: Policy) -> Netting:
    """How demand will really be served: from the safety stock too."""
    return net_needs(point, today, replace(terms, safety_stock=0), policy)


def arrivals(netting: Netting, today: Day) -> Iterator[tuple[Line, Quantity, Day]]:
    """Each part of a need that stock does not cover, and the soonest it can be there."""
    for line, order, quantity in (*netting.covers, *netting.held):
        yield line, quantity, max(order.due, today)
    for line, quantity in netting.uncovered:
        yield line, quantity, netting.earliest


def _unmet_needs(netting: Netting, today: Day) -> Iterator[Advice]:
    late = [part for part in arrivals(netting, today) if part[0].due < part[2]]
    for concern, is_past in ((Concern.OVERDUE_NEED, True), (Concern.LATE_NEED, False)):
        if parts := [part for part in late if (part[0].due < today) == is_past]:
            lines, quantities, expected = zip(*parts, strict=True)
            yield Advice(concern, sum(quantities), min(line.due for line in lines), max(expected), lines=lines)


def _on_order(
    order: Order, netting: Netting, too_late: list[Cover], today: Day, terms: Terms, policy: Policy
) -> Iterator[Advice]:
    covers = [cover for cover in netting.covers if cover.order is order]
    held = [cover for cover in netting.held if cover.order is order]
    if held:
        yield _needed_sooner(
            Concern.HELD, order, held + [cover for cover in covers if cover.line.due < order.due], today, policy
        )
    elif too_late and order.due > policy.calendar.earliest_delivery(today, 0):
        yield _needed_sooner(Concern.EXPEDITE, order, too_late, today, policy)
    if order.due < today and not is_assumed(order, policy):
        lines = tuple(cover.line for cover in covers)
        yield Advice(Concern.OVERDUE_ORDER, order.outstanding, None, order.due, order, lines)

    wanted = sum(cover.quantity for cover in covers + held) + order.ahead
    if not wanted:
        yield Advice(Concern.CANCEL, order.outstanding, None, order.due, order)
        return
    spare = order.quantity - round_up(order.received + wanted, terms)
    if spare > 0 and spare * RATE_ONE >= order.quantity * policy.reduce_share:
        yield Advice(Concern.REDUCE, spare, None, order.due, order)
    if covers and not held:
        # The loads of one lot were meant to come together, so they are judged together.
        first_need = min(cover.line.due for cover in netting.covers if cover.order.due == order.due)
        delivery = policy.calendar.delivery_day(first_need)
        if delivery - max(order.due, today) >= max(1, policy.postpone_days):
            lines = tuple(cover.line for cover in covers)
            yield Advice(Concern.POSTPONE, order.outstanding, delivery, order.due, order, lines)


def _needed_sooner(concern: Concern, order: Order, covers: list[Cover], today: Day, policy: Policy) -> Advice:
    lines = tuple(cover.line for cover in covers)
    quantity = sum(cover.quantity for cover in covers)
    delivery = policy.calendar.delivery_day(min(line.due for line in lines))
    return Advice(
        concern, quantity, max(delivery, policy.calendar.earliest_delivery(today, 0)), order.due, order, lines
    )
