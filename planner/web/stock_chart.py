"""The shapes of an item's stock, past and to come. The page draws them itself, which takes no time."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

WIDTH, HEIGHT = 560, 150
_PAST, _AHEAD = timedelta(weeks=8), timedelta(weeks=12)


def stock_chart(today: date, past: Sequence[tuple[date, Decimal]], ahead: Sequence[tuple[date, Decimal]]) -> Any:
    """Each is the stock at the end of the days on which it changed, in order. `ahead` starts today."""
    first, last = today - _PAST, today + _AHEAD
    opening = next((stock for day, stock in reversed(past) if day <= first), Decimal(0))
    before = [(first, opening), *((day, stock) for day, stock in dict(past).items() if first < day < today)]
    after = [(day, stock) for day, stock in ahead if day <= last]
    levels = [stock for _, stock in (*before, *after)]
    if not any(levels):
        return None
    low, high = min([Decimal(0), *levels]), max([Decimal(0), *levels])

    def x(day: date) -> int:
        return round(WIDTH * ((day - first) / (last - first)))

    def y(stock: Decimal | int) -> int:
        return round(HEIGHT * (high - stock) / (high - low))

    def area(steps: list[tuple[date, Decimal]], start: date, end: date) -> str:
        return f"M{x(start)} {y(0)}{''.join(f'H{x(day)}V{y(stock)}' for day, stock in steps)}H{x(end)}V{y(0)}Z"

    return {
        "past": area(before, first, today),
        "ahead": area(after, today, last),
        "today": x(today),
        "levels": {level: y(level) for level in (high, 0, low)},
        "first": first,
        "last": last,
        "width": WIDTH,
        "height": HEIGHT,
    }
