"""What an order was decided on, kept with it so that `explain` reads the same for good.

The keys are part of the database format.
"""

from typing import Any

from planner.planning.model import StockPoint
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.rules.registry import lot_ends
from planner.units import Quantity


def describe_lot(point: StockPoint, terms: Terms, problem: Problem, quantity: Quantity) -> dict[str, Any]:
    """Call before the lot's orders are placed, so that they are not among the open ones."""
    first_end = next(iter(lot_ends(terms.rule, problem)))
    return {
        "on_hand": point.on_hand,
        "safety_stock": 0 if terms.retired else terms.safety_stock,
        "open_orders": [(order.sequence, order.outstanding, order.due) for order in point.orders],
        "days": problem.days,
        "needs": problem.quantities,
        "rule_quantity": sum(problem.quantities[:first_end]),
        "planned_quantity": quantity,
    }
