"""What needs attention, the most urgent first. Worked out from the records as they are now."""

from sqlalchemy import exists, or_, select

from planner.planning.advice import Advice, Concern, advise
from planner.planning.model import Status
from planner.service.orders import order_number
from planner.service.session import Listing, Session
from planner.service.stock import of_item
from planner.store import tables as t
from planner.store.catalogue import point_names, project_names
from planner.units import NEVER, show, to_date, to_decimal

_WORDS = {
    Concern.HELD: (
        "expedite",
        "{order} comes on {expected}, too late for {quantity} needed from {needed}. "
        "A new lot is held: move the order, or cancel it so that the lot is released.",
    ),
    Concern.OVERDUE_NEED: ("overdue", "Owed since {needed}: {quantity}, expected by {expected}."),
    Concern.OVERDUE_ORDER: (
        "overdue",
        "{order} was due on {expected} and {quantity} has not come. Receive it, or give it a new date.",
    ),
    Concern.LATE_NEED: ("late", "Needed from {needed} but not there before {expected}: {quantity}."),
    Concern.EXPEDITE: ("expedite", "Ask for {quantity} of {order} by {needed} instead of {expected}."),
    Concern.CANCEL: ("cancel", "No known demand needs the {quantity} to come on {order}. Cancel it."),
    Concern.REDUCE: ("reduce", "Reduce {order} by {quantity}, which no known demand needs."),
    Concern.POSTPONE: ("postpone", "Move {order} from {expected} to {needed}, when it is first needed."),
}
_COLUMNS = (
    "kind",
    "urgent",
    "item",
    "location",
    "quantity",
    "unit",
    "order",
    "needed",
    "expected",
    "projects",
)


def list_alerts(session: Session, item: str | None = None) -> Listing:
    points, orders = t.stock_points.c, t.orders.c
    has_open_order = exists().where(orders.stock_point_id == points.id, orders.status == Status.OPEN.value)
    with session.reading() as work:
        # Without an open order, a need can only be late if a lot is about to be released.
        soon = max(work.today + 1, work.policy.calendar.earliest_delivery(work.today, 0))
        query = select(points.id).where(of_item(work, item), or_(has_open_order, points.wake_on <= soon))
        found = [
            (advice, point.id)
            for point in work.points_this_morning(work.connection.scalars(query).all())
            for advice in advise(point, work.today, work.policy)
        ]
        names = point_names(work.connection, {point_id for _, point_id in found})
        projects = project_names(work.connection)
    found.sort(key=lambda pair: (*_urgency(pair[0]), names[pair[1]]))
    rows = []
    for advice, point_id in found:
        name, (kind, words) = names[point_id], _WORDS[advice.concern]
        order = order_number(advice.order.id) if advice.order else None
        needed, expected = (day and to_date(day) for day in (advice.needed, advice.expected))
        hit = ", ".join(sorted({projects[line.project] for line in advice.lines if line.project}))
        amount = f"{show(advice.quantity)} {name.unit}".strip()
        rows.append(
            (
                *(kind, advice.concern <= Concern.OVERDUE_ORDER, name.item, name.location),
                *(to_decimal(advice.quantity), name.unit or None, order, needed, expected, hit or None),
                words.format(order=order, quantity=amount, needed=needed, expected=expected),
            )
        )
    return Listing.of((*_COLUMNS, "message"), rows)


def _urgency(advice: Advice) -> tuple[int, int]:
    return advice.concern, min(advice.needed or NEVER, advice.expected or NEVER)
