"""The one way in which the past is corrected: work the stock forward again, and book the difference today."""

from collections.abc import Iterable
from operator import attrgetter

from planner.planning.model import Demand, Fact, Kind, Movement, Order, Past, Status, StockPoint
from planner.planning.stock import issue, judge, move, oldest_first
from planner.planning.terms import Policy
from planner.planning.timeline import Arrival, Timeline, stands_on
from planner.planning.waiting import book_waiting, evenings_until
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
    if fact.kind is Kind.COUNT:
        return restate(point, today, policy, count=fact)
    return restate(point, today, policy, [Movement(today, fact.kind, fact.quantity, happened_on=fact.day)])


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
        movements.append(Movement(today, Kind.COUNT, rest, happened_on=count.day if count else None))
    _book(point, movements)
    point.wasted = shelf.wasted
    point.counted_through = timeline.counted_through
    _judge_again(point, today, timeline)
    _count_waiting_again(point, today, timeline, policy)
    _relist_demands(point, today)
    return timeline


def _restate_orders(point: StockPoint, today: Day, timeline: Timeline) -> list[Movement]:
    arrivals: dict[int, list[Arrival]] = {}
    for arrival in timeline.arrivals:
        arrivals.setdefault(arrival.order.sequence, []).append(arrival)
    movements = []
    for order in past_of(point).orders:
        before = _restated_part(order)
        order.doubt = timeline.doubts.get(order)
        movements += _restate_arrivals(order, arrivals.get(order.sequence, ()), today)
        if order.status in (Status.OPEN, Status.RECEIVED):
            order.status = Status.RECEIVED if order.received >= order.quantity else Status.OPEN
        if _restated_part(order) != before:
            point.journal.orders[order.sequence] = order
    point.orders = [order for order in past_of(point).orders if order.status is Status.OPEN]
    return movements


def _restated_part(order: Order) -> tuple[object, ...]:
    return order.receipts, order.assumed, order.assumed_on, order.doubt, order.status


def _restate_arrivals(order: Order, arrivals: Iterable[Arrival], today: Day) -> list[Movement]:
    """Give undated receipts the days found for them. Returns what replaces the ledger's assumption, if that changed."""
    order.receipts = []
    assumed = 0
    for arrival in arrivals:
        if receipt := arrival.receipt:
            order.receipts.append(receipt._replace(day=arrival.day) if receipt.undated_on else receipt)
        elif arrival.has_come or arrival.day < today:
            order.assumed_on = arrival.day
            assumed = arrival.quantity if arrival.has_come else 0
            if arrival.quantity < order.quantity - (order.received - order.assumed):
                order.line.assumed_at_most = arrival.quantity
    movements = []
    if assumed != order.assumed:
        if assumed:
            movements.append(Movement(today, Kind.ASSUMED, assumed, order, happened_on=order.assumed_on))
        if order.assumed:
            movements.append(Movement(today, Kind.REVERSAL, -order.assumed, order))
        order.assumed = assumed
    return movements


def _book(point: StockPoint, movements: list[Movement]) -> None:
    """In their order, except that any which would take the stock below zero goes last."""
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


def _judge_again(point: StockPoint, today: Day, timeline: Timeline) -> None:
    """Book each change in whether a demand was on time."""
    past, shelf = past_of(point), timeline.shelf
    uncertain_spans = _uncertain_spans(timeline)
    # The first format kept too little to work out these days again.
    carried_through = max((fact.through for fact in past.facts if fact.carried is not None), default=0)
    for demand in past.demands:
        is_met = demand.issued == demand.quantity
        on_time = None
        if demand in shelf.issued:
            on_time = is_met and demand not in shelf.late and demand.first_known_on <= demand.due
        if on_time == demand.on_time:
            continue
        # A guessed date is no reason to call demand late that an assumed receipt had met.
        is_guess = demand.on_time and any(demand.due in span for span in uncertain_spans)
        verdict_stands = is_met and demand.on_time is not None and (is_guess or demand.due <= carried_through)
        if not verdict_stands:
            judge(point, today, demand, on_time)


def _count_waiting_again(point: StockPoint, today: Day, timeline: Timeline, policy: Policy) -> None:
    """Book each change in how long a demand waited. A revision that has been withdrawn keeps what it had."""
    uncertain_spans = _uncertain_spans(timeline)
    for demand in past_of(point).demands:
        if not stands_on(demand, today):
            continue
        met_on = today
        if demand.on_time:
            met_on = demand.due
        elif demand.issued == demand.quantity:
            met_on = timeline.shelf.met_on.get(demand, demand.due)
            met_on = min((span.start for span in uncertain_spans if span.start < met_on == span.stop), default=met_on)
        if change := evenings_until(met_on, demand, policy) - demand.late_days:
            book_waiting(point, today, demand, change, policy)


def _uncertain_spans(timeline: Timeline) -> list[range]:
    """From the day that an order was assumed to come until its receipt was entered without a date."""
    return [
        range(arrival.order.assumed_on, arrival.receipt.undated_on)
        for arrival in timeline.arrivals
        if arrival.receipt and arrival.receipt.undated_on and arrival.order.assumed_on
    ]


def _relist_demands(point: StockPoint, today: Day) -> None:
    """A correction can finish a demand, or open a finished one again."""
    demands = past_of(point).demands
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
            receipt._replace(
                day=min(receipt.day, today), undated_on=min(receipt.undated_on, today) if receipt.undated_on else None
            )
            for receipt in order.receipts
        ]
        if order.assumed_on and order.assumed_on >= today:
            order.assumed_on = order.line.assumed_at_most = None
        order.awaited_through = min(order.awaited_through, today - 1)
        point.journal.orders[order.sequence] = order
    restate(point, today, policy)
