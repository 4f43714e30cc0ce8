"""Commands for suppliers, their deliveries and purchase orders."""

from pathlib import Path
from typing import Any

import click

from planner.cli.base import actor, command, done
from planner.cli.field_options import field_options, given_fields
from planner.cli.output import Output, period_options, prints_rows
from planner.cli.terminal import say, tell
from planner.fields import LOCATION_FIELDS, SUPPLIER_FIELDS


@command("add-supplier", 'add-supplier "Timber yard" --delivery-cost 90 --free-above 2500 --delivery-days tue,thu')
@click.argument("name")
@field_options(SUPPLIER_FIELDS.values())
def add_supplier(name: str, **terms: object) -> None:
    """Add a supplier. With a delivery cost, its items share deliveries."""
    from planner.service.commands import suppliers

    say(f"Added supplier {done(suppliers.add_supplier(actor(), name, **given_fields(terms))).name}.")


@command("edit-supplier", 'edit-supplier "Timber yard" --delivery-cost 110 --free-above none')
@click.argument("name")
@field_options(SUPPLIER_FIELDS.values())
def edit_supplier(name: str, **terms: object) -> None:
    """Change a supplier from today on. `none` clears a term."""
    from planner.service.commands import suppliers

    say(f"Changed {done(suppliers.edit_supplier(actor(), name, **given_fields(terms))).name} from today on.")


@command("suppliers", "suppliers")
@prints_rows
def list_suppliers(output: Output) -> None:
    """List the suppliers and their terms."""
    from planner.service.queries import suppliers

    output.show(suppliers.list_suppliers(actor()), empty="There are no suppliers yet.")


@command("add-location", 'add-location harbour --address "Gate 2, 14 Quay Road"')
@click.argument("name")
@field_options(LOCATION_FIELDS.values())
def add_location(name: str, **fields: object) -> None:
    """Add a stock location, or set its address and contact."""
    from planner.service.commands import places

    say(f"Saved location {done(places.add_location(actor(), name, **given_fields(fields)))}.")


@command("locations", "locations")
@prints_rows
def list_locations(output: Output) -> None:
    """List the stock locations."""
    from planner.service.queries import places

    output.show(places.list_locations(actor()))


@command("deliveries", "deliveries --unsent")
@click.option("--unsent", is_flag=True, help="Only those that wait to be sent.")
@click.option("--supplier")
@period_options
@prints_rows
def deliveries(output: Output, **filters: Any) -> None:
    """List the purchase orders, by day."""
    from planner.service.queries.deliveries import list_deliveries

    output.show(list_deliveries(actor(), **filters), hide=("to_send",), empty="There are no such deliveries.")


@command("purchase-order", "purchase-order DL-000012 --output order.pdf")
@click.argument("delivery")
@click.option("--output", type=click.Path(path_type=Path), required=True, help="A .pdf or .xlsx file.")
@click.option("--revision", type=int, metavar="N", help="A copy that was sent. The first is 0.")
def purchase_order(delivery: str, output: Path, revision: int | None) -> None:
    """Write a purchase order to a file. Nothing is sent."""
    from planner.files.writing.purchase_files import write_purchase_order
    from planner.service.queries import papers

    write_purchase_order(output, done(papers.purchase_order(actor(), delivery, revision)))
    tell(f"Wrote {output}.")


@command("send", "send DL-000012\nsend DL-000012 --by-hand")
@click.argument("delivery")
@click.option("--by-hand", is_flag=True, help="Only record that you have placed it another way.")
@click.option("--again", is_flag=True, help="Mail its last copy once more, marked as a copy.")
def send(delivery: str, by_hand: bool, again: bool) -> None:
    """Mail a purchase order to its supplier, once.

    If you change it afterwards, send it again: it goes out as a revision.
    """
    from planner.service.commands import sending

    say(str(done(sending.send(actor(), delivery, by_hand=by_hand, again=again))))


SET_UP = [add_supplier, edit_supplier, list_suppliers, add_location, list_locations]
BUYING = [deliveries, purchase_order, send]
