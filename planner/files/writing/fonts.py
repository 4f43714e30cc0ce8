"""Which fonts can print a text: DejaVu, which Matplotlib brings, and those installed on the machine."""

import re
import unicodedata
from array import array
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from fontTools.ttLib import TTFont, TTLibError
from fontTools.unicodedata import ot_tags_from_script, script
from matplotlib.ft2font import FaceFlags, FT2Font, StyleFlags
from wcwidth import iter_graphemes

from planner.files.writing.scripts import INVISIBLE, own_font

# These come out wrong from a font that has their letters but no rules for joining and reordering them.
_NEEDS_RULES = re.compile("[\u0600-\u0dff\u0f00-\u109f\u1780-\u18af]")
_WITHOUT_AGREED_LOOK = ("Co", "Cn", "Cs")  # private, unassigned, or half a character


class Choice(NamedTuple):
    files: list[str]  # to be tried in this order
    missing: frozenset[str]  # letters, each with its marks, that no font has


def letters_of(text: str) -> list[str]:
    """Each with its marks, which must come from the same font. Unicode counts some Burmese marks as letters."""
    letters: list[str] = []
    for grapheme in iter_graphemes(text):
        if letters and unicodedata.category(grapheme[0]).startswith("M"):
            letters[-1] += grapheme
        else:
            letters.append(grapheme)
    return letters


def choose_fonts(text: str, *, is_bold: bool = False) -> Choice:
    own = own_font(is_bold=is_bold)
    missing = {letter for letter in set(letters_of(text)) if not _can_print(own, letter)}
    files: list[str] = []
    while missing:
        printable = {
            file: {letter for letter in missing if _can_print(file, letter)}
            for file in (own_font(is_bold=False), *_installed_fonts())
        }
        best = max(printable, key=lambda file: len(printable[file]))
        if not printable[best]:
            break
        files.append(best)
        missing -= printable[best]
    # DejaVu comes last: it has only some of Urdu's letters, and letters from two fonts do not join.
    return Choice([*files, own], frozenset(missing))


def _can_print(file: str, letter: str) -> bool:
    return all(
        character in INVISIBLE
        or (
            unicodedata.category(character) not in _WITHOUT_AGREED_LOOK
            and _has_character(file, ord(character))
            and (not _NEEDS_RULES.match(character) or _has_rules(file, script(character)))
        )
        for character in letter
    )


def _has_character(file: str, code: int) -> bool:
    codes = _characters(file)
    position = bisect_left(codes, code)
    return position < len(codes) and codes[position] == code


@cache
def _characters(file: str) -> Sequence[int]:
    """Sorted and packed, since a machine can have thousands of fonts."""
    return array("I", sorted(FT2Font(file).get_charmap()))


@cache
def _has_rules(file: str, script_code: str) -> bool:
    if script_code in ("Zyyy", "Zinh"):  # punctuation and marks that several scripts share
        return True
    try:
        with TTFont(file, fontNumber=0, lazy=True) as font:
            records = font["GSUB"].table.ScriptList.ScriptRecord
            return any(record.ScriptTag in ot_tags_from_script(script_code) for record in records)
    except (KeyError, AttributeError, TTLibError):
        return False


@cache
def _installed_fonts() -> list[str]:
    """Those with outlines, the plainest first."""
    from matplotlib.font_manager import findSystemFonts

    ranked = []
    for file in findSystemFonts():
        try:
            font = FT2Font(file)
        except (OSError, RuntimeError):  # a broken font is as good as none
            continue
        has_outlines = FaceFlags.SCALABLE in font.face_flags and FaceFlags.COLOR not in font.face_flags
        has_only_boxes = "lastresort" in font.family_name.lower().replace(" ", "")
        if has_outlines and not has_only_boxes:
            is_styled = font.style_flags != StyleFlags.NORMAL or font.style_name not in ("Regular", "Book")
            ranked.append((is_styled, "Sans" not in font.family_name, file))
    return [file for *_, file in sorted(ranked)]
