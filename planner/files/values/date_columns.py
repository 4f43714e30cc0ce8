"""Parsing the date columns of a file, and settling the order of day, month and year."""

import re
from datetime import UTC, date, datetime, tzinfo
from typing import NamedTuple

from planner.errors import Notice
from planner.files.formats.grid import BadCell, Cell, Grid
from planner.files.phrases import quoted
from planner.files.table import DATE_ORDERS
from planner.files.values.columns import Column
from planner.files.values.dates import ORDER_NAMES, YEARS, alternatives, from_excel_day_number, not_a_date, read_date

_LATE_UTC_TIME = re.compile(r"[T ](?:1[2-9]|2[0-3]):[\d:.]+ ?(?:Z|UTC|\+00:?00)$")


class _OrderedDate(NamedTuple):
    """A cell that not every date order reads alike."""

    column: Column
    cell: Cell
    readings: dict[str, date]

    def __str__(self) -> str:
        return self.column.locate(self.cell)


def parse_dates(columns: list[Column], stated_order: str | None, grid: Grid, zone: tzinfo = UTC) -> None:
    """One order holds for the whole file."""
    ordered = [cell for column in columns for cell in _parse_plain_dates(column, stated_order, grid, zone)]
    if not ordered:
        return
    # Year first says nothing about dates that end in the year.
    if stated_order == "ymd" and not any("ymd" in written.readings for written in ordered):
        stated_order = None
    orders = [stated_order] if stated_order else _evident_orders(ordered, grid)
    if len(orders) == 1:
        grid.notes.append(f"Dates are written {ORDER_NAMES[orders[0]]} ({orders[0]}).")
    for column, cell, readings in ordered:
        if orders[0] in readings:
            column.values[cell] = readings[orders[0]]
        else:
            cause = f"{quoted(cell)} is not a date when read {ORDER_NAMES[orders[0]]}; correct it or the date order."
            column.values[cell] = BadCell(Notice(cause, "other_date_order", "date_order", tuple(readings)))


def _parse_plain_dates(column: Column, stated_order: str | None, grid: Grid, zone: tzinfo) -> list[_OrderedDate]:
    """Store the dates that need no order, and return the others."""
    ordered = []
    day_numbers, utc_times, unix_times = [], [], []
    for cell, content in column.unparsed():
        if isinstance(content, date):
            day = date(content.year, content.month, content.day)
            column.values[cell] = day if day.year in YEARS else BadCell(not_a_date(day))
            continue
        text = str(content).removesuffix(".0") if isinstance(content, float) else str(content)
        readings = read_date(text, stated_order)
        if len(readings) == len(DATE_ORDERS) and len(set(readings.values())) == 1:
            column.values[cell] = readings["ymd"]
            if _LATE_UTC_TIME.search(text):
                utc_times.append(cell)
        elif readings:
            ordered.append(_OrderedDate(column, cell, readings))
        elif numbered := from_excel_day_number(text):
            column.values[cell] = numbered
            day_numbers.append(cell)
        elif timed := _from_unix_time(text, zone):
            column.values[cell] = timed
            unix_times.append(cell)
        else:
            column.values[cell] = BadCell(not_a_date(text))
    for cells, what in (
        (day_numbers, "Numbers were read as Excel dates"),
        (unix_times, "Numbers were read as Unix times"),
        (utc_times, "UTC was not converted"),
    ):
        if cells:
            grid.warn(f"{what}: {column.locate(cells[0])} is {column.values[cells[0]]}.", "dates_assumed")
    return ordered


def _from_unix_time(text: str, zone: tzinfo) -> date | None:
    """In seconds or milliseconds, from 2001 to 2033. Midnight UTC stands for its own day everywhere."""
    if not (match := re.fullmatch(r"(1[0-9]{9})(?:[0-9]{3}|\.[0-9]+)?", text)):
        return None
    seconds = int(match[1])
    return datetime.fromtimestamp(seconds, zone if seconds % 86400 else UTC).date()


def _evident_orders(ordered: list[_OrderedDate], grid: Grid) -> list[str]:
    """The orders that read every date. If there are several, they agree."""
    orders = list(DATE_ORDERS)
    witness = ordered[0]
    for written in ordered:
        remaining = [order for order in orders if order in written.readings]
        if not remaining:
            text = (
                f"The dates are in different orders: {witness} is {ORDER_NAMES[orders[0]]}, but {written} "
                "is not. Correct them; with a date order given, those that do not fit are listed."
            )
            grid.questions.append(Notice(text, "mixed_date_orders", "date_order", tuple(orders)))
            return orders
        if remaining != orders:
            orders, witness = remaining, written
    for written in ordered:
        readings = {order: written.readings[order] for order in orders}
        if len(set(readings.values())) > 1:
            text = f"{written} could be {alternatives(readings)}. Give the date order, or set date_order."
            grid.questions.append(Notice(text, "date_order_unclear", "date_order", tuple(orders)))
            break
    return orders
