"""Realized cost for any period and grouping.

Amounts are exact until the last step. A period's total is the rounded running total at its end less
the one before its start, so every split of a period adds up; rows are then rounded to that total.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import fields
from datetime import date
from typing import Any

import pandas as pd
from sqlalchemy import ColumnElement, case, func, literal, select

from planner.planning.costing import CENT, EXACT, Account, to_cents
from planner.reports.frames import BY_TIME, frame, group_names, period, time_label
from planner.service.session import Listing, Row, Session, Work
from planner.store import tables as t
from planner.store.terms import load_prices
from planner.units import BEGINNING, ONE, Day, from_cents, round_to_total, to_date, to_decimal

COLUMNS = (
    *("orders", "ordering_cost", "holding_cost", "total_cost", "purchase_value", "shortage_unit_days"),
    *("days_of_inventory", "on_time_share", "settled_through"),
)
_MONEY = ("ordering_cost", "holding_cost", "purchase_value")
_FLOWS = ("orders", "ordering_cost", "purchased", "issued", "lines_due", "lines_late")
_FIGURES = [figure.name for figure in fields(Account)]
_ACCRUING = ("holding_cost", "shortage_unit_days", "stock_value_days")
_POSTINGS = t.postings.c
_KEYS = {"project": _POSTINGS.project_id, "location": _POSTINGS.stock_point_id}


def cost_report(
    session: Session, since: date | str | None = None, until: date | str | None = None, by: str | None = None
) -> Listing:
    with session.reading() as work:
        return costs(work, *period(work, since, until, by), by)


def costs(work: Work, first: Day, last: Day, by: str | None) -> Listing:
    settled = work.books.settled_through
    before = _by_group(work, BEGINNING, first - 1, None).get("", Account()) if first > BEGINNING else Account()
    if by in BY_TIME:
        accounts = _by_time(work, first, last, by)
        cents = _rounded_in_sequence(accounts, before)
    else:
        accounts = _by_group(work, first, last, by)
        if by:
            accounts = {key: accounts[key] for key in sorted(accounts, key=str) if accounts[key] != Account()}
        else:
            accounts.setdefault("", Account())
        cents = _rounded_together(accounts, before)
    through = to_date(settled) if settled > BEGINNING else None
    rows: list[Row] = [
        ({by: key or None} if by else {}) | _row(account, cents[key], through) for key, account in accounts.items()
    ]
    if by and by not in BY_TIME:
        rows.sort(key=lambda row: -row["total_cost"])
    currency = f"Amounts are in {work.settings['currency']}. " if work.settings["currency"] else ""
    state = f"Costs are settled through {through}" if through else "No day is settled yet"
    return Listing((by, *COLUMNS) if by else COLUMNS, rows, [f"{currency}{state}; later days have no holding yet."])


def _by_group(work: Work, first: Day, last: Day, by: str | None) -> dict[Hashable, Account]:
    end = min(last, work.books.settled_through)
    start = case((_POSTINGS.day < first, first), else_=_POSTINGS.day)
    days = case((start <= end, end + 1 - start), else_=0)
    rows = _priced_sums(work, first, last, [_KEYS[by]] if by in _KEYS else [], days)
    return _accounts(rows, group_names(work, rows, by) if by else pd.Series("", index=rows.index))


def _by_time(work: Work, first: Day, last: Day, by: str) -> dict[Hashable, Account]:
    rows = _priced_sums(work, first, last, [case((_POSTINGS.day < first, first), else_=_POSTINGS.day).label("day")])
    changes = _accounts(rows, rows["day"])
    accounts: dict[Hashable, Account] = defaultdict(Account)
    if not changes:
        return {}
    days: list[Any] = list(changes)
    levels = dict.fromkeys(_ACCRUING, 0)
    for day in range(min(days), min(last, max(*days, work.books.settled_through)) + 1):
        account = changes.get(day, Account())
        for name in _ACCRUING:
            levels[name] += getattr(account, name)
            setattr(account, name, levels[name] if day <= work.books.settled_through else 0)
        accounts[time_label(day, by)].add(account)
    return accounts


def _priced_sums(
    work: Work, first: Day, last: Day, keys: list[ColumnElement[Any]], days: ColumnElement[int] | None = None
) -> pd.DataFrame:
    """Postings summed by terms and `keys`, as the figures of `Account`. Levels are taken times `days`."""
    within = _POSTINGS.day >= first
    sums = [
        func.sum(case((within, _POSTINGS[name]), else_=0) if first > BEGINNING else _POSTINGS[name]).label(name)
        for name in _FLOWS
    ]
    for name in ("held", "owed"):
        if days is None:
            sums.append(func.sum(_POSTINGS[name]).label(name))
        else:  # in two parts, since quantity times days could overflow
            sums.append(func.sum(_POSTINGS[name] // literal(ONE) * days).label(f"{name}_units"))
            sums.append(func.sum(_POSTINGS[name] % ONE * days).label(name))
    # `+ 0` keeps SQLite off the index on the day: reading the table in order is faster.
    query = select(_POSTINGS.terms_id, *keys, *sums).where(_POSTINGS.day + 0 <= last)
    rows = frame(work, query.group_by(_POSTINGS.terms_id, *keys))
    if work.connection.dialect.name != "sqlite":  # PostgreSQL sums to decimals
        for total in sums:
            rows[total.name] = pd.Series([int(value) for value in rows[total.name]], dtype=object)
    for name in ("held", "owed") if days is not None else ():
        rows[name] += rows[f"{name}_units"] * ONE
    prices = load_prices(work.connection, set(rows["terms_id"]))
    unit = pd.Series([prices[terms].unit for terms in rows["terms_id"]], dtype=object)
    holding = pd.Series([prices[terms].daily_holding for terms in rows["terms_id"]], dtype=object)
    return rows.assign(
        ordering_cost=rows["ordering_cost"] * (EXACT // ONE),
        purchase_value=rows["purchased"] * unit,
        issued_value=rows["issued"] * unit,
        holding_cost=rows["held"] * holding,
        stock_value_days=rows["held"] * unit,
        shortage_unit_days=rows["owed"],
    )


def _accounts(rows: pd.DataFrame, groups: "pd.Series[Any]") -> dict[Hashable, Account]:
    totals = rows[_FIGURES].groupby(groups, sort=False).sum()
    return {key: Account(*map(int, figures)) for key, *figures in totals.itertuples(name=None)}


def _rounded_together(accounts: dict[Hashable, Account], before: Account) -> dict[Hashable, list[int]]:
    columns = []
    for name in _MONEY:
        amounts = {key: getattr(account, name) for key, account in accounts.items()}
        earlier = getattr(before, name)
        columns.append(round_to_total(amounts, CENT, to_cents(earlier + sum(amounts.values())) - to_cents(earlier)))
    return {key: [column[key] for column in columns] for key in accounts}


def _rounded_in_sequence(accounts: dict[Hashable, Account], before: Account) -> dict[Hashable, list[int]]:
    cents: dict[Hashable, list[int]] = {}
    for key, account in accounts.items():
        cents |= _rounded_together({key: account}, before)
        before.add(account)
    return cents


def _row(account: Account, cents: list[int], settled: date | None) -> Row:
    ordering, holding, purchased = cents
    money = map(from_cents, (ordering, holding, ordering + holding, purchased))
    service = (to_decimal(account.shortage_unit_days), account.days_of_inventory, account.on_time_share)
    return dict(zip(COLUMNS, (account.orders, *money, *service, settled), strict=True))
