"""Commands for site managers."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from planner.cli.base import actor, command, done, on_option
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import printable, say, warn
from planner.errors import InputError

if TYPE_CHECKING:
    from planner.service.commands.demands import EnteredDemand

_overdue = click.option("--overdue", is_flag=True, help="It is past due and still owed; needed past 31 days.")


@command(
    "add-demand",
    'add-demand board-13 120 +10d --project "Harbour school"\n'
    'add-demand board-13 120 --project "Harbour school" --task A1040 --days-before 2\nadd-demand',
)
@click.argument("item", required=False)
@click.argument("quantity", required=False)
@click.argument("due", required=False)
@click.option("--project", help="A new name makes a new project.")
@click.option("--task", metavar="CODE", help="In place of DUE: the task in the project's schedule that it follows.")
@click.option("--days-before", type=int, default=0, help="Working days before the task starts. [0]")
@click.option("--location", help="Where it is needed, if not at the project's location.")
@click.option("--ref", help="Your own reference. Entering one ref twice stores one line.")
@click.option("--note")
@_overdue
@prints_rows
def add_demand(item: str | None, quantity: str | None, due: str | None, output: Output, **details: Any) -> None:
    """Say what a site needs, and when.

    Asks for whatever is left out. DUE is a date, today, tomorrow, friday, +10d or +2w.
    """
    from planner.service.commands import demands
    from planner.service.packs import Packing

    company = actor()
    needs_date = details["task"] is None
    if item is None or quantity is None or (due is None and needs_date):
        ask_for_project = item is None and details["project"] is None and sys.stdin.isatty()
        found = _ask("Item", item, lambda code: demands.look_up_item(company, code))
        item = found.code
        packing = Packing.of(found)
        units = ", or ".join(filter(None, [found.unit, *(f"like 2 {pack.name}" for pack in packing.packs[-1:])]))
        unit = f" ({units})" if units else ""
        quantity = _ask(f"Quantity{unit}", quantity, lambda text: packing.quantity(text) and text)
        overdue = details["overdue"]
        if needs_date:
            due = _ask("Due (a date, tomorrow or +10d)", due, lambda text: demands.look_up_date(company, text, overdue))
        if ask_for_project:
            project = click.prompt("Project (Enter for none)", "", show_default=False, err=True).strip()
            meant = project and demands.similar_project(company, project)
            if meant and click.confirm(printable(f"That is a new project. Did you mean {meant}?"), err=True):
                project = meant
            details["project"] = project
    _show(done(demands.add_demand(company, str(item), str(quantity), due, **details)), output)


def _ask(question: str, answer: str | None, check: Callable[[str], Any]) -> Any:
    """Ask until the answer is good. One given on the command line is only asked again at a terminal."""
    while True:
        may_ask_again = answer is None or sys.stdin.isatty()
        try:
            typed = click.prompt(printable(question), err=True) if answer is None else answer
        except click.Abort:
            raise InputError(
                "Nothing was stored. Give ITEM, QUANTITY and DUE, or answer the questions.", code="missing_value"
            ) from None
        try:
            return check(typed)
        except InputError as error:
            if not may_ask_again:
                raise
            warn([error.notice])
            answer = None


def _show(entered: "EnteredDemand", output: Output) -> None:
    demand = entered.demand
    if not output.is_table:
        return output.show_rows(demand._fields, [demand._asdict()])
    amount = f"{demand.quantity:f} {entered.unit}".strip()
    amount += f" ({entered.in_packs})" if entered.in_packs else ""
    owner = f", for {demand.project}" if demand.project else ""
    what = f"{demand.ref}: {amount} of {demand.item}{_at(demand.location)}, due {demand.due:%a %Y-%m-%d}{owner}"
    verdict = " The date can be met." if entered.can_be_met else ""
    return say(f"{entered.outcome.capitalize()} {what}.{verdict}")


def _at(location: str) -> str:
    return "" if location == "main" else f" at {location}"


@command("demands", 'demands --project "Harbour school" --open\ndemands --ref PD-000012 --revisions')
@click.option("--item")
@click.option("--project")
@click.option("--ref")
@click.option("--open", "only_open", is_flag=True, help="Only those not yet issued.")
@click.option("--all", "cancelled", is_flag=True, help="Cancelled ones too.")
@click.option("--revisions", is_flag=True, help="Every revision, with who entered it and when.")
@prints_rows
def list_demands(output: Output, **filters: Any) -> None:
    """List the demands, by due date."""
    from planner.service.queries import demands

    hide = ("issued", "known_on") if filters["revisions"] else ("issued", "known_on", "entered_by", "revision")
    output.show(demands.list_demands(actor(), **filters), hide=hide, empty="There is no such demand.")


@command("change-demand", "change-demand PD-000012 --quantity 80 --due +2w")
@click.argument("ref")
@click.option("--quantity", metavar="QUANTITY")
@click.option("--due", metavar="DATE", help="A date of its own, which frees it from any task.")
@click.option("--task", metavar="CODE", help="Follow this task in the project's schedule.")
@click.option("--days-before", type=int, help="Working days before the task starts.")
@click.option("--note")
@_overdue
@prints_rows
def change_demand(ref: str, output: Output, **changes: Any) -> None:
    """Change a demand. What it said before is kept."""
    from planner.service.commands import demands

    _show(done(demands.change_demand(actor(), ref, **changes)), output)


@command("cancel-demand", "cancel-demand PD-000012")
@click.argument("ref")
def cancel_demand(ref: str) -> None:
    """Cancel a demand. What was issued for it returns to stock."""
    from planner.service.commands import demands

    cancelled = done(demands.cancel_demand(actor(), ref))
    returned = " Whatever was issued for it is back in stock." if cancelled.was_due else ""
    say(f"Cancelled {cancelled.ref}.{returned}")


@command("shift-project", 'shift-project "Harbour school" --days 14')
@click.argument("name")
@click.option("--days", type=int, required=True, help="Calendar days later, or earlier if negative.")
@click.option("--from", "since", metavar="DATE", help="Move all that is due from this date on, issued or not.")
def shift_project(name: str, days: int, since: str | None) -> None:
    """Move all of a project's open demand."""
    from planner.service.commands import demands

    shift = done(demands.shift_project(actor(), name, days, since))
    if not shift.moved:
        return say(f"{shift.project} has no open demand, so nothing moved. --from DATE reaches back to issued lines.")
    past = f" {shift.now_past} now fall before today; what they have not been issued is owed." if shift.now_past else ""
    return say(f"Moved {shift.moved} demand line(s) of {shift.project} by {days} days.{past}")


@command("cancel-project", 'cancel-project "Harbour school"')
@click.argument("name")
def cancel_project(name: str) -> None:
    """Cancel all of a project's open demand, and end it today."""
    from planner.service.commands import demands

    cancelled = done(demands.cancel_project(actor(), name))
    what = f"{cancelled.demands} demand line(s) of {cancelled.project}"
    say(f"Cancelled {what}. `planner alerts` shows the orders that are no longer needed.")


@command("count", "count BOARD-13 37 --at start\ncount BOARD-13 37 --on friday")
@click.argument("item")
@click.argument("quantity")
@click.option("--location")
@click.option("--at", type=click.Choice(["start", "end"]), help="Before or after that day's receipts and issues.")
@on_option
def count(item: str, quantity: str, **details: Any) -> None:
    """Say how much is really in stock."""
    from planner.service.commands import stock

    counted = done(stock.count(actor(), item, quantity, **details))
    found = counted.difference
    difference = f"{abs(found):f} {'more' if found > 0 else 'less'} than" if found else "the same as"
    then = f" of {counted.day}. In stock now: {counted.on_hand:f}" if details["on"] else ""
    say(f"Counted {counted.quantity:f} of {counted.item}{_at(counted.location)}, {difference} the records{then}.")


@command("transfer", "transfer BOARD-13 40 --from main --to north")
@click.argument("item")
@click.argument("quantity")
@click.option("--from", "from_location", metavar="LOCATION", required=True)
@click.option("--to", "to_location", metavar="LOCATION", required=True)
@on_option
def transfer(item: str, quantity: str, **details: Any) -> None:
    """Record that stock was moved to another location."""
    from planner.service.commands import stock

    result = done(stock.transfer(actor(), item, quantity, **details))
    moved = result.transfer
    in_stock = f"{result.left:f} at {moved.from_location}, {result.there:f} at {moved.to_location}"
    say(f"Moved {moved.quantity:f} of {moved.item}. In stock: {in_stock}.")


COMMANDS = [add_demand, list_demands, change_demand, cancel_demand, shift_project, cancel_project, count, transfer]
