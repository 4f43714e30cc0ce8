"""One word for one thing, and one way to print a date or a number."""

import re
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal

from planner.access.desk import as_text

# Where a field's own name is not what a buyer would say.
_LABELS = {
    "at": "When",
    "days_of_inventory": "Days of stock",
    "delivery": "Purchase order",
    "demand": "Needed",
    "demands": "Requests",
    "entered_at": "Entered",
    "entered_by": "By",
    "free_above": "Free delivery from",
    "late_cost": "Cost of waiting",
    "late_days": "Days waited",
    "lead_days": "Lead time",
    "max_ahead_value": "Most to buy ahead",
    "max_cover_days": "Longest cover",
    "max_qty": "Largest load",
    "mean_days_late": "Days late, on average",
    "min_qty": "Smallest order",
    "multiple": "Order multiple",
    "on_hand": "In stock",
    "on_time_share": "On time",
    "owed": "Short",
    "p90_days_late": "9 in 10 come within, days",
    "ref": "Request",
    "release": "Order on",
    "setups_changed": "Delivery dates changed",
}
_ALERTS = {
    "order_today": "order today",
    "expedite": "bring forward",
    "postpone": "wrong day",
    "cancel": "not needed",
    "reduce": "too much",
    "confirm": "did it come?",
    "task_gone": "task gone",
    "ended": "project ended",
    "transfer": "in stock elsewhere",
    "faster": "faster offer",
    "cheaper": "cheaper offer",
}
DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
DECIMAL_MARKS = {"point": "Decimal point: 2.5", "comma": "Decimal comma: 2,5"}
_AMOUNTS = ("price", "order_cost", "delivery_cost", "free_above")  # stored without trailing zeros
# Not one that is quoted, part of a code, or an example of what to type.
_ISO_DATE = re.compile(
    r"(?<![\w'\"./,-])(?<!like )(?:(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day )?(\d{4}-\d\d-\d\d)(?![\w/-]|\.\.)"
)
_ONE_OR_MORE = re.compile(r"(\d[\d,]*) ((?:[a-z]+ ){0,2}[a-z]+)\(s\)")


def label(name: str) -> str:
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def alert_word(kind: str) -> str:
    return _ALERTS.get(kind, kind)


def day(when: date | None) -> str:
    return f"{when:%a} {when.day} {when:%b %Y}" if when else ""


def moment(stored: str | None) -> str:
    when = datetime.fromisoformat(stored) if stored else None
    return f"{day(when)}, {when:%H:%M} UTC" if when else ""


def number(value: Decimal | int | None) -> str:
    """Thousands are parted by a narrow space, which no one takes for a decimal mark, and every field accepts."""
    return "" if value is None else f"{Decimal(value):,f}".replace(",", "\N{NARROW NO-BREAK SPACE}")


def money(value: Decimal | None) -> str:
    """With at least two decimals, where it has any."""
    return number(value if value is None or value % 1 == 0 else value + Decimal("0.00"))


def counted(count: int, noun: str) -> str:
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"


def goods(quantity: Decimal, unit: str | None, name: str) -> str:
    return " ".join(filter(None, [number(quantity), unit, "of", name]))


def prose(text: str) -> str:
    """A sentence that suits every front end, with its dates, plurals and words as the pages have them."""

    def printed(match: re.Match[str]) -> str:
        with suppress(ValueError):
            return day(date.fromisoformat(match[1]))
        return match[0]

    def in_number(match: re.Match[str]) -> str:
        return f"{match[1]} {match[2]}{'' if match[1] == '1' else 's'}"

    text = text.replace("Owed since", "Short since").replace("is still owed", "is still short")
    return _ONE_OR_MORE.sub(in_number, _ISO_DATE.sub(printed, text))


def cell(value: object, column: str = "") -> str:
    if isinstance(value, Decimal) and column.endswith("_share"):
        return f"{value:.1%}"
    if isinstance(value, Decimal) and column in _AMOUNTS:
        return money(value)
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        return number(value)
    if isinstance(value, str) and (column == "at" or column.endswith("_at")):
        return moment(value)
    if isinstance(value, str) and column == "month":
        return f"{date.fromisoformat(f'{value}-01'):%b %Y}"
    return day(value) if isinstance(value, date) else as_text(value)
