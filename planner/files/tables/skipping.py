"""Telling the rows of data from totals, headings and remarks, and keeping count of those that are skipped."""

import re
from collections import defaultdict
from enum import Enum

from planner.files.formats.grid import Cell, is_blank
from planner.files.layouts import Layout
from planner.files.table import Heading
from planner.files.tables.header import Header, cell_text
from planner.files.tables.samples import is_number
from planner.files.values.dates import read_date

_TOTAL = r"(?:grand |sub[- ]?)?totals?|totalt|totaal|sum|summa|summe|gesamt|gesamtsumme|razem|итого"
_TOTAL_LABEL = re.compile(rf"(?:{_TOTAL})\s*(?::|\(.*\))?", re.IGNORECASE)
_TOTAL_PHRASE = re.compile(rf"(?:{_TOTAL})\b.*|.*\b(?:{_TOTAL}):?", re.IGNORECASE)
_FOOTER = (
    r"(?:printed|generated|exported|created|report generated)(?::| on| by| at| from| \d)|(?:source|notes?):|"
    r"page \d|end of (?:report|list)|\(?\d+ (?:rows?|records?)\b|# |\*{2,} "
)
_FOOTER_LINE = re.compile(_FOOTER, re.IGNORECASE)
_RULED_LINE = re.compile(r"[-=_+`~ ]*")
_TOTAL_OF_A_PART = re.compile(rf"(?:{_TOTAL}) for |\s(?:{_TOTAL}):?$", re.IGNORECASE)


class Reason(Enum):
    NOT_CHOSEN = "a row that was not chosen"
    REPEATED_HEADER = "the repeated header"
    RULED_LINE = "the ruled line"
    REMARK = "the remark"
    TOTAL = "the totals row"
    HEADING = "the heading"


class Skipper:
    def __init__(self, header: Header, layout: Layout) -> None:
        self.skipped: dict[Reason, list[int]] = defaultdict(list)  # line numbers
        self.possible_totals: set[int] = set()  # likewise; these are data unless they add up
        self.headings: list[Heading] = []
        self._header = header
        self._texts = {position for field, position in header.positions.items() if layout[field].is_text}
        self._item = header.positions.get("item")
        self._when = header.when_position
        self._quantity = header.quantity_position

    def unusual_start(self) -> re.Pattern[str]:
        """Matches a row's first text, in lower case, if that alone is a reason for a closer look."""
        first_name = re.escape(next(filter(None, self._header.names)).lower())
        return re.compile(rf"\W|(?:{_TOTAL}|{first_name})(?!\w)|{_FOOTER}")

    def skips(self, line_number: int, cells: list[Cell]) -> bool:
        filled = {position: cell_text(cell) for position, cell in enumerate(cells) if not is_blank(cell)}
        if not filled:
            return True
        all_text = "".join(filled.values())
        if filled == {position: name for position, name in enumerate(self._header.names) if name}:
            reason = Reason.REPEATED_HEADER
        elif _RULED_LINE.fullmatch(all_text) and len(all_text) > 2:
            reason = Reason.RULED_LINE
        elif len(filled) == 1 and _FOOTER_LINE.match(all_text):
            reason = Reason.REMARK
        elif self._is_total(line_number, filled):
            reason = Reason.TOTAL
        elif self._is_heading(filled):
            reason = Reason.HEADING
            item = "" if self._item is None else filled.get(self._item, "")
            self.headings.append(Heading(line_number, item, " ".join(filled.values())))
        else:
            return False
        self.skipped[reason].append(line_number)
        return True

    def _is_total(self, line_number: int, filled: dict[int, str]) -> bool:
        item, when = self._item, self._when
        unit = self._header.positions.get("unit")
        words = ((position, text) for position, text in filled.items() if not is_number(text))
        words = ((position, text) for position, text in words if position != unit or _TOTAL_PHRASE.fullmatch(text))
        label_position, label = next(words, (0, ""))
        if not label and item is not None and not filled.keys() & {item, when}:
            self.possible_totals.add(line_number)
        if not _TOTAL_PHRASE.fullmatch(label) or (when in filled and when != label_position):
            return False
        if item != label_position:
            return item not in filled
        # The label is where an item's code belongs, and an item may really be called Total.
        if (filled.keys() & self._texts) - {item}:
            return False
        if _TOTAL_LABEL.fullmatch(label):
            could_be_an_item = when is None and label.isalpha() and label.lower() != "subtotal"
            if not could_be_an_item:
                return True
            self.possible_totals.add(line_number)
        elif _TOTAL_OF_A_PART.search(label) or any(heading.item and heading.item in label for heading in self.headings):
            self.possible_totals.add(line_number)
        return False

    def _is_heading(self, filled: dict[int, str]) -> bool:
        """A word or two, and perhaps a number before them, where a row needs a quantity."""
        if self._quantity is None or self._quantity in filled or len(filled) > 2:
            return False
        details = {self._header.positions.get(field) for field in ("unit", "location", "price", "ref")}
        if len(filled) > 1 and filled.keys() & (details - {0}):  # the first column may number the headings
            return False
        return not all(map(is_number, filled.values())) and not any(map(read_date, filled.values()))
