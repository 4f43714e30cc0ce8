"""What the rule is told and what it answers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from planner.units import Day, Quantity


class PastLine(NamedTuple):
    known_on: Day
    due: Day
    quantity: Quantity
    project: int | None


class Experience(NamedTuple):
    """What a company's stock points teach together. Only this package reads the fields."""

    stock_points: int
    prior_occasions: float  # a new item's rate is as uncertain as if it had shown this many occasions
    prior_days: float  # in this many days
    hazards: tuple[float, ...]  # the daily risk of falling out of use, for each band of age


class Outlook(NamedTuple):
    today: Day
    lines: Sequence[PastLine]  # all known today, due or not, sorted by known_on
    experience: Experience
    project_ends: Mapping[int, Day]


class Decision(NamedTuple):
    quantity: Quantity
    reason: str
