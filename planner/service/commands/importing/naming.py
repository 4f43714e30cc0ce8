"""The items, projects and locations that a file's rows name, and making those that are new."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, Generic, TypeVar

from planner.errors import InputError, Notice
from planner.files import Problem
from planner.service import values
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.identity import ref_key
from planner.service.commands.items import FIELDS, draft_edit, new_item, parse_field, store_edits
from planner.service.names import Places, unknown
from planner.service.suggestions import near_matches
from planner.store.catalogue import (
    MAIN,
    Item,
    Project,
    ensure_points,
    items_by_key,
    key_of,
    locations_by_key,
    projects_by_key,
)

Thing = TypeVar("Thing")
_ZERO_MEANS_NONE = ("multiple", "max_qty", "max_cover_days")  # as ERP exports write "no limit"
_MOST_SUGGESTED_FOR = 5  # comparing is slow, and in a file of strangers no hint helps
_UNIT_SPELLINGS = {
    **dict.fromkeys(("pc", "pce", "piece", "ea", "each", "st", "stk", "nr", "no", "unit"), "pc"),
    **dict.fromkeys(("tonne", "ton"), "t"),
    **dict.fromkeys(("litre", "liter"), "l"),
    **dict.fromkeys(("metre", "meter"), "m"),
    "boxe": "box",
}


class Spellings(Generic[Thing]):
    """Stored things by name, found also after a spreadsheet has dropped or added leading zeros."""

    def __init__(self, known: Mapping[str, Thing], in_file: Iterable[str | None]) -> None:
        self.known, self._without_zeros = known, defaultdict[str, list[str]](list)
        named = {key_of(name) for name in set(in_file) if name}
        for key in known if named - known.keys() else ():
            if key.isdigit() and key not in named:  # a file that has both means two things
                self._without_zeros[ref_key(key)].append(key)

    def respelled(self, name: str) -> Thing | None:
        keys = self._without_zeros.get(ref_key(name), ())
        return self.known[keys[0]] if len(keys) == 1 and key_of(name) not in self.known else None

    def get(self, name: str) -> Thing | None:
        return self.known.get(key_of(name)) or self.respelled(name)


def same_unit(one: str, other: str) -> bool:
    return one == other or _unit(one) == _unit(other)


def _unit(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold().strip(". ")  # m² is m2
    singular = plain.removesuffix("s") if len(plain) > 2 else plain
    return _UNIT_SPELLINGS.get(singular, singular)


def item_terms(batch: Batch) -> Callable[[int], dict[str, Any]]:
    """Gives the parsed terms that a row states."""
    columns = batch.table.columns
    if "value" in columns and "quantity" in columns:
        rows = zip(batch.table.column("price"), columns["value"], columns["quantity"], strict=True)
        columns["price"] = [
            price if price is not None or not (value and n) else _rounded(abs(value / n)) for price, value, n in rows
        ]
    if "per" in columns:
        rows_per = zip(batch.table.column("price"), columns.pop("per"), strict=True)
        columns["price"] = [_rounded(price / per) if price and per else price for price, per in rows_per]

    def cell(field: str) -> Callable[[object], tuple[Any]]:  # wrapped, so that a cell which clears a term is not blank
        return lambda cell: (None if field in _ZERO_MEANS_NONE and cell == 0 else parse_field(field, cell),)

    parsed = {field: batch.parsed(field, cell(field)) for field in FIELDS if field in columns}
    return lambda row: {field: given[0] for field, cells in parsed.items() if (given := cells[row])}


def _rounded(price: Decimal) -> Decimal:
    return round(price, 6)


def ask_for_terms(batch: Batch) -> dict[str, int]:
    """Returns stand-ins for the terms that every new item needs and the file lacks, so that checking can go on."""
    columns = batch.table.columns
    missing = [field for field in ("price", "order_cost") if field not in columns]
    for field in missing:
        if field == "price" and "value" in columns and batch.questions:  # once those are settled, the values give it
            continue
        meaning = "a price" if field == "price" else "an order cost: what one order costs whatever its size"
        if field == "price" and batch.table.likely_prices:
            text = f"New items need a price, from a column or as one value for all. {_likely_prices(batch)}"
            batch.ask(text, "column_unclear", field, batch.table.likely_prices)
        else:
            batch.ask(f"New items need {meaning}. Name its column, or give one value for all.", "missing_column", field)
    return dict.fromkeys(missing, 0)


def _likely_prices(batch: Batch) -> str:
    return f"The price may be in column {' or '.join(map(repr, batch.table.likely_prices[:5]))}."


def read_items(batch: Batch, dates: Sequence[int | None] = ()) -> list[Any]:
    """Each row's item, with the unit column checked against it. Call once the other columns are checked."""
    codes, tx = batch.parsed("item", lambda code: values.name(code, "item")), batch.tx
    known = Spellings(items_by_key(tx.connection, tx.today), codes)
    strangers = [code for code in dict.fromkeys(codes) if code and not known.get(code)]
    if strangers and batch.choices.new_items:
        _make_items(batch, codes, set(strangers), dates)
        known = Spellings(items_by_key(tx.connection, tx.today), codes)
    elif batch.choices.new_items and "item" not in batch.table.columns:  # told now, to spare another refusal
        ask_for_terms(batch)
    elif strangers:
        lacks = [field for field in ("price", "order_cost") if field not in batch.table.could_give]
        text = f"{len(strangers):,} item(s) are not known. They can be made from the rows."
        text += f" {_likely_prices(batch)}" if batch.table.likely_prices else ""
        batch.hints.append(Notice(text, "unknown_items", "new_items", tuple(lacks)))
    found = {code: known.get(code) for code in dict.fromkeys(codes) if code}
    causes = {}
    for place, code in enumerate(code for code, item in found.items() if not item):
        others = (item.code for item in known.known.values()) if place < _MOST_SUGGESTED_FOR else ()
        causes[code] = unknown("item", code, near_matches(code, others)).notice
    items = [found.get(code or "") for code in codes]
    for row, cause in enumerate(causes.get(code or "") for code in codes) if causes else ():
        if cause and (batch.is_good(row) or not batch.choices.new_items):
            batch.complain(row, "item", cause)
    for row, (item, unit) in enumerate(zip(items, batch.table.columns.get("unit", ()), strict=False)):
        if item and unit and item.unit and not same_unit(unit, item.unit):
            batch.complain(
                row, "unit", f"{item.code} is counted in {item.unit}, not {unit}. Convert the quantity to {item.unit}."
            )
    for line, text in batch.table.headings:
        if text and known.get(text):  # no heading after all
            batch.problems.append(Problem(line, "", f"{text} has no quantity"))
            batch.bad_line_numbers.add(line)
    return items


def _make_items(batch: Batch, codes: list[str | None], strangers: set[str], dates: Sequence[int | None]) -> None:
    """Each term is from the latest row that has it, but the unit from the first."""
    terms_of = item_terms(batch)
    stand_ins = ask_for_terms(batch)
    rows = [row for row in batch.good_rows() if codes[row] in strangers]
    given: dict[str, dict[str, Any]] = {}
    first_rows: dict[str, int] = {}
    for row in sorted(rows, key=lambda row: dates[row] or 0) if dates else rows:
        key, said = key_of(codes[row] or ""), terms_of(row)
        terms = given.setdefault(key, dict(stand_ins))
        first_rows.setdefault(key, row)
        if "unit" not in terms or same_unit(terms["unit"], said.pop("unit", terms["unit"])):
            terms.update((field, value) for field, value in said.items() if value or field not in terms)
    edits = []
    for key, terms in given.items():
        try:
            edits.append(draft_edit(new_item(codes[first_rows[key]] or ""), [], terms, batch.tx.settings))
        except InputError as error:
            for row in (row for row in rows if key_of(codes[row] or "") == key):
                batch.complain(row, error.field or "item", error.notice)
    store_edits(batch.tx, edits)
    batch.summary.new_items = [edit.item.code for edit in edits]


def read_places(batch: Batch, rows: Sequence[int], items: list[Item]) -> tuple[list[int | None], list[int]]:
    """Each row's project and stock point. Only the given rows make new ones."""
    connection, places = batch.tx.connection, Places(batch.tx)
    names = {field: batch.table.column(field) for field in ("project", "location")}
    projects = _named(names["project"], rows, Spellings(projects_by_key(connection), names["project"]), places.project)
    locations = _named(
        names["location"], rows, Spellings(locations_by_key(connection), names["location"]), places.location
    )
    owners: list[Project | None] = [projects.get(name) for name in names["project"]]
    sites = [
        locations.get(name) or (owner.location_id if owner else MAIN)
        for name, owner in zip(names["location"], owners, strict=True)
    ]
    point_of = ensure_points(connection, ((items[row].id, sites[row]) for row in rows))
    points = [point_of.get((item.id, site), 0) if item else 0 for item, site in zip(items, sites, strict=True)]
    return [owner.id if owner else None for owner in owners], points


def check_names(batch: Batch) -> None:
    for field in ("project", "location"):
        if field in batch.table.columns:
            batch.parsed(field, partial(values.name, field=field))


def _named(
    names: list[Any], rows: Sequence[int], known: Spellings[Thing], make: Callable[[str], Thing]
) -> dict[Any, Thing]:
    return {name: known.get(name) or make(name) for name in dict.fromkeys(names[row] for row in rows) if name}
