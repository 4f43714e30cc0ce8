"""Surveying an xlsx sheet. Patterns do it ten times faster than an XML parser with Python callbacks."""

import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from planner.errors import InputError
from planner.files.columns import error_cell
from planner.files.grid import BadCell
from planner.files.survey import Position, Survey
from planner.files.table import quoted

_CHUNK_BYTES = 4_000_000
_PREFIX = re.compile(rb"<(/?)\w+:")
_ADDRESS = rb"""\br=["']([A-Z]{1,7})(\d{1,10})["']"""
_FILLED_CELL = re.compile(rb"<c [^>]*?" + _ADDRESS + rb"[^>]*(?<!/)>(?!</c>)")
_ERROR_CELL = re.compile(rb"""<c ([^>]*\bt=["']e["'][^>]*)(?<!/)>(.*?)</c>""", re.DOTALL)
_UNCALCULATED_CELL = re.compile(rb"<c ([^>]*)><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_HIDDEN_ROW = re.compile(rb"""<row [^>]*\bhidden=["'](?:1|true)["'][^>]*(?<!/)>""")
_UNCALCULATED = BadCell("the formula has no saved result; open the workbook in Excel and save it again")


def survey_xlsx(archive: ZipFile, sheet: str) -> Survey:
    survey = Survey()
    padded_styles = _zero_padded_styles(archive)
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
            for attributes in _UNCALCULATED_CELL.findall(xml):
                if b't="str"' not in attributes:  # that is a result: the empty text
                    survey.corrections[_position(attributes, sheet)] = _UNCALCULATED
        for style, digits in padded_styles.items():
            for attributes in re.findall(rb'<c (r="\w+" s="%d")[^>]*(?<!/)>' % style, xml):
                survey.zero_padding[_position(attributes, sheet)] = digits
    return survey


def _whole_rows(archive: ZipFile, part: str) -> Iterator[bytes]:
    """The sheet's XML in pieces that cut no row in two, without namespace prefixes."""
    rest = b""
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            xml, _, rest = (rest + chunk).rpartition(b"row>")
            if len(rest) > 10 * _CHUNK_BYTES:
                raise InputError("The workbook has a row that is far too large to read.")
            yield _PREFIX.sub(rb"<\1", xml) if b":c " in xml else xml


def _sheet_part(archive: ZipFile, sheet: str) -> str:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    entry = {entry.get("name"): entry for entry in book.iterfind(".//{*}sheet")}[sheet]
    link_ids = [value for key, value in entry.items() if key.endswith("}id")]
    target = {link.get("Id"): link.attrib["Target"] for link in links}[link_ids[0]]
    part = posixpath.normpath(posixpath.join("/" if target.startswith("xl/") else "/xl", target))[1:]
    return {name.lower().replace("\\", "/"): name for name in archive.namelist()}[part.lower()]


def _zero_padded_styles(archive: ZipFile) -> dict[int, int]:
    """The styles that show 123 as 00123, with their number of digits."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    digits = {
        entry.get("numFmtId"): len(code)
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("0{2,}", code := entry.get("formatCode", ""))
    }
    formats = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {index: digits[number] for index, number in enumerate(formats) if number in digits}


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _position(attributes: bytes, sheet: str) -> Position:
    if not (address := re.search(_ADDRESS, attributes)):
        raise InputError(f"Sheet {quoted(sheet)} has a formula without a result. Correct it in Excel and save.")
    return int(address[2]) - 1, _column_number(address[1]) - 1
