"""The stock to keep for demand that is entered too late to be ordered for.

Stock beyond known demand falls from a ceiling to a floor, the buffer, and is then ordered again. Each pair of the two
is priced over one such cycle, which the item may not outlive. The pair that costs least for each occasion is chosen.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np

from planner.rules.adaptive import reasons
from planner.rules.adaptive.facts import NO_BUFFER, Buffer, BufferTerms, Outlook
from planner.rules.adaptive.futures import FUTURES, draw_days_in_use
from planner.rules.adaptive.habit import Habit, is_one_off, read_habit
from planner.rules.adaptive.lifetimes import Floats
from planner.rules.adaptive.sizing import MOST_DAYS_AHEAD, quantity_step
from planner.rules.adaptive.surprises import Pace, Surprises, expect_surprises, read_notices, read_pace

LEVELS = 48
LONGEST_LIFE_DAYS = 3650


class _Prospects(NamedTuple):
    """For each future, the occasions still to come."""

    all_told: Floats  # sorted
    until_projects_end: Floats


class _Costs(NamedTuple):
    """For one occasion. A row for each ceiling, a column for each floor."""

    ordering: Floats
    keeping: Floats  # holding, and stock that is never used
    waiting: Floats


def choose_buffer(terms: BufferTerms, outlook: Outlook) -> Buffer:
    habit, notices = read_habit(outlook), read_notices(outlook, terms.lead_days)
    if not (habit and notices) or is_one_off(habit, outlook):
        return NO_BUFFER
    if habit.patterns.project_days_left.max() < terms.lead_days:
        return NO_BUFFER
    random = np.random.RandomState(habit.occasions)
    pace = read_pace(habit, notices, outlook)
    surprises = expect_surprises(habit, pace, notices, terms.lead_days, random)
    levels = _levels(surprises, pace.rate * surprises.mean_quantity * habit.patterns.mean_lines, terms)
    prospects = _prospects(habit, pace, terms.lead_days, outlook, random)
    costs = _price_pairs(levels, habit, pace.rate, surprises, prospects, terms, _write_off(habit, terms, outlook))

    # Rounded, so that the last bits of a float never choose between two pairs.
    totals = np.where(levels[:, None] >= levels, costs.ordering + costs.keeping + costs.waiting, np.inf).round(6)
    best = np.unravel_index(np.argmin(totals), totals.shape)
    step = quantity_step(outlook)
    most = int(levels[-1]) // step * step
    ceiling, floor = (min(round(levels[place] / step) * step, most) for place in best)
    if not ceiling:
        return NO_BUFFER
    weekly = 7 * pace.rate
    worth = reasons.Worth(
        waiting_saved=weekly * (costs.waiting[0, 0] - costs.waiting[best]),
        orders_saved=weekly * (costs.ordering[0, 0] - costs.ordering[best]),
        keeping=weekly * costs.keeping[best],
    )
    share = notices.share_short(terms.lead_days)
    return Buffer(floor, ceiling, reasons.buffering(floor, ceiling, share, terms.lead_days, worth))


def _levels(surprises: Surprises, daily_use: float, terms: BufferTerms) -> Floats:
    """From nothing up to the worst lead time drawn and a large lot, within the item's limits."""
    lot = daily_use * MOST_DAYS_AHEAD
    if terms.daily_holding:
        lot = min(lot, 1.5 * sqrt(2 * terms.order_cost * daily_use / terms.daily_holding))
    most = float(surprises.totals.max()) + lot
    if terms.most_days is not None:
        most = min(most, daily_use * terms.most_days)
    if terms.most is not None:
        most = min(most, terms.most)
    least = min(surprises.mean_quantity / 8, most)
    return np.concatenate([[0], np.geomspace(least, most, LEVELS - 1)]) if most else np.zeros(LEVELS)


def _prospects(habit: Habit, pace: Pace, lead_days: int, outlook: Outlook, random: np.random.RandomState) -> _Prospects:
    """Each project that will still be running counts by its share of the lines."""
    days_left = habit.patterns.project_days_left - lead_days
    ends, places = np.unique(np.clip(days_left, 0, LONGEST_LIFE_DAYS), return_inverse=True)
    running = habit.patterns.line_chances * (days_left >= 0)
    shares = np.bincount(places, running / running.sum())
    rates = random.gamma(pace.occasions, 1 / pace.days, FUTURES)
    days_in_use = np.minimum(draw_days_in_use(habit, outlook)[:, None], ends) @ shares
    all_told, until_the_end = (random.poisson(rates * days).astype(float) for days in (days_in_use, ends @ shares))
    return _Prospects(np.sort(all_told), until_the_end)


def _write_off(habit: Habit, terms: BufferTerms, outlook: Outlook) -> float:
    """For a step left over. The more projects have used an item, the likelier that another will within a year."""
    projects = len({demand.project for demand in outlook.demands})
    used_again = (projects - 1) / (projects + 1)
    doubt = 1 / habit.occasions  # a short history needs a larger saving
    return terms.price * (1 - used_again + doubt) + used_again * terms.daily_holding * MOST_DAYS_AHEAD


def _price_pairs(
    levels: Floats,
    habit: Habit,
    rate: float,
    surprises: Surprises,
    prospects: _Prospects,
    terms: BufferTerms,
    write_off: float,
) -> _Costs:
    size = surprises.mean_quantity * habit.patterns.mean_lines  # of one occasion
    ceiling, floor = levels[:, None], levels[None, :]
    # A cycle's first occasion finds the ceiling, and the others are spread evenly down to the floor.
    cycle = 1 + np.maximum(ceiling - floor, 0) / size
    mean_level = (ceiling + (cycle - 1) * (floor + ceiling) / 2) / cycle
    waiting = terms.late_cost * surprises.lines_waiting(levels) / rate
    area = np.concatenate([[0], np.cumsum(np.diff(levels) * (waiting[1:] + waiting[:-1]) / 2)])
    mean_waiting = (waiting[:, None] + np.maximum(area[:, None] - area, 0) / size) / cycle

    counts = np.arange(int(min(cycle.max(), prospects.all_told[-1])) + 3)
    reached = 1 - np.searchsorted(prospects.all_told, counts) / FUTURES
    completed = np.interp(cycle, counts, reached)
    served = np.maximum(np.interp(cycle, counts, np.cumsum(reached) - 1), 1e-9)
    # What the projects cannot use up before they end is left over too, however many cycles come first.
    too_much = np.maximum(ceiling - prospects.until_projects_end * size, 0).mean(axis=1, keepdims=True)
    left_over = np.maximum(mean_level * (1 - completed), too_much)
    return _Costs(
        ordering=terms.order_cost * completed / served,
        keeping=terms.daily_holding * mean_level / rate + write_off * left_over / served,
        waiting=mean_waiting,
    )
