"""Doubts about an entry, by what the records know of its item. Raise them before the entry is stored."""

from planner.planning.plausibility import is_far_above, is_far_from_price
from planner.service.actor import Transaction
from planner.service.suggestions import near_matches
from planner.store.catalogue import point_names
from planner.store.stock import largest_quantity
from planner.units import Money, Quantity, show, spaced


def doubt_quantity(tx: Transaction, point_id: int, quantity: Quantity) -> None:
    """It does not say what is usual, since that may be another project's figure."""
    if is_far_above(quantity, largest_quantity(tx.connection, point_id)):
        name = point_names(tx.connection, [point_id])[point_id]
        amount = f"{spaced(quantity)} {name.unit}".strip()
        tx.doubt(f"{amount} is far more than usual for {name.name or name.item}.", "large_quantity", "quantity")


def doubt_price(tx: Transaction, price: Money, known: Money) -> None:
    if is_far_from_price(price, known):
        tx.doubt(f"The price for one unit becomes {show(price)}, where it was {show(known)}.", "odd_price", "price")


def doubt_name(tx: Transaction, kind: str, name: str, others: list[str]) -> None:
    """For a name that is new."""
    if similar := near_matches(name, others):
        tx.doubt(f"{name} is a new {kind} (there is also {similar[0]}).", "new_name", kind)
