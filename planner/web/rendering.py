"""Filling in the pages. The style and the one script are in each page, and allowed by their hashes."""

import base64
import hashlib
from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from importlib.resources import files
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from starlette.requests import Request
from starlette.responses import Response

from planner.access.desk import Desk, as_text
from planner.access.downloads import Download
from planner.units import to_date
from planner.web.navigation import may, sections
from planner.web.packs import PacksOnPage
from planner.web.settings_form import choices_of
from planner.web.wording import alert_word, cell, counted, day, label, money, number, prose

_STYLE, _SCRIPT = (
    files("planner.web").joinpath("templates", name).read_text("utf-8") for name in ("app.css", "app.js")
)


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


CONTENT_POLICY = (
    f"default-src 'none'; style-src {_hash(_STYLE)}; script-src {_hash(_SCRIPT)}; img-src data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def url(path: str, /, **query: object) -> str:
    given = {name: as_text(value) for name, value in query.items() if value not in (None, "", False)}
    return f"{path}?{urlencode(given, errors='replace')}" if given else path


def origin(request: Request) -> str:
    return f"{request.url.scheme}://{request.url.netloc}"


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
    {word.__name__: word for word in (alert_word, cell, counted, day, label, money, number, prose)}, text=as_text
)
_environment.globals.update(
    url=url,
    zip=zip,
    rules=choices_of("rule"),
    number_columns=_number_columns,
    style=Markup(_STYLE),
    script=Markup(_SCRIPT),
)


def html(
    template: str, desk: Desk | None, status: int = 200, headers: Mapping[str, str] | None = None, /, **facts: object
) -> Response:
    context: dict[str, object] = {"visit": None, "news": None, "desk": desk, "may": partial(may, desk)}
    if desk:
        context |= {"today": to_date(desk.today), "sections": sections(desk), "packs": PacksOnPage(desk)}
        facts = desk.shown(facts)
    page = _environment.get_template(template).render(context | facts)
    return Response(page.encode(errors="replace"), status, headers, "text/html; charset=utf-8")


def attachment(download: Download) -> Response:
    kinds = {"pdf": "application/pdf", "csv": "text/csv; charset=utf-8"}
    kind = kinds.get(
        download.name.rpartition(".")[2], "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    )
    return Response(
        download.data, media_type=kind, headers={"Content-Disposition": f'attachment; filename="{download.name}"'}
    )
