"""What a delivery costs, and to whom. It is what one supplier brings to one location on one day."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from planner.planning.model import ByProject, Posting, Project
from planner.units import ONE, ExactPrice, Money, Quantity, divide_rounded, share_out

Payer: TypeAlias = tuple[int, Project, int]  # a stock point, a project and the terms


class Load(NamedTuple):
    """An order on a delivery, at the quantity and price that we asked for."""

    point_id: int
    terms_id: int
    shares: ByProject
    quantity: Quantity
    price: ExactPrice
    stands: bool = True  # some of it has come, or is to come


@dataclass(slots=True)
class Charges:
    cost: Money
    free_above: Money | None
    money_places: int = 2  # to which a purchase order prints each line's total
    booked: dict[Payer, Money] = field(default_factory=dict)  # the first also has the delivery in its count
    is_fixed: bool = False  # an order left it after part had come, in a format where lines could move


def line_total(quantity: Quantity, price: ExactPrice, money_places: int) -> int:
    """As it is printed, in steps of `Money` times steps of `Quantity`."""
    step: int = ONE * ONE // 10**money_places
    return divide_rounded(quantity * price, step) * step


def delivery_charge(cost: Money, free_above: Money | None, goods: int) -> Money:
    """`goods` is a price times a quantity."""
    return 0 if free_above is not None and goods >= free_above * ONE else cost


def rebook(charges: Charges, loads: Sequence[Load]) -> Iterator[tuple[Payer, Posting]]:
    """The postings that take what is booked to what the delivery costs with these orders."""
    if charges.is_fixed:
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
    """By the value of each payer's goods. A free delivery is booked to the first at no cost, for its count.

    What the supplier failed to bring still counts towards free freight, but pays for nothing.
    """
    values = Counter[Payer]()
    for load in loads:
        if load.stands:
            for project, quantity in share_out(load.quantity, load.shares).items():
                values[load.point_id, project, load.terms_id] += int(quantity * load.price)
            if not charges.cost:
                break
    if not values:
        return {}
    goods = 0
    if charges.free_above is not None:
        goods = sum(line_total(load.quantity, load.price, charges.money_places) for load in loads)
    if charge := delivery_charge(charges.cost, charges.free_above, goods):
        return share_out(charge, values if values.total() else dict.fromkeys(values, 1))
    return {next(iter(values)): 0}
