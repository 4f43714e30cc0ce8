"""Passwords and sessions."""

import logging
import threading
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from functools import cache
from typing import NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from planner.errors import InputError, renaming_fields
from planner.roles import SITE
from planner.service import credentials, values
from planner.service.credentials import DEVICE, LINK, SESSION, TOKEN, digest, now
from planner.service.throttle import Allowance, lift_lock
from planner.store import Connection
from planner.store.database import Database
from planner.store.requests import ChangeRow, record_change
from planner.store.users import User, all_users, drop_credential, drop_credentials, save_user, user_called

log = logging.getLogger("planner")

SHORTEST_PASSWORD, _LONGEST_PASSWORD = 12, 128
DEVICE_LIFE = timedelta(days=365)
_hasher = PasswordHasher()
_hashing = threading.Semaphore(2)  # each hash takes 64 MB
_judging = threading.Lock()  # some passwords take seconds, which no log-in should wait for


class Entry(NamedTuple):
    """The secrets of someone who has got in."""

    session: str
    device: str


def session_life(user: User) -> timedelta:
    return timedelta(days=14) if user.role == SITE else timedelta(hours=12)


def has_users(database: Database) -> bool:
    with database.reading() as connection:
        return bool(all_users(connection))


def log_in(database: Database, name: str, password: str, address: str, devices: Sequence[str] = ()) -> Entry:
    """`devices` are the secrets that earlier log-ins left in this browser."""
    name = values.name(name, "user")
    with database.reading() as connection:
        named = user_called(connection, name)
        device = next((one for one in devices if named and credentials.holder(connection, DEVICE, one) == named), None)
    allowance = Allowance.of_holder(device) if device else Allowance.of_stranger(name, address)
    user = _verified(database, name, password, address, allowance)
    with database.writing() as connection:
        _require_same(connection, user)
        allowance.refund(connection)
        entry = _enter(connection, user, device)
    log.info("%s logged in from %s", user.name, address)
    return entry


def _enter(connection: Connection, user: User, device: str | None = None) -> Entry:
    session = credentials.issue(connection, user, SESSION, session_life(user))
    return Entry(session, device or credentials.issue(connection, user, DEVICE, DEVICE_LIFE))


def log_out(database: Database, session: str) -> None:
    with database.writing() as connection:
        drop_credential(connection, SESSION, digest(session))


def invited(database: Database, link: str) -> User:
    """The user whom the link is for."""
    with database.reading() as connection:
        return _invited(connection, link)


def set_password(database: Database, link: str, password: str, address: str) -> Entry:
    """Uses up the link."""
    hashed = _hashed(password, invited(database, link))
    with database.writing() as connection:
        return _store_password(connection, _invited(connection, link), hashed, address)


def change_password(
    database: Database, name: str, current: str, password: str, address: str, *, session: str, end_tokens: bool
) -> Entry:
    """Ends every session, and forgets every other device."""
    allowance = Allowance.of_holder(session)
    with renaming_fields({"password": "current"}):
        user = _verified(database, name, current, address, allowance)
    with database.writing() as connection:
        allowance.refund(connection)
    hashed = _hashed(password, user)
    with database.writing() as connection:
        _require_same(connection, user)
        if end_tokens:
            drop_credentials(connection, user.id, [TOKEN])
        return _store_password(connection, user, hashed, address)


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


def _verified(database: Database, name: str, password: str, address: str, allowance: Allowance) -> User:
    """An attempt counts before it is judged, so that many at once gain nothing. An unknown name fares the same."""
    with database.reading() as connection:  # first without the write lock, so that a flood holds up no writer
        user = user_called(connection, name)
        who = user.name if user else "an unknown name"  # which may be a password, typed in the wrong box
        try:
            allowance.require_tries_left(connection)
        except InputError:
            log.warning("Locked out: %s from %s", who, address)
            raise
    with database.writing() as connection:
        allowance.spend(connection, address)
    is_right = False
    with _hashing, suppress(VerificationError):
        is_right = _hasher.verify((user and user.password) or _nobodys_hash(), _as_bytes(_normal(password)))
    if not (is_right and user and user.password) or user.disabled:
        log.warning("Failed log-in: %s from %s", who, address)
        raise _wrong()
    return user


@cache
def _nobodys_hash() -> str:
    return _hasher.hash("")


def _normal(password: str) -> str:
    return unicodedata.normalize("NFKC", password)


def _as_bytes(password: str) -> bytes:
    return password.encode(errors="surrogatepass")


def _hashed(typed: str, user: User) -> str:
    """It is judged as it is stored, or `password1234` in wide letters would pass."""
    from zxcvbn import zxcvbn  # its word lists are slow to load

    password = _normal(typed)
    if not SHORTEST_PASSWORD <= len(password) <= _LONGEST_PASSWORD:
        text = f"A password has {SHORTEST_PASSWORD} to {_LONGEST_PASSWORD} characters. A few words make a good one."
        raise InputError(text, code="weak_password", field="password")
    with _judging:
        if zxcvbn(password[:64], [_normal(user.name), "planner"])["score"] < 2:
            text = "That password is common, or easy to guess. A few unrelated words make a good one."
            raise InputError(text, code="weak_password", field="password")
    with _hashing:
        return _hasher.hash(_as_bytes(password))


def _store_password(connection: Connection, user: User, hashed: str, address: str) -> Entry:
    save_user(connection, user._replace(password=hashed))
    drop_credentials(connection, user.id, [SESSION, LINK, DEVICE])
    lift_lock(connection, user.name)
    record_change(connection, ChangeRow(user.name, now(), "set the password of", f"user {user.name}"))
    log.info("%s set a password from %s", user.name, address)
    return _enter(connection, user)
