"""Bringing one task's demand for one item into line with the schedule. Nothing here reads or stores."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from planner.service.commands.materials.resources import Usage
from planner.store.demands import StoredDemand
from planner.store.task_materials import TaskMaterial
from planner.units import Day, Quantity


class Revised(NamedTuple):
    line: TaskMaterial
    quantities: dict[StoredDemand, Quantity]  # of the demands that change; 0 cancels one
    more: Quantity = 0  # for a new demand
    remark: str | None = None  # the code of a warning


def revise(
    line: TaskMaterial, usage: Usage, demands: Sequence[StoredDemand], issued: Mapping[int, Quantity], today: Day
) -> Revised:
    """`demands` are the line's, oldest first, and `issued` is by their ids."""
    live = [demand for demand in demands if not demand.cancelled]
    asked = sum(demand.quantity for demand in live)
    given = sum(issued[demand.id] for demand in live)
    # What was used beyond our issues came from elsewhere, and must not make up for later issues.
    got_elsewhere = max(min(line.got_elsewhere, usage.used), usage.used - given)
    needed = usage.used + usage.remaining - got_elsewhere
    if usage == Usage():
        got_elsewhere = line.got_elsewhere  # in case the assignment comes back
    is_new, is_by_hand = not line.id, asked != line.asked
    stated = line._replace(needed=needed, got_elsewhere=got_elsewhere)
    target = max(needed, given)
    remark = None
    if is_new and live:
        remark = "materials_entered_before"
        if asked >= target:
            return Revised(stated._replace(asked=target), {}, remark=remark)
    elif is_by_hand and needed == line.needed:
        return Revised(stated, {}, remark="materials_changed_by_hand" if asked != target else None)
    elif len(live) < len(demands) and target > asked:
        return Revised(stated, {}, remark="materials_stay_cancelled")
    elif is_by_hand and asked != target:
        remark = "materials_overruled"

    quantities, more = {}, 0
    if target < asked:
        quantities = _cut(live, asked - target, issued)
    elif target > asked:
        # Raising one whose day has passed would rewrite what was issued, and a count since would swallow it.
        ahead = [demand for demand in live if demand.due >= today and not demand.is_history and not is_new]
        if ahead:
            quantities = {ahead[-1]: ahead[-1].quantity + target - asked}
        else:
            more = target - asked
    dropped = {demand.ref for demand, quantity in quantities.items() if not quantity}
    refs = tuple(ref for ref in line.refs if ref not in dropped)
    return Revised(stated._replace(asked=target, refs=refs), quantities, more, remark)


def _cut(live: list[StoredDemand], excess: Quantity, issued: Mapping[int, Quantity]) -> dict[StoredDemand, Quantity]:
    quantities = {}
    for demand in reversed(live):
        if taken := min(excess, demand.quantity - issued[demand.id]):
            quantities[demand] = demand.quantity - taken
            excess -= taken
    return quantities
