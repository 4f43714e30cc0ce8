"""An item's demand, deliveries and stock, day by day."""

import pandas as pd

from planner.planning.model import Kind
from planner.service.actor import Transaction
from planner.store.stock import ledger_of
from planner.units import ONE, Day, to_date

_DELIVERIES = [Kind.ASSUMED, Kind.RECEIPT, Kind.CONFIRMATION, Kind.REVERSAL, Kind.SUPPLIER_RETURN]
_ISSUES = [Kind.ISSUE, Kind.RETURN]


def daily_flows(tx: Transaction, item_id: int, first: Day, last: Day) -> pd.DataFrame:
    """For drawing, so in floats: delivered, used and stock at the day's end, over all locations."""
    ledger = pd.DataFrame([entry for entry in ledger_of(tx.connection, item_id) if entry.day <= last])
    if ledger.empty:
        return ledger
    days = pd.RangeIndex(ledger["day"].min() - 1, last + 1)
    quantity = ledger["quantity"] / ONE
    parts = {
        "delivered": quantity.where(ledger["kind"].isin(_DELIVERIES), 0),
        "used": -quantity.where(ledger["kind"].isin(_ISSUES), 0),
    }
    daily = pd.DataFrame({**parts, "stock": quantity}).groupby(ledger["day"]).sum().reindex(days, fill_value=0)
    daily = daily.assign(stock=daily["stock"].cumsum())[days >= first]
    return daily.set_axis([to_date(day) for day in daily.index])
