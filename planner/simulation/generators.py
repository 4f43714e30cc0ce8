"""Generated demand, for the study and for trying a rule on patterns that a history does not hold."""

from collections.abc import Callable
from dataclasses import dataclass
from math import exp, log, sqrt
from random import Random
from statistics import NormalDist
from typing import TypeAlias

from planner.errors import InputError
from planner.planning.outlook import Revision
from planner.units import ONE, Day

# The share of the full level that demand has on a day, counted from the pattern's first.
Shape: TypeAlias = Callable[[int], float]


def level(day: int) -> float:
    return 1.0


def declining(days: int) -> Shape:
    """Falls in a straight line to nothing."""
    return lambda day: max(0.0, 1 - day / days)


def seasonal(first_day: int, days: int) -> Shape:
    """On for `days` of every year, and off for the rest."""
    return lambda day: float((day - first_day) % 365 < days)


def between(first_day: int, end_day: int) -> Shape:
    return lambda day: float(first_day <= day < end_day)


@dataclass(frozen=True)
class Pattern:
    """At most one demand a day, in whole units, with lognormal quantities."""

    days: int
    empty_share: float = 0.0
    mean_quantity: float = 100.0
    variation: float = 0.0  # the quantities' standard deviation over their mean
    notice_days: tuple[int, int] = (0, 0)  # least and most
    frequency: Shape = level
    size: Shape = level
    projects: int = 1  # each demand goes to one of them at random

    def __post_init__(self) -> None:
        if self.days < 1 or self.projects < 1:
            raise InputError("A demand pattern needs at least one day and one project.", code="bad_pattern")
        if not 0 <= self.empty_share < 1:
            raise InputError("The share of empty days must be at least 0 and below 1.", code="bad_pattern")
        if not (self.mean_quantity > 0 and self.variation >= 0):
            raise InputError("The mean quantity must be above 0, and its variation 0 or more.", code="bad_pattern")
        if not 0 <= self.notice_days[0] <= self.notice_days[1]:
            raise InputError("Give the notice as its least and its most days, neither below 0.", code="bad_pattern")


def generate_demand(pattern: Pattern, first_due: Day, seed: int | str) -> list[Revision]:
    """The demands in the order they become known."""
    random = Random(seed)
    spread = sqrt(log(1 + pattern.variation**2))
    least, most = pattern.notice_days
    revisions = []
    for day in range(pattern.days):
        # Four draws on every day, so that patterns given one seed share their luck.
        # Only `random()` is promised to give the same numbers in every Python version.
        occurs, size, notice, project = (random.random() for _ in range(4))
        mean = pattern.mean_quantity * pattern.size(day)
        if mean > 0 and occurs < (1 - pattern.empty_share) * pattern.frequency(day):
            units = mean * exp(spread * NormalDist().inv_cdf(size or 0.5) - spread**2 / 2)
            due = first_due + day
            known_on = due - least - int(notice * (most - least + 1))
            revisions.append(Revision(known_on, due, max(1, round(units)) * ONE, int(project * pattern.projects)))
    return sorted(revisions)
