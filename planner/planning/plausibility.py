"""What is so unusual that it is more likely a slip of the finger."""

from planner.units import ONE, Money, Quantity

_TIMES_THE_USUAL = 5
_LARGE_FOR_ANYTHING = 100_000 * ONE
_OVERDELIVERY_PERCENT = 20


def is_far_above(quantity: Quantity, largest_known: Quantity) -> bool:
    """`largest_known` is 0 for an item without a history."""
    return quantity > _TIMES_THE_USUAL * largest_known if largest_known else quantity >= _LARGE_FOR_ANYTHING


def is_far_beyond_order(received: Quantity, ordered: Quantity) -> bool:
    return 100 * received > (100 + _OVERDELIVERY_PERCENT) * ordered


def is_far_from_price(price: Money, known: Money) -> bool:
    return known > 0 and max(price, known) >= _TIMES_THE_USUAL * min(price, known)
