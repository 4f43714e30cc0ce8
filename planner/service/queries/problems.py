"""The alerts as a buyer works through them: all that is wrong with one item, or with one late lorry, together."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from planner.service.actor import Actor
from planner.service.cursors import page_of
from planner.service.queries.alerts import Alert
from planner.service.queries.demands import DemandRow, list_demands
from planner.service.queries.items import item_rows
from planner.service.queries.orders import OrderRow, order_row
from planner.service.results import Page
from planner.store.catalogue import items_by_key, key_of
from planner.store.orders import named_orders, order_number

_MOST_DEMANDS = 5


class _Group(NamedTuple):
    delivery: str | None
    alerts: list[Alert]


class Problem(NamedTuple):
    delivery: str | None  # the overdue purchase order, where that is the cause
    names: dict[str, str]  # of its items, by code
    suppliers: list[str]
    projects: list[str]
    alerts: list[Alert]
    orders: dict[str, OrderRow]  # those that the alerts name
    demands: list[DemandRow]  # the first of those that are late, or are about to be


def problem_page(actor: Actor, alerts: list[Alert], cursor: str | None, size: int) -> Page[Problem]:
    """Each has the place of its first alert."""
    overdue = {
        row.item: row.delivery
        for row in reversed([alert.row for alert in alerts])
        if row.kind == "overdue" and row.delivery
    }
    groups: dict[tuple[str | None, str | None], list[Alert]] = {}
    for alert in alerts:
        delivery = overdue.get(alert.row.item)
        groups.setdefault((delivery, None if delivery else alert.row.item), []).append(alert)
    page = page_of([_Group(delivery, own) for (delivery, _), own in groups.items()], cursor, size)
    shown = [alert for group in page.rows for alert in group.alerts]
    if not shown:
        return Page([])
    with actor.together() as moment, moment.reading() as tx:
        known = items_by_key(tx.connection, tx.today, {key_of(alert.row.item) for alert in shown})
        items = {row.item: row for row in item_rows(tx, [item.id for item in known.values()])}
        order_ids = [alert.order_id for alert in shown if alert.order_id]
        orders = {order_number(order.id): order_row(order) for order in named_orders(tx.connection, ids=order_ids)}
        demands = list_demands(moment, ids=[one for group in page.rows for one in _first_demands(group.alerts)]).rows
    return Page([_problem(group, items, orders, demands) for group in page.rows], page.next)


def _problem(group: _Group, items: dict[str, Any], orders: dict[str, OrderRow], demands: list[DemandRow]) -> Problem:
    names = {alert.row.item: items[alert.row.item].name or alert.row.item for alert in group.alerts}
    named = {number: order for number, order in orders.items() if order.item in names}
    suppliers = _each_once(order.supplier for order in named.values())
    return Problem(
        delivery=group.delivery,
        names=names,
        suppliers=suppliers or _each_once(items[code].supplier for code in names),
        projects=_each_once(name for alert in group.alerts for name in (alert.row.projects or "").split(", ")),
        alerts=sorted(group.alerts, key=lambda alert: alert.row.item),
        orders=named,
        demands=[demand for demand in demands if demand.item in names],
    )


def _first_demands(alerts: list[Alert]) -> list[int]:
    return list(dict.fromkeys(one for alert in alerts for one in alert.demand_ids))[:_MOST_DEMANDS]


def _each_once(names: Iterable[str | None]) -> list[str]:
    return [name for name in dict.fromkeys(names) if name]
