"""Choose the lot size that costs least on average over the possible futures."""

from itertools import accumulate

import numpy as np

from planner.rules.adaptive.facts import Decision, Outlook
from planner.rules.adaptive.futures import draw_futures, read_habit
from planner.rules.adaptive.lifetimes import cumulative_risk
from planner.rules.problem import Problem
from planner.units import ONE, Money, Quantity, show

CYCLES = 4
LONGEST = 730
GRID = 24
KNOWN = 40
MARGIN = 0.05
SE = 0.0
LATER = 1.0
LOSS = 1.0


def choose_size(
    problem: Problem, firm: Quantity, price: Money, most_ahead: Quantity | None, outlook: Outlook
) -> Decision:
    habit = read_habit(outlook)
    costs = problem.costs
    if habit is None or costs.order == 0:
        return Decision(firm, "Sized for the known demand.")
    holding = costs.holding / costs.order
    loss = LOSS * price * costs.scale / (ONE * ONE * costs.order)
    lead = problem.days[0] - outlook.today
    known_days = np.array(problem.days, dtype=float) - problem.days[0]
    totals = list(accumulate(problem.quantities))
    use = habit.rate * habit.occasion_size
    cycle = np.sqrt(2 / (holding * use)) if holding else LONGEST
    covered = known_days[min(np.searchsorted(totals, firm), len(totals) - 1)]
    horizon = min(CYCLES * max(cycle, 1 / habit.rate, covered, 3), LONGEST)
    futures = draw_futures(habit, outlook, horizon + lead)
    count = len(futures.life)
    inside = min(len(totals), int(np.searchsorted(known_days, max(horizon, covered), "right")) + 8)
    grid = np.unique(
        np.concatenate(
            [known_days[: inside : 1 + inside // KNOWN], np.round(horizon * np.linspace(0, 1, GRID) ** 1.5)]
        )
    )
    middles = (grid[1:] + grid[:-1]) / 2
    size = len(grid)
    keep = futures.due - lead <= grid[-1]
    new = np.bincount(
        np.searchsorted(middles, futures.due[keep] - lead) * count + futures.future[keep],
        futures.quantity[keep],
        size * count,
    ).reshape(size, count)
    demand = (
        new
        + np.bincount(
            np.searchsorted(middles, known_days[:inside]),
            np.array(problem.quantities[:inside], dtype=float),
            size,
        )[:, None]
    )
    total = np.vstack([np.zeros(count), np.cumsum(demand, axis=0)])
    moment = np.vstack([np.zeros(count), np.cumsum(demand * grid[:, None], axis=0)])
    rest = np.zeros((size + 1, count))
    for at in range(size - 1, -1, -1):
        best = (rest[at + 1 :] + holding * (moment[at + 1 :] - grid[at] * total[at + 1 :])).min(axis=0)
        best += 1 - holding * (moment[at] - grid[at] * total[at])
        rest[at] = np.where(demand[at] > 0, best, rest[at + 1])
    most = max(firm, int(np.quantile(total[-1], 0.9)))
    if most_ahead is not None:
        most = min(most, totals[-1] + most_ahead)
    limit = problem.options.max_cover_days
    if limit is not None:
        reach = int(np.searchsorted(known_days, limit))
        most = min(
            most,
            totals[reach - 1] + (0 if reach < len(totals) else int(np.median(new[grid < limit].sum(axis=0)))),
        )
    step = ONE if all(line.quantity % ONE == 0 for line in outlook.lines) else 1000
    extra = np.concatenate(
        [
            np.geomspace(totals[0], max(most, totals[0]), 32),
            firm + np.geomspace(0.003, 1, 24) * max(most - firm, 0),
        ]
    )
    sizes = [
        firm,
        *sorted(
            {
                s
                for s in [*totals[:inside][:KNOWN], *(round(x / step) * step for x in extra.tolist())]
                if totals[0] <= s <= most
            }
        ),
    ]
    lots = np.array(sizes, dtype=float)[:, None]
    out = (total[None, 1:] <= lots[:, :, None] * (1 + 1e-12)).sum(axis=1)
    column = np.arange(count)
    left = lots - total[out, column]
    cost = (
        holding * (moment[out, column] + left * grid[np.minimum(out, size - 1)]) + LATER * rest[out, column]
    )
    spare = np.maximum(left - (totals[-1] - totals[inside - 1]), 0) * (out == size)
    wait = np.minimum(spare / np.maximum(2 * futures.daily_use, 1e-9), 1e6)
    age = habit.age + lead + horizon
    risk = np.where(
        futures.daily_use > 0,
        1
        - np.exp(cumulative_risk(outlook.experience, age) - cumulative_risk(outlook.experience, age + wait)),
        1,
    )
    cost += spare * (loss * risk + holding * np.minimum(wait, LONGEST - horizon))
    gain = cost[0] - cost
    score = gain.mean(axis=1) - SE * gain.std(axis=1) / np.sqrt(count)
    best = int(np.argmax(np.round(score, 6)))
    if score[best] <= MARGIN:
        return Decision(firm, "Sized for the known demand: no other size is expected to save enough.")
    return Decision(sizes[best], f"The known demand alone calls for {show(firm)}; more is expected.")
