"""The rows below the header: which of them are data, and their cells by column."""

import re
from array import array
from collections.abc import Callable
from decimal import Decimal

from planner.files import limits
from planner.files.formats.grid import BadCell, Cell, Grid, Row, column_letters, is_blank, trimmed
from planner.files.layouts import Layout
from planner.files.phrases import listed, on_lines
from planner.files.table import Problem
from planner.files.tables.headers import Header, header_name
from planner.files.values.numbers import read_number

_TOTAL = r"(?:grand |sub[- ]?)?totals?|totalt|totaal|sum|summa|summe|gesamt|gesamtsumme|razem|итого"
_TOTAL_LABEL = re.compile(rf"(?:{_TOTAL})\s*(?::|\(.*\))?", re.IGNORECASE)
_TOTAL_PHRASE = re.compile(rf"(?:{_TOTAL})\b.*", re.IGNORECASE)
_FOOTER = (
    r"(?:printed|generated|exported|created|report generated)(?::| on| by| at| from| \d)|(?:source|notes?):|"
    r"page \d|end of (?:report|list)|\(?\d+ (?:rows?|records?)\b|# |\*{2,} "
)
_FOOTER_LINE = re.compile(_FOOTER, re.IGNORECASE)
_ODD_KEYS = frozenset(("", "Total", "TOTAL", "total"))
_RULED_LINE = re.compile(r"[-=_+`~ ]*")
# Few enough to be freed before they set off the garbage collector, which would walk every column.
_BATCH_ROWS = 250
_ROWS_PER_REPORT = 20 * _BATCH_ROWS


class Body:
    def __init__(self, grid: Grid, header: Header, layout: Layout) -> None:
        self.lines = array("I")
        self.cells: dict[int, list[Cell]] = {
            position: [] for position in (*header.positions.values(), *header.wide_positions)
        }
        self.distinct: dict[int, dict[Cell, Cell]] = {position: {} for position in self.cells}
        self.problems: list[Problem] = []
        self._grid = grid
        self._header = header
        self._layout = layout
        self._when = header.positions.get("due", header.positions.get("period"))
        self._skipped: dict[str, list[int]] = {}
        self._short_lines: list[int] = []
        self._headless = {position for position, name in enumerate(header.names) if not name}
        self._headless_with_data: list[int] = []
        self._possible_totals: set[int] = set()

    def collect(self, progress: Callable[[int, int], None] | None) -> None:
        width = len(self._header.names)
        first_name = re.escape(next(filter(None, self._header.names)).lower())
        # Cheap tests of the first cell and of the date or item spare nearly every row the closer look.
        unusual = re.compile(rf"\W|(?:{_TOTAL}|{first_name})(?!\w)|{_FOOTER}").match
        key = self._header.positions.get("item", 0) if self._when is None else self._when
        batch: list[list[Cell]] = []
        for line, cells in self._grid.rows:
            first = next(filter(None, cells), None)
            if first is None and 0 not in cells:
                continue
            odd_start = isinstance(first, str) and unusual(first.lower())
            if (odd_start or len(cells) != width or cells[key] in _ODD_KEYS) and not self._is_data((line, cells)):
                continue
            if len(cells) != width:
                cells = self._fitted((line, cells))
            self.lines.append(line)
            batch.append(cells)
            if len(batch) == _BATCH_ROWS:
                self._store(batch)
                if progress and len(self.lines) % _ROWS_PER_REPORT == 0:
                    progress(self._grid.position(), self._grid.size)
        self._store(batch)
        self._drop_closing_total()
        self._warn()

    def _store(self, batch: list[list[Cell]]) -> None:
        if len(self.lines) > limits.ROWS:
            raise limits.too_many("rows", limits.ROWS)
        if len(self.lines) * len(self.cells) > limits.CELLS:
            raise limits.too_many("cells", limits.CELLS)
        for position, cells in enumerate(zip(*batch, strict=True)):
            if position in self.cells:
                self.cells[position].extend(map(self.distinct[position].setdefault, cells, cells))
            elif position in self._headless and not all(map(is_blank, set(cells))):
                self._headless.remove(position)
                self._headless_with_data.append(position)
        batch.clear()

    def _fitted(self, row: Row) -> list[Cell]:
        line, cells = row
        width = len(self._header.names)
        if len(cells) < width:
            if any(self._header.names[len(cells) :]):
                self._short_lines.append(line)
            return cells + [""] * (width - len(cells))
        if not all(map(is_blank, cells[width:])):
            cause = (
                f"the row has {len(cells)} cells but the header has {width}; "
                f"put quotes around any value that holds {self._grid.delimiter!r}"
            )
            self.problems.append(Problem(line, "", cause))
        return cells[:width]

    def _is_data(self, row: Row) -> bool:
        line, cells = row
        filled = {position: header_name(cell) for position, cell in enumerate(cells) if not is_blank(cell)}
        if not filled:
            return False
        label = next(iter(filled.values()))
        if filled == {position: name for position, name in enumerate(self._header.names) if name}:
            reason = "the repeated header"
        elif _RULED_LINE.fullmatch(ruling := "".join(filled.values())) and len(ruling) > 2:
            reason = "the ruled line"
        elif len(filled) == 1 and _FOOTER_LINE.match(label):
            reason = "the remark"
        elif self._is_total(line, filled):
            reason = "the totals row"
        else:
            return True
        self._skipped.setdefault(reason, []).append(line)
        return False

    def _is_total(self, line: int, filled: dict[int, str]) -> bool:
        positions = self._header.positions
        labels = ((at, text) for at, text in filled.items() if not read_number(text, "money").readings)
        label_position, label = next(labels, (0, ""))
        when = self._when
        item = positions.get("item")
        if not _TOTAL_PHRASE.fullmatch(label) or (when in filled and when != label_position):
            return False
        if item != label_position:
            return item not in filled
        # The label is where an item's code belongs, and an item may really be called Total.
        texts = [position for field, position in positions.items() if self._layout[field].is_text]
        if not _TOTAL_LABEL.fullmatch(label) or any(at in filled and at != item for at in texts):
            return False
        if when is None and label.isalpha() and label.lower() != "subtotal":
            self._possible_totals.add(line)
            return False
        return True

    def _drop_closing_total(self) -> None:
        """With no date to tell them apart, Total is a sum only if it comes last and adds up."""
        if len(self.lines) < 2 or self.lines[-1] not in self._possible_totals:
            return
        positions = self._header.positions
        summed = [positions["quantity"]] if "quantity" in positions else self._header.wide_positions
        if all(_ends_in_its_sum(self.cells[position]) for position in summed):
            self._skipped.setdefault("the totals row", []).append(self.lines.pop())
            for position, cells in self.cells.items():
                if (last := cells.pop()) not in cells:
                    del self.distinct[position][last]

    def _warn(self) -> None:
        warn = self._grid.warn
        for reason, lines in self._skipped.items():
            warn(f"Skipped {reason} on {on_lines(lines)}.", "rows_skipped")
        if self._short_lines:
            short = on_lines(self._short_lines)
            warn(f"There are fewer cells than headers on {short}. The last were taken as blank.", "short_rows")
        if self._headless_with_data:
            letters = [column_letters(position) for position in sorted(self._headless_with_data)]
            warn(f"Ignored columns that have no header: {listed(letters)}.", "headless_columns")


def _ends_in_its_sum(cells: list[Cell]) -> bool:
    if isinstance(cells[-1], BadCell) or is_blank(cells[-1]):
        return True
    readings = {cell: read_number(trimmed(str(cell)), "number").readings for cell in set(cells)}
    for mark, total in readings[cells[-1]].items():
        added = sum(readings[cell].get(mark, 0) for cell in cells[:-1])
        if abs(added - total) <= abs(total) * Decimal("0.001"):  # the total may be shown rounded
            return True
    return False
