"""Turning a file's packs into the items' own units, before its rows are read any further."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from planner.errors import InputError
from planner.fields import ITEM_FIELDS, Type
from planner.planning.pack_prices import PackPrices
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.spellings import Spellings
from planner.service.packs import Packing, StatedPrice, edited_packs, read_packs
from planner.service.queries.items import listed_pack_price
from planner.store.catalogue import Item, items_by_key, items_with_packs
from planner.store.terms import ItemTerms, terms_from
from planner.units import to_decimal

_QUANTITIES = (
    *("quantity", "outstanding", "received"),
    *(name for name, field in ITEM_FIELDS.items() if field.type is Type.QUANTITY),
)
_OWN_UNITS = [f"{name}_unit" for name in (*_QUANTITIES, "price")]  # columns with the unit that each cell names
_ITEM_TEXTS = ("packs", "pack_price", "price_breaks")


def convert_packs(batch: Batch) -> None:
    """Where a price was for a pack, the column `pack_prices` then has what it was rounded from."""
    tx, table = batch.tx, batch.table
    _ignore_unless_marked(batch, "packs", "=", "packs like pallet=42")
    _ignore_unless_marked(batch, "pack_price", "/", "prices like 399/pallet")
    telling = [table.columns[name] for name in (*_OWN_UNITS, *_ITEM_TEXTS) if name in table.columns]
    if "item" not in table.columns or not (telling or ("unit" in table.columns and items_with_packs(tx.connection))):
        return
    codes = table.columns["item"]
    known = Spellings(items_by_key(tx.connection, tx.today), codes)
    items = {code: known.get(code) for code in set(codes) if code}
    stored = terms_from(tx.connection, tx.today) if "pack_price" in table.columns else {}
    for row, code in enumerate(codes):
        item = items.get(code)
        if code and ((item and item.packs) or any(column[row] for column in telling)):
            _Row(batch, row, code, item).convert(stored[item.id][0] if item and stored else None)


def _ignore_unless_marked(batch: Batch, name: str, mark: str, what: str) -> None:
    """Other programs put a count or a bare price under these headers."""
    cells = set(batch.table.columns.get(name, ())) - {None}
    if not any(mark in cell or cell.lower() == "none" for cell in cells):
        batch.table.columns.pop(name, None)
        if cells:
            batch.tx.warn(f"Ignored column {batch.table.headers.get(name, name)!r}, which holds no {what}.", "no_packs")


class _Row:
    def __init__(self, batch: Batch, row: int, code: str, item: Item | None) -> None:
        self._batch, self._columns, self._row, self._item = batch, batch.table.columns, row, item
        self._packing = Packing.of(item) if item else Packing(code, self._text("unit"), ())
        self._pack = ""  # that the unit column names

    def convert(self, stored: ItemTerms | None) -> None:
        with self._checking("packs"):
            self._read_packs()
        with self._checking("unit"):
            self._read_unit()
        has_prices = self._batch.kind in ("items", "orders", "prices") or not self._item
        if has_prices:
            with self._checking("price"):  # first, since a row's value is shared by the quantity as it was given
                self._convert_price()
            with self._checking("pack_price"):
                self._take_pack_price(stored)
            with self._checking("price_breaks"):
                self._convert_breaks()
        for name in _QUANTITIES:
            unit, count = self._text(f"{name}_unit") or self._pack, self._number(name)
            if unit and count is not None:
                with self._checking(name):
                    self._columns[name][self._row] = self._packing.times(count, unit, name)

    @contextmanager
    def _checking(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._batch.complain(self._row, name, error.notice)
            if name in _ITEM_TEXTS:  # so that it is not told of twice
                self._columns[name][self._row] = None

    def _text(self, name: str) -> str:
        return (self._columns[name][self._row] or "") if name in self._columns else ""

    def _number(self, name: str) -> Decimal | None:
        return self._columns[name][self._row] if name in self._columns else None

    def _set(self, name: str, value: object) -> None:
        if name not in self._columns:
            self._columns[name] = [None] * len(self._batch.table)
        self._columns[name][self._row] = value

    def _read_packs(self) -> None:
        """A cell lists all of the item's packs."""
        if listed := self._text("packs"):
            self._packing = self._packing._replace(packs=read_packs(edited_packs(None, listed)))

    def _read_unit(self) -> None:
        unit, packing = self._text("unit"), self._packing
        if unit and self._item and packing.pack_called(unit):
            self._pack = unit
            self._set("unit", packing.unit or None)
        elif unit and self._batch.kind == "items":
            self._packing = packing._replace(unit=unit)
        elif unit and packing.packs:
            self._set("unit", None)
            packing.size_of(unit, "unit")
            self._set("unit", unit)

    def _convert_price(self) -> None:
        price, value, count = self._number("price"), self._number("value"), self._number("quantity")
        counted_in, priced_by = self._text("quantity_unit"), self._text("price_unit")
        if price is None:
            if value and count and (unit := counted_in or self._pack):
                self._set_price(self._packing.price(f"{abs(value):f}/{abs(count):f} {unit}"))
        elif priced_by:
            self._set_price(self._packing.price(f"{price:f}/{priced_by}"))
        elif self._pack:
            self._set_price(self._packing.price(f"{price:f}/{self._number('per') or 1:f} {self._pack}"))
        elif self._packing.pack_called(counted_in) and not self._text("unit"):
            own = self._packing.unit or "unit"
            text = f"The quantity is in packs. Say what the price is for: {price:f}/{counted_in} or {price:f}/{own}."
            raise InputError(text, code="bad_pack", field="price")

    def _set_price(self, stated: StatedPrice) -> None:
        self._set("price", to_decimal(stated.price))
        self._add_pack_prices(stated.pack_prices)
        if "per" in self._columns:
            self._set("per", None)

    def _add_pack_prices(self, pack_prices: PackPrices) -> None:
        earlier = self._columns["pack_prices"][self._row] if "pack_prices" in self._columns else None
        if pack_prices:
            self._set("pack_prices", (*(earlier or ()), *pack_prices))

    def _take_pack_price(self, stored: ItemTerms | None) -> None:
        """An export has the price both ways, so the one that was edited counts."""
        typed, price = self._text("pack_price"), self._number("price")
        if not typed or (self._item and stored and typed == listed_pack_price(self._item, stored)):
            return
        stated = self._packing.price(typed, "pack_price")
        if price not in (None, to_decimal(stated.price), to_decimal(stored.price) if stored else None):
            text = f"{typed} is {to_decimal(stated.price):f} for one, but the price is {price:f}. Clear one of the two."
            raise InputError(text, code="bad_pack", field="pack_price")
        self._set_price(stated)

    def _convert_breaks(self) -> None:
        typed = self._text("price_breaks")
        if ":" in typed:
            breaks, pack_prices = self._packing.price_breaks(typed)
            self._set("price_breaks", ";".join(map(str, breaks)))
            self._add_pack_prices(pack_prices)
