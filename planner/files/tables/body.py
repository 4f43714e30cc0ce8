"""The rows below the header: which of them are data, and their cells by column."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator
from decimal import Decimal

from planner.errors import InputError
from planner.files import limits
from planner.files.formats.grid import BadCell, Cell, Grid, Row, column_letters, is_blank, trimmed
from planner.files.layouts import Layout
from planner.files.phrases import listed, on_lines, quoted
from planner.files.table import Problem
from planner.files.tables.headers import Header, header_name
from planner.files.values.dates import read_date
from planner.files.values.numbers import read_number

_TOTAL = r"(?:grand |sub[- ]?)?totals?|totalt|totaal|sum|summa|summe|gesamt|gesamtsumme|razem|итого"
_TOTAL_LABEL = re.compile(rf"(?:{_TOTAL})\s*(?::|\(.*\))?", re.IGNORECASE)
_TOTAL_PHRASE = re.compile(rf"(?:{_TOTAL})\b.*|.*\b(?:{_TOTAL}):?", re.IGNORECASE)
_FOOTER = (
    r"(?:printed|generated|exported|created|report generated)(?::| on| by| at| from| \d)|(?:source|notes?):|"
    r"page \d|end of (?:report|list)|\(?\d+ (?:rows?|records?)\b|# |\*{2,} "
)
_FOOTER_LINE = re.compile(_FOOTER, re.IGNORECASE)
_ODD_KEYS = frozenset(("", "Total", "TOTAL", "total"))
_RULED_LINE = re.compile(r"[-=_+`~ ]*")
# Few enough to be freed before they set off the garbage collector, which would walk every column.
_BATCH_ROWS = 250
_SAMPLE_ROWS = 2000
MOST_KINDS = 12
_ROWS_PER_REPORT = 20 * _BATCH_ROWS


class Body:
    def __init__(self, grid: Grid, header: Header, layout: Layout) -> None:
        self.line_numbers = array("I")
        self.cells: dict[int, list[Cell]] = {
            position: [] for position in (*header.positions.values(), *header.wide_columns)
        }
        self.distinct: dict[int, dict[Cell, Cell]] = {position: {} for position in self.cells}
        self.problems: list[Problem] = []
        self._grid = grid
        self._header = header
        self._layout = layout
        self._when = header.positions.get("due", header.positions.get("period", header.positions.get("start")))
        self._skipped: dict[str, list[int]] = {}
        self._short_lines: list[int] = []
        self._headless = {position for position, name in enumerate(header.names) if not name}
        self._headless_with_data: list[int] = []
        self._possible_totals: set[int] = set()
        self._quantity = header.positions.get("quantity", header.positions.get("outstanding"))
        self.headings: list[tuple[int, str]] = []  # with what they have in the item's column
        self.sample: list[Row] = []
        # The unread columns that sort the rows into a few kinds. A sample would miss some in a sorted file.
        unread = set(range(len(header.names))) - self.cells.keys() - self._headless
        self.kinds: dict[int, set[Cell]] = {position: set() for position in sorted(unread)}

    def collect(self, progress: Callable[[int, int], None] | None) -> None:
        width = len(self._header.names)
        first_name = re.escape(next(filter(None, self._header.names)).lower())
        # Cheap tests of the first cell and of the date or item spare nearly every row the closer look.
        unusual = re.compile(rf"\W|(?:{_TOTAL}|{first_name})(?!\w)|{_FOOTER}").match
        key = self._header.positions.get("item", 0) if self._when is None else self._when
        amount = key if self._quantity is None else self._quantity
        # Without dates to go by, any row may be a subtotal.
        item = self._header.positions.get("item") if self._when is None else None
        batch: list[list[Cell]] = []
        for line, cells in self._chosen_rows() if self._header.only else self._grid.rows:
            first = next(filter(None, cells), None)
            if first is None and 0 not in cells:
                continue
            odd_start = isinstance(first, str) and unusual(first.lower())
            is_odd = odd_start or len(cells) != width or cells[key] in _ODD_KEYS or cells[amount] == ""
            if (is_odd or (item is not None and "otal" in str(cells[item]))) and not self._is_data((line, cells)):
                continue
            if len(cells) != width:
                cells = self._fitted((line, cells))
            self.line_numbers.append(line)
            batch.append(cells)
            if len(self.line_numbers) <= _SAMPLE_ROWS:
                self.sample.append((line, cells))
            if len(batch) == _BATCH_ROWS:
                self._store(batch)
                if progress and len(self.line_numbers) % _ROWS_PER_REPORT == 0:
                    progress(self._grid.position(), self._grid.size)
        self._store(batch)
        self._drop_totals()
        self._take_items_from_headings()
        self._warn()

    def _chosen_rows(self) -> Iterator[Row]:
        wanted = {at: {_plain(value) for value in (values, *values.split(","))} for at, values in self._header.only}
        seen: dict[int, dict[str, None]] = {at: {} for at in wanted}
        for line, cells in self._grid.rows:
            texts = {at: header_name(cells[at]) if at < len(cells) else "" for at in wanted}
            if all(_plain(text) in wanted[at] for at, text in texts.items()):
                yield line, cells
            elif not all(map(is_blank, cells)):
                self._skipped.setdefault("a row that was not chosen", []).append(line)
                for at, text in texts.items():
                    seen[at][text] = None
        if not self.line_numbers and any(seen.values()):
            has = "; ".join(f"{quoted(self._header.names[at])} has {listed([*map(quoted, seen[at])])}" for at in seen)
            raise InputError(f"No row has the values asked for. {has}.", code="unknown_filter", field="only")

    def _store(self, batch: list[list[Cell]]) -> None:
        if len(self.line_numbers) > limits.ROWS:
            raise limits.too_many("rows", limits.ROWS)
        if len(self.line_numbers) * len(self.cells) > limits.CELLS:
            raise limits.too_many("cells", limits.CELLS)
        for position, cells in enumerate(zip(*batch, strict=True)):
            if position in self.cells:
                self.cells[position].extend(map(self.distinct[position].setdefault, cells, cells))
            elif position in self.kinds:
                self.kinds[position].update(cells)
                if len(self.kinds[position]) > MOST_KINDS:
                    del self.kinds[position]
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
        elif self._is_heading(filled):
            reason = "the heading"
            self.headings.append((line, filled.get(self._header.positions.get("item", -1), "")))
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
        if not label and item is not None and not filled.keys() & {item, when}:
            self._possible_totals.add(line)
        if not _TOTAL_PHRASE.fullmatch(label) or (when in filled and when != label_position):
            return False
        if item != label_position:
            return item not in filled
        # The label is where an item's code belongs, and an item may really be called Total.
        texts = [position for field, position in positions.items() if self._layout[field].is_text]
        if any(at in filled and at != item for at in texts):
            return False
        names_a_part = re.search(rf"(?:{_TOTAL}) for |\s(?:{_TOTAL}):?$", label, re.IGNORECASE)
        if not (
            _TOTAL_LABEL.fullmatch(label) or names_a_part or any(text and text in label for _, text in self.headings)
        ):
            return False
        if not _TOTAL_LABEL.fullmatch(label) or (when is None and label.isalpha() and label.lower() != "subtotal"):
            self._possible_totals.add(line)
            return False
        return True

    def _is_heading(self, filled: dict[int, str]) -> bool:
        """A word or two, and perhaps a number before them, where a row needs a quantity."""
        if self._quantity is None or len(filled) > 2:
            return False
        described = {self._header.positions.get(field) for field in ("unit", "location", "price", "ref")}
        is_date = any(read_date(text) for text in filled.values())
        has_word = any(not read_number(text, "money").readings for text in filled.values())
        return (
            has_word
            and not is_date
            and self._quantity not in filled
            and not (len(filled) > 1 and filled.keys() & described - {0})
        )

    def _drop_totals(self) -> None:
        """A row that only looks like a total is one if it adds up: its section, or all rows above."""
        summed = list(self._header.wide_columns) if self._quantity is None else [self._quantity]
        dropped: set[int] = set()
        for line in sorted(self._possible_totals):
            row = bisect_left(self.line_numbers, line)
            if self.line_numbers[row : row + 1].tolist() != [line]:
                continue
            breaks = [at for at, _ in self.headings] + self._skipped.get("the totals row", [])
            section = bisect_left(self.line_numbers, max((at for at in breaks if at < line), default=0))
            spans = ([at for at in range(start, row + 1) if at not in dropped] for start in (section, 0))
            adds_up = any(
                len(span) > 1 and all(_ends_in_its_sum([self.cells[column][at] for at in span]) for column in summed)
                for span in spans
            )
            if adds_up and (summed or row == len(self.line_numbers) - 1):
                dropped.add(row)
                self._skipped.setdefault("the totals row", []).append(line)
        if dropped:
            self.line_numbers = array("I", (line for row, line in enumerate(self.line_numbers) if row not in dropped))
            for position, cells in self.cells.items():
                self._replace(position, [cell for row, cell in enumerate(cells) if row not in dropped])

    def _take_items_from_headings(self) -> None:
        """A report by item names each one once, above its rows."""
        item = self._header.positions.get("item")
        if item is None or not self.line_numbers or not all(map(is_blank, self.distinct[item])):
            return
        named = [(line, text) for line, text in self.headings if text]
        starts = [line for line, _ in named]
        above = (bisect_left(starts, line) for line in self.line_numbers)
        self._replace(item, [named[count - 1][1] if count else "" for count in above])
        self.headings = []

    def _replace(self, position: int, cells: list[Cell]) -> None:
        self.cells[position], self.distinct[position] = cells, {cell: cell for cell in cells}

    def _warn(self) -> None:
        warn = self._grid.warn
        for reason, lines in self._skipped.items():
            many = f", {len(lines):,} rows in all" if len(lines) > 1 else ""
            warn(f"Skipped {reason} on {on_lines(sorted(lines))}{many}.", "rows_skipped")
        if self._short_lines:
            short = on_lines(self._short_lines)
            warn(f"There are fewer cells than headers on {short}. The last were taken as blank.", "short_rows")
        if self._headless_with_data:
            letters = [column_letters(position) for position in sorted(self._headless_with_data)]
            warn(f"Ignored columns that have no header: {listed(letters)}.", "headless_columns")


def _plain(value: str) -> str:
    return value.strip().casefold().lstrip("0")


def _ends_in_its_sum(cells: list[Cell]) -> bool:
    if isinstance(cells[-1], BadCell) or is_blank(cells[-1]):
        return True
    readings = {cell: read_number(trimmed(str(cell)), "number").readings for cell in set(cells)}
    for mark, total in readings[cells[-1]].items():
        added = sum(readings[cell].get(mark, 0) for cell in cells[:-1])
        if abs(added - total) <= abs(total) * Decimal("0.001"):  # the total may be shown rounded
            return True
    return False
