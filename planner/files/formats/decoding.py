"""Finding out which characters a text file's bytes stand for."""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from planner.errors import InputError, Notice
from planner.files.phrases import quoted

# UTF-32 comes first because its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_WESTERN, _CENTRAL, _CYRILLIC = "Windows-1252", "Windows-1250", "Windows-1251"
_ALPHABETS = {
    _WESTERN: (
        "åäöéü",
        "æøåéü",
        "äöüßé",
        "àâçéèêëîïôùûüœ",
        "áéíóúñü",
        "áàâãçéêíóôõú",
        "àèéìòù",
        "áðéíóúýþæö",
    ),
    _CENTRAL: ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
}
_NON_ASCII_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_CYRILLIC_WORD = re.compile(rb"\xab?[\xc0-\xdf\xa8\xaa\xaf\xb2]*[\xe0-\xff\xb8\xba\xbf\xb3]*\xbb?")
_NON_ASCII = re.compile(rb"[\x80-\xff]")
# Diameter, area and volume are written this way in every western language.
_TRADE_SIGNS = re.compile(r"^[øØ]$|(?:^|(?<=[mM]))[²³]$|^µ|[ºª]$")
_SYMBOL_IN_WORD = re.compile(r"[^\W\d_][¹³¾¼¿¯¥£±]|[¹³¾¼¯¥£][a-z]{2}")
# No western word has five accented letters or signs in a row, unless it repeats one.
_OTHER_SCRIPT = re.compile(rb"([\xa1-\xff])(?!\1)[\xa1-\xff]{4}")
_UTF8_LETTER = re.compile(rb"[\xc3\xc5][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]")


class Decoded(NamedTuple):
    utf8: bytes  # far smaller than a str once one character is outside Latin-1
    encoding: str
    warning: Notice | None = None


def decode(data: bytes, stated: str | None) -> Decoded:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding := marked or stated or _unmarked_utf16(data):
        return Decoded(_to_utf8(data, encoding), encoding)
    if data[:1000].count(0) > 1:
        raise InputError(
            "The file is neither text nor a workbook. Save it as CSV or xlsx.", code="not_a_table", field="file"
        )
    if _is_utf8(data):
        return Decoded(data, "UTF-8")
    words = _non_ascii_words(data)
    encoding = _likeliest_code_page(words)
    if encoding == _WESTERN and _UTF8_LETTER.search(data):
        # Part of the file is UTF-8, so no code page reads all of it. This names the first line that is not.
        encoding = "UTF-8"
    utf8 = _to_utf8(data, encoding)
    if encoding == _WESTERN and any(_OTHER_SCRIPT.search(word) for word in words):
        raise InputError(
            "The file is not UTF-8, and its code page cannot be told. Name its encoding "
            "(such as cp1253 for Greek or gbk for Chinese), or save the file as CSV UTF-8.",
            code="encoding_unclear",
            field="encoding",
        )
    example = quoted(max(words[:20], key=len).decode(encoding))
    warning = f"The file is not UTF-8, so {encoding} was assumed. If {example} looks wrong, name the encoding."
    return Decoded(utf8, encoding, Notice(warning, "encoding_assumed", "encoding"))


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def _to_utf8(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode().removeprefix(codecs.BOM_UTF8)
    except UnicodeDecodeError as error:
        line_number = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"Line {line_number} is not {encoding} text. Name the file's encoding, or save it as CSV UTF-8.",
            code="encoding_unclear",
            field="encoding",
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"The encoding {quoted(encoding)} is not known. Try utf-8, utf-16, cp1252, cp1250 or cp1251.",
            code="unknown_encoding",
            field="encoding",
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:1000:2].count(0), data[1:1000:2].count(0)
    if max(even, odd) < min(len(data), 1000) / 8 or min(even, odd) * 10 > max(even, odd):
        return None
    return "UTF-16-BE" if even > odd else "UTF-16-LE"


def _non_ascii_words(data: bytes) -> list[bytes]:
    lines = (line[0] for line in re.finditer(rb"[^\r\n]+", data) if _NON_ASCII.search(line[0]))
    words = (word for line in lines for word in _NON_ASCII_WORD.findall(line))
    return list(dict.fromkeys(islice(words, 20_000)))


def _likeliest_code_page(words: list[bytes]) -> str:
    """Western, unless the words plainly belong to another script or alphabet.

    General detectors need prose; a materials list may have only a handful of accented letters.
    """
    long_words = [word for word in words if len(word) > 2]
    cyrillic = [word for word in long_words if _CYRILLIC_WORD.fullmatch(word)]
    if len(cyrillic) * 2 > len(long_words):
        return _CYRILLIC
    if not _fits_one_language(words, _WESTERN) and _fits_one_language(words, _CENTRAL):
        return _CENTRAL
    return _WESTERN


def _fits_one_language(words: list[bytes], code_page: str) -> bool:
    text = " ".join(_TRADE_SIGNS.sub("", word.decode(code_page, "replace")) for word in words)
    if "\ufffd" in text or _SYMBOL_IN_WORD.search(text):
        return False
    letters = {letter for letter in text.lower() if letter.isalpha() and not letter.isascii()}
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS[code_page])
