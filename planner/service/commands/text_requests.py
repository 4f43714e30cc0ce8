"""Asking in free text, and answering. It is a question to the buyer, and no demand until it has an item."""

from dataclasses import replace
from datetime import date

from planner.errors import InputError
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.commands.demands import add_demand, check_due
from planner.service.names import Places, find_item
from planner.service.packs import Packing, number_and_unit
from planner.service.queries.text_requests import RequestRow, find_request, request_rows
from planner.service.results import Result
from planner.store.catalogue import key_of
from planner.store.text_requests import TextRequest, request_number, save_text_request, text_requests
from planner.units import show, to_date, to_decimal


def ask(
    actor: Actor,
    text: str,
    quantity: values.Number,
    due: date | str,
    *,
    project: str | None = None,
    note: str | None = None,
    overdue: bool = False,
) -> Result[RequestRow]:
    """The quantity may have any unit after it, as in `10 pairs`."""
    text, (number, unit) = values.name(text, "text"), number_and_unit(quantity)
    amount, note = values.quantity(number), values.text(note or "", "note") or None
    with actor.writing() as tx:
        day, project_id = tx.day(due, "due"), Places(tx).project(project).id if project else None
        check_due(tx, day, overdue)
        request = TextRequest(text, amount, unit, day, project_id, note, actor.user, tx.today)
        for other in text_requests(tx.connection, status="open"):
            if (key_of(other.text), other.due, other.project_id) == (key_of(text), day, project_id):
                tx.doubt(f"{request_number(other.id)} asks for {text} on that day already.", "twin_request", "text")
        return _saved(tx, request)


def answer(
    actor: Actor,
    request: str,
    *,
    item: str | None = None,
    decline: str | None = None,
    quantity: values.Number | None = None,
) -> Result[RequestRow]:
    """With an item it becomes a demand in the asker's name. `quantity` is for one that is counted otherwise."""
    if (item is None) == (decline is None) or (item is None and quantity is not None):
        text = "A request is either given an item or declined with a reason. Choose one."
        raise InputError(text, code="conflicting_choices", field="item", choices=("item", "decline"))
    with actor.together(writing=True) as moment, moment.writing() as tx:
        asked = _still_open(tx, request)._replace(answered_by=actor.user, answered_on=tx.today)
        if item is None:
            if not (reason := values.text(decline, "decline")):
                raise InputError("Say why, so that the site knows what to do.", code="missing_value", field="decline")
            return _saved(tx, asked._replace(status="declined", reason=reason))
        entered = add_demand(
            replace(moment, user=asked.asked_by),
            item,
            _in_units_of(tx, asked, item) if quantity is None else quantity,
            to_date(asked.due),
            project=request_rows(tx, [asked])[0].project,
            note=asked.note,
            overdue=asked.due < tx.today,
        )
        tx.warnings += entered.warnings
        return _saved(tx, asked._replace(status="answered", ref=entered.value.demand.ref))


def _in_units_of(tx: Transaction, asked: TextRequest, item: str) -> values.Number:
    if not asked.unit:
        return to_decimal(asked.quantity)
    packing, amount = Packing.of(find_item(tx, item)), f"{show(asked.quantity)} {asked.unit}"
    try:
        return packing.in_units(amount)
    except InputError:
        text = (
            f"They asked for {amount}, and {packing.item} is counted in {packing.unit or 'units'}. Give the quantity."
        )
        raise InputError(text, code="other_unit", field="quantity") from None


def withdraw(actor: Actor, request: str) -> Result[RequestRow]:
    with actor.writing() as tx:
        asked = _still_open(tx, request)
        return _saved(tx, asked._replace(status="withdrawn", answered_by=actor.user, answered_on=tx.today))


def _still_open(tx: Transaction, typed: str) -> TextRequest:
    asked = find_request(tx, typed)
    if asked.status != "open":
        text = f"{request_number(asked.id)} was {asked.status} by {asked.answered_by} already."
        text += f" It is now {asked.ref}: change or cancel that." if asked.ref else " If it is needed, ask anew."
        raise InputError(text, code="already_answered", field="request")
    return asked


def _saved(tx: Transaction, request: TextRequest) -> Result[RequestRow]:
    return tx.result(request_rows(tx, [save_text_request(tx.connection, request)])[0])
