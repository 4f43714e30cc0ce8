"""Checking what people type, and turning it into the planner's exact values."""

import re
import unicodedata
from datetime import date, datetime
from decimal import Decimal
from typing import TypeAlias

from planner.errors import InputError
from planner.units import PLACES, RATE_ONE, RATE_PLACES, Day, Money, Quantity, Rate, to_scaled

Number: TypeAlias = Decimal | int | float | str

LARGEST = 10**9  # leaves room to add up thousands of them in a 64-bit column
FIRST_DAY = date(1970, 1, 1).toordinal()
LAST_DAY = date(2200, 1, 1).toordinal()
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FURTHEST_YEARS = 30
_LONGEST_NAME = 200
_LONGEST_TEXT = 2000
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_RELATIVE = re.compile(r"\+\s*(\d{1,5})\s*(d|w|days?|weeks?)?")


def number(value: Number, label: str, places: int = PLACES, largest: int = LARGEST) -> int:
    """A number from zero up, scaled by `places` decimals."""
    # A float carries noise from its 16th digit: 0.1 + 0.2 means 0.3.
    typed = f"{value:.15g}" if isinstance(value, float) else str(value).strip()
    if not _NUMBER.fullmatch(typed):
        hint = "with a decimal point and no thousands separator" if "," in typed else "like 12 or 2.5"
        raise InputError(f"The {label} {typed[:40]!r} is not a number. Write it {hint}.")
    exact = Decimal(typed)
    if exact < 0:
        raise InputError(f"The {label} {typed[:40]} is negative. Give zero or more.")
    if exact > largest:
        raise InputError(f"The {label} {typed[:40]} is too large. The most is {largest:,}.")
    scaled = to_scaled(exact, places)
    if Decimal(scaled).scaleb(-places) != exact:
        limit = f"has more than {places} decimals. Round it" if places else "is not whole. Give a whole number"
        raise InputError(f"The {label} {typed[:40]} {limit}.")
    return scaled


def quantity(value: Number, label: str = "quantity") -> Quantity:
    if str(value).strip().startswith("-") or not (scaled := number(value, label)):
        raise InputError(f"The {label} {str(value).strip()[:40]} is not above zero. Give a positive number.")
    return scaled


def money(value: Number, label: str) -> Money:
    return number(value, label)


def rate(value: Number, label: str) -> Rate:
    """A fraction, as 0.2 or 20%."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return number(value.strip()[:-1], label, RATE_PLACES - 2, 100_000)
    return number(value, label, RATE_PLACES, 1000)


def share(value: Number, label: str) -> Rate:
    if (scaled := rate(value, label)) > RATE_ONE:
        raise InputError(f"The {label} {value} is more than the whole. Write it like 0.05 or 5%.")
    return scaled


def whole(value: Number, label: str, least: int = 0, most: int = 3660) -> int:
    count = number(value, label, 0, most)
    if count < least:
        raise InputError(f"The {label} {count} is too small. The least is {least}.")
    return count


def yes_or_no(value: object, label: str) -> bool:
    answer = str(value).strip().lower()
    if answer not in ("yes", "true", "on", "1", "no", "false", "off", "0"):
        raise InputError(f"The {label} {answer!r} is not understood. Say yes or no.")
    return answer in ("yes", "true", "on", "1")


def text(value: object, label: str, longest: int = _LONGEST_TEXT) -> str:
    if not isinstance(value, str):
        raise InputError(f"The {label} {value!r} is not text. Give a string.")
    cleaned = unicodedata.normalize("NFC", value).strip()
    if len(cleaned) > longest:
        raise InputError(f"The {label} is {len(cleaned):,} characters long. Shorten it to {longest:,}.")
    if not cleaned.isprintable() and re.search("[\0\ud800-\udfff]", cleaned):
        raise InputError(f"The {label} {cleaned[:40]!a} has a character that cannot be stored. Type it again.")
    return cleaned


def name(value: str, label: str) -> str:
    """A code, ref or name that things are found by."""
    cleaned = " ".join(text(value, label, _LONGEST_NAME).split())
    if not cleaned:
        raise InputError(f"The {label} is empty. Give one.")
    return cleaned


def day(value: date | str, today: Day, date_order: str | None = None) -> Day:
    """A date, `today`, `tomorrow`, `friday`, `+10d` or `+2w`."""
    if not isinstance(value, date):
        value = _typed_date(text(value, "date"), today, date_order)
    return plausible_day(value.toordinal(), today)


def plausible_day(ordinal: Day, today: Day) -> Day:
    if not FIRST_DAY <= ordinal <= today + _FURTHEST_YEARS * 366:
        shown = date.fromordinal(max(1, ordinal))
        raise InputError(f"The date {shown} is before 1970 or over {_FURTHEST_YEARS} years ahead. Check the year.")
    return ordinal


def _typed_date(typed: str, today: Day, date_order: str | None) -> date:
    named = {"yesterday": -1, "today": 0, "tomorrow": 1}
    if typed.lower() in named:
        return date.fromordinal(today + named[typed.lower()])
    for ahead in range(1, 8):  # a weekday is the next one, never today
        if typed.lower() in (WEEKDAYS[(today + ahead - 1) % 7], WEEKDAYS[(today + ahead - 1) % 7][:3]):
            return date.fromordinal(today + ahead)
    if relative := _RELATIVE.fullmatch(typed.lower()):
        return date.fromordinal(today + int(relative[1]) * (7 if (relative[2] or "d")[0] == "w" else 1))
    if re.fullmatch(r"\d{4}-\d\d-\d\d", typed):
        try:
            return date.fromisoformat(typed)
        except ValueError:
            raise InputError(f"There is no date {typed}. Write year-month-day, tomorrow or +10d.") from None
    from planner.files import parse_date

    return parse_date(typed, date_order)


def moment(now: datetime) -> str:
    return now.isoformat(timespec="seconds")
