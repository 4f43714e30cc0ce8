"""Filling in the pages. The style and the one script are in each page, and allowed by their hashes."""

import base64
import hashlib
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from importlib.resources import files
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from starlette.responses import Response

from planner.access.desk import Right, as_text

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
    is_number = isinstance(value, Decimal | int) and not isinstance(value, bool)
    return number(value) if is_number else day(value) if isinstance(value, date) else as_text(value)  # type: ignore[arg-type]


_environment = Environment(
    loader=PackageLoader("planner.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
    finalize=lambda value: "" if value is None else value,
)
_environment.filters.update(day=day, number=number, cell=_cell, words=lambda name: name.replace("_", " ").capitalize())
_environment.globals.update(url=url, Right=Right, style=Markup(_STYLE), script=Markup(_SCRIPT))


def html(template: str, status: int = 200, headers: Mapping[str, str] | None = None, /, **facts: object) -> Response:
    page = _environment.get_template(template).render({"visit": None} | facts)
    return Response(page.encode(errors="replace"), status, headers, "text/html; charset=utf-8")
