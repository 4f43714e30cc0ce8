"""Commands for asking in free text, and for answering."""

from typing import TYPE_CHECKING, Any

import click

from planner.cli.base import actor, command, done
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import say

if TYPE_CHECKING:
    from planner.service.queries.text_requests import RequestRow


@command("ask", 'ask "Work gloves, size 10" "20 pairs" friday --project "Harbour school"')
@click.argument("text")
@click.argument("quantity")
@click.argument("due")
@click.option("--project", help="A new name makes a new project.")
@click.option("--note")
@click.option("--overdue", is_flag=True, help="It is past due and still needed; needed past 31 days.")
@prints_rows
def ask(text: str, quantity: str, due: str, output: Output, **details: Any) -> None:
    """Ask the buyer for something that is not an item.

    Nothing is planned or ordered for it until `planner answer` gives it an item.
    """
    from planner.service.commands import text_requests

    row = done(text_requests.ask(actor(), text, quantity, due, **details))
    _show(row, output, f"Stored {row.request}. Nothing is ordered for it until a buyer gives it an item.")


@command("requests", "requests --open")
@click.option("--project")
@click.option("--open", "only_open", is_flag=True, help="Only those that wait for an answer.")
@prints_rows
def requests(project: str | None, only_open: bool, output: Output) -> None:
    """List what was asked in free text, with the answers."""
    from planner.service.queries.text_requests import list_requests

    hide = ("asked_on", "answered_by", "answered_on")
    output.show(list_requests(actor(), project, only_open=only_open), hide=hide, empty="There is no such request.")


@command("answer", 'answer RQ-000004 --item GLOVE-10\nanswer RQ-000005 --decline "There are some in the container"')
@click.argument("request")
@click.option("--item", metavar="CODE", help="It becomes a demand for this item.")
@click.option("--quantity", help="With --item, if it is not what was asked.")
@click.option("--decline", metavar="REASON", help="The site sees the reason.")
@prints_rows
def answer(request: str, output: Output, **how: Any) -> None:
    """Give a request in free text an item, or decline it."""
    from planner.service.commands import text_requests

    row = done(text_requests.answer(actor(), request, **how))
    _show(row, output, f"{row.request} is now {row.ref}, for {row.item}." if row.ref else f"Declined {row.request}.")


def _show(row: "RequestRow", output: Output, sentence: str) -> None:
    if output.is_table:
        say(sentence)
    else:
        output.show_rows(row._fields, [row._asdict()])
