"""Getting each run's orders and the page to the buyer, by folder and by mail.

A dispatch is stored after the run and kept apart from it, so it can fail and be tried again without
undoing or repeating anything. Each order is in exactly one dispatch of each channel.

The run lock can be lost unnoticed, so each decision to send is made again under the write lock.
"""

import logging
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import NamedTuple

from planner.errors import Notice, PlannerError
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.nightly import mail
from planner.service.nightly.recipients import (
    OWED,
    SENDING,
    SERVED,
    UNKNOWN,
    all_are_served,
    in_state,
    marked,
    state_of,
)
from planner.service.queries.orders import OrderRow, order_listing
from planner.service.results import Listing
from planner.service.settings import Settings
from planner.store import dispatches
from planner.store.dispatches import Dispatch
from planner.store.orders import named_orders
from planner.units import to_date

log = logging.getLogger("planner")

Render = Callable[[Actor], str]  # makes the HTML page; passed in because reports stand above services
_CHANNELS = {"folder": "report_folder", "mail": "mail_to"}
_ROUND_SECONDS = 60  # no further mail is begun after this, so that a slow server cannot keep a run waiting


class Parcel(NamedTuple):
    label: str
    orders: Listing[OrderRow]
    page: str


def dispatch_orders(actor: Actor, render: Render, stopping: threading.Event | None = None) -> bool:
    """The caller holds the run lock. Returns whether nothing is left to try again."""
    stopping = stopping or threading.Event()
    with actor.reading() as tx:
        any_due = bool(_due(tx))
    if any_due:
        with _writing(actor) as tx:
            dispatches.add_dispatches(tx.connection, _due(tx))
    with actor.reading() as tx:
        waiting = waiting_dispatches(tx)
    page = cache(lambda: render(actor))
    folders = [dispatch for dispatch in waiting if dispatch.channel == "folder"]
    mails = [dispatch for dispatch in waiting if dispatch.channel == "mail"]
    done = [_attempt(actor, dispatch, page, stopping) for dispatch in folders]
    ends = time.monotonic() + _ROUND_SECONDS
    # The least tried first, so that one which keeps failing cannot starve tonight's.
    for dispatch in sorted(mails, key=lambda dispatch: dispatch.attempts):
        done.append(_attempt(actor, dispatch, page, stopping))
        if stopping.is_set() or time.monotonic() > ends:
            break
    return all(done) and len(done) == len(waiting)


def waiting_dispatches(tx: Transaction) -> list[Dispatch]:
    return [dispatch for dispatch in dispatches.unsent_dispatches(tx.connection) if dispatch.channel in _channels(tx)]


def label(tx: Transaction, dispatch: Dispatch) -> str:
    """The date, numbered from the second dispatch of a day on."""
    number = dispatches.number_in_its_day(tx.connection, dispatch)
    day = to_date(dispatch.day)
    return f"{day}-{number}" if number > 1 else str(day)


@contextmanager
def _writing(actor: Actor) -> Iterator[Transaction]:
    """Without the check of the date, since sending books nothing."""
    with actor.database.writing() as connection:
        yield Transaction(connection, actor)


def _due(tx: Transaction) -> list[Dispatch]:
    return [new for channel in _channels(tx) if (new := _next_dispatch(tx, channel))]


def _channels(tx: Transaction) -> list[str]:
    return [channel for channel, setting in _CHANNELS.items() if tx.settings.texts[setting]]


def _next_dispatch(tx: Transaction, channel: str) -> Dispatch | None:
    """One for each night, and one more whenever a later run that day has committed orders."""
    day = tx.books.last_run_day
    if day is None:
        return None
    previous = dispatches.latest_dispatch(tx.connection, channel)
    # Orders from before the channel was set up have been placed already.
    after = previous.last_order if previous else dispatches.last_order_before(tx.connection, day)
    last = dispatches.last_committed_order(tx.connection, after)
    if previous and previous.day == day and last is None:
        return None
    return Dispatch(channel, day, after_order=after, last_order=last or after)


def _attempt(actor: Actor, dispatch: Dispatch, page: Callable[[], str], stopping: threading.Event) -> bool:
    """Returns whether there is nothing to try again."""
    with actor.reading() as tx:
        dispatch = dispatches.load_dispatch(tx.connection, dispatch.id)
        settings = tx.settings
    if dispatch.channel == "mail" and not in_state(dispatch, settings, OWED):
        # All have it, or it waits for a person. One left as being sent has lost its sender.
        if all_are_served(dispatch, settings) or in_state(dispatch, settings, SENDING):
            _record(actor, dispatch, dict.fromkeys(in_state(dispatch, settings, SENDING), UNKNOWN), None)
        return True
    states: dict[str, str | None] = {}
    error = None
    try:
        parcel = _pack(actor, dispatch, page())
        if dispatch.channel == "folder":
            _to_folder(actor, dispatch, parcel)
        else:
            error = _by_mail(actor, settings, dispatch, parcel, states, stopping)
    except Exception as fault:  # whatever went wrong must reach `status`
        error = str(fault) if isinstance(fault, PlannerError | OSError) else repr(fault)
    _record(actor, dispatch, states, error)
    return error is None


def _record(actor: Actor, dispatch: Dispatch, states: Mapping[str, str | None], error: str | None) -> None:
    with _writing(actor) as tx:
        dispatch = dispatches.load_dispatch(tx.connection, dispatch.id)
        for address, state in states.items():
            if state == SERVED or state_of(dispatch, address) in (SENDING, UNKNOWN):
                dispatch = marked(dispatch, [address], state)
        if not dispatch.delivered_at:
            is_done = all_are_served(dispatch, tx.settings) if dispatch.channel == "mail" else error is None
            dispatch = dispatch._replace(
                attempts=dispatch.attempts + 1,
                delivered_at=values.moment(datetime.now(UTC)) if is_done else None,
                error=error and error.replace("\0", ""),
            )
        dispatches.save_dispatch(tx.connection, dispatch)
        in_doubt = doubt(tx, dispatch, UNKNOWN)
    what = f"The {dispatch.channel} dispatch of {to_date(dispatch.day)}"
    if dispatch.delivered_at:
        log.info("%s is done.", what)
    elif error:
        log.error("%s failed, and will be tried again: %s", what, error)
    if in_doubt:
        log.error("%s", in_doubt)


def doubt(tx: Transaction, dispatch: Dispatch, *states: str) -> Notice | None:
    if not (addresses := in_state(dispatch, tx.settings, *states)):
        return None
    name = label(tx, dispatch)
    text = f"The mail of {name} to {', '.join(addresses)} was never acknowledged, and is not sent again unasked."
    return Notice(f"{text} See whether it arrived.", "mail_in_doubt", facts={"mail": name})


def _pack(actor: Actor, dispatch: Dispatch, page: str) -> Parcel:
    with actor.reading() as tx:
        orders = named_orders(
            tx.connection, ids=range(dispatch.after_order + 1, dispatch.last_order + 1), to_place=True
        )
        name = label(tx, dispatch)
    return Parcel(name, order_listing(orders, by_supplier=True), page)


def _write(folder: Path, parcel: Parcel) -> list[Path]:
    from planner.files import write_page, write_rows

    orders, page = folder / f"orders-{parcel.label}.xlsx", folder / f"report-{parcel.label}.html"
    write_rows(orders, parcel.orders.columns, parcel.orders.as_dicts())
    write_page(page, parcel.page)
    return [orders, page]


def _to_folder(actor: Actor, dispatch: Dispatch, parcel: Parcel) -> None:
    with actor.reading() as tx:
        folder = tx.settings["report_folder"]
        dispatch = dispatches.load_dispatch(tx.connection, dispatch.id)
    if not dispatch.delivered_at:  # the buyer may have moved away the files that another scheduler wrote meanwhile
        folder.mkdir(parents=True, exist_ok=True)
        _write(folder, parcel)


def _by_mail(
    actor: Actor,
    settings: Settings,
    dispatch: Dispatch,
    parcel: Parcel,
    states: dict[str, str | None],
    stopping: threading.Event,
) -> str | None:
    """Returns the refusals. Even if it raises, `states` holds what became of each recipient that it claimed."""
    from planner.service.mailing import refusal, send_mail

    def claim(addresses: list[str]) -> None:
        with _writing(actor) as tx:
            current = dispatches.load_dispatch(tx.connection, dispatch.id)
            if current.delivered_at or any(state_of(current, address) for address in addresses):
                raise PlannerError("Another scheduler has taken over this mail.", code="overtaken")
            dispatches.save_dispatch(tx.connection, marked(current, addresses, SENDING))
        states.update(dict.fromkeys(addresses, OWED))

    orders = parcel.orders.rows
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        outcome = send_mail(
            settings,
            in_state(dispatch, settings, OWED),
            mail.subject(parcel.label, orders),
            mail.body(orders, list(dispatch.recipients)),
            _write(Path(folder), parcel),
            mail.message_id(parcel.label, orders),
            before_sending=claim,
            stopping=stopping,
        )
        states.update(dict.fromkeys(outcome.served, SERVED), **dict.fromkeys(outcome.unknown, UNKNOWN))
    if_wrong = "If the address is wrong, correct it in mail_to."
    return " ".join(refusal(address, reason, if_wrong).text for address, reason in outcome.refused.items()) or None
