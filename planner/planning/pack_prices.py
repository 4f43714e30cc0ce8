"""Prices that were given for a pack.

100 for a box of 3,000 has no exact price for one in six decimals. So every price that is stored, compared or planned
with is the nearest one, and terms and orders keep the pack prices that theirs were rounded from. Whatever turns a
quantity into money asks `exact_price` first.

The order of the fields in `PackPrice` is part of the database format.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from planner.units import ONE, ExactPrice, Money, Quantity, divide_rounded


class PackPrice(NamedTuple):
    amount: Money
    size: Quantity  # not the pack's name, so that editing the pack changes no price

    @property
    def unit_price(self) -> Money:
        return divide_rounded(self.amount * ONE, self.size)


PackPrices: TypeAlias = tuple[PackPrice, ...]


def pack_price_behind(price: Money, pack_prices: PackPrices) -> PackPrice | None:
    for pack_price in pack_prices:
        if pack_price.unit_price == price:
            return pack_price
    return None


def exact_price(price: Money, pack_prices: PackPrices) -> ExactPrice:
    stated = pack_price_behind(price, pack_prices) if pack_prices else None
    return Fraction(stated.amount * ONE, stated.size) if stated else price


def exact_rebate(price: Money, rebate: Money, pack_prices: PackPrices) -> ExactPrice:
    """`price` is what is left after the rebate."""
    return exact_price(price + rebate, pack_prices) - exact_price(price, pack_prices) if rebate else 0


def latest_of(pack_prices: Iterable[PackPrice]) -> PackPrices:
    """The last one for each price of a unit."""
    return tuple(sorted({pack_price.unit_price: pack_price for pack_price in pack_prices}.values()))
