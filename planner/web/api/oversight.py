"""Reports, runs, settings and users."""

from datetime import date
from decimal import Decimal
from typing import Any, Literal

from pydantic import Field
from starlette.responses import Response

from planner.access import oversight
from planner.service.commands.users import SavedUser, UserRow
from planner.service.queries.company import SettingRow
from planner.service.queries.runs import RunRow
from planner.web.api.calls import Body, Caller, Change, Write, as_json, listing, router, row_model, whole, writing

Grouping = Literal["item", "project", "supplier", "location", "rule", "month", "day"] | None
Role = Literal["site", "buyer", "controller", "admin"]
# Their rows' own classes are beside pandas, which is slow to import.
_COSTS: dict[str, Any] = {"orders": int, "deliveries": int} | dict.fromkeys(
    ("ordering_cost", "holding_cost", "total_cost", "purchase_value", "delivery_cost", "discount"), Decimal
)
_CHANGES: dict[str, Any] = {
    "plans_changed": int,
    "setups_changed": int,
    "quantity_changed": Decimal,
    "instability": Decimal,
}


class SettingsChange(Change):
    settings: dict[str, str]


class NewUser(Body):
    user: str
    role: Role
    projects: list[str] = Field(default_factory=list)


class UserChange(Change):
    role: Role | None = None
    projects: list[str] | None = None
    disabled: bool | None = None
    new_link: bool = False


@listing("/reports/costs", None, "Costs", **_COSTS)
def costs(desk: Caller, since: str | None = None, until: str | None = None, by: Grouping = None) -> Response:
    return whole(oversight.report(desk, "costs", since, until, by).as_dicts())


@listing("/reports/nervousness", None, "Nervousness", **_CHANGES)
def nervousness(desk: Caller, since: str | None = None, until: str | None = None, by: Grouping = None) -> Response:
    return whole(oversight.report(desk, "nervousness", since, until, by).as_dicts())


@router.get(
    "/status",
    response_model=row_model(None, "Status", ok=bool, status=str, due=date, last_run=date | None, troubles=list[str]),
)
def status(desk: Caller) -> Response:
    return as_json(oversight.last_night(desk))


@listing("/runs", RunRow)
def runs(desk: Caller) -> Response:
    """The last hundred."""
    return whole(oversight.runs(desk, 100))


@listing("/settings", SettingRow)
def settings(desk: Caller) -> Response:
    return whole(oversight.settings(desk))


@writing("PATCH", "/settings", 200, None, "Settings")
def change_settings(call: Write, body: SettingsChange) -> Response:
    return call.once(lambda desk: oversight.change_settings(desk, body.settings, body.seen))


@listing("/users", UserRow)
def users(desk: Caller) -> Response:
    return whole(oversight.user_rows(desk))


@writing("POST", "/users", 201, SavedUser)
def add_user(call: Write, body: NewUser) -> Response:
    """A repeated key gets the answer without its link, which is not stored."""
    return call.once(lambda desk: oversight.add_user(desk, body.user, body.role, body.projects), secret="link")


@writing("PATCH", "/users/{user:path}", 200, SavedUser)
def edit_user(call: Write, user: str, body: UserChange) -> Response:
    return call.once(lambda desk: oversight.edit_user(desk, user, **body.given()), secret="link")


@writing("POST", "/tokens/{user:path}", 201, None, "Token", token=str | None)
def add_token(call: Write, user: str) -> Response:
    return call.once(lambda desk: oversight.add_token(desk, user), secret="token")


@writing("DELETE", "/tokens/{user:path}", 200, None, "Revoked", revoked=int)
def revoke_tokens(call: Write, user: str) -> Response:
    return call.once(lambda desk: oversight.revoke_tokens(desk, user))
