"""The report as one self-contained HTML page."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from planner.reports import charts
from planner.reports.comparison import compare
from planner.reports.costs import costs
from planner.reports.flows import daily_flows
from planner.reports.frames import period
from planner.reports.nervousness import changes, nervousness
from planner.service.alerts import list_alerts
from planner.service.listings import list_plan, order_rows
from planner.service.session import Row, Session, Work
from planner.service.status import failures_of_last_run
from planner.store import tables as t
from planner.store.catalogue import items_by_key, key_of
from planner.units import BEGINNING, NEVER, Day, to_date

# These keep the page small enough to mail, whatever the size of the company.
_MOST_ROWS = 500
_MOST_ITEMS = 200
_MOST_COMPARED = 1000
_MOST_CHARTED = 6
_CHARTED_DAYS = 365
_SOON = timedelta(days=7)


def render_page(session: Session, since: date | str | None = None, until: date | str | None = None) -> str:
    alerts, lots = list_alerts(session).rows, list_plan(session).rows
    with session.reading() as work:
        first, last = period(work, since, until, None)
        last_run, today = work.books.last_run_day, to_date(work.today)
        money = work.settings["currency"] or "currency units"
        ordered = order_rows(work, t.orders.c.ordered_on == last_run, t.orders.c.run_id.is_not(None), by_supplier=True)
        facts = {
            "today": today,
            "since": to_date(first) if first > BEGINNING else None,
            "until": to_date(last) if last < NEVER else None,
            "last_run": last_run and to_date(last_run),
            "failures": failures_of_last_run(work),
            "currency": money,
            "most_rows": _MOST_ROWS,
            "alerts": alerts,
            "orders": [order for order in ordered.rows if order["status"] != "cancelled"],
            "soon": [lot for lot in lots if lot["release"] <= today + _SOON],
            **_cost_facts(work, first, last, money),
            **_steadiness_facts(work, first, last),
        }
    return _environment().get_template("page.html").render(facts)


def _cost_facts(work: Work, first: Day, last: Day, money: str) -> dict[str, Any]:
    by_item, by_month = costs(work, first, last, "item").rows, costs(work, first, last, "month").rows
    codes = [row["item"] for row in by_item]
    known = items_by_key(work.connection, [key_of(code) for code in codes[:_MOST_ITEMS]])
    items: list[Row] = [row | {"about": known[key_of(row["item"])]} for row in by_item[:_MOST_ITEMS]]
    end = min(last, work.books.settled_through)
    flows = daily_flows(work, codes[:_MOST_CHARTED], max(first, end - _CHARTED_DAYS), end)
    series = {"Ordering": "ordering_cost", "Holding": "holding_cost"}
    return {
        "total": costs(work, first, last, None).rows[0],
        "by_month": by_month,
        "by_project": costs(work, first, last, "project").rows,
        "by_item": items,
        "other_items": _added_up(by_item[_MOST_ITEMS:]),
        "cost_chart": _monthly_chart(by_month, series, money),
        "comparison": compare(work, codes[:_MOST_COMPARED], first, last),
        "compared_items": _MOST_COMPARED if len(codes) > _MOST_COMPARED else None,
        "stock_charts": [
            (row, charts.stock_chart(flows[row["item"]], row["about"].unit or "units"))
            for row in items[:_MOST_CHARTED]
            if len(flows.get(row["item"], ())) > 1
        ],
    }


def _steadiness_facts(work: Work, first: Day, last: Day) -> dict[str, Any]:
    by_month = nervousness(work, first, last, "month").rows
    return {
        "steadiness": nervousness(work, first, last, None).rows[0],
        "steadiness_chart": _monthly_chart(by_month, {"Dates": "setups_changed"}, "delivery dates changed"),
        "nervous_items": nervousness(work, first, last, "item").rows[:10],
        "changes": changes(work, first, last, latest=10).rows[::-1],
    }


def _monthly_chart(rows: list[Row], columns: dict[str, str], unit: str) -> list[str]:
    """A wide one and a narrow one; none where there is nothing to draw."""
    months = [row["month"] for row in rows]
    series = {label: [row[column] for row in rows] for label, column in columns.items()}
    if not any(any(values) for values in series.values()):
        return []
    return [charts.monthly_bars(months, series, unit, width) for width in (charts.WIDE, charts.NARROW)]


def _added_up(rows: list[Row]) -> Row | None:
    additive = ("orders", "ordering_cost", "holding_cost", "total_cost", "purchase_value")
    totals = {column: sum(row[column] for row in rows) for column in additive}
    return {"count": len(rows), "days_of_inventory": None, "on_time_share": None, **totals} if rows else None


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("planner.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    environment.filters.update(
        number=lambda value: "\N{EN DASH}" if value is None else f"{Decimal(value):,f}",
        percent=lambda share: "\N{EN DASH}" if share is None else f"{share:.1%}",
        day=to_date,
    )
    return environment
