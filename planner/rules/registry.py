"""Every rule by name."""

from collections.abc import Iterable
from typing import NamedTuple

from planner.errors import InputError
from planner.rules import forward
from planner.rules.problem import Problem
from planner.rules.wagner_whitin import optimal_lots


class Rule(NamedTuple):
    title: str
    summary: str
    extends: forward.ForwardRule | None = None  # without one, known needs are sized optimally
    buys_ahead: bool = False


DEFAULT_RULE, JOINT = "rsm-guarded", "joint"
RULES = {
    "lfl": Rule("lot for lot", "one order for each day with a need", forward.lot_for_lot),
    "sm": Rule("Silver-Meal", "least cost per day, empty days included", forward.silver_meal),
    "rsm": Rule(
        "reformulated Silver-Meal",
        "least cost per day, compared only on days with a need",
        forward.reformulated_silver_meal,
    ),
    "rsm-guarded": Rule(
        "guarded reformulated Silver-Meal",
        "as rsm, but never holds a need for more than an order costs",
        forward.guarded_silver_meal,
    ),
    "nlpc": Rule("net least period cost", "least cost per need covered", forward.net_least_period_cost),
    "luc": Rule("least unit cost", "least cost per unit ordered", forward.least_unit_cost),
    "ppb": Rule("part-period balancing", "holding nearest to the order cost", forward.part_period_balancing),
    "groff": Rule("Groff", "marginal holding against marginal order cost", forward.groff),
    "period": Rule("fixed days of supply", "each lot covers period_days days", forward.fixed_period),
    "ww": Rule("Wagner-Whitin", "the cheapest plan for the demand that is known"),
    "adaptive": Rule(
        "Wagner-Whitin with buying ahead", "as ww, and buys ahead for demand not entered yet", buys_ahead=True
    ),
    JOINT: Rule("shared deliveries", "plans a supplier's items together; for one item alone it is ww"),
}
ITEM_RULES = [name for name in RULES if name != JOINT]
PUBLISHED_RULES = [name for name in ITEM_RULES if not RULES[name].buys_ahead]


def rule_name(text: str) -> str:
    name = text.strip().lower()
    if name not in RULES:
        raise InputError(
            f"There is no rule {text!r}. Choose one of: {', '.join(RULES)}.",
            code="unknown_rule",
            field="rule",
            choices=RULES,
        )
    return name


def lot_ends(rule: str, problem: Problem) -> Iterable[int]:
    """For each lot in turn, the index of the first need it does not cover."""
    extends = RULES[rule].extends
    ends = forward.grow_lots(extends, problem) if extends else optimal_lots(problem)
    return _merge_last_lot(list(ends), problem) if problem.options.merge_last_lot else ends


def _merge_last_lot(ends: list[int], problem: Problem) -> list[int]:
    if len(ends) < 2:
        return ends
    start, middle, end = [0, *ends][-3:]
    apart = problem.lot_cost(start, middle) + problem.lot_cost(middle, end)
    if problem.reaches(start, end - 1) and problem.lot_cost(start, end) < apart:
        return [*ends[:-2], end]
    return ends
