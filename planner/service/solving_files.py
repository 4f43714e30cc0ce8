"""Solving the needs in a file under several rules."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from planner.errors import InputError
from planner.files import Table, refuse
from planner.rules.registry import RULES
from planner.service import values
from planner.service.solving import describe_steps, known_needs_rule, make_problem, solve


def solve_table(table: Table, rules: Sequence[str], steps: bool, **costs: Any) -> list[dict[str, Any]]:
    """A row for each rule. `costs` are the keyword arguments of `solve`."""
    when = "period" if "period" in table.columns else "due"
    needs = _read_needs(table, when)
    known = [name for name, rule in RULES.items() if not rule.buys_ahead]
    rows = []
    for rule in dict.fromkeys(map(known_needs_rule, rules or known)):
        solution = solve(needs, rule=rule, **costs)
        row = {
            "rule": rule,
            "orders": len(solution.lots),
            "ordering_cost": solution.ordering_cost,
            "holding_cost": solution.holding_cost,
            "total_cost": solution.total_cost,
            "lots": [{when: lot.due, "quantity": lot.quantity} for lot in solution.lots],
        }
        if steps:
            label = int if when == "period" else date.fromordinal
            row["steps"] = describe_steps(rule, make_problem(needs, **costs), label)
        rows.append(row)
    return rows


def _read_needs(table: Table, when: str) -> list[tuple[Any, values.Number]]:
    problems = list(table.problems)
    for row, quantity in enumerate(table.column("quantity")):
        try:
            values.number(quantity or 0, "quantity")
        except InputError as error:
            problems.append(table.problem(row, "quantity", str(error)))
    if problems:
        raise refuse(problems)
    if len(set(table.column("item"))) > 1:
        raise InputError("The file has several items, and solve sizes one. Keep one item's rows.")
    return list(zip(table.column(when), table.column("quantity"), strict=True))
