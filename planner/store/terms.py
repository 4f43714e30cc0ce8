"""Items' dated terms. An edit adds a row, so costs and explanations of the past stay as they were."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import fields
from itertools import pairwise, zip_longest
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, select

from planner.planning.costing import Prices
from planner.planning.pack_prices import exact_price
from planner.planning.terms import Terms
from planner.store import tables as t
from planner.store.bulk import (
    among,
    append_records,
    append_rows,
    fetch,
    fetch_records,
    from_json,
    select_record,
    to_json,
    update_records,
    update_rows,
)
from planner.store.pack_prices import read_pack_prices
from planner.store.points import lasting_past, read_breaks
from planner.store.suppliers import Supplier
from planner.units import BEGINNING, Day, ExactPrice, Money, Quantity, Rate

_TERMS = t.terms.c
_IS_LATEST = _TERMS.replaced_on.is_(None)


class ItemTerms(NamedTuple):
    """For all of an item's locations. `planning.terms` has them as they apply at one."""

    id: int = 0  # 0 until stored
    item_id: int = 0
    valid_from: Day = BEGINNING
    entered_by: str = ""
    supplier: str = ""
    price: Money = 0
    order_cost: Money = 0
    holding_rate: Rate = 0
    holding_cost: Rate | None = None
    days_per_year: int = 0
    lead_days: int = 0
    min_qty: Quantity = 0
    multiple: Quantity | None = None
    max_qty: Quantity | None = None
    rule: str = ""
    period_days: int = 0
    max_cover_days: int | None = None
    merge_last_lot: bool = False
    change_cost: Money = 0
    max_ahead_value: Money | None = None
    retired: bool = False
    perishable: bool = False
    safety_stock: Quantity = 0  # at main
    site_safety_stocks: str | None = None  # see `safety_stocks`
    own: str = ""  # the names of the terms that do not follow the company's settings
    supplier_id: int | None = None  # this and the next three are copied from the supplier
    delivery_cost: Money = 0
    free_above: Money | None = None
    supplier_days: str | None = None
    price_breaks: str | None = None  # see `read_breaks`
    made_from: int | None = None  # see `add_own_terms`
    pack_prices: str | None = None  # see `read_pack_prices`
    safety_days: int | None = None
    supplier_safety_days: int | None = None  # copied from the supplier
    supplier_code: str | None = None

    def safety_stocks(self) -> dict[int, Quantity]:
        """By location, but for main."""
        return {int(site): stock for site, stock in from_json(self.site_safety_stocks or "{}").items()}

    def from_supplier(self, supplier: Supplier) -> "ItemTerms":
        has_own_days = supplier.delivery_days or supplier.closed_days
        return self._replace(
            supplier=supplier.name,
            supplier_id=supplier.id or None,
            delivery_cost=supplier.delivery_cost,
            free_above=supplier.free_above,
            supplier_days=f"{supplier.delivery_days or ''}|{supplier.closed_days or ''}" if has_own_days else None,
            supplier_safety_days=supplier.safety_days,
        )

    def with_safety_stock(self, location_id: int, stock: Quantity) -> "ItemTerms":
        return self._replace(site_safety_stocks=to_json(self.safety_stocks() | {location_id: stock}))


def terms_from(connection: Connection, day: Day, item_ids: Collection[int] | None = None) -> dict[int, list[ItemTerms]]:
    """By item: the terms in force on that day, and then any that were entered for later days."""
    chosen = [] if item_ids is None else [among(connection, _TERMS.item_id, item_ids)]
    found: dict[int, list[ItemTerms]] = {}
    for terms in sorted(_find(connection, lasting_past(day), *chosen), key=attrgetter("id")):
        found.setdefault(terms.item_id, []).append(terms)
    return found


def current_prices(connection: Connection, day: Day) -> dict[int, ExactPrice]:
    """By item."""
    query = select(_TERMS.item_id, _TERMS.price, _TERMS.pack_prices).where(lasting_past(day))
    rows = fetch(connection, query.order_by(_TERMS.id.desc()))
    return {item_id: exact_price(price, read_pack_prices(pack_prices)) for item_id, price, pack_prices in rows}


def items_of_suppliers(connection: Connection, day: Day, supplier_ids: Collection[int]) -> set[int]:
    query = select(_TERMS.item_id).where(among(connection, _TERMS.supplier_id, supplier_ids), lasting_past(day))
    return set(connection.scalars(query))


def all_terms(connection: Connection) -> list[ItemTerms]:
    return _find(connection)


def _find(connection: Connection, *conditions: ColumnElement[bool]) -> list[ItemTerms]:
    return fetch_records(connection, ItemTerms, select_record(ItemTerms, t.terms).where(*conditions))


def add_terms(connection: Connection, rows: Sequence[ItemTerms]) -> None:
    """A row that has an id replaces that one from its own `valid_from` on. Give an item's rows together, in order."""
    update_rows(connection, t.terms, ["replaced_on"], [(row.valid_from, row.id) for row in rows if row.id])
    # Each lasts until the next one for its item, and an item's last has no end.
    ends = [later.valid_from if later.item_id == row.item_id else None for row, later in pairwise(rows)]
    columns = [name for name in ItemTerms._fields if name != "id"]
    dated = [(*cells, end) for cells, end in zip_longest(map(attrgetter(*columns), rows), ends)]
    append_rows(connection, t.terms, (*columns, "replaced_on"), dated)


def stored_terms(connection: Connection, terms_id: int) -> ItemTerms:
    return _find(connection, _TERMS.id == terms_id)[0]


def terms_with_ids(connection: Connection, ids: Collection[int]) -> dict[int, ItemTerms]:
    return {terms.id: terms for terms in _find(connection, among(connection, _TERMS.id, ids))}


def add_own_terms(connection: Connection, terms: ItemTerms, today: Day) -> int:
    """For one order, changed from the terms whose id they still have. They end as they begin, so are never in force."""
    own = terms._replace(valid_from=today, made_from=terms.made_from or terms.id)
    return append_records(connection, t.terms, [own], replaced_on=lambda _: today)[0]


def overwrite_terms(connection: Connection, rows: Iterable[ItemTerms]) -> None:
    """Only while nothing has been booked at them."""
    update_records(connection, t.terms, list(rows))


def any_item_follows(connection: Connection, rules: Collection[str]) -> bool:
    return connection.scalar(select(_TERMS.id).where(_TERMS.rule.in_(rules), _IS_LATEST).limit(1)) is not None


def label_of_each_terms(connection: Connection, label: str) -> dict[int, str]:
    """The "item", "supplier" or "rule" of every set of terms."""
    column = t.items.c.code if label == "item" else _TERMS[label]
    return dict(fetch(connection, select(_TERMS.id, column).join_from(t.terms, t.items)))


def terms_by_id(connection: Connection, terms_id: int) -> Terms:
    return for_planning(stored_terms(connection, terms_id))


def for_planning(terms: ItemTerms) -> Terms:
    """With the safety stock of main."""
    stored = {field.name: getattr(terms, field.name) for field in fields(Terms)}
    stored["price_breaks"] = read_breaks(terms.price_breaks)
    stored["pack_prices"] = read_pack_prices(terms.pack_prices)
    return Terms(**stored)


def load_prices(connection: Connection, terms_ids: Collection[int]) -> dict[int, Prices]:
    query = select(*_TERMS["id", "price", "holding_rate", "holding_cost", "days_per_year", "pack_prices"])
    rows = fetch(connection, query.where(among(connection, _TERMS.id, terms_ids)))
    return {
        terms_id: Prices.of(price, rate, holding, days, read_pack_prices(pack_prices))
        for terms_id, price, rate, holding, days, pack_prices in rows
    }
