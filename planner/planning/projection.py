"""Demand, deliveries and stock, day by day, if the plan is followed."""

from collections import Counter
from typing import NamedTuple

from planner.planning.model import Lot, StockPoint
from planner.units import Day, Quantity


class ProjectedDay(NamedTuple):
    day: Day
    demand: Quantity
    on_order: Quantity
    planned: Quantity
    stock: Quantity  # at the day's end; below zero is what is owed


def project_stock(point: StockPoint, today: Day, lots: list[Lot]) -> list[ProjectedDay]:
    """Today and each later day on which something happens. Held lots are not expected to come."""
    needed: Counter[Day] = Counter()
    ordered: Counter[Day] = Counter()
    planned: Counter[Day] = Counter()
    for demand in point.demands:
        needed[max(demand.due, today)] += demand.quantity - demand.issued
    for order in point.orders:
        ordered[max(order.due, today)] += order.outstanding
    for lot in lots:
        if not lot.held:
            planned[max(lot.due, today)] += lot.quantity
    stock = point.on_hand
    days = []
    for day in sorted({today, *needed, *ordered, *planned}):
        stock += ordered[day] + planned[day] - needed[day]
        if point.terms_on(day).perishable:
            stock = min(0, stock)
        days.append(ProjectedDay(day, needed[day], ordered[day], planned[day], stock))
    return days
