"""The purchase orders that must be sent and have not been, each with its most pressing line."""

from collections import defaultdict
from collections.abc import Collection
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from planner.planning.agreement import first_day_at_stake, has_news
from planner.planning.model import Order
from planner.service.actor import Transaction
from planner.service.queries.deliveries import waiting
from planner.store.catalogue import PointName, item_of_each_point, point_names, project_names
from planner.store.orders import PlacedOrder, lines_of
from planner.store.purchase_orders import purchase_order_number
from planner.store.suppliers import suppliers_by_id
from planner.store.terms import terms_by_id
from planner.units import Day, to_date

_WORDS = {
    "unsent": "{number}, for {due}, has not been sent to {supplier}. Send it, or record that you placed it by hand.",
    "changed": "{number}, for {due}, has changed, and {supplier} has not been told. Send it.",
    "may be sent": "The mail with {number}, for {due}, was never acknowledged. Ask {supplier} whether it came.",
}


class Unsent(NamedTuple):
    number: str
    order: Order
    name: PointName
    due: Day
    is_urgent: bool  # the lead time no longer allows that day
    projects: str
    message: str


def find_unsent(tx: Transaction, item_id: int | None, among: Collection[int] | None = None) -> list[Unsent]:
    """By due date. `among` are the only purchase orders to look at."""
    if tx.policy.placing == "assumed":
        return []
    found = waiting(tx, only_confirmed=True, among=among)
    lines = defaultdict(list)
    of_item = item_of_each_point(tx.connection, [item_id]) if item_id else None
    for placed in lines_of(tx.connection, [overview.paper.id for overview in found]):
        lines[placed.order.line.purchase_order_id].append(placed)
    at_stake = {overview.paper.id: _at_stake(lines[overview.paper.id], of_item) for overview in found}
    names = point_names(tx.connection, {line.point_id for own in at_stake.values() for line in own})
    suppliers = suppliers_by_id(tx.connection, {overview.paper.supplier_id for overview in found})
    projects = project_names(tx.connection)

    @cache
    def earliest(terms_id: int) -> Day:
        terms = terms_by_id(tx.connection, terms_id)
        return tx.policy.calendar_of(terms).earliest_delivery(tx.today, terms.lead_days)

    unsent = []
    for overview in found:
        if not (own := at_stake[overview.paper.id]):
            continue
        point_id, order = min(own, key=lambda line: first_day_at_stake(line.order) - earliest(line.order.terms_id))
        number, due = purchase_order_number(overview.paper.id), first_day_at_stake(order)
        words = _WORDS[overview.standing.state]
        unsent.append(
            Unsent(
                number=number,
                order=order,
                name=names[point_id],
                due=due,
                is_urgent=due < earliest(order.terms_id),
                projects=", ".join(
                    sorted({projects[project] for line in own for project in line.order.shares if project})
                ),
                message=words.format(
                    number=number, due=to_date(due), supplier=suppliers[overview.paper.supplier_id].name
                ),
            )
        )
    return sorted(unsent, key=attrgetter("due"))


def _at_stake(lines: list[PlacedOrder], point_ids: Collection[int] | None) -> list[PlacedOrder]:
    """Those with news; or, where the news is of the whole paper, those that are to come."""
    chosen = (
        [line for line in lines if has_news(line.order)] or [line for line in lines if line.order.outstanding] or lines
    )
    return [line for line in chosen if point_ids is None or line.point_id in point_ids]
