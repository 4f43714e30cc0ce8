"""The controller's reports, and the admin's pages."""

from collections.abc import Callable

from starlette.responses import Response

from planner.access import oversight
from planner.access.desk import Desk, Done, Right, Row
from planner.errors import InputError
from planner.web.problems import diagnose
from planner.web.rendering import url
from planner.web.visit import Then, Visit, action, attachment, page, submission

_MOST_ROWS = 400


def _asked(visit: Visit) -> tuple[str, str | None, str | None, str]:
    kind = "nervousness" if visit["report"] == "nervousness" else "costs"
    return kind, visit["since"] or None, visit["until"] or None, visit["by"] or "month"


@page("/reports")
def reports(visit: Visit) -> Response:
    visit.desk.require(Right.REPORT)
    kind, _, _, by = asked = _asked(visit)
    try:
        listing = oversight.report(visit.desk, *asked)
    except InputError as error:
        visit.status, visit.failure = diagnose(visit.request, error)
        listing = None
    chart = listing and oversight.report_chart(visit.desk, kind, listing, by)
    return visit.show(
        "reports.html", kind=kind, by=by, groupings=oversight.GROUPINGS, listing=listing, chart=chart, most=_MOST_ROWS
    )


@page("/reports/download")
def download(visit: Visit) -> Response:
    return attachment(oversight.report_file(visit.desk, *_asked(visit), visit["form"]))


@page("/runs")
def runs(visit: Visit) -> Response:
    desk = visit.desk
    return visit.show(
        "runs.html",
        runs=oversight.runs(desk, 14),
        night=oversight.last_night(desk),
        changes=oversight.changes(desk, 50),
    )


@page("/settings")
def settings(visit: Visit) -> Response:
    rows = oversight.settings(visit.desk)
    return visit.show("settings.html", rows=rows, stored={row["key"]: row["value"] for row in rows})


@action("/settings", settings)
def change_settings(desk: Desk, visit: Visit) -> Then:
    changes = visit.changed(row["key"] for row in oversight.settings(desk))
    if not changes:
        return Then("/settings", "Nothing was changed.")
    return Then("/settings", "Saved.", oversight.change_settings(desk, changes, visit.seen))


@page("/users")
def users(visit: Visit) -> Response:
    return _users(visit, None)


def _users(visit: Visit, done: Done | None, is_repeat: bool = False) -> Response:
    rows, hours = oversight.user_rows(visit.desk), oversight.LINK_HOURS
    return visit.show("users.html", rows=rows, roles=oversight.ROLES, done=done, is_repeat=is_repeat, hours=hours)


def _with_secret(visit: Visit, work: Callable[[Desk], Done]) -> Response:
    """A link or token is shown only here and now, since none is stored. A reload must not make another."""
    made: list[Done] = []

    def answer(desk: Desk) -> Row:
        made.append(work(desk))
        return {}

    visit.desk.once(visit.key, "form", answer)
    return _users(visit, made[0] if made else None, is_repeat=not made)


@submission("/users/add", users)
def add_user(visit: Visit) -> Response:
    said = visit["user"], visit["role"], visit.all("projects")
    return _with_secret(visit, lambda desk: oversight.add_user(desk, *said))


@page("/user")
def user_page(visit: Visit) -> Response:
    row = oversight.user(visit.desk, visit["user"])
    own = [one.name for one in visit.desk.projects if f"; {one.name}; " in f"; {row['projects']}; "]
    return visit.show("user.html", row=row, own=own, roles=oversight.ROLES)


@action("/user/change", user_page)
def change_user(desk: Desk, visit: Visit) -> Then:
    projects = visit.all("projects") if visit["role"] == "site" else []
    done = oversight.edit_user(
        desk, visit["user"], visit.seen, role=visit["role"], projects=projects, disabled=visit["disabled"] == "yes"
    )
    return Then("/users", f"Changed {done.row['user']}.", done)


@submission("/user/link", user_page)
def new_link(visit: Visit) -> Response:
    return _with_secret(visit, lambda desk: oversight.edit_user(desk, visit["user"], new_link=True))


@submission("/user/token", user_page)
def add_token(visit: Visit) -> Response:
    return _with_secret(visit, lambda desk: oversight.add_token(desk, visit["user"]))


@action("/user/revoke", user_page)
def revoke_tokens(desk: Desk, visit: Visit) -> Then:
    done = oversight.revoke_tokens(desk, visit["user"])
    return Then(url("/user", user=visit["user"]), f"Revoked {done.row['revoked']} token(s).", done)
