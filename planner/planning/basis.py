"""What an order was decided on, kept with it so that `explain` reads the same for good.

The keys are part of the database format.
"""

from bisect import bisect_left
from collections import Counter
from typing import Any

from planner.planning.deliveries import delivery_charge
from planner.planning.joint import Goods, with_lots
from planner.planning.model import Lot, Order, StockPoint
from planner.planning.plans import Plan, Position
from planner.planning.sizing import round_up, size_lots
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.rules.registry import lot_ends


def describe_lot(point: StockPoint, terms: Terms, problem: Problem, lots: list[Lot]) -> dict[str, Any]:
    """Call before the lot's orders are placed, so that they are not among the open ones."""
    by_rule = sum(problem.quantities[: 1 if terms.perishable else next(iter(lot_ends(terms.rule, problem)))])
    differs = (lots[0].due, lots[0].quantity) != (problem.days[0], round_up(by_rule, terms))
    # Sizing for loads, price breaks or a shared delivery departs from the rule's lot as well.
    undamped = size_lots(problem, terms)[0] if differs and terms.change_cost and not terms.is_joint else lots[0][:2]
    damped = undamped != lots[0][:2]
    following = [lot.due for lot in lots[1:] if not lot.held]
    until_next_lot = problem.quantities[: bisect_left(problem.days, following[0]) if following else None]
    return {
        "on_hand": point.on_hand,
        "demand": sum(demand.quantity - demand.issued for demand in point.demands),
        "safety_stock": 0 if terms.retired else terms.safety_stock,
        "open_orders": [(order.sequence, order.outstanding, order.due) for order in point.orders],
        "days": problem.days,
        "needs": problem.quantities,
        "due": lots[0].due,
        "rule_quantity": by_rule,
        "damped": damped,
        "sized_quantity": min(lots[0].quantity, sum(until_next_lot)) if differs else by_rule,
    }


def describe_deliveries(orders: list[Order], plans: list[Plan], positions: list[Position], coming: Goods) -> None:
    """Add to tonight's orders what else their deliveries carry, or are planned to."""
    if not (days := {order.due for order in orders}):
        return
    lots = [[(lot.due, lot.quantity) for lot in plan.lots if lot.due in days and not lot.held] for plan in plans]
    items, supplier = Counter(day for own in lots for day, _ in own), positions[0].terms
    goods = with_lots(coming, zip((at.terms for at in positions), lots, strict=True))
    for order in orders:
        assert order.basis is not None
        order.basis["delivery"] = {
            "on_its_way": order.due in coming,
            "other_items": items[order.due] - 1,
            "is_free": not delivery_charge(supplier.delivery_cost, supplier.free_above, goods[order.due]),
        }
