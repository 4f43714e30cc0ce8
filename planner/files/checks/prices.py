"""What the other columns say about a file's prices."""

import re
from decimal import Decimal

from planner.errors import Notice
from planner.files.formats.grid import Cell
from planner.files.phrases import listed, quoted
from planner.files.table import Table
from planner.files.tables.body import Body
from planner.files.tables.header import Header, cell_text
from planner.files.tables.samples import looks_like
from planner.files.tables.vocabulary import is_likely
from planner.files.values.numbers import CURRENCY_CODES, read_number

_CURRENCY = re.compile(
    rf"{CURRENCY_CODES}|[$€£¥₹]|(?:us )?(?:euros?|pesos?|d[oó]ll?ar(?:e?s)?|rupees?|kron[eo]r)", re.IGNORECASE
)
_ROWS_COMPARED = 100
_ROUNDING = Decimal("1.02")
_TAX_OR_DISCOUNT = Decimal(2)  # a row's value that differs by less may be right all the same


def likely_prices(body: Body, header: Header) -> list[str]:
    rows = [cells for _, cells in body.sample[:_ROWS_COMPARED]]
    return [
        header.unique_name(position) for position in _named_like_prices(header) if looks_like("price", position, rows)
    ]


def _named_like_prices(header: Header) -> list[int]:
    """Among the columns that are not read."""
    read = header.positions.values()
    return [position for position, name in enumerate(header.names) if position not in read and is_likely("price", name)]


def check_currencies(body: Body, header: Header, table: Table) -> None:
    for position, cells in body.kinds.items():
        currencies = sorted({cell_text(cell).upper() for cell in cells} - {""})
        if len(currencies) > 1 and all(map(_CURRENCY.fullmatch, currencies)):
            text = (
                f"Column {quoted(header.names[position])} has several currencies ({listed(currencies)}). Prices are "
                "not converted, so keep the rows of one currency, or name a price column that is all in one."
            )
            table.warnings.append(Notice(text, "mixed_currencies", "price"))
            return


def check_against_values(body: Body, header: Header, table: Table) -> None:
    """A price for one piece beside a quantity of packs shows in the rows' values."""
    if "per" in table.columns or not header.positions.keys() >= {"price", "value", "quantity"}:
        return
    sample = dict(body.sample[:_ROWS_COMPARED])
    prices, values, quantities = (table.column(field) for field in ("price", "value", "quantity"))
    stated, implied = {}, {}  # prices, by line number
    for row, line_number in enumerate(table.line_numbers[: len(sample)]):
        if prices[row] and values[row] and quantities[row]:
            stated[line_number], implied[line_number] = abs(prices[row]), abs(values[row] / quantities[row])
    if not _mostly([not _is_near(stated[number], implied[number], _TAX_OR_DISCOUNT) for number in stated]):
        return
    fitting = [
        header.unique_name(position)
        for position in _named_like_prices(header)
        if _mostly([_holds(cells[position], implied[number]) for number, cells in sample.items() if number in implied])
    ]
    price, quantity, value = (quoted(header.name_of(field)) for field in ("price", "quantity", "value"))
    text = f"On most rows, {price} times {quantity} is far from {value}."
    if fitting:
        text += f" The price may be {quoted(fitting[0])}."
        choices = (*fitting, header.unique_name(header.positions["price"]))
        table.questions.append(Notice(text, "column_unclear", "price", choices))
    else:  # the value may be that of the whole order
        table.warnings.append(Notice(f"{text} Check that the price is for one unit.", "price_in_doubt", "price"))


def _mostly(findings: list[bool]) -> bool:
    return 2 * sum(findings) > len(findings)


def _holds(cell: Cell, price: Decimal) -> bool:
    readings = read_number(cell_text(cell), "money").readings.values()
    return any(_is_near(number, price, _ROUNDING) for number in readings)


def _is_near(one: Decimal, other: Decimal, factor: Decimal) -> bool:
    return one <= other * factor and other <= one * factor
