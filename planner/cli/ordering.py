"""What a buyer records about orders."""

from typing import TYPE_CHECKING, Any

import click

from planner.cli.base import actor, command, done, on_option
from planner.cli.terminal import say

if TYPE_CHECKING:
    from planner.service.commands.amending import AmendedOrder

by_supplier_option = click.option(
    "--by-supplier", is_flag=True, help="It is the supplier's news, so there is nothing to send."
)
price_option = click.option("--price", metavar="AMOUNT", help="Of one unit.")


@command("receive", "receive DL-000012\nreceive PL-000042 60 --close --on monday")
@click.argument("order")
@click.argument("quantity", required=False)
@click.option("--close", is_flag=True, help="No more will come; what is still needed is ordered anew.")
@click.option("--nothing-came", is_flag=True, help="It was due and is still to come, so it must not be assumed.")
@click.option("--delivery-note", metavar="NUMBER", help="Of the paper that came with it.")
@click.option("--damage", metavar="TEXT", help="What is wrong with the goods, for the buyer.")
@on_option
@by_supplier_option
def receive(order: str, quantity: str | None, **how: Any) -> None:
    """Record that an order, or what is due on a purchase order, has come.

    Without QUANTITY, it is all that was agreed. Without --on, it takes the day
    that agrees best with the counts. For an order that has come in full,
    --on alone corrects the date.
    """
    from planner.service.commands import receipts

    for amended in done(receipts.receive(actor(), order, quantity, **how)):
        _say_amended(amended)
        if amended.guessed_day:
            undo = f"`planner undo-receipt {amended.order}` and receive it again with --on DATE"
            fix = undo if amended.is_open else f"`planner receive {amended.order} --on DATE`"
            say(f"It is taken to have come on {amended.guessed_day}. If that is wrong, use {fix}.")


@command("return", "return PL-000042 5\nreturn PL-000042 5 --replace-by 2027-03-09")
@click.argument("order")
@click.argument("quantity")
@on_option
@click.option("--replace-by", metavar="DATE", help="The supplier brings that much again.")
@click.option("--still-needed", is_flag=True, help="The next run orders it anew.")
def return_goods(order: str, quantity: str, **how: Any) -> None:
    """Record that goods went back to the supplier.

    With neither --replace-by nor --still-needed, they were surplus.
    """
    from planner.service.commands import receipts

    _say_amended(done(receipts.return_goods(actor(), order, quantity, **how)))


@command("undo-receipt", "undo-receipt PL-000042")
@click.argument("order")
def undo_receipt(order: str) -> None:
    """Reverse an order's last receipt, recorded or assumed."""
    from planner.service.commands import receipts

    _say_amended(done(receipts.undo_receipt(actor(), order)), " It now comes in only through `planner receive`.")


@command("undo-return", "undo-return PL-000042")
@click.argument("order")
def undo_return(order: str) -> None:
    """Take back an order's last return."""
    from planner.service.commands import receipts

    _say_amended(done(receipts.undo_return(actor(), order)))


@command("add-order", "add-order BOARD-13 84 2027-03-08 --ref 4500123")
@click.argument("item")
@click.argument("quantity")
@click.argument("due")
@click.option("--location")
@click.option("--ref", help="Its number elsewhere. Entering one ref twice stores one order.")
@price_option
@click.option("--supplier", help="If it is not the item's.")
@click.option("--unsent", is_flag=True, help="It is still to be sent. Otherwise it counts as placed.")
def add_order(item: str, quantity: str, due: str, **details: Any) -> None:
    """Record an order that no run has made."""
    from planner.service.commands import orders

    entered = done(orders.add_order(actor(), item, quantity, due, **details))
    what = f"{entered.order}: {entered.quantity:f} of {entered.item}, due {entered.due}"
    say(f"Stored {what}." if entered.is_new else f"Already stored as {entered.order}.")
    _say_what_to_send(entered.to_send)


@command(
    "change-order", "change-order PL-000042 --due 2027-03-11 --by-supplier\nchange-order PL-000042 --split 20 --due +7d"
)
@click.argument("order")
@click.option("--quantity", metavar="QUANTITY")
@click.option("--due", metavar="DATE")
@price_option
@click.option("--supplier", help="The rest of it is cancelled, and ordered from this supplier.")
@click.option("--note", help="For the supplier, on the purchase order.")
@click.option("--split", metavar="QUANTITY", help="The change is to only this much, as a new line.")
@by_supplier_option
def change_order(order: str, **change: Any) -> None:
    """Change an order's quantity, date, price, supplier or note."""
    from planner.service.commands import orders

    _say_amended(done(orders.change_order(actor(), order, **change)))


@command("cancel-order", "cancel-order PL-000042")
@click.argument("order")
@by_supplier_option
def cancel_order(order: str, by_supplier: bool) -> None:
    """Cancel what is still to come of an order. Its ordering cost stays."""
    from planner.service.commands import orders

    cancelled = done(orders.cancel_order(actor(), order, by_supplier=by_supplier))
    _say_amended(cancelled, " The next run orders whatever is still needed.")


@command("change-delivery", "change-delivery DL-000012 --due 2027-03-11 --by-supplier")
@click.argument("delivery")
@click.option("--due", metavar="DATE")
@click.option("--supplier", help="Its lines are cancelled, and ordered from this supplier.")
@click.option("--cancel", is_flag=True)
@by_supplier_option
def change_delivery(delivery: str, **change: Any) -> None:
    """Move or cancel all the open lines of a purchase order."""
    from planner.service.commands import orders

    changed = done(orders.change_delivery(actor(), delivery, **change))
    for amended in changed:
        say(f"{amended.order} {amended.event}.")
    _say_what_to_send(tuple(dict.fromkeys(number for amended in changed for number in amended.to_send)))


def _say_amended(amended: "AmendedOrder", then: str = "") -> None:
    say(f"{amended.order} {amended.event}. In stock: {amended.on_hand:f}.{then}")
    _say_what_to_send(amended.to_send)


def _say_what_to_send(numbers: tuple[str, ...]) -> None:
    for number in numbers:
        say(f"The supplier has yet to be told: `planner send {number}`.")


COMMANDS = [receive, return_goods, undo_receipt, undo_return, add_order, change_order, cancel_order, change_delivery]
