"""What needs a person's attention at a stock point. The planner advises; it never edits an order."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum, auto
from typing import NamedTuple

from planner.planning.calendar import Calendar
from planner.planning.costing import EXACT, Prices
from planner.planning.model import Demand, Order, StockPoint
from planner.planning.netting import Cover, Netting, net_needs
from planner.planning.ordering import take_needs
from planner.planning.sizing import round_up
from planner.planning.stock import is_assumed
from planner.planning.terms import Policy, Terms
from planner.units import NEVER, ONE, RATE_ONE, Day, Quantity


class Concern(IntEnum):
    """The most urgent first."""

    HELD = auto()  # nothing is bought until the buyer moves or cancels the order
    HELD_FOR_EARLY = auto()  # the same, for perishable goods that would come too soon
    MAYBE_CAME = auto()
    MAYBE_NEVER_CAME = auto()
    OVERDUE_NEED = auto()
    OVERDUE_ORDER = auto()
    LATE_NEED = auto()
    EXPEDITE = auto()
    TASK_GONE = auto()
    ENDED = auto()
    TRANSFER = auto()
    CANCEL = auto()
    REDUCE = auto()
    POSTPONE = auto()


class Advice(NamedTuple):
    concern: Concern
    quantity: Quantity
    needed: Day | None = None
    expected: Day | None = None
    order: Order | None = None
    demands: tuple[Demand, ...] = ()
    source: int | None = None  # the stock point to transfer from
    tie: tuple[str, str] | None = None  # a demand's ref, and its task


def advise(point: StockPoint, today: Day, policy: Policy) -> list[Advice]:
    """Expects the stock point at the start of today."""
    terms = point.terms_on(today)
    netting = net_needs(point, today, terms, policy)
    serving = net_demand(point, today, terms, policy) if terms.safety_stock else netting
    advice = [*_unmet_needs(serving, today, terms, policy), *_after_their_projects(point, policy)]
    for order in point.orders:
        if order.doubt:  # other advice about it would rest on a guess
            concern = Concern.MAYBE_CAME if order.doubt.difference > 0 else Concern.MAYBE_NEVER_CAME
            demands = tuple(cover.demand for cover in (*netting.covers, *netting.held) if cover.order is order)
            advice.append(Advice(concern, order.outstanding, None, order.due, order, demands))
            continue
        too_late = [cover for cover in serving.covers if cover.order is order and cover.demand.due < order.due]
        advice.extend(_on_order(order, netting, too_late, today, terms, policy))
    return advice


def advise_transfers(points: Sequence[StockPoint], today: Day, policy: Policy) -> Iterator[tuple[int, Advice]]:
    """For one item's stock points: where a lot is planned, and another has stock that nothing there needs."""
    spare: dict[int, Quantity] = {}
    for point in points:
        terms = point.terms_on(today)
        reserved = sum(demand.quantity - demand.issued for demand in point.demands) + terms.safety_stock * (
            not terms.retired
        )
        spare[point.id] = 0 if terms.perishable else max(0, point.on_hand - reserved)
    nettings = [(point, _net_before_today(point, today, policy)) for point in points] if any(spare.values()) else []
    for point, netting in sorted(
        (pair for pair in nettings if pair[1].uncovered), key=lambda pair: pair[1].uncovered[0][0].due
    ):
        horizon = NEVER if policy.horizon_days is None else netting.earliest + policy.horizon_days
        needs = deque(need for need in netting.uncovered if need[0].due <= horizon)
        for source in sorted(spare, key=lambda source: -spare[source]):
            if covered := take_needs(needs, spare[source]):
                demands, quantities = zip(*covered, strict=True)
                spare[source] -= sum(quantities)
                yield (
                    point.id,
                    Advice(Concern.TRANSFER, sum(quantities), demands[0].due, demands=demands, source=source),
                )


def _net_before_today(point: StockPoint, today: Day, policy: Policy) -> Netting:
    """Today's orders may not have been placed yet."""
    earlier = [order for order in point.orders if order.ordered_on < today or order.receipts or order.ref]
    return net_needs(replace(point, orders=earlier), today, point.terms_on(today), policy)


def net_demand(point: StockPoint, today: Day, terms: Terms, policy: Policy) -> Netting:
    """How demand will really be served: from the safety stock too."""
    return net_needs(point, today, replace(terms, safety_stock=0), policy)


def arrivals(netting: Netting, today: Day, terms: Terms, policy: Policy) -> Iterator[tuple[Demand, Quantity, Day]]:
    """Each part of a need that stock does not cover, and the soonest it can be there."""
    for demand, order, quantity in (*netting.covers, *netting.held):
        yield demand, quantity, max(order.due, today)
    for demand, quantity in netting.uncovered:
        day = policy.calendar_of(terms).next_working_day(demand.due) if terms.perishable else netting.earliest
        yield demand, quantity, max(day, netting.earliest)


def _unmet_needs(netting: Netting, today: Day, terms: Terms, policy: Policy) -> Iterator[Advice]:
    late = [part for part in arrivals(netting, today, terms, policy) if part[0].due < part[2]]
    for concern, is_past in ((Concern.OVERDUE_NEED, True), (Concern.LATE_NEED, False)):
        if parts := [part for part in late if (part[0].due < today) == is_past]:
            demands, quantities, expected = zip(*parts, strict=True)
            yield Advice(
                concern, sum(quantities), min(demand.due for demand in demands), max(expected), demands=demands
            )


def _after_their_projects(point: StockPoint, policy: Policy) -> Iterator[Advice]:
    ends = policy.project_ends
    late = [
        demand
        for demand in point.demands
        if demand.due > ends.get(demand.project or 0, NEVER) and demand.issued < demand.quantity
    ]
    for project in dict.fromkeys(demand.project or 0 for demand in late):
        demands = tuple(demand for demand in late if demand.project == project)
        yield Advice(
            Concern.ENDED, sum(demand.quantity - demand.issued for demand in demands), demands[0].due, demands=demands
        )


def _on_order(
    order: Order, netting: Netting, too_late: list[Cover], today: Day, terms: Terms, policy: Policy
) -> Iterator[Advice]:
    covers = [cover for cover in netting.covers if cover.order is order]
    held = [cover for cover in netting.held if cover.order is order]
    if held and order.due < held[0].demand.due:
        demands, quantity = tuple(cover.demand for cover in held), sum(cover.quantity for cover in held)
        delivery = policy.calendar_of(terms).next_working_day(demands[0].due)
        yield Advice(Concern.HELD_FOR_EARLY, quantity, delivery, order.due, order, demands)
    elif held:
        yield _needed_sooner(
            Concern.HELD,
            order,
            held + [cover for cover in covers if cover.demand.due < order.due],
            today,
            policy.calendar_of(terms),
        )
    elif too_late and order.due > policy.calendar_of(terms).earliest_delivery(today, 0):
        yield _needed_sooner(Concern.EXPEDITE, order, too_late, today, policy.calendar_of(terms))
    if order.due < today and not is_assumed(order, policy):
        demands = tuple(cover.demand for cover in covers)
        yield Advice(Concern.OVERDUE_ORDER, order.outstanding, None, order.due, order, demands)

    wanted = sum(cover.quantity for cover in covers + held) + order.ahead
    if not wanted:
        yield Advice(Concern.CANCEL, order.outstanding, None, order.due, order)
        return
    spare = order.quantity - _cheapest_size(round_up(order.received + wanted, terms), order, terms)
    if spare > 0 and spare * RATE_ONE >= order.quantity * policy.reduce_share:
        yield Advice(Concern.REDUCE, spare, None, order.due, order)
    if covers and not held:
        # The loads of one lot were meant to come together, so they are judged together.
        first_need = min(cover.demand.due for cover in netting.covers if cover.order.due == order.due)
        delivery = policy.calendar_of(terms).delivery_day(first_need)
        if delivery - max(order.due, today, order.meant_for or 0) >= max(1, policy.postpone_days):
            demands = tuple(cover.demand for cover in covers)
            yield Advice(Concern.POSTPONE, order.outstanding, delivery, order.due, order, demands)


def _cheapest_size(enough: Quantity, order: Order, terms: Terms) -> Quantity:
    """Less of it may cost more, below a price break."""
    larger = [size for size in terms.tariff().top_ups() if enough < size <= order.quantity]
    return min([enough, *larger], key=lambda size: size * (terms.price - terms.rebate(size)))


def is_worth_a_delivery(postponing: Advice, today: Day, terms: Terms) -> bool:
    """Whether the holding that it saves pays for one more delivery."""
    days = (postponing.needed or 0) - max(today, postponing.expected or 0)
    return Prices.at(terms).daily_holding * postponing.quantity * days * ONE > terms.delivery_cost * EXACT


def _needed_sooner(concern: Concern, order: Order, covers: list[Cover], today: Day, calendar: Calendar) -> Advice:
    demands = tuple(cover.demand for cover in covers)
    quantity = sum(cover.quantity for cover in covers)
    delivery = calendar.delivery_day(min(demand.due for demand in demands))
    return Advice(concern, quantity, max(delivery, calendar.earliest_delivery(today, 0)), order.due, order, demands)
