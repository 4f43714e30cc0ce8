"""Possible futures of one stock point: the demands that may yet be entered."""

from typing import NamedTuple

import numpy as np

from planner.rules.adaptive.facts import Outlook
from planner.rules.adaptive.habit import Habit
from planner.rules.adaptive.lifetimes import Floats, Indexes, cumulative_risk, lifetime_quantiles

FUTURES = 512
MOST_DEMANDS = 200  # in an average future; a busier item is drawn as fewer, larger demands


class Futures(NamedTuple):
    """Days are counted from today."""

    days: float
    shrinking: float
    # For each new demand:
    future: Indexes
    due: Floats
    quantity: Floats
    # For each future:
    final_daily_use: Floats

    @property
    def mean_demand(self) -> float:
        return float(self.quantity[self.due <= self.days].sum()) / FUTURES

    @property
    def chance_of_ending(self) -> float:
        return float(np.mean(self.final_daily_use == 0))


def draw_days_in_use(habit: Habit, outlook: Outlook) -> Floats:
    days = np.maximum(lifetime_quantiles(habit.fates, outlook.experience, FUTURES) - habit.age, 0)
    if not habit.dwindling:
        return days
    return np.minimum(days, np.random.RandomState(outlook.today).standard_exponential(FUTURES) / habit.dwindling)


def draw_futures(habit: Habit, outlook: Outlook, days: float) -> Futures:
    # Unlike numpy's newer generators, this one gives the same numbers in every version.
    random = np.random.RandomState([outlook.today, habit.occasions])
    patterns = habit.patterns
    days_in_use = draw_days_in_use(habit, outlook)
    rates = random.gamma(habit.seen_occasions, 1 / habit.seen_days, FUTURES)
    active = np.minimum(days_in_use, days)
    demands = habit.rate * active.mean() * (patterns.demand_count * patterns.chances).sum()
    crowding = max(1.0, demands / MOST_DEMANDS)

    # For each new occasion: its future, the day it is entered, and the past occasion that it is like.
    future = np.repeat(np.arange(FUTURES), random.poisson(rates * active / crowding))
    entered = 0.5 + random.random_sample(len(future)) * active[future]
    pattern = np.searchsorted(np.cumsum(patterns.chances)[:-1], random.random_sample(len(future)))
    # A few past quantities understate how much the next may differ.
    spread = 1 / np.sqrt(habit.occasions)
    surprise = spread * random.standard_normal(len(future)) - spread**2 / 2
    scale = crowding * np.exp(surprise - habit.shrinking * entered)

    # For each new demand: its occasion, and the past demand that it copies.
    counts = patterns.demand_count[pattern]
    occasion = np.repeat(np.arange(len(future)), counts)
    demand = (patterns.first_demand[pattern] - np.cumsum(counts) + counts)[occasion] + np.arange(len(occasion))
    due = entered[occasion] + patterns.notices[demand]
    wanted = due <= np.minimum(patterns.project_days_left[demand], days_in_use[future[occasion]])
    final_use = rates * patterns.mean_quantity(days) * np.exp(-habit.shrinking * days)
    return Futures(
        days=days,
        shrinking=habit.shrinking,
        future=future[occasion],
        due=due,
        quantity=np.where(wanted, patterns.quantities[demand] * scale[occasion], 0),
        final_daily_use=np.where(days_in_use > days, final_use, 0),
    )


def chance_of_ending_later(habit: Habit, outlook: Outlook, futures: Futures, waits: Floats) -> Floats:
    """That the item is out of use `waits` days after each future's last."""
    experience, age = outlook.experience, habit.age + futures.days
    risk = cumulative_risk(experience, age + waits) - cumulative_risk(experience, age)
    risk *= habit.fates.relative_risks(experience)[0]
    return np.where(futures.final_daily_use > 0, -np.expm1(-risk), 1.0)
