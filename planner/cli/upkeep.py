"""Commands that keep a database safe."""

from pathlib import Path

import click

from planner.cli.base import actor, command, database, done, now
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import progress_bar, say
from planner.errors import PlannerError


@command("check", "check")
@prints_rows
def check(output: Output) -> None:
    """Verify that stock, demand, orders and costs agree."""
    from planner.service.queries import company

    listing = company.check(actor())
    output.show(listing)
    if not all(row.ok for row in listing.rows):
        raise PlannerError(
            "The records disagree. Keep a copy of this database, and restore the latest good backup.",
            code="records_disagree",
        )


@command("backup", "backup planner-2027-03-01.db")
@click.argument("file", type=click.Path(path_type=Path))
def backup(file: Path) -> None:
    """Copy an SQLite database safely, even while it is in use."""
    from planner.service.commands import upkeep

    upkeep.backup(database(any_format=True), file)
    say(f"Backed up to {file}.")


@command("upgrade", "upgrade")
def upgrade() -> None:
    """Bring a database up to this release's format.

    SQLite is backed up first. Back up PostgreSQL yourself, with pg_dump.
    """
    from planner.service.commands import upkeep

    target = database(any_format=True)
    old, new, copy = upkeep.upgrade(target, now())
    saved = f" The database as it was is in {copy}." if copy else ""
    say(
        f"{target.name} is up to date (format {new})." if old == new else f"Upgraded from format {old} to {new}.{saved}"
    )


@command("copy-to", "copy-to postgresql://planner@db.example.com/planner")
@click.argument("url")
def copy_to(url: str) -> None:
    """Copy the whole company into an empty database."""
    from planner.service.commands import upkeep

    source = database()
    with progress_bar("Copying") as progress:
        rows, target = upkeep.copy_to(source, url, progress)
    say(
        f"Copied {rows:,} rows to {target}. Point every client and scheduler there and stop using "
        f"{source.name}: two live copies would order everything twice."
    )


@command("reopen", "reopen")
def reopen() -> None:
    """Take back runs that were dated after today by mistake.

    The orders that they committed stand, as ordered today.
    """
    from planner.service.nightly.reopening import take_back_runs

    say(f"Took back {done(take_back_runs(actor()))} run(s). Now `planner run`, and see `planner alerts`.")


COMMANDS = [check, reopen, backup, upgrade, copy_to]
