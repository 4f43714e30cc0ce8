"""An item's packs: reading quantities and prices that name one, and showing them so."""

import re
from collections.abc import Iterable, Mapping
from decimal import Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.pack_prices import PackPrice, PackPrices, pack_price_behind
from planner.service import values
from planner.service.unit_names import same_unit, unit_key
from planner.store.catalogue import Item, PointName
from planner.units import ONE, Money, Quantity, show, to_decimal

_NAME = r"[^\W\d_][^=;:/]*"
_WITH_UNIT = re.compile(rf"(?P<number>[+-]?[\d.,]+)\s*(?![eE][+-]?\d)(?P<name>{_NAME})")
_FOR_A_PACK = re.compile(rf"(?P<amount>[^/\s]+)(?:\s*/|\s+per\s)\s*(?P<count>[\d.]+)?\s*(?P<name>{_NAME})")
_PLUS = re.compile(r"\+(?=\s*\d)")
_LONGEST_NAME = 40
_MOST_PACKS = 20
_EXACTLY = Context(prec=60)


class Pack(NamedTuple):
    name: str
    size: Quantity


class StatedPrice(NamedTuple):
    price: Money  # of one unit
    pack_prices: PackPrices = ()  # the one that it was rounded from, if any


@lru_cache(maxsize=4096)
def read_packs(stored: str | None) -> tuple[Pack, ...]:
    """Smallest first. They are stored as they are listed: `box=100; pallet=4000`."""
    return _with_changes((), stored) if stored else ()


def edited_packs(stored: str | None, changes: object) -> str | None:
    """`pallet=42` adds or changes one, `pallet=none` removes it, and `none` removes all that came before."""
    packs = _with_changes(read_packs(stored), changes)
    return "; ".join(f"{pack.name}={show(pack.size)}" for pack in packs) or None


def _with_changes(before: tuple[Pack, ...], changes: object) -> tuple[Pack, ...]:
    packs = {unit_key(pack.name): pack for pack in before}
    stated: dict[str, Quantity] = {}
    for change in _each_change(changes):
        if change.lower() == "none":
            packs.clear()
            continue
        name, size = _name_and_size(change)
        key = unit_key(name)
        if size is None:
            if not packs.pop(key, None):
                raise _bad_pack(f"There is no pack {name!r} to remove.{_listed(packs.values())}")
        elif stated.setdefault(key, size) != size:
            raise _bad_pack(f"The pack {name} is given as both {show(stated[key])} and {show(size)}. Keep one.")
        else:
            packs[key] = Pack(name, size)
    if len(packs) > _MOST_PACKS:
        raise _bad_pack(f"An item can have {_MOST_PACKS} packs at most. Remove some.")
    return tuple(sorted(packs.values(), key=lambda pack: (pack.size, pack.name)))


def _each_change(changes: object) -> list[str]:
    if isinstance(changes, Mapping):
        changes = [f"{name}={size}" for name, size in changes.items()]
    joined = ";".join(map(str, changes)) if isinstance(changes, list | tuple) else str(changes)
    parts = (" ".join(part.split()) for part in values.text(joined, "packs").split(";"))
    return [part for part in parts if part] or ["none"]


def _name_and_size(change: str) -> tuple[str, Quantity | None]:
    name, equals, size = (part.strip() for part in change.partition("="))
    if not equals:
        raise _bad_pack(f"The pack {change[:40]!r} is not a name and a quantity. Write it like pallet=42.")
    if not re.fullmatch(_NAME, name) or len(name) > _LONGEST_NAME or re.match(r"[eE][+-]?\d", name):
        text = f"A pack cannot be called {name[:40]!r}. Give a short name that starts with a letter, like pallet=42."
        raise _bad_pack(text)
    if size.lower() == "none":
        return name, None
    try:
        return name, values.quantity(size, "quantity")
    except InputError as error:
        raise _bad_pack(f"The pack {name} needs a size in the item's unit, like {name}=42. {error}") from None


def _bad_pack(text: str) -> InputError:
    return InputError(text, code="bad_pack", field="packs")


def _listed(packs: Iterable[Pack]) -> str:
    told = ", ".join(f"{pack.name}={show(pack.size)}" for pack in packs)
    return f" Its packs are: {told}." if told else " It has no packs."


class Packing(NamedTuple):
    """What one item is counted in."""

    item: str
    unit: str
    packs: tuple[Pack, ...]

    @classmethod
    def of(cls, item: Item | PointName) -> "Packing":
        return cls(item.code if isinstance(item, Item) else item.item, item.unit, read_packs(item.packs))

    def check(self) -> None:
        for pack in self.packs:
            if same_unit(pack.name, self.unit):
                text = f"{self.item} is counted in {self.unit}, so no pack can be called {pack.name}. Rename one."
                raise _bad_pack(text + _listed(self.packs))

    def pack_called(self, name: str) -> Pack | None:
        return next((pack for pack in self.packs if same_unit(pack.name, name)), None)

    def size_of(self, name: str, field: str) -> Quantity:
        """Of a pack, or of the item's own unit."""
        if pack := self.pack_called(name):
            return pack.size
        if same_unit(name, self.unit or "unit") or name == "units":
            return ONE
        counted = f"is counted in {self.unit}, and " if self.unit else ""
        text = f"{self.item} {counted}has no pack {name[:40]!r}.{_listed(self.packs)}"
        if self.packs:
            raise InputError(text, code="unknown_pack", field=field, choices=[pack.name for pack in self.packs])
        text = (
            f"A number followed by {name[:40]!r} is not a number that {self.item} can take: it {counted}has no packs."
        )
        raise InputError(
            f"{text} Write the number alone, or give the item that pack.", code="not_a_number", field=field
        )

    def times(self, count: Decimal, name: str, field: str) -> Decimal:
        product = _EXACTLY.multiply(count, to_decimal(self.size_of(name, field)))
        return Decimal(format(product.normalize(_EXACTLY), "f"))

    def in_units(self, typed: values.Number, field: str = "quantity") -> values.Number:
        """`3 pallet` or `3 pallet + 5 bag` in the item's unit. Anything else stays, to be checked as a number."""
        match = _WITH_UNIT.fullmatch(values.ungrouped(typed.strip())) if isinstance(typed, str) else None
        if not match:
            return typed
        if len(parts := _PLUS.split(match[0])) > 1 and not self.pack_called(match["name"]):
            return to_decimal(sum(self.number(part, field) for part in parts))
        self.size_of(match["name"], field)
        return self.times(to_decimal(values.number(match["number"], field)), match["name"], field)

    def quantity(self, typed: values.Number, field: str = "quantity") -> Quantity:
        """Above zero."""
        return values.quantity(self.in_units(typed, field), field)

    def number(self, typed: values.Number, field: str = "quantity") -> Quantity:
        """From zero up."""
        return values.number(self.in_units(typed, field), field)

    def price(self, typed: values.Number, field: str = "price") -> StatedPrice:
        """`9.50`, `399/pallet`, or `100/3000 pcs`."""
        match = _FOR_A_PACK.fullmatch(values.ungrouped(typed.strip())) if isinstance(typed, str) else None
        if not match:
            return StatedPrice(values.money(typed, field))
        size = self.quantity(f"{match['count'] or 1} {match['name']}", field)
        stated = PackPrice(values.money(match["amount"], field), size)
        return StatedPrice(values.money(to_decimal(stated.unit_price), field), (stated,) if size != ONE else ())

    def price_breaks(self, typed: object, field: str = "price_breaks") -> tuple[list[object], PackPrices]:
        """Each in the item's unit, to be checked as any break is."""
        breaks: list[object] = []
        pack_prices: PackPrices = ()
        for part in values.parts_of(typed):
            pair = part.split(":") if isinstance(part, str) else part
            if isinstance(pair, list | tuple) and len(pair) == 2:
                least, stated = self.quantity(pair[0], field), self.price(pair[1], field)
                breaks.append(f"{show(least)}:{show(stated.price)}")
                pack_prices += stated.pack_prices
            else:
                breaks.append(part)
        return breaks, pack_prices

    def in_packs(self, quantity: Quantity) -> str | None:
        """In the largest pack that it is a whole number of; or else in the largest that it fills, with the rest."""
        filled = [pack for pack in self.packs if pack.size <= quantity]
        if not filled:
            return None
        pack = ([pack for pack in filled if not quantity % pack.size] or filled)[-1]
        count, rest = divmod(quantity, pack.size)
        return f"{count} {pack.name} + {show(rest)} {self.unit}".strip() if rest else f"{count} {pack.name}"

    def pack_price(self, price: Money, pack_prices: PackPrices) -> str | None:
        """As it can be typed, if the price was given for a pack. That pack may have been changed since."""
        stated = pack_price_behind(price, pack_prices)
        if not stated:
            return None
        names = (pack.name for pack in self.packs if pack.size == stated.size)
        unit = self.unit if re.fullmatch(_NAME, self.unit) else "units"
        return f"{show(stated.amount)}/{next(names, f'{show(stated.size)} {unit}')}"


def number_and_unit(typed: values.Number) -> tuple[values.Number, str | None]:
    """`10 pairs` in its two parts, where no item says what the unit is."""
    match = _WITH_UNIT.fullmatch(values.ungrouped(typed.strip())) if isinstance(typed, str) else None
    return (match["number"], values.text(match["name"], "quantity", _LONGEST_NAME)) if match else (typed, None)


def in_packs(quantity: Quantity, unit: str, stored_packs: str | None) -> str | None:
    """For long listings, in which most items have no packs."""
    return Packing("", unit, read_packs(stored_packs)).in_packs(quantity) if stored_packs else None
