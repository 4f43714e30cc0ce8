"""What the last plan would order in the coming weeks, and what that is worth."""

from collections import defaultdict
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from planner.service.actor import Actor
from planner.service.queries.plans import list_plan

WEEKS_AHEAD = 6


class Week(NamedTuple):
    week: date  # its Monday
    orders: int
    value: Decimal


class ComingWeeks:
    """The lots by supplier and by the week in which they are to be ordered. None is all of either."""

    def __init__(self, actor: Actor) -> None:
        self._lots: dict[tuple[str | None, date | None], list[dict[str, Any]]] = defaultdict(list)
        for lot in list_plan(actor, days=7 * WEEKS_AHEAD).as_dicts():
            monday = lot["release"] - timedelta(lot["release"].weekday())
            for supplier in {None, lot["supplier"]}:
                self._lots[supplier, None].append(lot)
                self._lots[supplier, monday].append(lot)
        self._weeks: dict[str | None, list[Week]] = defaultdict(list)
        for (supplier, week), lots in self._lots.items():
            if week:
                self._weeks[supplier].append(Week(week, len(lots), sum((lot["value"] for lot in lots), Decimal(0))))

    def lots(self, supplier: str | None, week: date | None) -> list[dict[str, Any]]:
        return self._lots.get((supplier, week), [])

    def weeks(self, supplier: str | None) -> list[Week]:
        return self._weeks.get(supplier, [])
