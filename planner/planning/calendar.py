"""Working days, and lead times counted in them."""

from collections.abc import Callable, Collection

from planner.units import Day


class Calendar:
    """`weekdays` count from Monday as 0. Answers are cached: a night asks the same ones millions of times."""

    def __init__(
        self, weekdays: Collection[int] = range(7), is_closed: Callable[[Day], bool] = lambda day: False
    ) -> None:
        self._weekdays = frozenset(weekdays)
        self._is_closed = is_closed
        self._delivery_days: dict[Day, Day] = {}
        self._shifted: dict[tuple[Day, int], Day] = {}

    def is_working(self, day: Day) -> bool:
        return (day - 1) % 7 in self._weekdays and not self._is_closed(day)

    def delivery_day(self, need: Day) -> Day:
        """A need on a non-working day is delivered on the working day before."""
        day = self._delivery_days.get(need)
        if day is None:
            day = need
            while not self.is_working(day):
                day -= 1
            self._delivery_days[need] = day
        return day

    def next_working_day(self, day: Day) -> Day:
        """That day itself, if it is one."""
        return self._shift(day - 1, 1)

    def earliest_delivery(self, today: Day, lead_days: int) -> Day:
        return self._shift(today - 1, lead_days + 1)

    def release_date(self, delivery: Day, lead_days: int) -> Day:
        return self._shift(delivery, -lead_days) if lead_days else delivery

    def _shift(self, start: Day, working_days: int) -> Day:
        day = self._shifted.get((start, working_days))
        if day is None:
            day, step = start, 1 if working_days > 0 else -1
            for _ in range(abs(working_days)):
                day += step
                while not self.is_working(day):
                    day += step
            self._shifted[start, working_days] = day
        return day
