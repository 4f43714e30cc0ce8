"""Stock: counting it, and seeing what there is."""

from collections import Counter
from collections.abc import Mapping

from sqlalchemy import ColumnElement, func, select, true

from planner.errors import InputError
from planner.planning.counting import count_stock
from planner.planning.model import Kind, Status
from planner.service import values
from planner.service.names import Places, find_item
from planner.service.orders import order_number, save_entries
from planner.service.session import Listing, Session, Work, log
from planner.store import tables as t
from planner.store.bulk import among, fetch
from planner.store.catalogue import point_names
from planner.store.points import load_finished_lines, load_orders
from planner.units import Quantity, show, to_date, to_decimal


def count(
    session: Session,
    item: str,
    quantity: values.Number,
    *,
    location: str | None = None,
    at: str | None = None,
) -> str:
    counted = values.number(quantity, "quantity")
    if at not in (None, "start", "end"):
        raise InputError(f"A count is at the start or the end of the day, not {at!r}.")
    with session.writing() as work:
        places = Places(work)
        point_id = places.point(find_item(work, item), places.location(location))
        found = book_counts(work, {point_id: counted}, at)[point_id]
        if isinstance(found, InputError):
            raise found
        name = point_names(work.connection, [point_id])[point_id]
        (point,) = work.points_this_morning([point_id])
    if counted and (owed := sum(line.quantity - line.issued for line in point.lines if line.on_time is not None)):
        log.warning("%s is still owed, and will be issued from this stock.", show(owed))
    difference = f"{show(abs(found))} {'more' if found > 0 else 'less'} than" if found else "the same as"
    return " ".join([f"Counted {show(counted)} of {name}, {difference} the records.", *places.news])


def book_counts(work: Work, counts: Mapping[int, Quantity], at: str | None) -> dict[int, Quantity | InputError]:
    """For each stock point the difference found, or why it cannot be counted; then the caller must roll back."""
    received_today: Counter[int] = Counter()
    today_only = (
        among(work.connection, t.orders.c.stock_point_id, counts),
        t.orders.c.received_on == work.today,
    )
    for point_id, order in load_orders(work.connection, *today_only):
        arrived = (r.quantity for r in order.receipts if r.day == work.today and r.kind is Kind.RECEIPT)
        received_today[point_id] += sum(arrived)
    found: dict[int, Quantity | InputError] = {}
    points = list(work.points_this_morning(counts))
    for point in points:
        finished = (
            load_finished_lines(work.connection, point.id, work.today) if point.counted_through >= work.today else []
        )
        try:
            found[point.id] = count_stock(
                point, work.today, counts[point.id], at, received_today[point.id], finished, work.policy
            )
        except InputError as error:
            found[point.id] = error
    save_entries(work, points)
    work.record((point_id, None, f"stock counted: {show(counted)}") for point_id, counted in counts.items())
    return found


def of_item(work: Work, item: str | None) -> ColumnElement[bool]:
    """A condition on stock points, for the listings that take an optional item."""
    return t.stock_points.c.item_id == find_item(work, item).id if item else true()


def list_stock(session: Session, item: str | None = None) -> Listing:
    """As of this morning, plus what people have recorded today."""
    points, orders = t.stock_points.c, t.orders.c
    on_order = select(func.coalesce(func.sum(orders.quantity - orders.received), 0)).where(
        orders.stock_point_id == points.id, orders.status == Status.OPEN.value
    )
    with session.reading() as work:
        query = select(points.id, points.on_hand, on_order.scalar_subquery(), points.wake_on)
        stored = fetch(work.connection, query.where(of_item(work, item)))
        levels = {row[0]: (row[1], int(row[2]), 0) for row in stored}
        # A stock point that sleeps past tomorrow has nothing unsettled and owes nothing.
        for point in work.points_this_morning([row[0] for row in stored if row[3] <= work.today + 1]):
            owed = sum(line.quantity - line.issued for line in point.lines if line.due < work.today)
            levels[point.id] = (point.on_hand, sum(order.outstanding for order in point.orders), owed)
        names = point_names(work.connection, levels)
    rows = [
        (name.item, name.name or None, name.location, name.unit or None, *map(to_decimal, levels[point_id]))
        for point_id, name in sorted(names.items(), key=lambda pair: pair[1])
    ]
    return Listing.of(("item", "name", "location", "unit", "on_hand", "on_order", "owed"), rows)


def list_ledger(session: Session, item: str) -> Listing:
    movements = t.movements.c
    with session.reading() as work:
        query = (
            select(*movements["day", "kind", "quantity", "order_id"], t.demands.c.ref, t.locations.c.name)
            .select_from(t.movements.join(t.stock_points).join(t.locations))
            .outerjoin(t.demands, t.demands.c.id == movements.demand_id)
        )
        stored = fetch(work.connection, query.where(of_item(work, item)).order_by(movements.id))
    balance: Counter[str] = Counter()
    rows = []
    for day, kind, quantity, order_id, ref, location in stored:
        balance[location] += quantity
        amounts = to_decimal(quantity), to_decimal(balance[location])
        rows.append((to_date(day), location, kind, *amounts, order_id and order_number(order_id), ref))
    return Listing.of(("day", "location", "kind", "quantity", "on_hand", "order", "ref"), rows)
