"""Holding the reading of a file against the rest of it. A check adds its questions and warnings to the table."""

from planner.files.checks.kinds import check_kinds_of_row, check_rows_that_count
from planner.files.checks.money import check_amounts, check_currencies, likely_prices
from planner.files.checks.signs import sign_hint
from planner.files.layouts import Layout, with_item_columns
from planner.files.table import ReadOptions, Table
from planner.files.tables.body import Body
from planner.files.tables.claims import FieldFinder
from planner.files.tables.header import Header, Name


def check_reading(table: Table, header: Header, body: Body, layout: Layout, options: ReadOptions) -> None:
    asked = len(table.questions)
    if layout.name in ("demands", "orders") and not header.wide:
        check_kinds_of_row(body, header, table, options, may_ask=layout.name == "demands")
    if len(table.questions) == asked:  # or else the choice of rows settles the signs too
        table.sign_hint = sign_hint(body, header, table, options)
    if layout.counts_goods:
        check_rows_that_count(header, table, is_stock=layout.name == "stock")

    terms = FieldFinder(with_item_columns(layout), options).claims([Name(name) for name in header.names])
    table.could_give = {*terms, *options.defaults}
    if "value" in terms:
        table.could_give.add("price")
    if "price" not in table.could_give:
        table.likely_prices = likely_prices(body, header)
    check_currencies(body, header, table, layout, options.currency)
    check_amounts(body, header, table, terms["value"].position if "value" in terms else None)
