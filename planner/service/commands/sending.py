"""Sending a delivery's purchase order to its supplier. Only a person does this, and each version goes once."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from planner.errors import InputError, PlannerError
from planner.files.writing.purchase_files import write_purchase_order
from planner.files.writing.purchase_order import PurchaseOrder
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.names import find_delivery
from planner.service.queries.deliveries import draw_up
from planner.service.results import Result
from planner.service.settings import Settings
from planner.store.deliveries import Delivery, delivery_number, note_sent, quantities_on, save_deliveries
from planner.store.events import Event
from planner.store.orders import points_of_orders
from planner.units import Quantity, to_date

_LONGEST_MAIL = timedelta(minutes=16)  # what `mailing` allows a server


class Sent(NamedTuple):
    title: str
    to: str | None

    def __str__(self) -> str:
        return f"{self.title} was sent to {self.to}." if self.to else f"{self.title} is recorded as placed."


def send(actor: Actor, delivery: str, *, by_hand: bool = False) -> Result[Sent]:
    """`by_hand` records that the buyer has placed it another way."""
    with (actor.writing if by_hand else actor.reading)() as tx:
        found = find_delivery(tx, delivery)
        _require_unsent(found)
        document, quantities = draw_up(tx, found), quantities_on(tx.connection, found.id)
        if by_hand:
            _record(tx, found, document, quantities, None)
            return Result(Sent(document.title, None), [])
        address = _mail_address(tx, found, document)
    _mail(actor, tx.settings, found, document, quantities, address)
    with actor.writing() as recording:
        _record(recording, found, document, quantities, address)
    return tx.result(Sent(document.title, address))


def _require_unsent(delivery: Delivery) -> None:
    if not delivery.is_unsent and (delivery.versions or delivery.lines):
        when = f" on {delivery.sent_at[:10]}" if delivery.sent_at else ""
        how = f"sent to {delivery.sent_to}" if delivery.sent_to else "placed by hand"
        text = f"{delivery_number(delivery.id)} was {how}{when}, and has not changed. Nothing was sent."
        raise InputError(text, code="already_sent", field="delivery")


def _mail_address(tx: Transaction, delivery: Delivery, document: PurchaseOrder) -> str:
    if not document.supplier.email:
        text = f"{document.supplier.name} has no mail address. Give it one, or place the order another way."
        raise InputError(text, code="no_supplier_mail", field="email")
    if not (tx.settings["smtp_host"] and tx.settings["mail_from"]):
        text = "Mail needs a server and a sender. Set smtp_host and mail_from, or place the order another way."
        raise InputError(text, code="no_mail_server", field="smtp_host")
    if delivery.due < tx.today and not delivery.versions:
        text = f"{document.number} was due on {to_date(delivery.due)}. Give its orders a new date."
        raise InputError(text, code="delivery_has_passed", field="delivery")
    if delivery.sending_at and datetime.now(UTC) - datetime.fromisoformat(delivery.sending_at) < _LONGEST_MAIL:
        raise InputError(
            f"{document.number} is being sent, or may have been. Ask the supplier whether it came.",
            code="being_sent",
            field="delivery",
        )
    return document.supplier.email


def _mail(
    actor: Actor,
    settings: Settings,
    delivery: Delivery,
    document: PurchaseOrder,
    quantities: dict[int, Quantity],
    address: str,
) -> None:
    from planner.service.mailing import send_mail

    claimed = False

    def mark(sending_at: str | None) -> None:
        with actor.writing() as tx:
            now = find_delivery(tx, document.number)
            if not claimed and (now != delivery or quantities_on(tx.connection, now.id) != quantities):
                text = f"{document.number} was changed or sent meanwhile, so nothing was sent now. Look at it again."
                raise InputError(text, code="changed_meanwhile", field="delivery")
            save_deliveries(tx.connection, [now._replace(sending_at=sending_at)])

    def claim(_: list[str]) -> None:
        nonlocal claimed
        mark(values.moment(datetime.now(UTC)))
        claimed = True

    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            files = [Path(folder) / f"{document.file_name}.{kind}" for kind in ("pdf", "xlsx")]
            for file in files:
                write_purchase_order(file, document)
            message_id = f"planner.{document.file_name}.{document.due}"
            outcome = send_mail(
                settings, [address], document.subject, document.as_text(), files, message_id, before_sending=claim
            )
        if outcome.refused:
            text = f"{address} was refused ({outcome.refused[address]}), so nothing was sent. Check the address."
            raise PlannerError(text, code="mail_refused", field="email")
    except PlannerError:  # nobody has the mail
        if claimed:
            mark(delivery.sending_at)
        raise
    if outcome.unknown:
        text = f"The mail server never acknowledged {document.number}. Ask the supplier whether it came."
        raise PlannerError(text, code="being_sent", field="delivery")


def _record(
    tx: Transaction, delivery: Delivery, document: PurchaseOrder, quantities: dict[int, Quantity], to: str | None
) -> None:
    note_sent(tx.connection, delivery.id, quantities, tx.author.entered_at, to)
    how = f"sent to {to}" if to else "placed by hand"
    points = points_of_orders(tx.connection, quantities)
    tx.record(Event(f"{document.title} {how}", point_id, order_id) for order_id, point_id in points.items())
