"""Surveying the sheets of an Excel 97-2003 workbook, whose records sit in a compound file."""

import struct
from collections.abc import Iterator, Sequence

from planner.files.formats.grid import error_cell
from planner.files.formats.survey import Survey

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_START, _END, _SHEET, _PASSWORD, _ROW = 0x0809, 0x000A, 0x0085, 0x002F, 0x0208
_FORMULA, _BOOLEAN_OR_ERROR, _RUN_OF_NUMBERS = 0x0006, 0x0205, 0x00BD
_CELLS = {_FORMULA, _BOOLEAN_OR_ERROR, _RUN_OF_NUMBERS, 0x0203, 0x027E, 0x00FD, 0x0204}
_HIDDEN = 0x20
_RESULT_IS_ERROR, _RESULT_IS_NO_NUMBER = 2, b"\xff\xff"
_LAST_SECTOR = 0xFFFFFFFA  # higher numbers are markers
_SMALL_STREAM_BYTES, _SMALL_SECTOR_BYTES = 4096, 64


def survey_xls(data: bytes) -> list[Survey]:
    """A survey of each sheet, in the workbook's order."""
    stream = _workbook_stream(data)
    starts = [int.from_bytes(record[:4], "little") for kind, record in _records(stream, 0) if kind == _SHEET]
    return [_survey_sheet(stream, start) for start in starts]


def _survey_sheet(stream: bytes, start: int) -> Survey:
    survey = Survey()
    for kind, record in _records(stream, start):
        if kind == _ROW and record[12] & _HIDDEN:
            survey.hidden_rows += 1
        elif kind in _CELLS:
            row, column = struct.unpack_from("<HH", record)
            count = len(record) // 6 - 1 if kind == _RUN_OF_NUMBERS else 1
            survey.filled += count
            survey.rows = max(survey.rows, row + 1)
            survey.columns = max(survey.columns, column + count)
            if (code := _error_code(kind, record)) is not None:
                survey.corrections[row, column] = error_cell(_ERRORS.get(code, "#"))
    return survey


def _error_code(kind: int, record: bytes) -> int | None:
    """If the cell holds an error. Its value follows the six bytes of its row, column and style."""
    if kind == _BOOLEAN_OR_ERROR:
        code, is_error = struct.unpack_from("<BB", record, 6)
        return code if is_error else None
    if kind == _FORMULA and record[6] == _RESULT_IS_ERROR and record[12:14] == _RESULT_IS_NO_NUMBER:
        return record[8]
    return None


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    depth = 0  # a chart nests its own records in the sheet's
    while offset + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, offset)
        if kind == _START:
            depth += 1
        elif kind == _END:
            depth -= 1
        if depth == 0 or kind == _PASSWORD:
            return
        if depth == 1:
            yield kind, stream[offset + 4 : offset + 4 + length]
        offset += 4 + length


def _workbook_stream(data: bytes) -> bytes:
    """Empty if there is none, as in an encrypted workbook."""
    size = {9: 512, 12: 4096}[data[30]]
    sectors = [data[offset : offset + size] for offset in range(size, len(data), size)]
    directory, small_table, more_index, more_count = struct.unpack_from("<I8xI4xII", data, 48)
    index = _numbers(data[76:512])
    for _ in range(min(more_count, len(sectors))):
        *entries, more_index = _numbers(sectors[more_index])
        index += entries
    table = _numbers(b"".join(sectors[number] for number in index[: len(sectors)] if number <= _LAST_SECTOR))

    streams = {}
    listing = _chain(sectors, table, directory)
    for name, start, length in struct.iter_unpack("<64s52xII4x", listing):
        streams[name.decode("utf-16-le", "replace").partition("\0")[0].lower()] = start, length
    start, length = streams.get("workbook") or streams.get("book") or (0, 0)
    if not length:
        return b""
    if length < _SMALL_STREAM_BYTES:
        root_start, _ = next(iter(streams.values()))
        pool = _chain(sectors, table, root_start)
        table = _numbers(_chain(sectors, table, small_table))
        sectors = [pool[offset : offset + _SMALL_SECTOR_BYTES] for offset in range(0, len(pool), _SMALL_SECTOR_BYTES)]
    return _chain(sectors, table, start)[:length]


def _chain(sectors: Sequence[bytes], table: Sequence[int], number: int) -> bytes:
    parts: list[bytes] = []
    while number <= _LAST_SECTOR:
        if len(parts) > len(sectors):
            raise ValueError("the sectors form a loop")
        parts.append(sectors[number])
        number = table[number]
    return b"".join(parts)


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack(f"<{len(data) // 4}I", data))
