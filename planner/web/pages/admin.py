"""Setting up, settings and users."""

from typing import Any

from starlette.responses import Response

from planner.access import admin, plans
from planner.access.desk import Desk, Work
from planner.roles import ADMIN, BUYER, CONTROLLER, LINK_HOURS, SITE
from planner.service.results import Result
from planner.web.lists import in_memory, show_list
from planner.web.pages.routes import action, page, submission
from planner.web.rendering import origin, url
from planner.web.settings_form import GROUPS, fields_for
from planner.web.visit import Then, Visit
from planner.web.wording import counted

_ROLES = {
    SITE: "Site: asks, receives and counts, for its own projects",
    BUYER: "Buyer: all daily work, everywhere",
    CONTROLLER: "Controller: reads everything, changes nothing",
    ADMIN: "Admin: everything, with users and settings",
}


@page("/settings", admin.change_settings)
def settings(visit: Visit) -> Response:
    stored = admin.settings_by_key(visit.desk)
    return visit.show("settings.html", stored=stored, fields=fields_for(stored), groups=GROUPS)


@page("/setup", admin.change_settings)
def setup(visit: Visit) -> Response:
    desk, stored = visit.desk, admin.settings_by_key(visit.desk)
    ready, can_mail = plans.how_ready(desk), plans.can_mail(desk)
    return visit.show("setup.html", stored=stored, fields=fields_for(stored), ready=ready, can_mail=can_mail)


def change_settings(desk: Desk, visit: Visit) -> Then:
    if not (changes := visit.changed(admin.settings_by_key(desk))):
        return Then(visit.path, "Nothing was changed.")
    changes |= {key: visit.quantity(key) for key in changes if key.endswith(("_cost", "_rate", "_share", "_value"))}
    return Then(visit.path, "Saved.", admin.change_settings(desk, changes, visit.seen))


action("/settings", admin.change_settings, settings)(change_settings)
action("/setup", admin.change_settings, setup)(change_settings)


@page("/users", admin.list_users)
def users(visit: Visit) -> Response:
    return _users(visit)


def _users(visit: Visit, done: Result[Any] | None = None, is_repeat: bool = False) -> Response:
    listing = admin.list_users(visit.desk)
    rows = listing.as_dicts()
    return show_list(
        visit,
        "users.html",
        in_memory(visit, rows, ("user", "role", "projects")),
        locked=[row for row in rows if row["locked"]],
        locked_addresses=listing.warnings,
        roles=_ROLES,
        done=done,
        is_repeat=is_repeat,
        hours=LINK_HOURS,
    )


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
    name, role, projects = visit["user"], visit["role"], visit.all("projects")
    return _with_secret(visit, lambda desk: admin.add_user(desk, name, role, projects, origin(visit.request)))


@page("/user", admin.user)
def user_page(visit: Visit) -> Response:
    row = admin.user(visit.desk, visit["user"])
    own = [name for name in visit.desk.project_names if f"; {name}; " in f"; {row.projects}; "]
    return visit.show("user.html", row=row, own=own, roles=_ROLES)


@action("/user/change", admin.edit_user, user_page)
def change_user(desk: Desk, visit: Visit) -> Then:
    projects = visit.all("projects") if visit["role"] == SITE else []
    result = admin.edit_user(
        desk, visit["user"], visit.seen, role=visit["role"], projects=projects, disabled=visit["disabled"] == "yes"
    )
    return Then("/users", f"Changed {result.value.user}.", result)


@submission("/user/link", admin.edit_user, user_page)
def new_link(visit: Visit) -> Response:
    name, reached_at = visit["user"], origin(visit.request)
    return _with_secret(visit, lambda desk: admin.edit_user(desk, name, new_link=True, reached_at=reached_at))


@action("/user/unlock", admin.edit_user, user_page)
def unlock(desk: Desk, visit: Visit) -> Then:
    result = admin.edit_user(desk, visit["user"], unlock=True)
    return Then("/users", "The lock is lifted.", result)


@submission("/user/token", admin.add_token, user_page)
def add_token(visit: Visit) -> Response:
    return _with_secret(visit, lambda desk: admin.add_token(desk, visit["user"]))


@action("/user/revoke", admin.revoke_tokens, user_page)
def revoke_tokens(desk: Desk, visit: Visit) -> Then:
    result = admin.revoke_tokens(desk, visit["user"])
    tokens = counted(result.value.revoked, "API token")
    question = f"This ends {tokens}. Programs that use one stop working."
    return Then(url("/user", user=visit["user"]), f"Ended {tokens}.", result, question)
