"""Finding the header row, and the field that each of its columns holds."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from itertools import chain, islice

from planner.errors import InputError
from planner.files import limits
from planner.files.formats.grid import BadCell, Cell, Grid, MergedCell, Row, column_letters, trimmed
from planner.files.layouts import Field, Layout
from planner.files.phrases import listed, on_lines, quoted
from planner.files.values.dates import MONTHS, from_excel_day_number, read_date

_WHEN_AND_HOW_MUCH = ("quantity", "due", "period")
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\W*")
# "Lead time (weeks)" and "Price (per 100)" are not the numbers that we ask for.
_OTHER_SCALE = re.compile(r"\d\d|\b(?:k|per|w|wks?|weeks?|months?|years?|hours?|thousands?|cents?)\b", re.I)
_UNIT = re.compile(r"kg|g|t|tons?|tonnes?|lbs?|mm|cm|m[23²³]?|km|ft|l|litres?|liters?|pcs|bags?|boxes|pallets?", re.I)
_DATE_LIKE = re.compile(rf"\d|(?:w|wk|week|v|kw|cw|q|day|month)\W*\d|(?:{'|'.join(MONTHS)})(?:\W*\d|$)|\w+,? \d+\W")
_TOTAL = re.compile(r"(?:grand|row)?(?:totals?|totalt|sum|summa|summe|gesamt)(?:qty|quantity)?")


@dataclass
class Header:
    line: int
    names: list[str]
    positions: dict[str, int]  # by field
    wide_field: str | None  # "due" or "period", if that is what the columns are headed by
    wide_positions: list[int]
    unit: tuple[str, str] | None = None  # and the header that gives it, as "Qty (kg)" does


@lru_cache(maxsize=4096)
def simplified(name: str) -> str:
    """A header without its case, accents, spacing and punctuation."""
    name = unicodedata.normalize("NFKD", name[:200]).casefold()
    name = re.sub(r"(?<=\w)\s*#", "no", name)
    return "".join(filter(str.isalnum, name)) or name.strip()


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
    def __init__(self, layout: Layout, mapping: Mapping[str, str]) -> None:
        self.layout = layout
        self.mapping = mapping
        self._fields = {simplified(field.name): field.name for field in layout.fields}
        self._aliases = {simplified(alias): field.name for field in layout.fields for alias in field.aliases}
        for left, right in mapping.items():
            if not self._map_readings(left, right):
                raise InputError(
                    f"The mapping {left}={right} names no field of {layout.name}. "
                    f"A FIELD is one of {', '.join(self._fields.values())}.",
                    code="bad_mapping",
                    field="map",
                )

    def rank(self, cells: list[Cell]) -> int:
        """How much a row looks like the header; 0 if not at all."""
        names = [header_name(cell) for cell in cells]
        claims = self._claims(names)
        if not self._missing(claims):
            return 2000 + len(claims)
        return 1000 + len(claims) if self._wide_columns(names, claims) else len(claims)

    def find(self, grid: Grid) -> Header:
        """Leaves `grid.rows` at the row below the header."""
        top = _top_rows(grid.rows)
        if not top:
            raise InputError("The file is empty.", code="empty_file", field="file")
        index = max(range(len(top)), key=lambda index: self.rank(top[index][1]))
        line, cells = top[index]
        header = self._resolve(line, [header_name(cell) for cell in cells])
        grid.rows = chain(top[index + 1 :], grid.rows)
        grid.notes.append(f"The header is on line {line}.")
        _report_rows_above(top[:index], header, grid)
        self._report_columns(header, grid)
        for field in ("quantity", "outstanding"):
            if field in header.positions:
                self._read_quantity_header(header.names[header.positions[field]], header, grid)
        return header

    def _map_readings(self, left: str, right: str) -> list[tuple[str, str]]:
        """The (field, header) pairs that one mapping could mean, the documented one first."""
        pairs = ((simplified(left), right), (simplified(right), left))
        return [(self._fields[field], header) for field, header in pairs if field in self._fields]

    def _mapped(self, names: list[str], left: str, right: str) -> tuple[str, list[int]] | None:
        for field, header in self._map_readings(left, right):
            if not header.strip():
                return field, []
            exact = [position for position, name in enumerate(names) if name == header.strip()]
            alike = [position for position, name in enumerate(names) if simplified(name) == simplified(header)]
            if alike:
                return field, exact or alike
        return None

    def _claims(self, names: list[str]) -> dict[str, list[int]]:
        """The columns with the best claim to each field: by mapping, else by its own name, else by another."""
        mapped: dict[str, list[int]] = {}
        for pair in self.mapping.items():
            if found := self._mapped(names, *pair):
                mapped.setdefault(found[0], []).extend(found[1])
        taken = set(chain.from_iterable(mapped.values()))
        named: dict[str, list[int]] = {}
        aliased: dict[str, list[int]] = {}
        for position, name in enumerate(names):
            if position in taken or not name:
                continue
            if field := self._fields.get(simplified(name)):
                named.setdefault(field, []).append(position)
            elif field := self._aliased_field(name):
                aliased.setdefault(field, []).append(position)
        doubtful = {
            field.name: [at for at, name in enumerate(names) if at not in taken and _is_doubtful(name, field)]
            for field in self.layout.fields
            if field.doubtful_header and field.stand_in not in aliased | named | mapped
        }
        claims = {field: found for field, found in (doubtful | aliased | named | mapped).items() if found}
        for stronger in (mapped, named):
            if any(stronger.get(field) for field in self.layout.one_of):
                return {f: found for f, found in claims.items() if f in stronger or f not in self.layout.one_of}
        return claims

    def _aliased_field(self, name: str) -> str | None:
        if field := self._aliases.get(simplified(name)):
            return field
        if match := _BRACKETED.fullmatch(name):
            field = self._fields.get(simplified(match[1])) or self._aliases.get(simplified(match[1]))
            if field and not (self.layout[field].is_number and _OTHER_SCALE.search(match[2])):
                return field
        return None

    def _missing(self, claims: Mapping[str, object]) -> list[str]:
        required = (field for field in self.layout.fields if field.required and field.stand_in not in claims)
        missing = [field.name for field in required if field.name not in claims]
        if self.layout.one_of and not claims.keys() & self.layout.one_of:
            missing.append(" or ".join(self.layout.one_of))
        return missing

    def _wide_columns(self, names: list[str], claims: dict[str, list[int]]) -> tuple[str, list[int]] | None:
        if not self.layout.may_be_wide or ("item" not in claims and self.layout["item"].required):
            return None
        # Without an item column to go by, a row of data must not pass for a header.
        least = 1 if "item" in claims else max(2, sum(map(bool, names)) - 2)
        dates = [position for position, name in enumerate(names) if _is_date(name, "item" in claims)]
        if len(dates) >= least:
            return "due", dates
        periods = [position for position, name in enumerate(names) if re.fullmatch(r"[0-9]{1,4}", name)]
        numbers = [int(names[position]) for position in periods]
        if "period" in self.layout.one_of and len(periods) >= max(least, 2 if claims else 3):
            return ("period", periods) if numbers == list(range(numbers[0], numbers[0] + len(numbers))) else None
        return None

    def _resolve(self, line: int, names: list[str]) -> Header:
        found = f"Line {line} has {listed([quoted(name) for name in names if name])}"
        for left, right in self.mapping.items():
            if not self._mapped(names, left, right):
                header = self._map_readings(left, right)[0][1]
                raise InputError(
                    f"There is no column {quoted(header)} for the mapping {left}={right}. {found}.",
                    code="unknown_column",
                    field="map",
                )
        claims = self._claims(names)
        missing = self._missing(claims)
        wide = self._wide_columns(names, claims) if missing else None
        if wide:
            claims = {field: claim for field, claim in claims.items() if field not in _WHEN_AND_HOW_MUCH}
            _refuse_unreadable_dates(line, names, wide[1])
        elif missing:
            if "item" in missing and self._wide_columns(names, {"item": []}):
                missing = ["item"]
            lack = "There is no column" if claims else "No header row was found, with a column"
            raise InputError(
                f"{lack} for {', '.join(missing)}. {found}. Say which column it is.",
                code="missing_column",
                field=missing[0].split()[0],
                choices=filter(None, names),
            )
        self._refuse_rivals(names, claims)
        positions = {field: claim[0] for field, claim in sorted(claims.items(), key=lambda pair: pair[1])}
        return Header(line, names, positions, *(wide or (None, [])))

    def _refuse_rivals(self, names: list[str], claims: dict[str, list[int]]) -> None:
        for field, claim in claims.items():
            if len(claim) > 1:
                rivals = " and ".join(f"{quoted(names[at])} ({column_letters(at)})" for at in claim[:5])
                text, choices = f"Columns {rivals} could each be the {field}.", [names[at] for at in claim]
                if len(set(choices)) == 1:
                    raise InputError(f"{text} Rename or remove all but one.", code="repeated_header", field=field)
                raise InputError(f"{text} Choose one.", code="column_unclear", field=field, choices=choices)
        if len(both := [field for field in self.layout.one_of if field in claims]) > 1:
            raise InputError(
                f"The file has both {' and '.join(both)}. Choose one.",
                code="column_unclear",
                field=both[0],
                choices=[names[claims[both[0]][0]]],
            )

    def _report_columns(self, header: Header, grid: Grid) -> None:
        names = header.names
        if header.positions:
            read = (f"{field} from {quoted(names[position])}" for field, position in header.positions.items())
            grid.notes.append(f"Columns: {', '.join(read)}.")
        if wide := header.wide_positions:
            grid.notes.append(f"Wide form: quantities are in columns {names[wide[0]]} to {names[wide[-1]]}.")
        used = {*header.positions.values(), *wide}
        if ignored := [quoted(name) for position, name in enumerate(names) if name and position not in used]:
            grid.warn(f"Ignored columns: {listed(ignored, most=30)}.", "columns_ignored")

    def _read_quantity_header(self, quantity: str, header: Header, grid: Grid) -> None:
        if _is_doubtful(quantity, self.layout["quantity"]) and not self.mapping.keys() & {"quantity", quantity}:
            grid.warn(
                f"Column {quoted(quantity)} was read as the quantity. If it is money, say which column is.",
                "column_assumed",
                "quantity",
            )
        if bracketed := _BRACKETED.fullmatch(quantity):
            if _UNIT.fullmatch(bracketed[2]) and not header.unit and "unit" not in {*header.positions, *self.mapping}:
                header.unit = bracketed[2], quantity
            else:
                grid.warn(f"Column {quoted(quantity)} was taken to be in each item's own unit.", "unit_assumed")


def _is_doubtful(name: str, field: Field) -> bool:
    bracketed = _BRACKETED.fullmatch(name)
    bare = bracketed[1] if bracketed and _UNIT.fullmatch(bracketed[2]) else name
    return simplified(bare) == simplified(field.doubtful_header)


def _top_rows(rows: Iterator[Row]) -> list[Row]:
    filled = (row for row in rows if any(map(header_name, row[1])))
    return list(islice(filled, limits.HEADER_SEARCH_ROWS))


def _is_date(name: str, may_be_day_number: bool) -> bool:
    day: date | None = from_excel_day_number(name) if may_be_day_number else None
    return bool(day or read_date(name))


def _refuse_unreadable_dates(line: int, names: list[str], wide_positions: list[int]) -> None:
    """Ignoring such a column would lose its demand."""
    readable = set(wide_positions)
    for position, name in enumerate(names):
        dated = name == "#ERROR" or _DATE_LIKE.match(name.lower())
        if dated and position not in readable and not _TOTAL.search(simplified(name)):
            raise InputError(
                f"The header {quoted(name)} on line {line}, column {column_letters(position)} is not a whole "
                "date. Write it as YYYY-MM-DD, or remove the column.",
                code="bad_header",
                field="file",
            )


def _report_rows_above(rows: list[Row], header: Header, grid: Grid) -> None:
    if not rows:
        return
    fullest = max(sum(bool(header_name(cell)) for cell in cells) for _, cells in rows)
    skipped = f"Skipped {on_lines([line for line, _ in rows])}, above the header."
    if fullest >= min(3, len(header.positions) + len(header.wide_positions)):  # they could be data
        grid.warn(skipped, "rows_skipped")
    else:
        grid.notes.append(skipped)
