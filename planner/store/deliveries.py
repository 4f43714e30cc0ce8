"""The lorries, and the freight that is booked for each."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, select

from planner.planning.deliveries import Charges, Load
from planner.planning.lines import Asked
from planner.planning.pack_prices import exact_price
from planner.store import tables as t
from planner.store.bulk import (
    among,
    append_records,
    fetch_records,
    from_json,
    select_record,
    to_json,
    update_records,
)
from planner.store.orders import IS_OPEN, STANDS
from planner.store.pack_prices import read_pack_prices
from planner.units import Day, Money

_DELIVERY, _ORDER = t.deliveries.c, t.orders.c


class Stop(NamedTuple):
    """What tells one delivery from another."""

    supplier_id: int
    location_id: int
    due: Day


class Delivery(NamedTuple):
    id: int
    supplier_id: int
    location_id: int
    due: Day
    cost: Money = 0
    free_above: Money | None = None
    money_places: int = 2
    booked: str = "[]"
    is_fixed: bool = False
    shown_on: int | None = None  # the oldest purchase order with goods on it

    @property
    def stop(self) -> Stop:
        return Stop(self.supplier_id, self.location_id, self.due)

    def on_terms(self, cost: Money, free_above: Money | None, money_places: int) -> "Delivery":
        return self._replace(cost=cost, free_above=free_above, money_places=money_places)

    def charges(self) -> Charges:
        booked = {tuple(payer): amount for payer, amount in from_json(self.booked)}
        return Charges(self.cost, self.free_above, self.money_places, booked, self.is_fixed)

    def with_charges(self, charges: Charges) -> "Delivery":
        return self._replace(booked=to_json(list(charges.booked.items())))


class Cargo(NamedTuple):
    load: Load
    purchase_order_id: int


def deliveries_at(connection: Connection, stops: Collection[Stop]) -> list[Delivery]:
    near = _find(
        connection,
        among(connection, _DELIVERY.supplier_id, {stop.supplier_id for stop in stops}),
        among(connection, _DELIVERY.due, {stop.due for stop in stops}),
    )
    return [delivery for delivery in near if delivery.stop in stops]


def deliveries_by_id(connection: Connection, ids: Collection[int] | None) -> list[Delivery]:
    return _find(connection) if ids is None else _find(connection, among(connection, _DELIVERY.id, ids))


def deliveries_shown_on(connection: Connection, purchase_order_ids: Collection[int]) -> list[Delivery]:
    return _find(connection, among(connection, _DELIVERY.shown_on, purchase_order_ids))


def _find(connection: Connection, *conditions: ColumnElement[bool]) -> list[Delivery]:
    query = select_record(Delivery, t.deliveries).where(*conditions).order_by(_DELIVERY.id)
    return fetch_records(connection, Delivery, query)


def add_deliveries(connection: Connection, deliveries: Sequence[Delivery]) -> list[Delivery]:
    """Returns them with their ids."""
    ids = append_records(connection, t.deliveries, deliveries)
    return [delivery._replace(id=new_id) for delivery, new_id in zip(deliveries, ids, strict=True)]


def save_deliveries(connection: Connection, deliveries: Sequence[Delivery]) -> None:
    update_records(
        connection, t.deliveries, deliveries, only=("cost", "free_above", "money_places", "booked", "shown_on")
    )


def cargo_of(connection: Connection, delivery_ids: Collection[int]) -> dict[int, list[Cargo]]:
    """By delivery, oldest first."""
    found: dict[int, list[Cargo]] = defaultdict(list)
    if not delivery_ids:
        return found
    columns = _ORDER["delivery_id", "purchase_order_id", "stock_point_id", "terms_id", "shares", "asked", "pack_prices"]
    query = select(*columns, STANDS.label("stands")).where(among(connection, _ORDER.delivery_id, delivery_ids))
    for row in connection.execute(query.order_by(_ORDER.id)):
        asked, shares = Asked(*from_json(row.asked)), dict(from_json(row.shares))
        price = exact_price(asked.price, read_pack_prices(row.pack_prices))
        load = Load(row.stock_point_id, row.terms_id, shares, asked.quantity, price, row.stands)
        found[row.delivery_id].append(Cargo(load, row.purchase_order_id))
    return found


def goods_on_their_way(
    connection: Connection, supplier_ids: Collection[int], today: Day
) -> dict[tuple[int, int], dict[Day, int]]:
    """By supplier and location: the days that a new order can ride along on, with the value that comes then.

    The value is a price times a quantity, and matters only where it can make the freight free.
    """
    has_open = select(_ORDER.id).where(_ORDER.delivery_id == _DELIVERY.id, IS_OPEN).exists()
    coming = _find(connection, among(connection, _DELIVERY.supplier_id, supplier_ids), _DELIVERY.due >= today, has_open)
    cargo = cargo_of(connection, [delivery.id for delivery in coming if delivery.free_above is not None])
    goods: dict[tuple[int, int], dict[Day, int]] = defaultdict(dict)
    for delivery in coming:
        value = sum(int(load.quantity * load.price) for load, _ in cargo[delivery.id])
        goods[delivery.supplier_id, delivery.location_id][delivery.due] = value
    # An order that is only taken as placed still brings a lorry on its new day, though its freight stays on the old.
    moved = (
        select(
            _ORDER.supplier_id, _DELIVERY.location_id, _ORDER.due, _ORDER.quantity, _ORDER.price, _DELIVERY.free_above
        )
        .join_from(t.orders, t.deliveries)
        .where(IS_OPEN, _ORDER.due >= today, _ORDER.due != _DELIVERY.due, _ORDER.agreed.is_(None))
        .where(among(connection, _ORDER.supplier_id, supplier_ids))
    )
    for row in connection.execute(moved):
        days = goods[row.supplier_id, row.location_id]
        days[row.due] = days.get(row.due, 0) + (0 if row.free_above is None else row.quantity * row.price)
    return goods
