"""CSV and its relatives, as a grid of text cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, cast

from planner.errors import InputError
from planner.files import limits
from planner.files.formats.decoding import decode
from planner.files.formats.grid import NO_HEADER, Cell, Grid, HeaderRank, RankHeader, Row

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "vertical bars"}
_SEP_LINE = re.compile(rb'"?sep=([^\w\r\n"\x80-\xff])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_MARKUP = re.compile(rb"\s*(?:<(?:\?xml|!doctype|html|table|head|meta)|MIME-Version:)", re.IGNORECASE)


class _Fit(NamedTuple):
    """How well a delimiter splits a file. The greater fit is the better."""

    header: HeaderRank
    is_on_every_line: bool
    width: int


def open_delimited(data: bytes, encoding: str | None, rank_header: RankHeader) -> Grid:
    """The delimiter is the one that gives the best header; titles and decimal commas mislead a count."""
    text, encoding, warning = decode(data, encoding)
    if _MARKUP.match(text):
        raise InputError(
            "The file is a web page or XML. Open it in Excel and save it as xlsx or CSV.",
            code="not_a_table",
            field="file",
        )
    if max(text.count(b"\n"), text.count(b"\r")) > limits.ROWS + limits.HEADER_SEARCH_ROWS:
        raise limits.too_many("rows", limits.ROWS)

    stream = io.BytesIO(text)
    if declared := _SEP_LINE.match(text):
        delimiter = declared[1].decode()
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(text, candidate, rank_header))
    rows = _rows(stream, delimiter)
    return Grid(
        rows=islice(rows, 1, None) if declared else rows,
        position=lambda: len(text) if stream.closed else stream.tell(),
        size=len(text),
        delimiter=delimiter,
        notes=[f"Read as {encoding} text, separated by {_DELIMITERS.get(delimiter, repr(delimiter))}."],
        warnings=[warning] if warning else [],
    )


def _fit(text: bytes, delimiter: str, rank_header: RankHeader) -> _Fit:
    rows = []
    try:
        for _, cells in islice(_rows(io.BytesIO(text), delimiter), limits.HEADER_SEARCH_ROWS):
            rows.append(cells)
    except InputError as error:  # the wrong delimiter makes good quoting look broken, but cannot add columns
        if error.code == "too_many_columns":
            raise
    ranks = [rank_header(cells) for cells in rows]
    best = max(ranks, default=NO_HEADER)
    width = len(rows[ranks.index(best)]) if rows else 0
    # With no header to go by, another mark that is on every line outweighs commas, which may be decimal.
    is_on_every_line = best == NO_HEADER and delimiter != "," and width > 1 and all(len(cells) != 1 for cells in rows)
    return _Fit(best, is_on_every_line, width)


def _rows(stream: io.BytesIO, delimiter: str) -> Iterator[Row]:
    latest = ""

    def lines() -> Iterator[str]:
        nonlocal latest
        with io.TextIOWrapper(stream, encoding="utf-8") as text:
            while latest := text.readline(limits.LINE_CHARACTERS + 1):
                if len(latest) > limits.LINE_CHARACTERS:
                    raise InputError(
                        f"Line {start} is longer than the limit of {limits.LINE_CHARACTERS:,} characters.",
                        code="file_too_large",
                        field="file",
                    )
                yield latest

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    while True:
        try:
            for cells in reader:
                if reader.line_num > start:
                    _refuse_swallowed_rows(cells, delimiter, start)
                if len(cells) > limits.COLUMNS:
                    raise limits.too_many("columns", limits.COLUMNS)
                yield start, cast("list[Cell]", cells)
                start = reader.line_num + 1
        except csv.Error as error:
            if "field limit" in str(error):
                raise InputError(
                    f"Line {start} has a cell longer than the limit of {limits.CELL_CHARACTERS:,} "
                    'characters, or a quote (") that is never closed.',
                    code="file_too_large",
                    field="file",
                ) from None
            if reader.line_num > start or not latest:
                raise _unclosed_quote(start) from None
            yield start, _split_padded(latest, delimiter, start)
            start += 1
        else:
            return


def _split_padded(line: str, delimiter: str, line_number: int) -> list[Cell]:
    """Spaces after a closing quote are harmless, though strict CSV forbids them."""
    tight = re.sub(rf'"[ \xa0]+(?={re.escape(delimiter)}|$)', '"', line)
    try:
        return list(next(csv.reader([tight], delimiter=delimiter, skipinitialspace=True, strict=True)))
    except csv.Error:
        raise InputError(
            f'Line {line_number} has text after a closing quote ("). Write a quote inside a quoted cell twice.',
            code="bad_quoting",
            field="file",
        ) from None


def _refuse_swallowed_rows(cells: list[str], delimiter: str, line_number: int) -> None:
    """A stray quote and a later inch mark make valid CSV, with the rows between them inside one cell."""
    for cell in cells:
        if "\n" in cell and cell.count(delimiter) >= cell.count("\n") * (len(cells) - 1) > 0:
            swallowed = cell.partition("\n")[2]
            if any(re.fullmatch(r"[\d.,/-]+", part) for part in swallowed.split(delimiter)):
                raise _unclosed_quote(line_number)


def _unclosed_quote(line_number: int) -> InputError:
    return InputError(
        f'Line {line_number} opens a quote (") that is not closed where its cell ends.',
        code="bad_quoting",
        field="file",
    )
