"""What an order was decided on, kept with it so that `explain` reads the same for good.

The keys are part of the database format.
"""

from bisect import bisect_left
from collections import Counter
from typing import Any

from planner.planning.deliveries import delivery_charge
from planner.planning.joint import Goods, with_lots
from planner.planning.margins import worth_of_margin
from planner.planning.model import Lot, Order, StockPoint
from planner.planning.netting import Netting
from planner.planning.sizing import round_up, size_lots
from planner.planning.terms import Policy, Terms
from planner.rules.problem import Problem
from planner.rules.registry import lot_ends
from planner.units import NEVER


def describe_lot(point: StockPoint, terms: Terms, problem: Problem, lots: list[Lot]) -> dict[str, Any]:
    """Call before the lot's orders are placed, so that they are not among the open ones."""
    lot = lots[0]
    needs_by_rule = 1 if terms.perishable else next(iter(lot_ends(terms.rule, problem)))
    by_rule = sum(problem.quantities[:needs_by_rule])
    sized_quantity = by_rule
    damped = False
    if (lot.sized_for, lot.quantity) != (problem.days[0], round_up(by_rule, terms)):
        following = next((later.sized_for for later in lots[1:] if not later.held), NEVER)
        sized_quantity = min(lot.quantity, sum(problem.quantities[: bisect_left(problem.days, following)]))
        # Sizing for loads, price breaks or a shared delivery departs from the rule's lot as well.
        if terms.change_cost and not terms.is_joint:
            damped = size_lots(problem, terms)[0] != (lot.sized_for, lot.quantity)
    return {
        "on_hand": point.on_hand,
        "demand": sum(demand.quantity - demand.issued for demand in point.demands),
        "safety_stock": 0 if terms.retired else terms.safety_stock,
        "open_orders": [(order.sequence, order.outstanding, order.due) for order in point.orders],
        "days": problem.days,
        "needs": problem.quantities,
        "due": lot.due,
        "sized_for": lot.sized_for,
        "rule_quantity": by_rule,
        "damped": damped,
        "sized_quantity": sized_quantity,
    }


def describe_margin(lot: Lot, netting: Netting, terms: Terms, policy: Policy) -> dict[str, Any] | None:
    """Where the first lot is asked for early, in case it comes late."""
    usual_day = lot.sized_for
    if terms.set_margin:
        usual_day = policy.calendar_of(terms).delivery_day(netting.first_uncovered.due)
    if usual_day <= lot.due:
        return None
    worth, delays = worth_of_margin((lot.due, lot.quantity), usual_day, netting, terms, policy), policy.delays_of(terms)
    return {
        "usual_day": usual_day,
        "late_share": round(delays.beyond[0], 4) if delays and delays.chances else None,
        "waiting_saved": round(worth.waiting_saved, 2),
        "holding_added": round(worth.holding_added, 2),
    }


def describe_deliveries(orders: list[Order], plans: list[tuple[Terms, list[Lot]]], coming: Goods) -> None:
    """Add to tonight's orders what else their deliveries carry, or are planned to. `plans` has every member's."""
    days = {order.due for order in orders}
    carried = [
        (terms, [(lot.due, lot.quantity)]) for terms, lots in plans for lot in lots if lot.due in days and not lot.held
    ]
    items = Counter(day for _, lots in carried for day, _ in lots)
    goods = with_lots(coming, carried)
    supplier, _ = plans[0]
    for order in orders:
        assert order.basis is not None
        order.basis["delivery"] = {
            "on_its_way": order.due in coming,
            "other_items": items[order.due] - 1,
            "is_free": not delivery_charge(supplier.delivery_cost, supplier.free_above, goods[order.due]),
        }
