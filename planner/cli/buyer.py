"""What a buyer looks at."""

from itertools import groupby
from typing import Any

import click

from planner.cli.base import actor, command
from planner.cli.output import Output, period_options, prints_rows, unused_columns
from planner.cli.terminal import say, warn


def show_orders_by_supplier(rows: list[dict[str, Any]]) -> None:
    columns = ("order", "item", "quantity", "unit", "packs", "in_packs", "location", "due", "late", "value", "delivery")
    for number, (supplier, group) in enumerate(groupby(rows, key=lambda row: row["supplier"])):
        orders = list(group)
        total = sum(order["value"] for order in orders)
        if number:
            say("")
        say(f"{supplier or 'No supplier'}: {len(orders)} order(s), value {total}")
        ended = ["status"] if any(order["status"] != "open" for order in orders) else []
        Output().show_rows([*columns, *ended], orders)


@command("orders", "orders --new --output today.xlsx\norders --status open --item BOARD-13")
@click.option("--new", is_flag=True, help="Only today's that are still to be placed, by supplier.")
@click.option("--item")
@click.option("--supplier")
@click.option("--status", type=click.Choice(["open", "received", "closed", "cancelled"]))
@period_options
@prints_rows
def orders(new: bool, output: Output, **filters: Any) -> None:
    """List the orders, oldest first."""
    from planner.service.queries.orders import list_orders

    listing = list_orders(actor(), new=new, **filters)
    if new and output.is_table and listing.rows:
        show_orders_by_supplier(listing.as_dicts())
        warn(listing.warnings)
    else:
        empty = "There are no orders to place today." if new else "There are no such orders."
        hide = [
            "name",
            "packs",
            "price",
            "pack_price",
            "value",
            "discount",
            "note",
            "to_send",
            *unused_columns(listing, "returned"),
        ]
        output.show(listing, hide=hide, empty=empty)


@command("alerts", "alerts")
@click.argument("item", required=False)
@prints_rows
def alerts(item: str | None, output: Output) -> None:
    """List what needs attention, the most urgent first."""
    from planner.service.queries.alerts import list_alerts

    hide: tuple[str, ...] = ("quantity", "unit", "order", "needed", "expected", "from_location", "delivery")
    hide += ("supplier", "price_change", "cost_change", "late_days_saved", "late_cost_saved")  # all in the message
    output.show(list_alerts(actor(), item), hide=hide, empty="Nothing needs attention.")


@command("plan", "plan BOARD-13\nplan BOARD-13 --on 2027-03-01")
@click.argument("item", required=False)
@click.option("--on", metavar="DATE", help="The plan as it stood after that night's run.")
@click.option("--days", is_flag=True, help="Only the item's day-by-day projection, in any format.")
@prints_rows
def plan(item: str | None, on: str | None, days: bool, output: Output) -> None:
    """List the lots not yet committed.

    For one item, the table is followed by its demand, deliveries and stock day by day.
    """
    from planner.service.queries.plans import list_plan, list_projection

    if on and days:
        raise click.UsageError("The projection starts today. Give --on or --days, not both.")
    company = actor()
    if not days:
        output.show(list_plan(company, item, on), empty="No further lots are planned.")
    if days or (item and output.is_table and not on):
        if not days:
            say("")
        output.show(list_projection(company, item), hide=("item",))


@command("stock", "stock BOARD-13")
@click.argument("item", required=False)
@prints_rows
def stock(item: str | None, output: Output) -> None:
    """List what is on hand, on order and owed this morning."""
    from planner.service.queries.stock import list_stock

    output.show(list_stock(actor(), item), empty="There are no items yet.")


@command("ledger", "ledger BOARD-13")
@click.argument("item")
@prints_rows
def ledger(item: str, output: Output) -> None:
    """List every movement of an item's stock."""
    from planner.service.queries.stock import list_ledger

    listing = list_ledger(actor(), item)
    is_all_on_its_day = all(row.on == row.day for row in listing.rows)
    output.show(listing, hide=["on"] if is_all_on_its_day else [], empty="Its stock has not moved yet.")


@command("explain", "explain PL-000042")
@click.argument("order")
@prints_rows
def explain(order: str, output: Output) -> None:
    """Say why an order was placed, step by step."""
    from planner.service.queries import explaining

    listing = explaining.explain(actor(), order)
    if not output.is_table:
        return output.show(listing)
    for section, rows in groupby(listing.rows, key=lambda row: row.section):
        say(listing.rows[0].order if section == "order" else section.capitalize())
        for row in rows:
            say(f"  {row.text}")
    return None


COMMANDS = [orders, alerts, plan, stock, ledger, explain]
