"""The company's settings: what each means, and the one way it is stored as text."""

import re
from collections.abc import Callable, Mapping
from datetime import date, time
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from planner.errors import InputError
from planner.fields import ITEM_FIELDS
from planner.planning.calendar import Calendar
from planner.rules.registry import DEFAULT_RULE, RULES, rule_name
from planner.service import values
from planner.service.addresses import mail_address
from planner.service.public_holidays import holidays_in, place
from planner.service.suggestions import did_you_mean
from planner.units import RATE_PLACES, Day, show

_WEEKDAYS = [weekday[:3] for weekday in values.WEEKDAYS]
_UNSET = ("", "none")


class Setting(NamedTuple):
    default: str
    meaning: str
    read: Callable[[str, str], Any]  # (text, key) to a value, or an InputError
    choices: tuple[str, ...] = ()  # where only these are allowed

    @property
    def optional(self) -> bool:
        return not self.default


def _bad(key: str, text: str) -> InputError:
    return InputError(text, code="bad_setting", field=key)


def _zone(text: str, key: str) -> ZoneInfo:
    try:
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        hint = did_you_mean(text, available_timezones()) or "Give a name like Europe/Stockholm."
        raise _bad(key, f"There is no time zone {text!r}. {hint}") from None


def weekdays(text: str, key: str) -> frozenset[int]:
    days: set[int] = set()
    for part in text.lower().replace(" ", "").split(","):
        ends = part.split("-")
        ends = [end[:3] if end in values.WEEKDAYS else end for end in ends]
        if len(ends) > 2 or not set(ends) <= set(_WEEKDAYS):
            raise _bad(key, f"The {key} {text!r} are not understood. Write them like mon-fri or mon,wed,fri.")
        first, last = _WEEKDAYS.index(ends[0]), _WEEKDAYS.index(ends[-1])
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return frozenset(days)


def closed_days(text: str, key: str) -> frozenset[Day]:
    days: set[Day] = set()
    for part in filter(None, re.split(r"[,;\s]+", text)):
        try:
            first, *rest = (date.fromisoformat(end).toordinal() for end in part.split("..", 1))
        except ValueError:
            raise _bad(
                key, f"The closed day {part!r} is not a date. Write them like 2027-03-26,2027-07-12..2027-07-30."
            ) from None
        last = rest[0] if rest else first
        if not 0 <= last - first <= 366:
            raise _bad(key, f"The closed days {part} run backwards or for over a year. Check the dates.")
        days.update(range(first, last + 1))
    return frozenset(days)


def _country(text: str, key: str) -> str:
    place(text, key)
    return text


def _clock(text: str, key: str) -> time:
    if not (match := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(:00)?", text)):
        raise _bad(key, f"The {key} {text!r} is not a time of day. Write it like 02:30.")
    return time(int(match[1]), int(match[2]))


def _one_of(default: str, meaning: str, *choices: str) -> Setting:
    return Setting(default, meaning, lambda text, key: values.one_of(text, key, choices), choices)


def _addresses(text: str, key: str) -> list[str]:
    """Checked when set and when used, so that a bad one in store stops neither commands nor the others' mail."""
    return [address.strip() for address in text.split(",")]


def _check_addresses(addresses: list[str], key: str) -> None:
    for address in addresses:
        try:
            mail_address(address, key)
        except InputError as error:
            raise _bad(key, str(error)) from None


def _folder(text: str, key: str) -> Path:
    if not Path(text).is_absolute():
        raise _bad(key, f"The {key} {text!r} depends on where the scheduler starts. Give its full path.")
    return Path(text)


def _web_url(text: str, key: str) -> str:
    if not re.fullmatch(r"https?://[^/\s?#@]+/?", text):
        raise _bad(key, f"The {key} {text!r} is not a site's address. Write it like https://planner.example.com.")
    return text.removesuffix("/")


def _days(least: int, most: int = values.MOST_DAYS) -> Callable[[str, str], int]:
    return lambda text, key: values.whole(text, key, least, most)


SETTINGS = {
    "timezone": Setting("UTC", "decides the business date", _zone),
    "workdays": Setting("mon-fri", "days with deliveries; lead times count these", weekdays),
    "holidays": Setting("", "country whose public holidays are closed, like SE or DE-BY", _country),
    "closed_days": Setting("", "other closed dates and first..last ranges", closed_days),
    "run_at": Setting("02:00", "local time of the scheduled run", _clock),
    "receipts": _one_of("assumed", "assumed on the due date, or confirmed", "assumed", "confirmed"),
    "placing": _one_of(
        "",
        "orders are assumed placed, or confirmed by sending; blank: confirmed for a supplier once sent to",
        "assumed",
        "confirmed",
    ),
    "horizon_days": Setting("", "plan no further past the earliest delivery", _days(0, 36600)),
    "expedite_days": Setting("10", "an order this many days late still covers a need", _days(0)),
    "postpone_days": Setting("7", "least days early worth advice to postpone", _days(1)),
    "reduce_share": Setting("0.05", "least share of an order worth advice to reduce", values.share),
    "rule": Setting(
        DEFAULT_RULE, "lot-sizing rule for items without their own", lambda text, _: rule_name(text), tuple(RULES)
    ),
    "holding_rate": Setting("0.2", "yearly cost of holding, as a share of the price", values.rate),
    "days_per_year": Setting("365", "turns the holding rate into a daily cost", _days(1, 366)),
    "period_days": Setting("7", "days of supply in a lot under the rule period", _days(1)),
    "max_cover_days": Setting("", "most days that one lot may cover", _days(1, 36600)),
    "merge_last_lot": Setting(
        "no", "fold the last lot into the one before if cheaper", values.yes_or_no, ("no", "yes")
    ),
    "change_cost": Setting("0", "saving needed for each delivery date changed", values.money),
    "late_cost": Setting("0", "what a demand line costs for each day that it waits", values.money),
    "max_ahead_value": Setting("", "most money that adaptive risks on an item", values.money),
    "company_name": Setting("", "the buyer's name on purchase orders", values.name),
    "company_address": Setting("", "and its address", values.text),
    "currency": Setting(
        "", "label for money; a code like JPY also sets its decimals", lambda text, key: values.text(text, key, 12)
    ),
    "date_order": _one_of("", "how to read 03/04/2027: dmy, mdy or ymd", "dmy", "mdy", "ymd"),
    "decimal": _one_of("", "decimal mark in files: point or comma", "point", "comma"),
    "web_url": Setting("http://127.0.0.1:8000", "where people reach the web app, for their links", _web_url),
    "report_folder": Setting("", "where the scheduler writes orders and the page", _folder),
    "mail_to": Setting("", "who the scheduler mails them to", _addresses),
    "mail_from": Setting("", "sender of that mail", _addresses),
    "smtp_host": Setting("", "mail server", values.name),
    "smtp_port": Setting("587", "its port", _days(1, 65535)),
    "smtp_security": _one_of("starttls", "starttls, or tls from the start", "starttls", "tls"),
    "smtp_user": Setting("", "login; the password is in PLANNER_SMTP_PASSWORD", values.name),
}
# Terms that follow the company's setting of the same name unless the item has its own.
INHERITED = ("days_per_year", *(name for name, field in ITEM_FIELDS.items() if field.inherited))


def checked(key: str, value: object) -> tuple[str, str]:
    """A setting as it is stored. `default` gives its default, and `none` clears an optional one."""
    key = key.strip().lower().replace("-", "_")
    if key not in SETTINGS:
        hint = did_you_mean(key, SETTINGS) or "Check its name."
        raise InputError(f"There is no setting {key!r}. {hint}", code="unknown_setting", field=key)
    setting = SETTINGS[key]
    text = values.text(",".join(map(str, value)) if isinstance(value, list) else str(value), key, 20_000)
    if text.lower() == "default" or (setting.optional and text.lower() in _UNSET):
        return key, setting.default
    parsed = setting.read(text, key)
    if setting.read is _addresses:
        _check_addresses(parsed, key)
    if setting.read in (values.rate, values.share):
        text = show(parsed, RATE_PLACES)
    return key, parsed if isinstance(parsed, str) else text


class Settings:
    """Parsed on demand, so that a quick command pays only for what it uses."""

    def __init__(self, stored: Mapping[str, str]) -> None:
        self.texts = {key: stored.get(key, setting.default) for key, setting in SETTINGS.items()}
        self._parsed: dict[str, Any] = {}
        self.supplier_calendar = cache(self._supplier_calendar)

    def __getitem__(self, key: str) -> Any:
        if key not in self._parsed:
            text = self.texts[key]
            self._parsed[key] = SETTINGS[key].read(text, key) if text else None
        return self._parsed[key]

    @property
    def can_mail(self) -> bool:
        return bool(self["smtp_host"] and self["mail_from"])

    @cached_property
    def money_places(self) -> int:
        code = (self["currency"] or "").upper()
        if not re.fullmatch("[A-Z]{3}", code):
            return 2
        from babel.numbers import get_currency_precision  # slow to import

        return get_currency_precision(code)

    @cached_property
    def calendar(self) -> Calendar:
        country, closed = self.texts["holidays"], self["closed_days"] or ()

        def is_closed(day: Day) -> bool:
            return day in closed or bool(country and day in holidays_in(country, date.fromordinal(day).year))

        return Calendar(self["workdays"], is_closed)

    def _supplier_calendar(self, supplier_days: str) -> Calendar:
        delivers, _, closed = supplier_days.partition("|")
        return self.calendar.narrowed(
            weekdays(delivers, "delivery_days") if delivers else (), closed_days(closed, "closed_days")
        )


@lru_cache(maxsize=4)
def shared_settings(stored: frozenset[tuple[str, str]]) -> Settings:
    """Transactions that see the same settings share their calendar's cache."""
    return Settings(dict(stored))
