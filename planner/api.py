"""The commands, for programs."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, Literal, Self

from planner.errors import InputError, PlannerError
from planner.service import alerts, company, demands, explaining, items, listings, nightly, orders, run_log, stock
from planner.service.session import Session
from planner.service.values import Number
from planner.store.database import Database


class Planner:
    """An open database. Each method does what the command of the same name does.

    Rows are dicts with the command's JSON fields, holding `Decimal` and `date` values. Bad input
    raises `InputError` and stores nothing. Set `today` to work on another day than the business date.
    """

    def __init__(self, database: str | Path = "planner.db", *, today: date | None = None) -> None:
        self._database = Database.open(database)
        self.today = today

    @classmethod
    def init(cls, database: str | Path = "planner.db", *, today: date | None = None) -> Self:
        company.create_database(database).close()
        return cls(database, today=today)

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def _session(self) -> Session:
        return Session.begin(self._database, self.today, datetime.now(UTC))

    def settings(self, **changes: object) -> dict[str, str]:
        if changes:
            company.change_settings(self._session, changes)
        return {row["key"]: row["value"] for row in company.list_settings(self._session).rows}

    def add_item(self, code: str, *, price: Number, order_cost: Number, **terms: object) -> None:
        items.add_item(self._session, code, price=price, order_cost=order_cost, **terms)

    def edit_item(self, code: str, *, location: str | None = None, **terms: object) -> None:
        items.edit_item(self._session, code, location, **terms)

    def add_project(self, name: str, *, location: str | None = None, ends: date | None = None) -> None:
        company.add_project(self._session, name, location, ends)

    def add_demand(
        self,
        item: str,
        quantity: Number,
        due: date,
        *,
        project: str | None = None,
        location: str | None = None,
        ref: str | None = None,
        note: str | None = None,
        overdue: bool = False,
    ) -> dict[str, Any]:
        return demands.add_demand(
            self._session,
            item,
            quantity,
            due,
            project=project,
            location=location,
            ref=ref,
            note=note,
            overdue=overdue,
        ).demand

    def change_demand(
        self,
        ref: str,
        *,
        quantity: Number | None = None,
        due: date | None = None,
        note: str | None = None,
        overdue: bool = False,
    ) -> dict[str, Any]:
        return demands.change_demand(self._session, ref, quantity=quantity, due=due, note=note, overdue=overdue).demand

    def cancel_demand(self, ref: str) -> None:
        demands.cancel_demand(self._session, ref)

    def shift_project(self, name: str, *, days: int, since: date | None = None) -> None:
        demands.shift_project(self._session, name, days, since)

    def count(
        self,
        item: str,
        quantity: Number,
        *,
        location: str | None = None,
        at: Literal["start", "end"] | None = None,
    ) -> None:
        stock.count(self._session, item, quantity, location=location, at=at)

    def run(self) -> dict[str, Any]:
        """Returns the run's row. Raises `PlannerError` if a stock point failed; the others are planned."""
        session = self._session
        tally = nightly.run(session)
        if tally.failures:
            raise PlannerError(f"Not planned: {'; '.join(tally.failures)}")
        return run_log.list_runs(session, run_id=tally.run_id).rows[0]

    def add_order(
        self, item: str, quantity: Number, due: date, *, location: str | None = None, ref: str | None = None
    ) -> str:
        """Returns the order's number."""
        return orders.add_order(self._session, item, quantity, due, location=location, ref=ref)[0]

    def change_order(self, order: str, *, quantity: Number | None = None, due: date | None = None) -> None:
        orders.change_order(self._session, order, quantity=quantity, due=due)

    def cancel_order(self, order: str) -> None:
        orders.cancel_order(self._session, order)

    def receive(self, order: str, quantity: Number | None = None, *, close: bool = False) -> None:
        orders.receive(self._session, order, quantity, close=close)

    def undo_receipt(self, order: str) -> None:
        orders.undo_receipt(self._session, order)

    def items(self) -> list[dict[str, Any]]:
        return items.list_items(self._session).rows

    def projects(self) -> list[dict[str, Any]]:
        return company.list_projects(self._session).rows

    def demands(
        self, *, item: str | None = None, project: str | None = None, ref: str | None = None, revisions: bool = False
    ) -> list[dict[str, Any]]:
        return listings.list_demands(self._session, item=item, project=project, ref=ref, revisions=revisions).rows

    def orders(
        self,
        *,
        item: str | None = None,
        supplier: str | None = None,
        status: Literal["open", "received", "closed", "cancelled"] | None = None,
        since: date | None = None,
        until: date | None = None,
    ) -> list[dict[str, Any]]:
        return listings.list_orders(
            self._session, item=item, supplier=supplier, status=status, since=since, until=until
        ).rows

    def explain(self, order: str) -> list[dict[str, Any]]:
        return explaining.explain(self._session, order).rows

    def plan(self, item: str | None = None, *, on: date | None = None) -> list[dict[str, Any]]:
        return listings.list_plan(self._session, item, on).rows

    def stock(self, item: str | None = None) -> list[dict[str, Any]]:
        return stock.list_stock(self._session, item).rows

    def ledger(self, item: str) -> list[dict[str, Any]]:
        return stock.list_ledger(self._session, item).rows

    def alerts(self, item: str | None = None) -> list[dict[str, Any]]:
        return alerts.list_alerts(self._session, item).rows

    def runs(self) -> list[dict[str, Any]]:
        return run_log.list_runs(self._session).rows

    def report_costs(
        self, *, since: date | None = None, until: date | None = None, by: str | None = None
    ) -> list[dict[str, Any]]:
        from planner.reports.costs import cost_report

        return cost_report(self._session, since, until, by).rows

    def report_nervousness(
        self, *, since: date | None = None, until: date | None = None, by: str | None = None
    ) -> list[dict[str, Any]]:
        from planner.reports.nervousness import nervousness_report

        return nervousness_report(self._session, since, until, by).rows

    def backtest(
        self,
        *,
        rules: Sequence[str] = (),
        by: Literal["item"] | None = None,
        since: date | None = None,
        until: date | None = None,
    ) -> list[dict[str, Any]]:
        from planner.simulation.backtest import Backtest

        if by not in (None, "item"):
            raise InputError(f"A backtest cannot be split by {by!r}. Give 'item' or None.")
        return Backtest(self._session, since, until).compare(rules, bool(by)).rows
