"""An order as a line of a purchase order: what its supplier has been told, and what its freight follows.

The order of the fields in `Agreed` and `Asked` is part of the database format.
"""

from dataclasses import dataclass
from typing import NamedTuple

from planner.planning.pack_prices import PackPrices, exact_price
from planner.units import Day, ExactPrice, Money, Quantity


class Agreed(NamedTuple):
    """The last copy of the purchase order, as amended by the supplier's own news."""

    quantity: Quantity  # with what has come
    due: Day
    price: Money
    is_sure: bool = True  # not while the mail server has yet to acknowledge that copy


class Asked(NamedTuple):
    """What we last asked for while it could still be changed. The line's freight follows this."""

    due: Day
    quantity: Quantity
    price: Money


@dataclass(slots=True)
class Line:
    supplier_id: int | None = None  # without a supplier, it is on no purchase order
    price: Money = 0
    asked: Asked | None = None  # none once it has been cancelled in time
    agreed: Agreed | None = None  # none until it has been on a copy
    purchase_order_id: int | None = None
    delivery_id: int | None = None
    placed_elsewhere: bool = False  # by a person or another system, so that our record is the agreement
    stays_confirmed: bool = False  # it must be sent, even if its supplier has never been sent anything
    assumed_at_most: Quantity | None = None  # where less was agreed than is ordered
    replaced: Quantity = 0  # returned and owed again; the order's quantity includes it
    note: str | None = None  # none until someone sets it: its demands' notes stand in
    moved_from: int | None = None  # a purchase order that had it, in a format where lines could move
    pack_prices: PackPrices = ()  # those of its terms

    def exactly(self, price: Money) -> ExactPrice:
        """Of its price, or of the one that was asked or agreed."""
        return exact_price(price, self.pack_prices)

    @property
    def is_untold(self) -> bool:
        """The supplier has never had it, as far as the records know."""
        return self.supplier_id is not None and self.agreed is None and not self.placed_elsewhere
