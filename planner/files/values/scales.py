"""Units in a header or a cell: a number in another scale is converted, or refused."""

import re
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from planner.files.layouts import Field

_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\W*")
_TIME_UNITS = {
    "calendar days": r"cal(?:endar|\.)? ?days?|kalendertage|kalenderdagar",
    "days": r"(?:work(?:ing)? ?|business )?days?|w?d|tage?|dagar|dagen|jours?",
    "weeks": r"w|wks?|weeks?|wochen?|veckor|weken|semaines?|semanas?|uger|uker",
    "months": r"m|mos?|mths?|months?|monate?|månader|maanden|mois|meses",
    "seconds": r"secs?|seconds?|sekunden",
    "other": r"h|hrs?|hours?|minutes?|mins?|y|yrs?|years?|q|quarters?|fortnights?",
}
_ANY_TIME_UNIT = "|".join(f"(?P<u{place}>{pattern})" for place, pattern in enumerate(_TIME_UNITS.values()))
_IN_HEADER = re.compile(rf"(?:\bin )?(?<![^\W_])(?:{_ANY_TIME_UNIT})(?![^\W_])", re.IGNORECASE)
_IN_CELL = re.compile(rf"(?P<number>.*\d)\s*(?:{_ANY_TIME_UNIT})\.?", re.IGNORECASE)
_PER = re.compile(r"(?:\bper|/|\bpro|\bje) ?(1[ ,.]?000|100|10)\b", re.IGNORECASE)
_MULTIPLIED = re.compile(
    r"\b(?:k|000s?|x ?1,?000|thousands?|hundreds?|dozens?|millions?|cents?|pence)\b", re.IGNORECASE
)
_OTHER_SCALE = re.compile(r"\d\d|\b(?:k|per|w|wks?|weeks?|months?|years?|hours?|thousands?|cents?)\b", re.IGNORECASE)
_LONGER_THAN_A_DAY = re.compile(r"week|month|year|annu|p\.a\b", re.IGNORECASE)
_SHORTER_THAN_A_YEAR = re.compile(r"day|daily|week|month", re.IGNORECASE)
_UNIT = re.compile(r"kg|g|t|tons?|tonnes?|lbs?|mm|cm|m[23²³]?|km|ft|l|litres?|liters?|pcs|bags?|boxes|pallets?", re.I)
_CURRENCY = re.compile(r"[$€£¥%]|kr|[Ee]uros?|EUR|USD|GBP|SEK|NOK|DKK|CHF|PLN|CZK|CAD|AUD|INR")


class Bracketed(NamedTuple):
    bare: str
    scale: str


def split_bracket(header: str) -> Bracketed:
    """Qty (kg) is Qty and kg."""
    match = _BRACKETED.fullmatch(header)
    return Bracketed(match[1], match[2]) if match else Bracketed(header, "")


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text))


def is_other_scale(text: str) -> bool:
    return bool(_OTHER_SCALE.search(text))


def is_scale(text: str) -> bool:
    """Whether a cell below a header could be its unit."""
    patterns = (_UNIT, _CURRENCY, _IN_HEADER, _PER, _MULTIPLIED)
    return bool(re.fullmatch(r"[(\[].*[)\]]", text)) or any(pattern.fullmatch(text) for pattern in patterns)


def scale_in(note: str) -> str:
    """Of a note below a header: weeks from "(weeks)" or "in weeks", but nothing from "6 weeks for imports"."""
    if is_scale(note):
        return note.strip("()[]")
    found = _PER.search(note) or (None if re.search(r"\d", note) else _IN_HEADER.search(note))
    return found[0] if found and len(found[0]) > 2 else ""


def without_time_unit(header: str) -> str:
    return _IN_HEADER.sub("", header)


def split_time_unit(cell: str) -> tuple[str, str | None]:
    match = _IN_CELL.fullmatch(cell)
    return (match["number"], _unit_of(match)) if match else (cell, None)


def time_unit_in(header: str) -> str:
    """The last, since the first may be the field's own, as in lead_days (weeks)."""
    units = [_unit_of(match) for match in _IN_HEADER.finditer(header) if match[0].lower() != "min"]
    return units[-1] if units else "days"


def in_days(number: Decimal, unit: str, field: Field, workdays: int) -> Decimal | None:
    """Rounded up, since a lead time that is too short makes goods late. None for a unit that cannot be converted."""
    week = Fraction(workdays if field.days == "working" else 7)
    factors = {"calendar days": week / 7, "seconds": week / 7 / 86400, "weeks": week, "months": week * 52 / 12}
    if unit == "days":
        return number
    return Decimal(ceil(Fraction(number) * factors[unit])) if unit in factors else None


def priced_per(header: str) -> int:
    match = _PER.search(header)
    return int(re.sub(r"\D", "", match[1])) if match else 1


def cannot_convert(header: str, field: Field) -> bool:
    if field.name == "holding_cost" and _LONGER_THAN_A_DAY.search(header):
        return True
    if field.name == "holding_rate" and _SHORTER_THAN_A_YEAR.search(header):
        return True
    return bool(_MULTIPLIED.search(_PER.sub("", header)))


def _unit_of(match: re.Match[str]) -> str:
    return next(unit for place, unit in enumerate(_TIME_UNITS) if match[f"u{place}"])
