"""Working days, and lead times counted in them."""

from collections.abc import Callable, Collection
from functools import cache

from planner.units import Day


class Calendar:
    """Weekdays count from Monday as 0. Answers are cached: a night asks the same ones millions of times.

    Lead times count all `weekdays` that are not closed, even where goods come only on `delivery_days`.
    """

    def __init__(
        self,
        weekdays: Collection[int] = range(7),
        is_closed: Callable[[Day], bool] = lambda day: False,
        delivery_days: Collection[int] = (),
    ) -> None:
        self._weekdays = frozenset(weekdays)
        self._delivery_weekdays = self._weekdays.intersection(delivery_days) or self._weekdays
        self._is_closed = is_closed
        self.delivery_day = cache(self._delivery_day)
        self.delivery_ahead = cache(self._delivery_ahead)
        self.earliest_delivery = cache(self._earliest_delivery)
        self.release_date = cache(self._release_date)

    def narrowed(self, delivery_days: Collection[int], closed: Collection[Day]) -> "Calendar":
        """For a supplier with days of its own."""
        return Calendar(self._weekdays, lambda day: day in closed or self._is_closed(day), delivery_days)

    def is_working(self, day: Day) -> bool:
        """Whether goods can come."""
        return _weekday(day) in self._delivery_weekdays and not self._is_closed(day)

    def next_working_day(self, day: Day) -> Day:
        """That day itself, if it is one."""
        return self.earliest_delivery(day, 0)

    def _delivery_day(self, need: Day) -> Day:
        """A need on a non-working day is delivered on the working day before."""
        day = need
        while not self.is_working(day):
            day -= 1
        return day

    def _delivery_ahead(self, working_days: int, need: Day) -> Day:
        """So that goods which come that many working days late are still in time."""
        return self._delivery_day(self._shift(need + 1, -1 - working_days))

    def _earliest_delivery(self, today: Day, lead_days: int) -> Day:
        day = self._shift(today - 1, lead_days + 1)
        while _weekday(day) not in self._delivery_weekdays:
            day = self._shift(day, 1)
        return day

    def _release_date(self, delivery: Day, lead_days: int) -> Day:
        return self._shift(delivery, -lead_days)

    def _shift(self, day: Day, working_days: int) -> Day:
        step = 1 if working_days > 0 else -1
        for _ in range(abs(working_days)):
            day += step
            while _weekday(day) not in self._weekdays or self._is_closed(day):
                day += step
        return day


def _weekday(day: Day) -> int:
    return (day - 1) % 7
