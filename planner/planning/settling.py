"""Settling days that have passed: receipts, then issues, then what the day's end costs.

This is `timeline` one day at a time, which is all that a night needs unless news corrects the past.
"""

from planner.planning.agreement import assumable
from planner.planning.correcting import concerns_the_past, restate
from planner.planning.model import ByProject, Kind, Movement, Order, Status, StockPoint
from planner.planning.stock import issue, judge, move, oldest_first
from planner.planning.terms import Policy
from planner.planning.waiting import book_waiting
from planner.units import NEVER, Day, Quantity


def settle_before(point: StockPoint, today: Day, policy: Policy) -> None:
    """Bring the stock point to the start of today, visiting only the days on which something happens."""
    day = point.settled_through + 1
    while day < today:
        _take_in_news(point, day, policy)
        _receive_and_issue(point, day, policy)
        _post_levels(point, day)
        day = today if day + 1 == today else _next_event(point, day, policy)
    point.settled_through = max(point.settled_through, today - 1)
    _take_in_news(point, today, policy)


def _take_in_news(point: StockPoint, day: Day, policy: Policy) -> None:
    """Learn the demands known by `day`, and drop the withdrawn ones."""
    news = []
    coming = point.coming
    while coming and coming[-1].active_from <= day:
        news.append(coming.pop())
    if news:
        point.demands += news
        point.demands.sort(key=oldest_first)
    withdrawn = [demand for demand in point.demands if demand.withdrawn_on and demand.withdrawn_on <= day]
    if withdrawn:
        point.demands = [demand for demand in point.demands if (demand.withdrawn_on or NEVER) > day]
        point.journal.demands.update((demand.id, demand) for demand in withdrawn)
        news += withdrawn
    for demand in news:
        if concerns_the_past(point, demand, day):
            restate(point, day, policy)
            break


def _receive_and_issue(point: StockPoint, day: Day, policy: Policy) -> None:
    for order in [order for order in point.orders if order.due <= day]:
        coming = assumable(order, policy)
        if coming and coming.due <= day:
            _assume_received(point, day, order, coming.quantity)
    fallen_due = 0
    for demand in point.demands:
        if demand.due > day:
            break
        fallen_due += 1
        if quantity := min(point.on_hand, demand.quantity - demand.issued):
            issue(point, day, demand, quantity)
        if demand.on_time is None:
            judge(point, day, demand, demand.issued == demand.quantity and demand.due == day)
        if demand.issued < demand.quantity and day >= policy.waiting_from:
            book_waiting(point, day, demand, 1, policy)
    if fallen_due:
        # An issued demand stays while its withdrawal is still to come, since that returns the stock.
        point.demands[:fallen_due] = [
            demand for demand in point.demands[:fallen_due] if demand.issued < demand.quantity or demand.withdrawn_on
        ]
    if point.on_hand and point.terms_on(day).perishable:
        point.wasted += point.on_hand
        move(point, Movement(day, Kind.WASTE, -point.on_hand))


def _assume_received(point: StockPoint, day: Day, order: Order, quantity: Quantity) -> None:
    move(point, Movement(day, Kind.ASSUMED, quantity, order))
    order.assumed_on, order.assumed = day, quantity
    if order.outstanding:
        order.line.assumed_at_most = quantity
    else:
        order.status = Status.RECEIVED
        point.orders.remove(order)
    point.journal.orders[order.sequence] = order


def levels(point: StockPoint, day: Day) -> tuple[ByProject, ByProject]:
    """Which projects the stock is waiting for, and which are owed."""
    held: ByProject = {}
    owed: ByProject = {}
    free = point.on_hand
    for demand in point.demands:
        wanted = demand.quantity - demand.issued
        if demand.due <= day:
            if wanted:
                owed[demand.project] = owed.get(demand.project, 0) + wanted
        elif not free:
            break
        else:
            taken = wanted if wanted < free else free
            held[demand.project] = held.get(demand.project, 0) + taken
            free -= taken
    if free:
        held[None] = held.get(None, 0) + free
    return held, owed


def _post_levels(point: StockPoint, day: Day) -> None:
    terms_id = point.terms_on(day).id
    if terms_id != point.accrual_terms_id:
        _change_levels(point, day, {}, {})
        point.accrual_terms_id = terms_id
    _change_levels(point, day, *levels(point, day))


def _change_levels(point: StockPoint, day: Day, held: ByProject, owed: ByProject) -> None:
    if held != point.held:
        for project in held | point.held:
            if change := held.get(project, 0) - point.held.get(project, 0):
                point.posting(day, project, point.accrual_terms_id).held += change
    if owed != point.owed:
        for project in owed | point.owed:
            if change := owed.get(project, 0) - point.owed.get(project, 0):
                point.posting(day, project, point.accrual_terms_id).owed += change
    point.held = held
    point.owed = owed


def next_news(point: StockPoint, day: Day) -> Day:
    """The first day after `day` on which a demand or new terms become known, or a demand is withdrawn."""
    days = [demand.withdrawn_on for demand in point.demands if demand.withdrawn_on]
    if point.coming:
        days.append(point.coming[-1].active_from)
    if point.terms[-1].valid_from > day:
        days.extend(terms.valid_from for terms in point.terms if terms.valid_from > day)
    return min(days) if days else NEVER


def _next_event(point: StockPoint, day: Day, policy: Policy) -> Day:
    event = next_news(point, day)
    for demand in point.demands:
        if demand.due > day:
            event = min(event, demand.due)
            break
        if demand.issued < demand.quantity:  # each evening that it waits is booked
            return day + 1
    for order in point.orders:
        if order.due < event and (coming := assumable(order, policy)):
            event = min(event, coming.due)
    return event
