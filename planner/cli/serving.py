"""Commands for the web app and its users."""

import shlex
from contextlib import closing, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from planner.cli.base import Globals, actor, command, database, done, given, now
from planner.cli.nightly import render_page
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import say, show_log_messages, tell
from planner.errors import InputError
from planner.roles import ADMIN, LINK_HOURS, ROLES

if TYPE_CHECKING:
    from planner.service.commands.users import SavedUser

_ROLES = click.Choice(ROLES)
_projects = click.option("--project", "projects", multiple=True, help="For a site user. May be repeated.")


@command("serve", "serve\nserve --port 8080 --no-schedule")
@click.option("--host", default="127.0.0.1", show_default=True, help="Put a TLS proxy in front before widening it.")
@click.option("--port", type=click.IntRange(1, 65535), default=8000, show_default=True)
@click.option("--no-schedule", is_flag=True, help="Leave the nightly run to another process.")
def serve(host: str, port: int, no_schedule: bool) -> None:
    """Serve the pages and the API, and make the nightly runs.

    Where there is no planner.db and no other database is named, it makes one and prints its admin's link.
    """
    from planner.access.desk import Office
    from planner.service.commands import users
    from planner.service.nightly.scheduler import Scheduler, ticking
    from planner.web.server import address_of, listen, serve

    show_log_messages(as_service=True)
    with listen(host, port) as socket:
        is_new = _make_database_if_none()
        office = Office(database(), given().today, given().force)
        users.note_address(office.actor(), address_of(socket).replace("0.0.0.0", "127.0.0.1").replace("[::]", "[::1]"))
        known = users.list_users(office.actor()).rows
        if is_new:
            _say_link(done(users.add_user(office.actor(), "admin", ADMIN)))
        elif not any(user.has_password for user in known):
            _tell_how_to_get_in([user.user for user in known if user.role == ADMIN and not user.disabled])
        scheduler = Scheduler(office.database, render_page, given().today)
        with nullcontext() if no_schedule else ticking(scheduler, 15, now):
            serve(office, socket)


def _make_database_if_none() -> bool:
    """One that was named and is missing is more likely mistyped or not mounted, so that is not made."""
    from planner.service.commands.company import create_database

    if given().db != Globals.db or Path(Globals.db).exists():
        try:
            database()
        except InputError as error:
            if error.code != "no_database":
                raise
            steps = f"{_planner()} init\n  {_planner()} add-user admin --role admin\n  {_planner()} serve"
            raise InputError(f"{error} For a new company:\n  {steps}", code="not_set_up") from None
        return False
    with closing(create_database(Globals.db)) as made:
        say(f"There was no database here, so this made {made.name}.")
    return True


def _tell_how_to_get_in(admins: list[str]) -> None:
    if admins:
        command = f"{_planner()} edit-user {shlex.quote(admins[0])} --new-link"
        tell(f"Nobody has set a password yet. Follow your link, or get a new one in another terminal:\n  {command}")
    else:
        command = f"{_planner()} add-user admin --role admin"
        tell(f"Nobody can log in yet. Run this in another terminal, and follow the link that it prints:\n  {command}")


def _planner() -> str:
    """The start of a command for the same database. A URL may hold a password, so it is not repeated."""
    db = given().db
    return "planner" if db == Globals.db else f"planner --db {'URL' if '://' in db else shlex.quote(db)}"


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
@click.option(
    "--unlock", is_flag=True, help="Lift the lock that wrong passwords have put on the name, and on any address."
)
def edit_user(name: str, projects: tuple[str, ...], **changes: Any) -> None:
    """Change a user. The projects given replace the user's."""
    from planner.service.commands import users

    saved = done(users.edit_user(actor(), name, projects=projects or None, **changes))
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
