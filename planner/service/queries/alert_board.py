"""The alerts, kept ready in a process that stays up. Only the items with news are worked out again."""

import threading

from planner.service.actor import Actor
from planner.service.queries.alerts import AlertRow, list_alerts
from planner.store.paging import Marks, items_with_news, marks
from planner.store.runs import latest_runs

_MOST_NEWS = 100


class AlertBoard:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._basis: object = None
        self._marks = Marks(0, 0, 0, 0)
        self._rows: list[AlertRow] = []

    def rows(self, actor: Actor, *, unless_running: bool = False) -> list[AlertRow]:
        with self._lock, actor.together() as moment, moment.reading() as tx:
            runs = latest_runs(tx.connection, 1)
            if unless_running and runs and runs[0].status == "running":
                return self._rows
            now = marks(tx.connection)
            basis = tx.today, runs, now.schedule, tx.settings.texts, tx.policy.project_ends
            news = items_with_news(tx.connection, self._marks, _MOST_NEWS) if basis == self._basis else None
            if news is None:
                self._rows = sorted(list_alerts(moment).rows, key=_urgency)
            elif news:
                fresh = [row for code in news for row in list_alerts(moment, code).rows]
                self._rows = sorted([row for row in self._rows if row.item not in news] + fresh, key=_urgency)
            self._basis, self._marks = basis, now
            return self._rows


def _urgency(row: AlertRow) -> tuple[object, ...]:
    days = [day for day in (row.needed, row.expected) if day]
    return not row.urgent, row.kind not in ("late", "expedite"), sorted(days)[:1], row.item, row.location
