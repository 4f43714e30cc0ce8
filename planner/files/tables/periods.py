"""Columns headed by weeks or months, as the days on which those begin."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise

from planner.files.values.dates import MONTHS, read_date

_WEEK_OF = re.compile(
    r"(?P<label>(?:week|wk) (?:commencing|beginning|starting|ending|comm\.?|of)|w[/. ]?[cbe]\.?)\W*(?P<day>.+)"
)
_WEEK = r"(?:w|wk|week|kw|cw|v|vecka|uge|uke)\W*(?P<week>\d\d?)"
_YEAR = r"(?P<year>20\d\d)"
_NUMBERED_WEEKS = [re.compile(rf"{_YEAR}\W*{_WEEK}"), re.compile(rf"{_WEEK}\W+{_YEAR}")]
_NAME = r"(?P<month>[^\W\d_]+)"
_MONTHS = [
    re.compile(rf"{_NAME}\W*{_YEAR}"),
    re.compile(rf"{_YEAR}\W*{_NAME}"),
    re.compile(rf"{_YEAR}(?:[-/.]|\W*m)(?P<month>\d\d)"),
    re.compile(rf"(?P<month>\d\d?)[-/.]{_YEAR}"),
]
_SHORT_MONTH = re.compile(rf"{_NAME}[-' ]+(?P<year>\d\d)")


def period_starts(names: Sequence[str], today: date | None, date_order: str | None) -> tuple[str, dict[int, date]]:
    """Returns "week" or "month", and the first days by column: none where the headers leave them in doubt."""
    lowered = dict(enumerate(name.lower() for name in names))
    if weeks := _weeks_by_date(lowered, today or datetime.now(UTC).date(), date_order) or _weeks_by_number(lowered):
        return "week", weeks
    return "month", _months(lowered)


def _weeks_by_number(names: dict[int, str]) -> dict[int, date]:
    days = {}
    for position, name in names.items():
        for match in filter(None, (pattern.fullmatch(name) for pattern in _NUMBERED_WEEKS)):
            with suppress(ValueError):
                days[position] = date.fromisocalendar(int(match["year"]), int(match["week"]), 1)
    return days


def _weeks_by_date(names: dict[int, str], today: date, date_order: str | None) -> dict[int, date]:
    """Without a year, the nearest in which they are Mondays, or week ends. They must be whole weeks apart."""
    matches = {position: match for position, name in names.items() if (match := _WEEK_OF.fullmatch(name))}
    if not matches:
        return {}
    ending = all(re.search(r"e\.?$|ending", match["label"]) for match in matches.values())
    texts = [match["day"] for match in matches.values()]
    orders = [date_order] if date_order else ["dmy", "mdy"]
    found = {days for order in orders for days in _series(texts, order, today)}
    usual = {days for days in found if days[0].weekday() in ((4, 5, 6) if ending else (0,))}
    ranked = sorted(usual or found, key=lambda days: abs(days[0] - today))
    first_years = [days[0].year for days in ranked]
    if not ranked or (len(ranked) > 1 and (not usual or first_years[0] == first_years[1])):
        return {}
    starts = [day - timedelta(day.weekday()) for day in ranked[0]] if ending else ranked[0]
    return dict(zip(matches, starts, strict=True))


def _series(texts: list[str], order: str, today: date) -> Iterator[tuple[date, ...]]:
    for first_year in range(today.year - 1, today.year + 2):
        days: list[date] = []
        for text in texts:
            joint = next((mark for mark in "/.-" if mark in text), " ")
            dated = (f"{text.rstrip('.')}{joint}{year}" for year in (first_year, first_year + 1))
            readings = filter(None, (read_date(wording).get(order) for wording in (text, *dated)))
            if day := next((day for day in readings if not days or day > days[-1]), None):
                days.append(day)
        if len(days) == len(texts) and all((later - day).days % 7 == 0 for day, later in pairwise(days)):
            yield tuple(days)


def _months(names: dict[int, str]) -> dict[int, date]:
    found = {
        position: match for position, name in names.items() for pattern in _MONTHS if (match := pattern.fullmatch(name))
    }
    short = {position: match for position, name in names.items() if (match := _SHORT_MONTH.fullmatch(name))}
    days = {}
    for position, match in (found or short).items():
        month = int(match["month"]) if match["month"].isdigit() else MONTHS.get(match["month"], 0)
        if 1 <= month <= 12:
            days[position] = date(2000 + int(match["year"]) % 100, month, 1)
    # Mar-27 is as often the 27th of March, unless the months follow each other.
    steps = {12 * (later.year - day.year) + later.month - day.month for day, later in pairwise(days.values())}
    return days if found or steps == {1} else {}
