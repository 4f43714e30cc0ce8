"""Deliveries. They follow their orders in the transaction that stores those, so the two never disagree."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, select

from planner.planning.deliveries import Charges, Load, rebook
from planner.planning.model import Order, Status, StockPoint
from planner.store import tables as t
from planner.store.bulk import (
    among,
    append_records,
    fetch,
    fetch_records,
    from_json,
    next_id,
    select_record,
    to_json,
    update_records,
    update_rows,
)
from planner.store.postings import PostedTo, add_postings
from planner.store.suppliers import supplier_by_id
from planner.units import BEGINNING, NEVER, Day, Money, Quantity, value_in_cents

_DELIVERY, _ORDER = t.deliveries.c, t.orders.c
_PLACE = ("supplier_id", "location_id", "due")  # what tells one delivery from another
_place_of = attrgetter(*_PLACE)
NOT_BY_US = 0  # in `placed_with`: a person placed the order without a purchase order of ours


class Delivery(NamedTuple):
    id: int
    supplier_id: int
    location_id: int
    due: Day
    cost: Money
    free_above: Money | None
    booked: str = "[]"
    has_come: bool = False
    lines: int = 0
    value: str = "0"
    is_unsent: bool = False
    versions: int = 0
    sent: str | None = None
    sent_at: str | None = None
    sent_to: str | None = None
    sending_at: str | None = None

    def charges(self) -> Charges:
        booked = {tuple(payer): amount for payer, amount in from_json(self.booked)}
        return Charges(self.cost, self.free_above, booked, bool(self.has_come))

    def sent_quantities(self) -> dict[int, Quantity]:
        """By order."""
        return dict(from_json(self.sent or "[]"))


class DeliveryLine(NamedTuple):
    order_id: int
    load: Load
    placed_with: int | None
    has_receipts: bool
    is_open: bool
    wanted: Quantity  # of an order closed short, only what came; its delivery is still charged as ordered


class _StoredLine(NamedTuple):
    id: int
    delivery_id: int
    stock_point_id: int
    terms_id: int
    shares: str
    quantity: Quantity
    received: Quantity
    status: str
    placed_with: int | None
    price: Money
    has_receipts: bool


_LINES = (
    select_record(
        _StoredLine, t.orders, price=t.terms.c.price - _ORDER.rebate, has_receipts=_ORDER.receipts.is_not(None)
    )
    .join_from(t.orders, t.terms)
    .where((_ORDER.status == Status.OPEN.value) | (_ORDER.received > 0))
)


def delivery_number(delivery_id: int) -> str:
    return f"DL-{delivery_id:06d}"


def load_deliveries(
    connection: Connection,
    *,
    ids: Collection[int] | None = None,
    due: tuple[Day, Day] = (BEGINNING, NEVER),
    unsent: bool = False,
    supplier_id: int | None = None,
) -> list[Delivery]:
    """By due date. Without `ids`, none that is empty and has nothing to tell its supplier."""
    conditions: list[ColumnElement[bool]] = [_DELIVERY.is_unsent] if unsent else []
    if ids is not None:
        conditions.append(among(connection, _DELIVERY.id, ids))
    else:
        conditions += [
            _DELIVERY.due.between(*due),
            (_DELIVERY.lines > 0) | (_DELIVERY.versions > 0) | _DELIVERY.has_come,
        ]
    if supplier_id:
        conditions.append(_DELIVERY.supplier_id == supplier_id)
    return _load(connection, *conditions)


def _load(connection: Connection, *conditions: ColumnElement[bool]) -> list[Delivery]:
    query = select_record(Delivery, t.deliveries).where(*conditions).order_by(_DELIVERY.due, _DELIVERY.id)
    return fetch_records(connection, Delivery, query)


def save_deliveries(connection: Connection, deliveries: Collection[Delivery]) -> None:
    changing = [name for name in Delivery._fields if name not in ("id", *_PLACE)]
    update_records(connection, t.deliveries, list(deliveries), only=changing)


def lines_of(connection: Connection, delivery_ids: Collection[int]) -> dict[int, list[DeliveryLine]]:
    """The orders that have come or are to come, oldest first."""
    lines: dict[int, list[DeliveryLine]] = defaultdict(list)
    if not delivery_ids:
        return lines
    query = _LINES.where(among(connection, _ORDER.delivery_id, delivery_ids))
    for stored in sorted(map(_StoredLine._make, fetch(connection, query)), key=attrgetter("id")):
        shares = dict(from_json(stored.shares))
        line = DeliveryLine(
            order_id=stored.id,
            load=Load(stored.stock_point_id, stored.terms_id, shares, stored.quantity, stored.price),
            placed_with=stored.placed_with,
            has_receipts=stored.has_receipts,
            is_open=stored.status == Status.OPEN,
            wanted=stored.received if stored.status == Status.CLOSED else stored.quantity,
        )
        lines[stored.delivery_id].append(line)
    return lines


def goods_on_their_way(
    connection: Connection, supplier_ids: Collection[int], today: Day
) -> dict[tuple[int, int], dict[Day, int]]:
    """By supplier and location: the value on each delivery that has not come, as a price times a quantity."""
    coming = _load(
        connection, among(connection, _DELIVERY.supplier_id, supplier_ids), _DELIVERY.due >= today, _DELIVERY.lines > 0
    )
    lines = lines_of(connection, [delivery.id for delivery in coming if delivery.free_above is not None])
    has_open = select(_ORDER.id).where(_ORDER.delivery_id == _DELIVERY.id, _ORDER.status == Status.OPEN.value).exists()
    awaited = set(
        connection.scalars(
            select(_DELIVERY.id).where(among(connection, _DELIVERY.id, [delivery.id for delivery in coming]), has_open)
        )
    )
    goods: dict[tuple[int, int], dict[Day, int]] = defaultdict(dict)
    for delivery in coming:
        if delivery.id in awaited:
            value = sum(line.load.quantity * line.load.price for line in lines[delivery.id])
            goods[delivery.supplier_id, delivery.location_id][delivery.due] = value
    return goods


def quantities_on(connection: Connection, delivery_id: int) -> dict[int, Quantity]:
    """By order."""
    return {line.order_id: line.wanted for line in lines_of(connection, [delivery_id])[delivery_id]}


def note_sent(
    connection: Connection, delivery_id: int, quantities: dict[int, Quantity], at: str, to: str | None
) -> None:
    """The delivery may have changed since `quantities` went out, and then stays unsent."""
    (delivery,) = load_deliveries(connection, ids=[delivery_id])
    delivery = delivery._replace(
        versions=delivery.versions + 1, sent=to_json(list(quantities.items())), sent_at=at, sent_to=to, sending_at=None
    )
    update_rows(connection, t.orders, ["placed_with"], [(delivery_id, order_id) for order_id in quantities])
    save_deliveries(
        connection, [delivery._replace(is_unsent=is_unsent(delivery, lines_of(connection, [delivery.id])[delivery.id]))]
    )


def is_unsent(delivery: Delivery, lines: Sequence[DeliveryLine]) -> bool:
    """Whether the supplier lacks news of it. Not so once a person has seen all of it come."""
    if lines and all(line.has_receipts and not line.is_open and line.wanted == line.load.quantity for line in lines):
        return False
    if delivery.versions:
        quantities = {line.order_id: line.wanted for line in lines}
        return not delivery.sent_at or delivery.sent_quantities() != quantities
    # The rest of a partly received order is news if it has moved here from a purchase order of ours.
    return any(line.placed_with != NOT_BY_US and (not line.has_receipts or _is_moved_rest(line)) for line in lines)


def _is_moved_rest(line: DeliveryLine) -> bool:
    return line.is_open and line.placed_with is not None


def _presume_sent(connection: Connection, delivery: Delivery) -> Delivery:
    """The supplier may have the mail that was never acknowledged, so what follows it has to be a revision."""
    quantities = quantities_on(connection, delivery.id)
    update_rows(connection, t.orders, ["placed_with"], [(delivery.id, order_id) for order_id in quantities])
    sent = to_json(list(quantities.items()))
    return delivery._replace(versions=delivery.versions + 1, sent=sent, sent_at=None, sent_to=None, sending_at=None)


def _brought_part(connection: Connection, delivery: Delivery, order: Order) -> bool:
    """A receipt from before its day belongs to an earlier delivery that the order may have left."""
    if not order.receipts:
        return False
    return max(receipt.day for receipt in order.receipts) >= delivery.due or not _load(
        connection,
        _DELIVERY.supplier_id == delivery.supplier_id,
        _DELIVERY.location_id == delivery.location_id,
        _DELIVERY.due.between(order.ordered_on, delivery.due - 1),
        _DELIVERY.has_come,
    )


class Loading:
    """Puts new and changed orders on their deliveries before they are stored, and books the cost afterwards."""

    def __init__(self, connection: Connection, points: Sequence[StockPoint]) -> None:
        self._connection = connection
        self._deliveries: dict[int, Delivery] = {}
        self._added: dict[int, list[tuple[StockPoint, Order]]] = defaultdict(list)
        self._changed: set[int] = set()
        changed = [
            (point, order)
            for point in points
            for order in point.journal.orders.values()
            if order.as_stored != order.on_delivery
        ]
        if changed:
            self._today = max(point.settled_through for point, _ in changed) + 1
            self._assign(changed)

    def _assign(self, changed: list[tuple[StockPoint, Order]]) -> None:
        connection = self._connection
        query = select(*t.terms.c["id", "supplier_id", "delivery_cost", "free_above", "price"])
        query = query.where(among(connection, t.terms.c.id, {order.terms_id for _, order in changed}))
        self._terms: dict[int, Any] = {row.id: row for row in connection.execute(query) if row.supplier_id}
        if not (changed := [(point, order) for point, order in changed if order.terms_id in self._terms]):
            return
        found = _load(
            connection,
            among(connection, _DELIVERY.supplier_id, {terms.supplier_id for terms in self._terms.values()}),
            among(connection, _DELIVERY.due, {order.due for _, order in changed}),
            among(connection, _DELIVERY.location_id, {point.location_id for point, _ in changed}),
        )
        found += load_deliveries(connection, ids={order.delivery_id for _, order in changed if order.delivery_id})
        known = {delivery.id: delivery for delivery in found}
        by_place = {_place_of(delivery): delivery for delivery in found}

        def touch(delivery: Delivery) -> Delivery:
            if delivery.id not in self._deliveries:
                self._deliveries[delivery.id] = _presume_sent(connection, delivery) if delivery.sending_at else delivery
            return self._deliveries[delivery.id]

        first_id = next_id(connection, t.deliveries)
        new: list[Delivery] = []
        for point, order in changed:
            terms, before = self._terms[order.terms_id], order.delivery_id
            if (place := (terms.supplier_id, point.location_id, order.due)) not in by_place:
                by_place[place] = Delivery(
                    id=first_id + len(new),
                    supplier_id=terms.supplier_id,
                    location_id=point.location_id,
                    due=order.due,
                    cost=terms.delivery_cost,
                    free_above=terms.free_above,
                )
                new.append(by_place[place])
            is_first = by_place[place].id not in self._deliveries
            delivery = touch(by_place[place])
            if is_first and not (delivery.lines or delivery.has_come or delivery.sent_quantities()):
                # A delivery starts on today's terms, which an order placed earlier does not have.
                now = terms if order.id is None else supplier_by_id(connection, terms.supplier_id)
                self._deliveries[delivery.id] = delivery._replace(cost=now.delivery_cost, free_above=now.free_above)
            order.delivery_id = delivery.id
            if order.id is None:
                self._added[delivery.id].append((point, order))
                continue
            self._changed.add(delivery.id)
            if before and before != delivery.id:
                left = touch(known[before])
                if _brought_part(connection, left, order):
                    self._deliveries[before] = left._replace(has_come=True)
                self._changed.add(before)
        append_records(connection, t.deliveries, new)

    def book(self) -> None:
        # Orders that only join a delivery without a cost change nothing for the others, which need not be read.
        whole = {
            delivery.id
            for delivery in self._deliveries.values()
            if delivery.id in self._changed or delivery.versions or (delivery.cost and delivery.lines)
        }
        stored = lines_of(self._connection, whole)
        postings, saved = [], []
        for delivery in self._deliveries.values():
            if delivery.id in whole:
                lines = stored[delivery.id]
                delivery = delivery._replace(lines=0, value="0", is_unsent=False)
            else:
                lines = [self._line(point, order) for point, order in self._added[delivery.id]]
            charges, loads = delivery.charges(), [line.load for line in lines]
            if not delivery.lines:
                for (point_id, project, terms_id), posting in rebook(charges, loads):
                    postings.append((PostedTo(point_id, self._today, project, terms_id), posting))
            saved.append(
                delivery._replace(
                    booked=to_json(list(charges.booked.items())),
                    lines=delivery.lines + len(lines),
                    value=str(
                        int(delivery.value) + sum(value_in_cents(line.wanted, line.load.price) for line in lines)
                    ),
                    is_unsent=delivery.is_unsent or is_unsent(delivery, lines),
                )
            )
        save_deliveries(self._connection, saved)
        add_postings(self._connection, postings)

    def _line(self, point: StockPoint, order: Order) -> DeliveryLine:
        price = self._terms[order.terms_id].price - order.rebate
        load = Load(point.id, order.terms_id, order.shares, order.quantity, price)
        placed_with = None if order.basis else NOT_BY_US
        return DeliveryLine(
            order.id or 0, load, placed_with, bool(order.receipts), order.status is Status.OPEN, order.quantity
        )
