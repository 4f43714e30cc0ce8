"""One stock point's demands, reduced to what tells how long it will stay in use.

An item's age is counted in due dates, from its first. An order book that stops short of the usual
notice then shows an ending before it has come.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from math import inf
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from planner.rules.adaptive.facts import PastDemand
from planner.units import NEVER, Day

# A staple has been in use for half a year, and three projects took it up well after it began.
STAPLE_AGE = 180
STAPLE_NEWCOMERS = 3
NEWCOMER_AFTER_DAYS = 30

# A silence ends a spell of use once it is too long for chance.
SILENCE_DAYS = 30
SILENCE_GAPS = 16  # times the median gap between due dates
LEAST_GAPS = 12  # to take a median from

_NOTICE_QUANTILES = [(point + 0.5) / 6 for point in range(6)]

Occasion: TypeAlias = list[PastDemand]


class Record(NamedTuple):
    """Of one spell of use."""

    repeats: int  # occasions after the first
    last_age: int  # at its last due date
    staple_from: float  # its age on becoming a staple, or infinity
    reach: list[int]  # the age up to which the order book is complete, for each of a few typical notices


def split_spells(demands: Sequence[PastDemand], today: Day) -> list[Sequence[PastDemand]]:
    """An item that came back after a long silence had ended, and began a new life. The last spell is today's."""
    dues = sorted({demand.due for demand in demands})
    gaps = sorted([later - earlier for earlier, later in pairwise(dues)])
    if len(gaps) < LEAST_GAPS:
        return [demands]
    longest = max(SILENCE_DAYS, SILENCE_GAPS * gaps[len(gaps) // 2])
    if gaps[-1] <= longest:
        return [demands]
    starts = [later for earlier, later in pairwise(dues) if later - earlier > longest and earlier < today]
    spells: list[list[PastDemand]] = [[] for _ in range(len(starts) + 1)]
    for demand in demands:
        spells[bisect_right(starts, demand.due)].append(demand)
    return [*spells]


def group_occasions(demands: Iterable[PastDemand]) -> list[Occasion]:
    """Demands entered together, or for the same day, are one piece of evidence and not several.

    An occasion is a day's entries that name a new due date. Top-ups join the occasion before.
    """
    occasions: list[Occasion] = []
    dues: set[Day] = set()
    for _, group in groupby(demands, attrgetter("known_on")):
        entered = list(group)
        seen = len(dues)
        dues.update([demand.due for demand in entered])
        if len(dues) > seen:
            occasions.append(entered)
        else:
            occasions[-1] += entered
    return occasions


def record_of(demands: Sequence[PastDemand], occasions: int, today: Day) -> Record:
    dues = [demand.due for demand in demands]
    first = min(dues)
    last_age = max(dues) - first
    notices = sorted([demand.due - demand.known_on for demand in demands])
    reach = [max(notices[int(share * len(notices))], 0) + today - first for share in _NOTICE_QUANTILES]
    staple_from = _staple_from(demands, first) if last_age >= STAPLE_AGE else inf
    return Record(occasions - 1, last_age, staple_from, reach)


def _staple_from(demands: Sequence[PastDemand], first: Day) -> float:
    starts: dict[int, Day] = {}
    for demand in demands:
        if demand.project is not None and demand.due < starts.get(demand.project, NEVER):
            starts[demand.project] = demand.due
    newcomers = sorted(start - first for start in starts.values() if start - first >= NEWCOMER_AFTER_DAYS)
    return max(newcomers[STAPLE_NEWCOMERS - 1], STAPLE_AGE) if len(newcomers) >= STAPLE_NEWCOMERS else inf
