"""How much a plan differs from the one before it."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from planner.planning.model import Lot
from planner.planning.netting import Netting
from planner.planning.terms import Policy
from planner.units import BEGINNING, Day, Quantity


class Nervousness(NamedTuple):
    setups_changed: int = 0
    quantity_changed: Quantity = 0
    instability: float = 0.0


STEADY = Nervousness()


def rolled_forward(plan: list[Lot], today: Day, netting: Netting, policy: Policy) -> list[Lot]:
    """Last night's plan as a day's passing leaves it, which is no change of plan.

    A lot whose release date has passed slides with the days. A held one lapses once it could come no
    sooner than the order it was held for.
    """
    if not plan:
        return plan
    if plan[-1].held and not netting.held:
        lapsed = any(cover.order.due > cover.demand.due + policy.expedite_days for cover in netting.covers)
        plan = [lot for lot in plan if not (lot.held and lapsed)]
    return [replace(lot, due=max(lot.due, netting.earliest)) if lot.release < today else lot for lot in plan]


def compare_plans(previous: list[Lot], last_need: Day, current: list[Lot], today: Day) -> Nervousness:
    """`last_need` is the previous plan's; lots beyond it are extension, not change."""
    if previous == current or (not previous and last_need == BEGINNING):
        return STEADY
    before = _by_date(previous)
    limit = max([last_need, *before])
    after = _by_date(lot for lot in current if lot.due <= limit)
    if before == after:
        return STEADY
    quantity_changed = 0
    weighted_change = weighted_total = 0.0
    for day in sorted(before | after):
        old, new = before.get(day, 0), after.get(day, 0)
        weight = 1 / (1 + max(0, day - today) / 7)
        quantity_changed += abs(new - old)
        weighted_change += weight * abs(new - old)
        weighted_total += weight * (new + old)
    return Nervousness(len(before.keys() ^ after.keys()), quantity_changed, weighted_change / weighted_total)


def _by_date(lots: Iterable[Lot]) -> dict[Day, Quantity]:
    quantities: dict[Day, Quantity] = {}
    for lot in lots:
        quantities[lot.due] = quantities.get(lot.due, 0) + lot.quantity
    return quantities
