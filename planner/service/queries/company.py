"""The company's settings, and whether its records agree."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from planner.planning.correcting import past_of
from planner.planning.timeline import Timeline
from planner.service.actor import Actor, Transaction
from planner.service.public_holidays import coming_year
from planner.service.results import Listing
from planner.service.settings import SETTINGS
from planner.store.catalogue import point_names
from planner.store.checks import find_faults
from planner.store.stock import stock_levels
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


def check(actor: Actor) -> Listing[CheckRow]:
    with actor.reading() as tx:
        found = find_faults(tx.connection)
        found["stock is what the dated facts add up to"] = _stock_unlike_its_facts(tx)
    rows = [
        CheckRow(name, not faults, len(faults), ", ".join(faults[:_MOST_FAULTS_SHOWN]) or None)
        for name, faults in found.items()
    ]
    return Listing(CheckRow, rows)


def _stock_unlike_its_facts(tx: Transaction) -> list[str]:
    """Issues are added back, since a receipt today may or may not have reached what is owed yet."""
    faulty = []
    for point in tx.points_this_morning(
        [level.point_id for level in stock_levels(tx.connection, None)], with_past=True
    ):
        past = past_of(point)
        shelf = Timeline(point, past, point.settled_through + 1, tx.policy).shelf
        if shelf.on_hand + shelf.issued.total() != point.on_hand + sum(demand.issued for demand in past.demands):
            faulty.append(point.id)
    return list(map(str, point_names(tx.connection, faulty).values()))


def working_days_ahead(actor: Actor, days: Iterable[int]) -> dict[int, date]:
    """For each count of days from today, the first working day from then on."""
    with actor.reading() as tx:
        return {ahead: to_date(tx.settings.calendar.next_working_day(tx.today + ahead)) for ahead in days}
