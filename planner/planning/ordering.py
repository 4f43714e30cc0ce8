"""Placing an order, and booking what it costs to the projects it is for."""

from collections import deque
from collections.abc import Iterable

from planner.planning.model import ByProject, Order, StockPoint
from planner.planning.netting import Need
from planner.units import ONE, Day, Money, Quantity, share_out


def take_needs(needs: deque[Need], quantity: Quantity) -> list[Need]:
    """Remove from `needs` what `quantity` covers, and return that."""
    covered = []
    while quantity and needs:
        demand, wanted = needs.popleft()
        taken = min(wanted, quantity)
        covered.append((demand, taken))
        quantity -= taken
        if wanted > taken:
            needs.appendleft((demand, wanted - taken))
    return covered


def place_order(point: StockPoint, today: Day, quantity: Quantity, due: Day, covered: Iterable[Need]) -> Order:
    terms = point.terms_on(today)
    shares: ByProject = {}
    for demand, taken in covered:
        shares[demand.project] = shares.get(demand.project, 0) + taken
    if spare := quantity - sum(shares.values()):
        shares[None] = shares.get(None, 0) + spare
    point.orders_placed += 1
    order = Order(quantity, due, ordered_on=today, terms_id=terms.id, shares=shares, sequence=point.orders_placed)
    order.rebate = terms.rebate(quantity)
    order.awaited_through = max(today - 1, point.counted_through)
    point.orders.append(order)
    if point.past:
        point.past.orders.append(order)
    point.journal.orders[order.sequence] = order
    # An order cannot be split, so it counts for the project with the largest share.
    point.posting(today, max(shares, key=shares.__getitem__), terms.id).orders += 1
    for project, cost in share_out(terms.order_cost, shares).items():
        posting = point.posting(today, project, terms.id)
        posting.ordering_cost += cost
        posting.purchased += shares[project]
        posting.discount += shares[project] * order.rebate // ONE
    return order


def correct_purchase(
    point: StockPoint, today: Day, order: Order, purchased_before: Quantity, rebate_before: Money
) -> None:
    """Book a change in what an order buys, today, at the order's own price and shares."""
    before = share_out(purchased_before, order.shares)
    for project, now in share_out(order.purchased, order.shares).items():
        discount = now * order.rebate // ONE - before[project] * rebate_before // ONE
        if now != before[project] or discount:
            posting = point.posting(today, project, order.terms_id)
            posting.purchased += now - before[project]
            posting.discount += discount
