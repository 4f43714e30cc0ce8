"""Which deliveries would explain what a count found."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from planner.units import Quantity

_MOST_COMBINED, _MOST_CANDIDATES = 3, 8
_LEAST_SHARE = 10  # a difference under a tenth of an order is no sign of that order

Miss = Callable[[Quantity], Quantity]  # how far off the records would be, had this much more come


def best_match(quantities: Sequence[Quantity], miss: Miss) -> tuple[int, ...]:
    """The places of those that together agree best with the count. On a tie, the fewest and the first."""
    if not miss(0):
        return ()
    return min(_choices(len(quantities)), key=lambda chosen: (miss(sum(quantities[at] for at in chosen)), len(chosen)))


def suspects(quantities: Sequence[Quantity], miss: Miss) -> tuple[int, ...]:
    """The best match, if the difference is also about its size: ordinary loss raises no doubt."""
    chosen = best_match(quantities, miss)
    sizes = [abs(quantities[at]) for at in chosen]
    difference, left = miss(0), miss(sum(quantities[at] for at in chosen))
    # Where assumed use has taken most of an order, an empty shelf is all that can show that it never came.
    is_telling = 2 * difference > sum(sizes) or (4 * left <= difference and _LEAST_SHARE * difference >= sum(sizes))
    return chosen if chosen and left < min(sizes) and is_telling else ()


def _choices(count: int) -> Iterator[tuple[int, ...]]:
    """Any few of the first ones, and every run from the first, such as all the loads of a lot."""
    for size in range(_MOST_COMBINED + 1):
        yield from combinations(range(min(count, _MOST_CANDIDATES)), size)
    for size in range(_MOST_COMBINED + 1, count + 1):
        yield tuple(range(size))
