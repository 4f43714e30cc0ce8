"""The report as one self-contained HTML page."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from planner.reports import charts
from planner.reports.comparison import MOST_COMPARED, compare, compared_items
from planner.reports.costs import CostRow, charted_costs, costs
from planner.reports.flows import daily_flows
from planner.reports.groups import period
from planner.reports.nervousness import changes, nervousness
from planner.reports.suppliers import MOST_CHARTED, as_listing, chart_of, punctuality
from planner.reports.templating import render
from planner.service.actor import Actor, Transaction
from planner.service.nightly.status import last_run_since
from planner.service.queries.alerts import list_alerts
from planner.service.queries.deliveries import delivery_rows
from planner.service.queries.orders import order_listing
from planner.service.queries.plans import list_plan
from planner.store.orders import named_orders
from planner.store.purchase_orders import purchase_orders_by_id
from planner.units import BEGINNING, NEVER, Day, to_date

# These keep the page small enough to mail, whatever the size of the company.
_MOST_ROWS = 500
_MOST_ITEMS = 200
_MOST_CHARTED = 6
_CHARTED_DAYS = 365
_MOST_SOON = 20
_SOON = timedelta(days=7)
# A longer table starts folded.
_MOST_MONTHS_UNFOLDED = 13
_MOST_GROUPS_UNFOLDED = 25


class _Excerpt(NamedTuple):
    rows: Sequence[object]
    left_out: int


def _excerpt(rows: Sequence[object], most: int) -> _Excerpt:
    return _Excerpt(rows[:most], max(0, len(rows) - most))


def render_page(actor: Actor, since: date | str | None = None, until: date | str | None = None) -> str:
    alerts, lots = list_alerts(actor).rows, list_plan(actor).rows
    with actor.reading() as tx:
        first, last = period(tx, since, until, None)
        run = last_run_since(tx, BEGINNING)
        today = to_date(tx.today)
        money = tx.settings["currency"] or "currency units"
        ordered = named_orders(tx.connection, ordered=(run.day, run.day), to_place=True) if run else []
        papers = purchase_orders_by_id(tx.connection, {order.purchase_order_id or 0 for order in ordered})
        facts = {
            "today": today,
            "since": to_date(first) if first > BEGINNING else None,
            "until": to_date(last) if last < NEVER else None,
            "last_run": to_date(run.day) if run else None,
            "has_run_today": run is not None and run.day >= tx.today,
            "failures": run.failures[:_MOST_ROWS] if run else (),
            "currency": money,
            "alerts": _excerpt(alerts, _MOST_ROWS),
            "orders": _excerpt(order_listing(ordered, by_supplier=True).rows, _MOST_ROWS),
            "deliveries": {row.delivery: row for row in delivery_rows(tx, papers)},
            "soon": _excerpt([lot for lot in lots if lot.release <= today + _SOON], _MOST_SOON),
            **_cost_facts(tx, first, last, money),
            **_supplier_facts(tx, first, last),
            **_steadiness_facts(tx, first, last),
        }
    return render("page.html", **facts)


def render_supplier_page(actor: Actor, since: date | str | None = None, until: date | str | None = None) -> str:
    with actor.reading() as tx:
        return render("suppliers.html", today=to_date(tx.today), **_supplier_facts(tx, *period(tx, since, until, None)))


def _supplier_facts(tx: Transaction, first: Day, last: Day) -> dict[str, Any]:
    found = punctuality(tx, first, last)
    listing = as_listing(tx, found)
    return {
        "suppliers": _excerpt(listing.rows, MOST_CHARTED),
        "supplier_notes": listing.warnings,
        "delay_chart": {"wide": chart_of(found), "narrow": chart_of(found, narrow=True)} if found else {},
    }


def _cost_facts(tx: Transaction, first: Day, last: Day, money: str) -> dict[str, Any]:
    by_item, by_month, by_project = (costs(tx, first, last, by).rows for by in ("item", "month", "project"))
    items = {item.code: item for item in compared_items(tx, by_item)}
    end = min(last, tx.books.settled_through)
    flows = [
        (row, daily_flows(tx, items[row.group].id, max(first, end - _CHARTED_DAYS), end))
        for row in by_item[:_MOST_CHARTED]
    ]
    total = costs(tx, first, last, None)
    return {
        "total": total.rows[0],
        "waiting_notes": [note for note in total.warnings if note.field == "late_cost"],
        "by_month": by_month,
        "by_project": by_project,
        "by_item": by_item[:_MOST_ITEMS],
        "months_unfolded": len(by_month) <= _MOST_MONTHS_UNFOLDED,
        "projects_unfolded": len(by_project) <= _MOST_GROUPS_UNFOLDED,
        "items_unfolded": len(by_item) <= _MOST_GROUPS_UNFOLDED,
        "items": items,
        "other_items": _added_up(by_item[_MOST_ITEMS:]),
        "cost_chart": _monthly_chart(by_month, charted_costs(by_month), money),
        "comparison": compare(tx, [item.id for item in items.values()], first, last),
        "compared_items": MOST_COMPARED if len(by_item) > MOST_COMPARED else None,
        "stock_charts": [
            (row, charts.stock_chart(daily, items[row.group].unit or "units")) for row, daily in flows if len(daily) > 1
        ],
    }


def _steadiness_facts(tx: Transaction, first: Day, last: Day) -> dict[str, Any]:
    by_month = nervousness(tx, first, last, "month").rows
    return {
        "steadiness": nervousness(tx, first, last, None).rows[0],
        "steadiness_chart": _monthly_chart(by_month, {"Dates": "setups_changed"}, "delivery dates changed"),
        "nervous_items": nervousness(tx, first, last, "item").rows[:10],
        "changes": changes(tx, first, last, latest=10).rows[::-1],
    }


def _monthly_chart(rows: list[Any], columns: dict[str, str], unit: str) -> dict[str, str]:
    """A wide one and a narrow one; none where there is nothing to draw."""
    months = [row.group for row in rows]
    series = {label: [getattr(row, column) for row in rows] for label, column in columns.items()}
    if not any(any(values) for values in series.values()):
        return {}
    widths = {"wide": charts.WIDE, "narrow": charts.NARROW}
    return {name: charts.monthly_bars(months, series, unit, width) for name, width in widths.items()}


def _added_up(rows: list[CostRow]) -> dict[str, Any] | None:
    additive = ("orders", "ordering_cost", "holding_cost", "total_cost", "purchase_value", "late_days", "late_cost")
    totals = {column: sum(getattr(row, column) for row in rows) for column in additive}
    return {"count": len(rows), "days_of_inventory": None, "on_time_share": None, **totals} if rows else None
