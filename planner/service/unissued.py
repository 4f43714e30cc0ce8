"""Which demand is still open this morning."""

from planner.service.actor import Transaction
from planner.store.demands import StoredDemand


def still_open(tx: Transaction, demands: list[StoredDemand]) -> list[StoredDemand]:
    """Those not fully issued by this morning, whether or not a run has settled yesterday."""
    points = tx.points_this_morning({demand.stock_point_id for demand in demands if demand.due <= tx.today})
    issued = {demand.id: demand.issued for point in points for demand in point.demands + point.coming}
    return [
        demand._replace(issued=issued.get(demand.id, 0))
        for demand in demands
        if demand.due > tx.today or issued.get(demand.id, demand.quantity) < demand.quantity
    ]
