"""How punctual each supplier has been."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.errors import Notice
from planner.planning.costing import EXACT
from planner.planning.delays import Delays
from planner.planning.margins import margin_for
from planner.reports.groups import period
from planner.reports.punctuality_row import PunctualityRow
from planner.service.actor import Actor, Transaction
from planner.service.learning import delays_by_now
from planner.service.results import ChartedReport, Listing
from planner.store.delays import latest_orders, load_receipts
from planner.store.suppliers import Supplier, suppliers_by_id
from planner.store.terms import load_prices
from planner.units import ONE, Day, divide_rounded

MOST_CHARTED = 100
_ORDERS_LOOKED_AT = 20_000
_CANNOT_BE_HELD = 1e100  # a day's holding that no margin is worth


class Punctuality(NamedTuple):
    row: PunctualityRow
    receipts_by_days_late: list[int]


def charted_report(actor: Actor, since: str | None, until: str | None) -> ChartedReport:
    with actor.reading() as tx:
        found = punctuality(tx, *period(tx, since, until, None))
        return ChartedReport(as_listing(tx, found), chart_of(found) if found else None)


def supplier_report(
    actor: Actor, since: date | str | None = None, until: date | str | None = None
) -> Listing[PunctualityRow]:
    with actor.reading() as tx:
        return as_listing(tx, punctuality(tx, *period(tx, since, until, None)))


def chart_of(found: list[Punctuality], *, narrow: bool = False) -> str:
    from planner.reports import charts  # matplotlib is slow to import

    counts = {one.row.supplier: one.receipts_by_days_late for one in found[:MOST_CHARTED]}
    return charts.delay_bars(counts, charts.NARROW if narrow else charts.WIDE)


def as_listing(tx: Transaction, found: list[Punctuality]) -> Listing[PunctualityRow]:
    legend = (
        "Only receipts that a person or a file stated count, and days late are calendar days from the date asked for. "
        "The safety days are working days: as set for the supplier, or else what a typical lot gets now. "
        "With no order to go by, they cover nine receipts in ten."
    )
    notes = [Notice(legend, "legend")]
    if not tx.policy.prices_waiting and any(one.row.on_time_share < 1 for one in found):
        text = "Waiting has no price, so no margin is learnt. The setting late_cost gives it one."
        notes.append(Notice(text, "waiting_unpriced", "late_cost"))
    return Listing(PunctualityRow, [one.row for one in found], notes if found else [])


def punctuality(tx: Transaction, first: Day, last: Day) -> list[Punctuality]:
    """Of those with a receipt on these days, the latest on average first."""
    receipts = load_receipts(tx.connection, first, last)
    order = np.argsort(receipts.supplier_id, kind="stable")
    ids, starts = np.unique(receipts.supplier_id[order], return_index=True)
    suppliers, holding = suppliers_by_id(tx.connection, ids.tolist()), _typical_daily_holding(tx)
    delays = delays_by_now(tx) if tx.policy.prices_waiting else {}
    found = [
        _punctuality(tx, suppliers[supplier_id], days_late, holding.get(supplier_id), delays.get(supplier_id))
        for supplier_id, days_late in zip(ids.tolist(), np.split(receipts.days_late[order], starts[1:]), strict=False)
    ]
    return sorted(found, key=lambda one: (-one.row.mean_days_late, one.row.supplier))


def _punctuality(
    tx: Transaction, supplier: Supplier, days_late: NDArray[np.int64], holding: float | None, delays: Delays | None
) -> Punctuality:
    counts, receipts = np.bincount(days_late).tolist(), len(days_late)
    p90 = int(np.quantile(days_late, 0.9, method="inverted_cdf"))
    row = PunctualityRow(
        supplier=supplier.name,
        receipts=receipts,
        on_time_share=Decimal(divide_rounded(10_000 * counts[0], receipts)).scaleb(-4),
        mean_days_late=Decimal(divide_rounded(10 * int(days_late.sum()), receipts)).scaleb(-1),
        p90_days_late=p90,
        safety_days=_safety_days(tx, supplier, holding, delays, p90),
    )
    return Punctuality(row, counts)


def _safety_days(tx: Transaction, supplier: Supplier, holding: float | None, delays: Delays | None, p90: int) -> int:
    """With no order to go by, the margin that would have covered nine receipts in ten."""
    policy = tx.policy
    if supplier.safety_days is not None or not delays:
        return supplier.safety_days or 0
    days = p90
    if holding is not None:
        price = policy.late_cost or max(policy.project_late_costs.values())
        days = margin_for(holding, price / ONE, delays)
    return -(-days * len(tx.settings["workdays"]) // 7)


def _typical_daily_holding(tx: Transaction) -> dict[int, float]:
    """By supplier, of its median order among the company's latest."""
    orders = latest_orders(tx.connection, _ORDERS_LOOKED_AT)
    prices = load_prices(tx.connection, {order.terms_id for order in orders})
    costs: dict[int, list[float]] = defaultdict(list)
    for order in orders:
        daily = order.quantity * prices[order.terms_id].daily_holding / EXACT
        costs[order.supplier_id].append(_CANNOT_BE_HELD if order.perishable else daily)
    return {supplier_id: median(own) for supplier_id, own in costs.items()}
