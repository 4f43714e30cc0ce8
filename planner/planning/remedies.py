"""The one entry by which a buyer follows a piece of advice, where there is one."""

from typing import Literal, NamedTuple, TypeAlias

from planner.planning.advice import Advice, Concern
from planner.planning.model import Order
from planner.planning.sizing import round_up
from planner.planning.terms import Terms
from planner.units import Day, Quantity

Action: TypeAlias = Literal["move", "reduce", "cancel", "receive", "transfer", "switch", "plan"]

_WRONG_DAY = (Concern.HELD, Concern.HELD_FOR_EARLY, Concern.EXPEDITE, Concern.POSTPONE)


class Remedy(NamedTuple):
    action: Action
    quantity: Quantity | None = None  # to reduce the order to, to transfer, or to move if that is not all of it
    due: Day | None = None  # to move the order to


def reduction_on(terms: Terms, advice: Advice, order: Order) -> Advice | None:
    """Advice to reduce goes by the item's terms. This is what is left of it on those of another supplier."""
    size = round_up(order.quantity - advice.quantity, terms)
    is_a_saving = size * (terms.price - terms.rebate(size)) <= order.quantity * order.line.price
    return advice._replace(quantity=order.quantity - size) if size < order.quantity and is_a_saving else None


def remedy_for(advice: Advice) -> Remedy | None:
    if advice.concern is Concern.TRANSFER:
        return Remedy("transfer", quantity=advice.quantity)
    if advice.order is None:
        return Remedy("plan") if advice.awaits_a_run else None
    if advice.concern is Concern.EXPEDITE and advice.quantity < advice.order.outstanding:
        return Remedy("move", quantity=advice.quantity, due=advice.needed)
    if advice.concern in _WRONG_DAY:
        return Remedy("move", due=advice.needed)
    if advice.concern is Concern.REDUCE:
        return Remedy("reduce", quantity=advice.order.ordered - advice.quantity)
    return Remedy("cancel" if advice.concern is Concern.CANCEL else "receive")
