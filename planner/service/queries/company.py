"""The company's settings and projects, and whether its records agree."""

from datetime import date
from typing import NamedTuple

from planner.service.actor import Actor
from planner.service.public_holidays import coming_year
from planner.service.results import Listing
from planner.service.settings import SETTINGS
from planner.store.catalogue import location_names, projects_by_key
from planner.store.checks import find_faults
from planner.units import to_date

_MOST_FAULTS_SHOWN = 5


class SettingRow(NamedTuple):
    key: str
    value: str
    meaning: str


class HolidayRow(NamedTuple):
    day: date
    weekday: str
    holiday: str


class ProjectRow(NamedTuple):
    project: str
    location: str
    ends: date | None


class CheckRow(NamedTuple):
    check: str
    ok: bool
    faults: int
    examples: str | None


def list_settings(actor: Actor) -> Listing[SettingRow]:
    with actor.reading() as tx:
        return Listing(
            SettingRow, [SettingRow(key, text, SETTINGS[key].meaning) for key, text in tx.settings.texts.items()]
        )


def list_holidays(actor: Actor) -> Listing[HolidayRow]:
    """The days of the coming year that the setting `holidays` closes."""
    with actor.reading() as tx:
        country = tx.settings.texts["holidays"]
    days = coming_year(country, tx.today) if country else {}
    return Listing(HolidayRow, [HolidayRow(to_date(day), f"{to_date(day):%a}", name) for day, name in days.items()])


def list_projects(actor: Actor) -> Listing[ProjectRow]:
    with actor.reading() as tx:
        projects, locations = projects_by_key(tx.connection).values(), location_names(tx.connection)
    rows = [ProjectRow(name, locations[place], to_date(ends) if ends else None) for _, name, place, ends in projects]
    return Listing(ProjectRow, sorted(rows))


def check(actor: Actor) -> Listing[CheckRow]:
    with actor.reading() as tx:
        found = find_faults(tx.connection)
    rows = [
        CheckRow(name, not faults, len(faults), ", ".join(faults[:_MOST_FAULTS_SHOWN]) or None)
        for name, faults in found.items()
    ]
    return Listing(CheckRow, rows)
