"""Getting each run's orders and the page to the buyer, by folder and by mail.

A delivery is a stored promise, made after the run and kept apart from it: it can fail and be tried
again without undoing or repeating anything. Each order is in exactly one delivery of each channel.
"""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import func, select

from planner.errors import InputError, PlannerError
from planner.service import values
from planner.service.listings import order_rows
from planner.service.session import Listing, Session, Work, log
from planner.service.settings import Settings
from planner.store import tables as t
from planner.store.bulk import insert_one
from planner.units import to_date

Render = Callable[[Session], str]  # makes the HTML page; passed in because reports stand above services
_CHANNELS = {"folder": "report_folder", "mail": "mail_to"}
_DELIVERIES = t.deliveries.c


class Parcel(NamedTuple):
    label: str  # the date, numbered from the second delivery of a day on
    orders: Listing
    page: str


def is_wanted(settings: Settings, channel: str) -> bool:
    return bool(settings.texts[_CHANNELS[channel]])


def deliver(session: Session, render: Render) -> bool:
    """The caller holds the run lock. Returns whether everything has gone out."""
    with session.reading() as work:
        settings = work.settings
        channels = [channel for channel in _CHANNELS if is_wanted(settings, channel)]
        promises = [promise for channel in channels if (promise := _next_promise(work, channel))]
    if promises:
        with session.database.writing() as connection:
            for promise in promises:
                insert_one(connection, t.deliveries, attempts=0, **promise)
    with session.reading() as work:
        query = select(t.deliveries).where(_DELIVERIES.delivered_at.is_(None), _DELIVERIES.channel.in_(channels))
        waiting = work.connection.execute(query.order_by(_DELIVERIES.id)).all()
    page = cache(lambda: render(session))
    return all([_attempt(session, settings, delivery, page) for delivery in waiting])  # noqa: C419


def _next_promise(work: Work, channel: str) -> dict[str, Any] | None:
    """One for each night, and one more whenever a later run that day has committed orders."""
    day, orders = work.books.last_run_day, t.orders.c
    if day is None:
        return None
    latest = select(t.deliveries).where(_DELIVERIES.channel == channel).order_by(_DELIVERIES.id.desc()).limit(1)
    previous = work.connection.execute(latest).first()
    if previous:
        after = previous.last_order
    else:  # orders from before the channel was set up have been placed already
        after = work.connection.scalar(select(func.max(orders.id)).where(orders.ordered_on < day)) or 0
    last = work.connection.scalar(select(func.max(orders.id)).where(orders.id > after, orders.run_id.is_not(None)))
    if previous and previous.day == day and last is None:
        return None
    return {"channel": channel, "day": day, "after_order": after, "last_order": last or after}


def _attempt(session: Session, settings: Settings, delivery: Any, page: Callable[[], str]) -> bool:
    what = f"The {delivery.channel} delivery of {to_date(delivery.day)}"
    try:
        (_to_folder if delivery.channel == "folder" else _by_mail)(settings, _pack(session, delivery, page()))
    except Exception as error:  # whatever went wrong must reach `status`
        cause = str(error) if isinstance(error, PlannerError | OSError) else repr(error)
        log.error("%s failed, and will be tried again: %s", what, cause)
        outcome = {"error": cause.replace("\0", "")}
    else:
        log.info("%s is done.", what)
        outcome = {"delivered_at": values.moment(datetime.now(UTC))}
    with session.database.writing() as connection:
        this_one = t.deliveries.update().where(_DELIVERIES.id == delivery.id)
        connection.execute(this_one.values(attempts=delivery.attempts + 1, **outcome))
    return "error" not in outcome


def _pack(session: Session, delivery: Any, page: str) -> Parcel:
    orders = t.orders.c
    in_range = (orders.id > delivery.after_order) & (orders.id <= delivery.last_order)
    same_day = (_DELIVERIES.channel == delivery.channel) & (_DELIVERIES.day == delivery.day)
    with session.reading() as work:
        listing = order_rows(work, in_range, orders.run_id.is_not(None), orders.status != "cancelled", by_supplier=True)
        number = work.connection.execute(
            select(func.count()).where(same_day, _DELIVERIES.id <= delivery.id)
        ).scalar_one()
    return Parcel(f"{to_date(delivery.day)}{f'-{number}' if number > 1 else ''}", listing, page)


def _write(folder: Path, parcel: Parcel) -> list[Path]:
    from planner.files import write_rows

    orders, page = folder / f"orders-{parcel.label}.xlsx", folder / f"report-{parcel.label}.html"
    write_rows(orders, parcel.orders.columns, parcel.orders.rows)
    write_page(page, parcel.page)
    return [orders, page]


def write_page(path: Path, page: str) -> None:
    """Whole or not at all, since someone may open it at any moment."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_text(page, encoding="utf-8")
        partial.replace(path)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise InputError(f"Cannot write {path}: {error.strerror}. Check the folder and its free space.") from None


def _to_folder(settings: Settings, parcel: Parcel) -> None:
    settings["report_folder"].mkdir(parents=True, exist_ok=True)
    _write(settings["report_folder"], parcel)


def _by_mail(settings: Settings, parcel: Parcel) -> None:
    from planner.service.mail import send_orders

    with tempfile.TemporaryDirectory() as folder:
        send_orders(settings, parcel.label, parcel.orders.rows, _write(Path(folder), parcel))
