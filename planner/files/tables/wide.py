"""The wide form, an item per row and a date per column, turned into one row per demand."""

from array import array
from collections import Counter
from typing import Any

from planner.errors import InputError, Notice
from planner.files import limits
from planner.files.formats.grid import Cell
from planner.files.layouts import Layout
from planner.files.table import Table
from planner.files.tables.body import Body
from planner.files.tables.header import Header
from planner.files.values.columns import DASHES, Column

_NO_DEMAND = frozenset(("", "0", 0, *DASHES))


class WideColumns:
    """The dates in the header as one column, and all the quantities under them as another."""

    def __init__(self, header: Header, field: str, body: Body, layout: Layout, *, delimited: bool) -> None:
        if "item" not in header.positions and not layout["item"].required and len(body.line_numbers) > 1:
            raise InputError(
                "There are several rows of quantities but no item column. Say which it is.",
                code="missing_column",
                field="item",
            )
        self._names = [header.names[position] for position in header.wide_columns]
        self._rows, self._dates = array("I"), array("I")
        quantities: list[Cell] = []
        for row, cells in enumerate(zip(*(body.cells[position] for position in header.wide_columns), strict=True)):
            for when, cell in enumerate(cells):
                if (cell.strip() if isinstance(cell, str) else cell) not in _NO_DEMAND:
                    self._rows.append(row)
                    self._dates.append(when)
                    quantities.append(cell)
            if len(quantities) > limits.ROWS:
                raise limits.too_many("demands", limits.ROWS)

        line_numbers = [header.line_number] * len(self._names)
        self.when = Column(
            layout[field], self._names, list(header.wide_columns.values()), line_numbers, delimited=delimited
        )
        self.quantity = Column(
            layout["quantity"],
            [self._names[when] for when in self._dates],
            quantities,
            array("I", (body.line_numbers[row] for row in self._rows)),
            delimited=delimited,
        )

    def unfold(self, table: Table) -> None:
        """Repeat each of the table's rows for every quantity that it has."""
        dates = self.when.finish(table.problems, required=True)
        for day, count in Counter(dates).items():
            if day is not None and count > 1:
                raise InputError(
                    f"There are {count} columns for {day}. Correct their headers, or add them up.",
                    code="repeated_header",
                    field="file",
                )
        blank = {cell for cell, value in self.quantity.values.items() if value is None or value == 0}
        kept = [index for index, cell in enumerate(self.quantity.cells) if cell not in blank]
        quantities = self.quantity.finish(table.problems, required=False)

        # A blank project may be a heading or an unused item, which speaks for nobody.
        table.wide_projects = set(filter(None, table.columns["project"])) if "project" in table.columns else {None}
        rows = [self._rows[index] for index in kept]
        days = [dates[self._dates[index]] for index in kept]
        columns: dict[str, list[Any]] = {
            field: [values[row] for row in rows] for field, values in table.columns.items()
        }
        if columns.pop("ref", None):  # one ref would have to name all of a row's dates, which come and go
            table.warnings.append(Notice("With a date in each column, the ref column is not used.", "ref_ignored"))
        headers = [self.quantity.header_at(index) for index in kept]
        table.line_numbers = array("I", (table.line_numbers[row] for row in rows))
        table.columns = columns | {
            "quantity": [quantities[index] for index in kept],
            self.when.field.name: days,
        }
        table.headers |= {"quantity": headers, self.when.field.name: headers}
