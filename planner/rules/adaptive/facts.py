"""What the rule is told and what it answers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from planner.units import Day, Quantity


class PastDemand(NamedTuple):
    known_on: Day
    due: Day
    quantity: Quantity
    project: int | None


class Experience(NamedTuple):
    """What a company's stock points teach together. Only this package reads the fields."""

    # Before its own demands count, an item's rate is as if it had shown this many occasions in this many days.
    prior_occasions: float
    prior_days: float
    hazards: tuple[float, ...]  # the daily risk of falling out of use, for each band of age
    staple_risk: float  # a staple's risk, as a share of another item's
    activity: float = 1.0  # the company's recent entries against its earlier ones, at most 1
    repeat_share: float = 0.0  # of its stock points, those asked for more than once


class Outlook(NamedTuple):
    today: Day
    demands: Sequence[PastDemand]  # all known today, due or not, sorted by known_on
    experience: Experience
    project_ends: Mapping[int, Day]


class Decision(NamedTuple):
    quantity: Quantity
    reason: str
