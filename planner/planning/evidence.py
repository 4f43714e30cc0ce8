"""Which of an order's receipts say something about its supplier, and from what day their lateness runs."""

from collections.abc import Iterator

import msgspec

from planner.planning.lines import Agreed, Asked
from planner.planning.model import Receipt
from planner.units import Day, Quantity


class ReceivedLine(msgspec.Struct, gc=False):
    """The part of an order that this needs."""

    due: Day
    ordered: Quantity
    receipts: list[Receipt]
    asked: Asked | None
    agreed: Agreed | None
    stays_confirmed: bool


def stated_receipts(line: ReceivedLine) -> Iterator[tuple[Day, Day]]:
    """The day asked for and the day it came. Assumed receipts and replacements are left out."""
    asked, agreed = line.asked, line.agreed
    if asked is None or (agreed is None and line.stays_confirmed):  # cancelled, or never sent
        return
    asked_for = asked.due
    if agreed and asked.due == line.due < agreed.due:  # the supplier has not heard that we want it sooner
        asked_for = agreed.due
    came = 0
    for receipt in line.receipts:
        if came < line.ordered and not receipt.is_assumed:
            yield asked_for, receipt.day
        came += receipt.quantity
