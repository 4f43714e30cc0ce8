"""Which deliveries would explain what a count found."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from planner.units import Quantity

_MOST_COMBINED = 3
_MOST_CANDIDATES = 8
_LEAST_SHARE = 10  # a difference under a tenth of an order is no sign of that order

Miss = Callable[[Quantity], Quantity]  # how far off the records would be, had this much more come


def best_match(quantities: Sequence[Quantity], miss: Miss) -> tuple[int, ...]:
    """The places of those that together agree best with the count. On a tie, the fewest and the first."""
    if not miss(0):
        return ()
    choices = _choices(len(quantities))
    return min(choices, key=lambda places: (miss(sum(quantities[place] for place in places)), len(places)))


def suspects(quantities: Sequence[Quantity], miss: Miss) -> tuple[int, ...]:
    """The best match, if the difference is also about its size: ordinary loss raises no doubt."""
    places = best_match(quantities, miss)
    chosen = [quantities[place] for place in places]
    difference, unexplained = miss(0), miss(sum(chosen))
    if not chosen or unexplained >= min(map(abs, chosen)):
        return ()
    size = sum(map(abs, chosen))
    is_over_half = 2 * difference > size
    # Where assumed use has taken most of an order, an empty shelf is all that can show that it never came.
    is_small_but_fits = 4 * unexplained <= difference and _LEAST_SHARE * difference >= size
    return places if is_over_half or is_small_but_fits else ()


def _choices(count: int) -> Iterator[tuple[int, ...]]:
    """Any few of the first ones, and every run from the first, such as all the loads of a lot."""
    for size in range(_MOST_COMBINED + 1):
        yield from combinations(range(min(count, _MOST_CANDIDATES)), size)
    for size in range(_MOST_COMBINED + 1, count + 1):
        yield tuple(range(size))
