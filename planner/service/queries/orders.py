"""The orders, with their names and values."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError, Notice
from planner.planning.advice import Concern, advise
from planner.planning.model import Status
from planner.planning.pack_prices import exact_price, exact_rebate
from planner.service.actor import Actor, Transaction
from planner.service.names import item_id_if_given
from planner.service.packs import Packing, read_packs
from planner.service.results import Listing
from planner.store.catalogue import key_of
from planner.store.orders import NamedOrder, named_orders, order_number
from planner.store.pack_prices import read_pack_prices
from planner.store.purchase_orders import purchase_order_number
from planner.store.stock import points_with_news
from planner.units import ONE, divide_rounded, from_cents, show, to_date, to_decimal, value_in_cents


class OrderRow(NamedTuple):
    order: str
    item: str
    name: str | None
    quantity: Decimal
    unit: str | None
    packs: Decimal | None
    supplier: str | None
    location: str
    ordered_on: date
    due: date
    status: str
    received: Decimal
    late: bool
    price: Decimal
    value: Decimal
    ref: str | None
    returned: Decimal
    delivery: str | None
    discount: Decimal
    note: str | None  # where a person has set it
    to_send: bool  # its supplier lacks news of it
    in_packs: str | None  # the item's named packs; `packs` counts its multiple
    pack_price: str | None
    assumed: Decimal  # the part of `received` that nobody has confirmed


def list_orders(
    actor: Actor,
    *,
    item: str | None = None,
    supplier: str | None = None,
    status: str | None = None,
    since: date | str | None = None,
    until: date | str | None = None,
    new: bool = False,
) -> Listing[OrderRow]:
    """Oldest first. `since` and `until` bound the day they were ordered.

    `new` keeps those still to be placed, by supplier: today's, unless `since` is given.
    """
    if status and status not in (known := [member.value for member in Status]):
        text = f"No order has the status {status!r}. Choose from {', '.join(known)}."
        raise InputError(text, code="bad_choice", field="status", choices=known)
    with actor.reading() as tx:
        item_id = item_id_if_given(tx, item)
        orders = named_orders(
            tx.connection,
            item_id=item_id,
            status=status or None,
            ordered=tx.period(since or ("today" if new else None), until),
            to_place=new,
        )
        warnings = list(_no_longer_needed(tx, orders)) if new else []
    if supplier:
        orders = [order for order in orders if key_of(order.supplier) == key_of(supplier)]
    return replace(order_listing(orders, by_supplier=new), warnings=warnings)


def _no_longer_needed(tx: Transaction, orders: list[NamedOrder]) -> Iterator[Notice]:
    """Only news since the run can have made them so."""
    ids = {order.id for order in orders}
    for point in tx.points_this_morning(points_with_news(tx.connection, ids, tx.today)):
        for advice in advise(point, tx.today, tx.policy):
            if advice.order and advice.order.id in ids and advice.concern in (Concern.CANCEL, Concern.REDUCE):
                text = f"{show(advice.quantity)} of {order_number(advice.order.id)} is no longer needed."
                yield Notice(f"{text} Cancel or change it before placing it.", "no_longer_needed")


def order_listing(orders: Iterable[NamedOrder], by_supplier: bool) -> Listing[OrderRow]:
    if by_supplier:
        orders = sorted(
            orders,
            key=lambda order: (not order.supplier, key_of(order.supplier), order.purchase_order_id or 0, order.item),
        )
    return Listing(OrderRow, list(map(order_row, orders)))


def order_row(order: NamedOrder) -> OrderRow:
    quantity = order.quantity - order.replaced
    packing, pack_prices = Packing(order.item, order.unit, read_packs(order.packs)), read_pack_prices(order.pack_prices)
    return OrderRow(
        order=order_number(order.id),
        item=order.item,
        name=order.name or None,
        quantity=to_decimal(quantity),
        unit=order.unit or None,
        packs=to_decimal(divide_rounded(quantity * ONE, order.multiple)) if order.multiple else None,
        supplier=order.supplier or None,
        location=order.location,
        ordered_on=to_date(order.ordered_on),
        due=to_date(order.due),
        status=order.status,
        received=to_decimal(order.received),
        late=order.late,
        price=to_decimal(order.price),
        value=from_cents(value_in_cents(quantity, exact_price(order.price, pack_prices))),
        ref=order.ref,
        returned=to_decimal(order.returned),
        delivery=purchase_order_number(order.purchase_order_id) if order.purchase_order_id else None,
        discount=from_cents(value_in_cents(quantity, exact_rebate(order.price, order.rebate, pack_prices))),
        note=order.note or None,
        to_send=bool(order.has_news),
        in_packs=packing.in_packs(quantity),
        pack_price=packing.pack_price(order.price, pack_prices),
        assumed=to_decimal(order.assumed),
    )
