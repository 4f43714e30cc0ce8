"""The one way in which the past is corrected: work the stock forward again, and book the difference today."""

from collections.abc import Iterable
from operator import attrgetter

from planner.planning.model import Demand, Fact, Kind, Movement, Past, Status, StockPoint
from planner.planning.stock import issue, judge, move, oldest_first
from planner.planning.terms import Policy
from planner.planning.timeline import Arrival, Timeline, stands_on
from planner.units import NEVER, Day


def past_of(point: StockPoint) -> Past:
    assert point.past is not None, "the stock point was loaded without its past"
    return point.past


def concerns_the_past(point: StockPoint, demand: Demand, news_day: Day) -> bool:
    """Whether learning or withdrawing this demand on that day is a correction."""
    return demand.due < news_day or demand.due <= point.counted_through or bool(demand.issued)


def record(point: StockPoint, today: Day, fact: Fact, policy: Policy) -> Timeline:
    """A count or a transfer."""
    add_fact(point, fact)
    stated = [] if fact.kind is Kind.COUNT else [Movement(today, fact.kind, fact.quantity, happened_on=fact.day)]
    return restate(point, today, policy, stated, fact if fact.kind is Kind.COUNT else None)


def add_fact(point: StockPoint, fact: Fact) -> None:
    past_of(point).facts.append(fact)
    point.journal.facts.append(fact)


def restate(
    point: StockPoint, today: Day, policy: Policy, stated: Iterable[Movement] = (), count: Fact | None = None
) -> Timeline:
    """Expects the stock point at the start of today, with the new facts in its past and their movements `stated`."""
    past = past_of(point)
    timeline = Timeline(point, past, today, policy)
    shelf = timeline.shelf
    movements = [*stated, *_restate_orders(point, today, timeline)]
    for demand in past.demands:
        if change := shelf.issued[demand] - demand.issued:
            movements.append(Movement(today, Kind.ISSUE, -change, demand=demand))
    if change := shelf.wasted - point.wasted:
        movements.append(Movement(today, Kind.WASTE, -change))
    # What is left over is what the counts now find more, or less, than they did.
    rest = shelf.on_hand - point.on_hand - sum(movement.quantity for movement in movements)
    if rest or count:
        movements.append(Movement(today, Kind.COUNT, rest, happened_on=count and count.day))
    _book(point, movements)
    point.wasted, point.counted_through = shelf.wasted, timeline.counted_through
    _restate_demands(point, today, timeline)
    return timeline


def _restate_orders(point: StockPoint, today: Day, timeline: Timeline) -> list[Movement]:
    arrivals: dict[int, list[Arrival]] = {}
    for arrival in timeline.arrivals:
        arrivals.setdefault(arrival.order.sequence, []).append(arrival)
    movements = []
    for order in past_of(point).orders:
        before = (order.receipts, order.assumed, order.assumed_on, order.doubt, order.status)
        order.receipts, order.doubt, assumed = [], timeline.doubts.get(order), 0
        for one in arrivals.get(order.sequence, ()):
            if one.receipt:
                order.receipts.append(one.receipt._replace(day=one.day) if one.receipt.undated_on else one.receipt)
            elif one.has_come or one.day < today:
                order.assumed_on, assumed = one.day, one.quantity if one.has_come else 0
        if assumed != order.assumed:
            movements += [Movement(today, Kind.ASSUMED, assumed, order, None, order.assumed_on)] * bool(assumed)
            movements += [Movement(today, Kind.REVERSAL, -order.assumed, order)] * bool(order.assumed)
            order.assumed = assumed
        if order.status in (Status.OPEN, Status.RECEIVED):
            order.status = Status.RECEIVED if order.received >= order.quantity else Status.OPEN
        if before != (order.receipts, order.assumed, order.assumed_on, order.doubt, order.status):
            point.journal.orders[order.sequence] = order
    point.orders = [order for order in past_of(point).orders if order.status is Status.OPEN]
    return movements


def _book(point: StockPoint, movements: list[Movement]) -> None:
    """In their order, but that one which would take the stock below zero waits for the rest."""
    waiting = []
    for movement in movements:
        if point.on_hand + movement.quantity < 0:
            waiting.append(movement)
        else:
            _book_one(point, movement)
    for movement in waiting:
        _book_one(point, movement)


def _book_one(point: StockPoint, movement: Movement) -> None:
    if movement.demand:
        issue(point, movement.day, movement.demand, -movement.quantity)
    else:
        move(point, movement)


def _restate_demands(point: StockPoint, today: Day, timeline: Timeline) -> None:
    shelf, demands = timeline.shelf, past_of(point).demands
    # A guessed date is no reason to call demand late that an assumed receipt had met.
    guesses = [
        (one.order.assumed_on, one.receipt.undated_on)
        for one in timeline.arrivals
        if one.receipt and one.receipt.undated_on and one.order.assumed_on
    ]
    settled = max((fact.through for fact in past_of(point).facts if fact.carried is not None), default=0)
    for demand in demands:
        is_met = demand.issued == demand.quantity
        on_time = (
            is_met and demand not in shelf.late and demand.first_known_on <= demand.due
            if demand in shelf.issued
            else None
        )
        if on_time == demand.on_time:
            continue
        is_guess = demand.on_time and any(assumed <= demand.due < entered for assumed, entered in guesses)
        if not (is_met and demand.on_time is not None and (is_guess or demand.due <= settled)):
            judge(point, today, demand, on_time)
    was_listed = {*point.demands, *point.coming}
    point.demands = [
        demand
        for demand in demands
        if stands_on(demand, today) and (demand.issued < demand.quantity or demand.withdrawn_on)
    ]
    point.demands.sort(key=oldest_first)
    point.coming = [
        demand for demand in demands if today < demand.active_from and today < (demand.withdrawn_on or NEVER)
    ]
    point.coming.sort(key=attrgetter("active_from"), reverse=True)
    point.journal.demands.update((demand.id, demand) for demand in was_listed ^ {*point.demands, *point.coming})


def rewind(point: StockPoint, today: Day, policy: Policy) -> None:
    """For a stock point that an entry with a mistyped date has taken past today."""
    for order in past_of(point).orders:
        order.receipts = [
            one._replace(day=min(one.day, today), undated_on=one.undated_on and min(one.undated_on, today))
            for one in order.receipts
        ]
        order.assumed_on = order.assumed_on if (order.assumed_on or NEVER) < today else None
        order.awaited_through = min(order.awaited_through, today - 1)
        point.journal.orders[order.sequence] = order
    restate(point, today, policy)
