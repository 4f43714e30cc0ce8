"""Telling that a header is in the wide form, and which date or period each of its columns stands for."""

import re
from collections.abc import Collection

from planner.errors import InputError
from planner.files.formats.grid import column_letters
from planner.files.layouts import Layout
from planner.files.phrases import quoted
from planner.files.table import ReadOptions
from planner.files.tables.claims import simplified
from planner.files.tables.header import Header, Name, WideForm
from planner.files.tables.periods import period_starts
from planner.files.values.dates import MONTHS, from_excel_day_number, read_date

_DATE_LIKE = re.compile(
    rf"\d|(?:w|wk|week|v|kw|cw|q|day|month|w/[cbe])\W*\d|(?:{'|'.join(MONTHS)})(?:\W*\d|$)|\w+,? \d+\W"
)
_TOTAL = re.compile(r"(?:grand|row)?(?:totals?|totalt|sum|summa|summe|gesamt)(?:qty|quantity)?")


def wide_form(names: list[Name], fields: Collection[str], layout: Layout, options: ReadOptions) -> WideForm | None:
    """`fields` are those that its other columns name."""
    if not layout.may_be_wide:
        return None
    texts = [name.whole for name in names]
    has_item = "item" in fields or "item" in options.defaults
    if not has_item and layout["item"].required and texts and texts[0]:  # a blank corner may head the items
        return None
    # Without an item column to go by, a row of data must not pass for a header.
    least = 1 if has_item else max(2, sum(map(bool, texts)) - 2)
    lowest_parts = [name.parts[-1] if name.parts else "" for name in names]
    highest_parts = [name.parts[0] if name.parts else "" for name in names]
    for wording in (texts, lowest_parts, highest_parts):
        if dated := _dated_columns(wording, least, has_item, options):
            return dated
    if "period" in layout.one_of:
        return _numbered_columns(texts, max(least, 2 if fields else 3))
    return None


def _dated_columns(texts: list[str], least: int, has_item: bool, options: ReadOptions) -> WideForm | None:
    if not any(texts):
        return None
    dates = {
        position: text
        for position, text in enumerate(texts)
        if read_date(text) or (has_item and from_excel_day_number(text))
    }
    if len(dates) >= least:
        return WideForm("due", dates)
    period, starts = period_starts(texts, options.today, options.date_order)
    if len(starts) >= least:
        return WideForm("due", {position: str(day) for position, day in starts.items()}, period)
    return None


def _numbered_columns(texts: list[str], least: int) -> WideForm | None:
    periods = {position: text for position, text in enumerate(texts) if re.fullmatch(r"[0-9]{1,4}", text)}
    numbers = list(map(int, periods.values()))
    if len(numbers) >= least and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        return WideForm("period", periods)
    return None


def refuse_unreadable_dates(header: Header) -> None:
    """Ignoring such a column would lose its demand."""
    for position, name in enumerate(header.names):
        is_dated = name == "#ERROR" or _DATE_LIKE.match(name.lower())
        if is_dated and position not in header.wide_columns and not _TOTAL.search(simplified(name)):
            where = f"{quoted(name)} on line {header.line_number}, column {column_letters(position)}"
            text = f"The header {where} is not a whole date. Write it as YYYY-MM-DD, or remove the column."
            raise InputError(text, code="bad_header", field="file")
