"""Users, their credentials, and attempts to log in. Moments are ISO text in UTC, which sorts as time does."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, func, select

from planner.store import tables as t
from planner.store.bulk import (
    append_records,
    append_rows,
    fetch,
    from_json,
    insert_one,
    to_json,
    update_records,
    update_rows,
)
from planner.store.catalogue import key_of

_USER, _CREDENTIAL = t.users.c, t.credentials.c


class User(NamedTuple):
    id: int  # 0 until stored
    name: str
    role: str
    projects: tuple[int, ...] = ()
    disabled: bool = False
    password: str | None = None
    last_project_id: int | None = None


def _find(connection: Connection, *conditions: ColumnElement[bool]) -> list[User]:
    rows = connection.execute(select(*_USER[User._fields]).where(*conditions).order_by(_USER.key))
    return [User(*row)._replace(projects=tuple(from_json(row.projects))) for row in rows]


def all_users(connection: Connection) -> list[User]:
    return _find(connection)


def user_called(connection: Connection, name: str) -> User | None:
    return next(iter(_find(connection, _USER.key == key_of(name))), None)


def holder_of(connection: Connection, kind: str, digest: str, now: str) -> User | None:
    """None too if the credential has expired, or the user is disabled."""
    valid = _CREDENTIAL.expires_at.is_(None) | (_CREDENTIAL.expires_at > now)
    holder = select(_CREDENTIAL.user_id).where(_CREDENTIAL.digest == digest, _CREDENTIAL.kind == kind, valid)
    return next(iter(_find(connection, _USER.id == holder.scalar_subquery(), ~_USER.disabled)), None)


def save_user(connection: Connection, user: User) -> User:
    if user.id:
        update_records(connection, t.users, [user], projects=_projects)
        return user
    (user_id,) = append_records(connection, t.users, [user], projects=_projects, key=lambda new: key_of(new.name))
    return user._replace(id=user_id)


def _projects(user: User) -> str:
    return to_json(user.projects)


def remember_project(connection: Connection, user_id: int, project_id: int) -> None:
    update_rows(connection, t.users, ["last_project_id"], [(project_id, user_id)])


def add_credential(
    connection: Connection, user_id: int, kind: str, digest: str, now: str, expires_at: str | None
) -> None:
    connection.execute(t.credentials.delete().where(_CREDENTIAL.expires_at < now))
    insert_one(
        connection, t.credentials, user_id=user_id, kind=kind, digest=digest, created_at=now, expires_at=expires_at
    )


def drop_credentials(connection: Connection, user_id: int, kinds: Collection[str]) -> int:
    return connection.execute(
        t.credentials.delete().where(_CREDENTIAL.user_id == user_id, _CREDENTIAL.kind.in_(kinds))
    ).rowcount


def drop_credential(connection: Connection, kind: str, digest: str) -> int:
    return connection.execute(t.credentials.delete().filter_by(kind=kind, digest=digest)).rowcount


def credential_counts(connection: Connection, kind: str) -> dict[int, int]:
    """By user."""
    return dict(
        fetch(connection, select(_CREDENTIAL.user_id, func.count()).filter_by(kind=kind).group_by(_CREDENTIAL.user_id))
    )


def attempts_since(connection: Connection, digest: str, since: str) -> int:
    return connection.scalar(select(func.count()).where(t.attempts.c.digest == digest, t.attempts.c.at > since)) or 0


def addresses_of_attempts(connection: Connection, digest: str, since: str) -> list[str]:
    """One for each attempt."""
    query = select(t.attempts.c.address).where(t.attempts.c.digest == digest, t.attempts.c.at > since)
    return [address or "" for address in connection.scalars(query.order_by(t.attempts.c.id))]


def addresses_with_attempts(connection: Connection, least: int, since: str) -> list[str]:
    """Those with so many under one digest."""
    attempt = t.attempts.c
    query = select(attempt.address).where(attempt.at > since, attempt.address.is_not(None))
    return sorted(
        set(connection.scalars(query.group_by(attempt.digest, attempt.address).having(func.count() >= least)))
    )


def note_attempts(connection: Connection, digests: Collection[str], address: str, now: str, forget_before: str) -> None:
    connection.execute(t.attempts.delete().where(t.attempts.c.at <= forget_before))
    append_rows(connection, t.attempts, ("digest", "address", "at"), [(digest, address, now) for digest in digests])


def forget_attempts(connection: Connection, digest: str, *, only_last: bool = False) -> None:
    last = select(func.max(t.attempts.c.id)).filter_by(digest=digest).correlate(None).scalar_subquery()
    connection.execute(
        t.attempts.delete().where(t.attempts.c.id == last if only_last else t.attempts.c.digest == digest)
    )
