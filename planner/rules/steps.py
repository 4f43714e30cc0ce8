"""A rule's comparisons, in a form that a person can follow against a textbook."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from planner.rules.forward import Comparison, grow_lots
from planner.rules.problem import Problem
from planner.rules.registry import RULES, lot_ends
from planner.rules.wagner_whitin import cheapest_from_each_need
from planner.units import ONE


class Step(NamedTuple):
    start: int  # the lot's first need
    need: int  # the need being tried
    measure: str
    value: Fraction
    limit: Fraction
    outcome: str


def steps_of(rule: str, problem: Problem) -> list[Step]:
    extends = RULES[rule].extends
    if extends is None:
        return _optimal_steps(problem)
    steps: list[Step] = []

    def note(start: int, need: int, comparison: Comparison, extended: bool) -> None:
        measure, left, left_per, right, right_per = comparison
        unit = Fraction(ONE if measure.per_unit else 1, problem.costs.scale if measure.is_money else 1)
        value, limit = Fraction(left, left_per) * unit, Fraction(right, right_per) * unit
        steps.append(Step(start, need, measure.name, value, limit, "extend" if extended else "stop"))

    ends = [0, *grow_lots(extends, problem, note)]
    if problem.options.merge_last_lot and len(ends) > 2:
        start, middle, end = ends[-3:]
        together = problem.costs.money(problem.lot_cost(start, end))
        apart = problem.costs.money(problem.lot_cost(start, middle) + problem.lot_cost(middle, end))
        outcome = "keep apart" if middle in lot_ends(rule, problem) else "merge"
        steps.append(Step(start, end - 1, "last two lots together against apart", together, apart, outcome))
    return steps


def _optimal_steps(problem: Problem) -> list[Step]:
    """For each lot, the cost of the best plan if it ended at each need, up to one past the chosen end."""
    least, _ = cheapest_from_each_need(problem)
    money = problem.costs.money
    measure = "total cost if the lot ends here, and the least possible"
    steps = []
    for start, end in pairwise([0, *lot_ends("ww", problem)]):
        for need in range(start, min(end + 1, len(problem.days))):
            if not problem.reaches(start, need):
                break
            cost = problem.lot_cost(start, need + 1) + least[need + 1]
            if need + 1 == end:
                outcome = "cheapest"
            elif cost == least[start]:
                outcome = "tie"
            else:
                outcome = "dearer"
            steps.append(Step(start, need, measure, money(cost), money(least[start]), outcome))
    return steps
