"""Placing an order, and booking what it costs to the projects it is for."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from planner.planning.lines import Asked, Line
from planner.planning.model import ByProject, Order, StockPoint
from planner.planning.netting import Need
from planner.planning.pack_prices import exact_rebate
from planner.planning.terms import Terms
from planner.units import ONE, Day, ExactPrice, Money, Quantity, share_out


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


def place_order(
    point: StockPoint, today: Day, quantity: Quantity, due: Day, covered: Iterable[Need], terms: Terms | None = None
) -> Order:
    """On the item's terms, unless it has others."""
    shares: ByProject = {}
    for demand, taken in covered:
        shares[demand.project] = shares.get(demand.project, 0) + taken
    if spare := quantity - sum(shares.values()):
        shares[None] = shares.get(None, 0) + spare
    terms = terms or point.terms_on(today)
    return book_order(point, today, due, shares, terms, terms.rebate(quantity), terms.order_cost)


def book_order(
    point: StockPoint, today: Day, due: Day, shares: ByProject, terms: Terms, rebate: Money, order_cost: Money
) -> Order:
    quantity, price = sum(shares.values()), terms.price - rebate
    point.orders_placed += 1
    order = Order(
        quantity,
        due,
        ordered_on=today,
        terms_id=terms.id,
        shares=shares,
        sequence=point.orders_placed,
        awaited_through=max(today - 1, point.counted_through),
        rebate=rebate,
        line=Line(terms.supplier_id, price, Asked(due, quantity, price), pack_prices=terms.pack_prices),
    )
    point.orders.append(order)
    if point.past:
        point.past.orders.append(order)
    point.journal.orders[order.sequence] = order
    # An order is counted whole, for the project with the largest share.
    point.posting(today, max(shares, key=shares.__getitem__), terms.id).orders += 1
    for project, cost in share_out(order_cost, shares).items():
        posting = point.posting(today, project, terms.id)
        posting.ordering_cost += cost
        posting.purchased += shares[project]
        posting.discount += shares[project] * exact_rebate(price, rebate, terms.pack_prices) // ONE
    return order


class Purchase(NamedTuple):
    """What an order buys, and at what price."""

    quantity: Quantity
    terms_id: int
    rebate: ExactPrice

    @classmethod
    def of(cls, order: Order) -> "Purchase":
        return cls(
            order.purchased, order.terms_id, exact_rebate(order.line.price, order.rebate, order.line.pack_prices)
        )


def correct_purchase(point: StockPoint, today: Day, order: Order, before: Purchase) -> None:
    """Book a change in what an order buys, today, in the order's own shares."""
    now = Purchase.of(order)
    if now == before:
        return
    for sign, purchase in ((-1, before), (1, now)):
        for project, quantity in share_out(purchase.quantity, order.shares).items():
            posting = point.posting(today, project, purchase.terms_id)
            posting.purchased += sign * quantity
            posting.discount += sign * (quantity * purchase.rebate // ONE)
