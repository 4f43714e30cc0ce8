"""The tables of an XER, in tab-separated lines. %T names one, %F its fields, %R is a row and %E the end."""

import codecs
import io
import re
from collections.abc import Collection, Iterator, Mapping

from planner.errors import InputError, Notice
from planner.files.formats.decoding import decode
from planner.files.schedules.model import Record, damaged, odd_bytes

_MARK = re.compile(rb"%[TFRE]\b")
_NO_WESTERN_LETTERS = b"\x81\x8d\x8f\x90\x9d"
_BYTES_AS_THEY_ARE = "latin-1"
_UNREADABLE = "\ufffd"


def read_tables(
    data: bytes, wanted: Mapping[str, Collection[str]], stated: str | None
) -> tuple[dict[str, list[Record]], list[Notice]]:
    """Only the wanted fields are decoded, since others hold currency signs and notes that no code page reads."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or data[:12].count(0) > 3:
        is_big_endian = data.startswith((codecs.BOM_UTF16_BE, b"\0"))
        data, stated = data.decode("utf-16-be" if is_big_endian else "utf-16-le", "replace").encode(), "utf-8"
    elif data.startswith(codecs.BOM_UTF8):
        stated = "utf-8"
    if not data[-1000:].rstrip(b" \t\r\n\0\x1a").endswith(b"\n%E"):
        raise damaged("it is cut off before its last line")
    tables: dict[str, list[Record]] = {table: [] for table in wanted}
    for table, record in _records(data.removeprefix(codecs.BOM_UTF8), wanted):
        tables[table].append(record)
    return tables, _decode(tables, stated)


def _lines(data: bytes, wanted: Collection[str]) -> Iterator[bytes]:
    """Of the wanted tables. A line that has no mark goes on from a line break in a name."""
    parts: list[bytes] = []
    is_wanted = False
    for line in io.BytesIO(data):
        if _MARK.match(line):
            if parts:
                yield b"".join(parts).replace(b"\0", b"").rstrip(b"\r\n")
            parts = []
            if line.startswith(b"%T"):
                is_wanted = line[2:].strip().decode(_BYTES_AS_THEY_ARE) in wanted
        if is_wanted:
            parts.append(line)


def _records(data: bytes, wanted: Mapping[str, Collection[str]]) -> Iterator[tuple[str, Record]]:
    table, width = "", 0
    names: dict[int, str] = {}  # by position
    for line in _lines(data, wanted):
        mark, *cells = line.split(b"\t")
        if mark == b"%T":
            table, width = b"".join(cells).strip().decode(_BYTES_AS_THEY_ARE), 0
        elif mark == b"%F" and table in wanted:
            width = len(cells)
            header = (cell.strip().decode(_BYTES_AS_THEY_ARE) for cell in cells)
            names = {position: name for position, name in enumerate(header) if name in wanted[table]}
        elif mark == b"%R" and width and len(cells) > max(names, default=0) and not any(cells[width:]):
            filled = ((name, cell) for position, name in names.items() if (cell := cells[position].strip()))
            yield table, {name: cell.replace(b'""', b'"').decode(_BYTES_AS_THEY_ARE) for name, cell in filled}
        elif mark.strip() != b"%E":
            raise damaged(f"a row of its table {table[:20]} does not fit the table's fields")


def _decode(tables: Mapping[str, list[Record]], stated: str | None) -> list[Notice]:
    """In place."""
    foreign = {
        table: [(record, name) for record in records for name, text in record.items() if not text.isascii()]
        for table, records in tables.items()
    }
    samples = {
        table: "\n".join(record[name] for record, name in cells).encode(_BYTES_AS_THEY_ARE)
        for table, cells in foreign.items()
    }
    warnings: list[Notice] = []
    if stated:
        encoding = decode(b"\n\n\n\n", stated).encoding  # which refuses one that is not known
    elif told := _tell_encoding(b"\n".join(samples.values())) or _tell_encoding(samples["TASK"]):
        encoding, warnings = told
    else:
        text = "The file's code page cannot be told. Name its encoding, such as cp1253 for Greek or cp1256 for Arabic."
        raise InputError(text, code="encoding_unclear", field="encoding")
    cells = [cell for table in foreign.values() for cell in table]
    for record, name in cells:
        record[name] = record[name].encode(_BYTES_AS_THEY_ARE).decode(encoding, "replace")
    return [*warnings, odd_bytes()] if any(_UNREADABLE in record[name] for record, name in cells) else warnings


def _tell_encoding(sample: bytes) -> tuple[str, list[Notice]] | None:
    as_utf8 = sample.decode("utf-8", "replace")
    odd = as_utf8.count(_UNREADABLE)
    if sum(not letter.isascii() for letter in as_utf8) - odd >= odd:
        return "utf-8", []
    for attempt in (sample, sample.translate(None, _NO_WESTERN_LETTERS)):
        try:
            decoded = decode(attempt, None)
        except InputError:
            continue
        return decoded.encoding, [decoded.warning] if decoded.warning else []
    return None
