"""Commands for items and their terms."""

import click

from planner.cli.base import actor, command, done
from planner.cli.field_options import field_options, given_fields
from planner.cli.output import Output, prints_rows
from planner.cli.terminal import say
from planner.fields import ITEM_FIELDS, OFFER_FIELDS


@command("add-item", "add-item BOARD-13 --price 9.50 --order-cost 120 --unit sheet --lead-days 3 --multiple 42")
@click.argument("code")
@field_options([field for field in ITEM_FIELDS.values() if field.name != "retired"], adding=True)
def add_item(code: str, **terms: object) -> None:
    """Add an item. Terms left out follow the company's settings."""
    from planner.service.commands import items

    say(f"Added item {done(items.add_item(actor(), code, **given_fields(terms))).item.code}.")


@command("edit-item", "edit-item BOARD-13 --price 9.90 --max-qty none\nedit-item BOARD-13 --retired")
@click.argument("code")
@field_options(ITEM_FIELDS.values())
@click.option("--location", help="With --safety-stock: keep it here rather than at main.")
def edit_item(code: str, location: str | None, **terms: object) -> None:
    """Change an item from today on, or retire it.

    The value `none` clears a term, or hands it back to the company's setting.
    """
    from planner.service.commands import items

    edit = done(items.edit_item(actor(), code, location, **given_fields(terms)))
    if not edit.changed:
        say(f"{edit.item.code} is like that already.")
    elif "retired" in edit.changed and edit.terms.retired:
        say(f"Retired {edit.item.code}. It takes no new demand; demand already entered is still planned.")
    else:
        say(f"Changed {edit.item.code} from today on.")


@command("items", "items --output items.xlsx")
@click.argument("item", required=False)
@prints_rows
def list_items(item: str | None, output: Output) -> None:
    """List the items and their terms."""
    from planner.service.queries import items

    output.show(items.list_items(actor(), item), empty="There are no items yet. Add one with `planner add-item`.")


@command("add-offer", 'add-offer BOARD-13 "Second yard" --price 420/pallet --lead-days 1 --supplier-code GB-13')
@click.argument("item")
@click.argument("supplier")
@field_options(OFFER_FIELDS.values())
def add_offer(item: str, supplier: str, **terms: object) -> None:
    """Record what another supplier asks for an item.

    A new offer needs --price. Given again, it changes the terms that you name, and `none` clears one.
    """
    from planner.service.commands import offers

    row = done(offers.add_offer(actor(), item, supplier, **given_fields(terms)))
    price = row.pack_price or f"{row.price:f}"
    say(f"{row.supplier} offers {row.item} at {price}, in {row.lead_days} working day(s).")


@command("remove-offer", 'remove-offer BOARD-13 "Second yard"')
@click.argument("item")
@click.argument("supplier")
def remove_offer(item: str, supplier: str) -> None:
    """Remove a supplier's offer. Its orders stay as they are."""
    from planner.service.commands import offers

    row = done(offers.remove_offer(actor(), item, supplier))
    say(f"Removed the offer from {row.supplier} for {row.item}.")


@command("offers", "offers BOARD-13")
@click.argument("item", required=False)
@prints_rows
def list_offers(item: str | None, output: Output) -> None:
    """List who sells each item, and on what terms.

    The item's own terms are the preferred offer, and the night plans with those alone.
    """
    from planner.service.queries import offers

    output.show(offers.list_offers(actor(), item), empty="There are no items yet. Add one with `planner add-item`.")


COMMANDS = [add_item, edit_item, list_items, add_offer, remove_offer, list_offers]
