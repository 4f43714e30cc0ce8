"""A purchase order as a PDF."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from functools import cache
from itertools import zip_longest
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable, KeepTogether, Paragraph, SimpleDocTemplate, Spacer, Table

from planner.files.writing.purchase_files import font_warnings
from planner.files.writing.purchase_order import Paper, PaperLine, Party, decimal_places
from planner.files.writing.scripts import is_plain, own_font, printable

_PLAIN, _BOLD = "DejaVuSans", "DejaVuSans-Bold"
_TEXT = ParagraphStyle("text", fontName=_PLAIN, fontSize=9, leading=12)
_STRONG = ParagraphStyle("strong", _TEXT, fontName=_BOLD)
_FIGURE = ParagraphStyle("figure", _TEXT, alignment=TA_RIGHT)
_STRONG_FIGURE = ParagraphStyle("strong figure", _STRONG, alignment=TA_RIGHT)
_LABEL = ParagraphStyle("label", _TEXT, fontSize=8, textColor=colors.dimgrey)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=16, leading=20)
_LARGE = ParagraphStyle("large", _STRONG, fontSize=11, leading=15)
_NOTICE = ParagraphStyle("notice", _STRONG, fontSize=10, leading=14)
_SMALL_FIGURE = ParagraphStyle("small figure", _LABEL, alignment=TA_RIGHT)
_WIDTH, _LEAST_ITEM_WIDTH = 174 * mm, 30 * mm
_TALLEST_ROW, _PADDING = 70 * mm, 12
_HIGHLIGHT = colors.HexColor("#FFF2B3")
_INCOMPLETE = (
    "This PDF is incomplete: we lack a font for some of its text. "
    "The workbook {file_name}.xlsx has the whole order, so go by that. Ask us for it if you do not have it."
)
_AT_THE_TOP: list[Any] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (0, -1), 0),
    ("RIGHTPADDING", (-1, 0), (-1, -1), 0),
]


@cache
def _load_fonts() -> None:
    for name in (_PLAIN, _BOLD):
        registerFont(TTFont(name, own_font(is_bold=name == _BOLD)))


def _text(text: str, style: ParagraphStyle = _TEXT) -> Flowable:
    text = printable(text)
    if is_plain(text):
        return Paragraph(escape(text), style)
    from planner.files.writing.shaped_text import ShapedText  # slow to import

    return ShapedText(text, style, is_bold=style.fontName == _BOLD)


def _beside(first: str, second: str, style: ParagraphStyle = _TEXT) -> list[Flowable]:
    """One above the other where either might read from the right, which would mix up their words and figures."""
    if is_plain(first + second):
        return [_text(f"{first} {second}", style)]
    return [_text(first, style), _text(second, style)]


def _number(number: Decimal, least_places: int = 0) -> str:
    places = max(least_places, decimal_places(number))
    return f"{number:,.{places}f}".replace(",", " ")  # a comma would be a decimal mark to many


def _room(least: float, figures: Iterable[str], font: str = _BOLD) -> float:
    """A figure that is broken over two lines reads as two."""
    return max([least, *(stringWidth(figure, font, _TEXT.fontSize) + 13 for figure in figures)])


def write(path: Path, order: Paper) -> None:
    _load_fonts()

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont(_PLAIN, 8)
        canvas.drawString(18 * mm, 10 * mm, f"{order.title}, page {document.page}")

    story = [_text(order.title, _TITLE), _text(f"Dated {order.dated}", _LABEL), Spacer(0, 4 * mm)]
    if font_warnings(order):
        story += _box([_text(_INCOMPLETE.format(file_name=order.file_name), _NOTICE)])
    if order.notice or order.changes:
        story += _box([_text(text, _NOTICE) for text in (order.notice, *order.changes) if text])
    parties = [_party("Supplier", order.supplier), _party("Buyer", order.buyer), _party("Deliver to", order.place)]
    thirds = [_WIDTH / 3] * 3
    when = "Was to be delivered on" if order.is_cancellation else "Deliver on"
    story += [Table(_in_short_rows(parties, thirds), thirds, style=_AT_THE_TOP), Spacer(0, 5 * mm)]
    story += [_text(f"{when} {order.when}", _LARGE), Spacer(0, 3 * mm), _lines(order), _totals(order)]
    margins = {"leftMargin": 18 * mm - 6, "rightMargin": 18 * mm - 6, "topMargin": 16 * mm, "bottomMargin": 16 * mm}
    options: dict[str, Any] = {"pagesize": A4, "title": order.title, "author": order.buyer.name, **margins}
    SimpleDocTemplate(str(path), **options).build(story, onFirstPage=footer, onLaterPages=footer)


def _box(texts: list[Flowable]) -> list[Flowable]:
    look: list[Any] = [("BOX", (0, 0), (-1, -1), 1.5, colors.black), ("BACKGROUND", (0, 0), (-1, -1), _HIGHLIGHT)]
    return [Table(_in_short_rows([texts], [_WIDTH]), [_WIDTH], style=look), Spacer(0, 4 * mm)]


def _party(label: str, party: Party) -> list[Flowable]:
    lines = replace(party, contact=None).lines()
    texts = [_text(label, _LABEL), *(_text(line, _TEXT if place else _STRONG) for place, line in enumerate(lines))]
    return texts + _beside("Contact:", party.contact) if party.contact else texts


def _lines(order: Paper) -> Table:
    places = decimal_places(order.delivery_cost)
    is_a_rest = order.revision or any(line.received for line in order.lines)
    heads = ("Still to come" if is_a_rest else "Quantity", "Price", "Amount")
    rows: list[list[Any]] = [
        [*(_text(head, _STRONG) for head in ("Line", "Item", "Due")), *(_text(head, _STRONG_FIGURE) for head in heads)]
    ]
    quantities = [_number(quantity) for line in order.lines for quantity in (line.quantity, line.received)]
    number_width = _room(20 * mm, (line.order for line in order.lines), _PLAIN)
    others = [
        _room(0, [str(order.due)], _PLAIN),
        _room(28 * mm, quantities),
        _room(18 * mm, (_quoted(line, places)[0] for line in order.lines), _PLAIN),
        _room(20 * mm, (_number(line.value) for line in order.lines), _PLAIN),
    ]
    widths = [number_width, max(_LEAST_ITEM_WIDTH, _WIDTH - number_width - sum(others)), *others]
    look: list[Any] = [("LINEBELOW", (0, 0), (-1, 0), 1, colors.black)]
    for line in order.lines:
        first = len(rows)
        rows += _in_short_rows(_row(line, places), widths)
        last = len(rows) - 1
        for row in rows[first + 1 :]:
            row[0] = [_text(f"{line.order} continued", _LABEL)]
        look.append(("LINEBELOW", (0, last), (-1, last), 0.3, colors.lightgrey))
        if line.is_changed:
            look.append(("BACKGROUND", (0, first), (-1, last), _HIGHLIGHT))
    return Table(rows, widths, style=_AT_THE_TOP + look, repeatRows=1)


def _row(line: PaperLine, money_places: int) -> list[list[Flowable]]:
    number = [_text(line.order)]
    if line.is_changed:  # in words too, for a printer without colour
        number.append(_text("Changed", _STRONG))
    item = [
        _text(text, style) for text, style in ((line.item, _TEXT), (line.name, _TEXT), (line.remark, _STRONG)) if text
    ]
    if line.supplier_code:
        item += _beside("Your code:", line.supplier_code, _TEXT)
    for label, text in (("Projects:", line.projects), ("Note:", line.note)):
        if text:
            item += _beside(label, text, _LABEL)
    quantity = _beside(_number(line.quantity), line.unit, _STRONG_FIGURE if line.is_changed else _FIGURE)
    if line.in_packs:
        quantity.append(_text(line.in_packs, _SMALL_FIGURE))
    if line.received:
        quantity += [_text("Received so far:", _SMALL_FIGURE), _text(_number(line.received), _SMALL_FIGURE)]
    return [
        number,
        item,
        [_text(str(line.due))],
        quantity,
        _price(line, money_places),
        [_text(_number(line.value), _FIGURE)],
    ]


def _price(line: PaperLine, money_places: int) -> list[Flowable]:
    figure, per = _quoted(line, money_places)
    return [_text(figure, _FIGURE), _text(f"per {per}", _SMALL_FIGURE)] if per else [_text(figure, _FIGURE)]


def _quoted(line: PaperLine, money_places: int) -> tuple[str, str]:
    """The price as it was given, and the pack that it is for, if any."""
    amount, _, pack = line.pack_price.partition("/")
    return _number(Decimal(amount) if pack else line.price, money_places), pack


def _totals(order: Paper) -> KeepTogether:
    totals = order.totals()
    styles = [_FIGURE] * (len(totals) - 1) + [_STRONG_FIGURE]
    rows = [
        [_text(label, style), _text(_number(amount), style)]
        for (label, amount), style in zip(totals.items(), styles, strict=True)
    ]
    closing = _text(f"Please quote {order.number} on the delivery note and the invoice.")
    width = _room(34 * mm, map(_number, totals.values()))
    table = Table(rows, [_WIDTH - width, width], style=_AT_THE_TOP)
    return KeepTogether([table] if order.is_cancellation else [table, Spacer(0, 6 * mm), closing])


def _in_short_rows(cells: list[list[Flowable]], widths: list[float]) -> list[list[list[Flowable]]]:
    """A row must fit on a page. ReportLab's own `splitInRow` cuts short rows too, and can loop for ever."""
    columns = [_in_parts(cell, width - _PADDING) for cell, width in zip(cells, widths, strict=True)]
    return [list(row) for row in zip_longest(*columns, fillvalue=[])]


def _in_parts(texts: list[Flowable], width: float) -> list[list[Flowable]]:
    parts: list[list[Flowable]] = [[]]
    waiting, room = list(texts), _TALLEST_ROW
    while waiting:
        text = waiting.pop(0)
        height = text.wrap(width, room)[1]
        if height <= room:
            parts[-1].append(text)
            room -= height
        else:
            pieces = text.split(width, room)
            parts[-1] += pieces[:1]
            waiting[:0] = pieces[1:] if pieces else [text]
            parts.append([])
            room = _TALLEST_ROW
    return parts
