"""The alerts, kept ready in a process that stays up. Only the items with news are worked out again."""

import threading
from datetime import date

from planner.service.actor import Actor
from planner.service.queries.alerts import Alert, find_alerts, offer_alerts
from planner.store.catalogue import project_late_costs
from planner.store.paging import Marks, items_with_news, marks
from planner.store.runs import latest_runs
from planner.store.suppliers import suppliers_by_key

_MOST_NEWS = 100


class AlertBoard:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._basis: object = None
        self._marks = Marks()
        self._alerts: list[Alert] = []
        self._offers_basis: object = None
        self._of_offers: list[Alert] = []

    def alerts(self, actor: Actor, *, unless_running: bool = False) -> list[Alert]:
        with self._lock, actor.together() as moment, moment.reading() as tx:
            runs = latest_runs(tx.connection, 1)
            if unless_running and runs and runs[0].status == "running":
                return self._all()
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
            # One item's news can change the freight of another's order, so these are all worked out again.
            offers_basis = basis, now, suppliers_by_key(tx.connection), project_late_costs(tx.connection)
            if offers_basis != self._offers_basis:
                self._of_offers, self._offers_basis = offer_alerts(moment), offers_basis
            return self._all()

    def _all(self) -> list[Alert]:
        return sorted(self._alerts + self._of_offers, key=_urgency) if self._of_offers else self._alerts


def _urgency(alert: Alert) -> tuple[object, ...]:
    row = alert.row
    days = [day for day in (row.needed, row.expected) if day]
    return (
        not row.urgent,
        row.kind not in ("late", "expedite", "faster"),
        min(days, default=date.min),
        row.item,
        row.location,
    )
