"""What needs a person's attention at a stock point. The planner advises; it never edits an order."""

from collections import deque
from collections.abc import Iterator, Sequence
from enum import IntEnum, auto
from typing import NamedTuple

import msgspec

from planner.planning.agreement import assumable, on_its_way
from planner.planning.calendar import Calendar
from planner.planning.costing import EXACT, Prices
from planner.planning.margins import day_to_ask
from planner.planning.model import Demand, Order, StockPoint
from planner.planning.netting import Cover, Netting, buffer_of, net_needs
from planner.planning.ordering import take_needs
from planner.planning.sizing import round_up
from planner.planning.terms import Policy, Terms
from planner.units import NEVER, ONE, RATE_ONE, Day, Quantity


class Concern(IntEnum):
    """The most urgent first."""

    HELD = auto()  # nothing is bought until the buyer moves or cancels the order
    HELD_FOR_EARLY = auto()  # the same, for perishable goods that would come too soon
    MAYBE_CAME = auto()
    MAYBE_NEVER_CAME = auto()
    ORDER_TODAY = auto()  # it is still in time, but not if it waits for tomorrow's run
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


class Tie(NamedTuple):
    ref: str  # of a demand
    task: str


class Advice(NamedTuple):
    concern: Concern
    quantity: Quantity
    needed: Day | None = None
    expected: Day | None = None
    order: Order | None = None
    demands: tuple[Demand, ...] = ()
    source: int | None = None  # the stock point to transfer from
    tie: Tie | None = None
    awaits_a_run: bool = False  # no order covers some of it, and a run today would get it sooner than tomorrow's


class Supply(NamedTuple):
    """A part of a demand that stock does not cover, and the soonest it can be there."""

    demand: Demand
    quantity: Quantity
    day: Day
    is_ordered: bool


class _Use(NamedTuple):
    """What one order is for."""

    covers: list[Cover]
    held: list[Cover]
    too_late: list[Cover]  # even with the safety stock used first


def advise(point: StockPoint, today: Day, policy: Policy) -> list[Advice]:
    """Expects the stock point at the start of today."""
    terms = point.terms_on(today)
    netting = net_needs(point, today, terms, policy)
    serving = net_demand(point, today, terms, policy) if netting.reserve else netting
    advice = [*_unmet_needs(serving, today, terms, policy), *_after_their_projects(point, policy)]
    for order in point.orders:
        covers, held = _by(order, netting.covers), _by(order, netting.held)
        if order.doubt:  # other advice about it would rest on a guess
            concern = Concern.MAYBE_CAME if order.doubt.difference > 0 else Concern.MAYBE_NEVER_CAME
            advice.append(_about(order, concern, order.outstanding, covers + held))
        else:
            use = _Use(covers, held, too_late=_missed(_by(order, serving.covers)))
            advice += _comes_at_a_bad_time(order, use, today, terms, policy)
            advice += _is_more_than_needed(order, use, netting, today, terms, policy)
    return advice


def advise_transfers(points: Sequence[StockPoint], today: Day, policy: Policy) -> Iterator[tuple[int, Advice]]:
    """For one item's stock points: where a lot is planned, and another has stock that nothing there needs."""
    spare = {point.id: _spare_stock(point, today, policy) for point in points}
    if not any(spare.values()):
        return
    nettings = {point.id: _net_before_today(point, today, policy) for point in points}
    first_needs = {target: _first_need(netting) for target, netting in nettings.items() if netting.uncovered}
    for target in sorted(first_needs, key=first_needs.__getitem__):
        netting = nettings[target]
        horizon = NEVER if policy.horizon_days is None else netting.earliest + policy.horizon_days
        needs = deque((demand, wanted) for demand, wanted in netting.uncovered if demand.due <= horizon)
        for source in sorted(spare, key=lambda source: -spare[source]):
            if covered := take_needs(needs, spare[source]):
                demands, quantities = zip(*covered, strict=True)
                spare[source] -= sum(quantities)
                yield target, Advice(Concern.TRANSFER, sum(quantities), demands[0].due, demands=demands, source=source)


def _first_need(netting: Netting) -> Day:
    return next(demand.due for demand, _ in netting.uncovered)


def _spare_stock(point: StockPoint, today: Day, policy: Policy) -> Quantity:
    terms = point.terms_on(today)
    if terms.perishable:
        return 0
    safety_stock = 0 if terms.retired else terms.safety_stock
    buffer = buffer_of(point, terms, policy) if point.demands else 0  # nothing revises it once the work has ended
    return max(0, point.on_hand - safety_stock - buffer - _still_wanted(point.demands))


def _still_wanted(demands: Sequence[Demand]) -> Quantity:
    return sum(demand.quantity - demand.issued for demand in demands)


def _net_before_today(point: StockPoint, today: Day, policy: Policy) -> Netting:
    """Today's orders may not have been placed yet."""
    earlier = [order for order in point.orders if order.ordered_on < today or order.receipts or order.ref]
    return net_needs(msgspec.structs.replace(point, orders=earlier), today, point.terms_on(today), policy)


def net_demand(point: StockPoint, today: Day, terms: Terms, policy: Policy) -> Netting:
    return net_needs(point, today, terms, policy, with_reserve=False)


def arrivals(netting: Netting, today: Day, terms: Terms, policy: Policy) -> Iterator[Supply]:
    for cover in netting.covers + netting.held:
        yield Supply(cover.demand, cover.quantity, max(cover.order.due, today), is_ordered=True)
    for demand, quantity in netting.uncovered:
        day = policy.calendar_of(terms).next_working_day(demand.due) if terms.perishable else netting.earliest
        yield Supply(demand, quantity, max(day, netting.earliest), is_ordered=False)


def _unmet_needs(netting: Netting, today: Day, terms: Terms, policy: Policy) -> Iterator[Advice]:
    soon = policy.calendar_of(terms).earliest_delivery(today + 1, terms.lead_days)
    coming = list(arrivals(netting, today, terms, policy))
    late = [supply for supply in coming if supply.demand.due < supply.day]
    pressing = [supply for supply in coming if not supply.is_ordered and supply.day <= supply.demand.due < soon]
    by_concern = {
        Concern.ORDER_TODAY: pressing,
        Concern.OVERDUE_NEED: [supply for supply in late if supply.demand.due < today],
        Concern.LATE_NEED: [supply for supply in late if supply.demand.due >= today],
    }
    for concern, supplies in by_concern.items():
        if supplies:
            yield Advice(
                concern,
                sum(supply.quantity for supply in supplies),
                needed=min(supply.demand.due for supply in supplies),
                expected=max(supply.day for supply in supplies),
                demands=tuple(supply.demand for supply in supplies),
                awaits_a_run=any(not supply.is_ordered and supply.day < soon for supply in supplies),
            )


def _after_their_projects(point: StockPoint, policy: Policy) -> Iterator[Advice]:
    by_project: dict[int, list[Demand]] = {}
    for demand in point.demands:
        is_open = demand.issued < demand.quantity
        if is_open and demand.project and demand.due > policy.project_ends.get(demand.project, NEVER):
            by_project.setdefault(demand.project, []).append(demand)
    for demands in by_project.values():
        yield Advice(Concern.ENDED, _still_wanted(demands), demands[0].due, demands=tuple(demands))


def _comes_at_a_bad_time(order: Order, use: _Use, today: Day, terms: Terms, policy: Policy) -> Iterator[Advice]:
    calendar = policy.calendar_of(terms)
    covers, held = use.covers, use.held
    if held and order.due < held[0].demand.due:
        delivery = calendar.next_working_day(held[0].demand.due)
        yield _about(order, Concern.HELD_FOR_EARLY, _total(held), held, delivery)
    elif held:
        yield _needed_sooner(Concern.HELD, order, held + _missed(covers), today, calendar)
    elif use.too_late and order.due > calendar.earliest_delivery(today, 0):
        yield _needed_sooner(Concern.EXPEDITE, order, use.too_late, today, calendar)
    coming = on_its_way(order, policy)  # what the supplier was never told of is unsent, not overdue
    if coming and coming.due < today and not assumable(order, policy):
        yield _about(order, Concern.OVERDUE_ORDER, order.outstanding, covers)


def _is_more_than_needed(
    order: Order, use: _Use, netting: Netting, today: Day, terms: Terms, policy: Policy
) -> Iterator[Advice]:
    """Not needed at all, not all of it, or not yet."""
    wanted = _total(use.covers + use.held) + order.ahead
    if not wanted:
        yield _about(order, Concern.CANCEL, order.outstanding)
        return
    spare = order.quantity - _cheapest_size(round_up(order.received + wanted, terms), order, terms)
    if spare > 0 and spare * RATE_ONE >= order.quantity * policy.reduce_share:
        yield _about(order, Concern.REDUCE, spare)
    if use.covers and not use.held:
        # The loads of one lot were meant to come together, so they are judged together.
        lot = [cover for cover in netting.covers if cover.order.due == order.due]
        quantity = sum(load.outstanding for load in {cover.order for cover in lot})
        delivery = day_to_ask([(cover.demand, cover.quantity) for cover in lot], quantity, today, terms, policy)
        if delivery - max(order.due, today, order.meant_for or 0) >= max(1, policy.postpone_days):
            yield _about(order, Concern.POSTPONE, order.outstanding, use.covers, delivery)


def _cheapest_size(enough: Quantity, order: Order, terms: Terms) -> Quantity:
    """Less of it may cost more, below a price break."""
    larger = [size for size in terms.tariff().top_ups() if enough < size <= order.quantity]
    return min([enough, *larger], key=lambda size: size * (terms.price - terms.rebate(size)))


def is_worth_a_delivery(postponing: Advice, today: Day, terms: Terms) -> bool:
    """Whether the holding that it saves pays for one more delivery."""
    days = (postponing.needed or 0) - max(today, postponing.expected or 0)
    return Prices.at(terms).daily_holding * postponing.quantity * days * ONE > terms.delivery_cost * EXACT


def _needed_sooner(concern: Concern, order: Order, covers: list[Cover], today: Day, calendar: Calendar) -> Advice:
    delivery = calendar.delivery_day(min(cover.demand.due for cover in covers))
    return _about(order, concern, _total(covers), covers, max(delivery, calendar.earliest_delivery(today, 0)))


def _about(
    order: Order, concern: Concern, quantity: Quantity, covers: Sequence[Cover] = (), needed: Day | None = None
) -> Advice:
    demands = tuple(cover.demand for cover in covers)
    return Advice(concern, quantity, needed, expected=order.due, order=order, demands=demands)


def _by(order: Order, covers: list[Cover]) -> list[Cover]:
    return [cover for cover in covers if cover.order is order]


def _missed(covers: list[Cover]) -> list[Cover]:
    return [cover for cover in covers if cover.demand.due < cover.order.due]


def _total(covers: list[Cover]) -> Quantity:
    return sum(cover.quantity for cover in covers)
