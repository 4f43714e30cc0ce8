"""Surveying the sheets of an ods workbook, where one element can stand for a million repeated cells."""

import re
from xml.parsers import expat
from zipfile import ZipFile

from planner.errors import InputError
from planner.files.formats.grid import BadCell
from planner.files.formats.survey import Position, Survey

_ERROR = BadCell("the cell holds a spreadsheet error")


def survey_ods(archive: ZipFile) -> list[Survey]:
    surveyor = _Surveyor()
    parser = expat.ParserCreate()
    parser.StartElementHandler = surveyor.start
    parser.CharacterDataHandler = surveyor.text
    with archive.open("content.xml") as stream:
        parser.ParseFile(stream)
    return surveyor.sheets


class _Surveyor:
    def __init__(self) -> None:
        self.sheets: list[Survey] = []
        self._sheet = Survey()
        self._rows = range(0)
        self._column = 0
        self._hidden = False
        self._zeros: list[Position] = []  # the cells being read, if they are saved as 0

    def text(self, shown: str) -> None:
        """Some programs save an error as the number 0, and only show it as what it is."""
        if self._zeros and re.match(r"#[A-Z]|Err:\d", shown):
            self._sheet.corrections.update(dict.fromkeys(self._zeros, _ERROR))

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "table:table-row":
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            self._rows = range(self._rows.stop, self._rows.stop + repeats)
            self._column = 0
            self._hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag == "table:table":
            self._sheet = Survey()
            self.sheets.append(self._sheet)
            self._rows = range(0)
        elif tag == "text:s" and int(attributes.get("text:c", 1)) > 10_000:
            raise InputError(
                "The workbook has a cell that is far too long to read.", code="file_too_large", field="file"
            )

    def _cell(self, attributes: dict[str, str]) -> None:
        sheet = self._sheet
        columns = range(self._column, self._column + int(attributes.get("table:number-columns-repeated", 1)))
        self._column, self._zeros = columns.stop, []
        if "office:value-type" not in attributes and "table:formula" not in attributes:
            return
        sheet.filled += len(self._rows) * len(columns)
        sheet.rows = self._rows.stop
        sheet.columns = max(sheet.columns, columns.stop)
        if self._hidden:
            sheet.hidden_rows += len(self._rows)
            self._hidden = False
        is_error = attributes.get("calcext:value-type") == "error"
        if is_error or attributes.get("office:value") == "0":
            sheet.check_size(str(len(self.sheets)))
            self._zeros = [(row, column) for row in self._rows for column in columns]
        if is_error:
            sheet.corrections.update(dict.fromkeys(self._zeros, _ERROR))
        height = int(attributes.get("table:number-rows-spanned", 1))
        width = int(attributes.get("table:number-columns-spanned", 1))
        if height * width > 1:
            top, left = self._rows.start, columns.start
            sheet.merged.append(((top, left), (top + height - 1, left + width - 1)))
