"""The price of a slip: the same stock points, looked at before and after their demand has moved."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from planner.planning.costing import to_money
from planner.planning.forecast import Cost, Need, Shortfall, cost_to_come, fit, waiting_to_come
from planner.planning.model import StockPoint
from planner.service.actor import Transaction
from planner.store.catalogue import PointName, point_names, project_names
from planner.store.deliveries import goods_on_their_way
from planner.store.demands import StoredDemand, demands_by_id
from planner.store.groups import groups_with
from planner.store.orders import order_number
from planner.store.tasks import tasks_by_id
from planner.units import Day, to_date, to_decimal

_POINTS_AT_ONCE = 1000


class MistimedOrder(NamedTuple):
    order: str
    item: str
    location: str
    quantity: Decimal  # still to come
    unit: str | None
    due: date
    needed: date
    state: Literal["early", "late"]
    days: int


class MissedDate(NamedTuple):
    ref: str
    item: str
    location: str
    quantity: Decimal  # that comes late
    unit: str | None
    project: str | None  # may be another one, whose stock is now needed sooner
    task: str | None
    due: date
    expected: date


class _Late(NamedTuple):
    demand: StoredDemand
    shortfall: Shortfall

    @property
    def days(self) -> int:
        return self.shortfall.expected - self.demand.due


class Prospect:
    """Of these stock points and all that share their deliveries, as the records are at this moment."""

    def __init__(self, tx: Transaction, point_ids: Collection[int]) -> None:
        self.costs: list[Cost] = []  # by group
        self.waiting_cost = 0
        self.needs: dict[int | None, Need] = {}  # by order
        self.counted_through: dict[int, Day] = {}
        late: dict[int, Shortfall] = {}
        for groups in _loaded(tx, groups_with(tx.connection, point_ids, tx.today)):
            firsts = [group[0].terms_on(tx.today) for group in groups]
            charging = {terms.supplier_id or 0 for terms in firsts if terms.delivery_cost}
            coming = goods_on_their_way(tx.connection, charging, tx.today) if charging else {}
            for group, terms in zip(groups, firsts, strict=True):
                goods = coming.get((terms.supplier_id or 0, group[0].location_id), {})
                self.costs.append(cost_to_come(group, tx.today, tx.policy, goods))
                for point in (point for point in group if point.id in point_ids):
                    needs, shortfalls = fit(point, tx.today, tx.next_run, tx.policy)
                    self.needs.update((need.order.id, need) for need in needs)
                    self.counted_through[point.id] = point.counted_through
                    self.waiting_cost += waiting_to_come(point, shortfalls, tx.today, tx.policy)
                    late |= shortfalls
        self.late = {demand.ref: _Late(demand, late[demand.id]) for demand in demands_by_id(tx.connection, late)}


def _loaded(tx: Transaction, groups: list[tuple[int, ...]]) -> Iterator[list[list[StockPoint]]]:
    """Whole groups, a few at a time."""
    start = size = 0
    for end, group in enumerate(groups, 1):
        size += len(group)
        if size >= _POINTS_AT_ONCE or end == len(groups):
            ids = [point_id for members in groups[start:end] for point_id in members]
            points = {point.id: point for point in tx.points_this_morning(ids)}
            yield [[points[point_id] for point_id in members] for members in groups[start:end]]
            start, size = end, 0


def cost_change(before: Prospect, after: Prospect) -> Decimal:
    buying = sum(new.above(old) for old, new in zip(before.costs, after.costs, strict=True))
    return to_money(buying + after.waiting_cost - before.waiting_cost)


def mistimed_orders(tx: Transaction, before: Prospect, after: Prospect) -> list[MistimedOrder]:
    """Those that are earlier or later for their first need than they were, the late ones first."""
    found = []
    for order_id, need in after.needs.items():
        was, due = before.needs.get(order_id), need.order.due
        is_later = need.delivery < due and (not was or need.delivery < was.delivery)
        is_earlier = need.delivery > due and (not was or need.delivery > was.delivery)
        if is_later or is_earlier:
            found.append(need)
    names = point_names(tx.connection, {need.point_id for need in found})
    rows = [_mistimed(need, names[need.point_id]) for need in found]
    return sorted(rows, key=lambda row: (row.state != "late", row.due, row.order))


def _mistimed(need: Need, name: PointName) -> MistimedOrder:
    due = need.order.due
    is_late = need.delivery < due
    return MistimedOrder(
        order=order_number(need.order.id),
        item=name.item,
        location=name.location,
        quantity=to_decimal(need.order.outstanding),
        unit=name.unit or None,
        due=to_date(due),
        needed=to_date(need.due),
        state="late" if is_late else "early",
        days=due - need.due if is_late else need.due - due,
    )


def missed_dates(tx: Transaction, before: Prospect, after: Prospect) -> list[MissedDate]:
    """Those that could be met before, or are now missed by more."""
    days_before = {ref: late.days for ref, late in before.late.items()}
    found = [late for ref, late in after.late.items() if late.days > days_before.get(ref, 0)]
    names = point_names(tx.connection, {late.demand.stock_point_id for late in found})
    tasks = tasks_by_id(tx.connection, {late.demand.task_id for late in found if late.demand.task_id})
    projects = project_names(tx.connection)
    return [
        MissedDate(
            ref=demand.ref,
            item=names[demand.stock_point_id].item,
            location=names[demand.stock_point_id].location,
            quantity=to_decimal(shortfall.quantity),
            unit=names[demand.stock_point_id].unit or None,
            project=projects.get(demand.project_id),
            task=tasks[demand.task_id].code if demand.task_id else None,
            due=to_date(demand.due),
            expected=to_date(shortfall.expected),
        )
        for demand, shortfall in sorted(found, key=lambda late: (late.demand.due, late.demand.ref))
    ]
