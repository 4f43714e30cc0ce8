"""Commands that keep a database safe."""

from pathlib import Path

import click

from planner.cli.base import command, database, now, session
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import progress_bar, say
from planner.errors import PlannerError


@command("check", "check")
@prints_rows
def check(output: Output) -> None:
    """Verify that stock, demand, orders and costs agree."""
    from planner.service import checking

    listing = checking.check(session())
    output.show(listing)
    if not all(row["ok"] for row in listing.rows):
        raise PlannerError("The records disagree. Keep a copy of this database, and restore the latest good backup.")


@command("backup", "backup planner-2027-03-01.db")
@click.argument("file", type=click.Path(path_type=Path))
def backup(file: Path) -> None:
    """Copy an SQLite database safely, even while it is in use."""
    from planner.service import upkeep

    say(upkeep.backup(database(any_format=True), file))


@command("upgrade", "upgrade")
def upgrade() -> None:
    """Bring a database up to this release's format.

    SQLite is backed up first. Back up PostgreSQL yourself, with pg_dump.
    """
    from planner.service import upkeep

    say(upkeep.upgrade(database(any_format=True), now()))


@command("copy-to", "copy-to postgresql://planner@db.example.com/planner")
@click.argument("url")
def copy_to(url: str) -> None:
    """Copy the whole company into an empty database."""
    from planner.service import upkeep

    with progress_bar("Copying") as progress:
        answer = upkeep.copy_to(database(), url, progress)
    say(answer)


COMMANDS = [check, backup, upgrade, copy_to]
