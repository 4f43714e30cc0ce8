"""From netted needs to planned lots: for a stock point alone, or for those that share deliveries."""

from collections import deque
from collections.abc import Mapping
from types import MappingProxyType

import msgspec

from planner.planning.damping import damp
from planner.planning.joint import Goods, Member, plan_together, with_lots
from planner.planning.margins import Early, Sharer, bring_forward, bring_forward_together
from planner.planning.model import Lot, StockPoint
from planner.planning.nervousness import rolled_forward
from planner.planning.netting import Need, Netting, by_delivery_day, net_needs
from planner.planning.ordering import take_needs
from planner.planning.sizing import size_lots
from planner.planning.terms import Policy, Terms
from planner.rules.loads import Lots
from planner.rules.problem import Problem
from planner.units import Day

_NO_MARGINS: Mapping[Day, int] = MappingProxyType({})


class Plan(msgspec.Struct):
    netting: Netting
    problem: Problem | None  # the needs that can be bought, if any
    lots: list[Lot]  # those that can be committed, then the held ones


class Position(msgspec.Struct):
    """Where a stock point stands before its lots are sized."""

    point: StockPoint
    terms: Terms
    netting: Netting
    previous: list[Lot]  # the plan so far
    reach: Day  # the last need that it had seen


def position_of(point: StockPoint, today: Day, policy: Policy) -> Position:
    """Expects the stock point at the start of today."""
    terms = point.terms_on(today)
    netting = net_needs(point, today, terms, policy)
    return Position(point, terms, netting, rolled_forward(point.plan, today, netting, policy), point.last_need)


def make_plan(position: Position, policy: Policy) -> Plan:
    """For the stock point alone."""
    terms = position.terms
    problem = _problem(position.netting.uncovered, position, policy)
    sized = size_lots(problem, terms) if problem else []
    if problem and terms.change_cost and not terms.perishable:
        sized = damp(sized, _previous_dates(position, policy), position.reach, problem, terms)
    if problem and (delays := policy.delays_to_plan_for(terms)):
        early = bring_forward(sized, problem, position.netting, terms, delays, policy)
        return _plan(position, problem, early.lots, policy, early.margins)
    return _plan(position, problem, sized, policy)


def keep_plan(position: Position, policy: Policy) -> Plan:
    problem = _problem(position.netting.uncovered, position, policy)
    return _kept(position, problem, policy)


def plan_group(positions: list[Position], today: Day, policy: Policy, coming: Goods) -> list[Plan]:
    """A shared plan stands until some member's needs differ, so that a run can be repeated or slept through."""
    if not positions[0].terms.delivery_cost:
        return [make_plan(position, policy) for position in positions]
    problems = [_problem(position.netting.uncovered, position, policy) for position in positions]
    alone: dict[int, Plan] = {}
    sharing: dict[int, Problem] = {}
    for index, (position, problem) in enumerate(zip(positions, problems, strict=True)):
        if not position.terms.is_joint:
            alone[index] = make_plan(position, policy)
        elif problem:
            sharing[index] = problem
    pairs = zip(positions, problems, strict=True)
    if not sharing or all(_stands(position, problem, today, policy) for position, problem in pairs):
        shared = {index: _kept(positions[index], problem, policy) for index, problem in sharing.items()}
    else:
        fixed = with_lots(coming, ((positions[index].terms, to_buy(plan.lots)) for index, plan in alone.items()))
        plans = _share_deliveries([(positions[index], problem) for index, problem in sharing.items()], fixed, policy)
        shared = dict(zip(sharing, plans, strict=True))
    return [
        alone.get(index) or shared.get(index) or _plan(position, None, [], policy)
        for index, position in enumerate(positions)
    ]


def _share_deliveries(members: list[tuple[Position, Problem]], fixed: Goods, policy: Policy) -> list[Plan]:
    sized = plan_together([_member(position, problem, policy) for position, problem in members], fixed)
    early: dict[int, Early] = {}
    if delays := policy.delays_of(members[0][0].terms):
        learning = {
            place: Sharer(sized[place], position.netting, position.terms)
            for place, (position, _) in enumerate(members)
            if position.terms.set_margin is None
        }
        staying = {day for place, lots in enumerate(sized) if place not in learning for day, _ in lots}
        moved = bring_forward_together(list(learning.values()), {*fixed, *staying}, delays, policy) if learning else []
        early = dict(zip(learning, moved, strict=True))
    return [
        _plan(position, problem, early[place].lots, policy, early[place].margins)
        if place in early
        else _plan(position, problem, sized[place], policy)
        for place, (position, problem) in enumerate(members)
    ]


def fingerprint(problem: Problem | None, terms: Terms) -> int:
    return hash((terms.id, *problem.days, *problem.quantities)) if problem and terms.delivery_cost else 0


def plan_stands(position: Position, today: Day, policy: Policy) -> bool:
    """Whether this member of a group gives no reason to make the shared plan anew."""
    return _stands(position, _problem(position.netting.uncovered, position, policy), today, policy)


def dates_stand(lots: list[Lot], today: Day, terms: Terms, policy: Policy) -> bool:
    """Whether each lot to buy is on a delivery day, and can still be ordered in time."""
    calendar = policy.calendar_of(terms)
    for lot in lots:
        is_in_time = today <= lot.release == calendar.release_date(lot.due, terms.lead_days)
        if not lot.held and not (is_in_time and calendar.delivery_day(lot.due) == lot.due):
            return False
    return True


def to_buy(lots: list[Lot]) -> Lots:
    return [(lot.due, lot.quantity) for lot in lots if not lot.held]


def _stands(position: Position, problem: Problem | None, today: Day, policy: Policy) -> bool:
    point, terms = position.point, position.terms
    return point.planned_for == fingerprint(problem, terms) and dates_stand(point.plan, today, terms, policy)


def _member(position: Position, problem: Problem, policy: Policy) -> Member:
    dates = _previous_dates(position, policy)
    return Member(problem, position.terms, position.netting.earliest, dates, position.reach)


def _previous_dates(position: Position, policy: Policy) -> list[Day]:
    delivery_day = policy.calendar_of(position.terms).delivery_day
    earliest = position.netting.earliest
    dates = (lot.sized_for for lot in position.previous if not lot.held)
    return sorted({day for day in dates if earliest <= day == delivery_day(day)})


def _kept(position: Position, problem: Problem | None, policy: Policy) -> Plan:
    margins = {lot.due: lot.margin for lot in position.previous if lot.margin}
    return _plan(position, problem, to_buy(position.previous), policy, margins)


def _problem(needs: list[Need], position: Position, policy: Policy) -> Problem | None:
    terms = position.terms
    days, quantities = by_delivery_day(needs, position.netting.earliest, terms, policy)
    return Problem(days, quantities, terms.costs(), terms.options()) if days else None


def _plan(
    position: Position, problem: Problem | None, sized: Lots, policy: Policy, margins: Mapping[Day, int] = _NO_MARGINS
) -> Plan:
    terms, netting = position.terms, position.netting
    release_date = policy.calendar_of(terms).release_date
    lots = [
        Lot(due, quantity, release_date(due, terms.lead_days), margin=margins.get(due, 0)) for due, quantity in sized
    ]
    if lots and netting.first_uncovered.due < netting.earliest:
        lots[0] = msgspec.structs.replace(lots[0], late=True)
    if netting.held:
        held = deque((cover.demand, cover.quantity) for cover in netting.held)
        if problem and not terms.perishable:  # what rounding adds to the lots above covers these too
            take_needs(held, sum(lot.quantity for lot in lots) - sum(problem.quantities))
        if held_problem := _problem(list(held), position, policy):
            for due, quantity in size_lots(held_problem, terms):
                lots.append(Lot(due, quantity, release_date(due, terms.lead_days), held=True))
    return Plan(netting, problem, lots)
