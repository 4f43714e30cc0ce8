"""An item's demand, deliveries and stock, day by day."""

from collections.abc import Collection

import pandas as pd
from sqlalchemy import select

from planner.planning.model import Kind
from planner.reports.frames import frame
from planner.service.session import Work
from planner.store import tables as t
from planner.store.bulk import among
from planner.units import ONE, Day, to_date

_DELIVERIES = [Kind.ASSUMED, Kind.RECEIPT, Kind.CONFIRMATION, Kind.REVERSAL]
_ISSUES = [Kind.ISSUE, Kind.RETURN]


def daily_flows(work: Work, item_codes: Collection[str], first: Day, last: Day) -> dict[str, pd.DataFrame]:
    """For drawing, so in floats: delivered, used and stock at the day's end, over all locations."""
    movements = t.movements.c
    query = select(t.items.c.code, *movements["day", "kind", "quantity"]).select_from(
        t.movements.join(t.stock_points).join(t.items)
    )
    ledger = frame(work, query.where(among(work.connection, t.items.c.code, item_codes), movements.day <= last))
    flows = {}
    for code, rows in ledger.astype({"day": int, "quantity": float}).groupby("code"):
        days = pd.RangeIndex(min(rows["day"].min() - 1, last), last + 1)
        quantity = rows["quantity"] / ONE
        kinds = {"delivered": rows["kind"].isin(_DELIVERIES), "used": rows["kind"].isin(_ISSUES)}
        parts = {
            "delivered": quantity.where(kinds["delivered"], 0),
            "used": -quantity.where(kinds["used"], 0),
        }
        daily = pd.DataFrame({**parts, "stock": quantity}).groupby(rows["day"]).sum().reindex(days, fill_value=0)
        daily = daily.assign(stock=daily["stock"].cumsum())[days >= first]
        flows[str(code)] = daily.set_axis([to_date(day) for day in daily.index])
    return flows
