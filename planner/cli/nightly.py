"""Commands for the nightly run."""

import sys

import click

from planner.cli.base import command, database, given, now, session
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import progress_bar, say, show_log_messages
from planner.errors import PlannerError


def fail_for(failures: list[str]) -> None:
    if failures:
        named = "".join(f"\n  {failure}" for failure in failures)
        raise PlannerError(f"The others are planned, but these failed. Mend them and run again:{named}")


@command("run", "run")
@click.option("--full", is_flag=True, help="Also re-plan the stock points that have no reason to change.")
@prints_rows
def run(full: bool, output: Output) -> None:
    """Settle, re-plan, and commit what must be ordered today.

    Safe to repeat: with no news it commits nothing.
    """
    from planner.service import nightly
    from planner.service.run_log import list_runs

    company = session()
    with progress_bar("Planning") as progress:
        tally = nightly.run(company, progress, everything=full)
    listing = list_runs(company, run_id=tally.run_id)
    if output.is_table:
        row = listing.rows[0]
        say(f"Run of {row['day']}: {tally.orders} order(s) committed, {tally.setups_changed} delivery date(s) changed.")
        if row["total_cost"]:
            say(f"The days settled, through {row['settled_through']}, cost {row['total_cost']}.")
        if tally.orders:
            say("See them with `planner orders --new`.")
    else:
        output.show(listing)
    fail_for(tally.failures)


@command("schedule", "schedule")
@click.option("--check-every", type=click.FloatRange(0.1, 3600), default=15, metavar="SECONDS", show_default=True)
def schedule(check_every: float) -> None:
    """Stay up, and make one run each night at run_at.

    Catches up after downtime, retries what fails, and stops cleanly on SIGTERM. Several may share a
    database; one of them makes the run.
    """
    from planner.service.scheduler import Scheduler, serve
    from planner.service.session import Session

    def render(company: Session) -> str:
        from planner.reports.page import render_page

        return render_page(company)

    show_log_messages(as_service=True)
    serve(Scheduler(database(), render, given().today), check_every, now)


@command("status", "status || echo 'the planner needs attention'")
@prints_rows
def status(output: Output) -> None:
    """Exit 1 if the last due run is missing or failed.

    Also if its orders could not be delivered to the folder or by mail.
    """
    from planner.service import status

    listing = status.status(session(), now())
    if output.is_table:
        say(listing.rows[0]["message"])
    else:
        output.show(listing)
    if not listing.rows[0]["ok"]:
        sys.exit(1)


@command("runs", "runs --last 7")
@click.option("--last", type=click.IntRange(1, 10**9), metavar="N", help="Only the latest N.")
@prints_rows
def runs(last: int | None, output: Output) -> None:
    """List the runs, each with the cost of the days it settled."""
    from planner.service.run_log import list_runs

    hide = ("started_at", "finished_at", "ordering_cost", "holding_cost", "quantity_changed")
    output.show(list_runs(session(), last), hide=hide, empty="There has been no run yet.")


COMMANDS = [run, schedule, status, runs]
