"""Taking back runs that were given a date that has not come."""

from planner.errors import InputError
from planner.service.actor import Actor, Transaction, reopen
from planner.service.nightly.run_log import settle_costs
from planner.service.results import Result
from planner.store.books import Books, update_books
from planner.store.points import wake_points
from planner.store.runs import redate_runs
from planner.units import to_date


def take_back_runs(actor: Actor) -> Result[int]:
    """Their orders stand, since they may have been placed. Days from today on are no longer settled."""
    with actor.database.run_lock(wait=True), actor.database.writing() as connection:
        if not (moved := redate_runs(connection, actor.today)):
            raise InputError(f"No run is dated after {to_date(actor.today)}.", code="nothing_to_change", field="today")
        settled = min(Transaction(connection, actor).books.settled_through, actor.today - 1)
        start = Books()
        update_books(
            connection,
            last_run_day=actor.today,
            settled_through=start.settled_through,
            running_costs=start.running_costs,
        )
        settle_costs(Transaction(connection, actor), settled)
        tx = Transaction(connection, actor)
        reopen(tx)
        wake_points(connection, actor.today)
    return tx.result(moved)
