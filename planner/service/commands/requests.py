"""What is kept of a logged-in user's requests: their answers, their files, and who changed what."""

import secrets
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeVar

from planner.errors import InputError
from planner.service import values
from planner.service.credentials import digest, now
from planner.service.viewer import Viewer
from planner.store import requests
from planner.store.requests import Answer, ChangeRow, Upload
from planner.store.users import remember_project

_ANSWERS_KEPT = timedelta(days=30)
_UPLOADS_KEPT, _UPLOADS_FOR_EACH = timedelta(days=1), 5
_Viewer = TypeVar("_Viewer", bound=Viewer)


def once(viewer: _Viewer, key: str | None, request: str, work: Callable[[_Viewer], Any]) -> Any:
    """Do the work and keep its answer under the key, in one transaction; or give the answer kept."""
    with viewer.together(writing=True) as joined, joined.reading() as tx:
        if key and (earlier := requests.earlier_answer(tx.connection, viewer.account.id, digest(key))):
            if earlier.request != request:
                text = "That key was used for another request. Give each request its own."
                raise InputError(text, code="key_reused", field="Idempotency-Key")
            return earlier.content
        content = work(joined)
        if key:
            requests.forget_answers(tx.connection, now(-_ANSWERS_KEPT))
            requests.keep_answer(tx.connection, viewer.account.id, digest(key), Answer(request, content), now())
        return content


def answer_to(viewer: Viewer, key: str) -> Any:
    with viewer.database.reading() as connection:
        earlier = requests.earlier_answer(connection, viewer.account.id, digest(key))
    return earlier.content if earlier else None


def keep_upload(viewer: Viewer, name: str, data: bytes) -> str:
    """Between its preview and its import. Returns its key."""
    key, upload = secrets.token_hex(16), Upload(values.text(name[-200:], "file"), data)
    with viewer.database.writing() as connection:
        requests.forget_uploads(connection, now(-_UPLOADS_KEPT))
        requests.keep_upload(connection, viewer.account.id, key, upload, now(), _UPLOADS_FOR_EACH)
    return key


def kept_upload(viewer: Viewer, key: str) -> Upload:
    with viewer.database.reading() as connection:
        if upload := requests.kept_upload(connection, viewer.account.id, values.text(key, "upload")):
            return upload
    raise InputError("That file is no longer kept. Upload it again.", code="not_found", field="file")


def note_project(viewer: Viewer, name: str | None) -> None:
    """So that the user's next form starts with it."""
    project = viewer.known_project(name) if name else None
    if project and project.id != viewer.account.last_project_id:
        with viewer.database.writing() as connection:
            remember_project(connection, viewer.account.id, project.id)


def note_change(viewer: Viewer, what: str, subject: str) -> None:
    with viewer.database.writing() as connection:
        requests.record_change(connection, ChangeRow(viewer.user, now(), what, subject))


def latest_changes(viewer: Viewer, count: int, subject: str | None = None) -> list[ChangeRow]:
    with viewer.database.reading() as connection:
        return requests.latest_changes(connection, count, subject)
