"""What an order was decided on, kept with it so that `explain` reads the same for good.

The keys are part of the database format.
"""

from bisect import bisect_left
from typing import Any

from planner.planning.model import Lot, StockPoint
from planner.planning.sizing import round_up
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.rules.registry import lot_ends


def describe_lot(point: StockPoint, terms: Terms, problem: Problem, lots: list[Lot]) -> dict[str, Any]:
    """Call before the lot's orders are placed, so that they are not among the open ones."""
    by_rule = sum(problem.quantities[: 1 if terms.perishable else next(iter(lot_ends(terms.rule, problem)))])
    damped = (lots[0].due, lots[0].quantity) != (problem.days[0], round_up(by_rule, terms))
    following = [lot.due for lot in lots[1:] if not lot.held]
    until_next_lot = problem.quantities[: bisect_left(problem.days, following[0]) if following else None]
    return {
        "on_hand": point.on_hand,
        "demand": sum(line.quantity - line.issued for line in point.lines),
        "safety_stock": 0 if terms.retired else terms.safety_stock,
        "open_orders": [(order.sequence, order.outstanding, order.due) for order in point.orders],
        "days": problem.days,
        "needs": problem.quantities,
        "due": lots[0].due,
        "rule_quantity": by_rule,
        "damped": damped,
        "sized_quantity": min(lots[0].quantity, sum(until_next_lot)) if damped else by_rule,
    }
