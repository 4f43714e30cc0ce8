"""Reports, runs, settings and users."""

from decimal import Decimal
from typing import Literal, NamedTuple

from pydantic import Field
from starlette.responses import Response

from planner.access import admin, oversight
from planner.reports.punctuality_row import PunctualityRow
from planner.service.commands.users import SavedUser, UserRow
from planner.service.queries.company import SettingRow
from planner.service.queries.runs import RunRow
from planner.web.api.calls import Caller, Write, answer, listing, single, whole, writing
from planner.web.api.schemas import Body, Change

Grouping = Literal["item", "project", "supplier", "location", "rule", "month", "day"] | None
Role = Literal["site", "buyer", "controller", "admin"]


# These two reports' own row classes are beside pandas, which is slow to import.
class Costs(NamedTuple):
    orders: int
    deliveries: int
    ordering_cost: Decimal
    holding_cost: Decimal
    total_cost: Decimal
    purchase_value: Decimal
    delivery_cost: Decimal
    discount: Decimal
    late_days: int
    late_cost: Decimal


class Nervousness(NamedTuple):
    plans_changed: int
    setups_changed: int
    quantity_changed: Decimal
    instability: Decimal


class Settings(NamedTuple):
    """Its fields are the settings' keys."""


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
    unlock: bool = False


@listing("/reports/costs", Costs)
def costs(desk: Caller, since: str | None = None, until: str | None = None, by: Grouping = None) -> Response:
    return whole(desk, oversight.report(desk, "costs", since, until, by).as_dicts())


@listing("/reports/nervousness", Nervousness)
def nervousness(desk: Caller, since: str | None = None, until: str | None = None, by: Grouping = None) -> Response:
    return whole(desk, oversight.report(desk, "nervousness", since, until, by).as_dicts())


@listing("/reports/suppliers", PunctualityRow, "Punctuality")
def punctuality(desk: Caller, since: str | None = None, until: str | None = None) -> Response:
    return whole(desk, oversight.supplier_report(desk, since, until).listing.as_dicts())


@single("/status", oversight.Status)
def status(desk: Caller) -> Response:
    return answer(desk, oversight.last_night(desk))


@listing("/runs", RunRow)
def runs(desk: Caller) -> Response:
    """The last hundred."""
    return whole(desk, oversight.list_runs(desk, 100).rows[::-1])


@listing("/settings", SettingRow)
def settings(desk: Caller) -> Response:
    return whole(desk, admin.list_settings(desk).rows)


@writing("PATCH", "/settings", 200, Settings, "Settings")
def change_settings(call: Write, body: SettingsChange) -> Response:
    return call.once(lambda desk: admin.change_settings(desk, body.settings, body.seen))


@listing("/users", UserRow)
def users(desk: Caller) -> Response:
    return whole(desk, admin.list_users(desk).rows)


@writing("POST", "/users", 201, SavedUser)
def add_user(call: Write, body: NewUser) -> Response:
    """A repeated key gets the answer without its link, which is not stored."""
    return call.once(lambda desk: admin.add_user(desk, body.user, body.role, body.projects, call.origin), secret="link")


@writing("PATCH", "/users/{user:path}", 200, SavedUser)
def edit_user(call: Write, user: str, body: UserChange) -> Response:
    return call.once(lambda desk: admin.edit_user(desk, user, reached_at=call.origin, **body.given()), secret="link")


@writing("POST", "/tokens/{user:path}", 201, admin.Token, "Token")
def add_token(call: Write, user: str) -> Response:
    return call.once(lambda desk: admin.add_token(desk, user), secret="token")


@writing("DELETE", "/tokens/{user:path}", 200, admin.Revoked, "Revoked")
def revoke_tokens(call: Write, user: str) -> Response:
    return call.once(lambda desk: admin.revoke_tokens(desk, user))
