"""Passwords and sessions."""

import threading
import unicodedata
from contextlib import suppress
from datetime import timedelta
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from planner.errors import InputError
from planner.roles import SITE
from planner.service import credentials, values
from planner.service.credentials import LINK, SESSION, digest, now
from planner.store import Connection
from planner.store.catalogue import key_of
from planner.store.database import Database
from planner.store.requests import ChangeRow, record_change
from planner.store.users import (
    User,
    attempts_since,
    drop_credential,
    drop_credentials,
    forget_attempts,
    note_attempts,
    save_user,
    user_called,
)

SHORTEST_PASSWORD, _LONGEST_PASSWORD = 12, 128
_TRIES_FOR_A_NAME, _TRIES_FROM_AN_ADDRESS, _THROTTLE = 5, 50, timedelta(minutes=15)
_hasher = PasswordHasher()
_hashing = threading.Semaphore(2)  # each hash takes 64 MB


def session_life(user: User) -> timedelta:
    return timedelta(days=14) if user.role == SITE else timedelta(hours=12)


def log_in(database: Database, name: str, password: str, address: str) -> str:
    """Returns a new session's secret."""
    user = _verified(database, name, password, address)
    with database.writing() as connection:
        _require_same(connection, user)
        return credentials.issue(connection, user, SESSION, session_life(user))


def log_out(database: Database, session: str) -> None:
    with database.writing() as connection:
        drop_credential(connection, SESSION, digest(session))


def invited(database: Database, link: str) -> User:
    """The user whom the link is for."""
    with database.reading() as connection:
        return _invited(connection, link)


def set_password(database: Database, link: str, password: str) -> str:
    """Uses up the link, and returns a new session's secret."""
    hashed = _hashed(password, invited(database, link))
    with database.writing() as connection:
        return _store_password(connection, _invited(connection, link), hashed)


def change_password(database: Database, name: str, current: str, password: str, address: str) -> str:
    """Ends every session, and returns a new one's secret."""
    try:
        user = _verified(database, name, current, address)
    except InputError as error:
        raise InputError(str(error), code=error.code, field="current") from None
    hashed = _hashed(password, user)
    with database.writing() as connection:
        _require_same(connection, user)
        return _store_password(connection, user, hashed)


def _invited(connection: Connection, link: str) -> User:
    if user := credentials.holder(connection, LINK, link):
        return user
    text = "This link has been used, or has expired. Log in if you have a password, or ask your admin for a new link."
    raise InputError(text, code="bad_link")


def _wrong() -> InputError:
    return InputError("The name or the password is wrong.", code="wrong_password", field="password")


def _require_same(connection: Connection, user: User) -> None:
    """Hashing takes a while, in which the user may have been disabled."""
    stored = user_called(connection, user.name)
    if not stored or stored._replace(last_project_id=user.last_project_id) != user:
        raise _wrong()


def _verified(database: Database, name: str, password: str, address: str) -> User:
    """An attempt counts before it is judged, so that many at once gain nothing. An unknown name fares the same."""
    name = values.name(name, "user")
    by_name, by_address = _by_name(name), digest(f"address {address}")
    with database.reading() as connection:  # first without the write lock, so that a flood holds up no writer
        _require_tries_left(connection, by_name, by_address)
    with database.writing() as connection:
        _require_tries_left(connection, by_name, by_address)
        note_attempts(connection, [by_name, by_address], now(), now(-_THROTTLE))
        user = user_called(connection, name)
    is_right = False
    with _hashing, suppress(VerificationError):
        is_right = _hasher.verify((user and user.password) or _nobodys_hash(), _normal(password))
    if not (is_right and user and user.password) or user.disabled:
        raise _wrong()
    with database.writing() as connection:
        forget_attempts(connection, by_name)
        forget_attempts(connection, by_address, only_last=True)
    return user


def _by_name(name: str) -> str:
    return digest(f"name {key_of(name)}")


def _require_tries_left(connection: Connection, by_name: str, by_address: str) -> None:
    for key, most in ((by_name, _TRIES_FOR_A_NAME), (by_address, _TRIES_FROM_AN_ADDRESS)):
        if attempts_since(connection, key, now(-_THROTTLE)) >= most:
            raise InputError("Too many attempts. Wait a quarter of an hour.", code="too_many_attempts")


@cache
def _nobodys_hash() -> str:
    return _hasher.hash("")


def _normal(password: str) -> bytes:
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


def _hashed(password: str, user: User) -> str:
    from zxcvbn import zxcvbn  # its word lists are slow to load

    if not SHORTEST_PASSWORD <= len(password) <= _LONGEST_PASSWORD:
        text = f"A password has {SHORTEST_PASSWORD} to {_LONGEST_PASSWORD} characters. A few words make a good one."
        raise InputError(text, code="weak_password", field="password")
    with _hashing:
        if zxcvbn(password[:64], [user.name, "planner"])["score"] < 2:
            text = "That password is common, or easy to guess. A few unrelated words make a good one."
            raise InputError(text, code="weak_password", field="password")
        return _hasher.hash(_normal(password))


def _store_password(connection: Connection, user: User, hashed: str) -> str:
    save_user(connection, user._replace(password=hashed))
    drop_credentials(connection, user.id, [SESSION, LINK])
    forget_attempts(connection, _by_name(user.name))
    record_change(connection, ChangeRow(user.name, now(), "set the password of", f"user {user.name}"))
    return credentials.issue(connection, user, SESSION, session_life(user))
