"""What the rule is told and what it answers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from planner.units import Day, Quantity


class PastDemand(NamedTuple):
    known_on: Day
    due: Day
    quantity: Quantity
    project: int | None
    has_notice: bool = True  # whether `known_on` tells how soon such lines are entered


class Experience(NamedTuple):
    """What a company's stock points teach together. Only this package reads the fields."""

    # Before its own demands count, an item's rate is as if it had shown this many occasions in this many days.
    prior_occasions: float
    prior_days: float
    hazards: tuple[float, ...]  # the daily risk of falling out of use, for each band of age
    staple_risk: float  # a staple's risk, as a share of another item's
    activity: float = 1.0  # the company's recent entries against its earlier ones, at most 1
    repeat_share: float = 0.0  # of its stock points, those asked for more than once
    notices: tuple[int, ...] = ()  # equally likely days between a line's entry and its due date


class Outlook(NamedTuple):
    today: Day
    demands: Sequence[PastDemand]  # all known today, due or not, sorted by known_on
    experience: Experience
    project_ends: Mapping[int, Day]


class Decision(NamedTuple):
    quantity: Quantity
    reason: str


class BufferTerms(NamedTuple):
    """Money is in whole currency, and prices are for one step of `Quantity`."""

    lead_days: int  # from tonight to the earliest delivery
    order_cost: float
    daily_holding: float
    price: float
    late_cost: float
    most: Quantity | None
    most_days: int | None  # of expected demand


class Buffer(NamedTuple):
    """Stock beyond known demand: an order is due below `quantity`, and brings it to at least `ceiling`."""

    quantity: Quantity
    ceiling: Quantity
    reason: str


NO_BUFFER = Buffer(0, 0, "")
