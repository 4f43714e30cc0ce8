"""One request for a page, and the form that came with it."""

import hashlib
import hmac
import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from starlette.datastructures import ImmutableMultiDict, UploadFile
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from planner.access.desk import Desk
from planner.errors import InputError, Notice
from planner.fields import Field
from planner.progress import Stages, no_stages
from planner.service.results import Result
from planner.web.forms import Form
from planner.web.rendering import html, url

_LOCAL = re.compile(r"/(?![/\\])[!-~]*")
_DECIMAL_COMMA = re.compile(r"\s*\d[\d\s]*,\d\d?\s*")
_POINT_OR_THOUSANDS = re.compile(r"\s*[1-9][0-9]{0,2}\.[0-9]{3}\s*")
_ENVELOPE = ("token_of_form", "confirmed", "reconsider")  # these may differ when the same form is sent again


class Then(NamedTuple):
    """Where a form leads, and what is said there."""

    path: str
    message: str
    result: Result[Any] | None = None
    question: str | None = None  # to ask first, whatever the result
    was_previewed: bool = False  # so the person has seen the result's doubts

    @property
    def questions(self) -> list[str]:
        notices = self.result.warnings if self.result and not self.was_previewed else ()
        asked = [self.question, *(notice.question for notice in notices)]
        return [question for question in dict.fromkeys(asked) if question]


class UnconfirmedError(Exception):
    """Rolls back work that a person must be asked about. They are then asked about just what would be stored."""

    def __init__(self, questions: list[str]) -> None:
        self.questions = questions


@dataclass
class Visit:
    request: Request
    desk: Desk  # on the open pages, None
    path: str  # of the page, or of the form
    given: ImmutableMultiDict[str, Any]
    failure: Notice | None = None
    status: int = 200
    sent_back_to: str = ""  # the path of the page on which the form is shown again, with what was typed
    stage: Stages = no_stages
    doubts: list[str] = field(default_factory=list)  # about how the form was read, to be asked first
    seen: dict[str, str] = field(init=False)  # the fields as the form showed them

    def __post_init__(self) -> None:
        try:
            self.seen = {name: str(value) for name, value in json.loads(self["seen"] or "{}").items()}
        except (ValueError, AttributeError, RecursionError):
            raise InputError("The form is damaged. Open the page again.", code="bad_form") from None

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
        typed = self[name].replace(",", ".") if _DECIMAL_COMMA.fullmatch(self[name]) else self[name]
        if _POINT_OR_THOUSANDS.fullmatch(typed) and not self.is_as_shown(name):
            small, large = f"{Decimal(typed).normalize():f}", typed.strip().replace(".", " ")
            self.doubts.append(f"{typed.strip()} is read as {small}, and not as {large}.")
        pack = self[f"unit_of_{name}"]
        if not (pack and typed.strip()):
            return typed
        return f"{typed.strip()}/{pack}" if name.startswith("price") else f"{typed.strip()} {pack}"

    def terms(self, fields: Mapping[str, Field], typed: Iterable[str]) -> dict[str, Any]:
        """Those of the declared fields that are named, with their numbers read as any other."""
        return {name: self.quantity(name) if fields[name].is_decimal else self[name] for name in typed}

    def quantities(self) -> dict[str, str]:
        """On a form for many items: the names of the fields that are filled in, by item."""
        names = {name.removeprefix("quantity:"): name for name in self.given if name.startswith("quantity:")}
        names = ({self["item"]: "quantity"} if self["item"] else {}) | names
        return {item: name for item, name in names.items() if self[name].strip()}

    @property
    def project(self) -> str | None:
        """The one chosen, or else the user's usual one."""
        return self.desk.project(self["project"]).name if self["project"] else self.desk.usual_project

    def file(self) -> tuple[str, bytes]:
        upload = self.given.get("file")
        if not isinstance(upload, UploadFile) or not upload.filename:
            raise InputError("Choose a file.", code="missing_value", field="file")
        return upload.filename, upload.file.read()

    def _local(self, name: str) -> str:
        return self[name] if _LOCAL.fullmatch(self[name]) else ""

    @property
    def back(self) -> str:
        """Where the form should lead, in place of its usual page."""
        return self._local("back")

    @property
    def here(self) -> str:
        """The address of the page; or of the one that the form was on."""
        return self.with_query() if self.request.method == "GET" else self._local("from") or self.back

    def with_query(self, **changes: object) -> str:
        query = {name: value for name, value in self.request.query_params.items() if name != "done"}
        return url(self.sent_back_to or self.path, **query | self.filled("project") | changes)

    @property
    def form_token(self) -> str:
        return hmac.new(self.request.state.secret.encode(errors="replace"), b"form", "sha256").hexdigest()

    def form(self, path: str) -> Form:
        return Form(self, is_sent_back=bool(self.sent_back_to) and self.path == path)

    def show(self, template: str, headers: Mapping[str, str] | None = None, /, **facts: object) -> Response:
        facts.setdefault("news", self.desk.answer_to(self["done"]) if self.desk and self["done"] else None)
        return html(template, self.desk, self.status, headers, visit=self, path=self.path, **facts)

    @property
    def said(self) -> list[tuple[str, str]]:
        """All that the form holds, to be sent again."""
        return [
            (name, text) for name, text in self.given.multi_items() if isinstance(text, str) and name not in _ENVELOPE
        ]

    @property
    def key(self) -> str:
        return _digest([self.path, sorted(self.said)])

    def once(self, work: Callable[[Desk], Then]) -> Response:
        """The same form sent again, as by a double tap, gets the first answer. Sent with other values, it is new."""

        def answer(desk: Desk) -> dict[str, Any]:
            then = work(desk)
            can_be_asked = "confirmed" in self.given  # a program's own post has no such field
            questions = list(dict.fromkeys([*self.doubts, *then.questions]))
            if can_be_asked and questions and self["confirmed"] != _digest(questions):
                raise UnconfirmedError(questions)
            notices = then.result.warnings if then.result else ()
            warnings = [notice.text for notice in notices if not (can_be_asked and notice.question in then.questions)]
            return {"path": then.path, "message": then.message, "warnings": list(dict.fromkeys(warnings))}

        try:
            kept = self.desk.once(self.key, "form", answer)
        except UnconfirmedError as unconfirmed:
            return self.show("confirm.html", questions=unconfirmed.questions, confirmed=_digest(unconfirmed.questions))
        path = self.back or self.desk.shown(kept["path"])
        return RedirectResponse(f"{path}{'&' if '?' in path else '?'}done={self.key}", 303)


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:32]
