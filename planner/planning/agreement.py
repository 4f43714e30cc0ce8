"""What we and the supplier each expect of an order, and what follows where the two differ."""

from typing import NamedTuple

from planner.planning.lines import Agreed, Line
from planner.planning.model import Order, Receipt, Status
from planner.planning.terms import Policy
from planner.units import Day, Quantity


class Expected(NamedTuple):
    quantity: Quantity
    due: Day


def must_be_sent(line: Line, policy: Policy) -> bool:
    """Whether it counts as placed only as far as the supplier has been told."""
    if line.supplier_id is None or (line.placed_elsewhere and line.agreed is None):
        return False
    if policy.placing:
        return policy.placing == "confirmed"
    return line.stays_confirmed or line.supplier_id in policy.sent_to


def is_unplaced(order: Order, policy: Policy) -> bool:
    """It has to be sent, and never has been. Nor has any of it come."""
    return order.line.is_untold and must_be_sent(order.line, policy) and not order.received


def expected(order: Order, policy: Policy) -> Expected | None:
    """What both sides expect beyond its receipts: the smaller quantity, on the later date."""
    recorded, agreed = order.received - order.assumed, order.line.agreed
    if not must_be_sent(order.line, policy):
        return Expected(order.quantity - recorded, order.due)
    if agreed is None or not agreed.is_sure or agreed.quantity <= recorded:
        return None
    return Expected(min(order.quantity, agreed.quantity) - recorded, max(order.due, agreed.due))


def assumable(order: Order, policy: Policy) -> Expected | None:
    """What of an open order will be taken to have come, once its day has passed."""
    if not policy.assume_receipts or order.needs_confirmation or order.doubt or order.assumed:
        return None
    return expected(order, policy)


def on_its_way(order: Order, policy: Policy) -> Expected | None:
    """What of an open order a site can count on."""
    both = expected(order, policy)
    if both is None or both.quantity <= order.assumed:
        return None
    return Expected(both.quantity - order.assumed, both.due)


def has_news(order: Order) -> bool:
    """Whether the supplier would bring something else than we want. A receipt alone is never news."""
    line, agreed = order.line, order.line.agreed
    if agreed is None:
        # Goods that came show that the order was placed somehow, unless only a copy counts.
        return line.is_untold and order.status is Status.OPEN and (line.stays_confirmed or not order.stated)
    if order.outstanding != max(0, agreed.quantity - order.received):
        return True
    return bool(order.outstanding) and (order.due, line.price) != (agreed.due, agreed.price)


def first_day_at_stake(order: Order) -> Day:
    """By when the supplier must have our news: our date, or theirs if that is sooner."""
    return min(order.due, order.line.agreed.due) if order.line.agreed else order.due


def awaited(order: Order) -> Expected:
    """What the supplier brings, or has brought, that no person has recorded."""
    agreed, recorded = order.line.agreed, order.received - order.assumed
    if agreed:
        return Expected(max(0, agreed.quantity - recorded), agreed.due)
    return Expected(order.wanted - recorded, order.due)


def tell(order: Order, *, is_sure: bool) -> None:
    """A copy says what we now want."""
    order.line.agreed = Agreed(order.wanted, order.due, order.line.price, is_sure)
    if order.status is Status.OPEN:  # the supplier hears of the rest only now, so it comes on another lorry
        set_assumption_aside(order)


def set_assumption_aside(order: Order) -> None:
    """What is assumed so far stays so, and whatever comes next adds to it."""
    if order.assumed and order.assumed_on:
        order.receipts = [*order.receipts, Receipt(order.assumed_on, order.assumed, is_assumed=True)]
        order.assumed, order.assumed_on, order.line.assumed_at_most = 0, None, None


def resume_assumption(order: Order, assumed_on: Day) -> None:
    """Undoes `set_assumption_aside`, so that a person's figure replaces the assumption again."""
    if order.receipts and (last := order.receipts[-1]).is_assumed and last.day == assumed_on:
        order.receipts = order.receipts[:-1]
        is_part = order.received - order.assumed + last.quantity < order.quantity
        order.assumed += last.quantity  # the ledger holds both, until the stock is worked out again
        order.assumed_on, order.line.assumed_at_most = last.day, last.quantity if is_part else None
