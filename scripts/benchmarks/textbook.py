"""Wagner-Whitin and a reorder point on a simulated shelf, with none of the planner's code.

Each morning a rule sees the lines entered so far and may order. Each evening the lines that are due are issued,
oldest first, and any that is not issued in full has waited.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import ceil, sqrt
from typing import NamedTuple

YEAR = 365
DEAD_AFTER_DAYS = 180
LEAST_LINES = 3  # in the last year, for a reorder point


class Line(NamedTuple):
    known_on: int
    due: int
    quantity: float


class Stocked(NamedTuple):
    price: float
    order_cost: float
    daily_holding: float
    lead_days: int
    lines: Sequence[Line]  # in the order entered


@dataclass
class Tally:
    cost: float = 0  # ordering, holding and dead stock
    late_days: int = 0

    def with_waiting(self, late_cost: float) -> float:
        return self.cost + late_cost * self.late_days


class Shelf(NamedTuple):
    today: int
    entered: Sequence[Line]
    spare: float  # when an order placed today comes; below zero if lines would be waiting
    later: dict[int, float]  # the demand due on each day after that


Rule = Callable[[Stocked, Shelf], float]


def wagner_whitin(item: Stocked, shelf: Shelf, safety_stock: float = 0) -> float:
    """The first lot of the cheapest plan, if it must be ordered today."""
    if shelf.spare > safety_stock - 1e-9:
        return 0
    first = shelf.today + item.lead_days
    needs = [(first, safety_stock - shelf.spare), *sorted(shelf.later.items())]
    cheapest = [0.0] * (len(needs) + 1)
    for start in reversed(range(len(needs))):
        held = accumulate(item.daily_holding * quantity * (day - needs[start][0]) for day, quantity in needs[start:])
        cheapest[start], end = min(
            (item.order_cost + holding + cheapest[end], end) for end, holding in enumerate(held, start + 1)
        )
    return sum(quantity for _, quantity in needs[:end])


def reorder_point(deviations: float, eoq_share: float) -> Rule:
    def rule(item: Stocked, shelf: Shelf) -> float:
        recent = [line for line in shelf.entered if line.known_on > shelf.today - YEAR]
        if len(recent) < LEAST_LINES:
            return wagner_whitin(item, shelf)
        days = min(YEAR, max(30, shelf.today - shelf.entered[0].known_on + 1))
        daily_use = sum(line.quantity for line in recent) / days
        deviation = sqrt(item.lead_days * sum(line.quantity**2 for line in recent) / days)
        lot = wagner_whitin(item, shelf, ceil(deviations * deviation))
        eoq = sqrt(2 * item.order_cost * daily_use / item.daily_holding) if item.daily_holding else 0
        return lot and max(lot, ceil(eoq_share * eoq))

    return rule


def live(item: Stocked, rule: Rule, last_day: int, tally: Tally) -> None:
    """Add what the item costs under the rule, starting from an empty shelf."""
    to_enter = deque(item.lines)
    entered: list[Line] = []
    by_due = deque(sorted(item.lines, key=lambda line: line.due))
    waiting: deque[Line] = deque()
    later: dict[int, float] = {}
    arriving: dict[int, float] = {}
    stock = spare = 0.0  # the stock goes below zero by what is owed
    for today in range(item.lines[0].known_on, last_day + item.lead_days + 1):  # until the last line is met
        arrival = today + item.lead_days
        has_news = arrival in later
        spare -= later.pop(arrival, 0)
        while to_enter and to_enter[0].known_on <= today:
            line = to_enter.popleft()
            entered.append(line)
            has_news = True
            if line.due <= arrival:
                spare -= line.quantity
            else:
                later[line.due] = later.get(line.due, 0) + line.quantity
        if has_news and (lot := rule(item, Shelf(today, entered, spare, later))):
            arriving[arrival] = lot
            spare += lot
            tally.cost += item.order_cost

        stock += arriving.get(today, 0)
        while by_due and by_due[0].due <= today:
            waiting.append(by_due.popleft())
            stock -= waiting[-1].quantity
        while waiting and stock + sum(line.quantity for line in waiting) - waiting[0].quantity > -1e-9:
            waiting.popleft()
        if today <= last_day:
            tally.cost += item.daily_holding * max(stock, 0)
        tally.late_days += len(waiting)
    if max(line.due for line in item.lines) <= last_day - DEAD_AFTER_DAYS:
        tally.cost += item.price * max(spare, 0)


def replay(items: Sequence[Stocked], rule: Rule, last_day: int) -> Tally:
    tally = Tally()
    for item in items:
        live(item, rule, last_day, tally)
    return tally


def baselines(items: Sequence[Stocked], last_day: int) -> list[Tally]:
    """Wagner-Whitin, and the reorder point under each setting, so that the best can be chosen afterwards."""
    rules = [wagner_whitin, *(reorder_point(deviations, share) for deviations in range(4) for share in (0.3, 1))]
    return [replay(items, rule, last_day) for rule in rules]
