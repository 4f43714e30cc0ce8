"""What a delivery costs, and to whom. It is what one supplier brings to one location on one day."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from planner.planning.model import ByProject, Posting, Project
from planner.units import ONE, Money, Quantity, share_out

Payer: TypeAlias = tuple[int, Project, int]  # a stock point, a project and the terms


class Load(NamedTuple):
    """An order on a delivery."""

    point_id: int
    terms_id: int
    shares: ByProject
    quantity: Quantity
    price: Money


@dataclass(slots=True)
class Charges:
    cost: Money
    free_above: Money | None
    booked: dict[Payer, Money] = field(default_factory=dict)  # the first also has the delivery in its count
    has_come: bool = False  # and an order has left it since, so its orders no longer tell what it cost


def delivery_charge(cost: Money, free_above: Money | None, goods: int) -> Money:
    """`goods` is a price times a quantity."""
    return 0 if free_above is not None and goods >= free_above * ONE else cost


def rebook(charges: Charges, loads: Sequence[Load]) -> Iterator[tuple[Payer, Posting]]:
    """The postings that take what is booked to what the delivery costs with these orders."""
    if charges.has_come:
        return
    before = charges.booked
    charges.booked = _shared_out(charges, loads)
    counted, was_counted = next(iter(charges.booked), None), next(iter(before), None)
    for payer in before | charges.booked:
        change = charges.booked.get(payer, 0) - before.get(payer, 0)
        count = int(payer == counted) - int(payer == was_counted)
        if change or count:
            yield payer, Posting(ordering_cost=change, deliveries=count, delivery_cost=change)


def _shared_out(charges: Charges, loads: Sequence[Load]) -> dict[Payer, Money]:
    """By the value of each payer's goods. A free delivery is booked to the first at no cost, for its count."""
    values = Counter[Payer]()
    for load in loads:
        for project, quantity in share_out(load.quantity, load.shares).items():
            values[load.point_id, project, load.terms_id] += quantity * load.price
        if not charges.cost:
            break
    if not values:
        return {}
    goods = sum(values.values())
    if charge := delivery_charge(charges.cost, charges.free_above, goods):
        return share_out(charge, values if goods else dict.fromkeys(values, 1))
    return {next(iter(values)): 0}
