"""Stock as the dated facts add up to it. Nothing here depends on the order in which they were entered.

A day goes: the morning's count, arrivals, goods sent away, issues, the evening's count, waste.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from planner.planning.matching import best_match, suspects
from planner.planning.model import Demand, Doubt, Fact, Kind, Order, Past, Receipt, Status, StockPoint
from planner.planning.shelf import Shelf
from planner.planning.terms import Policy
from planner.units import BEGINNING, NEVER, Day, Quantity


@dataclass(slots=True, eq=False)
class Arrival:
    """A receipt, or without one an order's assumed arrival."""

    order: Order
    receipt: Receipt | None
    quantity: Quantity
    day: Day
    has_come: bool = False


@dataclass(slots=True)
class _Day:
    morning: Fact | None = None
    arrivals: list[Arrival] = field(default_factory=list)
    moves: list[Quantity] = field(default_factory=list)  # transfers and returns
    demands: list[Demand] = field(default_factory=list)
    evening: Fact | None = None


def stands_on(demand: Demand, day: Day) -> bool:
    return demand.active_from <= day < (demand.withdrawn_on or NEVER)


class Timeline:
    """Worked forward from the first fact to now: this morning, and whatever people have recorded of today."""

    def __init__(self, point: StockPoint, past: Past, today: Day, policy: Policy) -> None:
        self.shelf = Shelf()
        self.arrivals: list[Arrival] = []
        self.doubts: dict[Order, Doubt] = {}
        self.differences: dict[Day, Quantity] = {}  # what each count found beyond the records, by its `through`
        self.unaccounted: Quantity = 0  # sent away without the records having it
        self.counted_through = BEGINNING
        self._point, self._today = point, today
        self._not_come = dict.fromkeys(order for order in past.orders if _still_to_come(order))
        self._assumed_since_count: list[Arrival] = []
        days = self._sort_into_days(past, policy)
        self._awaited = [arrival for arrival in self.arrivals if arrival.receipt]
        for day in sorted(days):
            if day <= today:
                self._live(day, days[day])

    def _sort_into_days(self, past: Past, policy: Policy) -> dict[Day, _Day]:
        days: dict[Day, _Day] = defaultdict(_Day)
        for order in past.orders:
            self.arrivals += [
                Arrival(order, one, one.quantity, self._first_guess(order, one)) for one in order.receipts
            ]
            if day := self._assumed_day(order, policy):
                self.arrivals.append(Arrival(order, None, order.quantity, day))
        for arrival in self.arrivals:
            days[arrival.day].arrivals.append(arrival)
        for demand in past.demands:
            if stands_on(demand, self._today):
                days[max(demand.due, demand.owed_from)].demands.append(demand)
        oldest = next((fact for fact in past.facts if fact.carried is not None), None)
        for fact in past.facts:
            if fact.kind is not Kind.COUNT:
                days[fact.day].moves.append(fact.quantity)
            elif not oldest or fact.through >= oldest.through:  # what came before that is in what it carries
                moment = "evening" if fact.at == "end" else "morning"
                corrected = getattr(days[fact.day], moment)  # by a second count of the same moment
                setattr(days[fact.day], moment, fact._replace(carried=corrected.carried) if corrected else fact)
        for terms in self._point.terms:  # stock may turn perishable on a day when nothing else happens
            days.setdefault(terms.valid_from, _Day())
        return days

    def _first_guess(self, order: Order, receipt: Receipt) -> Day:
        """No count can tell when perishable goods came, and they are seldom days late."""
        if receipt.undated_on and self._point.terms_on(order.due).perishable:
            return min(order.due, receipt.undated_on)
        return receipt.undated_on or receipt.day

    def _assumed_day(self, order: Order, policy: Policy) -> Day | None:
        if order.needs_confirmation or not _still_to_come(order):
            return None
        if order.assumed_on or not policy.assume_receipts:
            return order.assumed_on
        return order.due if order.doubt else max(order.due, self._today)

    def _live(self, day: Day, facts: _Day) -> None:
        shelf, is_over = self.shelf, day < self._today
        work_is_done = is_over or facts.evening is not None
        if facts.morning:
            self._count(facts.morning)
        # What was ordered only after the evening's count cannot be in it.
        in_time = [arrival for arrival in facts.arrivals if not facts.evening or arrival.order.awaited_through < day]
        self._arrive(in_time, assuming=work_is_done)
        if facts.moves:
            self._move(sum(facts.moves), day, in_time)
        for demand in facts.demands if work_is_done else ():
            shelf.fall_due(demand)
        if work_is_done or any(arrival.receipt for arrival in in_time):
            shelf.serve(day)
        if facts.evening:
            self._count(facts.evening)
            self._arrive(facts.arrivals, assuming=is_over)
        if is_over:
            shelf.serve(day)
            if self._point.terms_on(day).perishable:
                shelf.waste()

    def _arrive(self, arrivals: list[Arrival], *, assuming: bool) -> None:
        for arrival in arrivals:
            if not arrival.has_come and (arrival.receipt or (assuming and arrival.order not in self.doubts)):
                arrival.has_come = True
                self.shelf.on_hand += arrival.quantity
                if not arrival.receipt:
                    self._assumed_since_count.append(arrival)
                    del self._not_come[arrival.order]

    def _move(self, change: Quantity, day: Day, arrivals: list[Arrival]) -> None:
        """Goods that left were there, so they say as much as a count of at least that many."""
        shelf = self.shelf
        if shelf.on_hand + change < 0:
            self._arrive(arrivals, assuming=True)
        for arrival in self._undated(day) if shelf.on_hand + change < 0 else ():
            if shelf.on_hand + change < 0:
                self._bring_forward([arrival], day, serving=False)
        if (missing := -change - shelf.on_hand) > 0:
            self.unaccounted += missing
            self.doubts.update((order, Doubt(day, missing)) for order in self._open(day)[:1])
        shelf.on_hand = max(0, shelf.on_hand + change)

    def _count(self, count: Fact) -> None:
        shelf = self.shelf
        if count.carried is not None:
            shelf.unreceive(-count.carried)
            shelf.serve(count.through)

        def miss(more: Quantity) -> Quantity:
            # Work would not be waiting while goods lay there, so only an empty shelf agrees with demand being owed.
            return abs(count.quantity - (net + more if count.quantity else max(0, net + more)))

        net = shelf.on_hand - shelf.short()
        undated = self._undated(count.through, count.day if count.at is None else None)
        self._bring_forward(
            [undated[at] for at in best_match([one.quantity for one in undated], miss)], count.through, serving=True
        )

        net = shelf.on_hand - shelf.short()
        self.differences[count.through] = difference = count.quantity - shelf.on_hand
        orders = [] if count.carried is not None else self._suspect(count, difference)
        chosen = [orders[at][0] for at in suspects([change for _, change in orders], miss)]
        for order in chosen:
            self.doubts[order] = Doubt(count.day, difference)
            for arrival in (arrival for arrival in self._assumed_since_count if arrival.order is order):
                arrival.has_come = False
                self._not_come[order] = None
                shelf.unreceive(arrival.quantity)

        if count.carried is None and not chosen:
            self.differences[count.through] += self._take_as_met(count)
        shelf.on_hand, self.counted_through = count.quantity, count.through
        self._assumed_since_count = []

    def _take_as_met(self, count: Fact) -> Quantity:
        """The records may lack stock that was there. A count that finds plenty shows that work had what it needed:
        that day's, if it is the evening's, and work that was entered only afterwards as done before it.
        """
        shelf = self.shelf
        demands = [
            demand
            for demand in shelf.owed
            if demand.due == count.day or (count.through < demand.first_known_on and demand.owed_from == BEGINNING)
        ]
        short = sum(demand.quantity - shelf.issued[demand] for demand in demands)
        if short > count.quantity or (
            count.at == "end" and len(demands) < len(shelf.owed) and any(demand.due == count.day for demand in demands)
        ):
            return 0
        for demand in demands:
            shelf.issued[demand] = demand.quantity
            shelf.owed.remove(demand)
        return short

    def _suspect(self, count: Fact, difference: Quantity) -> list[tuple[Order, Quantity]]:
        """The orders that could be behind a difference, the likeliest first, and what each would change."""
        if difference > 0:
            return [(order, _still_to_come(order)) for order in self._open(count.through)]
        assumed = reversed(self._assumed_since_count) if difference else ()
        return [(arrival.order, -arrival.quantity) for arrival in assumed if not arrival.order.returned]

    def _open(self, through: Day) -> list[Order]:
        """Those that are not known or assumed to have come, but could have by the end of that day."""
        could_have = (order for order in self._not_come if order.awaited_through < through)
        return sorted(could_have, key=lambda order: (order.due, order.sequence))

    def _undated(self, through: Day, same_day: Day | None = None) -> list[Arrival]:
        """The receipts that could have come by the end of that day. `same_day` admits those dated on it."""
        self._awaited = [arrival for arrival in self._awaited if not arrival.has_come]
        found = (a for a in self._awaited if a.receipt and (a.receipt.undated_on or a.day == same_day))
        return sorted((one for one in found if one.order.awaited_through < through), key=lambda one: one.order.due)

    def _bring_forward(self, arrivals: list[Arrival], through: Day, *, serving: bool) -> None:
        """To the order's due date if that is since the last count, and else to just before this one."""
        for arrival in arrivals:
            due = arrival.order.due
            arrival.day = due if max(self.counted_through, arrival.order.awaited_through) < due <= through else through
            self._arrive([arrival], assuming=False)
            if serving:
                self.shelf.serve(arrival.day)


def _still_to_come(order: Order) -> Quantity:
    """As far as people have said."""
    if order.status in (Status.CLOSED, Status.CANCELLED):
        return 0
    return max(0, order.quantity - order.received + order.assumed)
