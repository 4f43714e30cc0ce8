"""Who may use the web app, in which role, and with which tokens."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from planner.errors import InputError, Notice
from planner.roles import LINK_HOURS, ROLES, SITE
from planner.service import credentials, values
from planner.service.actor import Actor, Transaction
from planner.service.credentials import DEVICE, LINK, SESSION, TOKEN
from planner.service.names import Places, unknown
from planner.service.results import Listing, Result
from planner.service.settings import SETTINGS
from planner.service.throttle import lift_address_locks, lift_lock, locked_addresses, locked_from
from planner.store.books import update_books
from planner.store.catalogue import project_names
from planner.store.users import (
    User,
    all_users,
    credential_counts,
    drop_credential,
    drop_credentials,
    save_user,
    user_called,
)


class SavedUser(NamedTuple):
    user: str
    link: str | None  # where the person sets a password


class UserRow(NamedTuple):
    user: str
    role: str
    projects: str | None
    disabled: bool
    has_password: bool
    tokens: int
    locked: bool  # by wrong passwords, on devices that the user has not logged in on
    locked_from: str | None  # the addresses that they came from


def _find(tx: Transaction, name: str) -> User:
    if user := user_called(tx.connection, values.name(name, "user")):
        return user
    raise unknown("user", name)


def _with_role(tx: Transaction, user: User, role: str, projects: Sequence[str] | None) -> User:
    if role not in ROLES:
        text = f"There is no role {role!r}. Choose one of: {', '.join(ROLES)}."
        raise InputError(text, code="bad_choice", field="role", choices=ROLES)
    if projects and role != SITE:
        text = f"A {role} sees every project. Give projects only to a site user."
        raise InputError(text, code="projects_for_site", field="projects")
    places = Places(tx)
    own = user.projects if projects is None else tuple(sorted({places.project(name).id for name in projects}))
    if role == SITE and not own:
        tx.warn(f"{user.name} has no project, and so sees no demand, delivery or stock.", "no_project", "projects")
    return user._replace(role=role, projects=own if role == SITE else ())


def _link(tx: Transaction, user: User, reached_at: str | None) -> str:
    """Until the setting is given, the link leads to where the app was reached just now, or was last started."""
    site = tx.settings["web_url"]
    if site == SETTINGS["web_url"].default:
        site = reached_at or tx.books.served_at or site
    drop_credentials(tx.connection, user.id, [LINK])
    secret = credentials.issue(tx.connection, user, LINK, timedelta(hours=LINK_HOURS))
    return f"{site}/set-password?token={secret}"


def note_address(actor: Actor, address: str) -> None:
    """Where the web app is being served."""
    with actor.reading() as tx:
        is_news = address != (tx.books.served_at or SETTINGS["web_url"].default)
    if is_news:
        with actor.database.writing() as connection:
            update_books(connection, served_at=address)


def add_user(
    actor: Actor, name: str, role: str, projects: Sequence[str] = (), *, reached_at: str | None = None
) -> Result[SavedUser]:
    name = values.name(name, "user")
    with actor.writing() as tx:
        if taken := user_called(tx.connection, name):
            raise InputError(f"There is a user {taken.name} already. Edit that one.", code="user_exists", field="user")
        user = save_user(tx.connection, _with_role(tx, User(0, name, role), role, projects))
        return tx.result(SavedUser(name, _link(tx, user, reached_at)))


def edit_user(
    actor: Actor,
    name: str,
    *,
    role: str | None = None,
    projects: Sequence[str] | None = None,
    disabled: bool | None = None,
    new_link: bool = False,
    unlock: bool = False,
    reached_at: str | None = None,
) -> Result[SavedUser]:
    """`projects` replace the user's. `new_link` also ends the password and the sessions."""
    if role is None and projects is None and disabled is None and not (new_link or unlock):
        raise InputError("Nothing to change. Give a role or projects, for example.", code="nothing_to_change")
    with actor.writing() as tx:
        user = _find(tx, name)
        user = _with_role(tx, user, role or user.role, projects)
        if disabled is not None:
            user = user._replace(disabled=disabled)
        if new_link:
            user = user._replace(password=None)
        if user.disabled and new_link:
            raise InputError(f"{user.name} is disabled. Enable the user first.", code="user_disabled", field="disabled")
        if user.disabled:
            drop_credentials(tx.connection, user.id, [SESSION, LINK, DEVICE, TOKEN])
        elif new_link:
            drop_credentials(tx.connection, user.id, [SESSION, LINK, DEVICE])
        if unlock:
            lift_lock(tx.connection, user.name)
            lift_address_locks(tx.connection)  # the user may be at any of them
        save_user(tx.connection, user)
        return tx.result(SavedUser(user.name, _link(tx, user, reached_at) if new_link else None))


def add_token(actor: Actor, name: str) -> Result[str]:
    with actor.writing() as tx:
        if (user := _find(tx, name)).disabled:
            raise InputError(f"{user.name} is disabled. Enable the user first.", code="user_disabled", field="user")
        return tx.result(credentials.issue(tx.connection, user, TOKEN, None))


def revoke_token(actor: Actor, token_or_user: str) -> Result[int]:
    """One token, or all of a user's. Returns how many."""
    with actor.writing() as tx:
        if count := drop_credential(tx.connection, TOKEN, credentials.digest(token_or_user.strip())):
            return tx.result(count)
        if user := user_called(tx.connection, values.name(token_or_user, "user")):
            return tx.result(drop_credentials(tx.connection, user.id, [TOKEN]))
    raise InputError("That is neither a token in use nor a user. Check it.", code="unknown_token", field="token")


def list_users(actor: Actor) -> Listing[UserRow]:
    with actor.reading() as tx:
        warnings = [
            Notice(
                f"Wrong passwords have locked the address {address}, where only known devices get in. "
                "Lifting any user's lock lifts this one too.",
                "address_locked",
            )
            for address in locked_addresses(tx.connection)
        ]
        return Listing(UserRow, _rows(tx, all_users(tx.connection)), warnings)


def user_row(actor: Actor, name: str) -> UserRow:
    with actor.reading() as tx:
        return _rows(tx, [_find(tx, name)])[0]


def _rows(tx: Transaction, users: list[User]) -> list[UserRow]:
    names, tokens = project_names(tx.connection), credential_counts(tx.connection, TOKEN)
    locks = {user.id: locked_from(tx.connection, user.name) for user in users}
    return [
        UserRow(
            user=user.name,
            role=user.role,
            projects="; ".join(sorted(names[own] for own in user.projects)) or None,
            disabled=user.disabled,
            has_password=bool(user.password),
            tokens=tokens.get(user.id, 0),
            locked=bool(locks[user.id]),
            locked_from=", ".join(locks[user.id]) or None,
        )
        for user in users
    ]
