"""Commands for the nightly run."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from planner.cli.base import actor, command, database, done, given, now
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import progress_bar, say, show_log_messages
from planner.cli.wording import worded
from planner.errors import PlannerError

if TYPE_CHECKING:
    from planner.service.actor import Actor

_STATES = {
    "ok": "is done.",
    "running": "is going on.",
    "missing": "is missing. Start `planner schedule`, or use `planner run`.",
    "interrupted": "did not finish. Use `planner run` to finish it.",
    "failed": "failed for ",
}


def fail_for(failures: Sequence[str]) -> None:
    if failures:
        named = "".join(f"\n  {failure}" for failure in failures)
        raise PlannerError(
            f"The others are planned, but these failed. Mend them and run again:{named}", code="run_failed"
        )


@command("run", "run")
@click.option("--full", is_flag=True, help="Also re-plan the stock points that have no reason to change.")
@prints_rows
def run(full: bool, output: Output) -> None:
    """Settle, re-plan, and commit what must be ordered today.

    Safe to repeat: with no news it commits nothing.
    """
    from planner.service.nightly import run as nightly
    from planner.service.queries.runs import run_row

    with progress_bar("Planning") as progress:
        made = done(nightly.run(actor(), progress, everything=full))
    row = run_row(made)
    if output.is_table:
        say(f"Run of {row.day}: {row.orders} order(s) committed, {row.setups_changed} delivery date(s) changed.")
        if row.total_cost:
            say(f"The days settled, through {row.settled_through}, cost {row.total_cost}.")
        if row.orders:
            say("See them with `planner orders --new`.")
    else:
        output.show_rows(row._fields, [row._asdict()])
    fail_for(made.failures)


def render_page(company: "Actor") -> str:
    from planner.reports import page  # only once there is something to send

    return page.render_page(company)


@command("schedule", "schedule")
@click.option("--check-every", type=click.FloatRange(0.1, 3600), default=15, metavar="SECONDS", show_default=True)
def run_scheduler(check_every: float) -> None:
    """Stay up, and make one run each night at run_at.

    Catches up after downtime, retries what fails, and stops cleanly on SIGTERM. Several may share a
    database; one of them makes the run.
    """
    from planner.service.nightly.scheduler import Scheduler, serve

    show_log_messages(as_service=True)
    serve(Scheduler(database(), render_page, given().today), check_every, now)


@command("status", "status || echo 'the planner needs attention'")
@prints_rows
def status(output: Output) -> None:
    """Exit 1 if the last due run is missing or failed.

    Also if its orders could not be dispatched to the folder or by mail.
    """
    from planner.service.nightly import status

    found = status.status(actor(), now())
    day = found.due if found.status == "missing" else found.last_run
    failed = [worded(trouble) for trouble in found.failed_dispatches]
    failures = "; ".join(found.failures) if found.status == "failed" else ""
    message = " ".join([f"The run of {day} {_STATES[found.status]}{failures}", *failed[:3]])
    row = {
        "ok": found.ok,
        "status": found.status,
        "due": found.due,
        "last_run": found.last_run,
        "settled_through": found.settled_through,
        "failed_deliveries": len(failed),
        "message": message,
    }
    if output.is_table:
        say(message)
    else:
        output.show_rows(list(row), [row])
    if not found.ok:
        sys.exit(1)


@command("resolve-mail", "resolve-mail 2027-03-01 --arrived\nresolve-mail 2027-03-01 --lost --to buyer@example.com")
@click.argument("mail")
@click.option("--arrived", is_flag=True, help="It is in the mailbox.")
@click.option("--lost", is_flag=True, help="It is not, so the scheduler shall send it again.")
@click.option("--to", metavar="ADDRESS", help="Only for this recipient.")
def resolve_mail(mail: str, arrived: bool, lost: bool, to: str | None) -> None:
    """Say whether an unacknowledged mail arrived.

    MAIL is its date, as `planner status` gives it.
    """
    from planner.service.commands import dispatches

    if arrived == lost:
        raise click.UsageError("Give either --arrived or --lost.")
    resolved = done(dispatches.resolve_mail(actor(), mail, arrived=arrived, to=to))
    fate = "counts as delivered" if arrived else "will be sent again"
    say(f"The mail of {resolved.mail} {fate} to {', '.join(resolved.recipients)}.")


@command("runs", "runs --last 7")
@click.option("--last", type=click.IntRange(1, 10**9), metavar="N", help="Only the latest N.")
@prints_rows
def runs(last: int | None, output: Output) -> None:
    """List the runs, each with the cost of the days it settled."""
    from planner.service.queries.runs import list_runs

    hide = ("started_at", "finished_at", "ordering_cost", "holding_cost", "quantity_changed")
    output.show(list_runs(actor(), last), hide=hide, empty="There has been no run yet.")


COMMANDS = [run, run_scheduler, status, resolve_mail, runs]
