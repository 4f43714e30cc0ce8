"""How late a supplier tends to be."""

from functools import cached_property
from itertools import accumulate, zip_longest

CERTAIN = 1_000_000
LONGEST_MARGIN = 120  # days


class Delays:
    """`chances[n]` is that of coming more than n calendar days late, out of `CERTAIN`. Any further one is nil."""

    def __init__(self, chances: tuple[int, ...]) -> None:
        self.chances = chances

    @cached_property
    def beyond(self) -> list[float]:
        return [chance / CERTAIN for chance in self.chances]

    @cached_property
    def _days_beyond(self) -> list[float]:
        return list(accumulate(reversed(self.beyond), initial=0.0))[::-1]

    def days_waited(self, days_early: int) -> float:
        """To be expected, by a need whose goods were asked for that long before it."""
        if days_early < 0:
            return self._days_beyond[0] - days_early
        return self._days_beyond[min(days_early, len(self.chances))]

    def is_unlike(self, other: "Delays") -> bool:
        """By enough to be worth changing plans for."""
        pairs = zip_longest(self.chances, other.chances, fillvalue=0)
        return any(abs(one - two) > max(one, two) // 10 + CERTAIN // 1000 for one, two in pairs)
