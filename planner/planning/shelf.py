"""Stock and the demand that waits for it, with no books kept."""

from bisect import insort
from collections import Counter

from planner.planning.model import Line
from planner.planning.stock import oldest_first
from planner.units import Day, Quantity


class Shelf:
    def __init__(self) -> None:
        self.on_hand: Quantity = 0
        self.wasted: Quantity = 0
        self.issued: Counter[Line] = Counter()  # holds every line that has fallen due
        self.late: set[Line] = set()
        self.owed: list[Line] = []
        self._issues: list[tuple[Line, Quantity]] = []

    def short(self) -> Quantity:
        return sum(line.quantity - self.issued[line] for line in self.owed)

    def fall_due(self, line: Line) -> None:
        self.issued[line] = 0
        insort(self.owed, line, key=oldest_first)

    def serve(self, day: Day) -> None:
        """What is owed, oldest first."""
        while self.owed and self.on_hand:
            line = self.owed[0]
            quantity = min(self.on_hand, line.quantity - self.issued[line])
            self.on_hand -= quantity
            self.issued[line] += quantity
            self._issues.append((line, quantity))
            if day > line.due:
                self.late.add(line)
            if self.issued[line] == line.quantity:
                del self.owed[0]

    def unreceive(self, quantity: Quantity) -> None:
        """Goods that never came. Issues that lose their cover are owed again, the latest first."""
        self.on_hand -= quantity
        while self.on_hand < 0 and self._issues:
            line, issued = self._issues.pop()
            back = min(issued, -self.on_hand)
            if self.issued[line] == line.quantity:
                insort(self.owed, line, key=oldest_first)
            self.issued[line] -= back
            self.on_hand += back
            if back < issued:
                self._issues.append((line, issued - back))
        self.on_hand = max(0, self.on_hand)

    def waste(self) -> None:
        self.wasted, self.on_hand = self.wasted + self.on_hand, 0
