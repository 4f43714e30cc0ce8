"""Finding the header among a file's first rows. It may take up to three of them."""

import re
from datetime import date
from functools import cache
from itertools import chain, islice, takewhile, zip_longest
from typing import NamedTuple

from planner.errors import InputError
from planner.files import limits
from planner.files.formats.grid import NO_HEADER, Cell, Grid, HeaderRank, Row, column_letters
from planner.files.layouts import Layout
from planner.files.phrases import either, on_lines
from planner.files.table import ReadOptions
from planner.files.tables.claims import FieldFinder, is_letter
from planner.files.tables.header import Header, Name, cell_text, column_names
from planner.files.tables.header_columns import read_header
from planner.files.tables.samples import filled_texts, is_figure, is_value
from planner.files.tables.wide_header import wide_form
from planner.files.values.dates import read_date
from planner.files.values.scales import is_scale, scale_in

_MOST_ROWS, _MOST_NOTES, _MOST_TITLE_WORDS = 3, 5, 200


class _Span(NamedTuple):
    first: int
    end: int  # the row after its last

    def longer(self) -> "_Span":
        return _Span(self.first, self.end + 1)

    def of(self, rows: list[list[Cell]]) -> list[list[Cell]]:
        return rows[self.first : self.end]


class HeaderFinder:
    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self._layout = layout
        self._options = options
        self._fields = FieldFinder(layout, options)

    def rank(self, *rows: list[Cell]) -> HeaderRank:
        """How much these rows together look like the header."""
        names = column_names(rows)
        claims = self._fields.claims(names, by_letter=False)
        if claims and not self._fields.missing(claims):
            return HeaderRank(is_complete=True, fields=len(claims))
        return HeaderRank(is_wide=bool(wide_form(names, claims, self._layout, self._options)), fields=len(claims))

    def find(self, grid: Grid) -> Header:
        """Leaves `grid.rows` at the row below the header. What a person must settle goes to `grid.questions`."""
        filled = ((line_number, cells) for line_number, cells in grid.rows if any(map(cell_text, cells)))
        top = list(islice(filled, limits.HEADER_SEARCH_ROWS))
        if not top:
            raise InputError("The file is empty.", code="empty_file", field="file")
        line_numbers, rows = [line_number for line_number, _ in top], [cells for _, cells in top]
        span = self._place(rows)
        header_rows = span.of(rows)
        if self._is_data(rows[span.first]):
            start = next(place for place, cells in enumerate(rows) if self._is_data(cells))
            span = _Span(start, start)
            header_rows = [[f"@{column_letters(position)}" for position in range(len(rows[start]))]]
            grid.warn(f"There is no header, so line {line_numbers[start]} is read as the first row.", "no_header")
        else:
            span, header_rows = self._with_notes(span, rows, line_numbers, grid)
            grid.notes.append(f"The header is on {on_lines(line_numbers[span.first : span.end])}.")
        header = read_header(line_numbers[span.first], header_rows, rows[span.end :], self._fields, grid)
        grid.rows = chain(top[span.end :], grid.rows)
        _report_rows_above(top[: span.first], header, grid)
        header.title_dates = _dates_in(rows[: span.first], self._options.date_order)
        return header

    def _is_data(self, cells: list[Cell]) -> bool:
        """Whether the columns that were named by letter are all that is needed, and hold values in this row."""
        names = column_names([cells])
        by_letter = [(left, right) for left, right in self._options.mapping.items() if is_letter(right)]
        found = (self._fields.mapped(names, left, right) for left, right in by_letter)
        positions = {mapped.field: mapped.positions for mapped in found if mapped}
        not_texts = [field for field in positions if not self._layout[field].is_text]
        values = sum(is_value(names[positions[field][0]].whole) for field in not_texts)
        if not values or self._fields.missing(positions):
            return False
        return values > 1 or self.rank(cells) == NO_HEADER  # a column of prices may be headed by its year

    def _place(self, rows: list[list[Cell]]) -> _Span:
        """The rows that name the most fields together. On a tie the fewest, and then the one with most words."""

        @cache
        def holds_dates(position: int) -> bool:
            texts = filled_texts(position, rows)
            return 3 * sum(bool(read_date(text)) for text in texts) > 2 * max(2, len(texts))

        def rank_of(span: _Span) -> HeaderRank:
            """In the wide form a date has quantities below it, and not more dates."""
            rank = self.rank(*span.of(rows))
            dated = (position for position, cell in enumerate(rows[span.end - 1]) if read_date(cell_text(cell)))
            return NO_HEADER if rank.is_wide and any(map(holds_dates, dated)) else rank

        ranks = {span: rank_of(span) for span in (_Span(first, first + 1) for first in range(len(rows)))}
        best_row = max(ranks, key=ranks.__getitem__)
        if ranks[best_row] == NO_HEADER:
            best_row = max(ranks, key=lambda span: _count_words(rows[span.first]))
        ranks |= {span: rank_of(span) for span in _spans_around(best_row.first, rows)}
        best = max(ranks, key=lambda span: (ranks[span], -len(span.of(rows)), span == best_row))
        while (longer := best.longer()) in ranks and ranks[longer] >= ranks[best]:
            if not self._heads_a_quantity(longer.of(rows)):
                break
            best = longer
        return best

    def _with_notes(
        self, span: _Span, rows: list[list[Cell]], line_numbers: list[int], grid: Grid
    ) -> tuple[_Span, list[list[Cell]]]:
        """Rows of units and notes below the header are part of it. Their units make one more row of it."""
        claims = self._fields.claims(column_names(span.of(rows)), by_letter=False)
        key = next((claims[field.name].position for field in self._layout.fields if field.name in claims), None)
        counted = {claim.position for field, claim in claims.items() if not self._layout[field].is_text}
        below = ([cell_text(cell) for cell in cells] for cells in rows[span.end : span.end + _MOST_NOTES])
        notes = list(takewhile(lambda texts: _is_note(texts, key, counted), below))
        if not notes:
            return span, span.of(rows)
        columns = list(zip_longest(*notes, fillvalue=""))
        if unread := [text for texts in columns for text in texts if text and not scale_in(text)]:
            where = on_lines(line_numbers[span.end : span.end + len(notes)])
            grid.warn(f"Passed over the notes below the header, on {where}: {either(unread)}.", "header_notes")
        units: list[Cell] = [", ".join(dict.fromkeys(filter(None, map(scale_in, texts)))) for texts in columns]
        return _Span(span.first, span.end + len(notes)), [*span.of(rows), [unit and f"({unit})" for unit in units]]

    def _heads_a_quantity(self, rows: list[list[Cell]]) -> bool:
        """Whether the last row names a field where a quantity belongs, so that it cannot be data."""
        claims = self._fields.claims(column_names(rows), by_letter=False)
        positions = (claims[field].position for field in ("quantity", "outstanding") if field in claims)
        texts = (cell_text(rows[-1][position]) for position in positions if position < len(rows[-1]))
        return any(self._fields.claims([Name(text)], by_letter=False) for text in texts)


def _dates_in(rows: list[list[Cell]], order: str | None) -> set[date]:
    words = re.findall(r"[^\s:()]+", " ".join(map(cell_text, chain(*rows))))[:_MOST_TITLE_WORDS]
    phrases = (" ".join(words[first : first + length]).strip(".,;") for first in range(len(words)) for length in (1, 3))
    readings = (read_date(phrase, order) for phrase in phrases if not phrase.isdigit())
    return {day for days in readings for day in ([days[order]] if order in days else days.values())}


def _count_words(cells: list[Cell]) -> int:
    return sum(not is_value(text) for text in map(cell_text, cells) if text)


def _spans_around(row: int, rows: list[list[Cell]]) -> list[_Span]:
    """Those of several rows that include this one, and hold no figures."""
    spans = [
        _Span(first, first + height)
        for first in range(max(0, row - _MOST_ROWS + 1), row + 1)
        for height in range(2, _MOST_ROWS + 1)
        if row < first + height <= len(rows)
    ]
    return [span for span in spans if not any(is_figure(cell_text(cell)) for cell in chain(*span.of(rows)))]


def _is_note(texts: list[str], key: int | None, counted: set[int]) -> bool:
    """No data, since it has no number or date; and no heading, since it stands over numbers or has only units."""
    filled = {position: text for position, text in enumerate(texts) if text}
    if any(is_value(text) and not is_scale(text.strip("()")) for text in filled.values()):
        return False
    over_numbers = [filled[position] for position in counted & filled.keys()]
    if key not in filled or is_scale(filled[key]):
        return bool(over_numbers) or (len(filled) < len(texts) and all(map(is_scale, filled.values())))
    # It names an item, or else describes that column too.
    is_prose = len(over_numbers) > 1 and all(len(text.split()) > 2 for text in over_numbers)
    return is_prose or any(map(scale_in, over_numbers))


def _report_rows_above(rows: list[Row], header: Header, grid: Grid) -> None:
    if not rows:
        return
    fullest = max(sum(bool(cell_text(cell)) for cell in cells) for _, cells in rows)
    skipped = f"Skipped {on_lines([line_number for line_number, _ in rows])}, above the header."
    if fullest >= min(3, len(header.positions) + len(header.wide_columns)):  # they could be data
        grid.warn(skipped, "rows_skipped")
    else:
        grid.notes.append(skipped)
