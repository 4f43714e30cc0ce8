"""What the other columns say about a file's prices."""

import re
from collections.abc import Sequence
from decimal import Decimal

from planner.errors import Notice
from planner.files.formats.grid import Cell, Row
from planner.files.phrases import listed, quoted
from planner.files.table import Table
from planner.files.tables.body import Body
from planner.files.tables.headers import Header, header_name, is_likely, looks_like, unique_name
from planner.files.values.numbers import CURRENCY_CODES, read_number

_CURRENCY = re.compile(
    rf"{CURRENCY_CODES}|[$€£¥₹]|(?:us )?(?:euros?|pesos?|d[oó]ll?ar(?:e?s)?|rupees?|kron[eo]r)", re.IGNORECASE
)
_ROWS_COMPARED = 100
_ROUNDING = Decimal("1.02")
_TAX_OR_DISCOUNT = Decimal(2)  # a row's value that differs by less may be right all the same


def likely_prices(body: Body, header: Header) -> list[str]:
    rows, read = [cells for _, cells in body.sample[:_ROWS_COMPARED]], header.positions.values()
    named = (at for at, name in enumerate(header.names) if at not in read and is_likely("price", name))
    return [unique_name(header.names, at) for at in named if looks_like("price", at, rows)]


def check_prices(body: Body, header: Header, table: Table, *, is_mapped: bool) -> None:
    if not table.columns.keys() & header.positions.keys() & {"price", "value"}:
        return
    for position, cells in body.kinds.items():
        currencies = sorted({header_name(cell).upper() for cell in cells} - {""})
        if len(currencies) > 1 and all(map(_CURRENCY.fullmatch, currencies)):
            text = (
                f"Column {quoted(header.names[position])} has several currencies ({listed(currencies)}). Prices are "
                "not converted, so keep the rows of one currency, or name a price column that is all in one."
            )
            table.warnings.append(Notice(text, "mixed_currencies", "price"))
            break
    if not is_mapped and "per" not in table.columns and header.positions.keys() >= {"price", "value", "quantity"}:
        _compare_with_values(body.sample[:_ROWS_COMPARED], header, table)


def _compare_with_values(sample: Sequence[Row], header: Header, table: Table) -> None:
    """A price for one piece beside a quantity of packs shows in the rows' values."""
    columns = (table.column(name) for name in ("price", "value", "quantity"))
    by_line = zip(table.line_numbers[: len(sample)], *columns, strict=False)
    rows = {line: (abs(price), abs(value / n)) for line, price, value, n in by_line if price and value and n}
    if 2 * sum(not _is_near(*pair, _TAX_OR_DISCOUNT) for pair in rows.values()) <= len(rows):
        return
    compared = [(cells, rows[line][1]) for line, cells in sample if line in rows]
    fitting = [
        unique_name(header.names, at)
        for at, name in enumerate(header.names)
        if at not in header.positions.values()
        and is_likely("price", name)
        and 2 * sum(_holds(cells[at], price) for cells, price in compared) > len(compared)
    ]
    price, quantity, value = (quoted(header.names[header.positions[name]]) for name in ("price", "quantity", "value"))
    text = f"On most rows, {price} times {quantity} is far from {value}."
    if fitting:
        choices = (*fitting, unique_name(header.names, header.positions["price"]))
        table.questions.append(
            Notice(f"{text} The price may be {quoted(fitting[0])}.", "column_unclear", "price", choices)
        )
    else:  # the value may be that of the whole order
        table.warnings.append(Notice(f"{text} Check that the price is for one unit.", "price_in_doubt", "price"))


def _holds(cell: Cell, price: Decimal) -> bool:
    readings = read_number(header_name(cell), "money").readings.values()
    return any(_is_near(number, price, _ROUNDING) for number in readings)


def _is_near(one: Decimal, other: Decimal, factor: Decimal) -> bool:
    return one <= other * factor and other <= one * factor
