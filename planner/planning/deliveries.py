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
    before, values = charges.booked, Counter[Payer]()
    for load in loads if charges.cost else loads[:1]:
        for project, quantity in share_out(load.quantity, load.shares).items():
            values[load.point_id, project, load.terms_id] += quantity * load.price
    goods = sum(values.values())
    if charge := delivery_charge(charges.cost, charges.free_above, goods) * bool(values):
        charges.booked = share_out(charge, values if goods else dict.fromkeys(values, 1))
    else:
        charges.booked = dict.fromkeys(list(values)[:1], 0)
    counted, was_counted = (next(iter(booked), None) for booked in (charges.booked, before))
    for payer in before | charges.booked:
        change, count = charges.booked.get(payer, 0) - before.get(payer, 0), (payer == counted) - (payer == was_counted)
        if change or count:
            yield payer, Posting(ordering_cost=change, deliveries=count, delivery_cost=change)
