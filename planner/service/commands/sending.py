"""Sending a purchase order to its supplier. Only a person does this, and each revision goes once."""

import secrets
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple

from planner.errors import InputError, PlannerError
from planner.files.writing.purchase_files import font_warnings, write_purchase_order
from planner.files.writing.purchase_order import Paper
from planner.planning.agreement import has_news
from planner.planning.model import Order
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands import copies
from planner.service.names import find_purchase_order
from planner.service.queries.papers import Sheet, draw_up, frozen_copy, load_sheet, needs_new_copy
from planner.service.results import Result
from planner.store.orders import order_number
from planner.store.suppliers import suppliers_by_id
from planner.store.terms import terms_by_id
from planner.units import Day, to_date

if TYPE_CHECKING:
    from collections.abc import Callable

    from planner.service.mailing import Outcome

_LONGEST_MAIL = timedelta(minutes=16)  # what `mailing` allows a server


class Sent(NamedTuple):
    title: str
    to: str | None

    def __str__(self) -> str:
        return f"{self.title} was sent to {self.to}." if self.to else f"{self.title} is recorded as placed."


def send(actor: Actor, delivery: str, *, by_hand: bool = False, again: bool = False) -> Result[Sent]:
    """`by_hand` records that the buyer has placed it another way. `again` mails the last copy once more."""
    if by_hand and again:
        text = "A copy is either mailed again or placed by hand. Choose one."
        raise InputError(text, code="conflicting_choices", field="again", choices=("again", "by-hand"))
    if by_hand:
        with actor.writing() as tx:
            sheet = load_sheet(tx, find_purchase_order(tx, delivery))
            paper = _next_paper(tx, sheet)
            _doubt_dates(tx, sheet)
            copies.confirm(tx, copies.claim(tx, sheet, paper).copy, paper, None)
        return tx.result(Sent(paper.title, None))
    return _mail_again(actor, delivery) if again else _mail(actor, delivery)


def _next_paper(tx: Transaction, sheet: Sheet) -> Paper:
    stored, standing, last = sheet.overview.paper, sheet.overview.standing, sheet.overview.last_copy
    if standing.state == "may be sent":
        if needs_new_copy(tx, sheet):
            return draw_up(tx, sheet)
        return _addressed(tx, sheet, frozen_copy(tx, stored, stored.copies - 1))
    if standing.state in ("unsent", "changed") or (standing.state == "cancelled" and not last):
        return draw_up(tx, sheet)
    when = f" on {last.sent_at[:10]}" if last and last.sent_at else ""
    how = f"sent to {last.sent_to}" if last and last.sent_to else "placed by hand"
    text = f"{sheet.number} was {how}{when}, and has not changed. Nothing was sent."
    raise InputError(text, code="already_sent", field="delivery")


def _addressed(tx: Transaction, sheet: Sheet, paper: Paper) -> Paper:
    """An earlier copy, for the supplier's mail address as it is now."""
    supplier_id = sheet.overview.paper.supplier_id
    email = suppliers_by_id(tx.connection, [supplier_id])[supplier_id].email
    return replace(paper, supplier=replace(paper.supplier, email=email))


def _mail(actor: Actor, delivery: str) -> Result[Sent]:
    with actor.reading() as tx:
        sheet = load_sheet(tx, find_purchase_order(tx, delivery))
        paper = _next_paper(tx, sheet)
        _require_mail(tx, paper)
        _check_dates(tx, sheet)
        _require_not_on_its_way(sheet)
    claimed: copies.Claim | None = None

    def claim(_: list[str]) -> None:
        nonlocal claimed
        with actor.writing() as claiming:
            now = load_sheet(claiming, find_purchase_order(claiming, delivery))
            if now.overview.last_copy != sheet.overview.last_copy or _next_paper(claiming, now) != paper:
                text = f"{paper.number} was changed or sent meanwhile, so nothing was sent now. Look at it again."
                raise InputError(text, code="changed_meanwhile", field="delivery")
            found = copies.claim(claiming, now, paper)
        claimed = found

    try:
        outcome = _hand_over(tx, paper, f"planner.{paper.file_name}.{paper.due}", claim)
    except PlannerError:  # nobody has the mail
        if claimed:
            with actor.writing() as withdrawing:
                copies.withdraw(withdrawing, claimed, paper)
        raise
    assert claimed is not None
    to = _served(paper, outcome)
    with actor.writing() as recording:
        copies.confirm(recording, claimed.copy, paper, to)
    return tx.result(Sent(paper.title, to))


def _mail_again(actor: Actor, delivery: str) -> Result[Sent]:
    with actor.reading() as tx:
        sheet = load_sheet(tx, find_purchase_order(tx, delivery))
        last = sheet.overview.last_copy
        if last is None or sheet.overview.standing.has_news:
            state = "has changed since its last copy" if last else "has never been sent from here"
            raise InputError(f"{sheet.number} {state}. Send it as it is now.", code="no_copy_to_repeat", field="again")
        paper = _addressed(tx, sheet, frozen_copy(tx, sheet.overview.paper, last.revision))
        _require_mail(tx, paper)
    # With the first mail's id, a mailbox would drop it as a duplicate.
    outcome = _hand_over(tx, paper, f"planner.{paper.file_name}.copy-{secrets.token_hex(6)}", lambda _: None)
    to = _served(paper, outcome)
    with actor.writing() as recording:
        copies.confirm(recording, last, paper, to)
    return tx.result(Sent(f"A copy of {paper.title[0].lower()}{paper.title[1:]}", to))


def _require_mail(tx: Transaction, paper: Paper) -> None:
    if not paper.supplier.email:
        text = f"{paper.supplier.name} has no mail address. Give it one, or place the order another way."
        raise InputError(text, code="no_supplier_mail", field="email")
    if not tx.settings.can_mail:
        text = "Mail needs a server and a sender. Set smtp_host and mail_from, or place the order another way."
        raise InputError(text, code="no_mail_server", field="smtp_host")


def _too_soon(tx: Transaction, sheet: Sheet) -> tuple[list[Order], Day]:
    """The lines that ask for something new inside the lead time, and the earliest day for all that is new."""
    tight, earliest = [], tx.today
    for order in sheet.orders:
        agreed = order.line.agreed
        asks_for_more = agreed is None or order.due < agreed.due or order.quantity > agreed.quantity
        if order.outstanding and has_news(order) and asks_for_more:
            terms = terms_by_id(tx.connection, order.terms_id)
            soonest = tx.policy.calendar_of(terms).earliest_delivery(tx.today, terms.lead_days)
            earliest = max(earliest, soonest)
            if order.due < soonest:
                tight.append(order)
    return tight, earliest


def _doubt_dates(tx: Transaction, sheet: Sheet) -> None:
    """It may have been placed long before it is recorded, so nothing is refused."""
    tight, earliest = _too_soon(tx, sheet)
    if not tight:
        return
    due = min(order.due for order in tight)
    if due < tx.today:
        then = "is taken to have come" if tx.policy.assume_receipts else "is overdue"
        text = f"{sheet.number} was due on {to_date(due)}, so once placed it {then}."
        text += f" If it is placed only now, give it a new date instead; the earliest is {to_date(earliest)}."
    else:
        text = f"{to_date(due)} is inside the lead time: the earliest is {to_date(earliest)}."
        text += " The site will count on it, so be sure that the supplier can make it."
    tx.doubt(text, "short_lead_time", "due")


def _check_dates(tx: Transaction, sheet: Sheet) -> None:
    is_first = not sheet.overview.paper.copies
    if is_first and not any(order.outstanding or has_news(order) for order in sheet.orders):
        text = (
            f"Nothing on {sheet.number} is still to come, so it cannot be mailed. If it never came, give it a new date."
        )
        raise InputError(text, code="delivery_has_passed", field="delivery", delivery=sheet.number, earliest="DATE")
    tight, earliest = _too_soon(tx, sheet)
    if is_first and any(order.due < tx.today for order in tight):
        text = (
            f"{sheet.number} was due on {to_date(min(order.due for order in tight))}, so nothing was sent. "
            f"Give it a new date; the earliest is {to_date(earliest)}."
        )
        day = str(to_date(earliest))
        raise InputError(
            text, code="delivery_has_passed", field="due", choices=[day], delivery=sheet.number, earliest=day
        )
    if tight:
        numbers = values.first_few([order_number(order.id) for order in tight])
        text = f"The lead time is too short for {numbers}: the earliest is {to_date(earliest)}. Ask the supplier."
        tx.warn(text, "short_lead_time", "due")


def _require_not_on_its_way(sheet: Sheet) -> None:
    last = sheet.overview.last_copy
    if sheet.overview.standing.state != "may be sent" or not (last and last.sending_at):
        return
    if datetime.now(UTC) - datetime.fromisoformat(last.sending_at) < _LONGEST_MAIL:
        text = f"{sheet.number} is being sent, or may have been. Ask the supplier whether it came."
        raise InputError(text, code="being_sent", field="delivery")


def _hand_over(tx: Transaction, paper: Paper, message_id: str, claim: "Callable[[list[str]], None]") -> "Outcome":
    """Raises only where it is certain that nobody has the mail."""
    from planner.service.mailing import refusal, send_mail

    recipients = [address.strip() for address in (paper.supplier.email or "").split(",")]
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        files = [Path(folder) / f"{paper.file_name}.{kind}" for kind in ("pdf", "xlsx")]
        for file in files:
            write_purchase_order(file, paper)
        outcome = send_mail(
            tx.settings, recipients, paper.subject, paper.as_text(), files, message_id, before_sending=claim
        )
    refusals = [refusal(address, reason) for address, reason in outcome.refused.items()]
    if not (outcome.served or outcome.unknown):
        first, *others = refusals
        raise PlannerError.of(replace(first, text=f"Nothing was sent. {first.text}", details=tuple(others)))
    tx.warnings += [*refusals, *font_warnings(paper)]
    return outcome


def _served(paper: Paper, outcome: "Outcome") -> str:
    if not outcome.served:
        text = f"The mail server never acknowledged {paper.number}. Ask the supplier whether it came."
        raise PlannerError(text, code="being_sent", field="delivery")
    return ", ".join(outcome.served)
