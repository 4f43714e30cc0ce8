"""Storing stock points. Their orders get their purchase orders and deliveries in the same step, so none disagree."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from planner.planning.deliveries import Load, rebook
from planner.planning.model import Order, Status, StockPoint
from planner.planning.purchase_orders import leaves_its_draft
from planner.service.settings import Settings
from planner.store import Connection, deliveries, purchase_orders
from planner.store.deliveries import Cargo, Delivery, Stop
from planner.store.points import save_points
from planner.store.postings import PostedTo, add_postings
from planner.store.suppliers import suppliers_by_id
from planner.units import Day


class _Line(NamedTuple):
    point: StockPoint
    order: Order
    supplier_id: int

    def stop_on(self, day: Day) -> Stop:
        return Stop(self.supplier_id, self.point.location_id, day)


def save_and_book(
    connection: Connection, points: Sequence[StockPoint], settings: Settings, run_id: int | None = None
) -> None:
    lines = [
        _Line(point, order, order.line.supplier_id)
        for point in points
        for order in point.journal.orders.values()
        if order.line.supplier_id
    ]
    had_lines = [line.order for line in lines if line.order.line.purchase_order_id]
    affected = {order.line.purchase_order_id or 0 for order in had_lines}
    changed = [line for line in lines if line.order.footing != line.order.as_stored]
    _join_purchase_orders(connection, lines, changed)
    freight = _Freight(connection, changed, settings)
    save_points(connection, points, run_id)
    freight.book()
    purchase_orders.refresh_dues(connection, affected)


def _join_purchase_orders(connection: Connection, lines: list[_Line], changed: list[_Line]) -> None:
    """Each joins the oldest that has an open line for its supplier, location and day, or else starts a draft."""
    current = {line.order.line.purchase_order_id or 0 for line in changed} - {0}
    sent = {paper.id for paper in purchase_orders.purchase_orders_by_id(connection, current) if paper.copies}
    for _, order, _ in changed:
        if leaves_its_draft(order, order.line.purchase_order_id in sent):
            order.line.purchase_order_id = None
    joining = [line for line in changed if line.order.line.purchase_order_id is None]
    if not joining:
        return
    stops = dict.fromkeys(line.stop_on(line.order.due) for line in joining)
    # What is being saved is newer than its rows.
    oldest = purchase_orders.oldest_with_an_open_line(
        connection, stops, [line.order.id for line in lines if line.order.id]
    )
    for line in lines:
        if (paper_id := line.order.line.purchase_order_id) and line.order.status is Status.OPEN:
            stop = line.stop_on(line.order.due)
            oldest[stop] = min(paper_id, oldest.get(stop, paper_id))
    missing = [stop for stop in stops if stop not in oldest]
    oldest.update(zip(missing, purchase_orders.start_drafts(connection, missing), strict=True))
    for line in joining:
        line.order.line.purchase_order_id = oldest[line.stop_on(line.order.due)]


class _Freight:
    """Puts new and changed orders on their deliveries before they are stored, and books the cost afterwards."""

    def __init__(self, connection: Connection, changed: list[_Line], settings: Settings) -> None:
        self._connection = connection
        self._deliveries: dict[int, Delivery] = {}
        self._added: dict[int | None, list[_Line]] = defaultdict(list)
        self._charged: set[int] = set()  # were there already, and may have a cost
        self._altered = {line.order.line.delivery_id or 0 for line in changed} - {0}
        if not changed:
            return
        self._today = max(line.point.settled_through for line in changed) + 1
        stops = {line.order: line.stop_on(line.order.line.asked.due) for line in changed if line.order.line.asked}
        by_stop = self._deliveries_at(list(dict.fromkeys(stops.values())), settings)
        for line in changed:
            order = line.order
            order.line.delivery_id = by_stop[stops[order]].id if order in stops else None
            if order.id is None:
                self._added[order.line.delivery_id].append(line)
            elif order.line.delivery_id:
                self._altered.add(order.line.delivery_id)
        self._deliveries = {delivery.id: delivery for delivery in by_stop.values()}
        if left := self._altered - self._deliveries.keys():
            self._deliveries |= {delivery.id: delivery for delivery in deliveries.deliveries_by_id(connection, left)}

    def _deliveries_at(self, stops: list[Stop], settings: Settings) -> dict[Stop, Delivery]:
        """A delivery starts on its supplier's terms of today, and keeps them while it has goods."""
        found = {delivery.stop: delivery for delivery in deliveries.deliveries_at(self._connection, set(stops))}
        empty = [stop for stop in stops if stop not in found or found[stop].shown_on is None]
        suppliers, new = suppliers_by_id(self._connection, {stop.supplier_id for stop in empty}), []
        for stop in empty:
            supplier = suppliers[stop.supplier_id]
            terms = supplier.delivery_cost, supplier.free_above, settings.money_places
            if stop in found:
                found[stop] = found[stop].on_terms(*terms)
            else:
                new.append(Delivery(0, **stop._asdict()).on_terms(*terms))
        self._charged = {delivery.id for delivery in found.values() if delivery.cost}
        return found | {delivery.stop: delivery for delivery in deliveries.add_deliveries(self._connection, new)}

    def book(self) -> None:
        # Orders that only join a delivery without a cost change nothing for the others, which need not be read.
        to_read = self._altered | self._charged
        stored = deliveries.cargo_of(self._connection, to_read)
        postings, saved = [], []
        for delivery in self._deliveries.values():
            cargo = stored[delivery.id] if delivery.id in to_read else list(map(_cargo, self._added[delivery.id]))
            papers = [purchase_order_id for load, purchase_order_id in cargo if load.stands]
            if delivery.is_fixed or (delivery.shown_on and delivery.id not in to_read):
                saved.append(delivery._replace(shown_on=min([delivery.shown_on or 0, *papers])))
                continue
            charges = delivery.charges()
            for (point_id, project, terms_id), posting in rebook(charges, [load for load, _ in cargo]):
                postings.append((PostedTo(point_id, self._today, project, terms_id), posting))
            saved.append(delivery.with_charges(charges)._replace(shown_on=min(papers, default=None)))
        deliveries.save_deliveries(self._connection, saved)
        add_postings(self._connection, postings)


def _cargo(line: _Line) -> Cargo:
    order, asked = line.order, line.order.line.asked
    assert asked is not None
    load = Load(
        line.point.id, order.terms_id, order.shares, asked.quantity, order.line.exactly(asked.price), order.stands
    )
    return Cargo(load, order.line.purchase_order_id or 0)
