"""What the buyer's mail says."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import groupby

from planner.service.queries.orders import OrderRow

_MOST_LISTED = 200


def subject(label: str, orders: list[OrderRow]) -> str:
    return f"Planner {label}: {len(orders) or 'no'} order{'' if len(orders) == 1 else 's'} to place"


def message_id(label: str, orders: list[OrderRow]) -> str:
    """The same on a retry, so that a mailbox can drop a mail that did arrive the first time."""
    return f"planner.{label}.{hashlib.sha256(repr([row.order for row in orders]).encode()).hexdigest()[:16]}"


def body(orders: list[OrderRow], sent_earlier_to: Sequence[str]) -> str:
    return "\n".join(_text(orders, sent_earlier_to))


def _text(orders: list[OrderRow], sent_earlier_to: Sequence[str]) -> Iterator[str]:
    if orders and sent_earlier_to:
        yield f"This was sent earlier to {', '.join(sent_earlier_to)}. Check that the orders are not placed already."
        yield ""
    for (supplier, delivery), rows in groupby(orders[:_MOST_LISTED], key=lambda row: (row.supplier, row.delivery)):
        yield f"{supplier}, delivery {delivery}" if delivery else "No supplier"
        for row in rows:
            amount = f"{row.quantity:f} {row.unit or ''}".strip()
            amount += f" ({row.in_packs})" if row.in_packs else ""
            late = " (late)" if row.late else ""
            discount = f" ({row.discount} off)" if row.discount else ""
            yield f"  {row.order}: {amount} of {row.item} to {row.location} on {row.due}{late}{discount}"
        yield ""
    yield "The workbook lists every order." if orders else "There is nothing to order today."
    yield "The page shows what needs attention."
