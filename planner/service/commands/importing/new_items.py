"""The item terms that a file's rows state, and making new items from them."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from planner.errors import InputError, Notice
from planner.fields import ITEM_FIELDS, Field
from planner.files import refuse
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.item_column import doubt_about_new_items
from planner.service.commands.items import draft_edit, new_item, store_edits
from planner.service.field_values import parse_field
from planner.service.unit_names import same_unit
from planner.service.values import first_few
from planner.store.catalogue import key_of
from planner.units import PLACES

_NEEDED = {"price": "a price", "order_cost": "an order cost: what one order costs whatever its size"}


class _Stated(NamedTuple):
    """So that a cell which clears a term differs from a blank one."""

    value: Any


def item_terms(batch: Batch) -> Callable[[int], dict[str, Any]]:
    """Gives the parsed terms that a row states."""
    _work_out_unit_prices(batch)
    return stated_terms(batch, ITEM_FIELDS)


def order_terms(batch: Batch) -> Callable[[int], dict[str, Any]]:
    """An order's own price and supplier. One value that is set for the sake of new items is not every order's."""
    _work_out_unit_prices(batch)
    for_items = batch.choices.reading.defaults if batch.choices.new_items else ()
    return stated_terms(batch, {name: ITEM_FIELDS[name] for name in ("price", "supplier") if name not in for_items})


def stated_terms(batch: Batch, fields: Mapping[str, Field]) -> Callable[[int], dict[str, Any]]:
    parsed = {
        name: batch.parsed(name, partial(_stated, fields[name])) for name in fields if name in batch.table.columns
    }
    if "price" in fields and "pack_prices" in batch.table.columns:
        parsed["pack_prices"] = batch.parsed("pack_prices", _Stated)
    return lambda row: {name: stated.value for name, cells in parsed.items() if (stated := cells[row])}


def _stated(field: Field, cell: object) -> _Stated:
    return _Stated(None if field.zero_clears and cell == 0 else parse_field(field, cell))


def _work_out_unit_prices(batch: Batch) -> None:
    """From a row's value where it has no price, and from a price that is for several units."""
    table, columns = batch.table, batch.table.columns
    if "value" in columns and "quantity" in columns:
        columns["price"] = list(map(_price_or_share, table.column("price"), columns["value"], columns["quantity"]))
    if "per" in columns:
        priced = zip(table.column("price"), columns.pop("per"), strict=True)
        columns["price"] = [round(price / per, PLACES) if price and per else price for price, per in priced]


def _price_or_share(price: Decimal | None, value: Decimal | None, quantity: Decimal | None) -> Decimal | None:
    return round(abs(value / quantity), PLACES) if price is None and value and quantity else price


def ask_for_terms(batch: Batch) -> dict[str, int]:
    """Returns stand-ins for the terms that every new item needs and the file lacks, so that checking can go on."""
    columns = batch.table.columns
    missing = [field for field in _NEEDED if field not in columns]
    for field in missing:
        if field == "price" and "value" in columns and batch.questions:  # once those are settled, the values give it
            continue
        if field == "price" and batch.table.likely_prices.headers:
            text = f"New items need a price, from a column or as one value for all. {_likely_prices(batch)}"
            batch.ask(text, "column_unclear", batch.table.likely_prices.field, batch.table.likely_prices.headers)
        else:
            text = f"New items need {_NEEDED[field]}. Name its column, or give one value for all."
            batch.ask(text, "missing_column", field)
    return dict.fromkeys(missing, 0)


def suggest_making(batch: Batch, count: int) -> None:
    text = f"{count:,} item(s) are not known. They can be made from the rows."
    if batch.table.likely_prices.headers:
        text += f" {_likely_prices(batch)}"
    # One price for all is never the first suggestion where a column may have them.
    given = batch.table.could_give | {"price"} if batch.table.likely_prices.headers else batch.table.could_give
    lacking = tuple(field for field in _NEEDED if field not in given)
    batch.hints.append(Notice(text, "unknown_items", "new_items", lacking))


def _likely_prices(batch: Batch) -> str:
    what = "price" if batch.table.likely_prices.field == "price" else "amount of each row"
    return f"The {what} may be in column {' or '.join(map(repr, batch.table.likely_prices.headers[:5]))}."


def make_items(batch: Batch, codes: list[str | None], strangers: set[str], dates: Sequence[int | None]) -> None:
    """Each term is from the latest row that has it, but the unit from the first."""
    terms_of = item_terms(batch)
    stand_ins = ask_for_terms(batch)
    rows = [row for row in batch.good_rows() if codes[row] in strangers]
    if doubt := doubt_about_new_items(batch.table, rows):
        if doubt.choices:  # whatever else is wrong may follow from it
            raise refuse([], [doubt])
        batch.tx.warnings.append(doubt)
    given: dict[str, dict[str, Any]] = {}
    first_rows: dict[str, int] = {}
    by_date = sorted(rows, key=lambda row: dates[row] or 0) if dates else rows
    for row in by_date:
        key, stated = key_of(codes[row] or ""), terms_of(row)
        terms = given.setdefault(key, dict(stand_ins))
        first_rows.setdefault(key, row)
        if "unit" in terms and not same_unit(terms["unit"], stated.pop("unit", terms["unit"])):
            continue  # its price would be for another unit
        if stated.get("supplier") and key_of(stated["supplier"]) != key_of(terms.get("supplier") or ""):
            terms.pop("supplier_code", None)  # it was another's
        terms.update((field, value) for field, value in stated.items() if value or field not in terms)
    edits = []
    for key, terms in given.items():
        try:
            edits.append(draft_edit(new_item(codes[first_rows[key]] or ""), [], terms, batch.tx.settings))
        except InputError as error:
            for row in rows:
                if key_of(codes[row] or "") == key:
                    batch.complain(row, error.field or "item", error.notice)
    store_edits(batch.tx, edits)
    batch.summary.new_items = [edit.item.code for edit in edits]
    if not batch.choices.history:
        tell_of_no_lead_time(
            batch, [edit.item.code for edit in edits if "lead_days" not in given[key_of(edit.item.code)]]
        )


def tell_of_no_lead_time(batch: Batch, codes: list[str]) -> None:
    text = f"new item(s) have no lead time, and so are ordered on the day they are needed: {first_few(codes)}."
    batch.note(len(codes), text, "no_lead_time")
