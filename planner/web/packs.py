"""Items' packs, for the templates. They are looked up once for a page, and only if it asks."""

from decimal import Decimal
from functools import cached_property

from planner.access import site
from planner.access.desk import Desk
from planner.service.packs import Packing
from planner.units import show, to_scaled


class PacksOnPage:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    @cached_property
    def _packings(self) -> dict[str, Packing]:
        return site.packings(self._desk)

    def of(self, item: str | None, quantity: Decimal | None) -> str | None:
        """The quantity in packs."""
        packing = self._packings.get(item) if item else None
        return packing.in_packs(to_scaled(quantity)) if packing and quantity else None

    def choices(self, item: str) -> dict[str, str]:
        """The labels of the units that a quantity may be in, by name. The item's own has a blank name."""
        packing = self._packings.get(item)
        if not packing:
            return {}
        sizes = {pack.name: f"{pack.name} of {show(pack.size)} {packing.unit}".strip() for pack in packing.packs}
        return {"": packing.unit or "units", **sizes}
