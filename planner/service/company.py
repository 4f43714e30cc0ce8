"""Setting up a company: its database, settings and projects."""

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path

from sqlalchemy import select

from planner.errors import InputError
from planner.service.items import INHERITED, change_terms, inherited_terms
from planner.service.names import Places
from planner.service.orders import save_entries
from planner.service.session import Listing, Session, Work
from planner.service.settings import SETTINGS, Settings, checked
from planner.store import tables as t
from planner.store.books import start_books, write_settings
from planner.store.bulk import fetch, update_rows
from planner.store.database import Database
from planner.store.points import awake_points, wake_points
from planner.store.terms import current_terms
from planner.units import to_date

_PLANNING_SETTINGS = {"workdays", "holidays", "closed_days", "receipts", "horizon_days", "expedite_days"}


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
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except UnicodeError:
        raise InputError(f"{path} is not in UTF-8. Save it again with that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f'{path} is not valid TOML: {error}. Write lines like rule = "ww".') from None


def change_settings(session: Session, given: Mapping[str, object]) -> list[str]:
    """Returns the keys, as they are spelled."""
    texts = dict(checked(key, value) for key, value in given.items())
    with session.writing() as work:
        _store_settings(work, texts)
    return list(texts)


def _store_settings(work: Work, texts: Mapping[str, str]) -> None:
    changed = {key: text for key, text in texts.items() if text != work.settings.texts[key]}
    if not changed:
        return
    settings = Settings(work.settings.texts | changed)
    if settings["mail_to"] and not (settings["smtp_host"] and settings["mail_from"]):
        raise InputError("Mail needs a server and a sender. Set smtp_host and mail_from together with mail_to.")
    if "receipts" in changed and work.books.open_day:
        _settle_earlier_days(work)
    write_settings(work.connection, changed)
    work.settings = settings
    if changed.keys() & set(INHERITED):
        _pass_on_to_items(work, settings)
    if planning := sorted(changed.keys() & _PLANNING_SETTINGS):
        wake_points(work.connection, work.books.open_day or 0)
        work.record([(None, None, f"setting changed: {', '.join(planning)}")])


def _settle_earlier_days(work: Work) -> None:
    """So that days which no run has settled yet keep the setting that they had."""
    if work.books.settled_through < work.today - 1:
        save_entries(work, list(work.points_this_morning(awake_points(work.connection, work.today))))


def _pass_on_to_items(work: Work, settings: Settings) -> None:
    if work.books.open_day is None:
        # Nothing is booked yet, so this is still set-up and there is no past to protect.
        stored = work.connection.execute(select(t.terms)).mappings()
        rows = [dict(row) | inherited_terms(dict(row), settings) for row in stored]
        update_rows(work.connection, t.terms, INHERITED, [(*map(row.get, INHERITED), row["id"]) for row in rows])
        return
    pairs = ((row, row | inherited_terms(row, settings)) for row in current_terms(work.connection).values())
    change_terms(work, [new for old, new in pairs if new != old], "company terms changed")


def list_settings(session: Session) -> Listing:
    with session.reading() as work:
        rows = [(key, text, SETTINGS[key].meaning) for key, text in work.settings.texts.items()]
    return Listing.of(("key", "value", "meaning"), rows)


def add_project(session: Session, name: str, location: str | None = None, ends: date | str | None = None) -> str:
    """For a project that exists, sets what is given."""
    with session.writing() as work:
        places = Places(work)
        existed = places.known_project(name)
        changes: dict[str, int | None] = {}
        if location:
            changes["location_id"] = places.location(location)
        if ends:
            changes["ends"] = None if ends == "none" else work.day(ends)
        location_news = list(places.news)
        project = places.project(name)
        if changes:
            work.connection.execute(t.projects.update().where(t.projects.c.id == project.id), changes)
    if not existed:
        return " ".join([f"Added project {project.name}.", *location_news])
    if not changes:
        return f"There is a project {project.name} already."
    moved = ["Demand already entered keeps its location."] if location else []
    return " ".join([f"Changed project {project.name}.", *location_news, *moved])


def list_projects(session: Session) -> Listing:
    with session.reading() as work:
        query = select(t.projects.c.name, t.locations.c.name, t.projects.c.ends).join_from(t.projects, t.locations)
        stored = sorted(fetch(work.connection, query))
    rows = [(name, location, ends and to_date(ends)) for name, location, ends in stored]
    return Listing.of(("project", "location", "ends"), rows)
