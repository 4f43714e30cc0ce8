"""Money adds up: a file's prices, quantities and amounts are held against each other."""

import re
from decimal import Decimal
from typing import NamedTuple

from planner.errors import Notice
from planner.files.formats.grid import Cell
from planner.files.layouts import Layout
from planner.files.phrases import listed, on_lines, quoted
from planner.files.table import LikelyPrices, Table
from planner.files.tables.body import Body
from planner.files.tables.header import Header, cell_text
from planner.files.tables.samples import Figure, figures_in, filled_texts, is_product, looks_like, mostly
from planner.files.tables.vocabulary import is_likely
from planner.files.values.numbers import CURRENCY_CODES, read_number

_CURRENCY = re.compile(
    rf"{CURRENCY_CODES}|[$€£¥₹]|(?:us )?(?:euros?|pesos?|d[oó]ll?ar(?:e?s)?|rupees?|kron[eo]r)", re.IGNORECASE
)
_SURE_CURRENCY = re.compile(rf"(?<![a-z])(?:{CURRENCY_CODES}|euros?)(?![a-z])|[€£]", re.IGNORECASE)
_CODES = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "£": "GBP"}
_ROWS_COMPARED = 100
_TAX_OR_DISCOUNT = 2  # an amount that differs by less may be right all the same


class _Row(NamedTuple):
    line_number: int
    cells: list[Cell]
    quantity: Figure
    price_read: Figure
    amount: Figure


def likely_prices(body: Body, header: Header) -> LikelyPrices:
    """A column with a name like Cost amount is suggested as the row's value, since as a price it would be far off."""
    rows, read = [cells for _, cells in body.sample[:_ROWS_COMPARED]], header.read
    numbers = {
        position: name
        for position, name in enumerate(header.names)
        if position not in read and looks_like("price", position, rows)
    }
    amounts = [
        position for position, name in numbers.items() if is_likely("value", name) and "unit" not in name.lower()
    ]
    if "quantity" not in header.positions:
        amounts = []
    prices = [position for position, name in numbers.items() if is_likely("price", name) and position not in amounts]
    if header.pricing:
        prices = [header.pricing.price, *(position for position in prices if position not in header.pricing)]
    return LikelyPrices("price" if prices else "value", list(map(header.unique_name, prices or amounts)))


def check_currencies(body: Body, header: Header, table: Table, layout: Layout, currency: str | None) -> None:
    money = [field for field in header.positions if layout[field].kind == "money" and field in table.columns]
    if not money:
        return
    of_the_rows = ""
    for position, cells in body.kinds.items():
        currencies = sorted({cell_text(cell).upper() for cell in cells} - {""})
        if currencies and all(map(_CURRENCY.fullmatch, currencies)):
            of_the_rows = " ".join(currencies)
            if len(currencies) > 1:
                text = (
                    f"Column {quoted(header.names[position])} has several currencies ({listed(currencies)}). "
                    "Prices are not converted, so keep the rows of one currency, or name a column that is all in one."
                )
                table.warnings.append(Notice(text, "mixed_currencies", "price"))
                return
    if not (own := _currencies_in(currency or "")):
        return
    rows = [cells for _, cells in body.sample[:_ROWS_COMPARED]]
    for field in money:
        in_cells = " ".join(read_number(text, "money").currency for text in filled_texts(header.positions[field], rows))
        stated = _currencies_in(header.name_of(field)) or _currencies_in(in_cells) or _currencies_in(of_the_rows)
        if stated and stated != own:
            text = f"Column {quoted(header.name_of(field))} is in {stated}, and the company's currency is {own}."
            if field in table.named:
                table.warnings.append(Notice(f"{text} Nothing was converted.", "mixed_currencies", field))
            else:
                table.questions.append(Notice(f"{text} Convert it, or leave it out.", "ignore_column", field))


def _currencies_in(text: str) -> str:
    return listed(sorted({_CODES.get(found.upper(), found.upper()) for found in _SURE_CURRENCY.findall(text)}))


def check_amounts(body: Body, header: Header, table: Table, value_position: int | None) -> None:
    """On the first rows. The column of their values may be unread."""
    amount = header.pricing.amount if header.pricing else value_position
    if amount is None or "quantity" not in header.positions:
        return
    rows = _rows(body, table, amount)
    priced = [row for row in rows if row.price_read]
    said = len(table.questions) + len(table.warnings)
    if header.pricing:
        _check_price(header, table, priced)
        _check_quantities(header, table, rows)
    elif mostly(not is_product(row.amount, row.quantity, row.price_read, within=_TAX_OR_DISCOUNT) for row in priced):
        # Only a warning, since the amount may be that of the whole order.
        price, quantity = (quoted(header.name_of(field)) for field in ("price", "quantity"))
        value = quoted(header.names[amount])
        text = f"On most rows, {price} times {quantity} is far from {value}. Check that the price is for one unit."
        table.warnings.append(Notice(text, "price_in_doubt", "price"))
    if said == len(table.questions) + len(table.warnings):
        _check_total(quoted(header.names[amount]), table, priced)


def _check_total(amounts: str, table: Table, priced: list[_Row]) -> None:
    """A discount or a tax is in the amounts and not in the price."""
    worth = [row.quantity[0] * row.price_read[0] for row in priced]
    stated = sum(min(row.amount, key=lambda size: abs(size - own)) for row, own in zip(priced, worth, strict=True))
    if not is_product((stated,), (sum(worth),)):
        text = (
            f"At their prices {len(priced):,} row(s) are worth {sum(worth):,.2f}, but {amounts} adds up to "
            f"{stated:,.2f} for them. A discount or a tax is not read; name another column if it has the price paid."
        )
        table.warnings.append(Notice(text, "price_in_doubt", "price"))


def _rows(body: Body, table: Table, amount: int) -> list[_Row]:
    sample = dict(body.sample)
    columns = (table.column(field) for field in ("quantity", "price", "value", "per"))
    rows = []
    for line_number, quantity, price, value, per in zip(table.line_numbers[: len(sample)], *columns, strict=False):
        if quantity and line_number in sample and (total := figures_in(amount, [sample[line_number]])[0]):
            price = value / quantity if price is None and value else price
            rows.append(
                _Row(line_number, sample[line_number], _figure(quantity), _figure(price and price / (per or 1)), total)
            )
    return rows


def _figure(number: Decimal | None) -> Figure:
    return (abs(float(number)),) if number else ()


def _check_price(header: Header, table: Table, priced: list[_Row]) -> None:
    assert header.pricing is not None
    if not mostly(not is_product(row.amount, row.quantity, row.price_read) for row in priced):
        return
    price, amount = map(header.unique_name, header.pricing)
    read = "price" if "price" in header.positions else "value"
    text = (
        f"On most rows, {quoted(header.name_of('quantity'))} times {quoted(price)} is {quoted(amount)}. "
        f"So the price may be {quoted(price)}, and not what {quoted(header.name_of(read))} gives."
    )
    if "price" not in table.named:
        choices = dict.fromkeys((price, header.unique_name(header.positions[read])))
        table.questions.append(Notice(text, "column_unclear", "price", tuple(choices)))
    else:
        table.warnings.append(Notice(text, "price_in_doubt", "price"))


def _check_quantities(header: Header, table: Table, rows: list[_Row]) -> None:
    """A few rows whose amount is far off may have the rest of their quantity in another column."""
    assert header.pricing is not None
    cells = [row.cells for row in rows]
    prices = figures_in(header.pricing.price, cells)
    priced = [place for place, price in enumerate(prices) if price]
    odd = [
        place
        for place in priced
        if not is_product(rows[place].amount, rows[place].quantity, prices[place], within=_TAX_OR_DISCOUNT)
    ]
    if not odd or 2 * len(odd) > len(priced):
        return

    def explains(position: int) -> bool:
        factors = figures_in(position, cells)
        fitting = [
            place
            for place in priced
            if is_product(rows[place].amount, rows[place].quantity, prices[place], factors[place] or (1,))
        ]
        return len(fitting) > len(priced) - len(odd) and mostly(place in fitting for place in odd)

    quantity, (price, amount) = (
        header.unique_name(header.positions["quantity"]),
        map(header.unique_name, header.pricing),
    )
    where = on_lines([rows[place].line_number for place in odd])
    text = f"On {where}, {quoted(quantity)} times {quoted(price)} is far from {quoted(amount)}."
    unread = (position for position in range(len(header.names)) if position not in {*header.read, *header.pricing})
    if "quantity" not in table.named and (factor := next(filter(explains, unread), None)) is not None:
        text += f" The quantity may be that column times {quoted(header.unique_name(factor))}."
        table.questions.append(
            Notice(text, "column_unclear", "quantity", (f"{quantity}*{header.unique_name(factor)}", quantity))
        )
    else:
        table.warnings.append(Notice(f"{text} Check the quantity and the price there.", "amount_differs", "quantity"))
