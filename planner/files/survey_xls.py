"""Surveying a sheet of an Excel 97-2003 workbook for error cells. The format itself bounds its size."""

import re
import struct

from planner.files.columns import error_cell
from planner.files.survey import Survey

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_SHEET_START = re.compile(rb"\x09\x08\x10\x00\x00\x06\x10\x00")
_END, _FORMULA, _BOOLEAN_OR_ERROR, _ROW, _START = 0x000A, 0x0006, 0x0205, 0x0208, 0x0809
_HIDDEN = 0x20


def survey_xls(data: bytes, worksheet_index: int) -> Survey:
    """Walks the sheet's records, which spreadsheet programs store in one piece."""
    survey = Survey()
    starts = [match.start() for match in _SHEET_START.finditer(data)]
    offset = starts[worksheet_index] if worksheet_index < len(starts) else len(data)
    depth = 0  # a chart nests its own records in the sheet's
    while offset + 4 <= len(data):
        kind, length = struct.unpack_from("<HH", data, offset)
        record = data[offset + 4 : offset + 4 + length]
        offset += 4 + length
        depth += (kind == _START) - (kind == _END)
        if depth == 0:
            break
        if kind == _ROW and len(record) > 12 and record[12] & _HIDDEN:
            survey.hidden_rows += 1
        elif (code := _error_code(kind, record)) in _ERRORS:
            row, column = struct.unpack_from("<HH", record)
            survey.corrections[row, column] = error_cell(_ERRORS[code])
    return survey


def _error_code(kind: int, record: bytes) -> int:
    if kind == _BOOLEAN_OR_ERROR and record[7:8] == b"\x01":
        return record[6]
    if kind == _FORMULA and record[6:7] == b"\x02" and record[12:14] == b"\xff\xff":
        return record[8]
    return -1
