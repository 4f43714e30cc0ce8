"""Which demand is still open this morning."""

from planner.service.actor import Transaction
from planner.store.demands import Demand


def still_open(tx: Transaction, demands: list[Demand]) -> list[Demand]:
    """Those not fully issued by this morning, whether or not a run has settled yesterday."""
    points = tx.points_this_morning({demand.stock_point_id for demand in demands if demand.due <= tx.today})
    issued = {line.id: line.issued for point in points for line in point.lines + point.coming}
    return [
        demand._replace(issued=issued.get(demand.id, 0))
        for demand in demands
        if demand.due > tx.today or issued.get(demand.id, demand.quantity) < demand.quantity
    ]
