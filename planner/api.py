"""The commands, for programs."""

import logging
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, Literal, Self

from planner.errors import PlannerError
from planner.files import ReadOptions, read_bytes
from planner.files.writing.purchase_files import write_purchase_order
from planner.service.actor import Actor
from planner.service.commands import (
    company,
    demands,
    items,
    offers,
    orders,
    places,
    receipts,
    sending,
    stock,
    suppliers,
    text_requests,
)
from planner.service.nightly import run as nightly
from planner.service.queries.alerts import list_alerts
from planner.service.queries.backtest import compare_rules, load_backtest
from planner.service.queries.company import list_settings
from planner.service.queries.deliveries import list_deliveries
from planner.service.queries.demands import list_demands
from planner.service.queries.explaining import explain
from planner.service.queries.items import list_items
from planner.service.queries.offers import list_offers
from planner.service.queries.orders import list_orders
from planner.service.queries.papers import purchase_order
from planner.service.queries.places import list_projects
from planner.service.queries.plans import list_plan
from planner.service.queries.runs import list_runs, run_row
from planner.service.queries.stock import list_ledger, list_stock
from planner.service.queries.suppliers import list_suppliers
from planner.service.queries.tasks import list_tasks
from planner.service.queries.text_requests import list_requests
from planner.service.results import Result, Value
from planner.service.values import Number
from planner.store.database import Database


def _done(result: Result[Value]) -> Value:
    for warning in result.warnings:
        logging.getLogger("planner").warning("%s", warning)
    return result.value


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
    def _actor(self) -> Actor:
        return Actor.begin(self._database, self.today, datetime.now(UTC))

    def settings(self, **changes: object) -> dict[str, str]:
        if changes:
            _done(company.change_settings(self._actor, changes))
        return {row.key: row.value for row in list_settings(self._actor).rows}

    def add_item(self, code: str, *, price: Number, order_cost: Number, **terms: object) -> None:
        _done(items.add_item(self._actor, code, price=price, order_cost=order_cost, **terms))

    def edit_item(self, code: str, *, location: str | None = None, **terms: object) -> None:
        _done(items.edit_item(self._actor, code, location, **terms))

    def add_supplier(self, name: str, **terms: object) -> None:
        _done(suppliers.add_supplier(self._actor, name, **terms))

    def edit_supplier(self, name: str, **terms: object) -> None:
        _done(suppliers.edit_supplier(self._actor, name, **terms))

    def add_offer(self, item: str, supplier: str, **terms: object) -> None:
        _done(offers.add_offer(self._actor, item, supplier, **terms))

    def remove_offer(self, item: str, supplier: str) -> None:
        _done(offers.remove_offer(self._actor, item, supplier))

    def add_location(self, name: str, *, address: str | None = None, contact: str | None = None) -> None:
        _done(places.add_location(self._actor, name, address=address, contact=contact))

    def add_project(
        self, name: str, *, location: str | None = None, ends: date | None = None, late_cost: Number | None = None
    ) -> None:
        _done(places.add_project(self._actor, name, location=location, ends=ends, late_cost=late_cost))

    def add_demand(
        self,
        item: str,
        quantity: Number,
        due: date | None = None,
        *,
        task: str | None = None,
        days_before: int = 0,
        project: str | None = None,
        location: str | None = None,
        ref: str | None = None,
        note: str | None = None,
        overdue: bool = False,
    ) -> dict[str, Any]:
        entered = demands.add_demand(
            self._actor,
            item,
            quantity,
            due,
            task=task,
            days_before=days_before,
            project=project,
            location=location,
            ref=ref,
            note=note,
            overdue=overdue,
        )
        return _done(entered).demand._asdict()

    def change_demand(
        self,
        ref: str,
        *,
        quantity: Number | None = None,
        due: date | None = None,
        task: str | None = None,
        days_before: int | None = None,
        note: str | None = None,
        overdue: bool = False,
    ) -> dict[str, Any]:
        entered = demands.change_demand(
            self._actor, ref, quantity=quantity, due=due, task=task, days_before=days_before, note=note, overdue=overdue
        )
        return _done(entered).demand._asdict()

    def cancel_demand(self, ref: str) -> None:
        _done(demands.cancel_demand(self._actor, ref))

    def ask(
        self, text: str, quantity: Number, due: date, *, project: str | None = None, note: str | None = None
    ) -> dict[str, Any]:
        return _done(text_requests.ask(self._actor, text, quantity, due, project=project, note=note))._asdict()

    def answer(
        self, request: str, *, item: str | None = None, quantity: Number | None = None, decline: str | None = None
    ) -> dict[str, Any]:
        answered = text_requests.answer(self._actor, request, item=item, quantity=quantity, decline=decline)
        return _done(answered)._asdict()

    def requests(self, *, project: str | None = None, only_open: bool = False) -> list[dict[str, Any]]:
        return list_requests(self._actor, project, only_open=only_open).as_dicts()

    def shift_project(self, name: str, *, days: int, since: date | None = None) -> None:
        _done(demands.shift_project(self._actor, name, days, since))

    def cancel_project(self, name: str) -> None:
        _done(demands.cancel_project(self._actor, name))

    def import_schedule(
        self,
        file: str | Path | bytes,
        *,
        project: str,
        which: str | None = None,
        dry_run: bool = False,
        replace: bool = False,
        sheet: str | None = None,
        mapping: Mapping[str, str] | None = None,
        date_order: str | None = None,
        encoding: str | None = None,
        materials: bool = False,
        new_items: bool = False,
        terms: Mapping[str, Any] | None = None,
        past: Literal["history", "overdue"] | None = None,
        add: bool = False,
    ) -> dict[str, Any]:
        """Returns what moved, and what that costs. `replace` lets an older schedule in. `terms` are for new items."""
        from planner.service.commands.materials.choices import MaterialChoices
        from planner.service.commands.schedules import import_schedule

        data = file if isinstance(file, bytes) else read_bytes(Path(file))
        reading = ReadOptions(sheet, mapping or {}, date_order, encoding=encoding)
        chosen = MaterialChoices(materials, new_items, terms or {}, past, add)
        slip = import_schedule(
            self._actor, data, project, reading=reading, which=which, dry_run=dry_run, older=replace, materials=chosen
        )
        return {
            name: [row._asdict() for row in value] if isinstance(value, list) and name != "new_items" else value
            for name, value in _done(slip)._asdict().items()
        }

    def retie(
        self, *, project: str, codes: Mapping[str, str] | None = None, dry_run: bool = False
    ) -> list[dict[str, Any]]:
        """`codes` are the new by the old. Without them, each task that is gone is looked for by its name."""
        from planner.service.commands.retying import retie

        return [row._asdict() for row in _done(retie(self._actor, project, codes, dry_run=dry_run))]

    def tasks(self, *, project: str | None = None) -> list[dict[str, Any]]:
        return list_tasks(self._actor, project).as_dicts()

    def count(
        self,
        item: str,
        quantity: Number,
        *,
        location: str | None = None,
        at: Literal["start", "end"] | None = None,
        on: date | None = None,
    ) -> None:
        _done(stock.count(self._actor, item, quantity, location=location, at=at, on=on))

    def transfer(
        self, item: str, quantity: Number, from_location: str, to_location: str, *, on: date | None = None
    ) -> None:
        _done(stock.transfer(self._actor, item, quantity, from_location, to_location, on=on))

    def run(self) -> dict[str, Any]:
        """Returns the run's row. Raises `PlannerError` if a stock point failed; the others are planned."""
        run = _done(nightly.run(self._actor))
        if run.failures:
            raise PlannerError(f"Not planned: {'; '.join(run.failures)}", code="run_failed")
        return run_row(run)._asdict()

    def add_order(
        self,
        item: str,
        quantity: Number,
        due: date,
        *,
        location: str | None = None,
        ref: str | None = None,
        price: Number | None = None,
        supplier: str | None = None,
        unsent: bool = False,
    ) -> str:
        """Returns the order's number."""
        entered = orders.add_order(
            self._actor, item, quantity, due, location=location, ref=ref, price=price, supplier=supplier, unsent=unsent
        )
        return _done(entered).order

    def change_order(
        self,
        order: str,
        *,
        quantity: Number | None = None,
        due: date | None = None,
        price: Number | None = None,
        supplier: str | None = None,
        note: str | None = None,
        split: Number | None = None,
        by_supplier: bool = False,
    ) -> str | None:
        """Returns the number of the new order, where `split` or `supplier` makes one."""
        changed = orders.change_order(
            self._actor,
            order,
            quantity=quantity,
            due=due,
            price=price,
            supplier=supplier,
            note=note,
            split=split,
            by_supplier=by_supplier,
        )
        return _done(changed).new_order

    def cancel_order(self, order: str, *, by_supplier: bool = False) -> None:
        _done(orders.cancel_order(self._actor, order, by_supplier=by_supplier))

    def change_delivery(
        self,
        delivery: str,
        *,
        due: date | None = None,
        supplier: str | None = None,
        cancel: bool = False,
        by_supplier: bool = False,
    ) -> None:
        _done(
            orders.change_delivery(
                self._actor, delivery, due=due, supplier=supplier, cancel=cancel, by_supplier=by_supplier
            )
        )

    def receive(
        self,
        order: str,
        quantity: Number | None = None,
        *,
        close: bool = False,
        on: date | None = None,
        by_supplier: bool = False,
        delivery_note: str | None = None,
        damage: str | None = None,
        nothing_came: bool = False,
    ) -> None:
        received = receipts.receive(
            self._actor,
            order,
            quantity,
            close=close,
            on=on,
            by_supplier=by_supplier,
            delivery_note=delivery_note,
            damage=damage,
            nothing_came=nothing_came,
        )
        _done(received)

    def return_goods(
        self,
        order: str,
        quantity: Number,
        *,
        on: date | None = None,
        replace_by: date | None = None,
        still_needed: bool = False,
    ) -> None:
        """The command `return`."""
        _done(
            receipts.return_goods(self._actor, order, quantity, on=on, replace_by=replace_by, still_needed=still_needed)
        )

    def undo_receipt(self, order: str) -> None:
        _done(receipts.undo_receipt(self._actor, order))

    def undo_return(self, order: str) -> None:
        _done(receipts.undo_return(self._actor, order))

    def purchase_order(self, delivery: str, output: str | Path, *, revision: int | None = None) -> None:
        write_purchase_order(Path(output), _done(purchase_order(self._actor, delivery, revision)))

    def send(self, delivery: str, *, by_hand: bool = False, again: bool = False) -> None:
        _done(sending.send(self._actor, delivery, by_hand=by_hand, again=again))

    def deliveries(
        self, *, unsent: bool = False, supplier: str | None = None, since: date | None = None, until: date | None = None
    ) -> list[dict[str, Any]]:
        return list_deliveries(self._actor, unsent=unsent, supplier=supplier, since=since, until=until).as_dicts()

    def suppliers(self) -> list[dict[str, Any]]:
        return list_suppliers(self._actor).as_dicts()

    def items(self) -> list[dict[str, Any]]:
        return list_items(self._actor).as_dicts()

    def offers(self, item: str | None = None) -> list[dict[str, Any]]:
        return list_offers(self._actor, item).as_dicts()

    def projects(self) -> list[dict[str, Any]]:
        return list_projects(self._actor).as_dicts()

    def demands(
        self, *, item: str | None = None, project: str | None = None, ref: str | None = None, revisions: bool = False
    ) -> list[dict[str, Any]]:
        return list_demands(self._actor, item=item, project=project, ref=ref, revisions=revisions).as_dicts()

    def orders(
        self,
        *,
        item: str | None = None,
        supplier: str | None = None,
        status: Literal["open", "received", "closed", "cancelled"] | None = None,
        since: date | None = None,
        until: date | None = None,
        new: bool = False,
    ) -> list[dict[str, Any]]:
        return list_orders(
            self._actor, item=item, supplier=supplier, status=status, since=since, until=until, new=new
        ).as_dicts()

    def explain(self, order: str) -> list[dict[str, Any]]:
        return explain(self._actor, order).as_dicts()

    def plan(self, item: str | None = None, *, on: date | None = None) -> list[dict[str, Any]]:
        return list_plan(self._actor, item, on).as_dicts()

    def stock(self, item: str | None = None) -> list[dict[str, Any]]:
        return list_stock(self._actor, item).as_dicts()

    def ledger(self, item: str) -> list[dict[str, Any]]:
        return list_ledger(self._actor, item).as_dicts()

    def alerts(self, item: str | None = None) -> list[dict[str, Any]]:
        return list_alerts(self._actor, item).as_dicts()

    def runs(self) -> list[dict[str, Any]]:
        return list_runs(self._actor).as_dicts()

    def report_costs(
        self, *, since: date | None = None, until: date | None = None, by: str | None = None
    ) -> list[dict[str, Any]]:
        from planner.reports.costs import cost_report

        return cost_report(self._actor, since, until, by).as_dicts()

    def report_nervousness(
        self, *, since: date | None = None, until: date | None = None, by: str | None = None
    ) -> list[dict[str, Any]]:
        from planner.reports.nervousness import nervousness_report

        return nervousness_report(self._actor, since, until, by).as_dicts()

    def report_suppliers(self, *, since: date | None = None, until: date | None = None) -> list[dict[str, Any]]:
        from planner.reports.suppliers import supplier_report

        return supplier_report(self._actor, since, until).as_dicts()

    def backtest(
        self,
        *,
        rules: Sequence[str] = (),
        by: Literal["item"] | None = None,
        since: date | None = None,
        until: date | None = None,
        late_cost: Number | None = None,
    ) -> list[dict[str, Any]]:
        return compare_rules(load_backtest(self._actor, since, until, late_cost), rules, by).as_dicts()
