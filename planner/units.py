"""Exact numbers and days. Everything inside the planner is an integer, converted once at the edge."""

from collections.abc import Mapping
from datetime import date
from decimal import Context, Decimal
from fractions import Fraction
from itertools import cycle, islice
from typing import TypeAlias, TypeVar

Day: TypeAlias = int  # date.toordinal()
Quantity: TypeAlias = int  # millionths of the item's unit
Money: TypeAlias = int  # millionths of the company's currency
ExactPrice: TypeAlias = int | Fraction  # in steps of Money; a fraction where it was given for a pack
Rate: TypeAlias = int  # billionths, since a holding cost per day is often tiny

PLACES = 6
ONE = 1_000_000
RATE_PLACES = 9
RATE_ONE = 1_000_000_000
BEGINNING: Day = date(1900, 1, 1).toordinal()
NEVER: Day = date(9999, 1, 1).toordinal()

_WIDE = Context(prec=80)
_Key = TypeVar("_Key")


def to_decimal(scaled: int, places: int = PLACES) -> Decimal:
    """The number a scaled integer stands for, without trailing zeros."""
    whole, part = divmod(abs(scaled), 10**places)
    digits = f"{whole}.{part:0{places}d}".rstrip("0") if part else str(whole)
    return Decimal(f"-{digits}" if scaled < 0 else digits)


def to_scaled(number: Decimal, places: int = PLACES) -> int:
    return int(number.scaleb(places, _WIDE).to_integral_value())


def from_cents(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2, _WIDE)


def show(scaled: int, places: int = PLACES) -> str:
    return format(to_decimal(scaled, places), "f")


def spaced(scaled: int) -> str:
    """Where a zero too many must catch the eye."""
    return f"{to_decimal(scaled):,f}".replace(",", " ")


def to_date(day: Day) -> date:
    return date.fromordinal(day)


def divide_rounded(numerator: int | Fraction, denominator: int) -> int:
    """Halves round up."""
    return (2 * numerator + denominator) // (2 * denominator)


def round_to_total(numerators: Mapping[_Key, int], denominator: int, total: int) -> dict[_Key, int]:
    """Round each fraction so that the results add up to `total`, by largest remainder."""
    rounded = {key: numerator // denominator for key, numerator in numerators.items()}
    missing = total - sum(rounded.values())
    if missing:
        # A row with nothing in it never takes a rounding step.
        keys = [key for key in numerators if numerators[key]] or list(numerators)
        keys.sort(key=lambda key: numerators[key] % denominator, reverse=missing > 0)
        for key in islice(cycle(keys), abs(missing)):
            rounded[key] += 1 if missing > 0 else -1
    return rounded


def share_out(amount: int, weights: Mapping[_Key, int]) -> dict[_Key, int]:
    """Split `amount` in proportion to the weights, losing nothing."""
    if len(weights) == 1:
        return dict.fromkeys(weights, amount)
    scaled = {key: amount * weight for key, weight in weights.items()}
    return round_to_total(scaled, sum(weights.values()), amount)


def value_in_cents(quantity: Quantity, price: ExactPrice) -> int:
    return divide_rounded(quantity * price * 100, ONE * ONE)


def roughly(estimate: float) -> str:
    """To two figures, since more would claim too much."""
    return f"{Decimal(f'{estimate:.2g}'):,f}"
