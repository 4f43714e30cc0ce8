"""A paragraph in any script, for a PDF.

ReportLab cannot choose among fonts, and orders Arabic and Hebrew only with an add-on. Matplotlib lays out a line with
HarfBuzz and SheenBidi, so we break the lines and draw its outlines.
"""

import hashlib
import unicodedata
from copy import copy
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.font_manager import get_font
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.path import Path as Outline
from matplotlib.textpath import text_to_path
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable

from planner.files.writing.fonts import choose_fonts, letters_of
from planner.files.writing.scripts import LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK, ZERO_WIDTH_SPACE, reads_from_the_right

_GAP = "[see workbook]"
_NON_ZERO_WINDING = 1  # the rule by which fonts are filled, since their strokes may overlap
_EM = 100  # the size at which text is laid out, before it is scaled
_WIDEST_GLYPH = 12 * _EM  # some Arabic ligatures are whole phrases
_LINE_HEIGHT = 1.55  # in ems; Thai and Hindi have marks above and below
_NARROW_LETTER = 0.4  # in ems, on average over a line
_ENDS_NO_LINE = "เแโใไເແໂໃໄ"  # Thai and Lao vowels that are written before their consonant
_BEGINS_NO_LINE = "ะาๅๆฯະາໆー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ"


class ShapedText(Flowable):
    """It keeps the lines of the first width that it is offered."""

    def __init__(self, text: str, style: ParagraphStyle, *, is_bold: bool) -> None:
        super().__init__()
        self._style, self._leading = style, max(style.leading, style.fontSize * _LINE_HEIGHT)
        self._fonts, missing = choose_fonts(text, is_bold=is_bold)
        self._is_from_the_right = reads_from_the_right(text)
        self._letters = _with_gaps(letters_of(text), missing)
        self._lines: list[list[str]] = []

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        if not self._lines:  # a table asks many times, and measuring is slow
            self._lines = self._break_lines(available_width)
        self.width, self.height = available_width, len(self._lines) * self._leading
        return self.width, self.height

    def split(self, available_width: float, available_height: float) -> list[Flowable]:
        self.wrap(available_width, available_height)
        count = int(available_height / self._leading)
        if count < 1:
            return []
        return [self._part(lines) for lines in (self._lines[:count], self._lines[count:]) if lines]

    def _part(self, lines: list[list[str]]) -> "ShapedText":
        part = copy(self)
        part._lines = lines
        return part

    def _break_lines(self, width: float) -> list[list[str]]:
        lines, rest = [], self._letters
        while rest:
            end = _end_of_line(rest, self._fitting(rest, width))
            lines.append(rest[:end])
            rest = rest[end:]
        return lines

    def _fitting(self, letters: list[str], width: float) -> int:
        """From too many downwards, in proportion, which takes few measurements."""
        count = min(len(letters), int(width / (self._style.fontSize * _NARROW_LETTER)))
        while count > 1 and (needed := self._width_of(letters[:count])) > width:
            count = int(count * width / needed)
        return max(1, count)

    def _font(self) -> FT2Font:
        font = get_font(self._fonts)
        font.set_size(_EM, 72)
        return font

    def _directed(self, letters: list[str]) -> str:
        """Each line reads as its paragraph does, whatever it begins with."""
        return (RIGHT_TO_LEFT_MARK if self._is_from_the_right else LEFT_TO_RIGHT_MARK) + "".join(letters).strip()

    def _width_of(self, letters: list[str]) -> float:
        font = self._font()
        font.set_text(self._directed(letters), flags=LoadFlags.NO_HINTING)
        return font.get_width_height()[0] / 64 * self._style.fontSize / _EM

    def draw(self) -> None:
        widths = [self._width_of(line) for line in self._lines]
        for number, (line, width) in enumerate(zip(self._lines, widths, strict=True)):
            if self._style.alignment == TA_RIGHT:
                left = self.width - width
            else:
                left = max(widths) - width if self._is_from_the_right else 0
            self.canv.saveState()
            self.canv.translate(left, self.height - number * self._leading - self._style.fontSize)
            self.canv.setFillColor(self._style.textColor)
            self._make_searchable("".join(line).strip(), width)
            self.canv.scale(self._style.fontSize / _EM, self._style.fontSize / _EM)
            self._draw_line(line)
            self.canv.restoreState()

    def _make_searchable(self, text: str, width: float) -> None:
        """Outlines are no text to a reader's search, so an invisible letter stands for them."""
        stand_in = self.canv.beginText()
        stand_in.setFont(self._style.fontName, self._style.fontSize)
        stand_in.setTextRenderMode(3)
        stand_in.setHorizScale(100 * width / self.canv.stringWidth("_", self._style.fontName, self._style.fontSize))
        stand_in.textOut("_")
        self.canv.saveState()
        self.canv.addLiteral(f"/Span <</ActualText <feff{text.encode('utf-16-be').hex()}>>> BDC")
        self.canv.drawText(stand_in)
        self.canv.addLiteral("EMC")
        self.canv.restoreState()

    def _draw_line(self, letters: list[str]) -> None:
        glyphs, outlines, _ = text_to_path.get_glyphs_with_font(self._font(), self._directed(letters))
        for glyph, x, y, _ in glyphs:
            points, steps = outlines[glyph]
            if not len(points):
                continue
            name = hashlib.sha256(points.tobytes()).hexdigest()[:16]
            if not self.canv.hasForm(name):
                _define_glyph(self.canv, name, Outline(points, steps))
            self.canv.saveState()
            self.canv.translate(x, y)
            self.canv.doForm(name)
            self.canv.restoreState()


def _define_glyph(canvas: Any, name: str, outline: Outline) -> None:
    """Once for the whole file."""
    canvas.beginForm(name, -_WIDEST_GLYPH, -_WIDEST_GLYPH, _WIDEST_GLYPH, _WIDEST_GLYPH)
    path, here = canvas.beginPath(), np.zeros(2)
    for points, step in outline.iter_segments(simplify=False):
        if step == Outline.MOVETO:
            path.moveTo(*points)
        elif step == Outline.LINETO:
            path.lineTo(*points)
        elif step == Outline.CURVE3:  # a PDF has only cubic curves
            control, end = points[:2], points[2:]
            path.curveTo(*(here + 2 * control) / 3, *(end + 2 * control) / 3, *end)
        elif step == Outline.CURVE4:
            path.curveTo(*points)
        else:
            path.close()
        here = points[-2:]
    canvas.drawPath(path, stroke=0, fill=1, fillMode=_NON_ZERO_WINDING)
    canvas.endForm()


def _with_gaps(letters: list[str], missing: frozenset[str]) -> list[str]:
    """One gap stands for each stretch that cannot be printed, with the spaces in it."""
    shown: list[str] = []
    for is_unseen, group in groupby(letters, lambda letter: letter in missing or letter == " "):
        stretch = list(group)
        shown += f" {_GAP} " if is_unseen and missing.intersection(stretch) else stretch
    return shown


def _end_of_line(letters: list[str], fitting: int) -> int:
    """Between words if possible, and else within one."""
    if fitting == len(letters):
        return fitting
    ends = [end for end in range(fitting, 0, -1) if _may_part(letters[end - 1], letters[end])]
    between_words = (end for end in ends if _is_between_words(letters[end - 1], letters[end]))
    return next(between_words, ends[0] if ends else fitting)


def _may_part(before: str, after: str) -> bool:
    opens = before in _ENDS_NO_LINE or unicodedata.category(before[0]) in ("Ps", "Pi")
    closes = after in _BEGINS_NO_LINE or unicodedata.category(after[0]) in ("Pe", "Pf", "Po")
    return before == " " or not (opens or closes or after == " ")


def _is_between_words(before: str, after: str) -> bool:
    """Chinese and Japanese may break at any character."""
    is_wide = any(unicodedata.east_asian_width(letter[0]) in ("W", "F") for letter in (before, after))
    return is_wide or before in (" ", ZERO_WIDTH_SPACE)
