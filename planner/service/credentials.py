"""Secrets that stand for a user. Each is shown once, and only its hash is stored."""

import hashlib
import secrets
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from planner.roles import SITE
from planner.service.values import moment
from planner.store import Connection
from planner.store.database import Database
from planner.store.users import User, add_credential, holder_of

SESSION, TOKEN, LINK, DEVICE = "session", "token", "link", "device"


def now(later: timedelta = timedelta(0)) -> str:
    """By the clock, whatever the business date."""
    return moment(datetime.now(UTC) + later)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="surrogatepass")).hexdigest()


def issue(connection: Connection, user: User, kind: str, lasts: timedelta | None) -> str:
    secret = f"pl{kind[0]}_{secrets.token_urlsafe(32)}"
    add_credential(connection, user.id, kind, digest(secret), now(), now(lasts) if lasts else None)
    return secret


class Holder(NamedTuple):
    """A user who has shown a secret."""

    id: int
    name: str
    role: str
    projects: tuple[int, ...] | None  # None for all
    last_project_id: int | None


def identify(database: Database, kind: str, secret: str) -> Holder | None:
    with database.reading() as connection:
        user = holder(connection, kind, secret)
    if user is None:
        return None
    return Holder(user.id, user.name, user.role, user.projects if user.role == SITE else None, user.last_project_id)


def holder(connection: Connection, kind: str, secret: str) -> User | None:
    return holder_of(connection, kind, digest(secret), now())
