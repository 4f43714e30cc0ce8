"""Finding the header, which may take up to three rows, and the field that each of its columns holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from itertools import chain, islice, zip_longest

from planner.errors import InputError, Notice
from planner.files import limits
from planner.files.formats.grid import BadCell, Cell, Grid, MergedCell, Row, column_letters, trimmed
from planner.files.layouts import CAUSE_COLUMN, Layout, with_item_columns
from planner.files.phrases import listed, on_lines, quoted
from planner.files.table import ReadOptions
from planner.files.tables.claims import MAPPED, Claim, Claims, Name, is_doubtful, positions_of, simplified
from planner.files.tables.periods import period_starts
from planner.files.tables.vocabulary import LIKELY_WORDS
from planner.files.values.dates import MONTHS, from_excel_day_number, read_date
from planner.files.values.numbers import read_number
from planner.files.values.scales import is_scale, is_unit, split_bracket

_WHEN_AND_HOW_MUCH = ("quantity", "due", "period", "outstanding")
_DATE_LIKE = re.compile(
    rf"\d|(?:w|wk|week|v|kw|cw|q|day|month|w/[cbe])\W*\d|(?:{'|'.join(MONTHS)})(?:\W*\d|$)|\w+,? \d+\W"
)
_TOTAL = re.compile(r"(?:grand|row)?(?:totals?|totalt|sum|summa|summe|gesamt)(?:qty|quantity)?")
_COMPLETE, _WIDE = 2000, 1000
_MOST_ROWS = 3


@dataclass
class Header:
    line: int
    names: list[str]
    positions: dict[str, int]  # by field
    rows: list[list[Cell]]  # as the file has it
    wide_field: str | None = None  # "due" or "period", if that is what the columns are headed by
    wide_columns: dict[int, str] = field(default_factory=dict)  # by position: the date or period, as text
    unit: tuple[str, str] | None = None  # and the header that gives it, as "Qty (kg)" does
    only: list[tuple[int, str]] = field(default_factory=list)  # the columns that choose rows, and their values


def header_name(cell: Cell) -> str:
    if isinstance(cell, MergedCell):
        return header_name(cell.value)
    if isinstance(cell, BadCell):
        return "#ERROR"
    if isinstance(cell, datetime):
        cell = cell.date()
    text = str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)
    return "".join(filter(str.isprintable, " ".join(trimmed(text[:200]).split())))


class HeaderFinder:
    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self.layout, self.options = layout, options
        self._claims = Claims(layout, options.mapping)

    def rank(self, cells: list[Cell]) -> int:
        """How much a row looks like the header; 0 if not at all."""
        return self._rank(_names([cells]))

    def _rank(self, names: list[Name]) -> int:
        claims = self._claims.of(names, by_letter=False)
        if claims and not self._missing(claims):
            return _COMPLETE + len(claims)
        return len(claims) + _WIDE * bool(self._wide(names, claims))

    def find(self, grid: Grid) -> Header:
        """Leaves `grid.rows` at the row below the header. What a person must settle goes to `grid.questions`."""
        top = list(islice((row for row in grid.rows if any(map(header_name, row[1]))), limits.HEADER_SEARCH_ROWS))
        if not top:
            raise InputError("The file is empty.", code="empty_file", field="file")
        first, end = self._place(top)
        rows, below = [cells for _, cells in top[first:end]], [cells for _, cells in top[end:]]
        if self._is_data(rows[0]):
            first = end = next(at for at, (_, cells) in enumerate(top) if self._is_data(cells))
            below = [cells for _, cells in top[end:]]
            rows = [[f"@{column_letters(at)}" for at in range(len(below[0]))]]
            grid.warn(f"There is no header, so line {top[first][0]} is read as the first row.", "no_header")
        else:
            grid.notes.append(f"The header is on {on_lines([line for line, _ in top[first:end]])}.")
        header = self._resolve(top[first][0], rows, below, grid)
        grid.rows = chain(top[end:], grid.rows)
        _report_rows_above(top[:first], header, grid)
        return header

    def _is_data(self, cells: list[Cell]) -> bool:
        """Whether the columns that were named by letter are all that is needed, and hold values in this row."""
        names, letters = _names([cells]), [pair for pair in self.options.mapping.items() if pair[1].startswith("@")]
        mapped = dict(filter(None, (self._claims.mapped(names, *pair) for pair in letters)))
        values = sum(_is_value(names[at[0]].whole) for name, at in mapped.items() if not self.layout[name].is_text)
        # A column of prices may be headed by its year.
        return bool(values) and not self._missing(mapped) and (values > 1 or not self.rank(cells))

    def _place(self, top: list[Row]) -> tuple[int, int]:
        """The rows that name the most fields together. On a tie the fewest, and then the one with most words."""
        rows = [cells for _, cells in top]
        words = [sum(bool(name) and not _is_value(name) for name in map(header_name, cells)) for cells in rows]

        @cache
        def holds_dates(position: int) -> bool:
            texts = _sample(position, rows)
            return 3 * sum(bool(read_date(text)) for text in texts) > 2 * max(2, len(texts))

        def unless_data(rank: int, last: list[Cell]) -> int:
            """In the wide form a date has quantities below it, and not more dates."""
            dates = (at for at, cell in enumerate(last) if read_date(header_name(cell)))
            return 0 if _WIDE <= rank < _COMPLETE and any(map(holds_dates, dates)) else rank

        ranks = {(first, first + 1): unless_data(self.rank(cells), cells) for first, cells in enumerate(rows)}
        best = max(ranks, key=lambda span: (ranks[span], 0 if ranks[span] else words[span[0]]))
        for first in range(max(0, best[0] - _MOST_ROWS + 1), best[0] + 1):
            for end in range(max(first + 2, best[1]), min(len(rows), first + _MOST_ROWS) + 1):
                if not any(_is_number(header_name(cell)) for cells in rows[first:end] for cell in cells):
                    ranks[first, end] = unless_data(self._rank(_names(rows[first:end])), rows[end - 1])
        first, end = max(ranks, key=lambda span: (ranks[span], span[0] - span[1], span == best))
        while (
            (first, end + 1) in ranks
            and ranks[first, end + 1] >= ranks[first, end]
            and self._heads_a_number(rows[first : end + 1])
        ):
            end += 1
        units = [header_name(cell) for cell in rows[end]] if end < len(rows) else []
        return first, end + (any(units) and all(map(is_scale, filter(None, units))) and not all(units))

    def _heads_a_number(self, rows: list[list[Cell]]) -> bool:
        """Whether the last row names a field where a quantity belongs, so that it cannot be data."""
        claims, cells = self._claims.of(_names(rows), by_letter=False), rows[-1]
        positions = (claims[name].positions[0] for name in ("quantity", "outstanding") if name in claims)
        return any(at < len(cells) and self._names_a_field(cells[at]) for at in positions)

    def _names_a_field(self, cell: Cell) -> bool:
        return bool(self._claims.of([Name(header_name(cell))], by_letter=False))

    def _missing(self, claims: Mapping[str, object]) -> list[str]:
        given = {*claims, *self.options.defaults}
        required = (field for field in self.layout.fields if field.required and field.stand_in not in given)
        missing = [field.name for field in required if field.name not in given]
        if self.layout.one_of and not given & set(self.layout.one_of):
            missing.append(" or ".join(self.layout.one_of))
        return missing

    def _wide(self, names: list[Name], claims: Mapping[str, object]) -> tuple[str, dict[int, str], str] | None:
        """What heads the columns, each one's heading, and "week" or "month" if they stand for those."""
        has_item, texts = "item" in claims or "item" in self.options.defaults, [name.whole for name in names]
        if not self.layout.may_be_wide or (not has_item and self.layout["item"].required and any(texts[:1])):
            return None
        # Without an item column to go by, a row of data must not pass for a header.
        least = 1 if has_item else max(2, sum(map(bool, texts)) - 2)
        for wording in (texts, *([name.parts[row] if name.parts else "" for name in names] for row in (-1, 0))):
            dates = {
                at: text
                for at, text in enumerate(wording)
                if read_date(text) or (has_item and from_excel_day_number(text))
            }
            if len(dates) >= least:
                return "due", dates, ""
            period, starts = period_starts(wording, self.options.today, self.options.date_order)
            if len(starts) >= least:
                return "due", {at: str(day) for at, day in starts.items()}, period
        periods = {at: text for at, text in enumerate(texts) if re.fullmatch(r"[0-9]{1,4}", text)}
        numbers = list(map(int, periods.values()))
        if "period" in self.layout.one_of and len(periods) >= max(least, 2 if claims else 3):
            return ("period", periods, "") if numbers == list(range(numbers[0], numbers[0] + len(numbers))) else None
        return None

    def _resolve(self, line: int, rows: list[list[Cell]], below: list[list[Cell]], grid: Grid) -> Header:
        names = _names(rows, max(map(len, below), default=0) if grid.delimiter is None else 0)
        texts = [name.whole for name in names]
        found = f"Line {line} has {listed([quoted(text) for text in texts if text], most=30)}"
        for left, right in self.options.mapping.items():
            if not self._claims.mapped(names, left, right):
                text = f"There is no column {quoted(right)} for the mapping {left}={right}. {found}."
                raise InputError(text, code="unknown_column", field="map")
        header, claims = Header(line, texts, {}, rows), self._claims.of(names)
        header.only = [(_only_column(name, names, found), values) for name, values in self.options.only.items()]
        if "item" in self._missing(claims) and not texts[0] and _holds_codes(below):
            claims["item"] = Claim(MAPPED, [0])
            grid.notes.append("Column A has no header, and is read as the item.")
        wide = self._wide(names, claims) if self._missing(claims) else None
        if not wide and "item" in self._missing(claims):  # then only the item's column need be asked for
            wide = self._wide(names, {"item": None})
            wide = (
                wide
                if wide and (len(wide[1]) > 1 or not any(map(_is_number, texts))) and "quantity" not in claims
                else None
            )
        if wide:
            header.wide_field, header.wide_columns, period = wide
            claims = {
                f: claim
                for f, claim in claims.items()
                if f not in _WHEN_AND_HOW_MUCH and claim.positions[0] not in wide[1]
            }
            _refuse_unreadable_dates(line, texts, header.wide_columns)
            if period:
                start = "its Monday" if period == "week" else "its first day"
                grid.warn(
                    f"Each {period}'s demand is due on {start}, the first on {min(wide[1].values())}.", "period_columns"
                )
        given = {**claims, **dict.fromkeys(("quantity", header.wide_field) if header.wide_field else ())}
        self._ask_for_missing(self._missing(given), header, claims, below, grid, found)
        self._ask_about_rivals(texts, claims, below, grid)
        self._ask_about_empty_dates(texts, claims, below, grid)
        self._ask_about_row_numbers(names, claims, below, grid)
        header.positions = {f: claim.positions[0] for f, claim in sorted(claims.items(), key=lambda pair: pair[1][1])}
        _report_columns(header, claims, self.options, grid)
        return header

    def _ask_for_missing(
        self,
        missing: list[str],
        header: Header,
        claims: dict[str, Claim],
        below: list[list[Cell]],
        grid: Grid,
        found: str,
    ) -> None:
        """Reading goes on with the likeliest column, so that whatever else is wrong can be told at once."""
        if missing and not claims and any(map(_is_value, header.names)):
            text = f"No header row was found. {found}. Add one, such as {', '.join(missing)}, "
            text += f"or map each column by its letter, as in {missing[0].split()[0]}=@A."
            raise InputError(text, code="no_header", field="file")
        for wanted in missing:
            name = wanted.split()[0]
            taken = {claim.positions[0] for f, claim in claims.items() if f != "name"} | header.wide_columns.keys()
            likely = [at for at in range(len(header.names)) if at not in taken and looks_like(name, at, below)]
            if name == "item" and "name" in claims:
                likely = claims["name"].positions
            worded = [at for at in likely if is_likely(name, header.names[at])]
            likely = list(dict.fromkeys(worded + likely))
            choices = tuple(unique_name(header.names, at) for at in likely)
            text = f"There is no column for {wanted}. {found + '. ' if wanted == missing[0] else ''}"
            if likely:
                text += f"It may be {' or '.join(map(quoted, choices[:5]))}."
                grid.questions.append(Notice(text, "column_unclear", name, choices))
            else:
                grid.questions.append(Notice(f"{text}Name it, or give one value for all rows.", "missing_column", name))
            if len(worded or likely) == 1:
                claims[name] = Claim(MAPPED, likely[:1])

    def _ask_about_empty_dates(
        self, names: list[str], claims: dict[str, Claim], below: list[list[Cell]], grid: Grid
    ) -> None:
        """Systems export a delivery date whether or not anybody fills it in."""
        due = claims.get("due")
        if not due or due.rank == MAPPED or len(due.positions) > 1 or "due" in self.options.defaults:
            return
        if _sample(due.positions[0], below) or "task" in claims:
            return
        taken = {claim.positions[0] for claim in claims.values()}
        if dated := [at for at in range(len(names)) if at not in taken and looks_like("due", at, below)]:
            choices = tuple(unique_name(names, at) for at in dated)
            text = f"Column {quoted(names[due.positions[0]])} is empty in the first rows. The due date may be "
            text += f"{' or '.join(map(quoted, choices[:5]))}."
            grid.questions.append(Notice(text, "column_unclear", "due", choices))
            claims["due"] = Claim(MAPPED, dated[:1])

    def _ask_about_row_numbers(
        self, names: list[Name], claims: dict[str, Claim], below: list[list[Cell]], grid: Grid
    ) -> None:
        """Item 1 of one bill of quantities is not item 1 of the next."""
        item = claims.get("item")
        if self.layout.name != "demands" or not item or item.rank == MAPPED or len(item.positions) > 1:
            return
        numbers = [text for text in _sample(item.positions[0], below) if text.isdigit()]
        if len(numbers) < 3 or numbers != [str(n + 1) for n in range(len(numbers))]:
            return
        if described := Claims(with_item_columns(self.layout), self.options.mapping).of(names).get("name"):
            texts = [name.whole for name in names]
            choices = unique_name(texts, described.positions[0]), unique_name(texts, item.positions[0])
            text = f"Column {quoted(choices[1])} runs 1, 2, 3, as if it only numbered the rows. "
            text += f"The item may be {quoted(choices[0])}, or else {quoted(choices[1])}."
            grid.questions.append(Notice(text, "column_unclear", "item", choices))

    def _ask_about_rivals(
        self, names: list[str], claims: dict[str, Claim], below: list[list[Cell]], grid: Grid
    ) -> None:
        for name, (_, positions) in claims.items():
            if len(positions) > 1:
                positions.sort(key=lambda at: not _sample(at, below))
                rivals = " and ".join(f"{quoted(names[at])} ({column_letters(at)})" for at in positions[:5])
                choices = tuple(unique_name(names, at) for at in positions)
                grid.questions.append(
                    Notice(f"Columns {rivals} could each be the {name}.", "column_unclear", name, choices)
                )
        if len(both := [name for name in self.layout.one_of if name in claims]) > 1:
            choice = names[claims[both[0]].positions[0]]
            grid.questions.append(
                Notice(f"The file has both {' and '.join(both)}.", "column_unclear", both[0], (choice,))
            )


def _names(rows: Sequence[list[Cell]], width: int = 0) -> list[Name]:
    """Each column's cells joined. One that spans several columns is repeated over those with a cell below."""
    if len(rows) == 1:
        return [Name(header_name(cell)) for cell in rows[0]] + [Name("")] * (width - len(rows[0]))
    names, before = [], [""] * len(rows)
    for cells in zip_longest(*rows, [""] * width, fillvalue=""):
        texts = [header_name(cell) for cell in cells[:-1]]
        lowest = max((row for row, text in enumerate(texts) if text and not is_scale(text)), default=0)
        for row in range(lowest):
            if texts[row]:
                break
            texts[row] = before[row] if any(before[row + 1 :]) else ""
        before = texts
        parts = list(dict.fromkeys(filter(None, texts)))
        scale = f" ({parts.pop().strip('()[]')})" if len(parts) > 1 and is_scale(parts[-1]) else ""
        names.append(Name(" ".join(parts) + scale, tuple(parts)))
    return names


def _is_number(text: str) -> bool:
    """A year may stand above its months."""
    return bool(read_number(text, "money").readings) and not re.fullmatch(r"20\d\d", text)


def _is_value(text: str) -> bool:
    return bool(read_number(text, "money").readings or read_date(text))


def _sample(position: int, rows: list[list[Cell]]) -> list[str]:
    return [text for cells in rows if position < len(cells) and (text := header_name(cells[position]))]


def _holds_codes(rows: list[list[Cell]]) -> bool:
    """Not so a column that only numbers the rows."""
    texts = _sample(0, rows)
    return bool(texts) and not any(texts == [str(n) for n in range(first, first + len(texts))] for first in (0, 1))


def looks_like(name: str, position: int, rows: list[list[Cell]]) -> bool:
    texts = _sample(position, rows)
    dates = sum(bool(read_date(text)) for text in texts)
    numbers = sum(bool(read_number(text, "number").readings) and not read_date(text) for text in texts)
    fitting = {"due": dates, "start": dates, "task": len(texts) - dates, "item": len(texts) - dates - numbers}.get(
        name, numbers
    )
    return fitting * 2 > len(texts)


def is_likely(name: str, header: str) -> bool:
    return name in LIKELY_WORDS and bool(re.search(LIKELY_WORDS[name], header, re.IGNORECASE))


def unique_name(names: list[str], position: int) -> str:
    return names[position] if names[position] and names.count(names[position]) == 1 else f"@{column_letters(position)}"


def _only_column(header: str, names: list[Name], found: str) -> int:
    if len(positions := positions_of(header, names)) != 1:
        text = f"Rows cannot be chosen by {quoted(header)}: there is no one such column. {found}."
        raise InputError(text, code="unknown_filter", field="only")
    return positions[0]


def _report_columns(header: Header, claims: dict[str, Claim], options: ReadOptions, grid: Grid) -> None:
    names = header.names
    if header.positions:
        read = (f"{name} from {quoted(unique_name(names, at))}" for name, at in header.positions.items())
        grid.notes.append(f"Columns: {', '.join(read)}.")
    if wide := list(header.wide_columns):
        grid.notes.append(f"Wide form: quantities are in columns {names[wide[0]]} to {names[wide[-1]]}.")
    used = {*header.positions.values(), *wide, *(at for at, _ in header.only)}
    if ignored := [quoted(name) for at, name in enumerate(names) if name not in ("", CAUSE_COLUMN) and at not in used]:
        grid.warn(f"Ignored columns: {listed(ignored, most=30)}.", "columns_ignored")
    for name in ("quantity", "outstanding"):
        if name not in claims:
            continue
        text = names[header.positions[name]]
        if is_doubtful(claims[name]):
            warning = f"Column {quoted(text)} was read as the quantity. If it is money, say which column is."
            grid.warn(warning, "column_assumed", "quantity")
        if scale := split_bracket(text)[1]:
            if is_unit(scale) and not header.unit and "unit" not in {*header.positions, *options.mapping}:
                header.unit = scale, text
            else:
                grid.warn(f"Column {quoted(text)} was taken to be in each item's own unit.", "unit_assumed")


def _refuse_unreadable_dates(line: int, names: list[str], readable: Mapping[int, str]) -> None:
    """Ignoring such a column would lose its demand."""
    for position, name in enumerate(names):
        dated = name == "#ERROR" or _DATE_LIKE.match(name.lower())
        if dated and position not in readable and not _TOTAL.search(simplified(name)):
            where = f"{quoted(name)} on line {line}, column {column_letters(position)}"
            text = f"The header {where} is not a whole date. Write it as YYYY-MM-DD, or remove the column."
            raise InputError(text, code="bad_header", field="file")


def _report_rows_above(rows: list[Row], header: Header, grid: Grid) -> None:
    if not rows:
        return
    fullest = max(sum(bool(header_name(cell)) for cell in cells) for _, cells in rows)
    skipped = f"Skipped {on_lines([line for line, _ in rows])}, above the header."
    if fullest >= min(3, len(header.positions) + len(header.wide_columns)):  # they could be data
        grid.warn(skipped, "rows_skipped")
    else:
        grid.notes.append(skipped)
