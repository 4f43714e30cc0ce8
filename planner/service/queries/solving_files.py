"""Solving the needs in a file under several rules."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from planner.errors import InputError
from planner.files import Table, refuse
from planner.rules.registry import PUBLISHED_RULES
from planner.service import values
from planner.service.queries.solving import Solution, StepRow, describe_steps, known_needs_rule, make_problem, solve


class Solved(NamedTuple):
    solution: Solution[Any]
    steps: list[StepRow]


def solve_table(
    table: Table, rules: Sequence[str], steps: bool, price: str | None, price_breaks: Sequence[str], **costs: Any
) -> list[Solved]:
    """For each rule. `costs` are the keyword arguments of `solve`."""
    by_period = "period" in table.columns
    needs, label = _read_needs(table, "period" if by_period else "due"), int if by_period else date.fromordinal
    return [
        Solved(
            solve(needs, rule=rule, price=price, price_breaks=price_breaks, **costs),
            describe_steps(rule, make_problem(needs, **costs), label) if steps else [],
        )
        for rule in dict.fromkeys(map(known_needs_rule, rules or PUBLISHED_RULES))
    ]


def _read_needs(table: Table, when: str) -> list[tuple[Any, values.Number]]:
    problems = list(table.problems)
    for row, quantity in enumerate(table.column("quantity")):
        try:
            values.number(quantity or 0, "quantity")
        except InputError as error:
            problems.append(table.problem(row, "quantity", error.notice))
    if problems or table.questions:
        raise refuse(problems, table.questions)
    if len(set(table.column("item"))) > 1:
        raise InputError(
            "The file has several items, and solve sizes one. Keep one item's rows.", code="several_items", field="file"
        )
    return list(zip(table.column(when), table.column("quantity"), strict=True))
