"""Demand, deliveries and stock: the work of a site, and of anyone who sees more."""

from collections import defaultdict
from typing import Any

from planner.access.desk import Desk, Done, Page, Right, Row, Seen, cursor_after, window
from planner.errors import InputError
from planner.service import values
from planner.service.actor import Transaction
from planner.service.commands import demands, orders, stock
from planner.service.names import find_delivery, find_item, find_order, item_id_if_given, unknown
from planner.service.queries.deliveries import DeliveryRow, delivery_rows
from planner.service.queries.demands import list_demands
from planner.service.queries.items import item_rows
from planner.service.queries.orders import order_listing
from planner.service.queries.progress import COMING_DAYS, states_of
from planner.service.queries.stock import list_stock
from planner.service.results import Listing, Result
from planner.store import paging
from planner.store.catalogue import point_names
from planner.store.deliveries import load_deliveries
from planner.store.demands import demands_by_id, revisions_of
from planner.store.orders import named_orders
from planner.store.paging import Choice
from planner.store.users import remember_project

_RECENT_ITEMS = 8
_LATELY_DAYS = 3
_ENDED = (2**31 - 1,) * 2  # a key after every other


def _choice(
    desk: Desk,
    tx: Transaction,
    item: str | None,
    search: str | None,
    location: str | None = None,
    project: str | None = None,
) -> Choice:
    places = desk.project_ids(project), desk.location_ids(location)
    return Choice(*places, item_id_if_given(tx, item), values.text(search or "", "search", 200))


def list_items(desk: Desk, cursor: str | None = None, size: int = 100, *, search: str | None = None) -> Page:
    with desk.reading() as (_, tx):
        found = paging.item_page(tx.connection, _choice(desk, tx, None, search), window(cursor, size))
        return Page(desk.rows(item_rows(tx, found.ids)), cursor_after(found.last))


def item(desk: Desk, code: str) -> Row:
    with desk.reading() as (_, tx):
        return desk.rows(item_rows(tx, [find_item(tx, code).id]))[0]


def recent_items(desk: Desk, project: str) -> list[Row]:
    with desk.reading() as (_, tx):
        return desk.rows(item_rows(tx, paging.recent_items(tx.connection, desk.project(project).id, _RECENT_ITEMS)))


def usual_project(desk: Desk) -> str | None:
    names = {project.id: project.name for project in desk.projects}
    return names.get(desk.user.last_project_id or 0) or next(iter(names.values()), None)


def list_demand(
    desk: Desk,
    cursor: str | None = None,
    size: int = 100,
    *,
    project: str | None = None,
    item: str | None = None,
    search: str | None = None,
    only_open: bool = False,
    lately: bool = False,
) -> Page:
    """`lately` keeps the open ones and those just met."""
    with desk.reading() as (_, tx):
        choice, since = _choice(desk, tx, item, search, project=project), tx.today - _LATELY_DAYS if lately else None
        found = paging.demand_page(tx.connection, choice, window(cursor, size), only_open=only_open, since=since)
    return Page(demand_rows(desk, found.ids), cursor_after(found.last))


def demand_rows(desk: Desk, ids: list[int]) -> list[Row]:
    """With how far each has come."""
    with desk.reading() as (actor, tx):
        stored = demands_by_id(tx.connection, ids)
        states, names = states_of(tx, stored), point_names(tx.connection, [line.stock_point_id for line in stored])
        named = {line.ref: names[line.stock_point_id].name or None for line in stored}
        return [
            row | states[row["ref"]]._asdict() | {"name": named[row["ref"]]}
            for row in desk.rows(list_demands(actor, ids=ids))
        ]


def demand(desk: Desk, ref: str) -> Row:
    ref, allowed = values.name(ref, "ref"), desk.project_ids()
    with desk.reading() as (_, tx):
        revisions = revisions_of(tx.connection, [ref]) or revisions_of(tx.connection, [ref.upper()])
    own = [
        line
        for line in {line.ref: line for line in revisions}.values()
        if allowed is None or line.project_id in allowed
    ]
    if len(live := [line for line in own if not line.cancelled]) > 1:
        handles = [line.ref for line in live]
        text = f"{ref} covers several lines. Give one of their handles: {', '.join(handles[:10])}."
        raise InputError(text, code="shared_ref", field="ref", choices=handles)
    if own and not live:
        raise InputError(f"{ref} has been cancelled. Enter a new demand.", code="demand_cancelled", field="ref")
    if not (rows := demand_rows(desk, [line.id for line in live])):
        raise unknown("demand", ref)
    return rows[0]


def add_demand(desk: Desk, *, project: str | None = None, location: str | None = None, **said: Any) -> Done:
    desk.require(Right.ENTER)
    if not desk.may(Right.OVERSEE):
        if not project and len(desk.projects) != 1:
            own = [project.name for project in desk.projects]
            raise InputError(
                "Say which of your projects it is for.", code="missing_value", field="project", choices=own
            )
        project = desk.project(project or desk.projects[0].name).name
        desk.location_ids(location)
    result = demands.add_demand(desk.actor, project=project, location=location, **said)
    entered = result.value.demand
    for owner in (one for one in desk.projects if one.name == entered.project and one.id != desk.user.last_project_id):
        with desk.actor.database.writing() as connection:
            remember_project(connection, desk.user.id, owner.id)
    return desk.done("asked for", f"demand {entered.ref}", result, entered._asdict())


def _demand_to_change(desk: Desk, ref: str, seen: Seen) -> str:
    desk.require(Right.ENTER)
    now = demand(desk, ref)
    desk.require_unchanged(f"demand {now['ref']}", seen, now)
    return str(now["ref"])


def change_demand(desk: Desk, ref: str, seen: Seen = None, **changes: Any) -> Done:
    result = demands.change_demand(desk.actor, ref := _demand_to_change(desk, ref, seen), **changes)
    return desk.done("changed", f"demand {ref}", result, result.value.demand._asdict())


def cancel_demand(desk: Desk, ref: str, seen: Seen = None) -> Done:
    ref = _demand_to_change(desk, ref, seen)
    return desk.done("cancelled", f"demand {ref}", demands.cancel_demand(desk.actor, ref))


def project_state(desk: Desk, project: str) -> Row:
    """What tells whether someone else has just moved it."""
    first = list_demand(desk, size=1, project=project, only_open=True).rows
    return {"project": desk.project(project).name, "first_need": first[0]["due"] if first else None}


def shift_project(desk: Desk, project: str, days: int, since: str | None = None, seen: Seen = None) -> Done:
    desk.require(Right.ENTER)
    name = desk.project(project).name
    desk.require_unchanged(f"project {name}", seen, project_state(desk, name))
    return desk.done("moved", f"project {name}", demands.shift_project(desk.actor, name, days, since))


def list_levels(
    desk: Desk,
    cursor: str | None = None,
    size: int = 100,
    *,
    item: str | None = None,
    search: str | None = None,
    location: str | None = None,
) -> Page:
    with desk.reading() as (actor, tx):
        found = paging.point_page(tx.connection, _choice(desk, tx, item, search, location), window(cursor, size))
        return Page(desk.rows(list_stock(actor, point_ids=found.ids)), cursor_after(found.last))


def count(desk: Desk, item: str, quantity: values.Number, location: str | None = None, **when: Any) -> Done:
    desk.require(Right.ENTER)
    if not desk.may(Right.OVERSEE):
        location = location or (next(iter(desk.locations.values())) if len(desk.locations) == 1 else "main")
        desk.location(location)
    result = stock.count(desk.actor, item, quantity, location=location, **when)
    place = result.value.place
    row = {"item": place.item, "location": place.location, **result.value._asdict()}
    del row["place"]
    return desk.done("counted", f"item {place.item}", result, row)


def list_orders(
    desk: Desk,
    cursor: str | None = None,
    size: int = 100,
    *,
    item: str | None = None,
    search: str | None = None,
    status: str | None = None,
) -> Page:
    with desk.reading() as (_, tx):
        found = paging.order_page(tx.connection, _choice(desk, tx, item, search), window(cursor, size), status)
        return Page(order_rows(desk, tx, ids=found.ids), cursor_after(found.last))


def order_rows(desk: Desk, tx: Transaction, **chosen: Any) -> list[Row]:
    return desk.rows(order_listing(named_orders(tx.connection, **chosen), by_supplier=False))


def order(desk: Desk, typed: str) -> Row:
    with desk.reading() as (_, tx):
        try:
            (row,) = order_rows(desk, tx, ids=[find_order(tx, typed).order.id])
        except InputError as error:
            if desk.may(Right.OVERSEE) or error.code != "shared_ref":  # whose choices may be others' orders
                raise
        else:
            if row["location"] in desk.locations.values():
                return row
    raise unknown("order", values.name(typed, "order"))


def list_deliveries(
    desk: Desk,
    cursor: str | None = None,
    size: int = 100,
    *,
    unsent: bool = False,
    since: str | None = None,
    until: str | None = None,
) -> Page:
    with desk.reading() as (_, tx):
        choice = Choice(locations=desk.location_ids())
        found = paging.delivery_page(
            tx.connection, choice, window(cursor, size), unsent=unsent, due=tx.period(since, until)
        )
        return Page(_delivery_rows(desk, tx, found.ids), cursor_after(found.last))


def _delivery_rows(desk: Desk, tx: Transaction, ids: list[int]) -> list[Row]:
    return desk.rows(Listing(DeliveryRow, delivery_rows(tx, load_deliveries(tx.connection, ids=ids))))


def delivery(desk: Desk, typed: str) -> Row:
    """With its `lines`, and those of them that no person has seen come."""
    with desk.reading() as (_, tx):
        if (found := find_delivery(tx, typed)).location_id not in desk.locations:
            raise unknown("delivery", values.name(typed, "delivery"))
        lines = [row for row in order_rows(desk, tx, delivery_ids=[found.id]) if row["status"] != "cancelled"]
        awaited = order_rows(desk, tx, delivery_ids=[found.id], awaited=True)
        return _delivery_rows(desk, tx, [found.id])[0] | {"lines": lines} | _awaiting(awaited)


def _awaiting(lines: list[Row]) -> Row:
    left = [line | {"to_come": line["quantity"] - line["received"] * (line["status"] == "open")} for line in lines]
    return {"awaited": left, "awaited_lines": len(left), "awaited_quantity": sum(line["to_come"] for line in left)}


def arriving(desk: Desk, cursor: str | None, size: int) -> Page:
    """The week's deliveries, and the orders that have no supplier, by day."""
    with desk.reading() as (_, tx):
        days = tx.today - _LATELY_DAYS, tx.today + COMING_DAYS
        lorries, loose = paging.awaited_page(
            tx.connection, Choice(locations=desk.location_ids()), window(cursor, size), *days
        )
        lines = defaultdict(list)
        for line in order_rows(desk, tx, delivery_ids=lorries.ids, awaited=True):
            lines[line["delivery"]].append(line)
        rows = [row | _awaiting(lines[row["delivery"]]) for row in _delivery_rows(desk, tx, lorries.ids)]
        rows += [row | _awaiting([row]) for row in order_rows(desk, tx, ids=loose.ids)]
    more = [*(lorries.last or _ENDED), *(loose.last or _ENDED)] if lorries.last or loose.last else None
    return Page(sorted(rows, key=lambda row: row["due"]), cursor_after(more))


def receive(desk: Desk, typed: str, quantity: values.Number | None = None, seen: Seen = None, **how: Any) -> Done:
    desk.require(Right.ENTER)
    now = order(desk, typed)
    desk.require_unchanged(subject := f"order {now['order']}", seen, now)
    result = orders.receive(desk.actor, now["order"], quantity, **how)
    return desk.done("received", subject, result, order(desk, now["order"]) | {"on_hand": result.value[0].on_hand})


def receive_delivery(
    desk: Desk,
    typed: str,
    seen: Seen = None,
    on: str | None = None,
    parts: dict[str, str] | None = None,
    close: bool = False,
) -> Done:
    """`parts` is what came of each order, where it is not all of them whole."""
    desk.require(Right.ENTER)
    now = delivery(desk, typed)
    desk.require_unchanged(subject := f"delivery {now['delivery']}", seen, now)
    warnings = list(orders.receive(desk.actor, now["delivery"], on=on).warnings) if parts is None else []
    for line in now["awaited"] if parts else ():
        if (came := (parts or {}).get(line["order"])) is not None:
            warnings += _receive_part(desk, line, came, close, on)
    row = delivery(desk, typed)
    return desk.done(
        "received", subject, Result(None, warnings), {name: row[name] for name in DeliveryRow._fields if name in row}
    )


def _receive_part(desk: Desk, line: Row, came: str, close: bool, on: str | None) -> list[Any]:
    try:
        if values.number(came, "quantity") or close:
            return list(orders.receive(desk.actor, line["order"], came, close=close, on=on).warnings)
        if line["status"] != "open":  # it was assumed to have come
            return list(orders.undo_receipt(desk.actor, line["order"]).warnings)
    except InputError as error:
        raise InputError(
            str(error), code=error.code, field=line["order"] if error.field == "quantity" else error.field
        ) from None
    return []
