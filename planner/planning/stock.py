"""Movements of stock. Each goes into the ledger."""

from operator import attrgetter

from planner.planning.model import Demand, Kind, Movement, StockPoint
from planner.units import Day, Quantity

oldest_first = attrgetter("due", "id")


def move(point: StockPoint, movement: Movement) -> None:
    point.on_hand += movement.quantity
    point.journal.movements.append(movement)


def issue(point: StockPoint, day: Day, demand: Demand, quantity: Quantity) -> None:
    """Issue to a demand, or take back from it with a negative quantity."""
    move(point, Movement(day, Kind.ISSUE if quantity > 0 else Kind.RETURN, -quantity, demand=demand))
    demand.issued += quantity
    if quantity > 0:
        demand.issued_on = day
    point.journal.demands[demand.id] = demand
    point.posting(day, demand.project, point.terms_on(day).id).issued += quantity


def judge(point: StockPoint, day: Day, demand: Demand, on_time: bool | None) -> None:
    """Book whether a demand was met on its day; None if it has not fallen due after all."""
    posting = point.posting(day, demand.project, point.terms_on(day).id)
    if demand.on_time is not None:  # take back the earlier verdict
        posting.lines_due -= 1
        if not demand.on_time:
            posting.lines_late -= 1
    if on_time is not None:
        posting.lines_due += 1
        if not on_time:
            posting.lines_late += 1
    demand.on_time = on_time
    point.journal.demands[demand.id] = demand
