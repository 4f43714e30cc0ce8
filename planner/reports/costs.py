"""Realized cost for any period and grouping.

Amounts are exact until the last step. A period's total is the rounded running total at its end less
the one before its start, so every split of a period adds up; rows are then rounded to that total.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import pandas as pd

from planner.errors import Notice
from planner.planning.costing import CENT, Account, to_cents
from planner.reports.accounts import Accounts, add_up
from planner.reports.groups import BY_TIME, group_names, period, time_label
from planner.service.actor import Actor, Transaction
from planner.service.results import Listing
from planner.units import BEGINNING, Day, from_cents, round_to_total, to_date, to_decimal

_MONEY = ("ordering_cost", "holding_cost", "purchase_value", "delivery_cost", "discount", "late_cost")
_ACCRUING = ("holding_cost", "shortage_unit_days", "stock_value_days")
_KEYS: dict[str | None, str] = {"project": "project_id", "location": "stock_point_id", "month": "day", "day": "day"}
_Cents = dict[str, int]  # for each name in `_MONEY`


class CostRow(NamedTuple):
    group: Any  # a name, a month or a date
    orders: int
    ordering_cost: Decimal
    holding_cost: Decimal
    total_cost: Decimal
    purchase_value: Decimal
    shortage_unit_days: Decimal
    days_of_inventory: Decimal | None
    on_time_share: Decimal | None
    settled_through: date | None
    deliveries: int
    delivery_cost: Decimal  # a part of the ordering cost
    discount: Decimal  # already taken off the purchase value
    late_days: int
    late_cost: Decimal  # no part of the total


def charted_costs(rows: list[CostRow]) -> dict[str, str]:
    """The fields to stack in a chart, by their labels."""
    waiting = {"Waiting": "late_cost"} if any(row.late_cost for row in rows) else {}
    return {"Ordering": "ordering_cost", "Holding": "holding_cost"} | waiting


def cost_report(
    actor: Actor, since: date | str | None = None, until: date | str | None = None, by: str | None = None
) -> Listing[CostRow]:
    with actor.reading() as tx:
        return costs(tx, *period(tx, since, until, by), by)


def costs(tx: Transaction, first: Day, last: Day, by: str | None) -> Listing[CostRow]:
    settled = tx.books.settled_through
    before, booked = add_up(tx, first, last, _KEYS.get(by, "terms_id"))
    if by in BY_TIME:
        accounts = _by_time(booked, last, settled, by)
        cents = _rounded_in_sequence(accounts, before)
    else:
        accounts = _by_group(tx, booked, by)
        cents = _rounded_together(accounts, before)
    through = to_date(settled) if settled > BEGINNING else None
    rows = [_row(key or None, account, cents[key], through) for key, account in accounts.items()]
    if by and by not in BY_TIME:
        rows.sort(key=lambda row: -row.total_cost - row.late_cost)
    currency = f"Amounts are in {tx.settings['currency']}. " if tx.settings["currency"] else ""
    state = f"Costs are settled through {through}" if through else "No day is settled yet"
    legend = Notice(f"{currency}{state}; later days have no holding yet.", "legend")
    return Listing(CostRow, rows, [legend, *_notes_on_waiting(tx, rows, first)], {"group": by})


def _notes_on_waiting(tx: Transaction, rows: list[CostRow], first: Day) -> Iterator[Notice]:
    days = sum(row.late_days for row in rows)
    if days > 0 and not tx.policy.prices_waiting:
        text = (
            f"Demand lines waited {days:,} day(s) in all, and waiting has no price. "
            "Give the setting late_cost what a line costs for each day that it waits."
        )
        yield Notice(text, "waiting_unpriced", "late_cost")
    if first < tx.policy.waiting_from:
        yield Notice(f"Waiting is counted from {to_date(tx.policy.waiting_from)}.", "legend", "late_cost")


def _by_group(tx: Transaction, accounts: Accounts, by: str | None) -> dict[Hashable, Account]:
    """Leaves out the groups where nothing happened."""
    groups: dict[Hashable, Account] = defaultdict(Account)
    if by is None:
        for account in accounts.values():
            groups[""].add(account)
        return {"": groups[""]}
    names = group_names(tx, pd.DataFrame({_KEYS.get(by, "terms_id"): [*accounts]}), by)
    for name, account in zip(names, accounts.values(), strict=True):
        groups[name].add(account)
    return {name: groups[name] for name in sorted(groups, key=str) if groups[name] != Account()}


def _by_time(changes: Accounts, last: Day, settled: Day, by: str) -> dict[Hashable, Account]:
    groups: dict[Hashable, Account] = defaultdict(Account)
    if not changes:
        return groups
    levels = dict.fromkeys(_ACCRUING, 0)
    for day in range(min(changes), min(last, max(*changes, settled)) + 1):
        account = changes[day]
        for name in _ACCRUING:
            levels[name] += getattr(account, name)
            setattr(account, name, levels[name] if day <= settled else 0)
        groups[time_label(day, by)].add(account)
    return groups


def _rounded_together(accounts: dict[Hashable, Account], before: Account) -> dict[Hashable, _Cents]:
    columns = {}
    for name in _MONEY:
        amounts = {key: getattr(account, name) for key, account in accounts.items()}
        earlier = getattr(before, name)
        columns[name] = round_to_total(amounts, CENT, to_cents(earlier + sum(amounts.values())) - to_cents(earlier))
    return {key: {name: columns[name][key] for name in _MONEY} for key in accounts}


def _rounded_in_sequence(accounts: dict[Hashable, Account], before: Account) -> dict[Hashable, _Cents]:
    cents: dict[Hashable, _Cents] = {}
    for key, account in accounts.items():
        cents |= _rounded_together({key: account}, before)
        before.add(account)
    return cents


def _row(group: Hashable, account: Account, cents: _Cents, settled: date | None) -> CostRow:
    return CostRow(
        group=group,
        orders=account.orders,
        total_cost=from_cents(cents["ordering_cost"] + cents["holding_cost"]),
        shortage_unit_days=to_decimal(account.shortage_unit_days),
        days_of_inventory=account.days_of_inventory,
        on_time_share=account.on_time_share,
        settled_through=settled,
        deliveries=account.deliveries,
        late_days=account.late_days,
        **{name: from_cents(amount) for name, amount in cents.items()},
    )
