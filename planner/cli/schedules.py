"""Building schedules: what an import of one prints, its tasks, and re-tying demand."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from planner.cli.base import actor, command, done
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import say, tell

if TYPE_CHECKING:
    from planner.service.commands.schedules import Slip

_COUNTS = ("added", "changed", "removed", "unchanged")
_LISTS = {
    "tasks": "task(s) move",
    "demands": "demand line(s) move",
    "orders": "order(s) are now early or late",
    "missed": "date(s) can no longer be met",
}
_MOST_SHOWN = 15


def show_slip(slip: "Slip", form: str, dry_run: bool) -> None:
    lists = {name: getattr(slip, name) for name in _LISTS}
    if form != "table":
        row = slip._asdict() | {
            name: [one._asdict() for one in rows] if form == "json" else len(rows) for name, rows in lists.items()
        }
        row["new_items"] = slip.new_items if form == "json" else len(slip.new_items)
        return Output(form).show_rows(slip._fields, [row])
    for name, rows in lists.items():
        if rows:
            part = f" (the first {_MOST_SHOWN}; --format json has all)" if len(rows) > _MOST_SHOWN else ""
            say(f"{len(rows):,} {_LISTS[name]}{part}:")
            Output().show_rows(rows[0]._fields, [row._asdict() for row in rows[:_MOST_SHOWN]])
            say("")
    if slip.cost_change:
        say(f"The plan's cost {'rises' if slip.cost_change > 0 else 'falls'} by {abs(slip.cost_change):,f}.")
    elif slip.demands:
        say("The plan's cost stays the same.")
    if made := slip.new_items:
        say(f"New items: {', '.join(made[:_MOST_SHOWN])}{' and more' if len(made) > _MOST_SHOWN else ''}.")
    materials = {name: getattr(slip, f"materials_{name}") for name in ("added", "changed", "cancelled", "unchanged")}
    if told := ", ".join(f"{count:,} {name}" for name, count in materials.items() if count):
        say(f"Materials would be: {told}." if dry_run else f"Materials: {told}.")
    counts = ((name, getattr(slip, name)) for name in _COUNTS)
    outcome = ", ".join(f"{count:,} {name}" for name, count in counts if count or name == "added")
    return say(f"Dry run, nothing was stored. Tasks would be: {outcome}." if dry_run else f"Imported tasks: {outcome}.")


@command("tasks", 'tasks --project "Harbour school"')
@click.option("--project")
@prints_rows
def list_tasks(project: str | None, output: Output) -> None:
    """List the schedules' tasks, and when to order for each."""
    from planner.service.queries import tasks

    output.show(tasks.list_tasks(actor(), project), empty="There are no tasks. See `planner import schedule`.")


@command("retie", "retie --project Elm --dry-run\nretie --project Elm --codes renumbered.csv")
@click.option("--project", required=True)
@click.option("--codes", metavar="FILE", type=click.Path(path_type=Path), help="With the columns old and new.")
@click.option("--dry-run", is_flag=True, help="Show what would be re-tied.")
@prints_rows
def retie(project: str, codes: Path | None, dry_run: bool, output: Output) -> None:
    """Hand the demand of renumbered tasks to their new codes.

    Import the renumbered schedule first. Without --codes, each task that is gone is looked for by its name.
    """
    from planner.files import ReadOptions, read_bytes
    from planner.files.schedules.codes import read_codes
    from planner.service.commands import retying
    from planner.service.results import Listing

    pairs = read_codes(read_bytes(codes), ReadOptions()) if codes else None
    rows = done(retying.retie(actor(), project, pairs, dry_run=dry_run))
    output.show(Listing(retying.Retied, rows), empty="There is nothing to re-tie.")
    if rows:
        count = sum(row.demands for row in rows)
        tell("Dry run, nothing was stored." if dry_run else f"Re-tied {count:,} demand line(s).")


COMMANDS = [list_tasks, retie]
