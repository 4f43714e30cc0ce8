"""An admin's users and settings."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from planner.access.desk import ADMINS, EVERYONE, Desk, Seen, UseCase, use_case
from planner.errors import InputError
from planner.service.commands import company, users
from planner.service.commands.users import SavedUser
from planner.service.queries import company as company_lists
from planner.service.results import Result

list_settings = UseCase(ADMINS, company_lists.list_settings)
list_users = UseCase(ADMINS, users.list_users)
user = UseCase(ADMINS, users.user_row)


class Token(NamedTuple):
    token: str | None  # none in the answer to a repeated request


class Revoked(NamedTuple):
    revoked: int


@use_case(EVERYONE)
def own_tokens(desk: Desk) -> int:
    return users.user_row(desk, desk.user).tokens


def settings_by_key(desk: Desk) -> dict[str, str]:
    return {row.key: row.value for row in list_settings(desk).rows}


@use_case(ADMINS)
def change_settings(desk: Desk, given: Mapping[str, object], seen: Seen = None) -> Result[dict[str, str]]:
    desk.require_unchanged("the settings", seen, settings_by_key(desk))
    result = company.change_settings(desk, given)
    return desk.done(f"changed {', '.join(result.value)} in", "the settings", result, settings_by_key(desk))


@use_case(ADMINS)
def add_user(desk: Desk, name: str, role: str, projects: list[str], reached_at: str) -> Result[SavedUser]:
    result = users.add_user(desk, name, role, projects, reached_at=reached_at)
    return desk.done("added", f"user {result.value.user}", result, result.value)


@use_case(ADMINS)
def edit_user(desk: Desk, /, name: str, seen: Seen = None, **changes: Any) -> Result[SavedUser]:
    now = user(desk, name)
    desk.require_unchanged(f"user {now.user}", seen, now)
    loses_access = changes.get("disabled") or changes.get("new_link") or (changes.get("role") or now.role) != now.role
    if now.user == desk.user and loses_access:
        raise InputError("That would lock you out. Have another admin do it.", code="own_account", field="role")
    result = users.edit_user(desk, name, **changes)
    return desk.done("changed", f"user {now.user}", result, result.value)


@use_case(ADMINS)
def add_token(desk: Desk, name: str) -> Result[Token]:
    name = user(desk, name).user
    result = users.add_token(desk, name)
    return desk.done("added a token for", f"user {name}", result, Token(result.value))


@use_case(ADMINS)
def revoke_tokens(desk: Desk, name: str) -> Result[Revoked]:
    name = user(desk, name).user
    result = users.revoke_token(desk, name)
    return desk.done("revoked the tokens of", f"user {name}", result, Revoked(result.value))
