"""Stock as the dated facts add up to it. Nothing here depends on the order in which they were entered.

A day goes: the morning's count, arrivals, goods sent away, issues, the evening's count, waste.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from planner.planning.agreement import expected
from planner.planning.matching import Miss, best_match, suspects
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
    unusable: Quantity = 0  # the part of those returns that is still needed
    demands: list[Demand] = field(default_factory=list)
    evening: Fact | None = None

    def add_count(self, count: Fact) -> None:
        """A second count of the same moment corrects the first."""
        if first := self.evening if count.at == "end" else self.morning:
            count = count._replace(carried=first.carried)
        if count.at == "end":
            self.evening = count
        else:
            self.morning = count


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
        self._point = point
        self._today = today
        self._not_come = {order: rest for order in past.orders if (rest := _still_to_come(order))}
        self._assumed_since_count: dict[Order, Arrival] = {}
        self._list_arrivals(past, policy)
        self._awaited = [arrival for arrival in self.arrivals if arrival.receipt]
        days = self._sort_into_days(past)
        for day in sorted(days):
            if day <= today:
                self._live(day, days[day])

    def _list_arrivals(self, past: Past, policy: Policy) -> None:
        for order in past.orders:
            for receipt in order.receipts:
                self.arrivals.append(Arrival(order, receipt, receipt.quantity, self._first_guess(order, receipt)))
            if assumed := self._assumed_arrival(order, policy):
                self.arrivals.append(assumed)

    def _first_guess(self, order: Order, receipt: Receipt) -> Day:
        """No count can tell when perishable goods came, and they are seldom days late."""
        if receipt.undated_on and self._point.terms_on(order.due).perishable:
            return min(order.due, receipt.undated_on)
        return receipt.undated_on or receipt.day

    def _assumed_arrival(self, order: Order, policy: Policy) -> Arrival | None:
        rest = _still_to_come(order)
        if order.needs_confirmation or not rest:
            return None
        if order.assumed_on:  # it stays so, whatever the settings have become
            return Arrival(order, None, min(rest, order.line.assumed_at_most or rest), order.assumed_on)
        if policy.assume_receipts and (coming := expected(order, policy)):
            return Arrival(order, None, coming.quantity, coming.due if order.doubt else max(coming.due, self._today))
        return None

    def _sort_into_days(self, past: Past) -> dict[Day, _Day]:
        days: dict[Day, _Day] = defaultdict(_Day)
        for arrival in self.arrivals:
            days[arrival.day].arrivals.append(arrival)
        for demand in past.demands:
            if stands_on(demand, self._today):
                days[max(demand.due, demand.owed_from)].demands.append(demand)
        # A count from the first format carries the effect of all counts before it, so those are skipped.
        counts_from = next((fact.through for fact in past.facts if fact.carried is not None), 0)
        for fact in past.facts:
            if fact.kind is not Kind.COUNT:
                days[fact.day].moves.append(fact.quantity)
                if fact.then:
                    days[fact.day].unusable -= fact.quantity
            elif fact.through >= counts_from:
                days[fact.day].add_count(fact)
        for terms in self._point.terms:  # stock may turn perishable on a day when nothing else happens
            days.setdefault(terms.valid_from, _Day())
        return days

    def _live(self, day: Day, facts: _Day) -> None:
        shelf = self.shelf
        is_over = day < self._today
        work_is_done = is_over or facts.evening is not None
        if facts.morning:
            self._count(facts.morning)
        # What was ordered only after the evening's count cannot be in it.
        in_time = [arrival for arrival in facts.arrivals if not facts.evening or arrival.order.awaited_through < day]
        self._arrive(in_time, assuming=work_is_done)
        if facts.moves:
            self._move(sum(facts.moves), facts.unusable, day, in_time)
        if work_is_done:
            for demand in facts.demands:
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
        """Shelve the recorded receipts; and if `assuming`, also the orders that no count has put in doubt."""
        for arrival in arrivals:
            if not arrival.has_come and (arrival.receipt or (assuming and arrival.order not in self.doubts)):
                arrival.has_come = True
                self.shelf.on_hand += arrival.quantity
                if not arrival.receipt:
                    self._assumed_since_count[arrival.order] = arrival
                    if rest := self._not_come.pop(arrival.order) - arrival.quantity:
                        self._not_come[arrival.order] = rest

    def _move(self, change: Quantity, unusable: Quantity, day: Day, arrivals: list[Arrival]) -> None:
        """Goods that left were there. If the records lack them, look for the delivery that brought them."""
        shelf = self.shelf
        if shelf.on_hand + change + unusable < 0:  # what is still needed may only have been taken to be used
            self._arrive(arrivals, assuming=True)
        if shelf.on_hand + change < 0:
            for arrival in self._undated(day):
                if shelf.on_hand + change < 0:
                    self._bring_forward(arrival, day)
        if (lacking := min(unusable, -change - shelf.on_hand)) > 0:
            shelf.take_back(lacking)
        if (missing := -change - shelf.on_hand) > 0:
            self.unaccounted += missing
            if open_orders := self._open(day):
                self.doubts[open_orders[0]] = Doubt(day, missing)
        shelf.on_hand = max(0, shelf.on_hand + change)

    def _count(self, count: Fact) -> None:
        """A count is always believed. But first see what explains its difference, so that nothing is counted twice."""
        shelf = self.shelf
        if count.carried is not None:  # book what the counts before it had found
            shelf.unreceive(-count.carried)
            shelf.serve(count.through)
        self._date_receipts(count)
        difference = count.quantity - shelf.on_hand
        if count.carried is None:
            if orders := self._orders_behind(count, difference):
                self._put_in_doubt(orders, Doubt(count.day, difference))
            else:
                difference += self._take_as_met(count)
        self.differences[count.through] = difference
        shelf.on_hand = count.quantity
        self.counted_through = count.through
        self._assumed_since_count = {}

    def _miss(self, count: Fact) -> Miss:
        """How far the records, as they now stand, would be from the count if some more had come."""
        balance = self.shelf.on_hand - self.shelf.short()
        if count.quantity:
            # Work would not be waiting while goods lay there, so what is owed counts against the stock.
            return lambda more: abs(count.quantity - (balance + more))
        return lambda more: max(0, balance + more)  # an empty shelf agrees with any amount being owed

    def _date_receipts(self, count: Fact) -> None:
        """A receipt entered later without a date came before the count, if that fits the count better.

        The records say 0, Tuesday's count finds 100, and on Friday 100 is received: the stock is 100, not 200.
        """
        # A count that does not say when in the day it was made may include that day's receipts too.
        undated = self._undated(count.through, or_dated=count.day if count.at is None else None)
        for place in best_match([arrival.quantity for arrival in undated], self._miss(count)):
            self._bring_forward(undated[place], count.through)
            self.shelf.serve(undated[place].day)

    def _orders_behind(self, count: Fact, difference: Quantity) -> list[Order]:
        """Too much may be an open order that came early, and too little an assumed one that never came."""
        changes: dict[Order, Quantity] = {}  # to the records if it were so, the likeliest order first
        if difference > 0:
            changes = {order: self._not_come[order] for order in self._open(count.through)}
        elif difference < 0:
            assumed = reversed(self._assumed_since_count.items())
            changes = {order: -arrival.quantity for order, arrival in assumed if not order.returned}
        orders = list(changes)
        return [orders[place] for place in suspects(list(changes.values()), self._miss(count))]

    def _put_in_doubt(self, orders: list[Order], doubt: Doubt) -> None:
        """They are open until the buyer answers, so any assumption that they came is taken back."""
        for order in orders:
            self.doubts[order] = doubt
            if doubt.difference < 0:
                arrival = self._assumed_since_count[order]
                arrival.has_come = False
                self._not_come[order] = _still_to_come(order)
                self.shelf.unreceive(arrival.quantity)

    def _take_as_met(self, count: Fact) -> Quantity:
        """Work that the records could not serve may have had stock that they never knew of. Returns how much.

        The records say 0, today's work needed 10, and 25 is left this evening: the work had its 10, and 25 stays.
        The same goes for work that was entered only after the count as done before it.
        """
        shelf = self.shelf
        done = [demand for demand in shelf.owed if demand.due == count.day or _entered_as_done(demand, count)]
        short = sum(demand.quantity - shelf.issued[demand] for demand in done)
        if short > count.quantity:  # too little is left to show that there was plenty
            return 0
        older_work_waits = len(done) < len(shelf.owed)  # and would have been served before that day's
        if count.at == "end" and older_work_waits and any(demand.due == count.day for demand in done):
            return 0
        for demand in done:
            shelf.issued[demand] = demand.quantity
            shelf.owed.remove(demand)
        return short

    def _open(self, through: Day) -> list[Order]:
        """The orders that are not known or assumed to have come, but could have by the end of that day."""
        could_have = (order for order in self._not_come if order.awaited_through < through)
        return sorted(could_have, key=lambda order: (order.due, order.sequence))

    def _undated(self, through: Day, or_dated: Day | None = None) -> list[Arrival]:
        """The receipts not yet on the shelf that could have come by the end of that day."""
        self._awaited = [arrival for arrival in self._awaited if not arrival.has_come]
        could_have = [
            arrival
            for arrival in self._awaited
            if arrival.receipt and (arrival.receipt.undated_on or arrival.day == or_dated)
            if arrival.order.awaited_through < through
        ]
        return sorted(could_have, key=lambda arrival: arrival.order.due)

    def _bring_forward(self, arrival: Arrival, through: Day) -> None:
        """It came by the end of that day: on its due date if the counts allow that, and else on that day."""
        order = arrival.order
        had_not_come = max(self.counted_through, order.awaited_through)
        arrival.day = order.due if had_not_come < order.due <= through else through
        self._arrive([arrival], assuming=False)


def _entered_as_done(demand: Demand, count: Fact) -> bool:
    """It was entered after the count, and nobody said that it is still owed."""
    return count.through < demand.first_known_on and demand.owed_from == BEGINNING


def _still_to_come(order: Order) -> Quantity:
    """As far as people have said."""
    if order.status in (Status.CLOSED, Status.CANCELLED):
        return 0
    return max(0, order.quantity - order.received + order.assumed)
