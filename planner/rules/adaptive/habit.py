"""How one stock point is asked for: how often, how much, with what notice, and for how much longer."""

from typing import NamedTuple

import numpy as np

from planner.rules.adaptive.evidence import group_occasions, record_of, split_spells
from planner.rules.adaptive.facts import Outlook, PastDemand
from planner.rules.adaptive.lifetimes import Fates, Floats, Indexes
from planner.units import NEVER, Day

NOTABLE_FALL = 0.4  # in the logarithm of the quantities: a fall by a third
DWINDLING = 4  # times the rate of shrinking, once they have fallen to two fifths
LEAST_REPEAT_SHARE = 0.2
MEMORY_DAYS = 365  # a demand this old weighs 1 / e of a new one


class Patterns(NamedTuple):
    """Past occasions as patterns for new ones. Each is a run of the demands."""

    chances: Floats
    first_demand: Indexes
    demand_count: Indexes
    notices: Floats
    quantities: Floats  # at today's level
    project_days_left: Floats

    @property
    def mean_lines(self) -> float:
        """Of one occasion."""
        return float(self.chances @ self.demand_count)

    @property
    def line_chances(self) -> Floats:
        return np.repeat(self.chances, self.demand_count) / self.mean_lines

    def mean_quantity(self, after_days: float = 0) -> float:
        """Of one occasion, from the projects that are still running then."""
        running = np.where(self.project_days_left >= after_days, self.quantities, 0)
        return float((np.add.reduceat(running, self.first_demand) * self.chances).sum())


class Habit(NamedTuple):
    age: int
    occasions: int
    fates: Fates
    # The rate of occasions is gamma distributed, as after seeing this many in this many days.
    seen_occasions: float
    seen_days: float
    shrinking: float  # the share by which quantities fall each day
    dwindling: float  # the daily risk that they fall to nothing
    patterns: Patterns

    @property
    def rate(self) -> float:
        return self.seen_occasions / self.seen_days


def read_habit(outlook: Outlook) -> Habit | None:
    today, experience = outlook.today, outlook.experience
    demands = [demand for demand in outlook.demands if demand.quantity > 0 and demand.known_on <= today]
    if not demands:
        return None
    demands.sort(key=lambda demand: (demand.known_on, demand.due, demand.quantity, _project_end(demand, outlook)))
    demands = list(split_spells(demands, today)[-1])
    occasions = group_occasions(demands)
    fates = Fates.of([record_of(demands, len(occasions), today)])
    entered = np.array([demand.known_on for demand in demands], dtype=float)
    due = np.array([demand.due for demand in demands], dtype=float)
    quantities = np.array([demand.quantity for demand in demands], dtype=float)
    began = np.array([occasion[0].known_on for occasion in occasions], dtype=float)
    shrinking = _shrinking(entered, quantities, len(occasions))

    days_left = np.array([_project_end(demand, outlook) - today for demand in demands], dtype=float)
    if fates.is_staple[0]:
        # Its finished projects stand for those still to come, but not beyond the end of its last.
        days_left[days_left < 0] = days_left.max()

    # The first occasion may be a whole order book loaded at once, so its demands are patterns one by one.
    opening = len(occasions[0])
    demand_count = np.array([1] * opening + [len(occasion) for occasion in occasions[1:]])
    recency = _fade(began[-1] - began)
    weights = np.concatenate([np.full(opening, recency[0] / opening), recency[1:]])
    patterns = Patterns(
        chances=weights / weights.sum(),
        first_demand=np.cumsum(demand_count) - demand_count,
        demand_count=demand_count,
        notices=np.maximum(due - entered, 0),
        quantities=quantities * np.exp(shrinking * (entered - today)),
        project_days_left=days_left,
    )
    fading = _fade(today - began)
    return Habit(
        age=today - int(due.min()),
        occasions=len(occasions),
        fates=fates,
        seen_occasions=experience.prior_occasions + float(fading[1:].sum()),
        seen_days=(experience.prior_days + MEMORY_DAYS * (1 - float(fading[0]))) / experience.activity,
        shrinking=shrinking,
        dwindling=_dwindling(shrinking, entered[-1] - entered[0]),
        patterns=patterns,
    )


def is_one_off(habit: Habit, outlook: Outlook) -> bool:
    return habit.occasions == 1 and outlook.experience.repeat_share < LEAST_REPEAT_SHARE


def _project_end(demand: PastDemand, outlook: Outlook) -> Day:
    return NEVER if demand.project is None else outlook.project_ends.get(demand.project, NEVER)


def _fade(days_ago: Floats) -> Floats:
    return np.exp(-days_ago / MEMORY_DAYS)


def _shrinking(entered: Floats, quantities: Floats, occasions: int) -> float:
    """The falling trend of the quantities, pulled towards none. A rising one is never counted on."""
    weights = _fade(entered[-1] - entered)
    days = entered - np.average(entered, weights=weights)
    sizes = np.log(quantities) - np.average(np.log(quantities), weights=weights)
    scatter = ((weights * sizes**2).sum() + 1) / (weights.sum() + 1) * len(entered) / occasions
    # Beforehand, a change by a factor of e over the item's history is taken as ordinary.
    span = np.clip(entered[-1] - entered[0], MEMORY_DAYS / 2, MEMORY_DAYS * 2)
    slope = (weights * days * sizes).sum() / ((weights * days**2).sum() + scatter * span**2)
    return max(0.0, -float(slope))


def _dwindling(shrinking: float, days_seen: float) -> float:
    """Quantities that have long been falling tend to stop altogether, sooner than their trend says."""
    return DWINDLING * shrinking * min(1.0, max(0.0, 2 * (shrinking * days_seen - NOTABLE_FALL)))
