"""`ww` against stockpyl, which must be installed: pip install --no-deps stockpyl networkx jsonpickle."""

import math
import random
import timeit
from pathlib import Path

import planner
from benchmarks.measuring import Results


def measure(folder: Path, results: Results) -> None:
    from stockpyl.wagner_whitin import wagner_whitin

    dice = random.Random(1)
    # Day 1 has a need, since stockpyl always pays for an order on it.
    needs = {day: dice.randint(1, 500) for day in [1, *dice.sample(range(2, 366), 36)]}
    daily = [needs.get(day, 0) for day in range(1, 366)]

    def ours() -> float:
        return float(planner.solve(needs, order_cost=2000, holding_cost="0.0625", rule="ww").total_cost)

    def theirs() -> float:
        return float(wagner_whitin(365, 0.0625, 2000, daily)[1])

    if not math.isclose(ours(), theirs()):
        raise RuntimeError(f"The costs differ: {ours()} and {theirs()}")
    our_time = min(timeit.repeat(ours, number=200, repeat=5)) / 200
    their_time = min(timeit.repeat(theirs, number=1, repeat=3))
    results.show("ww on 365 days, through planner.solve", 1000 * our_time, "ms")
    results.show("  stockpyl", their_time, "s")
    results.show("  faster by", their_time / our_time, "times", least=5000)
