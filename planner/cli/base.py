"""What every command shares: the database and date it works on, and how it fails."""

import re
import sys
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING, Any

import click

from planner.cli.terminal import show_log_messages, tell, warn
from planner.cli.wording import worded
from planner.errors import InputError, PlannerError

if TYPE_CHECKING:
    from planner.service.actor import Actor
    from planner.service.results import Result, Value
    from planner.store.database import Database


@dataclass
class Globals:
    db: str = "planner.db"
    today: date | None = None
    force: bool = False


def given() -> Globals:
    return click.get_current_context().find_root().ensure_object(Globals)


def _keep(ctx: click.Context, option: click.Parameter, value: Any) -> None:
    if value is None or value is False:
        return
    if option.name == "today":
        try:
            value = date.fromisoformat(value.strip())
        except ValueError:
            raise click.BadParameter(f"{value!r} is not a date like 2027-03-01.") from None
    setattr(ctx.find_root().ensure_object(Globals), str(option.name), value)


def global_options(*, hidden: bool) -> list[click.Parameter]:
    """Shown on `planner` itself, and quietly accepted after the command too."""

    def option(name: str, variable: str | None, **details: Any) -> click.Option:
        envvar = None if hidden else variable
        return click.Option([name], envvar=envvar, hidden=hidden, callback=_keep, expose_value=False, **details)

    return [
        option("--db", "PLANNER_DB", metavar="PATH_OR_URL", help="The database; also PLANNER_DB. [planner.db]"),
        option("--today", "PLANNER_TODAY", metavar="YYYY-MM-DD", help="Work on this day; also PLANNER_TODAY."),
        option("--force", None, is_flag=True, help="Allow a --today more than 31 days after the last run."),
    ]


class Command(click.Command):
    def __init__(self, *args: Any, example: str, **kwargs: Any) -> None:
        kwargs["epilog"] = "\b\nExample:\n" + "\n".join(f"  planner {line}" for line in example.split("\n"))
        super().__init__(*args, **kwargs)
        self.params += global_options(hidden=True)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # With a space in front, -5 is a bad quantity that gets a clear answer, not an unknown option.
        return super().parse_args(ctx, [f" {arg}" if re.match(r"-(\.?\d|inf$)", arg) else arg for arg in args])


on_option = click.option("--on", metavar="DATE", help="The day it happened, like 2027-03-01, yesterday or monday.")


def command(name: str, example: str) -> Callable[[Callable[..., None]], click.Command]:
    return click.command(name, cls=Command, example=example)


class Group(click.Group):
    """Turns every error that a user can cause into one message and an exit status."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        show_log_messages()
        try:
            sys.exit(super().main(*args, **{**kwargs, "standalone_mode": False}) or 0)
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
            sys.exit(2)
        except click.UsageError as error:
            hint = f" See `{error.ctx.command_path} --help`." if error.ctx else ""
            _fail(" ".join(error.format_message().split()) + hint, 2)
        except click.Abort:
            _fail("Stopped before it was done.", 1)
        except PlannerError as error:
            _fail(worded(error.notice), 2 if isinstance(error, InputError) else 1)
        except OSError as error:
            _fail(f"{error}. Check the path, its permissions and the free space.", 1)


def _fail(message: str, status: int) -> None:
    tell(f"Error: {message}")
    sys.exit(status)


def database(*, any_format: bool = False) -> "Database":
    from planner.store.database import Database

    opened = Database(given().db) if any_format else Database.open(given().db)
    return click.get_current_context().with_resource(closing(opened))


def actor() -> "Actor":
    from planner.service.actor import Actor

    return Actor.begin(database(), given().today, now(), given().force)


def done(result: "Result[Value]") -> "Value":
    """The result's value. Its warnings follow whatever the command prints."""
    click.get_current_context().call_on_close(lambda: warn(result.warnings))
    return result.value


def now() -> datetime:
    return datetime.now(UTC)
