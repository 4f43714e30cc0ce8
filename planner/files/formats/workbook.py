"""One sheet of an xlsx, xls or ods workbook, as a grid."""

import io
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple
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

from planner.errors import InputError, Notice
from planner.files import limits
from planner.files.formats.grid import NO_HEADER, Cell, Grid, RankHeader, Row
from planner.files.formats.sheet_rows import SheetRows
from planner.files.formats.survey import Survey
from planner.files.formats.survey_ods import survey_ods
from planner.files.formats.survey_xls import survey_xls
from planner.files.formats.survey_xlsx import decimals_shown, survey_xlsx
from planner.files.layouts import HELP_SHEET
from planner.files.phrases import counted, listed, quoted

_DAMAGE = (CalamineError, BadZipFile, ParseError, ExpatError, zlib.error, EOFError, OSError)
_SURPRISES = (LookupError, ValueError, OverflowError, RuntimeError, struct.error)
# Real sheets shrink to between a fifth and a hundredth.
_GREATEST_COMPRESSION = 300
_SMALL_PART_BYTES = 20 * limits.MEGABYTE


def open_workbook(data: bytes, wanted_sheet: str | None, rank_header: RankHeader) -> Grid:
    with _explaining_damage():
        book = _Workbook(data, rank_header)
        warnings: list[Notice] = []
        name = book.named(wanted_sheet) if wanted_sheet is not None else book.only_sheet_with_data(warnings)
        sheet, survey = book.load(name)
        survey.merged += sheet.merged_cell_ranges or []
    if survey.hidden_rows:
        warnings.append(
            Notice(
                f"The sheet has {counted(survey.hidden_rows, 'hidden row')}, which the import includes.", "hidden_rows"
            )
        )
    rows = SheetRows(sheet, survey, warnings)
    notes = [f"Read sheet {quoted(name)} of an {book.format} workbook."]
    return Grid(
        rows=_guarded(rows),
        position=lambda: rows.done,
        size=rows.count,
        delimiter=None,
        notes=notes,
        warnings=warnings,
        decimals_shown=partial(book.decimals, name),
    )


def _guarded(rows: SheetRows) -> Iterator[Row]:
    with _explaining_damage():
        yield from rows


@contextmanager
def _explaining_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except PasswordError:
        raise InputError(
            "The workbook is protected by a password. Save a copy without one.", code="protected_file", field="file"
        ) from None
    except BaseException as error:
        # A panic in calamine is a BaseException whose class cannot be imported.
        if not isinstance(error, _DAMAGE + _SURPRISES) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            "The file is damaged or is not a workbook. Save it again as xlsx or CSV.", code="damaged_file", field="file"
        ) from None


class _Loaded(NamedTuple):
    sheet: CalamineSheet
    survey: Survey


class _Workbook:
    def __init__(self, data: bytes, rank_header: RankHeader) -> None:
        self._rank_header = rank_header
        self._archive = ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        self._loaded: dict[str, _Loaded] = {}
        self.format = _packed_format(self._archive) if self._archive else "xls"
        # Calamine loads all the sheets of an xls or ods file as it opens it.
        self._surveys: list[Survey] = []
        if self.format != "xlsx":
            self._surveys = survey_ods(self._archive) if self._archive else survey_xls(data)
        for number, survey in enumerate(self._surveys, 1):
            survey.check_size(str(number))
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self._names = [sheet.name for sheet in sheets]
        self._hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]

    def named(self, wanted: str) -> str:
        alike = [name for name in self._names if name.strip().casefold() == wanted.strip().casefold()]
        numbered = [name for number, name in enumerate(self._names, 1) if str(number) == wanted]
        if not alike + numbered:
            sheets = listed([quoted(name) for name in self._names])
            raise InputError(
                f"There is no sheet {quoted(wanted)}. The workbook has {sheets}.",
                code="unknown_sheet",
                field="sheet",
                choices=self._names,
            )
        return wanted if wanted in alike else (alike + numbered)[0]

    def only_sheet_with_data(self, warnings: list[Notice]) -> str:
        shown = [name for name in self._names if name not in self._hidden and name != HELP_SHEET]
        filled = shown if len(shown) == 1 else [name for name in shown if self._has_data(name)]
        remarks = [name for name in filled if len(filled) > 1 and self._is_only_remarks(name)]
        if 0 < len(remarks) < len(filled):
            filled = [name for name in filled if name not in remarks]
            warnings.append(
                Notice(
                    f"Ignored sheets that hold no table: {listed([quoted(name) for name in remarks])}.",
                    "sheets_ignored",
                )
            )
        hidden = listed([quoted(name) for name in self._hidden])
        if len(filled) > 1:
            sheets = listed([quoted(name) for name in filled])
            raise InputError(
                f"Several sheets have data: {sheets}. Choose one.", code="sheet_unclear", field="sheet", choices=filled
            )
        if not filled and hidden:
            raise InputError(
                f"Only hidden sheets are left: {hidden}. Choose one.",
                code="sheet_unclear",
                field="sheet",
                choices=self._hidden,
            )
        if not filled:
            raise InputError("The file is empty.", code="empty_file", field="file")
        if hidden:
            warnings.append(Notice(f"Ignored hidden sheets: {hidden}. To read one, name it.", "hidden_sheets", "sheet"))
        return filled[0]

    def load(self, name: str) -> _Loaded:
        if name not in self._loaded:
            survey = self._survey(name)
            survey.check_size(quoted(name))
            self._loaded[name] = _Loaded(self._book.get_sheet_by_name(name), survey)
        return self._loaded[name]

    def decimals(self, name: str, column: int) -> dict[int, int]:
        return decimals_shown(self._archive, name, column) if self._archive and self.format == "xlsx" else {}

    def _has_data(self, name: str) -> bool:
        return self.load(name).sheet.start is not None

    def _is_only_remarks(self, name: str) -> bool:
        """A cover or read-me sheet has a few lines of text, and no header among them."""
        sheet = self.load(name).sheet
        if sheet.height > limits.HEADER_SEARCH_ROWS:
            return False
        rows: list[list[Cell]] = [[cell for cell in row if cell != ""] for row in sheet.to_python()]
        return all(len(cells) <= 1 and self._rank_header(cells) == NO_HEADER for cells in rows)

    def _survey(self, name: str) -> Survey:
        if self._archive and self.format == "xlsx":
            return survey_xlsx(self._archive, name)
        return self._surveys[self._book.sheet_names.index(name)]


def _packed_format(archive: ZipFile) -> str:
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    if unpacked > limits.UNPACKED_BYTES:
        raise limits.too_many("MB when unpacked", limits.UNPACKED_BYTES // limits.MEGABYTE)
    if unpacked > max(_SMALL_PART_BYTES, _GREATEST_COMPRESSION * sum(part.compress_size for part in parts)):
        raise InputError(
            f"The workbook unpacks to more than {_GREATEST_COMPRESSION} times its size, which is the limit. "
            "Save the sheet as CSV.",
            code="file_too_large",
            field="file",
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
    raise InputError(f"The file is {what}. Save the table as xlsx or CSV.", code="not_a_table", field="file")
