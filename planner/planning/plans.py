"""From netted needs to planned lots: for a stock point alone, or for those that share deliveries."""

from collections import deque
from typing import NamedTuple

from planner.planning.damping import damp
from planner.planning.joint import Goods, Member, plan_together, with_lots
from planner.planning.model import Lot, StockPoint
from planner.planning.netting import Netting, by_delivery_day
from planner.planning.ordering import take_needs
from planner.planning.sizing import size_lots
from planner.planning.terms import Policy, Terms
from planner.rules.loads import Lots
from planner.rules.problem import Problem
from planner.units import Day


class Plan(NamedTuple):
    netting: Netting
    problem: Problem | None  # the needs that can be bought, if any
    lots: list[Lot]  # those that can be committed, then the held ones


class Position(NamedTuple):
    """Where a stock point stands before its lots are sized."""

    point: StockPoint
    terms: Terms
    netting: Netting
    previous: list[Lot]  # the plan so far
    reach: Day  # the last need that it had seen


def make_plan(at: Position, policy: Policy) -> Plan:
    problem, terms = _problem(at, policy), at.terms
    sized = size_lots(problem, terms) if problem else []
    if problem and terms.change_cost and not terms.perishable:
        sized = damp(sized, _previous_dates(at, policy), at.reach, problem, terms)
    return _plan(at, problem, sized, policy)


def keep_plan(at: Position, policy: Policy) -> Plan:
    return _plan(at, _problem(at, policy), _to_buy(at.previous), policy)


def plan_deliveries(positions: list[Position], today: Day, policy: Policy, coming: Goods) -> list[Plan]:
    """The shared plan stands until some member's needs differ, so that a run can be repeated or slept through."""
    problems = [_problem(at, policy) for at in positions]
    plans = {index: make_plan(at, policy) for index, at in enumerate(positions) if not at.terms.is_joint}
    sized = {index: _to_buy(at.previous) for index, at in enumerate(positions) if at.terms.is_joint and problems[index]}
    if sized and not all(_stands(at, problem, today, policy) for at, problem in zip(positions, problems, strict=True)):
        members = [
            Member(problem, at.terms, at.netting.earliest, _previous_dates(at, policy), at.reach)
            for at, problem in zip(positions, problems, strict=True)
            if problem and at.terms.is_joint
        ]
        alone = ((positions[index].terms, _to_buy(plan.lots)) for index, plan in plans.items())
        sized = dict(zip(sized, plan_together(members, with_lots(coming, alone)), strict=True))
    return [
        plans.get(index) or _plan(at, problems[index], sized.get(index, []), policy)
        for index, at in enumerate(positions)
    ]


def fingerprint(problem: Problem | None, terms: Terms) -> int:
    return hash((terms.id, *problem.days, *problem.quantities)) if problem and terms.delivery_cost else 0


def _stands(at: Position, problem: Problem | None, today: Day, policy: Policy) -> bool:
    if at.point.planned_for != fingerprint(problem, at.terms):
        return False
    calendar, lead_days = policy.calendar_of(at.terms), at.terms.lead_days
    return all(
        lot.held
        or (
            today <= lot.release == calendar.release_date(lot.due, lead_days)
            and calendar.delivery_day(lot.due) == lot.due
        )
        for lot in at.point.plan
    )


def _to_buy(lots: list[Lot]) -> Lots:
    return [(lot.due, lot.quantity) for lot in lots if not lot.held]


def _previous_dates(at: Position, policy: Policy) -> list[Day]:
    delivery_day, earliest = policy.calendar_of(at.terms).delivery_day, at.netting.earliest
    return sorted({lot.due for lot in at.previous if not lot.held and earliest <= lot.due == delivery_day(lot.due)})


def _problem(at: Position, policy: Policy) -> Problem | None:
    days, quantities = by_delivery_day(at.netting.uncovered, at.netting.earliest, at.terms, policy)
    return Problem(days, quantities, at.terms.costs(), at.terms.options()) if days else None


def _plan(at: Position, problem: Problem | None, sized: Lots, policy: Policy) -> Plan:
    _, terms, netting, _, _ = at
    release_date = policy.calendar_of(terms).release_date
    lots = [Lot(due, quantity, release_date(due, terms.lead_days)) for due, quantity in sized]
    if lots and netting.uncovered[0][0].due < netting.earliest:
        lots[0] = lots[0]._replace(late=True)
    if netting.held:
        held = deque((cover.demand, cover.quantity) for cover in netting.held)
        if problem and not terms.perishable:  # what rounding adds to the lots above covers these too
            take_needs(held, sum(lot.quantity for lot in lots) - sum(problem.quantities))
        days, quantities = by_delivery_day(list(held), netting.earliest, terms, policy)
        lots += [
            Lot(due, quantity, release_date(due, terms.lead_days), held=True)
            for due, quantity in size_lots(Problem(days, quantities, terms.costs(), terms.options()), terms)
        ]
    return Plan(netting, problem, lots)
