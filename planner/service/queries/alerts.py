"""What needs attention, the most urgent first. Worked out from the records as they are now."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.planning.advice import Advice, Concern, advise, advise_transfers, is_worth_a_delivery
from planner.planning.model import Demand, Order, StockPoint
from planner.planning.remedies import Action, reduction_on, remedy_for
from planner.service.actor import Actor, Transaction
from planner.service.names import item_id_if_given
from planner.service.queries.switches import FoundSwitch, find_switches, in_cents, in_words, points_that_may_be_late
from planner.service.queries.tasks import advise_on_gone_tasks
from planner.service.queries.unsent import Unsent, find_unsent
from planner.service.results import Listing
from planner.store.catalogue import Items, PointName, point_names, project_names
from planner.store.demands import notes_of_demands
from planner.store.orders import lines_of, order_number, orders_by_id
from planner.store.purchase_orders import purchase_order_number
from planner.store.stock import points_past_their_projects, points_that_could_share
from planner.store.terms import terms_by_id
from planner.units import NEVER, Day, show, to_date, to_decimal

_ABOUT_NEEDS = (Concern.HELD, Concern.ORDER_TODAY, Concern.OVERDUE_NEED, Concern.LATE_NEED)
_WORDS = {
    Concern.HELD: (
        "expedite",
        "{order} comes on {expected}, too late for {quantity} needed from {needed}. "
        "A new lot is held: move the order, or cancel it so that the lot is released.",
    ),
    Concern.HELD_FOR_EARLY: (
        "postpone",
        "{order} comes on {expected} and will not keep for {quantity} needed on {needed}. "
        "A new lot is held: move the order, or cancel it so that the lot is released.",
    ),
    Concern.MAYBE_CAME: (
        "confirm",
        "On {found_on} there was {difference} more than the records had, so {order}, due {expected}, may have come. "
        "Receive it, or give the date it is expected.",
    ),
    Concern.MAYBE_NEVER_CAME: (
        "confirm",
        "On {found_on} there was {difference} less than the records had, so {order}, due {expected}, may not have "
        "come. Receive it with the day it came, give it a new date, or cancel it.",
    ),
    Concern.TASK_GONE: (
        "task_gone",
        "Task {task} is gone from the schedule, but {ref} still asks for {quantity} on {needed}. "
        "Give it another task or a date, or cancel it.",
    ),
    Concern.ENDED: (
        "ended",
        "{quantity} is needed from {needed}, after its project's end. Cancel it, or move the end.",
    ),
    Concern.TRANSFER: (
        "transfer",
        "Take {quantity} from {source}, where nothing needs it, instead of buying it for {needed}.",
    ),
    Concern.ORDER_TODAY: ("order_today", "{quantity} is needed from {needed}, and is late unless it is ordered today."),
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


class AlertRow(NamedTuple):
    kind: str
    urgent: bool
    item: str
    location: str
    quantity: Decimal
    unit: str | None
    order: str | None
    needed: date | None
    expected: date | None
    projects: str | None
    message: str
    from_location: str | None  # for a transfer
    delivery: str | None  # the order's purchase order
    # The rest are for another supplier's offer.
    supplier: str | None = None
    price_change: Decimal | None = None  # of the goods alone
    cost_change: Decimal | None = None  # with order costs and freight
    late_days_saved: int | None = None
    late_cost_saved: Decimal | None = None
    notes: str | None = None  # on the demands that are late, or are about to be


class RemedyRow(NamedTuple):
    action: Action
    quantity: Decimal | None
    due: date | None


class Alert(NamedTuple):
    row: AlertRow
    remedy: RemedyRow | None
    demand_ids: tuple[int, ...] = ()  # those that are late, or are about to be
    order_id: int | None = None
    costs_a_delivery: bool = False  # to follow it by itself would cost more than it saves


class _Found(NamedTuple):
    advice: Advice
    point_id: int
    costs_a_delivery: bool = False


def list_alerts(actor: Actor, item: str | None = None) -> Listing[AlertRow]:
    with actor.together() as moment, moment.reading() as tx:
        item_id = item_id_if_given(tx, item)
        alerts = offer_alerts(tx, item_id) + without_extra_deliveries(tx, find_alerts(tx, item_id))
        alerts = for_a_program(moment, sorted(alerts, key=lambda alert: alert.row.kind == "cheaper"), item)
    return Listing(AlertRow, [alert.row for alert in alerts])


def for_a_program(actor: Actor, alerts: list[Alert], item: str | None = None) -> list[Alert]:
    """While today's run is still to come, that orders what must be ordered today."""
    with actor.reading() as tx:
        is_run_to_come = tx.next_run == tx.today
    kept = [alert for alert in alerts if not (is_run_to_come and alert.row.kind == "order_today")]
    return with_unsent(actor, kept, item)


def with_unsent(actor: Actor, alerts: list[Alert], item: str | None = None) -> list[Alert]:
    """They come first among their urgency, since no other advice reaches a supplier until they are sent."""
    with actor.reading() as tx:
        unsent = [Alert(_unsent_row(found), None) for found in find_unsent(tx, item_id_if_given(tx, item))]
    return sorted(unsent + alerts, key=lambda alert: not alert.row.urgent)


def _unsent_row(unsent: Unsent) -> AlertRow:
    return AlertRow(
        kind="unsent",
        urgent=unsent.is_urgent,
        item=unsent.name.item,
        location=unsent.name.location,
        quantity=to_decimal(unsent.order.outstanding),
        unit=unsent.name.unit or None,
        order=order_number(unsent.order.id),
        needed=to_date(unsent.due),
        expected=None,
        projects=unsent.projects or None,
        message=unsent.message,
        from_location=None,
        delivery=unsent.number,
    )


def alerts_of_offers(actor: Actor, item: str) -> list[Alert]:
    with actor.reading() as tx:
        return offer_alerts(tx, item_id_if_given(tx, item))


def offer_alerts(tx: Transaction, items: Items) -> list[Alert]:
    found = find_switches(tx, items)
    projects = project_names(tx.connection) if found else {}
    found.sort(key=lambda one: (one.switch.due, one.name))
    return [
        Alert(
            _switch_row(one, projects),
            RemedyRow("switch", None, to_date(one.switch.due)),
            order_id=one.first_order.id if one.first_order else None,
        )
        for one in found
    ]


def _switch_row(found: FoundSwitch, projects: dict[int | None, str]) -> AlertRow:
    switch, order = found.switch, found.first_order
    paper_id = order.line.purchase_order_id if order else None
    return AlertRow(
        kind=switch.kind,
        urgent=False,
        item=found.name.item,
        location=found.name.location,
        quantity=to_decimal(sum(step.quantity for step in switch.steps)),
        unit=found.name.unit or None,
        order=order_number(order.id) if order else None,
        needed=to_date(min(demand.due for demand in switch.demands)),
        expected=to_date(switch.expected),
        projects=_projects_of(switch.demands, projects),
        message=in_words(found),
        from_location=None,
        delivery=purchase_order_number(paper_id) if paper_id else None,
        supplier=found.supplier.name,
        price_change=in_cents(switch.price_change),
        cost_change=in_cents(switch.cost_change),
        late_days_saved=switch.days_saved,
        late_cost_saved=in_cents(switch.waiting_saved),
    )


def _projects_of(demands: Iterable[Demand], projects: dict[int | None, str]) -> str | None:
    return ", ".join(sorted({projects[demand.project] for demand in demands if demand.project})) or None


def find_alerts(tx: Transaction, items: Items) -> list[Alert]:
    """Those about stock and needs. They have yet to pass `without_extra_deliveries`."""
    found = _advice_on_stock_points(tx, items)
    found += [_Found(advice, point_id) for advice, point_id in advise_on_gone_tasks(tx, items)]
    if not found:
        return []
    sources = {one.advice.source for one in found if one.advice.source}
    names = point_names(tx.connection, sources | {one.point_id for one in found})
    projects = project_names(tx.connection)
    notes = notes_of_demands(tx.connection, [demand_id for one in found for demand_id in _late_ids(one.advice)])
    alerts = []
    for advice, point_id, costs_a_delivery in sorted(
        found, key=lambda one: (*_urgency(one.advice), names[one.point_id])
    ):
        ids, row = _late_ids(advice), _row(advice, names[point_id], names.get(advice.source or 0), projects)
        row = row._replace(notes="; ".join(dict.fromkeys(notes[one] for one in ids if one in notes)) or None)
        alerts.append(Alert(row, _remedy(advice), ids, advice.order.id if advice.order else None, costs_a_delivery))
    return alerts


def _late_ids(advice: Advice) -> tuple[int, ...]:
    return tuple(dict.fromkeys(demand.id for demand in advice.demands)) if advice.concern in _ABOUT_NEEDS else ()


def _advice_on_stock_points(tx: Transaction, items: Items) -> list[_Found]:
    ids = set(points_that_may_be_late(tx, items))
    if tx.policy.project_ends:
        ids.update(points_past_their_projects(tx.connection, items))
    sharing = points_that_could_share(tx.connection, items, tx.today)
    shared_ids = {point_id for points in sharing for point_id in points}
    found: list[_Found] = []
    shared: dict[int, StockPoint] = {}
    for point in tx.points_this_morning(ids | shared_ids):
        found += [_Found(advice, point.id, _costs_a_delivery(tx, point, advice)) for advice in _advice_on(tx, point)]
        if point.id in shared_ids:
            shared[point.id] = point
    for points in sharing:
        transfers = advise_transfers([shared[point_id] for point_id in points], tx.today, tx.policy)
        found += [_Found(advice, point_id) for point_id, advice in transfers]
    return found


def _costs_a_delivery(tx: Transaction, point: StockPoint, advice: Advice) -> bool:
    if advice.concern is not Concern.POSTPONE or not (terms := point.terms_on(tx.today)).delivery_cost:
        return False
    return not is_worth_a_delivery(advice, tx.today, terms)


def _advice_on(tx: Transaction, point: StockPoint) -> Iterator[Advice]:
    for advice in advise(point, tx.today, tx.policy):
        order = advice.order if advice.concern is Concern.REDUCE else None
        if not order or order.line.supplier_id == point.terms_on(tx.today).supplier_id:
            yield advice
        elif fitting := reduction_on(terms_by_id(tx.connection, order.terms_id), advice, order):
            yield fitting


def _remedy(advice: Advice) -> RemedyRow | None:
    if not (remedy := remedy_for(advice)):
        return None
    quantity = None if remedy.quantity is None else to_decimal(remedy.quantity)
    return RemedyRow(remedy.action, quantity, to_date(remedy.due) if remedy.due else None)


def without_extra_deliveries(tx: Transaction, alerts: list[Alert]) -> list[Alert]:
    """Postponing an order may cost a delivery, unless all of that delivery can go."""
    if not (ids := [alert.order_id or 0 for alert in alerts if alert.costs_a_delivery]):
        return alerts
    doubtful = {order.id: order for _, order in orders_by_id(tx.connection, ids)}
    going = {alert.order_id for alert in alerts if alert.row.kind in ("postpone", "cancel") and not alert.row.urgent}
    lines = lines_of(tx.connection, {order.line.purchase_order_id or 0 for order in doubtful.values()})
    staying = {_lorry(order) for _, order in lines if order.stands and order.id not in going}
    return [alert for alert in alerts if not (alert.costs_a_delivery and _lorry(doubtful[alert.order_id]) in staying)]


def _lorry(order: Order) -> tuple[int | None, Day]:
    return order.line.purchase_order_id, order.due


def _row(advice: Advice, name: PointName, source: PointName | None, projects: dict[int | None, str]) -> AlertRow:
    kind, words = _WORDS[advice.concern]
    order = order_number(advice.order.id) if advice.order else None
    paper_id = advice.order.line.purchase_order_id if advice.order else None
    needed, expected = (to_date(day) if day else None for day in (advice.needed, advice.expected))
    amount = f"{show(advice.quantity)} {name.unit}".strip()
    facts: dict[str, object] = {"order": order, "quantity": amount, "needed": needed, "expected": expected}
    if advice.tie:
        facts |= advice.tie._asdict()
    if source:
        facts["source"] = source.location
    if advice.order and (doubt := advice.order.doubt):
        facts |= {"found_on": to_date(doubt.day), "difference": f"{show(abs(doubt.difference))} {name.unit}".strip()}
    return AlertRow(
        kind=kind,
        urgent=advice.concern <= Concern.OVERDUE_ORDER,
        item=name.item,
        location=name.location,
        quantity=to_decimal(advice.quantity),
        unit=name.unit or None,
        order=order,
        needed=needed,
        expected=expected,
        projects=_projects_of(advice.demands, projects),
        message=words.format(**facts),
        from_location=source.location if source else None,
        delivery=purchase_order_number(paper_id) if paper_id else None,
    )


def _urgency(advice: Advice) -> tuple[int, int]:
    return advice.concern, min(advice.needed or NEVER, advice.expected or NEVER)
