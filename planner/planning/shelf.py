"""Stock and the demand that waits for it, with no books kept."""

from bisect import insort
from collections import Counter

from planner.planning.model import Demand
from planner.planning.stock import oldest_first
from planner.units import Day, Quantity


class Shelf:
    def __init__(self) -> None:
        self.on_hand: Quantity = 0
        self.wasted: Quantity = 0
        self.issued: Counter[Demand] = Counter()  # holds every demand that has fallen due
        self.late: set[Demand] = set()
        self.met_on: dict[Demand, Day] = {}
        self.owed: list[Demand] = []
        self._issues: list[tuple[Demand, Quantity]] = []

    def short(self) -> Quantity:
        return sum(demand.quantity - self.issued[demand] for demand in self.owed)

    def fall_due(self, demand: Demand) -> None:
        self.issued[demand] = 0
        insort(self.owed, demand, key=oldest_first)

    def serve(self, day: Day) -> None:
        """What is owed, oldest first."""
        while self.owed and self.on_hand:
            demand = self.owed[0]
            quantity = min(self.on_hand, demand.quantity - self.issued[demand])
            self.on_hand -= quantity
            self.issued[demand] += quantity
            self._issues.append((demand, quantity))
            if day > demand.due:
                self.late.add(demand)
            if self.issued[demand] == demand.quantity:
                self.met_on[demand] = day
                del self.owed[0]

    def unreceive(self, quantity: Quantity) -> None:
        """Goods that never came. Issues that lose their cover are owed again."""
        self.on_hand -= quantity
        self._unissue()
        self.on_hand = max(0, self.on_hand)

    def take_back(self, quantity: Quantity) -> None:
        """Goods that were taken to be used, or wasted, are there after all."""
        there, self.on_hand = self.on_hand, -quantity
        self._unissue()
        unwasted = min(self.wasted, -self.on_hand)
        self.wasted -= unwasted
        self.on_hand += there + quantity + unwasted

    def _unissue(self) -> None:
        """Until the stock is no longer below zero, the latest issue first."""
        while self.on_hand < 0 and self._issues:
            demand, issued = self._issues.pop()
            back = min(issued, -self.on_hand)
            if self.issued[demand] == demand.quantity:
                insort(self.owed, demand, key=oldest_first)
            self.issued[demand] -= back
            self.on_hand += back
            if back < issued:
                self._issues.append((demand, issued - back))

    def waste(self) -> None:
        self.wasted += self.on_hand
        self.on_hand = 0
