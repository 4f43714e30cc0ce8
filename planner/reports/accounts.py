"""Postings added up to exact accounts. This is `Account.book`, done for many postings at once."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.planning.costing import EXACT, Account, Prices
from planner.service.actor import Transaction
from planner.store.postings import posting_columns
from planner.store.terms import load_prices
from planner.units import BEGINNING, ONE, Day

Accounts = defaultdict[int, Account]


def add_up(tx: Transaction, first: Day, last: Day, key: str) -> tuple[Account, Accounts]:
    """All that was booked before `first`, and the period by the column `key`, where 0 is none.

    By "day", what accrues is given as that day's change in the daily amount.
    """
    before: Accounts = defaultdict(Account)
    within: Accounts = defaultdict(Account)
    settled = tx.books.settled_through
    for postings in _read(tx, last, key):
        day = postings["day"].to_numpy()
        start = np.maximum(day, first)
        if key == "day":
            _book(within, postings, start, day >= first, np.ones_like(day))
        else:
            _book(within, postings, postings["key"].to_numpy(), day >= first, min(last, settled) + 1 - start)
        if first > BEGINNING:
            _book(before, postings, np.zeros_like(day), day < first, min(first - 1, settled) + 1 - day)
    return before[0], within


def _read(tx: Transaction, last: Day, key: str) -> Iterator[pd.DataFrame]:
    """With the prices of each posting's terms."""
    prices: dict[int, Prices] = {}
    for postings in map(pd.DataFrame, posting_columns(tx.connection, last, key)):
        terms_ids, places = np.unique(postings["terms_id"], return_inverse=True)
        prices |= load_prices(tx.connection, set(terms_ids.tolist()) - prices.keys())
        for name in ("unit", "daily_holding"):
            amounts = np.array([getattr(prices[terms], name) for terms in terms_ids.tolist()], dtype=object)
            postings[name] = pd.Series(amounts[places], dtype=object)
        yield postings


def _book(
    accounts: Accounts, postings: pd.DataFrame, keys: NDArray[Any], counted: NDArray[Any], days: NDArray[Any]
) -> None:
    """Flows are taken from the `counted` postings, and levels times their `days`."""

    def add(figure: str, column: str, times: NDArray[Any], price: str | None = None, scale: int = 1) -> None:
        chosen = (postings[column].to_numpy() != 0) & (times > 0)
        # As Python integers, since exact amounts do not fit 64 bits.
        amounts = postings[column].to_numpy()[chosen].astype(object) * times[chosen].astype(object)
        if price:
            amounts *= postings[price].to_numpy()[chosen]
        totals = pd.Series(amounts, dtype=object).groupby(keys[chosen]).sum()
        for key, total in zip(totals.index.tolist(), totals.tolist(), strict=True):
            setattr(accounts[key], figure, getattr(accounts[key], figure) + total * scale)

    for count in ("orders", "lines_due", "lines_late", "deliveries", "late_days"):
        add(count, count, counted)
    for amount in ("ordering_cost", "delivery_cost", "discount", "late_cost"):
        add(amount, amount, counted, scale=EXACT // ONE)
    add("purchase_value", "discount", counted, scale=-EXACT // ONE)
    add("purchase_value", "purchased", counted, "unit")
    add("issued_value", "issued", counted, "unit")
    add("holding_cost", "held", days, "daily_holding")
    add("stock_value_days", "held", days, "unit")
    add("shortage_unit_days", "owed", days)
