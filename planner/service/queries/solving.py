"""Lot sizing for a list of needs, with no database."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from numbers import Integral
from typing import Any, Generic, NamedTuple, TypeVar

from planner.errors import InputError
from planner.rules.loads import Lots, Tariff, cheapest_loads
from planner.rules.problem import Costs, Options, Problem
from planner.rules.registry import DEFAULT_RULE, RULES, lot_ends, rule_name
from planner.rules.steps import steps_of
from planner.service import values
from planner.units import ONE, divide_rounded, to_decimal

When = TypeVar("When", int, date)
_COST_PLACES = 30  # takes any holding cost worked out as price * rate / 365
_SHOWN_PLACES = 9


@dataclass(frozen=True)
class Lot(Generic[When]):
    due: When
    quantity: Decimal


@dataclass(frozen=True)
class Solution(Generic[When]):
    rule: str
    lots: tuple[Lot[When], ...]
    ordering_cost: Decimal
    holding_cost: Decimal
    total_cost: Decimal
    purchase_value: Decimal | None = None  # if a price was given; not part of the total


class StepRow(NamedTuple):
    lot: date | int
    need: date | int
    quantity: Decimal
    comparison: str
    value: Decimal
    against: Decimal
    outcome: str


def solve(
    needs: Mapping[When, values.Number] | Iterable[tuple[When, values.Number]],
    *,
    order_cost: values.Number,
    holding_cost: values.Number,
    rule: str = DEFAULT_RULE,
    period_days: int = 7,
    max_cover_days: int | None = None,
    merge_last_lot: bool = False,
    price: values.Number | None = None,
    price_breaks: Mapping[Any, values.Number] | Iterable[object] = (),
) -> Solution[When]:
    """Size lots for needs given by period number or by date.

    `holding_cost` is for one unit and one period or day. Needs may come in any order; those on one
    day are added up, and zeros are left out. `price_breaks` maps a quantity to the price of
    the whole order from there on. Raises `InputError` for a value that makes no sense.
    """
    pairs = list(needs.items() if isinstance(needs, Mapping) else needs)
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise InputError(
            "Each need is a period or date and a quantity. For plain quantities, use enumerate(needs, 1).",
            code="bad_needs",
            field="needs",
        )
    problem: Problem = make_problem(pairs, order_cost, holding_cost, period_days, max_cover_days, merge_last_lot)
    rule = known_needs_rule(rule)
    when = {_day(due): due for due, _ in pairs}
    tariff = Tariff(values.money(price or 0, "price"), values.price_breaks(price_breaks, "price_breaks"))
    sized: Lots = [(problem.days[a], sum(problem.quantities[a:b])) for a, b in pairwise([0, *lot_ends(rule, problem)])]
    if tariff.breaks:
        if price is None:
            raise InputError(
                "Price breaks need the price below the first. Give it.", code="missing_value", field="price"
            )
        values.check_breaks(tariff.breaks, tariff.price, "It")
        sized = cheapest_loads(problem, tariff, sized if RULES[rule].extends else None) if sized else []
    moves = [*sized, *((day, -quantity) for day, quantity in zip(problem.days, problem.quantities, strict=True))]
    ordering = problem.costs.order * len(sized)
    holding = problem.costs.holding * sum(quantity * (problem.days[-1] - day) for day, quantity in moves)
    ordered, held, total = (as_decimal(problem.costs.money(cost)) for cost in (ordering, holding, ordering + holding))
    bought = as_decimal(Fraction(sum(quantity * tariff.price_of(quantity) for _, quantity in sized), ONE * ONE))
    lots = tuple(Lot(when[day], to_decimal(quantity)) for day, quantity in sized)
    return Solution(rule, lots, ordered, held, total, None if price is None else bought)


def known_needs_rule(text: str) -> str:
    if RULES[rule := rule_name(text)].buys_ahead:
        raise InputError(
            f"{rule} learns from a history, which a list of needs lacks. Use ww, or a backtest.",
            code="rule_needs_history",
            field="rule",
        )
    return rule


def make_problem(
    needs: Sequence[tuple[int | date, values.Number]],
    order_cost: values.Number,
    holding_cost: values.Number,
    period_days: int = 7,
    max_cover_days: int | None = None,
    merge_last_lot: bool = False,
) -> Problem:
    if len({isinstance(due, date) for due, _ in needs}) > 1:
        raise InputError(
            "The needs mix dates and period numbers. Use one or the other.", code="bad_needs", field="needs"
        )
    by_day: Counter[int] = Counter()
    for due, quantity in needs:
        by_day[_day(due)] += values.number(quantity, "quantity")
    days = sorted(day for day, quantity in by_day.items() if quantity)
    costs = Costs.reduced(
        values.number(order_cost, "order_cost", _COST_PLACES) * ONE,
        values.number(holding_cost, "holding_cost", _COST_PLACES),
        10**_COST_PLACES * ONE,
    )
    cover = None if max_cover_days is None else values.whole(max_cover_days, "max_cover_days", 1, 36600)
    options = Options(values.whole(period_days, "period_days", 1), cover, merge_last_lot)
    return Problem(days, [by_day[day] for day in days], costs, options)


def _day(due: object) -> int:
    if isinstance(due, date):
        return due.toordinal()
    if not isinstance(due, Integral):
        raise InputError(
            f"{due!r} is neither a period number nor a date. Give an int or a datetime.date.",
            code="bad_needs",
            field="needs",
        )
    return int(due)


def as_decimal(amount: Fraction, places: int = _SHOWN_PLACES) -> Decimal:
    return to_decimal(divide_rounded(amount.numerator * 10**places, amount.denominator), places)


def describe_steps(rule: str, problem: Problem, label: Callable[[int], date | int]) -> list[StepRow]:
    """`label` turns a day into a date or a period number."""
    return [
        StepRow(
            lot=label(problem.days[step.start]),
            need=label(problem.days[step.need]),
            quantity=to_decimal(problem.quantities[step.need]),
            comparison=step.measure,
            value=as_decimal(step.value, 4),
            against=as_decimal(step.limit, 4),
            outcome=step.outcome,
        )
        for step in steps_of(rule, problem)
    ]
