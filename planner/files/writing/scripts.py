"""What printing a text takes. This is quick to import, so that plain text never loads what other scripts need."""

import re
import unicodedata
from importlib.util import find_spec
from pathlib import Path

LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK, ZERO_WIDTH_SPACE = "\u200e", "\u200f", "\u200b"
_JOINERS = "\u200c\u200d"  # which are part of the spelling in Persian and Hindi
INVISIBLE = LEFT_TO_RIGHT_MARK + RIGHT_TO_LEFT_MARK + ZERO_WIDTH_SPACE + _JOINERS
_VARIATION_SELECTORS = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
# Latin, modern Greek, Cyrillic and common signs: DejaVu has them all, and each stands alone.
_PLAIN = re.compile("[ -~\u00a1-\u00ac\u00ae-\u024f\u0391-\u03a1\u03a3-\u03ce\u0400-\u04ff\u2010-\u2027\u20ac\u2122]*")
_RIGHT_TO_LEFT = ("R", "AL")


def own_font(*, is_bold: bool) -> str:
    """DejaVu, which Matplotlib brings."""
    package = find_spec("matplotlib")
    assert package is not None
    return str(Path(str(package.origin)).parent / f"mpl-data/fonts/ttf/DejaVuSans{'-Bold' if is_bold else ''}.ttf")


def printable(text: str) -> str:
    """On one line, and without control characters, some of which would turn it round."""
    text = _VARIATION_SELECTORS.sub("", unicodedata.normalize("NFC", " ".join(text.split())))
    return "".join(each for each in text if each in INVISIBLE or unicodedata.category(each) not in ("Cc", "Cf"))


def is_plain(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text))


def reads_from_the_right(text: str) -> bool:
    """Its first letter decides."""
    directions = (unicodedata.bidirectional(character) for character in text)
    return next((direction for direction in directions if direction in ("L", *_RIGHT_TO_LEFT)), "L") != "L"


def isolated(text: str) -> str:
    """For use within a sentence, where Arabic or Hebrew would draw the figures beside it into its own order."""
    if any(unicodedata.bidirectional(character) in _RIGHT_TO_LEFT for character in text):
        return f"\u2068{text}\u2069"
    return text
