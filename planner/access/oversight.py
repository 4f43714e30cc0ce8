"""A controller's reports, and an admin's users and settings."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from planner.access.buying import Download, as_download
from planner.access.desk import Desk, Done, Right, Row, Seen
from planner.errors import InputError
from planner.files import write_rows
from planner.service.commands import company, users
from planner.service.nightly.status import status
from planner.service.queries.company import list_settings
from planner.service.queries.runs import list_runs
from planner.service.results import Listing, Result
from planner.store.catalogue import key_of
from planner.store.requests import latest_changes

ROLES, LINK_HOURS = users.ROLES, users.LINK_HOURS
GROUPINGS = ("month", "project", "supplier", "item", "location", "rule", "day")
_CHARTED = {
    "costs": {"Ordering": "ordering_cost", "Holding": "holding_cost"},
    "nervousness": {"Dates": "setups_changed"},
}


def report(desk: Desk, kind: str, since: str | None, until: str | None, by: str | None) -> Listing[Any]:
    desk.require(Right.REPORT)
    from planner.reports.costs import cost_report  # pandas is slow to import
    from planner.reports.nervousness import nervousness_report

    with desk.office.heavy_work:
        return (cost_report if kind == "costs" else nervousness_report)(desk.actor, since, until, by)


def report_chart(desk: Desk, kind: str, listing: Listing[Any], by: str) -> str | None:
    desk.require(Right.REPORT)
    from planner.reports import charts

    series = {label: [getattr(row, column) for row in listing.rows] for label, column in _CHARTED[kind].items()}
    if not any(map(any, series.values())):
        return None
    labels, unit = (
        [str(row.group or "None") for row in listing.rows],
        "cost" if kind == "costs" else "delivery dates changed",
    )
    return (
        charts.monthly_bars(labels, series, unit, charts.WIDE)
        if by in ("month", "day")
        else charts.ranked_bars(labels, series, unit)
    )


def report_file(desk: Desk, kind: str, since: str | None, until: str | None, by: str | None, form: str) -> Download:
    listing = report(desk, kind, since, until, by)
    name = f"{'costs' if kind == 'costs' else 'nervousness'}.{'xlsx' if form == 'xlsx' else 'csv'}"
    return as_download(name, lambda file: write_rows(file, listing.columns, listing.as_dicts()))


def last_night(desk: Desk) -> Row:
    desk.require(Right.OVERSEE)
    found = status(desk.actor, datetime.now(UTC))
    troubles = [*found.failures, *map(str, found.failed_dispatches)]
    return {"ok": found.ok, "status": found.status, "due": found.due, "last_run": found.last_run, "troubles": troubles}


def runs(desk: Desk, count: int) -> list[Row]:
    """The latest first."""
    desk.require(Right.REPORT)
    return desk.rows(list_runs(desk.actor, count))[::-1]


def changes(desk: Desk, count: int) -> list[Row]:
    desk.require(Right.REPORT)
    with desk.actor.reading() as tx:
        return [change._asdict() for change in latest_changes(tx.connection, count)]


def settings(desk: Desk) -> list[Row]:
    desk.require(Right.ADMINISTER)
    return desk.rows(list_settings(desk.actor))


def change_settings(desk: Desk, given: Mapping[str, object], seen: Seen = None) -> Done:
    desk.require_unchanged("the settings", seen, {row["key"]: row["value"] for row in settings(desk)})
    result = company.change_settings(desk.actor, given)
    return desk.done(
        f"changed {', '.join(result.value)} in",
        "the settings",
        result,
        {row["key"]: row["value"] for row in settings(desk)},
    )


def user_rows(desk: Desk) -> list[Row]:
    desk.require(Right.ADMINISTER)
    return desk.rows(users.list_users(desk.actor))


def user(desk: Desk, name: str) -> Row:
    if found := next((row for row in user_rows(desk) if key_of(row["user"]) == key_of(name)), None):
        return found
    raise InputError(f"There is no user {name!r}.", code="not_found", field="user")


def add_user(desk: Desk, name: str, role: str, projects: list[str]) -> Done:
    desk.require(Right.ADMINISTER)
    result = users.add_user(desk.actor, name, role, projects)
    return desk.done("added", f"user {result.value.user}", result)


def edit_user(desk: Desk, name: str, seen: Seen = None, **changes: Any) -> Done:
    now = user(desk, name)
    desk.require_unchanged(subject := f"user {now['user']}", seen, now)
    if now["user"] == desk.user.name and (
        changes.get("disabled") or changes.get("new_link") or (changes.get("role") or "admin") != "admin"
    ):
        raise InputError("That would lock you out. Have another admin do it.", code="own_account", field="role")
    return desk.done("changed", subject, users.edit_user(desk.actor, name, **changes))


def add_token(desk: Desk, name: str) -> Done:
    name = user(desk, name)["user"]
    result = users.add_token(desk.actor, name)
    return desk.done("added a token for", f"user {name}", result, {"token": result.value})


def revoke_tokens(desk: Desk, name: str) -> Done:
    name = user(desk, name)["user"]
    result: Result[int] = users.revoke_token(desk.actor, name)
    return desk.done("revoked the tokens of", f"user {name}", result, {"revoked": result.value})
