"""The alerts, kept ready in a process that stays up. Only the items with news are worked out again."""

import threading
from datetime import date

from planner.service.actor import Actor
from planner.service.queries.alerts import Alert, find_alerts
from planner.store.paging import Marks, items_with_news, marks
from planner.store.runs import latest_runs

_MOST_NEWS = 100


class AlertBoard:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._basis: object = None
        self._marks = Marks()
        self._alerts: list[Alert] = []

    def alerts(self, actor: Actor, *, unless_running: bool = False) -> list[Alert]:
        with self._lock, actor.together() as moment, moment.reading() as tx:
            runs = latest_runs(tx.connection, 1)
            if unless_running and runs and runs[0].status == "running":
                return self._alerts
            now = marks(tx.connection)
            basis = tx.today, runs, now.schedules, tx.settings.texts, tx.policy.project_ends
            news = items_with_news(tx.connection, self._marks, _MOST_NEWS) if basis == self._basis else None
            if news is None:
                self._alerts = sorted(find_alerts(moment), key=_urgency)
            elif news:
                fresh = [alert for code in news for alert in find_alerts(moment, code)]
                unchanged = [alert for alert in self._alerts if alert.row.item not in news]
                self._alerts = sorted(unchanged + fresh, key=_urgency)
            self._basis, self._marks = basis, now
            return self._alerts


def _urgency(alert: Alert) -> tuple[object, ...]:
    row = alert.row
    days = [day for day in (row.needed, row.expected) if day]
    return not row.urgent, row.kind not in ("late", "expedite"), min(days, default=date.min), row.item, row.location
