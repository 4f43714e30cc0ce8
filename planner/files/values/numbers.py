"""Numbers as people write them."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from planner.files.layouts import Kind

CURRENCY_CODES = (
    "USD|EUR|GBP|SEK|NOK|DKK|ISK|CHF|PLN|CZK|HUF|RON|CAD|AUD|NZD|JPY|CNY|INR|ZAR|BRL|MXN|AED|SGD|TRY|"
    "PKR|BDT|IDR|MYR|THB|VND|KRW|HKD|SAR|QAR|EGP|NGN|KES|RUB|UAH"
)
_CURRENCY = rf"(?:US|CA|AU|NZ|[ACRS])?\$|[€£¥₹₽₺₩₪₴]|kr\.?|zł|Kč|Ft|Fr\.?|lei|:-|{CURRENCY_CODES}"
_DECORATED = re.compile(
    rf"(?P<sign>[+-]?)\s*(?P<before>{_CURRENCY})?\s*(?P<inner_sign>-?)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<exponent>e[+-]?[0-9]{1,3})?(?P<last_sign>-?)"
    rf"\s*(?:(?P<after>{_CURRENCY})|(?P<percent>%)|(?P<days>days?|d))?",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"[0-9]{1,12}")
_COUNT_OF_UNITS = re.compile(r"(?P<number>[^\w]*\d[\d.,'\s]*?)\s*(?P<unit>[^\W\d_][^=;:/]*)")
_PRICE_PER_UNIT = re.compile(r"(?P<number>[^/]+?)(?:\s*/|\sper\s)\s*(?P<unit>(?:\d+\s*)?[^\W\d_][^=;:/]*)")
_LOOKALIKES = str.maketrans("\u2212\u2013\u2019\xa0\u202f\u2009", "--'   ")


def _digits_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands}' ])\d{{3}}(?:\1\d{{3}})*"
    indian = rf"[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    return re.compile(rf"(?:{grouped}|{indian}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+")


_SPELLINGS = {
    "point": (_digits_pattern(".", ","), str.maketrans("", "", ",' ")),
    "comma": (_digits_pattern(",", "."), str.maketrans(",", ".", ".' ")),
}


class WrittenNumber(NamedTuple):
    readings: dict[str, Decimal]  # by decimal mark; empty if the text is no number
    currency: str = ""


def split_unit(text: str, kind: Kind) -> tuple[str, str] | None:
    """The number and the unit in `3 pallet`, or for money in `399/pallet`."""
    match = (_PRICE_PER_UNIT if kind == "money" else _COUNT_OF_UNITS).fullmatch(text) if len(text) <= 100 else None
    return (match["number"].strip(), match["unit"]) if match else None


def read_number(text: str, kind: Kind) -> WrittenNumber:
    """Each way to read `text`. Only money may carry a currency, and only a rate a per cent sign."""
    if _PLAIN.fullmatch(text):
        return WrittenNumber(dict.fromkeys(_SPELLINGS, Decimal(text)))
    if len(text) > 100:
        return WrittenNumber({})
    text = re.sub(r"[\uff01-\uff5e]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    text = text.translate(_LOOKALIKES).removeprefix("'")
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1].strip()}"
    match = _DECORATED.fullmatch(re.sub(r"(?<=\d[.,])-$", "", text))  # 120,- is a round price
    if not match:
        return WrittenNumber({})
    currency = match["before"] or match["after"] or ""
    sign = match["sign"] + match["inner_sign"] + match["last_sign"]
    misplaced = (
        (currency and kind != "money") or (match["percent"] and kind != "rate") or (match["days"] and kind != "whole")
    )
    if misplaced or len(sign) > 1:
        return WrittenNumber({})

    readings = {}
    for mark, (pattern, to_plain) in _SPELLINGS.items():
        if pattern.fullmatch(match["digits"]):
            plain = match["digits"].translate(to_plain)
            if (match["exponent"] or match["percent"]) and "." not in plain and plain != match["digits"]:
                continue  # nobody groups thousands in 1.125% or 1.125E+3
            number = Decimal(sign + plain + (match["exponent"] or ""))
            readings[mark] = number.scaleb(-2) if match["percent"] else number
    return WrittenNumber(readings, currency)
