"""Setting up a company: its database and settings."""

import tomllib
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from pathlib import Path

from planner.errors import InputError
from planner.service import public_holidays
from planner.service.actor import Actor, Transaction
from planner.service.commands.late_costs import changing_late_cost
from planner.service.commands.suppliers import require_a_delivery_day
from planner.service.commands.terms import revise_terms, with_inherited
from planner.service.results import Result
from planner.service.settings import INHERITED, Settings, checked
from planner.store.books import start_books, write_settings
from planner.store.database import Database
from planner.store.events import Event
from planner.store.points import wake_points
from planner.store.suppliers import suppliers_by_key
from planner.store.terms import all_terms, overwrite_terms

_PLANNING_SETTINGS = {"workdays", "holidays", "closed_days", "receipts", "placing", "horizon_days", "expedite_days"}


def create_database(target: str | Path) -> Database:
    from tzlocal import get_localzone_name

    from planner.store.migrating import creating

    zone = "UTC"
    with suppress(LookupError, ValueError, OSError):  # a machine may have no usable zone
        _, zone = checked("timezone", get_localzone_name() or zone)
    database = Database(target, may_create=True)
    try:
        with creating(database) as connection:
            start_books(connection)
            # Defaults are stored too, so that a later release's never change a running company.
            write_settings(connection, Settings({"timezone": zone}).texts)
    except BaseException:
        database.close()
        raise
    return database


def read_settings_file(path: Path) -> dict[str, object]:
    try:
        content = path.read_bytes()
        encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        return tomllib.loads(content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n"))
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. Check the path.", code="unreadable_file", field="file"
        ) from None
    except UnicodeError:
        raise InputError(
            f"{path} is not in UTF-8. Save it again with that encoding.", code="bad_toml", field="file"
        ) from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{path} is not valid TOML: {error}. Write lines like rule = "ww".', code="bad_toml", field="file"
        ) from None


def change_settings(actor: Actor, given: Mapping[str, object]) -> Result[list[str]]:
    """Returns the keys, as they are spelled."""
    texts = dict(checked(key, value) for key, value in given.items())
    with actor.writing() as tx:
        _store_settings(tx, texts)
    if country := texts.get("holidays"):  # slow for a country of many regions, so not while others wait to write
        tx.warnings += public_holidays.gaps(country, tx.today)
    return tx.result(list(texts))


def _store_settings(tx: Transaction, texts: Mapping[str, str]) -> None:
    changed = {key: text for key, text in texts.items() if text != tx.settings.texts[key]}
    if not changed:
        return
    settings = Settings(tx.settings.texts | changed)
    if settings["mail_to"] and not settings.can_mail:
        raise InputError(
            "Mail needs a server and a sender. Set smtp_host and mail_from together with mail_to.",
            code="mail_incomplete",
            field="mail_to",
        )
    if "workdays" in changed:
        for supplier in suppliers_by_key(tx.connection).values():
            require_a_delivery_day(supplier, settings, "workdays")
    if changed.keys() & {"receipts", "placing"}:
        tx.settle_earlier_days()
    with changing_late_cost(tx) if "late_cost" in changed else nullcontext():
        write_settings(tx.connection, changed)
        tx.settings = settings
    if changed.keys() & set(INHERITED):
        _pass_on_to_items(tx, settings)
    if planning := sorted(changed.keys() & _PLANNING_SETTINGS):
        wake_points(tx.connection, tx.books.open_day or 0)
        tx.record([Event(f"setting changed: {', '.join(planning)}")])


def _pass_on_to_items(tx: Transaction, settings: Settings) -> None:
    if tx.books.open_day is None:
        # Nothing is booked yet, so this is still set-up and there is no past to protect.
        overwrite_terms(tx.connection, [with_inherited(terms, settings) for terms in all_terms(tx.connection)])
        return
    revise_terms(tx, None, lambda terms: with_inherited(terms, settings), "company terms changed")
