"""Parsing the number columns of a file, and settling which mark is the decimal one."""

import math
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from planner.errors import Notice
from planner.files.formats.grid import BadCell, Cell, Grid
from planner.files.layouts import Field, Layout
from planner.files.phrases import listed, quoted
from planner.files.table import DECIMAL_MARKS
from planner.files.values.columns import Column
from planner.files.values.numbers import read_number, split_unit
from planner.files.values.scales import cannot_convert, in_days, priced_per, split_time_unit, time_unit_in

_TOO_LARGE = Decimal(10) ** 18


class _Numbers:
    """One column, with the cells that show its decimal mark and those that depend on it."""

    def __init__(self, column: Column, grid: Grid, workdays: int) -> None:
        self.column = column
        self.grid = grid
        self.showing: dict[str, list[Cell]] = {}
        self.doubtful: dict[Cell, dict[str, Decimal]] = {}
        self.rounded: list[Cell] = []
        self.converted: list[Cell] = []
        self._workdays = workdays
        header = column.header if isinstance(column.header, str) else ""
        self._per = priced_per(header) if column.field.kind == "money" else 1
        self._time_unit = time_unit_in(header) if column.field.days else "days"
        self._time_units: dict[Cell, str] = {}  # of the cells that name their own
        if cannot_convert(header, column.field):
            meaning = f"{column.field.name} ({column.field.meaning.lower()})"
            text = f"Column {quoted(header)} is in another scale than {meaning}. Convert it, or leave it out."
            grid.questions.append(Notice(text, "ignore_column", column.field.name))
        currencies = {self._read(cell, content).upper() for cell, content in column.unparsed()}
        if len(named := sorted(currencies - {""})) > 1:
            grid.warn(f"Column {column.header} mixes {listed(named)}. Nothing was converted.", "mixed_currencies")

    def _read(self, cell: Cell, content: Any) -> str:
        """Stores the cell's value, unless that depends on the decimal mark. Returns its currency, if it has one."""
        if self.column.field.days and isinstance(content, str):
            content, unit = split_time_unit(content)
            if unit:
                self._time_units[cell] = unit
        readings, currency = _readings(content, self.column)
        if not readings and self.column.units is not None and isinstance(content, str) and self._per == 1:
            number_text, unit = split_unit(content, self.column.field.kind) or (content, "")
            readings, currency = _readings(number_text, self.column)
            if readings:
                self.column.units[cell] = unit
        if not readings:
            self.column.values[cell] = BadCell(f"{quoted(cell if isinstance(cell, str) else content)} is not a number")
        elif len(readings) == 1:
            [(mark, number)] = readings.items()
            self.showing.setdefault(mark, []).append(cell)
            self._store(cell, number)
        elif readings["point"] == readings["comma"]:
            self._store(cell, readings["point"])
        else:
            self.doubtful[cell] = readings
        return currency

    def settle(self, stated: str | None, shown_in_file: set[str]) -> set[str]:
        """Give the doubtful cells their value. Returns the marks that were used."""
        if not self.doubtful:
            return set(self.showing)
        mark = stated or self._evident_mark(shown_in_file)
        for other in self.showing.keys() - {mark}:
            for cell in self.showing[other]:
                cause = f"{quoted(cell)} has a decimal {other}, but the decimal mark is set to {mark}; correct one."
                self.column.values[cell] = BadCell(Notice(cause, "other_decimal_mark", "decimal", (other,)))
        for cell, readings in self.doubtful.items():
            self._store(cell, readings[mark])
        if mark == "comma" and self.grid.delimiter == "," and not self.showing:
            self._warn_of_points_as_thousands()
        return {mark}

    def _evident_mark(self, shown_in_file: set[str]) -> str:
        if len(self.showing) == 1:
            return next(iter(self.showing))
        doubtful = list(self.doubtful)
        if self.grid.delimiter == "," and "comma" not in shown_in_file:
            doubtful = [cell for cell in doubtful if "," in str(cell)]
            if not doubtful:
                return "point"
        # In a comma-separated file, 1.125 becomes a thousand only on the word of its own column.
        if len(shown_in_file) == 1 and (self.grid.delimiter != "," or "point" in shown_in_file):
            return next(iter(shown_in_file))
        point, comma = (format(number.normalize(), "f") for number in self.doubtful[doubtful[0]].values())
        text = f"{self.column.locate(doubtful[0])} could be {point} or {comma}. "
        text += "Say whether the decimal mark is a point (the first) or a comma."
        if not any(question.field == "decimal" for question in self.grid.questions):
            self.grid.questions.append(Notice(text, "decimal_mark_unclear", "decimal", DECIMAL_MARKS))
        return "point"

    def _warn_of_points_as_thousands(self) -> None:
        if cell := next((cell for cell in self.doubtful if "." in str(cell)), None):
            self.grid.warn(
                f"{self.column.locate(cell)} was read as {self.doubtful[cell]['comma']}, because the "
                "decimal mark is set to comma. If that is wrong, change it.",
                "decimal_mark_assumed",
                "decimal",
                "point",
            )

    def _store(self, cell: Cell, number: Decimal) -> None:
        self.column.values[cell] = self._value(cell, number)

    def _value(self, cell: Cell, number: Decimal) -> Decimal | int | BadCell:
        field = self.column.field
        if abs(number) >= _TOO_LARGE:
            return BadCell(f"{quoted(cell)} is too large")
        unit = self._time_units.get(cell, self._time_unit)
        if unit != "days" or self._per > 1:
            days = in_days(number, unit, field, self._workdays)
            if days is None:
                return BadCell(f"{quoted(cell)} is in a unit that cannot be converted; give days or weeks")
            number = days / self._per
            self.converted.append(cell)
        if field.kind == "rate" and "%" in self.column.header and "%" not in str(cell):
            if number >= 1:
                number = number.scaleb(-2)
            elif number and isinstance(cell, str):  # a workbook keeps a cell shown as 20% as 0.2
                return BadCell(f"{quoted(cell)} could be a share or a percentage; write it with a % sign")
        if number == int(number):
            return int(number) if field.kind == "whole" else Decimal(int(number))
        if field.kind == "whole":
            return BadCell(f"{quoted(cell)} is not a whole number")
        rounded = number.quantize(Decimal(1).scaleb(-field.places), ROUND_HALF_UP)
        if rounded != number:
            self.rounded.append(cell)
        return Decimal(int(rounded)) if rounded == int(rounded) else rounded.normalize()


def may_name_packs(layout: Layout, field: Field) -> bool:
    """Only where rows are about stored items, whose packs the import can look up."""
    is_amount = field.name == "price" or (field.kind == "number" and not field.only_if_numeric)
    return is_amount and layout.name in ("items", "demands", "stock", "orders", "prices")


def parse_numbers(columns: list[Column], stated_mark: str | None, grid: Grid, workdays: int = 5) -> None:
    parsed = [_Numbers(column, grid, workdays) for column in columns]
    shown_in_file = {mark for numbers in parsed for mark in numbers.showing}
    used: set[str] = set()
    for numbers in parsed:
        used |= numbers.settle(stated_mark, shown_in_file)
        column = numbers.column
        if numbers.converted:
            cell = numbers.converted[0]
            unit = f"{column.field.days} days" if column.field.days else "for one unit"
            grid.warn(f"Converted: {column.locate(cell)} is {column.values[cell]} {unit}.", "converted")
        if numbers.rounded:
            grid.warn(
                f"Numbers were rounded to {column.field.places} decimals, such as {column.locate(numbers.rounded[0])}.",
                "numbers_rounded",
            )
    if used:
        grid.notes.append(f"The decimal mark is a {' or a '.join(sorted(used))}.")


def _readings(content: Any, column: Column) -> tuple[dict[str, Decimal], str]:
    if isinstance(content, str):
        return read_number(content, column.field.kind)
    if isinstance(content, int | float) and math.isfinite(content):
        # Digits beyond the fifteenth are noise from binary arithmetic, and no spreadsheet shows them.
        return dict.fromkeys(("point", "comma"), Decimal(f"{content:.15g}")), ""
    return {}, ""
