"""Lines entered together, or for the same day, are one piece of evidence and not several."""

from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter

from planner.rules.adaptive.facts import PastLine
from planner.units import Day

Occasion = list[PastLine]


def group_occasions(lines: Iterable[PastLine]) -> list[Occasion]:
    """An occasion is a day's entries that name a new due date. Top-ups join the occasion before."""
    occasions: list[Occasion] = []
    dues: set[Day] = set()
    for _, group in groupby(lines, attrgetter("known_on")):
        entered = list(group)
        seen = len(dues)
        dues.update([line.due for line in entered])
        if len(dues) > seen:
            occasions.append(entered)
        else:
            occasions[-1] += entered
    return occasions
