"""What `adaptive` adds to the lot that must be committed tonight, for demand that has not been entered yet."""

from typing import NamedTuple

from planner.planning.netting import Netting
from planner.planning.sizing import round_up
from planner.planning.terms import Policy, Terms
from planner.rules.adaptive import NO_BUFFER, Buffer, BufferTerms, Decision, Outlook, size_buffer, size_first_lot
from planner.rules.problem import Problem
from planner.units import NEVER, ONE, Quantity


class Foresight(NamedTuple):
    outlook: Outlook
    buffer: Buffer


def foresee(terms: Terms, netting: Netting, policy: Policy, outlook: Outlook) -> Foresight:
    lead_days = netting.earliest - outlook.today
    if not (lead_days and policy.buffers(terms) and (late_cost := _mean_late_cost(policy, outlook))):
        return Foresight(outlook, NO_BUFFER)
    stakes = BufferTerms(
        lead_days,
        order_cost=(terms.order_cost + terms.own_delivery_cost) / ONE,
        daily_holding=terms.holding_estimate,
        price=terms.price / ONE / ONE,
        late_cost=late_cost,
        most=_most_ahead(terms),
        most_days=terms.max_cover_days,
    )
    return Foresight(outlook, size_buffer(stakes, outlook))


def size_ahead(problem: Problem, firm: Quantity, reserve: Quantity, terms: Terms, foresight: Foresight) -> Decision:
    """`reserve` is the safety stock or the buffer, which is among the problem's needs."""
    outlook, buffer = foresight
    most_ahead = _most_ahead(terms)
    if most_ahead is not None:
        most_ahead = max(0, most_ahead - max(0, buffer.quantity - terms.safety_stock))
    quantity, reason = size_first_lot(problem, firm, terms.price, most_ahead, outlook)
    if (with_buffer := problem.quantities[0] + buffer.ceiling - reserve) > quantity:
        quantity, reason = with_buffer, "The lot is sized with the buffer, for demand at short notice."
    known = sum(problem.quantities)
    if most_ahead is not None and quantity > known and round_up(quantity, terms) > known + most_ahead:
        # Rounding up must not carry the money at risk past its cap.
        quantity = max(known, quantity - quantity % (terms.multiple or 1))
    return Decision(quantity, reason)


def _mean_late_cost(policy: Policy, outlook: Outlook) -> float:
    """Over the item's lines, of the projects that are still running if any are."""
    projects = [demand.project for demand in outlook.demands]
    running = [one for one in projects if one is None or policy.project_ends.get(one, NEVER) >= outlook.today]
    prices = [policy.late_cost_of(project) for project in running or projects]
    return sum(prices) / len(prices) / ONE if prices else 0


def _most_ahead(terms: Terms) -> Quantity | None:
    return terms.max_ahead_value * ONE // terms.price if terms.max_ahead_value is not None and terms.price else None
