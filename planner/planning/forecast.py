"""What a group's plan comes to if it is followed to the end: its cost, and how its dates fit. Nothing is committed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from planner.planning.advice import arrivals, net_demand
from planner.planning.costing import EXACT, Prices
from planner.planning.deliveries import delivery_charge
from planner.planning.joint import Goods, with_lots
from planner.planning.model import Lot, Order, StockPoint
from planner.planning.plans import Position, plan_group, position_of, to_buy
from planner.planning.projection import project_stock
from planner.planning.sizing import goods_value, load_count
from planner.planning.stock import oldest_first
from planner.planning.terms import Policy, Terms
from planner.units import NEVER, ONE, Day, Quantity


class Cost(NamedTuple):
    """Orders, deliveries and holding still to come, less discounts, in `EXACT` steps."""

    amount: int  # up to `last_day`
    last_day: Day
    daily: int  # for holding what is left then

    def above(self, other: "Cost") -> int:
        """Over the same days, or a later end alone would seem to cost."""
        end = max(self.last_day, other.last_day)
        return self.through(end) - other.through(end)

    def through(self, day: Day) -> int:
        return self.amount + self.daily * (day - self.last_day)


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
    positions = [_with_spoilt_bought_again(position_of(point, today, policy)) for point in group]
    costs, bought = [], []
    for position, plan in zip(positions, plan_group(positions, today, policy, coming), strict=True):
        costs.append(_own_cost(position.point, position.terms, plan.lots, today))
        bought.append((position.terms, to_buy(plan.lots)))
    last_day = max(cost.last_day for cost in costs)
    amount = sum(cost.through(last_day) for cost in costs)
    supplier = positions[0].terms
    if supplier.delivery_cost:
        for goods in with_lots(coming, bought).values():
            amount += delivery_charge(supplier.delivery_cost, supplier.free_above, goods) * (EXACT // ONE)
    return Cost(amount, last_day, sum(cost.daily for cost in costs))


def _with_spoilt_bought_again(position: Position) -> Position:
    """A perishable order that comes before its need is wasted, and the lot that is held for it is then released."""
    netting = position.netting
    if spoilt := [cover for cover in netting.held if position.terms.perishable and cover.order.due < cover.demand.due]:
        netting.held = [cover for cover in netting.held if cover not in spoilt]
        netting.uncovered += [(cover.demand, cover.quantity) for cover in spoilt]
        netting.uncovered.sort(key=lambda need: oldest_first(need[0]))
    return position


def waiting_to_come(point: StockPoint, late: Mapping[int, Shortfall], today: Day, policy: Policy) -> int:
    """In `EXACT` steps, for what `fit` has found late."""
    cost = sum(
        max(0, late[demand.id].expected - max(demand.due, today)) * policy.late_cost_of(demand.project)
        for demand in point.demands
        if demand.id in late
    )
    return cost * (EXACT // ONE)


def _own_cost(point: StockPoint, terms: Terms, lots: list[Lot], today: Day) -> Cost:
    """All but the deliveries."""
    amount = 0
    for _, quantity in to_buy(lots):
        # Other goods are bought once whatever the dates, but perishable ones that came too soon are bought again.
        goods = goods_value(quantity, terms) - (0 if terms.perishable else quantity * terms.price)
        amount += (load_count(quantity, terms) * terms.order_cost * ONE + goods) * (EXACT // ONE**2)
    holding = Prices.at(terms).daily_holding
    levels = project_stock(point, today, lots)
    amount += holding * sum(max(0, level.stock) * (later.day - level.day) for level, later in pairwise(levels))
    return Cost(amount, levels[-1].day, holding * max(0, levels[-1].stock))


def fit(point: StockPoint, today: Day, next_run: Day, policy: Policy) -> tuple[list[Need], dict[int, Shortfall]]:
    """What each open order is for, and by demand id what cannot be there on its day."""
    terms = point.terms_on(today)
    calendar = policy.calendar_of(terms)
    netting = net_demand(point, today, terms, policy)
    netting.earliest = calendar.earliest_delivery(next_run, terms.lead_days)
    firsts: dict[Order, Day] = {}
    for cover in netting.covers + netting.held:
        firsts[cover.order] = min(cover.demand.due, firsts.get(cover.order, NEVER))
    delivery_day = calendar.next_working_day if terms.perishable else calendar.delivery_day
    late: dict[int, Shortfall] = {}
    for supply in arrivals(netting, today, terms, policy):
        demand, quantity, day = supply.demand, supply.quantity, supply.day
        if day > demand.due:
            so_far = late.get(demand.id, Shortfall(0, day))
            late[demand.id] = Shortfall(so_far.quantity + quantity, max(so_far.expected, day))
    return [Need(point.id, order, due, delivery_day(due)) for order, due in firsts.items()], late
