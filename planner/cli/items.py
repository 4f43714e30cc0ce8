"""Commands for items and their terms."""

from collections.abc import Callable

import click

from planner.cli.base import actor, command, done
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import say

_TERMS = {
    "--name": ("TEXT", "What people call it."),
    "--unit": ("TEXT", "What it is counted in, like pcs or m3."),
    "--supplier": ("TEXT", "Who it is ordered from."),
    "--price": ("AMOUNT", "For one unit."),
    "--order-cost": ("AMOUNT", "For each order, whatever its size: freight and handling."),
    "--holding-rate": ("RATE", "Yearly cost of holding as a share of the price, like 0.2 or 20%."),
    "--holding-cost": ("AMOUNT", "For one unit and day; replaces the rate."),
    "--lead-days": ("DAYS", "Working days from order to delivery."),
    "--min-qty": ("QUANTITY", "The least that can be ordered."),
    "--multiple": ("QUANTITY", "The pack size; orders are whole packs."),
    "--max-qty": ("QUANTITY", "The most in one load; more is split into several orders."),
    "--safety-stock": ("QUANTITY", "Kept on hand beyond known demand."),
    "--rule": ("RULE", "See `planner rules`."),
    "--period-days": ("DAYS", "Days of supply under the rule period."),
    "--max-cover-days": ("DAYS", "The most days that one lot may cover."),
    "--change-cost": ("AMOUNT", "The saving needed for each planned delivery date changed."),
    "--max-ahead-value": ("AMOUNT", "The most that adaptive may spend beyond known demand."),
}


price_break_option = click.option(
    "--price-break",
    "price_breaks",
    metavar="QUANTITY:PRICE",
    multiple=True,
    help="From that quantity on, the whole order has that price. May be repeated.",
)


def _term_options(*required: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    def add(function: Callable[..., None]) -> Callable[..., None]:
        function = price_break_option(function)
        merge = "--merge-last-lot/--no-merge-last-lot"
        function = click.option(merge, default=None, help="Fold the last lot into the one before if cheaper.")(function)
        perishable = "--perishable/--no-perishable"
        function = click.option(perishable, default=None, help="It cannot be stored: each day's needs are a lot.")(
            function
        )
        for name, (metavar, meaning) in reversed(_TERMS.items()):
            function = click.option(name, metavar=metavar, help=meaning, required=name in required)(function)
        return function

    return add


def given_terms(terms: dict[str, object]) -> dict[str, object]:
    """A repeated option becomes one text."""
    return {
        name: "; ".join(value) if isinstance(value, tuple) else value
        for name, value in terms.items()
        if value not in (None, ())
    }


@command("add-item", "add-item BOARD-13 --price 9.50 --order-cost 120 --unit sheet --lead-days 3 --multiple 42")
@click.argument("code")
@_term_options("--price", "--order-cost")
def add_item(code: str, **terms: object) -> None:
    """Add an item. Terms left out follow the company's settings."""
    from planner.service.commands import items

    say(f"Added item {done(items.add_item(actor(), code, **given_terms(terms))).item.code}.")


@command("edit-item", "edit-item BOARD-13 --price 9.90 --max-qty none\nedit-item BOARD-13 --retired")
@click.argument("code")
@_term_options()
@click.option("--location", help="With --safety-stock: keep it here rather than at main.")
@click.option("--retired/--no-retired", default=None, help="A retired item takes no new demand, and keeps its history.")
def edit_item(code: str, location: str | None, **terms: object) -> None:
    """Change an item from today on, or retire it.

    The value `none` clears a term, or hands it back to the company's setting.
    """
    from planner.service.commands import items

    item, stored, changed, _ = done(items.edit_item(actor(), code, location, **given_terms(terms)))
    if not changed:
        say(f"{item.code} is like that already.")
    elif "retired" in changed and stored.retired:
        say(f"Retired {item.code}. It takes no new demand; demand already entered is still planned.")
    else:
        say(f"Changed {item.code} from today on.")


@command("items", "items --output items.xlsx")
@click.argument("item", required=False)
@prints_rows
def list_items(item: str | None, output: Output) -> None:
    """List the items and their terms."""
    from planner.service.queries import items

    output.show(items.list_items(actor(), item), empty="There are no items yet. Add one with `planner add-item`.")


COMMANDS = [add_item, edit_item, list_items]
