"""What the best plan would have cost, had the final demand been known from the start."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from planner.planning.costing import EXACT, Prices
from planner.planning.model import Demand, StockPoint
from planner.planning.netting import net_needs
from planner.planning.ordering import place_order, take_needs
from planner.planning.outlook import Revision
from planner.planning.plans import Plan, Position, make_plan
from planner.planning.settling import settle_before
from planner.planning.terms import Policy, Terms
from planner.rules.problem import Problem
from planner.simulation.rolling import Outcome, Period, PointHistory, close
from planner.units import BEGINNING, ONE, Day


class _Alone(NamedTuple):
    """A stock point's best plan if deliveries were free."""

    terms: Terms
    outcome: Outcome
    plan: Plan


def hindsight(history: Sequence[Revision], terms: Terms, policy: Policy, first_day: Day, last_day: Day) -> Outcome:
    """For one stock point alone."""
    return group_hindsight([PointHistory("", terms, list(history))], policy, Period(first_day, BEGINNING, last_day))[0]


def group_hindsight(group: Sequence[PointHistory], policy: Policy, period: Period) -> list[Outcome]:
    """Any quantity is acceptable, and has the lowest price. Where that is not so, the result is only a bound."""
    policy = replace(policy, horizon_days=None, assume_receipts=True, placing="assumed", delays={})
    members = [_alone(member, policy, period) for member in group]
    if group[0].terms.delivery_cost:
        _add_deliveries(members)
    return [member.outcome for member in members]


def _add_deliveries(members: list[_Alone]) -> None:
    buying = [(member, member.plan.problem) for member in members if member.plan.problem]
    if not buying:
        return
    from planner.simulation.facility_location import Buyer, share_deliveries  # SciPy is slow to import

    buyers = [Buyer(problem, member.terms, member.plan.netting.earliest) for member, problem in buying]
    costs, is_optimal = share_deliveries(buyers)
    for (member, problem), cost in zip(buying, costs, strict=True):
        # Holding over closed days, and of safety stock, is the same in any plan; so only the difference is added.
        member.outcome.account.ordering_cost += cost - _cost(problem, member.plan, member.terms)
        member.outcome.is_bound |= not is_optimal


def _alone(member: PointHistory, policy: Policy, period: Period) -> _Alone:
    real = member.terms
    first_day, last_day = period.first_day, period.last_day
    # What rounding adds may outlast `max_cover_days`, so a true lower bound must then ignore that too.
    cover = None if real.min_qty or real.multiple else real.max_cover_days
    terms = replace(real, rule="ww", min_qty=0, multiple=None, max_qty=None, max_cover_days=cover, change_cost=0)
    terms = replace(terms, delivery_cost=0, price_breaks=(), safety_days=0)
    demand = period.final_demand(member.revisions)
    point = StockPoint(0, [terms], settled_through=first_day - 1)
    point.demands = [Demand(one.due, number, one.quantity, one.project) for number, one in enumerate(demand, 1)]
    plan = make_plan(Position(point, terms, net_needs(point, first_day, terms, policy), [], BEGINNING), policy)
    needs = deque(plan.netting.uncovered)
    bought = 0
    for lot in plan.lots:
        if lot.release <= last_day:
            settle_before(point, lot.release, policy)
            bought += place_order(point, lot.release, lot.quantity, lot.due, take_needs(needs, lot.quantity)).quantity
    outcome = close(point, Outcome(nights=last_day - first_day + 1), demand, policy, last_day)
    outcome.is_bound = bool(real.min_qty or real.multiple or real.max_qty or real.price_breaks)
    if real.price_breaks:
        _, lowest_price = real.price_breaks[-1]
        outcome.account.discount = bought * (real.price - lowest_price) * EXACT // ONE**2
    return _Alone(real, outcome, plan)


def _cost(problem: Problem, plan: Plan, terms: Terms) -> int:
    unit_days = sum(day * quantity for day, quantity in zip(problem.days, problem.quantities, strict=True))
    unit_days -= sum(lot.due * lot.quantity for lot in plan.lots)
    return len(plan.lots) * terms.order_cost * EXACT // ONE + unit_days * Prices.at(terms).daily_holding
