"""Commands for the web app and its users."""

from contextlib import nullcontext
from typing import TYPE_CHECKING

import click

from planner.cli.base import actor, command, database, done, given, now
from planner.cli.nightly import render_page
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import say, show_log_messages, tell
from planner.roles import LINK_HOURS, ROLES

if TYPE_CHECKING:
    from planner.service.commands.users import SavedUser

_ROLES = click.Choice(ROLES)
_projects = click.option("--project", "projects", multiple=True, help="For a site user. May be repeated.")


@command("serve", "serve\nserve --port 8080 --no-schedule")
@click.option("--host", default="127.0.0.1", show_default=True, help="Put a TLS proxy in front before widening it.")
@click.option("--port", type=click.IntRange(1, 65535), default=8000, show_default=True)
@click.option("--no-schedule", is_flag=True, help="Leave the nightly run to another process.")
def serve(host: str, port: int, no_schedule: bool) -> None:
    """Serve the pages and the API, and make the nightly runs."""
    from planner.access.desk import Office
    from planner.service.nightly.scheduler import Scheduler, ticking
    from planner.web.server import listen, serve

    show_log_messages(as_service=True)
    office = Office(database(), given().today, given().force)
    nights = nullcontext() if no_schedule else ticking(Scheduler(office.database, render_page, given().today), 15, now)
    with listen(host, port) as socket, nights:
        serve(office, socket)


def _say_link(saved: "SavedUser") -> None:
    say(f"{saved.user} sets a password here, once, within {LINK_HOURS} hours:\n{saved.link}")


@command("add-user", 'add-user harbour-foreman --role site --project "Harbour school"')
@click.argument("name")
@click.option("--role", type=_ROLES, required=True)
@_projects
def add_user(name: str, role: str, projects: tuple[str, ...]) -> None:
    """Add a user of the web app, and print a link for them."""
    from planner.service.commands import users

    _say_link(done(users.add_user(actor(), name, role, projects)))


@command("edit-user", "edit-user harbour-foreman --new-link\nedit-user harbour-foreman --disabled")
@click.argument("name")
@click.option("--role", type=_ROLES)
@_projects
@click.option(
    "--disabled/--no-disabled", "--disable/--enable", default=None, help="Disabling ends all sessions and tokens."
)
@click.option("--new-link", is_flag=True, help="End the password, and print a link for setting a new one.")
def edit_user(name: str, role: str | None, projects: tuple[str, ...], disabled: bool | None, new_link: bool) -> None:
    """Change a user. The projects given replace the user's."""
    from planner.service.commands import users

    saved = done(
        users.edit_user(actor(), name, role=role, projects=projects or None, disabled=disabled, new_link=new_link)
    )
    if saved.link:
        _say_link(saved)
    else:
        say(f"Changed {saved.user}.")


@command("users", "users")
@prints_rows
def list_users(output: Output) -> None:
    """List the users of the web app."""
    from planner.service.commands import users

    output.show(users.list_users(actor()), empty="There are no users yet. Add one with `planner add-user`.")


@command("add-token", "add-token erp")
@click.argument("user")
def add_token(user: str) -> None:
    """Print a new API token, which acts as that user."""
    from planner.service.commands import users

    say(done(users.add_token(actor(), user)))
    tell("Keep it secret. It is not shown again.")


@command("revoke-token", "revoke-token erp")
@click.argument("token", metavar="TOKEN_OR_USER")
def revoke_token(token: str) -> None:
    """End one API token, or all of a user's."""
    from planner.service.commands import users

    say(f"Revoked {done(users.revoke_token(actor(), token))} token(s).")


COMMANDS = [serve, add_user, edit_user, list_users, add_token, revoke_token]
