"""The alerts, kept ready in a process that stays up. Only the items with news are worked out again.

A large company takes longer than anyone should wait for a page. So the board goes through the items a part at a time,
and can tell what it has found so far.
"""

import threading
import time
from collections import deque
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from planner.service.actor import Actor, Transaction
from planner.service.queries.alerts import Alert, find_alerts, offer_alerts, without_extra_deliveries
from planner.store.catalogue import Items, last_item_id, project_late_costs
from planner.store.offers import items_with_offers
from planner.store.paging import Marks, items_with_news, marks
from planner.store.runs import latest_runs
from planner.store.suppliers import suppliers_by_key

_MOST_NEWS = 100
_ITEMS_AT_ONCE = 1000


class Survey(NamedTuple):
    alerts: list[Alert]  # the most urgent first; each of them holds now
    percent: int  # of the work that is done; below 100, there may be more alerts


class _Sweep:
    """One kind of alerts, by item, and the items that have yet to be looked at."""

    def __init__(self, find: Callable[[Transaction, Items], list[Alert]], item_ids: range = range(0)) -> None:
        self._find = find
        self.found: dict[str, list[Alert]] = {}
        self.left = deque(item_ids[start : start + _ITEMS_AT_ONCE] for start in range(0, len(item_ids), _ITEMS_AT_ONCE))
        self.parts = len(self.left)

    def look_at(self, tx: Transaction, items: Items) -> None:
        fresh: dict[str, list[Alert]] = {}
        for alert in self._find(tx, items):
            fresh.setdefault(alert.row.item, []).append(alert)
        self.found |= fresh

    def go_on(self, tx: Transaction) -> None:
        self.look_at(tx, self.left[0])
        self.left.popleft()

    def alerts(self) -> list[Alert]:
        return [alert for alerts in self.found.values() for alert in alerts]


class AlertBoard:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._basis: object = None
        self._offers_basis: object = None
        self._marks = Marks()
        self._needs, self._offers = _Sweep(find_alerts), _Sweep(offer_alerts)
        self._survey: Survey | None = None
        self.latest: list[Alert] = []  # as last asked for, which may no longer hold

    def survey(self, actor: Actor, seconds: float | None = None) -> Survey:
        """Without `seconds`, it takes as long as it needs. A small company always gets all of its alerts."""
        deadline = None if seconds is None else time.monotonic() + seconds
        while True:
            with self._lock, actor.reading() as tx:
                self._step(tx)
                if self._is_done() or (deadline is not None and time.monotonic() >= deadline):
                    self._survey = self._survey or self._assemble(tx)
                    self.latest = self._survey.alerts
                    return self._survey
            time.sleep(0.001)  # or another who waits for the lock would never get it

    def keep_ready(self, actor: Actor) -> None:
        """A run changes everything with each of its batches."""
        with actor.reading() as tx:
            is_running = any(run.status == "running" for run in latest_runs(tx.connection, 1))
        if not is_running:
            self.survey(actor)

    def _is_done(self) -> bool:
        return not (self._needs.left or self._offers.left)

    def _step(self, tx: Transaction) -> None:
        now = marks(tx.connection)
        basis = tx.today, latest_runs(tx.connection, 1), now.schedules, tx.settings.texts, tx.policy.project_ends
        news = items_with_news(tx.connection, self._marks, _MOST_NEWS) if basis == self._basis else None
        # One item's news can change the freight of another's order, so the offers are all looked at again.
        offers_basis = basis, now, suppliers_by_key(tx.connection), project_late_costs(tx.connection)
        if offers_basis == self._offers_basis and self._is_done():
            return
        self._survey, self._basis = None, None  # if it fails half-way, the next step starts afresh
        if news is None:
            self._needs = _Sweep(find_alerts, range(1, last_item_id(tx.connection) + 1))
        for item_id, code in (news or {}).items():
            self._needs.found.pop(code, None)
            self._needs.look_at(tx, item_id)
        if offers_basis != self._offers_basis:
            offered = items_with_offers(tx.connection, None)
            self._offers = _Sweep(offer_alerts, range(min(offered, default=1), max(offered, default=0) + 1))
        for sweep in (self._needs, self._offers):
            if sweep.left:
                sweep.go_on(tx)
        self._basis, self._offers_basis, self._marks = basis, offers_basis, now

    def _assemble(self, tx: Transaction) -> Survey:
        alerts = without_extra_deliveries(tx, self._needs.alerts()) + self._offers.alerts()
        parts, left = self._needs.parts + self._offers.parts, len(self._needs.left) + len(self._offers.left)
        return Survey(sorted(alerts, key=_urgency), 100 * (parts - left) // parts if left else 100)


def _urgency(alert: Alert) -> tuple[object, ...]:
    row = alert.row
    days = [day for day in (row.needed, row.expected) if day]
    return (
        row.kind != "order_today",  # nothing else can still be saved by acting today
        not row.urgent,
        row.kind not in ("late", "expedite", "faster"),
        min(days, default=date.min),
        row.item,
        row.location,
    )
