"""The deliveries, and the purchase order of each."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.files.writing.purchase_order import Party, PurchaseLine, PurchaseOrder
from planner.planning.model import Status
from planner.service.actor import Actor, Transaction
from planner.service.names import find_delivery, find_supplier
from planner.service.results import Listing, Result
from planner.store.catalogue import location_addresses, location_names
from planner.store.deliveries import NOT_BY_US, Delivery, delivery_number, load_deliveries
from planner.store.orders import NamedOrder, named_orders, order_number
from planner.store.suppliers import supplier_by_id, suppliers_by_key
from planner.units import ONE, Quantity, from_cents, show, to_date, to_decimal, value_in_cents


class DeliveryRow(NamedTuple):
    delivery: str
    supplier: str
    location: str
    due: date
    orders: int
    value: Decimal
    delivery_cost: Decimal
    sent_at: str | None  # none while the supplier lacks news of it
    state: str


def list_deliveries(
    actor: Actor,
    *,
    unsent: bool = False,
    supplier: str | None = None,
    since: date | str | None = None,
    until: date | str | None = None,
) -> Listing[DeliveryRow]:
    """By due date, which `since` and `until` bound."""
    with actor.reading() as tx:
        supplier_id = find_supplier(tx, supplier).id if supplier else None
        found = load_deliveries(tx.connection, due=tx.period(since, until), unsent=unsent, supplier_id=supplier_id)
        return Listing(DeliveryRow, delivery_rows(tx, found))


def delivery_rows(tx: Transaction, deliveries: Sequence[Delivery]) -> list[DeliveryRow]:
    suppliers = {one.id: one.name for one in suppliers_by_key(tx.connection).values()}
    locations = location_names(tx.connection)
    return [
        DeliveryRow(
            delivery=delivery_number(one.id),
            supplier=suppliers[one.supplier_id],
            location=locations[one.location_id],
            due=to_date(one.due),
            orders=one.lines,
            value=from_cents(int(one.value)),
            delivery_cost=_charge(one),
            sent_at=None if one.is_unsent else one.sent_at,
            state=_state(one),
        )
        for one in deliveries
    ]


def _charge(delivery: Delivery) -> Decimal:
    return from_cents(value_in_cents(ONE, sum(delivery.charges().booked.values())))


def _state(delivery: Delivery) -> str:
    if delivery.is_unsent and delivery.sending_at:
        return "may be sent"
    if delivery.is_unsent:
        return "changed" if delivery.versions else "unsent"
    if not (delivery.lines or delivery.has_come):
        return "cancelled"
    return "sent" if delivery.sent_to else "placed by hand"


def purchase_order(actor: Actor, delivery: str) -> Result[PurchaseOrder]:
    with actor.reading() as tx:
        return tx.result(draw_up(tx, find_delivery(tx, delivery)))


def draw_up(tx: Transaction, delivery: Delivery) -> PurchaseOrder:
    """What the supplier is to be told next; or, if there is no news, a copy of what it was told."""
    sent, number = delivery.sent_quantities(), delivery_number(delivery.id)
    on_board = named_orders(tx.connection, delivery_ids=[delivery.id])
    standing = [order for order in on_board if order.status == Status.OPEN or order.received]
    gone = named_orders(tx.connection, ids=sent.keys() - {order.id for order in standing})
    if not (standing or delivery.versions):
        raise InputError(f"{number} has no orders left, and was never sent.", code="empty_delivery", field="delivery")
    supplier, settings = supplier_by_id(tx.connection, delivery.supplier_id), tx.settings
    place = Party(
        location := location_names(tx.connection)[delivery.location_id],
        location_addresses(tx.connection)[delivery.location_id],
    )
    if not settings["company_name"]:
        tx.warn("The purchase order lacks your company's name.", "no_company_name", "company_name")
    if place.name == "main":
        place = Party(settings["company_name"] or place.name, place.address or settings["company_address"])
    if not place.address:
        tx.warn(f"The purchase order lacks the address of {place.name}.", "no_address", "address", location=location)
    is_new = bool(delivery.is_unsent)
    return PurchaseOrder(
        number=number,
        revision=delivery.versions if is_new else max(0, delivery.versions - 1),
        is_copy=not is_new or bool(delivery.sending_at),
        dated=to_date(tx.today),
        due=to_date(delivery.due),
        buyer=Party(settings["company_name"] or "", settings["company_address"], (settings["mail_from"] or [None])[0]),
        supplier=Party(supplier.name, supplier.address, supplier.email),
        place=place,
        lines=list(_lines(delivery, standing, gone)),
        delivery_cost=_charge(delivery),
        currency=settings["currency"] or "",
    )


def _lines(delivery: Delivery, standing: list[NamedOrder], gone: list[NamedOrder]) -> Iterator[PurchaseLine]:
    sent = delivery.sent_quantities()
    for order in standing:
        yield _line(
            order,
            order.received if order.status == Status.CLOSED else order.quantity,
            _remark(delivery, order, sent.get(order.id)),
        )
    for order in gone:
        moved = order.delivery_id != delivery.id and order.status != Status.CANCELLED
        fate = f"Moved to {delivery_number(order.delivery_id or 0)}, {to_date(order.due)}" if moved else "Cancelled"
        yield _line(order, 0, f"{fate}; was {show(sent[order.id])}")


def _remark(delivery: Delivery, order: NamedOrder, sent: Quantity | None) -> str:
    if order.status == Status.CLOSED:
        return f"Delivered; the other {show(order.quantity - order.received)} is cancelled"
    if order.status == Status.RECEIVED and not order.assumed:
        return "Already delivered: not a new order"
    if sent is not None:
        return "" if sent == order.quantity else f"Changed from {show(sent)}"
    if order.placed_with == delivery.id:
        return "Back on this order"
    if order.placed_with:
        came = f"; {show(order.received)} has come" if order.received and order.status == Status.OPEN else ""
        return f"Moved here from {delivery_number(order.placed_with)}: not a new order{came}"
    if order.placed_with == NOT_BY_US or order.ref:
        return f"Already ordered{f' as {order.ref}' if order.ref else ''}: not a new order"
    return "New line" if delivery.versions else ""


def _line(order: NamedOrder, quantity: Quantity, remark: str) -> PurchaseLine:
    return PurchaseLine(
        order=order_number(order.id),
        item=order.item,
        name=order.name,
        quantity=to_decimal(quantity),
        unit=order.unit,
        price=to_decimal(order.paid),
        value=from_cents(value_in_cents(quantity, order.paid)),
        remark=remark,
    )
