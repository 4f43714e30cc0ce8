"""One request for a page, and the form that came with it."""

import hashlib
import hmac
import json
import re
import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from starlette.datastructures import ImmutableMultiDict, UploadFile
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from planner.access.desk import Desk, as_text
from planner.access.downloads import Download
from planner.errors import InputError, Notice
from planner.service.results import Result
from planner.web.rendering import html, url

_LOCAL = re.compile(r"/(?![/\\])[!-~]*")


class Then(NamedTuple):
    """Where a form leads, and what is said there."""

    path: str
    message: str
    result: Result[Any] | None = None


@dataclass
class Visit:
    request: Request
    desk: Desk  # on the open pages, None
    given: ImmutableMultiDict[str, Any]
    seen: dict[str, str] = field(default_factory=dict)  # the fields as the form showed them
    failure: Notice | None = None
    status: int = 200
    page_path: str = ""  # of the page that a form is shown on again

    def __getitem__(self, name: str) -> str:
        value = self.given.get(name, "")
        return value if isinstance(value, str) else ""

    def all(self, name: str) -> list[str]:
        return [value for value in self.given.getlist(name) if isinstance(value, str) and value]

    def filled(self, *names: str) -> dict[str, Any]:
        return {name: self[name] for name in names if self[name].strip()}

    def changed(self, names: Iterable[str]) -> dict[str, Any]:
        """The fields that differ from what the form showed."""
        given = (name for name in names if name in self.given)
        return {name: self[name] for name in given if self[f"unit_of_{name}"] or not self.is_as_shown(name, "")}

    def is_as_shown(self, name: str, default: str | None = None) -> bool:
        """A browser sends its own line ends."""
        shown = self.seen.get(name, default)
        return shown is not None and self[name].replace("\r", "") == shown.replace("\r", "")

    def quantity(self, name: str = "quantity") -> str:
        """Many a phone's keypad has only a decimal comma. 1,000 stays as it is, to be asked about."""
        typed = self[name].replace(",", ".") if re.fullmatch(r"\s*\d+,\d\d?\s*", self[name]) else self[name]
        pack = self[f"unit_of_{name}"]
        if not (pack and typed.strip()):
            return typed
        return f"{typed.strip()}/{pack}" if name == "price" else f"{typed.strip()} {pack}"

    @property
    def project(self) -> str | None:
        """The one chosen, or else the user's usual one."""
        return self.desk.project(self["project"]).name if self["project"] else self.desk.usual_project

    def file(self) -> tuple[str, bytes]:
        upload = self.given.get("file")
        if not isinstance(upload, UploadFile) or not upload.filename:
            raise InputError("Choose a file.", code="missing_value", field="file")
        return upload.filename, upload.file.read()

    @property
    def back(self) -> str | None:
        return self["back"] if _LOCAL.fullmatch(self["back"]) else None

    @property
    def here(self) -> str:
        """For a form to come back to."""
        query = {name: value for name, value in self.request.query_params.items() if name != "done"}
        return url(self.request.scope["path"], **query) if self.request.method == "GET" else self.back or ""

    def next_page(self, cursor: str, name: str = "cursor") -> str:
        query = {key: value for key, value in self.request.query_params.items() if key != "done"}
        return url(self.page_path or self.request.scope["path"], **query | self.filled("project") | {name: cursor})

    @property
    def form_token(self) -> str:
        return hmac.new(self.request.state.secret.encode(errors="replace"), b"form", "sha256").hexdigest()

    def form(self, path: str) -> "Form":
        return Form(self, failed=bool(self.failure) and self.request.scope["path"] == path)

    def show(self, template: str, **facts: object) -> Response:
        news = self.desk.answer_to(self["done"]) if self.desk and self["done"] else None
        path = self.request.scope["path"]
        return html(template, self.desk, self.status, visit=self, path=path, news=news, **facts)

    @property
    def key(self) -> str:
        said = sorted((name, value) for name, value in self.given.multi_items() if isinstance(value, str))
        return hashlib.sha256(json.dumps([self.request.scope["path"], said]).encode()).hexdigest()[:32]

    def once(self, work: Callable[[Desk], Then]) -> Response:
        """The same form sent again, as by a double tap, gets the first answer. Sent with other values, it is new."""

        def answer(desk: Desk) -> dict[str, Any]:
            then = work(desk)
            warnings = [notice.text for notice in then.result.warnings] if then.result else []
            return {"path": then.path, "message": then.message, "warnings": warnings}

        kept = self.desk.once(self.key, "form", answer)
        path = self.back or kept["path"]
        return RedirectResponse(f"{path}{'&' if '?' in path else '?'}done={self.key}", 303)


def seen_in(sent: object) -> dict[str, str]:
    try:
        return {name: str(value) for name, value in json.loads(str(sent or "{}")).items()}
    except (ValueError, AttributeError, RecursionError):
        raise InputError("The form is damaged. Open the page again.", code="bad_form") from None


class Form(NamedTuple):
    visit: Visit
    failed: bool

    @staticmethod
    def new_key() -> str:
        return secrets.token_hex(12)

    @staticmethod
    def seen(row: dict[str, Any], names: Iterable[str]) -> str:
        return json.dumps({name: as_text(row[name]) for name in names})

    def value(self, name: str, stored: object = None) -> str:
        """What was typed; but where that is only what was shown, another's newer value."""
        is_typed = self.failed and name in self.visit.given and not self.visit.is_as_shown(name)
        return self.visit[name] if is_typed else as_text(stored)

    def error(self, name: str) -> str | None:
        failure = self.visit.failure if self.failed else None
        if failure and (failure.code, name) == ("long_overdue", "due"):  # more often a slip in the date than overdue
            return failure.text
        return next((one.text for one in (failure, *failure.details) if one.field == name), None) if failure else None


def attachment(download: Download) -> Response:
    kinds = {"pdf": "application/pdf", "csv": "text/csv; charset=utf-8"}
    kind = kinds.get(
        download.name.rpartition(".")[2], "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    )
    return Response(
        download.data, media_type=kind, headers={"Content-Disposition": f'attachment; filename="{download.name}"'}
    )
