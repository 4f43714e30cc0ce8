"""The alerts as a buyer works through them: all that is wrong with one item, together."""

from collections.abc import Iterable
from typing import NamedTuple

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
    item: str
    alerts: list[Alert]


class Problem(NamedTuple):
    item: str
    name: str | None
    suppliers: list[str]
    projects: list[str]
    urgent: bool
    alerts: list[Alert]
    orders: dict[str, OrderRow]  # those that the alerts name
    demands: list[DemandRow]  # the first of those that are late, or are about to be


def problem_page(actor: Actor, alerts: list[Alert], cursor: str | None, size: int) -> Page[Problem]:
    """Each item has the place of its first alert."""
    by_item: dict[str, list[Alert]] = {}
    for alert in alerts:
        by_item.setdefault(alert.row.item, []).append(alert)
    page = page_of([_Group(*pair) for pair in by_item.items()], cursor, size)
    if not page.rows:
        return Page([])
    with actor.together() as moment, moment.reading() as tx:
        known = items_by_key(tx.connection, tx.today, [key_of(group.item) for group in page.rows])
        items = {row.item: row for row in item_rows(tx, [item.id for item in known.values()])}
        order_ids = [alert.order_id for group in page.rows for alert in group.alerts if alert.order_id]
        orders = {order_number(order.id): order_row(order) for order in named_orders(tx.connection, ids=order_ids)}
        demand_ids = [one for group in page.rows for one in _first_demands(group.alerts)]
        demands = list_demands(moment, ids=demand_ids).rows
    problems = []
    for code, own in page.rows:
        named = {number: order for number, order in orders.items() if order.item == code}
        problems.append(
            Problem(
                item=code,
                name=items[code].name,
                suppliers=_each_once(order.supplier for order in named.values()) or _each_once([items[code].supplier]),
                projects=_each_once(name for alert in own for name in (alert.row.projects or "").split(", ")),
                urgent=any(alert.row.urgent for alert in own),
                alerts=own,
                orders=named,
                demands=[demand for demand in demands if demand.item == code],
            )
        )
    return Page(problems, page.next)


def _first_demands(alerts: list[Alert]) -> list[int]:
    return list(dict.fromkeys(one for alert in alerts for one in alert.demand_ids))[:_MOST_DEMANDS]


def _each_once(names: Iterable[str | None]) -> list[str]:
    return [name for name in dict.fromkeys(names) if name]
