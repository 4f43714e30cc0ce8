"""Filling in the pages. The style and the one script are in each page, and allowed by their hashes."""

import base64
import hashlib
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import partial
from importlib.resources import files
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from starlette.responses import Response

from planner.access.desk import Desk, as_text
from planner.units import to_date
from planner.web.navigation import may, sections
from planner.web.packs import PacksOnPage

_STYLE, _SCRIPT = (
    files("planner.web").joinpath("templates", name).read_text("utf-8") for name in ("app.css", "reveal.js")
)


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


CONTENT_POLICY = (
    f"default-src 'none'; style-src {_hash(_STYLE)}; script-src {_hash(_SCRIPT)}; img-src data:; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def url(path: str, /, **query: object) -> str:
    given = {name: as_text(value) for name, value in query.items() if value not in (None, "", False)}
    return f"{path}?{urlencode(given, errors='replace')}" if given else path


def day(when: date | None) -> str:
    return f"{when:%a} {when.day} {when:%b %Y}" if when else ""


def number(value: Decimal | int | None) -> str:
    """Thousands are parted by a narrow space, which no one takes for a decimal mark."""
    return "" if value is None else f"{Decimal(value):,f}".replace(",", "\N{NARROW NO-BREAK SPACE}")


def _cell(value: object) -> str:
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        return number(value)
    return day(value) if isinstance(value, date) else as_text(value)


def _number_columns(rows: list[dict[str, object]]) -> set[str]:
    return {name for row in rows for name, value in row.items() if type(value) in (Decimal, int, float)}


_environment = Environment(
    loader=PackageLoader("planner.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
    finalize=lambda value: "" if value is None else value,
)
_environment.filters.update(
    day=day, number=number, text=as_text, cell=_cell, words=lambda name: name.replace("_", " ").capitalize()
)
_environment.globals.update(
    url=url, zip=zip, number_columns=_number_columns, style=Markup(_STYLE), script=Markup(_SCRIPT)
)


def html(
    template: str, desk: Desk | None, status: int = 200, headers: Mapping[str, str] | None = None, /, **facts: object
) -> Response:
    context: dict[str, object] = {"visit": None, "desk": desk, "may": partial(may, desk)}
    if desk:
        context |= {"today": to_date(desk.today), "sections": sections(desk), "packs": PacksOnPage(desk)}
        facts = desk.shown(facts)
    page = _environment.get_template(template).render(context | facts)
    return Response(page.encode(errors="replace"), status, headers, "text/html; charset=utf-8")
