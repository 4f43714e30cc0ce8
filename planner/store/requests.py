"""What the web app keeps of requests: their answers, their files, and who changed what."""

from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from planner.store import tables as t
from planner.store.bulk import equal_if_given, from_json, insert_one, to_json


class ChangeRow(NamedTuple):
    user: str
    at: str
    what: str
    subject: str


class Upload(NamedTuple):
    name: str
    data: bytes


class Answer(NamedTuple):
    request: str  # a hash
    content: Any


def earlier_answer(connection: Connection, user_id: int, key: str) -> Answer | None:
    row = connection.execute(select(*t.answers.c["request", "answer"]).filter_by(user_id=user_id, key=key)).first()
    return Answer(row.request, from_json(row.answer)) if row else None


def keep_answer(connection: Connection, user_id: int, key: str, answer: Answer, now: str) -> None:
    content = to_json(answer.content)
    insert_one(connection, t.answers, user_id=user_id, key=key, request=answer.request, answer=content, at=now)


def forget_answers(connection: Connection, before: str) -> None:
    connection.execute(t.answers.delete().where(t.answers.c.at < before))


def keep_upload(connection: Connection, user_id: int, key: str, upload: Upload, now: str, most_kept: int) -> None:
    """Each user's oldest make room."""
    uploads = t.uploads.c
    old = connection.scalars(
        select(uploads.id).filter_by(user_id=user_id).order_by(uploads.id.desc()).offset(most_kept - 1)
    )
    connection.execute(t.uploads.delete().where(uploads.id.in_(old.all())))
    insert_one(connection, t.uploads, user_id=user_id, key=key, at=now, **upload._asdict())


def kept_upload(connection: Connection, user_id: int, key: str) -> Upload | None:
    row = connection.execute(select(*t.uploads.c["name", "data"]).filter_by(user_id=user_id, key=key)).first()
    return Upload(row.name, row.data) if row else None


def forget_uploads(connection: Connection, before: str) -> None:
    connection.execute(t.uploads.delete().where(t.uploads.c.at < before))


def record_change(connection: Connection, change: ChangeRow) -> None:
    insert_one(connection, t.changes, user_name=change.user, at=change.at, what=change.what, subject=change.subject)


def latest_changes(connection: Connection, count: int, subject: str | None = None) -> list[ChangeRow]:
    changes = t.changes.c
    query = select(t.changes).where(equal_if_given(changes.subject, subject))
    rows = connection.execute(query.order_by(changes.id.desc()).limit(count))
    return [ChangeRow(user=row.user_name, at=row.at, what=row.what, subject=row.subject) for row in rows]
