"""What a group's plan comes to if it is followed to the end: its cost, and how its dates fit. Nothing is committed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from planner.planning.advice import arrivals, net_demand
from planner.planning.costing import EXACT, Prices
from planner.planning.deliveries import delivery_charge
from planner.planning.joint import Goods, with_lots
from planner.planning.model import Order, StockPoint
from planner.planning.nervousness import rolled_forward
from planner.planning.netting import net_needs
from planner.planning.plans import Position, make_plan, plan_deliveries
from planner.planning.projection import project_stock
from planner.planning.sizing import goods_value, load_count
from planner.planning.terms import Policy
from planner.units import ONE, Day, Quantity


class Cost(NamedTuple):
    """Orders, deliveries and holding still to come, less discounts, in `EXACT` steps."""

    amount: int  # up to `last_day`
    last_day: Day
    daily: int  # for holding what is left then

    def above(self, other: "Cost") -> int:
        """Over the same days, or a later end alone would seem to cost."""
        end = max(self.last_day, other.last_day)
        mine, theirs = (cost.amount + cost.daily * (end - cost.last_day) for cost in (self, other))
        return mine - theirs


class Need(NamedTuple):
    """The first that an open order serves."""

    point_id: int
    order: Order
    due: Day
    delivery: Day  # on which the order would best come


class Shortfall(NamedTuple):
    quantity: Quantity
    expected: Day


def cost_to_come(group: Sequence[StockPoint], today: Day, policy: Policy, coming: Goods) -> Cost:
    """Expects the stock points at the start of today."""
    policy = replace(policy, horizon_days=None)  # or demand that moves past the horizon would seem free
    positions = []
    for point in group:
        terms = point.terms_on(today)
        netting = net_needs(point, today, terms, policy)
        previous = rolled_forward(point.plan, today, netting, policy)
        positions.append(Position(point, terms, netting, previous, point.last_need))
    supplier = positions[0].terms
    if supplier.delivery_cost:
        plans = plan_deliveries(positions, today, policy, coming)
    else:
        plans = [make_plan(at, policy) for at in positions]

    amount, ends, bought = 0, [], []
    for (point, terms, *_), plan in zip(positions, plans, strict=True):
        lots, holding = [(lot.due, lot.quantity) for lot in plan.lots if not lot.held], Prices.at(terms).daily_holding
        bought.append((terms, lots))
        for _, quantity in lots:
            # Other goods are bought once whatever the dates, but perishable ones that came too soon are bought again.
            goods = goods_value(quantity, terms) - (0 if terms.perishable else quantity * terms.price)
            amount += (load_count(quantity, terms) * terms.order_cost * ONE + goods) * (EXACT // ONE**2)
        days = project_stock(point, today, plan.lots)
        amount += holding * sum(max(0, one.stock) * (later.day - one.day) for one, later in pairwise(days))
        ends.append((days[-1].day, holding * max(0, days[-1].stock)))
    for goods in with_lots(coming, bought).values() if supplier.delivery_cost else ():
        amount += delivery_charge(supplier.delivery_cost, supplier.free_above, goods) * (EXACT // ONE)
    last_day = max(day for day, _ in ends)
    amount += sum(daily * (last_day - day) for day, daily in ends)
    return Cost(amount, last_day, sum(daily for _, daily in ends))


def fit(point: StockPoint, today: Day, next_run: Day, policy: Policy) -> tuple[list[Need], dict[int, Shortfall]]:
    """What each open order is for, and by demand id what cannot be there on its day."""
    terms = point.terms_on(today)
    calendar, netting = policy.calendar_of(terms), net_demand(point, today, terms, policy)
    netting.earliest = calendar.earliest_delivery(next_run, terms.lead_days)
    firsts: dict[Order, Day] = {}
    for demand, order, _ in (*netting.covers, *netting.held):
        firsts[order] = min(demand.due, firsts.get(order, demand.due))
    delivery_day = calendar.next_working_day if terms.perishable else calendar.delivery_day
    late: dict[int, Shortfall] = {}
    for demand, quantity, day in arrivals(netting, today, terms, policy):
        if day > demand.due:
            so_far = late.get(demand.id, Shortfall(0, day))
            late[demand.id] = Shortfall(so_far.quantity + quantity, max(so_far.expected, day))
    return [Need(point.id, order, due, delivery_day(due)) for order, due in firsts.items()], late
