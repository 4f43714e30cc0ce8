"""Dates as people write them."""

import re
from datetime import date, timedelta

from planner.errors import InputError
from planner.files.phrases import quoted
from planner.files.table import DATE_ORDERS

ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
YEARS = range(1901, 9999)  # Excel shows any small number in a date cell as a day in 1900

_MONTH_NAMES = (
    "jan january januari januar janv janvier ene enero",
    "feb february februari februar févr février febrero",
    "mar march mars mär märz mrz marts mrt maart marzo",
    "apr april avr avril abr abril",
    "may maj mai mei mayo",
    "jun june juni juin junio",
    "jul july juli juil juillet julio",
    "aug august augusti augustus août ago agosto",
    "sep sept september septembre septiembre",
    "oct october okt oktober octobre octubre",
    "nov november novembre noviembre",
    "dec december dez dezember des desember déc décembre dic diciembre",
)
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}

_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_TIME = re.compile(
    r"(?:(?<=\d)t|,?\s+)(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?:\s*[ap]\.?m\.?)?"
    r"\s*(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_NUMERIC = re.compile(r"(\d{1,4})([-/. ]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
_COMPACT = re.compile(r"((?:19|20|21)\d\d)(\d\d)(\d\d)")
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[^\W\d_]+)"
_GAP = r"[-/., ]"
_WITH_MONTH_NAME = (
    re.compile(rf"{_DAY}{_GAP}*{_MONTH}{_GAP}*(?P<year>\d\d|\d{{4}})"),
    re.compile(rf"{_MONTH}{_GAP}*{_DAY}{_GAP}+(?P<year>\d\d|\d{{4}})"),
    re.compile(rf"(?P<year>\d{{4}}){_GAP}*{_MONTH}{_GAP}*{_DAY}"),
)
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_DAY_NUMBERS = range(32_874, 73_051)  # 1990 to 2099


def read_date(text: str, stated_order: str | None = None) -> dict[str, date]:
    """The day that `text` means in each date order that can read it."""
    if len(text) > 60:
        return {}
    text = " ".join(text.lower().replace("\u2013", "-").removeprefix("'").split())
    text = _TIME.sub("", _WEEKDAY.sub("", text))
    if match := _COMPACT.fullmatch(text):
        return _in_every_order(_day(match[1], match[2], match[3]))
    if match := _NUMERIC.fullmatch(text):
        first, separator, middle, last = match.groups()
        if len(first) == 4:
            return _in_every_order(_day(first, middle, last))
        days = {"dmy": _day(last, middle, first), "mdy": _day(last, first, middle)}
        # A two-digit year comes first only with hyphens, or every 13/04/27 would be in doubt.
        if len(last) <= 2 and (separator == "-" or stated_order == "ymd"):
            days["ymd"] = _day(first, middle, last)
        return {order: day for order, day in days.items() if day}
    for pattern in _WITH_MONTH_NAME:
        if (match := pattern.fullmatch(text)) and match["month"] in MONTHS:
            return _in_every_order(_day(match["year"], MONTHS[match["month"]], match["day"]))
    return {}


def from_excel_day_number(text: str) -> date | None:
    """What a date cell shows once it has lost its format."""
    match = re.fullmatch(r"([0-9]{5})(?:[.,][0-9]+)?", text)
    if match and int(match[1]) in _EXCEL_DAY_NUMBERS:
        return _EXCEL_EPOCH + timedelta(days=int(match[1]))
    return None


def parse_date(text: str, date_order: str | None, field: str = "date") -> date:
    """One date that a person has typed."""
    readings = read_date(text, date_order)
    if not readings:
        raise InputError(f"{not_a_date(text)}.", code="bad_date", field=field)
    if date_order in readings:
        return readings[date_order]
    if len(days := set(readings.values())) > 1:
        raise InputError(
            f"{quoted(text)} could be {alternatives(readings)}. Write it as YYYY-MM-DD, "
            "or set date_order to dmy or mdy.",
            code="ambiguous_date",
            field=field,
            choices=map(str, sorted(days)),
        )
    return days.pop()


def not_a_date(text: object) -> str:
    return f"{quoted(text)} is not a date; write a real day as YYYY-MM-DD"


def alternatives(readings: dict[str, date]) -> str:
    return " or ".join(f"{day.day} {day:%B %Y}" for day in dict.fromkeys(readings.values()))


def _in_every_order(day: date | None) -> dict[str, date]:
    return dict.fromkeys(DATE_ORDERS, day) if day else {}


def _day(year: str, month: str | int, day: str) -> date | None:
    full_year = int(year)
    if len(year) == 2:
        full_year += 2000 if full_year < 70 else 1900
    try:
        return date(full_year, int(month), int(day)) if full_year in YEARS else None
    except ValueError:
        return None
