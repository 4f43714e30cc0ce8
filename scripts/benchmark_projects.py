"""Measure `adaptive` against `ww` on generated companies whose projects all end. See docs/adaptive.md."""

from concurrent.futures import ProcessPoolExecutor
from random import Random
from statistics import mean, median

from benchmark_adaptive import FIRST_DUE, Company, Item, print_heading, print_row, replay

from planner.planning.terms import Policy, Terms
from planner.simulation.generators import Pattern, between, generate_demand
from planner.units import ONE, RATE_ONE

SEEDS = range(1000, 1060)


def generate_company(seed: int) -> Company:
    """Each item serves one to four projects. Their end dates are in the policy."""
    dice = Random(seed)
    item_count, shared_by = dice.choice([15, 40, 80]), dice.choice([1, 1, 2, 4])
    project_days, notice = dice.choice([60, 120, 120, 240]), dice.choice([(0, 7), (0, 14), (0, 28), (14, 60)])
    prices, order_cost = dice.choice([(1, 10), (5, 50), (20, 200)]), dice.choice([25, 75, 200])
    days, busy_share = dice.choice([540, 730, 1000]), dice.choice([0.05, 0.15, 0.4])
    # Most end early enough for what they leave to be written off.
    starts = []
    for _ in range(dice.choice([4, 12, 40])):
        quiet_days = 181 if dice.random() < 0.8 else 0
        starts.append(dice.randrange(days - project_days - quiet_days))
    items = []
    for number in range(item_count):
        history = []
        for project in dice.sample(range(len(starts)), shared_by):
            running = between(starts[project], starts[project] + project_days)
            demands = generate_demand(
                Pattern(days, 1 - busy_share, 20, 0.6, notice, running), FIRST_DUE, f"{seed} {number} {project}"
            )
            history += [demand._replace(project=project) for demand in demands]
        if history:
            price = round(dice.uniform(*prices) * ONE)
            terms = Terms(price=price, order_cost=order_cost * ONE, holding_rate=RATE_ONE // 5)
            items.append(Item(str(number), terms, sorted(history)))
    ends = {project: FIRST_DUE + start + project_days for project, start in enumerate(starts)}
    return Company(items, FIRST_DUE + days - 1, Policy(project_ends=ends))


def differences(seed: int) -> tuple[float, float]:
    """`adaptive` less `ww` in points of the hindsight cost, without the end dates and with them."""
    told = generate_company(seed)
    untold = told._replace(policy=Policy())
    best, ww, without, given = (
        sum(outcome.score for outcome in replay(*run).values())
        for run in ((untold, "hindsight"), (untold, "ww"), (untold, "adaptive"), (told, "adaptive"))
    )
    return 100 * (without - ww) / best, 100 * (given - ww) / best


def main() -> None:
    with ProcessPoolExecutor() as pool:
        columns = zip(*pool.map(differences, SEEDS), strict=True)
    print_heading("end dates", "mean difference", "median", "worst", "lose by over 2 points")
    for name, found in zip(("not given", "given"), columns, strict=True):
        figures = (f"{summary(found):+.1f}" for summary in (mean, median, max))
        print_row(name, *figures, f"{sum(difference > 2 for difference in found)} of {len(found)}")


if __name__ == "__main__":
    main()
