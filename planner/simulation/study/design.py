"""The factors of the study, and the demand and terms of each combination."""

from datetime import date
from itertools import count, product
from typing import NamedTuple

from planner.planning.outlook import Revision
from planner.planning.terms import Terms
from planner.simulation.generators import Pattern, declining, generate_demand, level
from planner.simulation.rolling import DEAD_AFTER_DAYS
from planner.units import ONE, RATE_ONE, Day

FIRST_DUE: Day = date(2001, 1, 1).toordinal()
ORDER_COST = 300
HOLDING_PERCENT = 20

LEVELS: dict[str, tuple[object, ...]] = {
    "m": (300, 3000, 30000),
    "variation": (0.25, 1.0),
    "empty_share": (0.2, 0.7, 0.95),
    "notice_days": (7, 30, 180),
    "demand": ("level", "declining"),
}
FACTOR_TITLES = {
    "m": "M = A / h",
    "variation": "quantity variation",
    "empty_share": "share of empty days",
    "notice_days": "mean notice, days",
    "demand": "demand",
}


class Trial(NamedTuple):
    """One generated history, which every rule then plans."""

    m: int
    variation: float
    empty_share: float
    notice_days: int
    demand: str
    replication: int

    def history(self, seed: int, days: int) -> list[Revision]:
        pattern = Pattern(
            days,
            self.empty_share,
            variation=self.variation,
            notice_days=(self.notice_days // 2, 2 * self.notice_days - self.notice_days // 2),
            size=declining(days) if self.demand == "declining" else level,
        )
        # A history with no demand has no gap to measure, so it is drawn again.
        draws = (generate_demand(pattern, FIRST_DUE, f"{seed} {tuple(self)} {draw}") for draw in count())
        return next(filter(None, draws))

    def last_day(self, days: int) -> Day:
        """Demand that has declined to nothing is followed until what is left counts as dead stock."""
        return FIRST_DUE + days - 1 + (DEAD_AFTER_DAYS if self.demand == "declining" else 0)

    def terms(self, rule: str) -> Terms:
        """The price is the one at which the holding rate gives h = A / M."""
        return Terms(
            price=ORDER_COST * ONE * 365 * 100 // (self.m * HOLDING_PERCENT),
            order_cost=ORDER_COST * ONE,
            holding_rate=RATE_ONE * HOLDING_PERCENT // 100,
            rule=rule,
        )


def all_trials(replications: int) -> list[Trial]:
    return [Trial._make(levels) for levels in product(*LEVELS.values(), range(1, replications + 1))]
