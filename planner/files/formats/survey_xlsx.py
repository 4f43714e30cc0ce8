"""Surveying an xlsx sheet. Patterns do it ten times faster than an XML parser with Python callbacks."""

import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from planner.errors import InputError
from planner.files.formats.grid import BadCell, column_letters, error_cell
from planner.files.formats.survey import Position, Survey
from planner.files.phrases import quoted

_CHUNK_BYTES = 4_000_000
_BUILT_IN_FORMATS = {"2": "0.00"}
_PREFIX = re.compile(rb"<(/?)\w+:")
_ADDRESS = rb"""\br=["']([A-Z]{1,7})(\d{1,10})["']"""
_FILLED_CELL = re.compile(rb"<c [^>]*?" + _ADDRESS + rb"[^>]*(?<!/)>(?!</c>)")
_ERROR_CELL = re.compile(rb"""<c ([^>]*\bt=["']e["'][^>]*)(?<!/)>(.*?)</c>""", re.DOTALL)
_UNCALCULATED_CELL = re.compile(rb"<c ([^>]*)><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_ZERO_RESULT = re.compile(rb"<c ([^>]*)><f\b[^>]*(?:/>|>[^<]*</f>)<v>0</v></c>")
_HIDDEN_ROW = re.compile(rb"""<row [^>]*\bhidden=["'](?:1|true)["'][^>]*(?<!/)>""")
_UNCALCULATED = BadCell("the formula has no saved result; open the workbook in Excel and save it again")


def survey_xlsx(archive: ZipFile, sheet: str) -> Survey:
    survey = Survey()
    padded_styles = {style: len(code) for style, code in _number_formats(archive) if re.fullmatch("0{2,}", code)}
    # A program that cannot calculate saves each result as 0, and asks whoever opens the file to calculate.
    never_calculated = re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", archive.read("xl/workbook.xml"))
    for xml in _whole_rows(archive, _sheet_part(archive, sheet)):
        if addresses := _FILLED_CELL.findall(xml):
            letters, rows = zip(*addresses, strict=True)
            survey.filled += len(addresses)
            survey.rows = max(survey.rows, *map(int, set(rows)))
            survey.columns = max(survey.columns, *map(_column_number, set(letters)))
        if b"hidden=" in xml:
            survey.hidden_rows += len(_HIDDEN_ROW.findall(xml))
        if b't="e"' in xml or b"t='e'" in xml:
            for attributes, content in _ERROR_CELL.findall(xml):
                shown = re.search(rb"<v>(#[A-Z/0!?_]+)", content)
                survey.corrections[_position(attributes, sheet)] = error_cell(shown[1].decode() if shown else "#")
        if b"<f" in xml:
            for attributes in _UNCALCULATED_CELL.findall(xml) + (_ZERO_RESULT.findall(xml) if never_calculated else []):
                if b't="str"' not in attributes:  # that is a result: the empty text
                    survey.corrections[_position(attributes, sheet)] = _UNCALCULATED
        for style, digits in padded_styles.items():
            for attributes in re.findall(rb'<c (r="\w+" s="%d")[^>]*(?<!/)>' % style, xml):
                survey.zero_padding[_position(attributes, sheet)] = digits
    return survey


def decimals_shown(archive: ZipFile, sheet: str, column: int) -> dict[int, int]:
    """By line number, for the column's cells with a format such as 0.00."""
    decimals = {style: len(code) - 2 for style, code in _number_formats(archive) if re.fullmatch(r"0\.0+", code)}
    styled = re.compile(rb'<c r="%s(\d+)" s="(\d+)"' % column_letters(column).encode())
    if not decimals:
        return {}
    cells = (cell for xml in _whole_rows(archive, _sheet_part(archive, sheet)) for cell in styled.findall(xml))
    return {int(line_number): decimals[int(style)] for line_number, style in cells if int(style) in decimals}


def _whole_rows(archive: ZipFile, part: str) -> Iterator[bytes]:
    """The sheet's XML in pieces that cut no row in two, without namespace prefixes."""
    rest = b""
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            xml, _, rest = (rest + chunk).rpartition(b"row>")
            if len(rest) > 10 * _CHUNK_BYTES:
                raise InputError(
                    "The workbook has a row that is far too large to read.", code="file_too_large", field="file"
                )
            yield _PREFIX.sub(rb"<\1", xml) if b":c " in xml else xml


def _sheet_part(archive: ZipFile, sheet: str) -> str:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    entry = {entry.get("name"): entry for entry in book.iterfind(".//{*}sheet")}[sheet]
    link_ids = [value for key, value in entry.items() if key.endswith("}id")]
    target = {link.get("Id"): link.attrib["Target"] for link in links}[link_ids[0]]
    part = posixpath.normpath(posixpath.join("/" if target.startswith("xl/") else "/xl", target))[1:]
    return {name.lower().replace("\\", "/"): name for name in archive.namelist()}[part.lower()]


def _number_formats(archive: ZipFile) -> list[tuple[int, str]]:
    """Each style's number and format code."""
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        entry.get("numFmtId", ""): entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = (style.get("numFmtId", "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return [(index, codes[number]) for index, number in enumerate(formats) if number in codes]


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _position(attributes: bytes, sheet: str) -> Position:
    if not (address := re.search(_ADDRESS, attributes)):
        raise InputError(
            f"Sheet {quoted(sheet)} has a formula without a result. Correct it in Excel and save.",
            code="uncalculated_formula",
            field="file",
        )
    return int(address[2]) - 1, _column_number(address[1]) - 1
