"""Possible futures of one stock point: the lines that may yet be entered."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.rules.adaptive.facts import Outlook
from planner.rules.adaptive.lifetimes import AGES, Floats, cumulative_risk, risk_at_edges, weigh_fates
from planner.rules.adaptive.occasions import group_occasions
from planner.units import NEVER

FUTURES = 128
MEMORY_DAYS = 180.0
SIZE_MEMORY = 365.0
MOST_LINES = 100
NOISE = 1.0
DRIFT = 0.0


class Habit(NamedTuple):
    """How a stock point has been asked for. Each past occasion is a pattern for a new one."""

    age: int
    occasions: int
    in_use: float
    evidence: float  # occasions, with the older ones fading
    evidence_days: float
    weights: Floats
    starts: NDArray[np.int64]
    counts: NDArray[np.int64]
    notices: Floats
    quantities: Floats
    ends: Floats

    @property
    def rate(self) -> float:
        return self.evidence / self.evidence_days

    @property
    def occasion_size(self) -> float:
        return float(np.add.reduceat(self.quantities, self.starts) @ self.weights)


class Futures(NamedTuple):
    future: NDArray[np.int64]
    due: Floats
    quantity: Floats
    daily_use: Floats
    life: Floats


def read_habit(outlook: Outlook) -> Habit | None:
    today, experience = outlook.today, outlook.experience
    lines = [line for line in outlook.lines if line.quantity > 0 and line.known_on <= today]

    def end(line):
        return outlook.project_ends.get(line.project, NEVER)

    lines.sort(key=lambda line: (line[:3], end(line)))
    occasions = group_occasions(lines)
    if not occasions:
        return None
    ago = np.array([today - occasion[0].known_on for occasion in occasions], dtype=float)
    age = ago[0]
    fate = weigh_fates(experience, np.array([len(ago) - 1.0]), age - ago[-1:], ago[:1])
    fading = np.exp(-ago / MEMORY_DAYS)
    opening = len(occasions[0])
    counts = np.array([1] * opening + [len(occasion) for occasion in occasions[1:]])
    sized = np.exp((ago[-1] - ago) / SIZE_MEMORY)
    weights = np.concatenate([np.full(opening, sized[0] / opening), sized[1:]])
    return Habit(
        age=int(age),
        occasions=len(occasions),
        in_use=float(fate.chances[0, -1]),
        evidence=experience.prior_occasions + float(fading[1:].sum()),
        evidence_days=experience.prior_days + MEMORY_DAYS * (1 - float(fading[0])),
        weights=weights / weights.sum(),
        starts=np.cumsum(counts) - counts,
        counts=counts,
        notices=np.array([max(line.due - line.known_on, 0) for line in lines], dtype=float),
        quantities=np.array([line.quantity for line in lines], dtype=float),
        ends=np.array([end(line) - today for line in lines], dtype=float),
    )


def draw_futures(habit: Habit, outlook: Outlook, days: float) -> Futures:
    random = np.random.RandomState([outlook.today, habit.age, habit.occasions])
    luck = (np.arange(FUTURES) + 0.5) / FUTURES
    risk = cumulative_risk(outlook.experience, np.array([float(habit.age)])) - np.log(
        luck / max(habit.in_use, 1e-12)
    )
    life = np.maximum(np.interp(risk, risk_at_edges(outlook.experience), AGES) - habit.age, 0)
    rates = random.gamma(habit.evidence, 1 / habit.evidence_days, FUTURES)
    if DRIFT:
        rates *= random.gamma(1 / DRIFT, DRIFT, FUTURES)
    active = np.minimum(life, days)
    crowding = max(1.0, habit.rate * active.mean() * float(habit.counts @ habit.weights) / MOST_LINES)
    future = np.repeat(np.arange(FUTURES), random.poisson(rates * active / crowding))
    entered = 0.5 + random.random_sample(len(future)) * active[future]
    pattern = np.searchsorted(np.cumsum(habit.weights)[:-1], random.random_sample(len(future)))
    spread = NOISE / np.sqrt(habit.occasions)
    scale = crowding * np.exp(spread * random.standard_normal(len(future)) - spread**2 / 2)
    counts = habit.counts[pattern]
    occasion = np.repeat(np.arange(len(future)), counts)
    line = (habit.starts[pattern] - np.cumsum(counts) + counts)[occasion] + np.arange(len(occasion))
    due = entered[occasion] + habit.notices[line]
    quantity = habit.quantities[line] * scale[occasion] * (due <= habit.ends[line])
    going = float(np.add.reduceat(habit.quantities * (habit.ends > days), habit.starts) @ habit.weights)
    return Futures(future[occasion], due, quantity, rates * going * (life > days), life)
