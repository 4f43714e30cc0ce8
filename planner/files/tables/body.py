"""The rows of data below the header, as cells by column."""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator
from decimal import Decimal

from planner.errors import InputError
from planner.files import limits
from planner.files.formats.grid import BadCell, Cell, Grid, Row, column_letters, is_blank, trimmed
from planner.files.layouts import CAUSE_COLUMN, Layout
from planner.files.phrases import listed, on_lines, quoted
from planner.files.table import Problem
from planner.files.tables.header import Header, cell_text
from planner.files.tables.skipping import Reason, Skipper
from planner.files.tables.vocabulary import is_likely
from planner.files.values.numbers import read_number

_ODD_KEYS = frozenset(("", "Total", "TOTAL", "total"))
# Few enough to be freed before they set off the garbage collector, which would walk every column.
_BATCH_ROWS = 250
_SAMPLE_ROWS = 2000
MOST_KINDS = 40
_ROWS_PER_REPORT = 20 * _BATCH_ROWS


class Body:
    def __init__(self, grid: Grid, header: Header, layout: Layout) -> None:
        self.line_numbers = array("I")
        self.cells: dict[int, list[Cell]] = {position: [] for position in header.read}
        self.distinct: dict[int, dict[Cell, Cell]] = {position: {} for position in self.cells}
        self.problems: list[Problem] = []
        self.skipper = Skipper(header, layout)
        self.sample: list[Row] = []
        self._grid = grid
        self._header = header
        self._short_rows: list[int] = []  # line numbers
        self._headless = {position for position, name in enumerate(header.names) if not name}
        self._headless_with_data: list[int] = []
        # The unread columns that sort the rows into a few kinds. A sample would miss some in a sorted file.
        unread = sorted(set(range(len(header.names))) - self.cells.keys() - self._headless)
        self.kinds: dict[int, dict[Cell, Cell]] = {position: {} for position in unread}
        # Row by row, for those whose header suggests kinds of movement.
        self.movements: dict[int, list[Cell]] = {
            position: [] for position in unread if is_likely("kind", header.names[position])
        }
        self._telling_apart = [position for position in unread if header.names[position] != CAUSE_COLUMN]
        self.unread = array("q")

    def collect(self, progress: Callable[[int, int], None] | None) -> None:
        self._read_rows(progress)
        self._drop_totals()
        self._take_items_from_headings()
        self._warn()

    def _read_rows(self, progress: Callable[[int, int], None] | None) -> None:
        header, width = self._header, len(self._header.names)
        # Cheap tests of the first cell and of the date or item spare nearly every row the closer look.
        starts_unusually = self.skipper.unusual_start().match
        key = header.positions.get("item", 0) if header.when_position is None else header.when_position
        amount = key if header.quantity_position is None else header.quantity_position
        may_be_subtotal = header.when_position is None and "item" in header.positions  # no date tells it from data
        batch: list[list[Cell]] = []
        rows = self._chosen_rows() if header.only else self._grid.rows
        for line_number, cells in rows:
            first = next(filter(None, cells), None)
            if first is None and 0 not in cells:
                continue
            is_odd = (
                len(cells) != width
                or cells[key] in _ODD_KEYS
                or cells[amount] == ""
                or (isinstance(first, str) and starts_unusually(first.lower()))
                or (may_be_subtotal and "otal" in str(cells[key]))
            )
            if is_odd:
                if self.skipper.skips(line_number, cells):
                    continue
                cells = self._fitted(line_number, cells)
            self.line_numbers.append(line_number)
            batch.append(cells)
            if len(self.sample) < _SAMPLE_ROWS:
                self.sample.append((line_number, cells))
            if len(batch) == _BATCH_ROWS:
                self._store(batch)
                if progress and len(self.line_numbers) % _ROWS_PER_REPORT == 0:
                    progress(self._grid.position(), self._grid.size)
        self._store(batch)

    def _chosen_rows(self) -> Iterator[Row]:
        only, names = self._header.only, self._header.names
        wanted = {position: set(map(_plain, [values, *values.split(",")])) for position, values in only.items()}
        seen: dict[int, dict[str, None]] = {position: {} for position in only}
        for line_number, cells in self._grid.rows:
            texts = {position: cell_text(cells[position]) if position < len(cells) else "" for position in only}
            if all(_plain(text) in wanted[position] for position, text in texts.items()):
                yield line_number, cells
            elif any(texts.values()) or not self.skipper.skips(line_number, cells):  # a heading has no kind
                self.skipper.skipped[Reason.NOT_CHOSEN].append(line_number)
                for position, text in texts.items():
                    seen[position][text] = None
        if not self.line_numbers and any(seen.values()):
            has = (f"{quoted(names[position])} has {listed([*map(quoted, seen[position])])}" for position in only)
            raise InputError(f"No row has the values asked for. {'; '.join(has)}.", code="unknown_filter", field="only")

    def _store(self, batch: list[list[Cell]]) -> None:
        if len(self.line_numbers) > limits.ROWS:
            raise limits.too_many("rows", limits.ROWS)
        if len(self.line_numbers) * len(self.cells) > limits.CELLS:
            raise limits.too_many("cells", limits.CELLS)
        columns = list(zip(*batch, strict=True))
        if columns and self._telling_apart and self._header.positions.keys() & {"ref", "order"}:
            self.unread.extend(map(hash, zip(*(columns[position] for position in self._telling_apart), strict=True)))
        for position, cells in enumerate(columns):
            if position in self.cells:
                self.cells[position].extend(map(self.distinct[position].setdefault, cells, cells))
            elif position in self.kinds:
                self._store_kinds(position, cells)
            elif position in self._headless and not all(map(is_blank, set(cells))):
                self._headless.remove(position)
                self._headless_with_data.append(position)
        batch.clear()

    def _store_kinds(self, position: int, cells: tuple[Cell, ...]) -> None:
        kinds = list(map(self.kinds[position].setdefault, cells, cells))
        if len(self.kinds[position]) > MOST_KINDS:
            del self.kinds[position]
            self.movements.pop(position, None)
        elif position in self.movements:
            self.movements[position] += kinds

    def _fitted(self, line_number: int, cells: list[Cell]) -> list[Cell]:
        width = len(self._header.names)
        if len(cells) < width:
            if any(self._header.names[len(cells) :]):
                self._short_rows.append(line_number)
            return cells + [""] * (width - len(cells))
        if not all(map(is_blank, cells[width:])):
            cause = (
                f"the row has {len(cells)} cells but the header has {width}; "
                f"put quotes around any value that holds {self._grid.delimiter!r}"
            )
            self.problems.append(Problem(line_number, "", cause))
        return cells[:width]

    def _drop_totals(self) -> None:
        """A row that only looks like a total is one if it adds up: its section, or all rows above."""
        dropped: set[int] = set()
        for line_number in sorted(self.skipper.possible_totals):
            row = bisect_left(self.line_numbers, line_number)
            if row == len(self.line_numbers) or self.line_numbers[row] != line_number:
                continue  # it was skipped for another reason
            if any(self._adds_up(start, row, dropped) for start in (self._section_start(line_number), 0)):
                dropped.add(row)
                self.skipper.skipped[Reason.TOTAL].append(line_number)
        if dropped:
            kept = [row for row in range(len(self.line_numbers)) if row not in dropped]
            self.line_numbers = array("I", (self.line_numbers[row] for row in kept))
            for position, cells in self.cells.items():
                self.replace(position, [cells[row] for row in kept])
            self.movements = {position: [cells[row] for row in kept] for position, cells in self.movements.items()}
            if self.unread:
                self.unread = array("q", (self.unread[row] for row in kept))

    def _section_start(self, line_number: int) -> int:
        """The first row after the last heading or total above."""
        breaks = [heading.line_number for heading in self.skipper.headings] + self.skipper.skipped.get(Reason.TOTAL, [])
        return bisect_left(self.line_numbers, max((above for above in breaks if above < line_number), default=0))

    def _adds_up(self, start: int, total_row: int, dropped: set[int]) -> bool:
        quantity = self._header.quantity_position
        summed = list(self._header.wide_columns) if quantity is None else [quantity]
        rows = [row for row in range(start, total_row + 1) if row not in dropped]
        if len(rows) < 2:
            return False
        if not summed:  # with nothing to add, only the last row is believed to be a total
            return total_row == len(self.line_numbers) - 1
        parts = [rows]
        if (unit := self._header.positions.get("unit")) is not None:  # each unit may have a total of its own
            units = self.cells[unit]
            parts.append([row for row in rows if _plain(str(units[row])) == _plain(str(units[total_row]))])
        return any(
            len(part) > 1 and all(_ends_in_its_sum([self.cells[position][row] for row in part]) for position in summed)
            for part in parts
        )

    def _take_items_from_headings(self) -> None:
        """A report by item names each one once, above its rows."""
        item = self._header.positions.get("item")
        if item is None or not self.line_numbers or not all(map(is_blank, self.distinct[item])):
            return
        named = [heading for heading in self.skipper.headings if heading.item]
        starts = [heading.line_number for heading in named]
        counts_above = (bisect_left(starts, line_number) for line_number in self.line_numbers)
        self.replace(item, [named[count - 1].item if count else "" for count in counts_above])
        self.skipper.headings = []

    def replace(self, position: int, cells: list[Cell]) -> None:
        self.cells[position], self.distinct[position] = cells, {cell: cell for cell in cells}

    def _warn(self) -> None:
        warn = self._grid.warn
        for reason, line_numbers in self.skipper.skipped.items():
            many = f", {len(line_numbers):,} rows in all" if len(line_numbers) > 1 else ""
            warn(f"Skipped {reason.value} on {on_lines(sorted(line_numbers))}{many}.", "rows_skipped")
        if self._short_rows:
            short = on_lines(self._short_rows)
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
