"""Holding the reading of a file against the rest of it. A check adds its questions and warnings to the table."""

from planner.files.checks.prices import check_against_values, check_currencies, likely_prices
from planner.files.checks.signs import ask_about_directions, sign_hint
from planner.files.layouts import Layout, with_item_columns
from planner.files.table import ReadOptions, Table
from planner.files.tables.body import Body
from planner.files.tables.claims import MAPPED, FieldFinder
from planner.files.tables.header import Header, Name


def check_reading(table: Table, header: Header, body: Body, layout: Layout, options: ReadOptions) -> None:
    table.sign_hint = sign_hint(body, header, table, options)
    if layout.name == "demands":
        ask_about_directions(body, header, table)

    terms = FieldFinder(with_item_columns(layout), options).claims([Name(name) for name in header.names])
    table.could_give = {*terms, *options.defaults}
    if "value" in terms:
        table.could_give.add("price")
    if "price" not in table.could_give:
        table.likely_prices = likely_prices(body, header)
    if table.columns.keys() & header.positions.keys() & {"price", "value"}:
        check_currencies(body, header, table)
        if not ("price" in terms and terms["price"].rank == MAPPED):
            check_against_values(body, header, table)
