"""The decision in a buyer's words."""

from typing import NamedTuple

from planner.rules.adaptive.facts import Outlook
from planner.rules.adaptive.futures import Futures
from planner.units import ONE, Quantity, roughly, show

ORDERING_IS_FREE = "An order costs nothing, so nothing is bought ahead."
NO_HISTORY = "No demand has been entered for this item here, so nothing is bought ahead."
ONE_OFF = (
    "This item has been asked for only once, and few of the company's items have been asked for again, "
    "so nothing is bought ahead."
)


def keeping(firm: Quantity, is_limited: bool) -> str:
    within = " within the item's limits" if is_limited else ""
    return f"The known demand calls for {show(firm)}, and no other size{within} promises a clear saving."


def changing(size: Quantity, firm: Quantity, saving: float, write_off: float) -> str:
    change = f"Buying {show(abs(size - firm))} {'more' if size > firm else 'less'} than the {show(firm)}"
    allowance = f", after allowing {write_off:.2f} for stock never used" if write_off >= 0.005 else ""
    return f"{change} that the known demand calls for should save about {saving:.2f}{allowance}."


class Worth(NamedTuple):
    """Of a buffer for a week, against keeping nothing."""

    waiting_saved: float
    orders_saved: float
    keeping: float


def buffering(floor: Quantity, ceiling: Quantity, share_short: float, lead_days: int, worth: Worth) -> str:
    kept = f"A buffer of {show(floor)} is kept" if floor else "A buffer is kept"
    lot = f", and an order brings it to at least {show(ceiling)}" if ceiling > floor else ""
    orders = f" and {roughly(worth.orders_saved)} in orders" if worth.orders_saved >= 0.01 else ""
    return (
        f"{kept} beyond known demand{lot}, because about {share_short:.0%} of lines are entered less than {lead_days} "
        f"day(s) ahead; that is expected to save about {roughly(worth.waiting_saved)} a week in waiting{orders}, "
        f"for {roughly(worth.keeping)} in holding and stock never used."
    )


def describe_outlook(outlook: Outlook, futures: Futures) -> str:
    recent = sum(0 <= outlook.today - demand.known_on < 365 for demand in outlook.demands)
    expected = futures.mean_demand / ONE
    amount = f"{expected:.0f}" if expected >= 10 else f"{round(expected, 2):g}"
    return (
        f"With {recent} {'line' if recent == 1 else 'lines'} entered in the last year, about {amount} more "
        f"is expected within {futures.days:.0f} days, and the chance that the item is out of use by then "
        f"is {futures.chance_of_ending:.0%}."
    )
