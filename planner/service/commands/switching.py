"""Following a `faster` or `cheaper` alert."""

from planner.errors import InputError
from planner.service.actor import Actor
from planner.service.commands import orders
from planner.service.names import find_item
from planner.service.queries.switches import find_switches
from planner.service.results import Result
from planner.store.orders import order_number
from planner.units import to_date, to_decimal


def take_offer(actor: Actor, item: str, location: str, supplier: str, order: str | None) -> Result[list[str]]:
    """`order` is the one that the alert names. It is worked out afresh, so that nothing is bought twice.

    Returns the new orders' numbers.
    """
    with actor.together(writing=True) as moment, moment.writing() as tx:
        for found in find_switches(tx, find_item(tx, item).id):
            named = order_number(found.first_order.id) if found.first_order else None
            if (found.name.location, found.supplier.name, named) == (location, supplier, order):
                break
        else:
            text = "Nothing was saved: that advice no longer holds. Look at the alerts again."
            raise InputError(text, code="changed_meanwhile")
        due, numbers = to_date(found.switch.due), []
        for step in found.switch.steps:
            quantity, part = to_decimal(step.quantity), to_decimal(step.part) if step.part else None
            if step.order:
                number = order_number(step.order.id)
                moved = orders.change_order(moment, number, supplier=supplier, due=due, quantity=quantity, split=part)
                numbers.append(moved.value.new_order or number)
                tx.warnings += moved.warnings
            else:
                added = orders.add_order(moment, item, quantity, due, location=location, supplier=supplier, unsent=True)
                numbers.append(added.value.order)
                tx.warnings += [notice for notice in added.warnings if notice.code != "twin_order"]  # equal loads
    return Result(numbers, list(dict.fromkeys(tx.warnings)))
