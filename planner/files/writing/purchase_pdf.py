"""A purchase order as a PDF."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from importlib.util import find_spec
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

from planner.files.writing.purchase_order import Paper

_PLAIN, _BOLD = "DejaVuSans", "DejaVuSans-Bold"
_TEXT = ParagraphStyle("text", fontName=_PLAIN, fontSize=9, leading=12)
_STRONG = ParagraphStyle("strong", _TEXT, fontName=_BOLD)
_FIGURE = ParagraphStyle("figure", _TEXT, alignment=TA_RIGHT)
_STRONG_FIGURE = ParagraphStyle("strong figure", _STRONG, alignment=TA_RIGHT)
_LABEL = ParagraphStyle("label", _TEXT, fontSize=8, textColor=colors.dimgrey)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=16, leading=20)
_LARGE = ParagraphStyle("large", _STRONG, fontSize=11, leading=15)
_WIDTH, _NUMBER_WIDTH, _LEAST_ITEM_WIDTH = 174 * mm, 22 * mm, 30 * mm
_AT_THE_TOP: list[Any] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (0, -1), 0),
    ("RIGHTPADDING", (-1, 0), (-1, -1), 0),
]


@cache
def _load_fonts() -> None:
    """Matplotlib brings DejaVu, which has the Latin, Greek, Cyrillic, Armenian and Georgian alphabets."""
    package = find_spec("matplotlib")
    assert package is not None
    for name in (_PLAIN, _BOLD):
        registerFont(TTFont(name, Path(str(package.origin)).parent / f"mpl-data/fonts/ttf/{name}.ttf"))


def _text(text: str, style: ParagraphStyle = _TEXT) -> Paragraph:
    return Paragraph(escape("".join(filter(str.isprintable, " ".join(text.split())))), style)


def _number(number: Decimal, least_places: int = 0) -> str:
    places = max(least_places, -int(number.as_tuple().exponent))
    return f"{number:,.{places}f}".replace(",", " ")  # a comma would be a decimal mark to many


def _room(least: float, numbers: Iterable[str]) -> float:
    """A figure that is broken over two lines reads as two."""
    return max([least, *(stringWidth(number, _BOLD, _TEXT.fontSize) + 13 for number in numbers)])


def write(path: Path, order: Paper) -> None:
    _load_fonts()

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont(_PLAIN, 8)
        canvas.drawString(18 * mm, 10 * mm, f"{order.title}, page {document.page}")

    story: list[Flowable] = [_text(order.title, _TITLE), _text(f"Dated {order.dated}", _LABEL), Spacer(0, 4 * mm)]
    if order.notice:
        box: list[Any] = [
            ("BOX", (0, 0), (-1, -1), 1.5, colors.black),
            ("BACKGROUND", (0, 0), (-1, -1), colors.lightyellow),
        ]
        story += [Table([[_text(order.notice, _LARGE)]], [_WIDTH], style=box), Spacer(0, 4 * mm)]
    parties = [
        [_text(label, _LABEL), *(_text(line, _TEXT if place else _STRONG) for place, line in enumerate(lines))]
        for label, lines in order.parties().items()
    ]
    when = "Was to be delivered on" if order.is_cancellation else "Deliver on"
    story += [Table([parties], [_WIDTH / 3] * 3, style=_AT_THE_TOP, splitInRow=1), Spacer(0, 5 * mm)]
    story += [_text(f"{when} {order.due:%A %Y-%m-%d}", _LARGE), Spacer(0, 3 * mm), _lines(order), _totals(order)]
    margins = {"leftMargin": 18 * mm - 6, "rightMargin": 18 * mm - 6, "topMargin": 16 * mm, "bottomMargin": 16 * mm}
    options: dict[str, Any] = {"pagesize": A4, "title": order.title, "author": order.buyer.name, **margins}
    SimpleDocTemplate(str(path), **options).build(story, onFirstPage=footer, onLaterPages=footer)


def _lines(order: Paper) -> Table:
    rows: list[list[Any]] = [
        [
            _text("Line", _STRONG),
            _text("Item", _STRONG),
            *(_text(head, _STRONG_FIGURE) for head in ("Quantity", "Price", "Amount")),
        ]
    ]
    for line in order.lines:
        item = [
            _text(text, style)
            for text, style in ((line.item, _TEXT), (line.name, _LABEL), (line.remark, _STRONG))
            if text
        ]
        figures = f"{_number(line.quantity)} {line.unit}", _number(line.price, 2), _number(line.value)
        rows.append([_text(line.order), item, *(_text(figure, _FIGURE) for figure in figures)])
    rules: list[Any] = [
        ("LINEBELOW", (0, 0), (-1, -1), 0.3, colors.lightgrey),
        ("LINEBELOW", (0, 0), (-1, 0), 1, colors.black),
    ]
    figures_widths = [
        _room(32 * mm, (_number(line.quantity) for line in order.lines)),
        _room(24 * mm, (_number(line.price, 2) for line in order.lines)),
        _room(26 * mm, (_number(line.value) for line in order.lines)),
    ]
    widths = [_NUMBER_WIDTH, max(_LEAST_ITEM_WIDTH, _WIDTH - _NUMBER_WIDTH - sum(figures_widths)), *figures_widths]
    return Table(rows, widths, style=_AT_THE_TOP + rules, repeatRows=1)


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
