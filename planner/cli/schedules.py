"""Building schedules: what an import of one prints, and its tasks."""

from typing import TYPE_CHECKING

import click

from planner.cli.base import actor, command
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import say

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


COMMANDS = [list_tasks]
