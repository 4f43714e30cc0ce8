"""Checking what people type, and turning it into the planner's exact values."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import pairwise
from typing import TypeAlias

from planner.errors import InputError
from planner.rules.loads import Breaks
from planner.units import PLACES, RATE_ONE, RATE_PLACES, Day, Money, Quantity, Rate, show, to_scaled

Number: TypeAlias = Decimal | int | float | str

LARGEST = 10**9  # leaves room to add up thousands of them in a 64-bit column
FIRST_DAY = date(1970, 1, 1).toordinal()
LAST_DAY = date(2200, 1, 1).toordinal()
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FURTHEST_YEARS = 30
_LONGEST_NAME = 200
LONGEST_TEXT = 2000
MOST_DAYS = 3660
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_GROUPED = re.compile(r"(?<![\w.,])(?<!\d\s)[1-9][0-9]{0,2}(\s[0-9]{3})+(?!\s?[0-9])")
_RELATIVE = re.compile(r"(?P<count>[+-]\s*\d{1,5})\s*(d|days?|(?P<weeks>w|weeks?))?")


def refusal(field: str, problem: str, code: str) -> InputError:
    return InputError(f"The {field.replace('_', ' ')} {problem}", code=code, field=field)


def ungrouped(typed: str) -> str:
    """Without the spaces between thousands, as in 1 350."""
    return _GROUPED.sub(lambda number: "".join(number[0].split()), typed)


def number(value: Number, field: str, places: int = PLACES, largest: int = LARGEST) -> int:
    """A number from zero up, scaled by `places` decimals."""
    # A float carries noise from its 16th digit: 0.1 + 0.2 means 0.3.
    typed = f"{value:.15g}" if isinstance(value, float) else ungrouped(str(value).strip())
    if not _NUMBER.fullmatch(typed):
        hint = "with a decimal point and no thousands separator" if "," in typed else "like 12 or 2.5"
        raise refusal(field, f"{typed[:40]!r} is not a number. Write it {hint}.", "not_a_number")
    exact = Decimal(typed)
    if exact < 0:
        raise refusal(field, f"{typed[:40]} is negative. Give zero or more.", "out_of_range")
    if exact > largest:
        raise refusal(field, f"{typed[:40]} is too large. The most is {largest:,}.", "out_of_range")
    scaled = to_scaled(exact, places)
    if Decimal(scaled).scaleb(-places) != exact:
        limit = f"has more than {places} decimals. Round it" if places else "is not whole. Give a whole number"
        raise refusal(field, f"{typed[:40]} {limit}.", "too_many_decimals")
    return scaled


def quantity(value: Number, field: str = "quantity") -> Quantity:
    if str(value).strip().startswith("-") or not (scaled := number(value, field)):
        raise refusal(field, f"{str(value).strip()[:40]} is not above zero. Give a positive number.", "out_of_range")
    return scaled


def money(value: Number, field: str) -> Money:
    return number(value, field)


def price_breaks(value: object, field: str) -> Breaks:
    """From `100:9; 500:8.50`, a list of such texts or of pairs, or a mapping from quantity to price."""
    breaks: dict[Quantity, Money] = {}
    for part in parts_of(value):
        pair = part.split(":") if isinstance(part, str) else part
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            text = f"The price break {str(part)[:40]!r} is not a quantity and a price. Write it like 100:9.50."
            raise InputError(text, code="bad_price_break", field=field)
        least, price = quantity(pair[0], field), money(pair[1], field)
        if breaks.setdefault(least, price) != price:
            raise InputError(f"There are two prices from {show(least)}. Keep one.", code="bad_price_break", field=field)
    return tuple(sorted(breaks.items()))


def parts_of(breaks: object) -> Iterable[object]:
    if isinstance(breaks, str):
        return breaks.split(";")
    if isinstance(breaks, Mapping):
        return breaks.items()
    return breaks if isinstance(breaks, Iterable) else [breaks]


def check_breaks(breaks: Breaks, list_price: Money, item: str) -> None:
    for (_, before), (least, price) in pairwise([(0, list_price), *breaks]):
        if price > before:
            text = f"{item} would cost {show(price)} from {show(least)}, but {show(before)} for less."
            raise InputError(
                f"{text} A larger quantity must not have a higher price.", code="bad_price_break", field="price_breaks"
            )


def rate(value: Number, field: str) -> Rate:
    """A fraction, as 0.2 or 20%."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return number(value.strip()[:-1], field, RATE_PLACES - 2, 100_000)
    return number(value, field, RATE_PLACES, 1000)


def share(value: Number, field: str) -> Rate:
    if (scaled := rate(value, field)) > RATE_ONE:
        raise refusal(field, f"{value} is more than the whole. Write it like 0.05 or 5%.", "out_of_range")
    return scaled


def whole(value: Number, field: str, least: int = 0, most: int = MOST_DAYS) -> int:
    count = number(value, field, 0, most)
    if count < least:
        raise refusal(field, f"{count} is too small. The least is {least}.", "out_of_range")
    return count


def yes_or_no(value: object, field: str) -> bool:
    answer = str(value).strip().lower()
    if answer not in ("yes", "true", "on", "1", "no", "false", "off", "0"):
        raise refusal(field, f"{answer!r} is not understood. Say yes or no.", "bad_choice")
    return answer in ("yes", "true", "on", "1")


def text(value: object, field: str, longest: int = LONGEST_TEXT) -> str:
    if not isinstance(value, str):
        raise refusal(field, f"{value!r} is not text. Give a string.", "bad_text")
    cleaned = unicodedata.normalize("NFC", value).strip()
    if len(cleaned) > longest:
        raise refusal(field, f"is {len(cleaned):,} characters long. Shorten it to {longest:,}.", "bad_text")
    if not cleaned.isprintable() and re.search("[\0\ud800-\udfff]", cleaned):
        raise refusal(field, f"{cleaned[:40]!a} has a character that cannot be stored. Type it again.", "bad_text")
    return cleaned


def name(value: str, field: str) -> str:
    """A code, ref or name that things are found by."""
    cleaned = " ".join(text(value, field, _LONGEST_NAME).split())
    if not cleaned:
        raise refusal(field, "is empty. Give one.", "missing_value")
    return cleaned


def day(value: date | str, field: str, today: Day, date_order: str | None = None, *, is_past: bool = False) -> Day:
    """A date, `today`, `tomorrow`, `friday`, `+10d` or `+2w`. Of something that `is_past`, Friday is the last one."""
    if not isinstance(value, date):
        value = _typed_date(text(value, field), field, today, date_order, is_past)
    return plausible_day(value.toordinal(), field, today)


def plausible_day(ordinal: Day, field: str, today: Day) -> Day:
    if not FIRST_DAY <= ordinal <= today + _FURTHEST_YEARS * 366:
        shown = date.fromordinal(max(1, ordinal))
        raise InputError(
            f"The date {shown} is before 1970 or over {_FURTHEST_YEARS} years ahead. Check the year.",
            code="implausible_date",
            field=field,
        )
    return ordinal


def _typed_date(typed: str, field: str, today: Day, date_order: str | None, is_past: bool) -> date:
    named = {"yesterday": -1, "today": 0, "tomorrow": 1}
    if typed.lower() in named:
        return date.fromordinal(today + named[typed.lower()])
    week_starts = today - 6 if is_past else today + 1
    for candidate in map(date.fromordinal, range(week_starts, week_starts + 7)):
        weekday = WEEKDAYS[candidate.weekday()]
        if typed.lower() in (weekday, weekday[:3]):
            return candidate
    if relative := _RELATIVE.fullmatch(typed.lower()):
        count = int(relative["count"].replace(" ", ""))
        return date.fromordinal(today + (7 * count if relative["weeks"] else count))
    if re.fullmatch(r"\d{4}-\d\d-\d\d", typed):
        try:
            return date.fromisoformat(typed)
        except ValueError:
            raise InputError(
                f"There is no date {typed}. Write year-month-day, tomorrow or +10d.", code="bad_date", field=field
            ) from None
    from planner.files import parse_date

    return parse_date(typed, date_order, field)


def one_of(value: str, field: str, choices: Sequence[str]) -> str:
    if value.lower() not in choices:
        text = f"The {field} {value!r} is not known. Choose one of: {', '.join(choices)}."
        raise InputError(text, code="bad_choice", field=field, choices=choices)
    return value.lower()


def first_few(names: Sequence[str], most: int = 5) -> str:
    shown = ", ".join(names[:most])
    return f"{shown} and more" if len(names) > most else shown


def moment(now: datetime) -> str:
    return now.isoformat(timespec="seconds")
