"""The lines of one stock point that are entered too late to be ordered for, and how many of them would wait."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.rules.adaptive.facts import Outlook
from planner.rules.adaptive.habit import Habit
from planner.rules.adaptive.lifetimes import Floats

COMPANY_LINES = 3  # what the company's notices are worth beside an item's own
CONVINCING_LINES = 5  # so many have fallen due, and none was ever entered late: then none is expected
RECENT_DAYS = 30
DRAWS = 4096
MOST_SURPRISES = 128  # within one lead time
USUAL_SCATTER = 0.8  # of the logarithm of a line's quantity; worth two occasions


class Notices(NamedTuple):
    days: Floats
    chances: Floats

    def days_short(self, lead_days: int) -> float:
        """On average."""
        return float(self.chances @ np.maximum(lead_days - self.days, 0))

    def share_short(self, lead_days: int) -> float:
        return float(self.chances @ (self.days < lead_days))


class Pace(NamedTuple):
    """The rate of occasions is gamma distributed, as after seeing this many in this many days."""

    occasions: float
    days: float

    @property
    def rate(self) -> float:
        return self.occasions / self.days


class Surprises(NamedTuple):
    """On any evening, the lines due that the last order which could have come did not know of."""

    at_least: Floats  # the chance of 1 or more, of 2 or more, and so on
    totals: Floats  # a row for each draw: the quantity of the first, of the first two, and so on
    mean_quantity: float

    def lines_waiting(self, spare: Floats) -> Floats:
        """On an average evening, for each of these rising amounts of stock beyond known demand."""
        draws = len(self.totals)
        met = np.bincount(np.searchsorted(spare, self.totals.ravel()), np.tile(self.at_least, draws), len(spare) + 1)
        return np.asarray((met.sum() - np.cumsum(met)[:-1]) / draws)


def read_notices(outlook: Outlook, lead_days: int) -> Notices | None:
    """None where nothing speaks for short notice.

    Only lines that have fallen due are counted, since of the others only those with long notice are known yet.
    """
    lines = [(one.due - one.known_on, one.due <= outlook.today) for one in outlook.demands if one.has_notice]
    own = [notice for notice, has_fallen_due in lines if has_fallen_due]
    entered = [notice for notice, _ in lines]
    if len(own) >= CONVINCING_LINES and min(entered) >= lead_days:
        return None
    company: Sequence[int] = outlook.experience.notices
    if not company:  # in its first weeks, any notice up to the longest is as likely, unless all are far from short
        if not entered or min(entered) >= 2 * lead_days:
            return None
        company = range(max(entered) + 1)
    weights = np.array([1.0] * len(own) + [COMPANY_LINES / len(company)] * len(company))
    notices = Notices(np.array([*own, *company], dtype=float), weights / weights.sum())
    return notices if notices.days_short(lead_days) else None


def read_pace(habit: Habit, notices: Notices, outlook: Outlook) -> Pace:
    """Of the last weeks, with the long-run rate worth one occasion: work comes in bursts, and a lead time is short."""
    first_due = outlook.today - habit.age
    days_ago = np.array([outlook.today - demand.known_on for demand in outlook.demands if demand.due >= first_due])
    repeats = np.exp(-days_ago[days_ago < days_ago.max()] / RECENT_DAYS).sum() / habit.patterns.mean_lines
    watched = np.maximum(habit.age + notices.days, 0)  # the days on which a line with that notice could be entered
    return Pace(1 + repeats, 1 / habit.rate + RECENT_DAYS * float(notices.chances @ -np.expm1(-watched / RECENT_DAYS)))


def expect_surprises(
    habit: Habit, pace: Pace, notices: Notices, lead_days: int, random: np.random.RandomState
) -> Surprises:
    lines, days_short = habit.patterns.mean_lines, notices.days_short(lead_days)
    mean = pace.rate * lines * days_short
    # Negative binomial: lines come several to an occasion, the rate is uncertain, and busy weeks follow quiet ones.
    excess = 2 * (lines - 1) * days_short / lead_days + mean / pace.occasions + mean
    most = int(min(mean + 6 * np.sqrt(mean * (1 + excess)) + 2, MOST_SURPRISES))
    shape, odds, counts = mean / excess, excess / (1 + excess), np.arange(most - 1)
    chances = (1 - odds) ** shape * np.cumprod([1, *((counts + shape) / (counts + 1) * odds)])
    quantities = _draw_quantities(habit, random)
    totals = np.cumsum(quantities[: DRAWS // most * most].reshape(-1, most), axis=1)
    return Surprises(1 - np.cumsum(chances), totals, float(quantities.mean()))


def _draw_quantities(habit: Habit, random: np.random.RandomState) -> Floats:
    """Past ones, scattered once more: a buffer is for the large line that has not been seen yet."""
    past, chances = habit.patterns.quantities, habit.patterns.line_chances
    logarithms = np.log(past) - chances @ np.log(past)
    spread = np.sqrt((habit.occasions * (chances @ logarithms**2) + 2 * USUAL_SCATTER**2) / (habit.occasions + 1))
    drawn = past[np.searchsorted(np.cumsum(chances)[:-1], (random.permutation(DRAWS) + 0.5) / DRAWS)]
    return np.asarray(drawn * np.exp(spread * random.standard_normal(DRAWS) - spread**2 / 2))
