"""Commands that set up a company."""

import shlex
from contextlib import closing
from pathlib import Path

import click

from planner.cli.base import actor, command, done, given, now
from planner.cli.field_options import field_options, given_fields
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import progress_bar, say
from planner.fields import PROJECT_FIELDS


@command("init", "init\n--db postgresql://planner@db.example.com/planner init")
def init() -> None:
    """Make an empty database. Never overwrites one."""
    from planner.service.commands.company import create_database

    with closing(create_database(given().db)) as database:
        say(f"Made {database.name}. Next: check `planner settings`, then `planner add-item`.")


@command("demo", "--db demo.db demo")
def demo() -> None:
    """Try a generated construction company.

    Makes a new database, takes it through four months of real nightly runs up to today, and writes
    the report page beside it.
    """
    from planner.cli.buyer import show_orders_by_supplier
    from planner.files import write_page
    from planner.reports.costs import cost_report
    from planner.reports.page import render_page
    from planner.service.actor import Actor
    from planner.service.commands.company import create_database
    from planner.service.commands.demo import invite_users, live_through_demo
    from planner.service.queries.orders import list_orders

    with closing(create_database(given().db)) as database:
        today = Actor.begin(database, given().today, now())
        with progress_bar("Nightly runs", 0) as progress:
            live_through_demo(today, progress)
        links = invite_users(today)
        page = _free_name(database.path.with_suffix(".html") if database.path else Path("planner.html"))
        write_page(page, render_page(today))
        orders = list_orders(today, new=True)
        if orders.rows:
            say("\nToday's orders, for a generated construction company:\n")
        else:
            last = list_orders(today).rows[-1].ordered_on
            orders = list_orders(today, since=last, new=True)
            say(f"\nThis generated company has no orders to place today. These are from {last:%A %Y-%m-%d}:\n")
        show_orders_by_supplier(orders.as_dicts())
        say("\nWhat it has cost:\n")
        Output().show(cost_report(today, by="month"), hide=("settled_through", "shortage_unit_days"))
    start = "planner" if given().db == "planner.db" else f"planner --db {shlex.quote(database.name)}"
    start += f" --today {given().today}" if given().today else ""
    say(f"\nOpen the report in a browser: {page}\nThen try:")
    for line in (
        "alerts",
        "deliveries --unsent",
        f"explain {orders.rows[0].order}",
        "add-demand board-13 200 +10d",
        "run",
        "backtest",
    ):
        say(f"  {start} {line}")
    say(f"\nFor the web app, start this:\n  {start} serve\nand follow a link to set that user's password:")
    for role, link in links.items():
        say(f"  {role:11}{link}")


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in range(1, 10_000))
    return next(name for name in names if not name.exists())


@command("settings", "settings timezone=Europe/Stockholm holidays=SE\nsettings --file config/company.toml")
@click.argument("changes", metavar="[KEY=VALUE]...", nargs=-1)
@click.option("--file", "toml", type=click.Path(path_type=Path), help="Read settings from a TOML file.")
@prints_rows
def settings(changes: tuple[str, ...], toml: Path | None, output: Output) -> None:
    """Show or change the company's settings.

    KEY=default restores a default, and KEY=none clears an optional setting.
    """
    from planner.service.commands.company import change_settings, read_settings_file
    from planner.service.queries.company import list_holidays, list_settings

    wanted = read_settings_file(toml) if toml else {}
    for change in changes:
        key, equals, value = change.partition("=")
        if not equals:
            raise click.UsageError(f"{change!r} has no value. Write it as KEY=VALUE.")
        wanted[key] = value
    company = actor()
    changed = done(change_settings(company, wanted)) if wanted else []
    listing = list_settings(company)
    if wanted and output.is_table:
        listing.rows[:] = [row for row in listing.rows if row.key in changed]
    output.show(listing)
    if "holidays" in changed and output.is_table and (closed := list_holidays(company)).rows:
        say("\nPublic holidays that are closed in the coming year:\n")
        output.show(closed)


@command("add-project", 'add-project "Harbour school" --location harbour --ends 2027-11-30')
@click.argument("name")
@field_options(PROJECT_FIELDS.values())
def add_project(name: str, **fields: object) -> None:
    """Add a project, or set its location or end."""
    from planner.service.commands import places

    saved = done(places.add_project(actor(), name, **given_fields(fields)))
    if saved.is_new or saved.changed:
        say(f"{'Added' if saved.is_new else 'Changed'} project {saved.name}.")
    else:
        say(f"There is a project {saved.name} already.")


@command("projects", "projects")
@prints_rows
def projects(output: Output) -> None:
    """List the projects."""
    from planner.service.queries.places import list_projects

    output.show(list_projects(actor()), empty="There are no projects yet.")


COMMANDS = [init, demo, settings, add_project, projects]
