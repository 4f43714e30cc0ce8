"""The rules of a purchase order as a whole: which lines it has, its state, and what a receipt of it takes."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from planner.planning.agreement import awaited
from planner.planning.model import Order, Status
from planner.units import Day, Quantity

State: TypeAlias = Literal["unsent", "changed", "may be sent", "cancelled", "sent", "placed by hand"]


class Standing(NamedTuple):
    """What a purchase order's state follows from."""

    has_copy: bool
    is_in_doubt: bool  # the mail with its last copy was never acknowledged
    was_mailed: bool
    has_news: bool  # in a line, or of the address
    has_goods: bool  # that have come or are to come
    has_untold_goods: bool  # that were only assumed to be placed, and then to have come

    @property
    def is_waiting(self) -> bool:
        """To be sent. A draft of which nothing is still to come is not, although it stays unsent."""
        return self.has_news or self.is_in_doubt

    @property
    def state(self) -> State:
        if self.has_news:
            return "changed" if self.has_copy else "unsent"
        if self.is_in_doubt:
            return "may be sent"
        if self.has_untold_goods and not self.has_copy:
            return "unsent"
        if not self.has_goods:
            return "cancelled"
        return "sent" if self.was_mailed else "placed by hand"


def leaves_its_draft(order: Order, draft_has_copy: bool) -> bool:
    """A draft's line goes with its new date. Once sent or placed by hand, a line stays for good."""
    is_moved = order.as_stored is None or order.as_stored.due != order.due
    return is_moved and order.line.is_untold and not draft_has_copy


def belongs_on_a_copy(order: Order, *, as_record: bool) -> bool:
    """A line that the supplier never had is left out once nothing of it is to come, except in a mere record."""
    return order.line.agreed is not None or order.status is Status.OPEN or (as_record and order.stands)


def still_open(lines: Sequence[Order]) -> list[Order]:
    """For a change to all of it. If none is open, the last lorry was only assumed to have come, and may not have."""
    if found := [order for order in lines if order.status is Status.OPEN]:
        return found
    assumed = [order for order in lines if order.assumed]
    last_day = max((order.due for order in assumed), default=None)
    return [order for order in assumed if order.due == last_day]


class Unloading(NamedTuple):
    """What a receipt of a whole purchase order takes, and what it leaves."""

    taken: dict[Order, Quantity]
    recorded: list[Order]  # have a receipt for that day already
    unsent: list[Order]  # were added, or raised, since the last copy
    later: list[Order]


def unloading(lines: Sequence[Order], day: Day, has_copy: bool) -> Unloading:
    """What is agreed of the lines due by that day; or if none was, of those due first."""
    known = {order for order in lines if not (has_copy and order.line.is_untold)}
    # Lines that have come count too, so that a repeat never reaches a later lorry.
    first_due = min((awaited(order).due for order in known if order.stands or awaited(order).quantity), default=day)
    found = Unloading({}, [], [], [])
    for order in lines:
        rest = awaited(order)
        if order not in known:
            if order.outstanding:
                found.unsent.append(order)
        elif order.status is Status.CLOSED or not (rest.quantity or order.outstanding):
            continue
        elif any(day in (receipt.day, receipt.undated_on) and not receipt.is_assumed for receipt in order.receipts):
            found.recorded.append(order)
        elif rest.due > max(day, first_due):
            found.later.append(order)
        else:
            if rest.quantity:
                found.taken[order] = rest.quantity
            if order.outstanding + order.assumed > rest.quantity:
                found.unsent.append(order)
    return found
