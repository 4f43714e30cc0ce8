"""Settings and users."""

from typing import Any

from starlette.responses import Response

from planner.access import admin
from planner.access.desk import Desk, Work
from planner.roles import LINK_HOURS, ROLES, SITE
from planner.service.results import Result
from planner.web.pages.routes import action, page, submission
from planner.web.rendering import url
from planner.web.visit import Then, Visit


@page("/settings", admin.change_settings)
def settings(visit: Visit) -> Response:
    return visit.show(
        "settings.html", rows=admin.list_settings(visit.desk).rows, stored=admin.settings_by_key(visit.desk)
    )


@action("/settings", admin.change_settings, settings)
def change_settings(desk: Desk, visit: Visit) -> Then:
    if not (changes := visit.changed(admin.settings_by_key(desk))):
        return Then("/settings", "Nothing was changed.")
    return Then("/settings", "Saved.", admin.change_settings(desk, changes, visit.seen))


@page("/users", admin.list_users)
def users(visit: Visit) -> Response:
    return _users(visit)


def _users(visit: Visit, done: Result[Any] | None = None, is_repeat: bool = False) -> Response:
    rows = admin.list_users(visit.desk).rows
    return visit.show("users.html", rows=rows, roles=ROLES, done=done, is_repeat=is_repeat, hours=LINK_HOURS)


def _with_secret(visit: Visit, work: Work[Any]) -> Response:
    """A link or token is shown only here and now, since none is stored. A reload must not make another."""
    made = None

    def keep_nothing(desk: Desk) -> dict[str, Any]:
        nonlocal made
        made = work(desk)
        return {}

    visit.desk.once(visit.key, "form", keep_nothing)
    return _users(visit, made, is_repeat=made is None)


@submission("/users/add", admin.add_user, users)
def add_user(visit: Visit) -> Response:
    return _with_secret(visit, lambda desk: admin.add_user(desk, visit["user"], visit["role"], visit.all("projects")))


@page("/user", admin.user)
def user_page(visit: Visit) -> Response:
    row = admin.user(visit.desk, visit["user"])
    own = [name for name in visit.desk.project_names if f"; {name}; " in f"; {row.projects}; "]
    return visit.show("user.html", row=row, own=own, roles=ROLES)


@action("/user/change", admin.edit_user, user_page)
def change_user(desk: Desk, visit: Visit) -> Then:
    projects = visit.all("projects") if visit["role"] == SITE else []
    result = admin.edit_user(
        desk, visit["user"], visit.seen, role=visit["role"], projects=projects, disabled=visit["disabled"] == "yes"
    )
    return Then("/users", f"Changed {result.value.user}.", result)


@submission("/user/link", admin.edit_user, user_page)
def new_link(visit: Visit) -> Response:
    return _with_secret(visit, lambda desk: admin.edit_user(desk, visit["user"], new_link=True))


@submission("/user/token", admin.add_token, user_page)
def add_token(visit: Visit) -> Response:
    return _with_secret(visit, lambda desk: admin.add_token(desk, visit["user"]))


@action("/user/revoke", admin.revoke_tokens, user_page)
def revoke_tokens(desk: Desk, visit: Visit) -> Then:
    result = admin.revoke_tokens(desk, visit["user"])
    return Then(url("/user", user=visit["user"]), f"Revoked {result.value.revoked} token(s).", result)
