"""One sheet of an xlsx, xls or ods workbook, as a grid."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from planner.errors import InputError
from planner.files import limits
from planner.files.grid import Cell, Grid, MergedCell, Row
from planner.files.survey import Survey
from planner.files.survey_ods import survey_ods
from planner.files.survey_xls import survey_xls
from planner.files.survey_xlsx import survey_xlsx
from planner.files.table import counted, listed, quoted
from planner.files.template import HELP_SHEET

_DAMAGE = (CalamineError, BadZipFile, ParseError, ExpatError, zlib.error, EOFError, OSError)
_SURPRISES = (LookupError, ValueError, OverflowError, RuntimeError)
# Real sheets shrink to between a fifth and a hundredth.
_GREATEST_COMPRESSION = 300
_SMALL_PART_BYTES = 20 * limits.MEGABYTE


def open_workbook(data: bytes, wanted_sheet: str | None) -> Grid:
    with _explaining_damage():
        book = _Workbook(data)
        warnings: list[str] = []
        name = book.named(wanted_sheet) if wanted_sheet is not None else book.only_sheet_with_data(warnings)
        sheet, survey = book.load(name)
        survey.merged += sheet.merged_cell_ranges or []
    if survey.hidden_rows:
        warnings.append(
            f"The sheet has {counted(survey.hidden_rows, 'hidden row')}, which the import includes."
        )
    rows = _SheetRows(sheet, survey, warnings)
    notes = [f"Read sheet {quoted(name)} of an {book.format} workbook."]
    return Grid(iter(rows), lambda: rows.done, rows.count, None, notes, warnings)


@contextmanager
def _explaining_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except PasswordError:
        raise InputError("The workbook is protected by a password. Save a copy without one.") from None
    except BaseException as error:
        # A panic in calamine is a BaseException whose class cannot be imported.
        if not isinstance(error, _DAMAGE + _SURPRISES) and type(error).__name__ != "PanicException":
            raise
        raise InputError("The file is damaged or is not a workbook. Save it again as xlsx or CSV.") from None


class _Workbook:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._archive = ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        self._ods_surveys: dict[str, Survey] = {}
        self._loaded: dict[str, tuple[CalamineSheet, Survey]] = {}
        self.format = _packed_format(self._archive) if self._archive else "xls"
        if self._archive and self.format == "ods":
            # Calamine loads all the sheets of an ods file as it opens it.
            self._ods_surveys = survey_ods(self._archive)
            for name, survey in self._ods_surveys.items():
                survey.check_size(name)
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self._names = [sheet.name for sheet in sheets]
        self._hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]

    def named(self, wanted: str) -> str:
        alike = [name for name in self._names if name.strip().casefold() == wanted.strip().casefold()]
        numbered = [name for number, name in enumerate(self._names, 1) if str(number) == wanted]
        if not alike + numbered:
            sheets = listed([quoted(name) for name in self._names])
            raise InputError(f"There is no sheet {quoted(wanted)}. For --sheet, the workbook has {sheets}.")
        return wanted if wanted in alike else (alike + numbered)[0]

    def only_sheet_with_data(self, warnings: list[str]) -> str:
        shown = [name for name in self._names if name not in self._hidden and name != HELP_SHEET]
        filled = shown if len(shown) == 1 else [name for name in shown if self._has_data(name)]
        hidden = listed([quoted(name) for name in self._hidden])
        if len(filled) > 1:
            sheets = listed([quoted(name) for name in filled])
            raise InputError(f"Several sheets have data: {sheets}. Choose one with --sheet.")
        if not filled:
            raise InputError(
                f"Only hidden sheets are left: {hidden}. Use --sheet." if hidden else "The file is empty."
            )
        if hidden:
            warnings.append(f"Ignored hidden sheets: {hidden}. To read one, use --sheet.")
        return filled[0]

    def load(self, name: str) -> tuple[CalamineSheet, Survey]:
        if name not in self._loaded:
            survey = self._survey(name)
            survey.check_size(name)
            self._loaded[name] = self._book.get_sheet_by_name(name), survey
        return self._loaded[name]

    def _has_data(self, name: str) -> bool:
        return self.load(name)[0].start is not None

    def _survey(self, name: str) -> Survey:
        if self._archive is None:
            return survey_xls(self._data, self._names.index(name))
        return self._ods_surveys[name] if self.format == "ods" else survey_xlsx(self._archive, name)


def _packed_format(archive: ZipFile) -> str:
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    if unpacked > limits.UNPACKED_BYTES:
        raise limits.too_many("MB when unpacked", limits.UNPACKED_BYTES // limits.MEGABYTE)
    if unpacked > max(_SMALL_PART_BYTES, _GREATEST_COMPRESSION * sum(part.compress_size for part in parts)):
        raise InputError(
            f"The workbook unpacks to more than {_GREATEST_COMPRESSION} times its size, which is the limit. "
            "Save the sheet as CSV."
        )
    # The sizes above are only what the archive claims. Checksums show whether they are true.
    if archive.testzip():
        raise BadZipFile
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        return "xlsx"
    if "content.xml" in names:
        return "ods"
    what = "a binary workbook (xlsb)" if "xl/workbook.bin" in names else "a zip archive, not a workbook"
    raise InputError(f"The file is {what}. Save the table as xlsx or CSV.")


class _SheetRows:
    """The sheet's rows from column A, with what the survey found put in."""

    def __init__(self, sheet: CalamineSheet, survey: Survey, warnings: list[str]) -> None:
        self._sheet = sheet
        self._survey = survey
        self._warnings = warnings
        self.done = 0
        last_row, last_column = sheet.end or (-1, -1)
        self.count = max([last_row, *(row for row, _ in survey.corrections)]) + 1
        self._width = max([last_column, *(column for _, column in survey.corrections)]) + 1

    def __iter__(self) -> Iterator[Row]:
        corrections = _by_row(self._survey)
        merges: dict[int, list[tuple[int, int]]] = {}
        for (top, left), (bottom, _) in self._survey.merged:
            if bottom > top and left < self._width:
                merges.setdefault(top, []).append((left, bottom))
        covered: dict[int, tuple[int, MergedCell]] = {}
        for row, cells in enumerate(self._values()):
            for column in corrections.get(row, ()):
                cells[column] = self._corrected(row, column, cells[column])
            if covered:
                covered = {column: merge for column, merge in covered.items() if merge[0] >= row}
                for column, (_, cell) in covered.items():
                    cells[column] = cell
            for column, bottom in merges.get(row, ()):
                covered[column] = bottom, MergedCell(cells[column])
            self.done = row + 1
            yield row + 1, cells
        if merges:
            self._warnings.append(
                "Cells merged over several rows were read as applying to each of those rows."
            )

    def _values(self) -> Iterator[list[Cell]]:
        # Calamine starts at the first row, but at the first filled column.
        margin: list[Cell] = [""] * (self._sheet.start or (0, 0))[1]
        rows = self._sheet.iter_rows() if self._sheet.start else iter(())
        with _explaining_damage():
            for _ in range(self.count):
                cells = cast("list[Cell]", next(rows, []))
                if bool in map(type, cells):  # True would pass for the number 1
                    cells = [str(cell).upper() if isinstance(cell, bool) else cell for cell in cells]
                yield margin + cells + [""] * (self._width - len(margin) - len(cells))

    def _corrected(self, row: int, column: int, cell: Cell) -> Cell:
        digits = self._survey.zero_padding.get((row, column))
        if digits and isinstance(cell, float) and cell.is_integer() and 0 <= cell < 10 ** (digits - 1):
            return f"{int(cell):0{digits}d}"
        return self._survey.corrections.get((row, column), cell)


def _by_row(survey: Survey) -> dict[int, list[int]]:
    columns: dict[int, list[int]] = {}
    for row, column in (*survey.corrections, *survey.zero_padding):
        columns.setdefault(row, []).append(column)
    return columns
