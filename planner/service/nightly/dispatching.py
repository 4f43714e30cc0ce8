"""Getting each run's orders and the page to the buyer, by folder and by mail.

A dispatch is stored after the run and kept apart from it, so it can fail and be tried again without
undoing or repeating anything. Each order is in exactly one dispatch of each channel.
"""

import logging
import tempfile
from collections.abc import Callable
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import NamedTuple

from planner.errors import PlannerError
from planner.service import values
from planner.service.actor import Actor, Transaction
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


class Parcel(NamedTuple):
    label: str  # the date, numbered from the second dispatch of a day on
    orders: Listing[OrderRow]
    page: str


def dispatch(actor: Actor, render: Render) -> bool:
    """The caller holds the run lock. Returns whether everything has gone out."""
    with actor.reading() as tx:
        due = [new for channel in _channels(tx) if (new := _next_dispatch(tx, channel))]
    if due:
        with actor.database.writing() as connection:
            dispatches.add_dispatches(connection, due)
    with actor.reading() as tx:
        settings, waiting = tx.settings, waiting_dispatches(tx)
    page = cache(lambda: render(actor))
    return all([_attempt(actor, settings, one, page) for one in waiting])  # noqa: C419


def waiting_dispatches(tx: Transaction) -> list[Dispatch]:
    return [one for one in dispatches.unsent_dispatches(tx.connection) if one.channel in _channels(tx)]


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
    return Dispatch(channel, day, after, last or after)


def _attempt(actor: Actor, settings: Settings, one: Dispatch, page: Callable[[], str]) -> bool:
    what = f"The {one.channel} dispatch of {to_date(one.day)}"
    try:
        (_to_folder if one.channel == "folder" else _by_mail)(settings, _pack(actor, one, page()))
    except Exception as error:  # whatever went wrong must reach `status`
        cause = str(error) if isinstance(error, PlannerError | OSError) else repr(error)
        log.error("%s failed, and will be tried again: %s", what, cause)
        one = one._replace(error=cause.replace("\0", ""))
    else:
        log.info("%s is done.", what)
        one = one._replace(delivered_at=values.moment(datetime.now(UTC)))
    with actor.database.writing() as connection:
        dispatches.save_attempt(connection, one._replace(attempts=one.attempts + 1))
    return one.delivered_at is not None


def _pack(actor: Actor, one: Dispatch, page: str) -> Parcel:
    with actor.reading() as tx:
        orders = named_orders(tx.connection, ids=range(one.after_order + 1, one.last_order + 1), to_place=True)
        number = dispatches.number_in_its_day(tx.connection, one)
    listing = order_listing(orders, by_supplier=True)
    return Parcel(f"{to_date(one.day)}{f'-{number}' if number > 1 else ''}", listing, page)


def _write(folder: Path, parcel: Parcel) -> list[Path]:
    from planner.files import write_page, write_rows

    orders, page = folder / f"orders-{parcel.label}.xlsx", folder / f"report-{parcel.label}.html"
    write_rows(orders, parcel.orders.columns, parcel.orders.as_dicts())
    write_page(page, parcel.page)
    return [orders, page]


def _to_folder(settings: Settings, parcel: Parcel) -> None:
    settings["report_folder"].mkdir(parents=True, exist_ok=True)
    _write(settings["report_folder"], parcel)


def _by_mail(settings: Settings, parcel: Parcel) -> None:
    from planner.service.nightly.mail import send_orders

    with tempfile.TemporaryDirectory() as folder:
        send_orders(settings, parcel.label, parcel.orders.rows, _write(Path(folder), parcel))
