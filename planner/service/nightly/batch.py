"""One transaction's share of a run: whole groups of stock points, loaded and planned."""

import logging
from collections.abc import Sequence

from planner.errors import PlannerError
from planner.planning.model import StockPoint
from planner.planning.night import LookAhead, Night, may_sleep_on, run_night
from planner.service.actor import Transaction
from planner.store.catalogue import point_names
from planner.store.deliveries import goods_on_their_way
from planner.store.groups import Group
from planner.store.points import load_bare_points, load_demands_and_orders
from planner.units import Day

_log = logging.getLogger("planner")


class Batch:
    """Most members of a group are asleep. Their demands and orders are read only if its shared plan may change."""

    def __init__(self, tx: Transaction, groups: Sequence[Group], today: Day, look_ahead: LookAhead) -> None:
        self.nights: list[tuple[StockPoint, Night]] = []
        self.failures: list[str] = []
        self._tx = tx
        self._today = today
        self._look_ahead = look_ahead
        ids = [point_id for group in groups for point_id in group]
        points = load_bare_points(tx.connection, ids, tx.books.settled_through)
        self._points = {point.id: point for point in points}
        # An entry made past midnight has settled the run's day already, so their groups wait for the next run.
        self._ahead = {point.id for point in points if point.settled_through >= today}
        self._sleepers: dict[Group, list[StockPoint]] = {}  # where they may sleep on
        self._errors: dict[Group, Exception] = {}
        self._load_demands_and_orders(groups)
        charging = {terms.supplier_id or 0 for point in points for terms in point.terms if terms.delivery_cost}
        self._coming = goods_on_their_way(tx.connection, charging, today) if charging else {}

    def plan(self, group: Group) -> None:
        """One group's fault must not stop the others' orders."""
        members = [self._points[point_id] for point_id in group]
        try:
            if group in self._errors:
                raise self._errors[group]
            if self._ahead.isdisjoint(group):
                self._plan(members, self._sleepers.get(group, ()))
        except Exception as error:
            self.failures.append(self._describe_failure(members, error))

    def _load_demands_and_orders(self, groups: Sequence[Group]) -> None:
        connection, today = self._tx.connection, self._today
        load_demands_and_orders(connection, [point for point in self._points.values() if point.wake_on <= today])
        asleep = {point.id for point in self._points.values() if point.wake_on > today}
        roused = []
        for group in groups:
            if asleep.isdisjoint(group) or not self._ahead.isdisjoint(group):
                continue
            sleepers = [self._points[point_id] for point_id in group if point_id in asleep]
            awake = [self._points[point_id] for point_id in group if point_id not in asleep]
            try:
                if awake and may_sleep_on(sleepers, awake, today, self._tx.policy):
                    self._sleepers[group] = sleepers
                else:
                    roused += sleepers
            except Exception as error:  # a member may be half settled, so the group is not tried again
                self._errors[group] = error
        load_demands_and_orders(connection, roused)

    def _plan(self, members: list[StockPoint], sleepers: Sequence[StockPoint]) -> None:
        today, first = self._today, members[0]
        coming = self._coming.get((first.terms_on(today).supplier_id or 0, first.location_id), {})
        if sleepers:
            members = [point for point in members if point.wake_on <= today]
        nights = run_night(members, today, self._tx.policy, self._look_ahead, coming, sleepers)
        for point, night in zip(members, nights, strict=True):
            if not night.slept:
                self.nights.append((point, night))

    def _describe_failure(self, members: list[StockPoint], error: Exception) -> str:
        culprit = error.notice.facts.get("point") if isinstance(error, PlannerError) else None
        point = next((point for point in members if point.id == culprit), members[0])
        names = str(point_names(self._tx.connection, [point.id])[point.id])
        if len(members) > 1:
            names += f" (and {len(members) - 1} more that share its deliveries)"
        _log.debug("Planning %s failed", names, exc_info=error)
        return f"{names}: {error if isinstance(error, PlannerError) else repr(error)}"
